//! `--altitude`, in every command and output.

use serde_json::{Value, json};

use crate::{NORTHERN, assert_close, assert_contains, number, place, point, sandbox_with};

/// Under an equatorial orbit, and 30 degrees to its north and 60 to its south.
const TROPICAL: &str = "name,lat,lon,weight\nunder,0,10,3\nnorth,30,50,2\nsouth,-60,-100,1\n";
/// At one sphere radius, the law of cosines gives `5 - 4 cos(latitude)` for a squared distance.
const EQUATORIAL: &str = "evaluate in.csv --center 90,0 --altitude 1000km --sphere-radius 1000km";

fn slants() -> [f64; 3] {
    [1.0, 5.0 - 2.0 * 3_f64.sqrt(), 3.0].map(|square: f64| 1000.0 * square.sqrt())
}

#[test]
fn values_and_residuals_are_slant_distances_with_the_side_of_the_track() {
    let (sandbox, [under, north, south]) = (sandbox_with(TROPICAL), slants());
    for (objective, value) in [
        ("minisum", 3.0 * under + 2.0 * north + south),
        ("minimax", 3.0 * under),
        ("squares", 3.0 * under * under + 2.0 * north * north + south * south),
    ] {
        let result = sandbox.result(&format!("{EQUATORIAL} --objective {objective} --residuals rows.csv"));
        assert_close(number(&result["value"]), value);
        assert_eq!((&result["circle"], &result["distance_type"]), (&json!("great"), &json!("slant")));
        assert_eq!(result["conditions"], json!({"altitude": 1000.0}));
    }
    let rows = sandbox.read("rows.csv");
    let rows: Vec<Vec<_>> = rows.lines().skip(1).map(|row| row.split(',').collect()).collect();
    assert_eq!(rows.iter().map(|row| row[5]).collect::<Vec<_>>(), ["on", "inside", "outside"]);
    rows.iter().zip(slants()).for_each(|(row, slant)| assert_close(row[6].parse().unwrap(), slant));
}

#[test]
fn every_command_proves_the_same_orbit() {
    let sandbox = sandbox_with(NORTHERN);
    for objective in ["minisum", "minimax", "squares"] {
        let options = format!("in.csv --objective {objective} --altitude 800km --through 50,170");
        let best = sandbox.result(&format!("solve {options}"));
        assert_eq!((&best["status"], &best["radius_deg"]), (&json!("optimal"), &json!(90.0)));
        assert_close(place(&best["center"]).distance(point(50.0, 170.0)).to_degrees(), 90.0);
        sandbox.girdle(&format!("batch {options} -o {objective}")).succeeds();
        let line: Value = serde_json::from_str(&sandbox.read(objective)).unwrap();
        let compared = sandbox.result(&format!("evaluate {options} --center 0,0 --compare"));
        let timed = sandbox.result(&format!("bench {options} --repeats 1"));
        for other in [&line, &compared["compare"], &timed] {
            assert_eq!(other["value"], best["value"]);
        }
    }
}

#[test]
fn another_altitude_is_another_job_and_another_search() {
    let sandbox = sandbox_with(NORTHERN);
    for (altitude, verdict) in [("500", "1 job solved"), ("0", "1 job solved"), ("500km", "1 already done")] {
        sandbox.girdle(&format!("batch in.csv --altitude {altitude} -o out")).succeeds().says(verdict);
    }
    let line = "solve in.csv --checkpoint state --altitude";
    sandbox.girdle(&format!("{line} 500 --time-limit 0")).exits(3);
    sandbox.girdle(&format!("{line} 600")).is_refused("other options");
    sandbox.girdle(&format!("{line} 500")).succeeds().says("resuming from");
}

#[test]
fn the_text_names_the_orbit_and_the_band_lies_on_the_ground() {
    let sandbox = sandbox_with("lat,lon\n0,10\n30,50\n");
    let run = sandbox.girdle(&format!("{EQUATORIAL} --objective minimax --map map.svg")).succeeds();
    let expected = ["Your orbit", "the orbit, 1,000 km above the circle", "1,239.31 km, inside the circle"];
    assert_contains(&run.stdout, &expected);
    assert!(!run.stdout.contains("Conditions"));
    assert_contains(&sandbox.read("map.svg"), &["every facility: ±523.6 km"]);

    let beneath = sandbox.girdle("solve in.csv --altitude 500").succeeds().stdout;
    assert_contains(&beneath, &["Best orbit", "Total distance  1,000 km"]);
    let overhead = sandbox_with("lat,lon\n0,10\n").girdle(&format!("{EQUATORIAL} --objective minimax"));
    assert_contains(&overhead.stdout, &["1,000 km, on the circle"]);
}

#[test]
fn what_contradicts_an_orbit_is_refused() {
    let sandbox = sandbox_with(NORTHERN);
    for (line, complaint) in [
        ("solve in.csv --altitude -1", "negative"),
        ("solve in.csv --altitude 1e308rad", "altitude"),
        ("solve in.csv --distance slant", "needs an orbit's --altitude"),
        ("solve in.csv --altitude 5 --distance plane", "leave out --distance"),
        ("solve in.csv --altitude 5 --circle any", "rules out --circle any"),
        ("solve in.csv --altitude 5 --max-radius 80deg", "no choice of radius"),
        ("solve in.csv --altitude 5 --method grid", "these do: branch"),
        ("evaluate in.csv --altitude 5 --center 0,0 --radius 9", "no choice of radius"),
        ("batch in.csv --altitude 5 --circle any,great -o out", "rules out --circle any"),
    ] {
        sandbox.girdle(line).is_refused(complaint);
    }
}
