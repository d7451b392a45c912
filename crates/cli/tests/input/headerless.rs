//! Files with no header.

use crate::reading::{load, reads, refuses};

#[test]
fn a_value_beyond_ninety_decides_the_order() {
    reads("5.55,-0.2\n-18.125,178.45\n", "")
        .says("the order is latitude, longitude, as a value beyond 90 degrees on line 2");
    reads("359.8  5.55\t7\n178.45 -18.125\t8\n", "")
        .has_weights(&[1.0, 1.0])
        .says("the order is longitude, latitude");
    reads("5,55 -0,2\n-18,125 178,45\n", "");
    reads("5,55;-0,2\n-18,125;178,45\n", "");
    reads("Accra,5.55,-0.2,7\nSuva,-18.125,178.45,8\n", "--weight 4 --name 1").has_names(&["Accra", "Suva"]);
}

#[test]
fn the_deciding_value_may_come_last() {
    let rows = 40_000;
    let expected = [vec![(20.5, 10.5); rows], vec![(0.0, 100.0)]].concat();
    load("10.5 20.5\n".repeat(rows) + "100 0\n", "").has_places(&expected).says("line 40001");
}

#[test]
fn letters_decide_the_order() {
    for text in [
        "20W 10N\n",
        "10 N 20 W\n",
        "N 10 W 20\n",
        "10,N,20,W\n",
        "7 10° 0' N 20° 0' W\n",
        "10 0 0 N,20 0 0 W\n",
    ] {
        load(text, "").has_places(&[(10.0, -20.0)]).says("a hemisphere letter");
    }
}

#[test]
fn otherwise_the_order_is_asked_for() {
    refuses("10 20\n15 30\n", "", "--order");
    load("10 20\n", "--order latlon").has_places(&[(10.0, 20.0)]);
    load("10 20\n", "--order lonlat").has_places(&[(20.0, 10.0)]);
    refuses("10 120\n150 30\n", "--skip-invalid", "line 1 can only be latitude, longitude, but line 2");
    refuses("10N 20E\n", "--order lonlat", "marked east or west");
}

#[test]
fn numbers_that_may_not_be_coordinates_are_asked_about() {
    let numbered = "100,5.55,-0.2\n101,-18.125,178.45\n";
    refuses(numbered, "", "looks like row numbers");
    reads(numbered, "--lat 2 --lon 3");
    load("178,-18.5,93\n", "--weight 3").has_places(&[(-18.5, 178.0)]);
    load("100 5 1\n101 5 2\n102 5 3\n", "").has_places(&[(5.0, 100.0), (5.0, 101.0), (5.0, 102.0)]);
    refuses("12:00:00,5.5,100\n", "--order latlon", "looks like times");
    refuses("122,5,37,25\n121,75,36,5\n", "", "decimals split at their commas");
    refuses("122 30 15 37 46 30\n", "", "degrees and minutes");
    refuses("500100 4649776\n", "", "projected");
}

#[test]
fn a_damaged_first_row_is_not_a_title_or_a_header() {
    for first in ["5.5x,abc", "NaN,NaN", "abc,7", "12"] {
        refuses(format!("{first}\n5.55,-0.2\n-18.125,178.45\n"), "", "line 1");
    }
    reads("5.55 -0.2\tAccra\n-18.125 178.45\tSuva\n", "");
    reads("Depots\n5.55,-0.2\n-18.125,178.45\n", "").says("1 title row");
    reads("2020 depot survey\n5.55 -0.2\n-18.125 178.45\n", "").says("1 title row");
    reads("5.55,-0.2,Lat,Long\n-18.125,178.45,Suva,Fiji\n", "");
}
