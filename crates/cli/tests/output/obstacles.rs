//! Shapes to avoid and to enclose, and a fixed centre.

use serde_json::{Value, json};

use crate::support::Sandbox;
use crate::{assert_contains, features, number, place, point};

/// Three towns on the equator, and a lake across it between the first two.
fn lakeside() -> Sandbox {
    let lake = |name: &str, [west, south]: [f64; 2]| {
        let ring = [[0.0, 0.0], [1.0, 0.0], [0.5, 3.0], [0.0, 0.0]].map(|[x, y]| [west + x, south + y]);
        json!({"type": "Feature", "properties": {"name": name}, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    let lakes = json!({"type": "FeatureCollection", "features": [lake("Far", [50.0, 40.0]), lake("<Lago & Co>", [2.0, -2.0])]});
    let sandbox = Sandbox::new();
    sandbox
        .write("in.csv", "name,lat,lon\nAlba,0,0\nBrea,0,5\nCoria,0,10\n")
        .write("lakes.geojson", lakes.to_string());
    sandbox
}

#[test]
fn the_result_names_the_obstacle_that_it_touches_and_every_output_shows_it() {
    let (sandbox, line) = (
        lakeside(),
        "solve in.csv --circle great --objective minimax --avoid lakes.geojson --clearance 0.5 --units deg",
    );
    let result = sandbox.result(line);
    assert_eq!(
        (&result["status"], &result["conditions"]),
        (&json!("optimal"), &json!({"avoid": 2, "clearance": 0.5}))
    );
    let [Value::Object(contact)] = &result["contacts"].as_array().unwrap()[..] else { panic!("{result}") };
    let said = ["role", "name", "file", "shape", "broken"].map(|field| contact[field].clone());
    assert_eq!(said, [json!("avoid"), json!("<Lago & Co>"), json!("lakes.geojson"), json!(2), json!(false)]);
    let room = place(&result["center"]).distance(point(1.0, 2.5)).to_degrees() - 90.0;
    assert!((0.5..0.5 + 1e-9).contains(&room.abs()), "{room}");

    let text = sandbox.girdle(&format!("{line} --map map.svg")).succeeds().stdout;
    assert_contains(
        &text,
        &["clear of 2 obstacles, by 0.5 deg or more", "<Lago & Co> (shape 2 of lakes.geojson)"],
    );
    assert_contains(&sandbox.read("map.svg"), &["Avoided area", "&lt;Lago &amp; Co&gt;"]);
    let layers = sandbox.girdle(&format!("{line} --format geojson")).succeeds().json();
    assert_eq!(features(&layers, "avoided")[0]["properties"]["name"], "Far");
}

#[test]
fn a_ring_goes_round_a_named_facility_and_a_fixed_centre_is_echoed() {
    let sandbox = lakeside();
    let ring = sandbox.result("solve in.csv --max-radius 4 --enclose brea --clearance 3 --units deg");
    assert!(place(&ring["center"]).distance(point(0.0, 5.0)).to_degrees() + 3.0 <= number(&ring["radius"]));
    assert_eq!(ring["contacts"][0]["name"], "brea");

    for (options, radius) in [
        ("", 5.0),
        ("--objective coverage --within 0.1 --max-length 1 --min-radius 7", 10.0),
        ("--circle great", 90.0),
    ] {
        let about = sandbox.result(&format!("solve in.csv --center -0.000001,0 --units deg {options}"));
        assert_eq!(
            (&about["center"], &about["conditions"]["center"]),
            (&json!({"lat": -0.000001, "lon": 0.0}), &about["center"])
        );
        assert!(
            (number(&about["radius_deg"]) - radius).abs() < 1e-9 && about["warnings"].is_null(),
            "{about}"
        );
    }
    sandbox.girdle("solve in.csv --center 10,175").succeeds().says("pass --center -10.000000,-5.000000");
}

#[test]
fn an_arc_stops_at_the_shore_and_a_network_keeps_clear_too() {
    let sandbox = lakeside();
    sandbox.write("river.csv", "wkt\n\"LINESTRING (7 -60, 7 60)\"\n");
    let options = "in.csv --circle great --max-length 20 --avoid river.csv --units deg";
    let arc = sandbox.result(&format!("solve {options} --from Alba"));
    assert!(
        (number(&arc["arc"]["length"]) - 7.0).abs() < 1e-3 && (number(&arc["value"]) - 3.0).abs() < 1e-6,
        "{arc}"
    );
    let both = sandbox.result(&format!("solve {options} --circles 2"));
    assert!(number(&both["value"]) < 1e-6 && both["circles"].as_array().unwrap().len() == 2, "{both}");
}

#[test]
fn evaluate_says_which_conditions_are_broken() {
    let sandbox = lakeside();
    let own = "evaluate in.csv --center Alba --radius 2.5 --units deg --avoid lakes.geojson";
    let line = format!("{own} --avoid 0,-3 --enclose Brea --clearance 1 --min-radius 6 --compare");
    assert_eq!(sandbox.result(&line)["broken"], json!(["--avoid", "--enclose", "--min-radius"]));
    let text = sandbox.girdle(&line).succeeds().stdout;
    assert_contains(
        &text,
        &[
            "--avoid: it meets <Lago & Co>",
            "--clearance: it comes within 0.5 deg of 0,-3",
            "Brea reaches 2.5 deg outside",
        ],
    );
    assert_contains(&sandbox.girdle(&own.replace("2.5", "1")).succeeds().stdout, &["no condition"]);
    let within = sandbox.result("evaluate in.csv --center -1,2.5 --radius 1km --avoid lakes.geojson");
    assert_eq!(within["broken"], json!(["--avoid"]));
}

#[test]
fn what_leaves_nothing_or_does_not_go_with_obstacles_is_refused_with_the_cause() {
    let sandbox = lakeside();
    for (options, cause) in [
        (
            "--from Alba --to Brea --circle great --max-length 900km --avoid lakes.geojson",
            "can avoid <Lago & Co> (shape 2 of lakes.geojson)",
        ),
        ("--through -1,2.5 --avoid lakes.geojson", "can avoid <Lago & Co>"),
        ("--enclose Alba --enclose Brea --enclose Coria --max-radius 500km", "can go round Alba and Coria"),
        ("--avoid gone.shp", "--avoid: there is no such file"),
        ("--avoid 91,0", "latitude"),
        ("--clearance 1km", "needs something to --avoid"),
        ("--avoid 1,1 --clearance 90deg", "leaves no room"),
        ("--avoid 1,1 --axial", "obstacles lie on the ground"),
        ("--avoid 1,1 --method grid", "only branch"),
        ("--avoid 1,1 --bootstrap 100", "--bootstrap"),
        ("--enclose 1,1 --concentric name", "--concentric"),
        ("--center 1,1 --concentric name", "girdle evaluate"),
        ("--center Alba --through Brea --through Coria", "not at an allowed radius"),
    ] {
        sandbox.girdle(&format!("solve in.csv {options}")).is_refused(cause);
    }
    sandbox.girdle("solve in.csv --avoid Brea").succeeds().says("give a --clearance");
}

#[test]
fn a_job_is_known_by_its_obstacles_and_a_sweep_keeps_them() {
    let sandbox = lakeside();
    let batch = |options: &str, outcome: &str| {
        sandbox.girdle(&format!("batch in.csv -o out.jsonl {options}")).succeeds().says(outcome);
    };
    for options in [
        "",
        "--avoid lakes.geojson",
        "--enclose lakes.geojson",
        "--avoid lakes.geojson --clearance 1km",
        "--enclose Brea",
        "--center Brea",
    ] {
        batch(options, "1 job solved");
        batch(options, "1 already done");
    }
    sandbox.write("lakes.geojson", sandbox.read("lakes.geojson").replace("50.0", "50.1"));
    batch("--avoid lakes.geojson", "1 job solved");

    let options = "in.csv --circle great --avoid lakes.geojson --avoid Coria --clearance 9km";
    let points = sandbox.result(&format!("sweep {options} --max-length 300km,900km"));
    let alone = sandbox.result(&format!("solve {options} --max-length 900km"));
    assert!((number(&points[1]["value"]) / number(&alone["value"]) - 1.0).abs() < 2e-9);
}
