//! Encodings, line ends, delimiters, quotes, titles and comments.

use crate::reading::{load, reads, refuses};

const TOWNS: &str = "name,lat,lon\nSão Tomé,5.55,-0.2\nZürich,-18.125,178.45\n";
const NAMES: [&str; 2] = ["São Tomé", "Zürich"];

#[test]
fn unicode_with_or_without_a_byte_order_mark() {
    for text in [TOWNS.to_owned(), format!("\u{feff}{TOWNS}")] {
        reads(&text, "").has_names(&NAMES);
        for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
            reads(text.encode_utf16().flat_map(bytes_of).collect::<Vec<_>>(), "").has_names(&NAMES);
        }
    }
}

#[test]
fn legacy_code_pages() {
    reads(encoding_rs::WINDOWS_1252.encode(TOWNS).0, "").has_names(&NAMES).says("windows-1252");
    let russian = "Широта;Долгота;name\n5,55;-0,2;Москва\n-18,125;178,45;Новосибирск\n";
    reads(encoding_rs::WINDOWS_1251.encode(russian).0, "").has_names(&["Москва", "Новосибирск"]);
    // The second byte of ポ is a pipe.
    let japanese = encoding_rs::SHIFT_JIS.encode("name|lat|lon\nポート|5.55|-0.2\n東京|-18.125|178.45\n").0;
    reads(japanese, "--encoding shift-jis").has_names(&["ポート", "東京"]);
    reads(b"lat,lon\n5\xb033'N,0\xb012'W\n18.125\xb0S,178.45\xb0E\n", "");
}

#[test]
fn bad_bytes_never_pass_in_silence() {
    refuses(encoding_rs::WINDOWS_1252.encode(TOWNS).0, "--encoding utf-8", "line 2 is not valid UTF-8");
    refuses(b"\xff\xfel\0a\0t", "", "UTF-16");
    refuses(TOWNS, "--encoding klingon", "expected an encoding");
    reads(["name,lat,lon\nééé,5.55,-0.2\n".as_bytes(), b"\xff,-18.125,178.45\n"].concat(), "")
        .says("first on line 3");
}

#[test]
fn any_line_ending() {
    for ending in ["\n", "\r\n", "\r"] {
        reads(TOWNS.replace('\n', ending), "").has_lines(&[2, 3]).has_names(&NAMES);
        reads(TOWNS.trim_end().replace('\n', ending), "").has_lines(&[2, 3]);
    }
    reads("lat,lon\r5.55,-0.2\r\n\n-18.125,178.45\r\u{1a}", "").has_lines(&[2, 4]);
}

#[test]
fn delimiters_are_found_declared_or_given() {
    for delimiter in [";", "\t", "|", " , ", "\u{a0};"] {
        reads(TOWNS.replace(',', delimiter), "").has_names(&NAMES);
    }
    reads(format!("sep=~\r\n{}", TOWNS.replace(',', "~")), "").has_lines(&[3, 4]);
    reads(format!("\"sep=;\"\n{}", TOWNS.replace(',', ";")), "");
    reads(TOWNS.replace(',', ":"), "--delimiter :");
    refuses(TOWNS.replace(',', "~"), "", "--delimiter");
    reads("name;lat;lon\na, b, c, d;5,55;-0,2\ne|f, g\th;-18,125;178,45\n", "");
    reads("lat lon\n5,55 -0,2\n\u{2212}18,125   178,45\n", "");
}

#[test]
fn quoted_cells_keep_their_text_and_their_lines() {
    let text = "\"name\",\"lat\",\"lon\"\n\"two\nlines, \"\"quoted\"\"\",\"5,55\",-0.2\n\"Big\" 12\" pipe, \"-18.125\" ,178.45";
    reads(text, "").has_lines(&[2, 4]).has_names(&["two\nlines, \"quoted\"", "\"Big\" 12\" pipe"]);
    reads("lat,lon\n\"5°33'0\"\"N\",\"0°12'0\"\"W\"\n18°7'30\"S,178°27'0\"E\n", "");
}

#[test]
fn a_stray_quote_does_not_swallow_rows() {
    let never_closed = "lat,lon,name\n1,2,\"Open\n5.55,-0.2,Accra\n-18.125,178.45,Suva\n";
    for text in [never_closed.to_owned(), never_closed.replace("Suva", "\"Suva\"")] {
        refuses(&text, "", "line 2: \"1,2,\"Open\" opens a quote that is never closed");
        reads(&text, "--skip-invalid").has_lines(&[3, 4]);
    }
    load(never_closed.replace("Suva", "Suva\""), "").has_lines(&[2]).says("stray quote");
}

#[test]
fn titles_and_blank_rows() {
    let text = "Latitude, longitude of depots,\nYear,2020,\n,,\n Name , LAT , LNG \n\nA,5.55,-0.2\n  \nB,-18.125,178.45\n,,\n";
    reads(text, "").has_lines(&[6, 8]).says("2 title rows");
    reads("Latitude and longitude of depots\nlat lon\n5.55 -0.2\n-18.125 178.45\n", "");
    reads("latitude,longitude\ndegrees_north,degrees_east\n5.55,-0.2\n-18.125,178.45\n", "");
    refuses("1,2\nlat,lon\n5.55,-0.2\n", "", "line 1: \"1,2\" looks like data");
}

#[test]
fn joined_files_repeat_their_header() {
    reads("lat,lon\n5.55,-0.2\n\u{feff}LAT,LON\n-18.125,178.45\n", "").says("1 repeated header");
    reads("lat,lon\nN5.55,W0.2\nlat,lon\nS18.125,E178.45\n", "");
    refuses("lat,lon\n5.55,-0.2\nlon,lat\n17,-18\n", "--skip-invalid", "line 3 is a second header");
    refuses("# lat lon\n5.55 -0.2\n# lon lat\n17 -18\n", "", "line 3 is a second header");
}

#[test]
fn gmt_tables() {
    let ages = "# Notes on lat and lon\n#Lon\tLat\tName\tAge\n#-----\n359.8 \t5.55\tRa\t\t\t7\n#1\t2\tOld\t3\n178.45\t-18.125\tMake\t\t9\n";
    reads(ages, "--weight Age")
        .has_weights(&[7.0, 9.0])
        .has_names(&["Ra", "Make"])
        .says("1 row commented out");
    reads("> one\n-0.2 5.55 # a remark\n>\n  178.45\t-18.125\n", "").has_lines(&[2, 4]);
    reads("lat lon name\n5.55 -0.2 Accra\n-18.125 178.45 Suva  Bay\n", "").has_names(&["Accra", "Suva  Bay"]);
    reads("Lat (deg)  Lon (deg E)\n5.55 -0.2\n-18.125 178.45\n", "");
}

#[test]
fn a_segment_header_may_hold_a_comma() {
    reads("> -W1p,red\n-0.2,5.55\n>Kane,2\n178.45,-18.125\n", "");
    reads("lon,lat\n> Kane, 1999\n-0.2,5.55\n>-Z1,2\n178.45,-18.125\n", "");
}

#[test]
fn a_fixed_width_list_may_have_spaces_in_names_and_blank_cells() {
    reads("X1    5.550   -0.20  ACCRA            1947\nX2  -18.125  178.45  SUVA BAY 2   GS  1983\n", "");
    let named = "name              lat     lon  weight\nSão Tomé Norte   5.550   -0.20       2\nSuva           -18.125  178.45       3\n";
    reads(named, "").has_names(&["São Tomé Norte", "Suva"]).has_weights(&[2.0, 3.0]);
    let late =
        format!("{}OLD LAKE     -18.125  178.45\nZ 1.5 2.5\n", "Accra          5.550   -0.20\n".repeat(200));
    load(late, "--order latlon")
        .has_places(&[vec![(5.55, -0.2); 200], vec![(-18.125, 178.45), (1.5, 2.5)]].concat());
}

#[test]
fn a_comment_is_a_header_only_if_it_lists_the_columns() {
    let rows = "10 20 30\n11 21 31\n";
    for header in
        ["# lon lat depth", "# Columns: lon lat depth", "# lon, lat, depth", "## lon lat", "# x y z"]
    {
        load(format!("{header}\n{rows}"), "").has_places(&[(20.0, 10.0), (21.0, 11.0)]);
    }
    for prose in ["# latitude and longitude", "# sorted by lat then lon", "# lat 5 lon"] {
        refuses(format!("{prose}\n{rows}"), "", "--order");
    }
    refuses("# lat lon\n1 5.55 -0.2\n2 -18.125 178.45\n", "", "row numbers");
    reads("#,lat,lon\n1,5.55,-0.2\n2,-18.125,178.45\n", "");
}

#[test]
fn a_csv_row_may_start_with_a_comment_mark() {
    reads("name,lat,lon\n#1 Depot,5.55,-0.2\n# a remark\n>100 m,-18.125,178.45\n", "")
        .has_names(&["#1 Depot", ">100 m"]);
    reads("name,lat,lon\nA,5.55,-0.2\n# B,1,2\nC,-18.125,178.45\n", "").says("1 row commented out");
    reads("lat,lon\n5.55,-0.2\n#1,2\n-18.125,178.45\n", "").says("1 row commented out");
    refuses("name,lat,lon\nA,1,2\n#2,3,x\n", "", "line 3, column 3");
    refuses("name,lat,lon\nA,1,2\n#2,,\n", "", "line 3, column 2");
    refuses("lat,lon\n1,2\n#N/A,#N/A\n", "", "line 3, column 1");
    refuses("lat,lon\n1,2\n########,3\n", "", "line 3, column 1");
    refuses("lat,lon\n1,2\n>80,3\n", "", "line 3, column 1");
}
