use std::f64::consts::TAU;

use girdle_geom::Point;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use serde_json::Value;

use crate::{NORTHERN, number, place, point, sandbox_with};

/// A line as a GIS draws it, straight in longitude and latitude, with ten points to a step.
fn drawn(feature: &Value) -> Vec<Point> {
    let coordinates = feature["geometry"]["coordinates"].clone();
    let parts: Vec<Vec<[f64; 2]>> = match feature["geometry"]["type"].as_str() {
        Some("LineString") => vec![serde_json::from_value(coordinates).unwrap()],
        Some("MultiLineString") => serde_json::from_value(coordinates).unwrap(),
        other => panic!("{other:?} is not a line"),
    };
    assert!((1..=3).contains(&parts.len()) && parts.iter().all(|part| part.len() >= 2), "{parts:?}");
    let mut points = Vec::new();
    for step in parts.iter().flat_map(|part| part.windows(2)) {
        let (from, to) = (step[0], step[1]);
        assert!(from[0].abs() <= 180.0 && to[0].abs() <= 180.0 && (to[0] - from[0]).abs() < 90.0, "{step:?}");
        let at = |axis: usize, tenths: u8| from[axis] + (to[axis] - from[axis]) * f64::from(tenths) / 10.0;
        points.extend((0..=10).map(|tenths| point(at(1, tenths).clamp(-90.0, 90.0), at(0, tenths))));
    }
    points
}

fn length(line: &[Point]) -> f64 {
    line.windows(2).map(|step| step[0].distance(step[1])).sum()
}

#[test]
fn lines_follow_the_circle_wherever_it_goes() {
    let mut circles = vec![
        (90.0, 0.0, 90.0),
        (0.0, 0.0, 90.0),
        (0.0, 90.0, 90.0),
        (0.0, 37.0, 90.0),
        (1e-7, 37.0, 90.0),
        (60.0, 0.0, 30.0),
        (-60.0, 180.0, 30.0),
        (60.0, 90.0, 30.000_001),
        (0.0, 170.0, 10.0),
        (-90.0, 0.0, 1e-4),
        (89.999_95, 10.0, 5e-5),
        (10.0, 180.0, 5e-5),
        (10.0, 180.0, 0.0),
        (90.0, 0.0, 0.0),
    ];
    let mut random = ChaCha8Rng::seed_from_u64(4);
    circles.extend(
        (0..25)
            .map(|_| [-90.0..90.0, -180.0..180.0, 0.0..90.0].map(|range| random.random_range(range)))
            .map(<(f64, f64, f64)>::from),
    );
    let sandbox = sandbox_with("lat,lon\n90,0\n-90,0\n0,180\n20,-180\n60,0\n-35,-170\n");
    for (lat, lon, degrees) in circles {
        let line = format!(
            "evaluate in.csv --center {lat},{lon} --radius {degrees}deg --units rad --format geojson"
        );
        let collection = sandbox.girdle(&line).succeeds().json();
        let features = collection["features"].as_array().unwrap();
        let (center, radius) = (point(lat, lon), f64::to_radians(degrees));
        let (circle, arc) = (drawn(&features[0]), drawn(&features[1]));
        let slack = radius / 1000.0 + 1e-14;
        assert!(circle.iter().chain(&arc).all(|at| (at.distance(center) - radius).abs() <= slack), "{line}");
        assert!(circle[0].distance(circle[circle.len() - 1]) < 1e-14, "{line}");
        assert!((length(&circle) - TAU * radius.sin()).abs() <= 2.0 * slack, "{line}");
        assert!((length(&arc) - number(&features[1]["properties"]["length"])).abs() <= 2.0 * slack, "{line}");

        for pair in features[3..].chunks(2) {
            let (facility, way) = (&pair[0]["properties"], drawn(&pair[1]));
            let (start, foot) = (place(facility), way[way.len() - 1]);
            let distance = number(&facility["distance"]);
            assert!(
                way[0].distance(start) < 1e-12 && (foot.distance(center) - radius).abs() < 1e-12,
                "{line}"
            );
            assert!((length(&way) - distance).abs() <= distance / 300.0 + 1e-12, "{line}: {facility}");
        }
    }
}

#[test]
fn features_have_their_roles_and_the_circle_has_the_result() {
    let sandbox = sandbox_with(NORTHERN);
    let collection = sandbox.girdle("solve in.csv --format geojson").succeeds().json();
    assert_eq!(collection["type"], "FeatureCollection");
    let features = collection["features"].as_array().unwrap();
    assert!(features.iter().all(|feature| feature["type"] == "Feature"));
    let roles: Vec<_> =
        features.iter().map(|feature| feature["properties"]["role"].as_str().unwrap()).collect();
    assert_eq!(roles, [vec!["circle", "arc", "center"], ["facility", "connection"].repeat(4)].concat());
    assert_eq!(features[3]["geometry"], serde_json::json!({"type": "Point", "coordinates": [170.0, 59.0]}));
    for (field, value) in sandbox.result("solve in.csv").as_object().unwrap() {
        assert!(field == "stats" || features[0]["properties"][field] == *value, "{field}");
    }
}
