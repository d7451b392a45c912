//! Positions that stand for "not known".

use crate::reading::{PLACES, load, reads, refuses, warns};
use crate::support::Sandbox;

const UNPLACED: &str = "name,lat,lon\nA,5.55,-0.2\nB,0,0\nC,-18.125,178.45\n";

#[test]
fn rows_at_the_origin_earn_a_warning_that_either_advice_ends() {
    let reading = warns(UNPLACED, "", "1 row at exactly 0,0 (first on line 3)");
    let without =
        reading.follow("--missing 0,0").has_places(&PLACES).has_names(&["A", "C"]).has_lines(&[2, 4]);
    assert_eq!(without.run.json()["skipped"], 1);
    reading.follow("--missing none").has_names(&["A", "B", "C"]);
    warns(r#"{"type": "MultiPoint", "coordinates": [[0, 0], [20.5, 10.5]]}"#, "", "--missing");
}

#[test]
fn a_grid_or_a_track_may_pass_through_the_origin() {
    for rows in
        ["0,0\n0,2.5\n2.5,0\n2.5,2.5\n", "0,0\n0.5,0.25\n10.5,5.25\n", "0,0\n10,20\n", "0,0\n0,10.5\n"]
    {
        load(format!("lat,lon\n{rows}"), "").has_no_warning();
    }
}

#[test]
fn any_positions_may_be_named() {
    let text = "lat,lon,w\n5.55,-0.2,1\n-999,-999,1\n0,0,\n10,350,1\n-18.125,178.45,1\n";
    let reading = reads(text, "--missing -999,-999 --missing 0,0 --missing 10N,10W");
    assert_eq!(reading.run.json()["skipped"], 3);
    load("139.5 35.5\n10 20\n20 10\n", "--missing 20,10").has_places(&[(35.5, 139.5), (10.0, 20.0)]);
    let points = ["-0.2, 5.55", "-999, -999", "178.45, -18.125"];
    reads(
        points.map(|at| format!(r#"{{"type": "Point", "coordinates": [{at}]}}"#)).join("\n"),
        "--missing -999,-999",
    );
    refuses("lat,lon\n0,0\n", "--missing 0,0", "no facilities");
    refuses(UNPLACED, "--missing 0", "expected LAT,LON");
}

#[test]
fn a_batch_line_carries_the_warning() {
    let sandbox = Sandbox::new();
    sandbox
        .write("places", UNPLACED)
        .girdle("batch places --output results --quiet")
        .succeeds()
        .says("warning:");
    assert!(sandbox.read("results").contains("--missing"));
}
