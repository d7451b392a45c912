use std::f64::consts::PI;

use girdle_geom::Point;

use crate::fixtures::{assert_near, number};
use crate::support::Sandbox;

const EARTH_RADIUS_METRES: f64 = 6_371_008.8;

/// Each facility's distance in radians from the default centre.
fn distances(shape: &str) -> Vec<f64> {
    let text = Sandbox::new().girdle(&format!("generate {shape} --count 10000")).succeeds().stdout;
    let center = Point::from_degrees(40.0, 20.0).unwrap();
    let rows = text.strip_prefix("lat,lon\n").unwrap().lines().map(|row| row.split_once(',').unwrap());
    let points =
        rows.map(|(lat, lon)| Point::from_degrees(lat.parse().unwrap(), lon.parse().unwrap()).unwrap());
    points.map(|point| point.distance(center)).collect()
}

#[test]
fn shapes_have_their_stated_size() {
    let metres = |metres: f64| metres / EARTH_RADIUS_METRES;
    let disc = |radius| (metres(radius) * 2.0 / 3.0, metres(radius) / 18_f64.sqrt());
    for (shape, (mean, deviation)) in [
        ("ring", (0.7, 0.03)),
        ("arc --radius 500 --noise 5km", (metres(5e5), metres(5e3))),
        ("uniform", (PI / 2.0, (PI * PI / 4.0 - 2.0).sqrt())),
        ("town", disc(6000.0)),
        ("yard", disc(6.0)),
        ("street", (metres(100.0), metres(200.0) / 12_f64.sqrt())),
    ] {
        let distances = distances(shape);
        assert_eq!(distances.len(), 10_000);
        let average = |term: &dyn Fn(f64) -> f64| distances.iter().map(|&one| term(one)).sum::<f64>() / 1e4;
        // Five standard errors.
        assert_near(&average(&|one| one).into(), mean, 0.05 * deviation);
        assert_near(&average(&|one| (one - mean).powi(2)).sqrt().into(), deviation, 0.05 * deviation);
    }
}

#[test]
fn a_street_is_narrow_and_a_clean_ring_is_exact() {
    let sandbox = Sandbox::new();
    sandbox.girdle("generate street --output street.csv").succeeds();
    let street = sandbox.result("solve street.csv --objective minimax --circle great --units m");
    assert_near(&street["value"], 0.3, 0.01);
    sandbox.girdle("generate ring --noise 0 --center -10,179 --output ring.csv").succeeds();
    let ring = sandbox.result("solve ring.csv --objective minimax --units rad");
    assert!(number(&ring["value"]) < 2e-13);
    assert_near(&ring["center"]["lon"], 179.0, 1e-9);
}

#[test]
fn the_seed_alone_decides_the_rows() {
    let sandbox = Sandbox::new();
    let rows = |seed: &str, count: &str, threads: &str| {
        let mut command = sandbox.command(&["generate", "clusters", "--seed", seed, "--count", count]);
        command.env("RAYON_NUM_THREADS", threads).output().unwrap().stdout
    };
    let long = rows("1", "9000", "1");
    assert_eq!(long, rows("1", "9000", "3"));
    assert!(long.starts_with(&rows("1", "5000", "2")));
    assert!(!long.starts_with(&rows("2", "1", "1")));
    let distinct: std::collections::HashSet<_> = long.split(|&byte| byte == b'\n').collect();
    assert_eq!(distinct.len(), 9002, "a header, the rows, and nothing after the last line break");
}

#[test]
fn options_that_would_do_nothing_are_refused() {
    Sandbox::new().girdle("generate town --radius 5km").is_refused("--radius does not apply");
    Sandbox::new().girdle("generate ring --count 0").is_refused("at least 1");
}
