use std::path::Path;

use serde_json::{Value, json};

use crate::{HOSTILE, NORTHERN, PARALLEL, assert_close, number, place, point, sandbox_with};

#[test]
fn the_arc_runs_anticlockwise_across_the_antimeridian() {
    let arc = &sandbox_with(NORTHERN).result(&format!("{PARALLEL} --units deg"))["arc"];
    assert_close(place(&arc["start"]).distance(point(60.0, 170.0)), 0.0);
    assert_close(place(&arc["end"]).distance(point(60.0, -150.0)), 0.0);
    assert_close(number(&arc["angle_deg"]), 40.0);
    assert_close(number(&arc["length"]), 20.0);
}

#[test]
fn what_the_user_wrote_is_printed_as_written() {
    let sandbox = sandbox_with(NORTHERN);
    for radius in [0.1, 7.3, 29.9, 30.0, 57.7, 89.999] {
        let result = sandbox.result(&format!("evaluate in.csv --center -33.9,18.4 --radius {radius}deg"));
        assert_eq!(result["radius_deg"], radius);
        assert_eq!(result["center"], json!({"lat": -33.9, "lon": 18.4}));
        assert_eq!(result.get("conditions"), None);
        assert_eq!(sandbox.result(&format!("solve in.csv --radius {radius}"))["radius"], radius);
    }
    assert_eq!(sandbox.result("solve in.csv --circle great")["radius_deg"], 90.0);
}

#[test]
fn conditions_and_points_are_stated() {
    let sandbox = sandbox_with(NORTHERN);
    let result = sandbox.result("solve in.csv --min-radius 500m --max-radius 900 --through 61,190");
    let through = [json!({"lat": 61.0, "lon": -170.0})];
    assert_eq!(result["conditions"], json!({"min_radius": 0.5, "max_radius": 900.0, "through": through}));
    assert_eq!(result.get("point"), None);
    assert_eq!(sandbox.result("solve in.csv --radius 0")["point"], "weber_point");
    assert_eq!(sandbox.result("solve in.csv --max-radius 0 --objective minimax")["point"], "minimax_center");
}

#[test]
fn a_comparison_holds_the_solve_and_the_saving() {
    let sandbox = sandbox_with(NORTHERN);
    let (own, best) = (sandbox.result(&format!("{PARALLEL} --compare")), sandbox.result("solve in.csv"));
    assert_eq!((&own["status"], &own["lower_bound"]), (&json!("evaluated"), &Value::Null));
    for field in ["status", "center", "radius", "radius_deg", "value", "lower_bound"] {
        assert_eq!(own["compare"][field], best[field]);
    }
    let saving = number(&own["value"]) - number(&best["value"]);
    assert_close(number(&own["compare"]["saving"]), saving);
    assert_close(number(&own["compare"]["relative_saving"]), saving / number(&own["value"]));
}

#[test]
fn plane_distance_brackets_the_best_value_by_arc() {
    let sandbox = sandbox_with(NORTHERN);
    let bounds = &sandbox.result("solve in.csv --circle great --distance plane")["arc_bounds"];
    let best = number(&sandbox.result("solve in.csv --circle great")["value"]);
    assert!(number(&bounds["lower"]) <= best && best <= number(&bounds["upper"]) * (1.0 + 1e-9), "{bounds}");
}

#[test]
fn names_come_back_unchanged() {
    let result = sandbox_with(HOSTILE).result("solve in.csv");
    assert_eq!(result["support"][2]["name"], "red\u{1b}[31m\u{9b}2J\u{202e}\u{7}\nline");
}

#[test]
fn the_published_schema_is_the_generated_one_and_fits_a_result() {
    let sandbox = sandbox_with(NORTHERN);
    let generated = sandbox.girdle("schema").succeeds();
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs");
    let published = std::fs::read_to_string(docs.join("result.schema.json")).unwrap();
    assert!(published == generated.stdout, "run `girdle schema > docs/result.schema.json`");

    let (schema, result) = (generated.json(), sandbox.result("solve in.csv"));
    for required in schema["required"].as_array().unwrap() {
        assert!(result.get(required.as_str().unwrap()).is_some(), "{required}");
    }
    let manual = std::fs::read_to_string(docs.join("output.md")).unwrap();
    for field in schema["properties"].as_object().unwrap().keys() {
        assert!(manual.contains(&format!("`{field}`")), "docs/output.md does not describe {field}");
    }
}
