//! What the real binary writes about a result.

mod arcs;
mod bands;
mod certainty;
mod concentric;
mod corridors;
mod files;
mod freedom;
mod geojson;
#[cfg(feature = "geopackage")]
mod geopackage;
mod json;
mod maps;
mod networks;
mod obstacles;
mod orbits;
mod orientations;
mod reports;
mod residuals;
mod schemas;
#[path = "../support/mod.rs"]
mod support;
mod text;
mod units;

use girdle_geom::Point;
use serde_json::Value;
use support::Sandbox;

/// Round the north pole, at 1 and 3 degrees outside, on and 2 degrees inside the parallel at 60 degrees.
const NORTHERN: &str = "name,lat,lon,weight\nA,59,170,1\nB,57,-150,2\nC,60,180,3\nD,62,-170,4\n";

/// Evaluates that parallel.
const PARALLEL: &str = "evaluate in.csv --center 90,0 --radius 30deg";

/// Names that would do harm if they were not kept as text.
const HOSTILE: &str = "name,lat,lon\n\
    =cmd|' /C calc'!A0,10,10\n\
    \"</script><img src=x onerror=\"\"alert(1)\"\"> & ]]>\",12,14\n\
    \"red\u{1b}[31m\u{9b}2J\u{202e}\u{7}\nline\",10,18\n";

fn sandbox_with(table: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", table);
    sandbox
}

fn generated(shape: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.girdle(&format!("generate {shape} --output in.csv")).succeeds();
    sandbox
}

impl Sandbox {
    #[track_caller]
    fn result(&self, line: &str) -> Value {
        self.girdle(&format!("{line} --format json")).succeeds().json()
    }
}

#[track_caller]
fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

fn point(lat: f64, lon: f64) -> Point {
    Point::from_degrees(lat, lon).expect("a place on the sphere")
}

fn place(value: &Value) -> Point {
    point(number(&value["lat"]), number(&value["lon"]))
}

/// To twelve digits, or to twelve decimals below 1.
#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-12 * expected.abs().max(1.0), "{found} is not {expected}");
}

fn features(collection: &Value, role: &str) -> Vec<Value> {
    let all = collection["features"].as_array().unwrap().iter();
    all.filter(|feature| feature["properties"]["role"] == role).cloned().collect()
}

#[track_caller]
fn assert_contains(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in {text}");
    }
}
