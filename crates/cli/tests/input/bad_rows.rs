//! Rows that are wrong, and rows whose columns may have shifted.

use crate::reading::{PLACES, load, reads, refuses, warns};

#[test]
fn an_error_names_the_file_line_column_and_value() {
    refuses("lat,lon\n1,2\n\n5,six\n", "", "places: line 4, column 2 (lon): \"six\" is not a number");
    for bad in ["NaN", "inf", "", "91", "1e5", "10E", "-10S", "5:60", "1.2.3"] {
        refuses(format!("lat,lon\n1,2\n{bad},4\n"), "", "line 3, column 1 (lat)");
    }
    refuses("lat,lon\n1,361\n", "", "is not a longitude");
    refuses("lat,lon\n1,2\n3\n", "", "line 3, column 2 (lon): the value is missing");
}

#[test]
fn the_first_several_are_listed() {
    let run = refuses(format!("lat,lon\n{}", "1,x\n".repeat(25)), "", "25 bad rows").says("line 11,");
    assert!(!run.stderr.contains("line 12,"));
}

#[test]
fn the_likely_cause_is_suggested() {
    let swapped = "lat,lon\n139,35\n135,34\n80,10\n";
    refuses(swapped, "", "swapped; if so, pass --lat lon --lon lat");
    refuses(swapped, "--skip-invalid", "swapped");
    refuses("lat,lon\n10E,20N\n", "", "swapped");
    refuses("x,y\n\"500,100.5\",\"4,649,776.5\"\n", "", "projected");
}

#[test]
fn a_cause_is_named_only_on_evidence() {
    let causes = ["metres", "decimal marks", "tenths", "run together", "swapped"];
    for (text, cause) in [
        ("x,y\n500100,4649776\n", "metres"),
        ("lat,lon\n4649776.5,500100.5\n", "metres"),
        ("lat;lon\n50.955.840;3.712.300\n", "decimal marks"),
        ("lat;lon\n50955840;3712300\n", "decimal marks"),
        ("AL, 01, 2030060100, BEST, 0, 184N, 1271W, 30\n", "tenths"),
        ("lat,lon\n4230.5,8806.25\n", "run together"),
        ("lat,lon\n-9999,-9999\n", ""),
        ("x,y\n20300601,1200\n", ""),
        ("lat,lon\n95,10\n10,120\n20,130\n", ""),
    ] {
        let stderr = refuses(text, "", cause).stderr;
        assert!(causes.iter().all(|other| *other == cause || !stderr.contains(other)), "{stderr}");
    }
}

#[test]
fn skipping_is_neither_advised_nor_allowed_where_the_rest_may_be_misread() {
    let misplaced = "601 36 359.8 5.55\n594 37 178.45 -18.125\n";
    load(misplaced, "").follow("--lat 4").has_places(&PLACES);
    refuses(format!("{misplaced}238 37 119.5 18.5\n"), "--order lonlat --skip-invalid", "--lat 4 --lon 3");
    let swapped = "lat,lon\n-0.2,5.55\n178.45,-18.125\n";
    load(swapped, "").follow("--lat").has_places(&PLACES);
    for text in [
        swapped,
        "lat,lon\n1,2\na,b\nc,d\n",
        "New York 40.7 -74.0\nLima -12.0 -77.0\nSan Jose 35.7 139.7\n",
        "Lima -12.0 -77.0\nNew York 40.7 -74.0\nTokyo 35.7 139.7\n",
    ] {
        assert!(!refuses(text, "", "line").stderr.contains("--skip-invalid"), "{text}");
        warns(text, "--skip-invalid", "skipped");
    }
    let gaps = "name,lat,lon\nA,5.55,-0.2\nB,,\nC,NA,NA\nD,-999,-999\nE,-18.125,178.45\n";
    refuses(gaps, "", "pass --skip-invalid");
    warns(gaps, "--skip-invalid", "skipped 3 of 5").has_places(&PLACES);
    reads(gaps, "--skip-invalid --lat lat --lon lon");
}

#[test]
fn skipped_rows_are_listed_and_counted() {
    let reading = reads("lat,lon\n5.55,-0.2\nx,1\n-18.125,178.45\n1,\n", "--skip-invalid");
    let run = reading.says("skipped 2 bad rows").says("line 3, column 1").says("line 5, column 2").run;
    assert_eq!(run.json()["skipped"], 2);
    refuses("lat,lon\nx,1\n", "--skip-invalid", "line 2");
}

#[test]
fn quiet_silences_the_notes() {
    assert_eq!(reads("lat,lon\n5.55,-0.2\n-18.125,178.45\n", "--quiet").run.stderr, "");
}

#[test]
fn a_file_with_no_rows() {
    for text in ["", "\n\n", "lat,lon\n", "# a comment\n", "\u{feff}"] {
        refuses(text, "", "no facilities");
    }
}

#[test]
fn rows_that_may_have_shifted_are_bad() {
    let shifted = [
        "lat,lon\n1.5,2.5\n5,55,-0,2\n",
        "lat,lon,weight\n1,2,420\n3,4,2,500\n",
        "lat,lon,weight,note\n1,2,420\n3,4,2,500\n",
        "lat,lon,weight,note\n1,2,420,\n3,4,2,500,\n",
        "name,lat,lon,note\nA,1,2,\nGate 1,2,3,4,\n",
        "id,lat,lon,height\n1,10,20,300\n2,21,30\n",
        "name lat lon\nA 1 2\nRoute 66 40 -74\n",
        "lat lon weight height note\n1 2 3 4 a\n1 2 4 b\n",
        "name\tlat\tlon\theight\tnote\nA\t1\t2\t3\tx\nB\t\t2\t3\t4\n",
    ];
    for text in shifted {
        refuses(text, "", "line 3");
    }
    refuses("lat,lon\n5,55,-0,2\n18,125,178,45\n", "", "line 2");
    refuses("lat lon\n1 5.55 -0.2\n2 6.5 7.5\n", "", "line 2");
    refuses("Site No lat lon height\n1 5.5 -0.2 100\n", "", "line 2");
}

#[test]
fn rows_that_cannot_have_shifted_are_read() {
    reads("lat,lon,note\n5.55,-0.2\n-18.125,178.45,far\n", "");
    reads("lat,lon\n5.55,-0.2,\n-18.125,178.45,,\n", "");
    reads("lat,lon,,\n5.55,-0.2,,a remark\n-18.125,178.45,,\n", "");
    reads(",lat,lon\n0,5.55,-0.2\n1,-18.125,178.45\n", "");
    reads("5.55 -0.2\n-18.125 178.45 a label\n", "");
}

#[test]
fn a_row_of_totals_is_not_a_facility() {
    let rows = "name,lat,lon,weight\nA,5.55,-0.2,2\nB,-18.125,178.45,3\n";
    for total in ["Total,,,5", "TOTAL:,-12.575,178.25,5", "Average,-6.29,89.13,2.5", "Sum,0,0,5"] {
        refuses(format!("{rows}{total}\n"), "", "line 4").says("totals");
        reads(format!("{rows}{total}\n"), "--skip-invalid");
    }
    load(format!("{rows}Total,48.8,2.3,4\n"), "").has_names(&["A", "B", "Total"]);
}

#[test]
fn a_file_cannot_write_to_the_terminal() {
    let run = refuses(format!("lat,lon\n1,\u{1b}[2J\u{202e}{}\n", "x".repeat(5000)), "", "\\u{1b}[2J");
    assert!(!run.stderr.contains(['\u{1b}', '\u{202e}']) && run.stderr.len() < 500);
}
