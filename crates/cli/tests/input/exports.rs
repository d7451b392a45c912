//! The habits of particular programs, data sets and languages.

use crate::reading::{PLACES, load, reads, refuses, warns};

#[test]
fn a_stray_quote_in_a_dump_swallows_no_row() {
    for delimiter in ["\t", "|"] {
        for text in [
            "name,lat,lon\n\"Old mill,5.55,-0.2\npipe 5\",-18.125,178.45\n",
            "name,lat,lon\n\"Old mill,5.55,-0.2\nquay,-18.125,178.45\n",
            "lat,lon,name\n5.55,-0.2,\"Old mill\n-18.125,178.45,pipe 5\"\n",
        ] {
            reads(text.replace(',', delimiter), "").has_lines(&[2, 3]);
        }
    }
    reads("lat\tlon\tname\ta\tb\n5.55\t-0.2\t\"two\nlines\"\t1\t2\n-18.125\t178.45\tc\t1\t2\n", "")
        .has_names(&["two\nlines", "c"]);
}

#[test]
fn stray_quotes_that_make_valid_csv_get_a_note() {
    let text = "id,name,lat,lon\n1,\"Old mill,1,2\n2,pipe 5\",5.55,-0.2\n3,c,-18.125,178.45\n";
    warns(text, "", "check for a stray quote").has_places(&PLACES);
}

#[test]
fn row_names_from_r_and_pandas() {
    for text in [
        "\"\",\"lat\",\"lon\"\n\"1\",5.55,-0.2\n\"2\",-18.125,178.45\n",
        "\"lat\" \"lon\" \"depth\"\n\"7\" 5.55 -0.2 3\n\"3\" -18.125 178.45 4\n",
        "lat\tlon\tname\n\"1\"\t5.55\t-0.2\ta\n\"2\"\t-18.125\t178.45\tb\n",
        ",lat,lon\n0,5.55,-0.2\n1,-18.125,178.45\n",
        "      lat     lon\n0   5.550   -0.20\n1 -18.125  178.45\n",
    ] {
        reads(text, "").says("latitude from column 2");
    }
    refuses("lat,lon\n0,5,11\n1,5,12\n", "", "3 cells where 2");
    load("0,1\n5.55,120.5\n", "").has_lines(&[1, 2]).says("numbers the columns");
}

#[test]
fn directions_in_other_languages() {
    for header in
        ["Latitud Sur;Longitud Oeste", "Latitude (Sud);Longitude (Ouest)", "südliche Breite;westliche Länge"]
    {
        load(format!("{header}\n33,5;70,25\n"), "").has_places(&[(-33.5, -70.25)]);
    }
    load("lat;a;lon;b\n33,5;Sur;70,25;Oeste\n", "").has_places(&[(-33.5, -70.25)]);
    load("lat;lon\n33°30' Sud;70°15' Ouest\n", "").has_places(&[(-33.5, -70.25)]);
    reads("Latitude sur la carte;Longitude\n5,55;-0,2\n-18,125;178,45\n", "");
    reads("lat_o,lon_o\n5.55,-0.2\n-18.125,178.45\n", "");
}

#[test]
fn a_direction_is_applied_or_reported_wherever_it_is() {
    for text in [
        "LAT_S,LONW\n33.5,70.25\n",
        "slat,wlon\n33.5,70.25\n",
        "Southern latitude,Western longitude\n33.5,70.25\n",
        "lat,lon,a,b\n33.5,70.25,S,W\n",
        "lat,lon,hemisphere\n33.5,-70.25,Southern\n",
    ] {
        load(text, "").has_places(&[(-33.5, -70.25)]);
    }
    for header in ["slat,slon", "lats,lons", "wlat,wlon"] {
        reads(format!("{header}\n5.55,-0.2\n-18.125,178.45\n"), "");
    }
    load("lat,lon,hemisphere\n33.5,70.25,SW\n", "").says("column 3 (hemisphere) was not used");
}

#[test]
fn the_letter_o_could_be_east_or_west() {
    for text in [
        "Latitud (S);Longitud (°O)\n33,5;70,25\n",
        "lat;a;lon;b\n33,5;S;70,25;O\n",
        "lat;lon\n48°N;4°30' O\n",
    ] {
        refuses(text, "", "write E or W");
    }
}

#[test]
fn degrees_minutes_and_seconds_in_columns() {
    for header in [
        "Latitude,,,Longitude,,",
        "Latitude,,,Longitude,,\ndeg,min,sec,deg,min,sec",
        "Lat °,Lat ',Lat ″,Lon °,Lon ',Lon ″",
        "Breite Grad,Breite Minuten,Breite Sekunden,Länge Grad,Länge Minuten,Länge Sekunden",
        "lat_grados,lat_minutos,lat_segundos,lon_grados,lon_minutos,lon_segundos",
    ] {
        reads(format!("{header}\n5,33,0,-0,12,0\n-18,7,30,178,27,0\n"), "");
    }
    for header in ["Latitude,,,,Longitude,,,", "latd,latm,lats,latNS,longd,longm,longs,longEW"] {
        reads(format!("{header}\n5,33,0,N,0,12,0,W\n18,7,30,S,178,27,0,E\n"), "");
    }
    reads("lat,,lon,\n5.55,1,-0.2,2\n-18.125,3,178.45,4\n", "");
}

#[test]
fn a_unit_before_the_fraction() {
    reads("lat\tlon\n5°.55\t-0°.2\n18°07'.5S\t178°27'00\".0E\n", "");
}

#[test]
fn exif_references_are_not_a_row_of_units() {
    reads(
        "GPSLatitude,GPSLatitudeRef,GPSLongitude,GPSLongitudeRef\n5.55,North,0.2,West\n18.125,South,178.45,East\n",
        "",
    );
}

#[test]
fn decimal_columns_pair_up_beside_packed_ones() {
    let header = "PRIMARY_LAT_DMS|PRIM_LONG_DMS|PRIM_LAT_DEC|PRIM_LONG_DEC";
    reads(format!("{header}\n053300N|0001200W|5.55|-0.2\n180730S|1782700E|-18.125|178.45\n"), "");
}

#[test]
fn verbatim_coordinates_are_no_rival() {
    let header = "verbatimLatitude,verbatimLongitude,decimalLatitude,decimalLongitude";
    reads(format!("{header}\n5 N,0 W,5.55,-0.2\n,,-18.125,178.45\n"), "");
    reads("verbatimLatitude,verbatimLongitude\n5.55,-0.2\n-18.125,178.45\n", "");
}

#[test]
fn a_header_may_put_a_pair_longitude_first() {
    for header in ["coordinates (x, y)", "XY", "ra, dec"] {
        reads(format!("id,\"{header}\"\na,\"-0.2, 5.55\"\nb,\"178.45, -18.125\"\n"), "");
    }
    reads("coordinates\n\"5°33'00\"\"N 0°12'00\"\"W\"\n\"18°07'30\"\"S 178°27'00\"\"E\"\n", "");
}

#[test]
fn a_comment_mark_or_a_rule_is_no_column_or_row() {
    reads("% lon lat\n-0.2 5.55\n178.45 -18.125\n", "");
    reads("| lat | lon |\n|---|---:|\n| 5.55 | -0.2 |\n| -18.125 | 178.45 |\n", "");
}

#[test]
fn a_district_code_is_not_a_coordinate() {
    let text = "FR\tParis\t75\t48.8592\t2.3417\t5\nFR\tLyon\t69\t45.76\t4.83\t5\n";
    refuses(text, "--order latlon", "pass --lat and --lon");
}
