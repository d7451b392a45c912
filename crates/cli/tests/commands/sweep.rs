use roxmltree::Document;
use serde_json::Value;

use crate::fixtures::{TWO_ROWS, answer, assert_near, number, sandbox};
use crate::support::Sandbox;

const COVER: &str = "towns.csv --units deg --objective coverage --circle great";

fn with_towns() -> Sandbox {
    let sandbox = sandbox();
    sandbox.write("towns.csv", TWO_ROWS);
    sandbox
}

fn column(table: &str, name: &str) -> String {
    let mut rows = table.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let place = rows.next().unwrap().iter().position(|own| *own == name).expect(name);
    rows.map(|row| row[place]).collect::<Vec<_>>().join("|")
}

fn has(svg: &str, id: &str) -> bool {
    Document::parse(svg).unwrap().descendants().any(|node| node.attribute("id") == Some(id))
}

#[test]
fn each_point_is_what_solve_gives() {
    let sandbox = sandbox();
    sandbox.write("port.csv", "lat,lon\n0,20\n");
    for (common, flag, values, is_cold) in [
        ("--objective coverage --within 200 --circle great", "--max-length", "900,3000,7000", false),
        ("--circle great", "--max-length", "900,3000", false),
        ("--circle great --existing port.csv", "--max-length", "900,3000", false),
        ("--objective coverage --from 5,50 --to 50,72 --max-length 9000", "--within", "100,300", false),
        ("--circle great --gap 0.2", "--max-length", "3000,3100", true),
        ("--objective quantile", "--share", "30%,60%", true),
        ("--objective squares --bootstrap 40", "--radius", "0,30deg", true),
        ("--radius 0", "--circles", "1,2,3", true),
    ] {
        let points = sandbox.result(&format!("sweep ring.csv {common} {flag} {values}"));
        assert_eq!(points.as_array().unwrap().len(), values.split(',').count());
        for (point, value) in points.as_array().unwrap().iter().zip(values.split(',')) {
            let alone = sandbox.result(&format!("solve ring.csv {common} {flag} {value}"));
            assert_eq!((&point["status"], &point["conditions"]), (&alone["status"], &alone["conditions"]));
            assert_near(&point["value"], number(&alone["value"]), 1e-9 * number(&alone["value"]));
            assert!(!is_cold || answer(point.clone()) == answer(alone), "{common}");
        }
    }
}

#[test]
fn the_table_has_each_step_s_gain_and_marks_a_jump() {
    let sandbox = with_towns();
    let line = format!("sweep {COVER} --within 0.1 --max-length 8,2..6 --steps 3");
    let table =
        sandbox.girdle(&format!("{line} --format csv --plot plot.svg --map map.svg")).succeeds().stdout;
    for (name, expected) in [
        ("max_length", "2|4|6|8"),
        ("within", "0.1|0.1|0.1|0.1"),
        ("covered_weight", "19|21|23|23"),
        ("gain", "|2|2|0"),
        ("gain_per_unit", "|1|1|0"),
        ("jump", "false|false|true|false"),
        ("route", "A – B|A – B|X – Y|X – Y"),
    ] {
        assert_eq!(column(&table, name), expected, "{name}");
    }
    let text = sandbox.girdle(&line).succeeds().stdout;
    assert!(text.contains("4 points: 4 proven optimal") && text.matches("yes").count() == 1, "{text}");
    let (plot, map) = (sandbox.read("plot.svg"), sandbox.read("map.svg"));
    assert!(has(&plot, "curve") && has(&plot, "jumps") && !has(&plot, "gap") && plot.contains(">X – Y<"));
    assert!(has(&map, "route-3") && !has(&map, "route-4") && map.contains("Up to 6 deg, and the next 1: 23"));
}

#[test]
fn two_lists_give_a_family_of_curves_from_one_reading() {
    let sandbox = Sandbox::new();
    let line = "sweep - --units deg --objective coverage --circle great --within 0.1,1 --max-length 1,3,5";
    let run =
        sandbox.run_with_input(&crate::support::words(&format!("{line} -o t.csv --plot p.svg")), TWO_ROWS);
    assert_eq!(run.succeeds().stderr.matches("note: latitude").count(), 1);
    let table = sandbox.read("t.csv");
    assert_eq!(column(&table, "within"), "0.1|0.1|0.1|1|1|1");
    assert_eq!(column(&table, "gain"), "|7|2||2|2");
    assert!(sandbox.read("p.svg").contains("Within 1 deg") && has(&sandbox.read("p.svg"), "curve-2"));
}

#[test]
fn a_fall_in_the_value_is_a_gain_and_one_circle_is_counted() {
    let table = with_towns()
        .girdle("sweep towns.csv --units deg --radius 0 --circles 1..2 --format csv")
        .succeeds()
        .stdout;
    assert_eq!(column(&table, "circles"), "1|2");
    let values: Vec<f64> = column(&table, "value").split('|').map(|cell| cell.parse().unwrap()).collect();
    assert!(values[0] > values[1]);
    assert_eq!(column(&table, "gain"), format!("|{}", values[0] - values[1]));
}

#[test]
fn a_point_that_meets_its_time_limit_carries_its_bound() {
    let sandbox = sandbox();
    let line = "sweep ring.csv --objective coverage --within 100 --max-length 2000,4000 --time-limit 0";
    let text = sandbox.girdle(&format!("{line} --plot plot.svg --map map.html")).exits(3).stdout;
    assert!(text.contains("upper_bound") && text.contains("2 points: 2 not proven"), "{text}");
    assert!(has(&sandbox.read("plot.svg"), "gap") && sandbox.read("plot.svg").contains("not proven"));
    let points = sandbox.girdle(&format!("{line} --format json")).exits(3).json();
    let is_open =
        |point: &Value| number(&point["covered"]["upper_bound"]) > number(&point["covered"]["weight"]);
    assert!(points.as_array().unwrap().iter().all(|point| point["status"] == "time_limit" && is_open(point)));
}

#[cfg(unix)]
#[test]
fn a_signal_prints_what_is_finished() {
    let sandbox = Sandbox::new();
    sandbox.girdle("generate uniform --count 400 --output in.csv").succeeds();
    // One great circle is proven at once, and nine never are.
    let line =
        "sweep in.csv --circle great --circles 1,9,10 --gap 1e-9 --threads 1 --format json --plot plot.svg";
    let mut process = crate::process::Process::start(&sandbox, line);
    process.await_line("point 2 of 3");
    process.signal("INT");
    let points = process.finish().exits(130).json();
    let statuses: Vec<_> = points.as_array().unwrap().iter().map(|point| &point["status"]).collect();
    assert_eq!(statuses, ["optimal", "interrupted"]);
    assert!(sandbox.read("plot.svg").contains("1 proven optimal, 1 not proven, 1 not solved"));
}

#[test]
fn its_routes_and_corridors_are_features() {
    let line = format!("sweep {COVER} --within 0.1 --max-length 2,6 --format geojson");
    let collection = with_towns().girdle(&line).succeeds().json();
    let told = |feature: &Value| {
        ["role", "point", "max_length", "weight"].map(|key| feature["properties"][key].to_string()).join(" ")
    };
    assert_eq!(
        collection["features"].as_array().unwrap().iter().map(told).collect::<Vec<_>>(),
        [
            r#""route" 1 2.0 19.0"#,
            r#""route" 2 6.0 23.0"#,
            r#""corridor" 1 2.0 19.0"#,
            r#""corridor" 2 6.0 23.0"#
        ]
    );
}

#[test]
fn level_and_lone_points_can_be_drawn() {
    let sandbox = with_towns();
    sandbox.write("one.csv", "lat,lon\n1,2\n");
    for options in [
        "one.csv --radius 0",
        "one.csv --radius 0,1,2",
        "one.csv --circles 1..3",
        "towns.csv --max-length 1..30 --steps 30 --circle great",
    ] {
        sandbox.girdle(&format!("sweep {options} --plot plot.svg --map map.svg")).succeeds();
        for figure in ["plot.svg", "map.svg"].map(|name| sandbox.read(name)) {
            assert!(
                has(&figure, "legend") && !figure.contains("NaN") && !figure.contains("inf"),
                "{options}"
            );
        }
    }
}

#[test]
fn what_cannot_be_swept_is_refused_before_anything_is_solved() {
    let sandbox = with_towns();
    sandbox.write("beds.csv", "strike,dip\n10,20\n30,40\n50,70\n");
    for (options, complaint) in [
        ("towns.csv", "needs a list or a range"),
        ("towns.csv --from A --to C --max-length 400,900", "400"),
        ("towns.csv --radius 10,20000", "with --radius 20000: "),
        ("towns.csv --share 0.1,0.2", "error: --share goes with quantile"),
        ("towns.csv --radius 1,2 --plot p.png", "must end in .svg"),
        ("towns.csv --radius 1,2 --plot p.svg --map p.svg", "both name"),
        ("towns.csv --radius 1,2 -o towns.csv", "overwrite the input"),
        ("towns.csv --radius 1,2 --title T", "--title is for a map"),
        ("towns.csv --radius 1,2 --plot p.svg --title T --overlay towns.csv", "--overlay is for a map"),
        ("towns.csv --radius 1,2 --bootstrap 40 --resample-by", "--resample-by"),
        ("beds.csv --radius 10,20 --map m.svg", "does not go with axes or orientations"),
    ] {
        sandbox.girdle(&format!("sweep {options}")).is_refused(complaint);
    }
    sandbox.girdle("solve towns.csv --radius 1,2").is_refused("--radius");
}
