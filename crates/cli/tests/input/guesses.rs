//! What is not understood is not dropped: it earns a warning or a refusal, whose advice works.

use crate::reading::{PLACES, load, reads, refuses, warns};

#[test]
fn a_header_that_names_no_coordinates_is_no_title() {
    for text in [
        "place,depth,E,N\nPier,4.5,139.25,35.5\n",
        "place,h,d\nPier,139.25,35.5\n",
        "place\ttemperature\train\nNorth Shore\t10.5\t135.0\nEast Bay\t12.1\t140.0\n",
        "place\tmean temp\train\tnote\nNorth Shore\t10.5\t135.0\nEast Bay\t12.1\t140.0\n",
        "place\ttemp\tkind\nRoute 166\t10.5\tx\nRoute 120\t12.1\ty\n",
        "place        temp   rain\nNorth Shore  10.5  135.0\nEast Bay     12.1  140.0\n",
    ] {
        refuses(text, "", "among the columns \"place\"").says("pass --lat and --lon");
    }
}

#[test]
fn a_line_that_may_be_a_header_earns_a_warning() {
    let rows = "5.55 -0.2 1\n-18.125 178.45 2\n";
    for line in ["# time depth temp", "# Regen\tWind\tTag", "# a_1 b_2 c_3", "mean depth rain fall", "N E U"]
    {
        warns(format!("{line}\n{rows}"), "", "line 1").has_places(&PLACES);
        reads(format!("{line}\n{rows}"), "--lat 1 --lon 2");
    }
    for line in [
        "# Pacific hotspot track",
        "# Source: NOAA, NCEI, USGS",
        "# file a_1.txt 2020",
        "Depots of the north",
    ] {
        reads(format!("{line}\n{rows}"), "");
    }
    warns("Route 166\t10.5\tx\nRoute 120\t12.1\ty\n", "", "--delimiter");
}

#[test]
fn a_remark_in_a_row_is_no_header() {
    reads("AA  5.55 -0.2 first\nBB -18.125 178.45 second ID, NLat, ELon\n", "--lat 2 --lon 3");
}

#[test]
fn a_likelier_pair_of_columns_is_named() {
    for text in [
        "k1 0.0 9.1e-05 359.8 5.55\nk1 120.0 4.2e-05 178.45 -18.125\n",
        "0.0 9.1e-05 359.8 5.55\n120.0 4.2e-05 178.45 -18.125\n",
        "120.5 10 5.55 -0.2\n130.5 11 -18.125 178.45\n",
    ] {
        warns(text, "", "--lat").follow("probably").has_places(&PLACES);
    }
    warns("A 120.25 10.25 35.25\nB 130.25 11.25 36.25\n", "--order lonlat", "columns 3 and 4 could be");
}

#[test]
fn a_position_in_the_first_two_columns_needs_no_warning() {
    for rest in [["120.5 3.25", "130.5 4.25"], ["10.123 3.252", "30.523 4.252"], ["1e-5", "2e-5"]] {
        reads(format!("-0.2 5.55 {}\n178.45 -18.125 {}\n", rest[0], rest[1]), "");
    }
    load("100 5 120.5 1.5\n101 5 130.5 2.5\n102 5 140.5 3.5\n", "--order lonlat").has_no_warning();
    reads("Accra 5.55 -0.2 61.5\nSuva -18.125 178.45 6.5\n", "");
}

#[test]
fn one_stray_value_does_not_decide_the_order_in_silence() {
    let track = "50.1,-1.2\n50.3,-1.0\n50.6,-0.7\n50.7,-0.6\n";
    let typo = format!("150.2,-1.1\n{track}");
    warns(&typo, "", "--order");
    refuses(&typo, "--order latlon", "line 1");
    load("80.5 1\n84.5 2\n88.5 3\n92.5 4\n", "").has_no_warning();
    load("0.5 1\n1.5 2\n1.0 3\n2.0 4\n359.9 5\n", "").has_no_warning();
}

#[test]
fn a_pair_whose_order_nothing_shows() {
    let text = "name;location\nA;48.5, 2.25\n";
    warns(text, "", "--order").follow("--order latlon").has_places(&[(48.5, 2.25)]);
}

#[test]
fn a_comment_that_is_narrower_than_the_rows() {
    for text in
        ["# lat lon\n5 33.0 -0 12.0\n-18 07.5 178 27.0\n", "# lon lat\n-0 12 0 5 33 0\n178 27 0 -18 7 30\n"]
    {
        warns(text, "", "narrower").has_places(&PLACES).follow("--lat").has_places(&PLACES);
    }
    warns("# lon lat\n10 20 30 40\n", "", "degrees and minutes").has_places(&[(20.0, 10.0)]);
    warns("# lat lon\n2.5 35.1 139.2\n7.5 36.1 140.2\n", "", "columns 2 and 3 could be");
    warns("# lat lon weight\n5.55 -0.2 7 2\n-18.125 178.45 8 3\n", "", "--weight");
    reads("# lat lon\n5.55 -0.2 7\n-18.125 178.45 8\n", "");
}
