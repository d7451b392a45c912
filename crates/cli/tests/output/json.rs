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
fn places_take_the_spellings_of_files() {
    let sandbox = sandbox_with(NORTHERN);
    let expected = json!({"lat": -33.9, "lon": 18.4});
    let spellings = [
        "-33.9, 18.4",
        "33:54S,18:24E",
        "33°54′S 18°24′E",
        "18.4E 33.9S",
        "-33,9; 18,4",
        "33.9S,18.4",
        "(-33.9, 18.4)",
    ];
    for spelling in spellings {
        let options =
            ["--radius", "5", "--compare", "--format", "json", "--center", spelling, "--through", spelling];
        let result = sandbox.run(&[&["evaluate", "in.csv"], &options[..]].concat()).succeeds().json();
        assert_eq!(
            (&result["center"], &result["conditions"]["through"][0]),
            (&expected, &expected),
            "{spelling}"
        );
    }
    for (place, complaint) in
        [("10N,20N", "one latitude and one"), ("10:61,5", "60 or more"), ("1,2,3", "LAT,LON")]
    {
        sandbox.girdle(&format!("solve in.csv --through {place}")).is_refused(complaint);
    }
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
