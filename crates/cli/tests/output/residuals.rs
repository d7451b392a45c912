use serde::Deserialize;

use crate::support::Sandbox;
use crate::{HOSTILE, NORTHERN, PARALLEL, assert_close, generated, number, place, point, sandbox_with};

#[derive(Deserialize)]
struct Row {
    row: u64,
    name: String,
    lat: f64,
    lon: f64,
    side: String,
    distance: f64,
    weighted_distance: f64,
    foot_lat: f64,
    foot_lon: f64,
    along: f64,
}

fn rows(sandbox: &Sandbox) -> Vec<Row> {
    let text = sandbox.read("out.csv");
    assert!(
        text.starts_with("row,name,lat,lon,weight,side,distance,weighted_distance,foot_lat,foot_lon,along\n")
    );
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect()
}

#[test]
fn each_facility_has_its_side_distance_and_place_along_the_arc() {
    let sandbox = sandbox_with(NORTHERN);
    sandbox.girdle(&format!("{PARALLEL} --units deg --residuals out.csv")).succeeds();
    let expected = [
        ("A", "outside", 1.0, 0.0),
        ("B", "outside", 3.0, 20.0),
        ("C", "on", 0.0, 5.0),
        ("D", "inside", 2.0, 10.0),
    ];
    let rows = rows(&sandbox);
    assert_eq!(rows.len(), expected.len());
    for (row, (name, side, distance, along)) in rows.iter().zip(expected) {
        assert_eq!((row.name.as_str(), row.side.as_str()), (name, side));
        assert_close(row.distance, distance);
        assert_close(row.along, along);
        assert_close(point(row.foot_lat, row.foot_lon).distance(point(60.0, row.lon)), 0.0);
    }
}

#[test]
fn weighted_distances_reproduce_the_value() {
    let sandbox = sandbox_with(&format!("{NORTHERN}E,40,100,0.5\nF,-10,-60,0.01\n"));
    for objective in ["minisum", "minimax", "squares"] {
        for options in ["", "--circle great", "--circle great --distance plane", "--radius 0"] {
            let result = sandbox
                .result(&format!("solve in.csv --objective {objective} {options} --residuals out.csv"));
            let terms = rows(&sandbox).into_iter().map(|row| row.weighted_distance);
            let value = if objective == "minimax" { terms.fold(0.0, f64::max) } else { terms.sum() };
            assert_close(value, number(&result["value"]));
        }
    }
}

#[test]
fn many_rows_keep_their_order_and_span_the_arc() {
    let sandbox = generated("arc --count 20000");
    let result = sandbox
        .result("evaluate in.csv --center 40,20 --radius 0.7 --units rad --threads 2 --residuals out.csv");
    let rows = rows(&sandbox);
    assert!(rows.iter().map(|row| row.row).eq(2..20_002));
    for row in &rows {
        let foot = point(row.foot_lat, row.foot_lon);
        assert_close(foot.distance(place(&result["center"])), 0.7);
        assert_close(foot.distance(point(row.lat, row.lon)), row.distance);
    }
    assert_close(rows.iter().map(|row| row.along).fold(f64::MAX, f64::min), 0.0);
    assert_close(rows.iter().map(|row| row.along).fold(0.0, f64::max), number(&result["arc"]["length"]));
}

#[test]
fn no_name_starts_a_formula() {
    let sandbox = sandbox_with(&format!("{HOSTILE}+1,0,0\n-1,0,1\n@SUM(A1),0,2\nSaint-Denis,0,3\n"));
    sandbox.girdle("solve in.csv --residuals out.csv").succeeds();
    let names: Vec<_> = rows(&sandbox).into_iter().map(|row| row.name).collect();
    assert_eq!(names[..2], ["'=cmd|' /C calc'!A0", "</script><img src=x onerror=\"alert(1)\"> & ]]>"]);
    assert_eq!(names[3..], ["'+1", "'-1", "'@SUM(A1)", "Saint-Denis"]);
}
