//! The band as a polygon, and who is near its edge. `scripts/check_layers.py` has GEOS check that it is valid.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use crate::{assert_close, assert_contains, features, number, sandbox_with};

type Ring = Vec<[f64; 2]>;

fn polygons(feature: &Value) -> Vec<Vec<Ring>> {
    let (kind, coordinates) = (&feature["geometry"]["type"], &feature["geometry"]["coordinates"]);
    serde_json::from_value(if kind == "Polygon" { json!([coordinates]) } else { coordinates.clone() })
        .unwrap()
}

/// By the winding number, so each outline must be anticlockwise and each hole clockwise.
fn holds(polygons: &[Vec<Ring>], [x, y]: [f64; 2]) -> bool {
    let crossing = |edge: &[[f64; 2]]| {
        let ([from_x, from_y], [to_x, to_y]) = (edge[0], edge[1]);
        let crosses =
            (from_y <= y) != (to_y <= y) && x < from_x + (y - from_y) / (to_y - from_y) * (to_x - from_x);
        i32::from(crosses) * if to_y > from_y { 1 } else { -1 }
    };
    polygons.iter().flatten().flat_map(|ring| ring.windows(2).map(crossing)).sum::<i32>() == 1
}

#[test]
fn a_corridor_holds_the_covered_facilities_and_no_others() {
    let mut random = ChaCha8Rng::seed_from_u64(5);
    let rows = (0..600).map(|_| {
        format!("{},{}\n", random.random_range(-89.99..89.99), random.random_range(-179.99..179.99))
    });
    let sandbox = sandbox_with(&format!("lat,lon\n{}", rows.collect::<String>()));
    for (own, within) in [
        ("--from 10,170 --to -20,-160", 9),
        ("--from 60,0 --to 60,180", 8),
        ("--from -90,0 --to -40,180", 12),
        ("--from 80,0 --to 80,10", 10),
        ("--from 70,0 --to 70,-20 --through 70,170", 5),
        ("--from 70,0 --to 70,-20 --through 70,170", 25),
        ("--from 0,170 --to 0,170 --center 0,180", 6),
        ("--from -60,0 --to -60,0 --center -90,0", 30),
        ("--from 0,0 --to 0,100", 120),
        ("--from 0,0 --to 0,100", 200),
        ("--center 90,0 --circle great", 7),
        ("--center 0,90 --circle great", 7),
        ("--center 20,-179 --radius 0", 70),
        ("--center 0,0 --radius 0", 170),
    ] {
        let line = format!("evaluate in.csv {own} --within {within}deg --format geojson");
        let collection = sandbox.girdle(&line).succeeds().json();
        let [corridor] = &features(&collection, "corridor")[..] else { panic!("{line}") };
        let polygons = polygons(corridor);
        for ring in polygons.iter().flatten() {
            assert!(
                ring[0] == ring[ring.len() - 1]
                    && ring.iter().all(|at| at[0].abs() <= 180.0 && at[1].abs() <= 90.0)
            );
            assert!(ring.windows(2).all(|edge| (edge[0][0] - edge[1][0]).abs() < 90.0), "{line}");
        }
        for facility in features(&collection, "facility").iter().map(|own| &own["properties"]) {
            let at = ["lon", "lat"].map(|key| number(&facility[key]));
            assert_eq!(holds(&polygons, at), facility["covered"] == true, "{line}: {facility}");
        }
    }
}

/// A degree of the equator is 111.195 km, so `near` is 2 m inside a band of 20 km, and `out` is 2 m outside it.
const ON_THE_EDGE: &str =
    "name,lat,lon,weight\nmid,0.1,1,50\nnear,0.179846,2,30\nclose,-0.179,2.5,20\nout,-0.179882,3,7\n";
const LINE: &str = "evaluate in.csv --from 0,0 --to 0,4 --objective coverage --within 20km";

#[test]
fn it_parts_facilities_that_are_metres_from_its_edge() {
    for line in [LINE, "evaluate in.csv --from 0,0 --to 0,4 --objective quantile --share 90%"] {
        let collection =
            sandbox_with(ON_THE_EDGE).girdle(&format!("{line} --format geojson")).succeeds().json();
        let corridor = &features(&collection, "corridor")[0];
        assert_eq!(
            [[2.0, 0.179846], [3.0, -0.179882]].map(|at| holds(&polygons(corridor), at)),
            [true, false]
        );
        assert_eq!(corridor["properties"]["weight"], 100.0);
    }
}

#[test]
fn the_result_says_how_much_weight_is_within_the_sphere_s_error_of_the_edge() {
    let sandbox = sandbox_with(ON_THE_EDGE);
    let edge = &sandbox.result(LINE)["covered"]["edge"];
    assert_eq!((&edge["facilities"], &edge["weight"]), (&json!(2), &json!(50.0)));
    assert_close(number(&edge["width"]), 0.1);
    assert_contains(&sandbox.girdle(LINE).stdout, &["Near the edge  50 (50% of the cover), at 2 facilities"]);
    assert_contains(
        &sandbox.girdle(&LINE.replace("20km", "12km")).stdout,
        &["nothing covered is within 60 m"],
    );
    assert!(sandbox.result(&format!("{LINE} --sphere-radius 1737km"))["covered"].get("edge").is_none());
}

#[test]
fn each_of_several_has_a_corridor_and_nothing_has_one_without_a_band() {
    let sandbox = sandbox_with(ON_THE_EDGE);
    let count = |options: &str| {
        features(&sandbox.girdle(&format!("{options} --format geojson")).succeeds().json(), "corridor").len()
    };
    assert_eq!(count("solve in.csv --objective coverage --within 5km --radius 0 --circles 3"), 3);
    assert_eq!(count("solve in.csv --objective minimax"), 0);
    assert_eq!(count("evaluate in.csv --center 50,50 --radius 1 --within 1"), 0);
}
