//! What `batch --group-by` makes of a file.

use serde_json::Value;

use crate::support::{Run, Sandbox};

/// The run, and its results file.
fn batch(content: &str, column: &str) -> (Run, String) {
    let sandbox = Sandbox::new();
    let run = sandbox.write("places", content).run(&[
        "batch",
        "places",
        "--output",
        "results",
        "--group-by",
        column,
    ]);
    (run, std::fs::read_to_string(sandbox.path("results")).unwrap_or_default())
}

/// Each group's label and its count of facilities, sorted.
#[track_caller]
fn assert_groups(content: &str, column: &str, expected: &[(&str, u64)]) {
    let (run, results) = batch(content, column);
    run.succeeds();
    let results: Vec<Value> = results.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let mut found: Vec<_> = results
        .iter()
        .map(|result| (result["group"].as_str().unwrap(), result["facilities"].as_u64().unwrap()))
        .collect();
    found.sort_unstable();
    assert_eq!(found, expected);
}

#[test]
fn by_a_column() {
    let text = "lat,lon,chain\n1,2,b\n3,4,a\n5,6,b\n7,8,\n";
    assert_groups(text, "Chain", &[("", 1), ("a", 1), ("b", 2)]);
    assert_groups(text, "3", &[("", 1), ("a", 1), ("b", 2)]);
    assert_groups(
        "lat lon state\n1 2 New York\n3 4 New Jersey\n",
        "state",
        &[("New Jersey", 1), ("New York", 1)],
    );
    assert_groups(&text.replace("chain", "segment"), "segment", &[("", 1), ("a", 1), ("b", 2)]);
}

#[test]
fn by_a_property() {
    let line = |plate| {
        format!(
            r#"{{"type":"Feature","properties":{{"plate":{plate}}},"geometry":{{"type":"LineString","coordinates":[[1,2],[3,4]]}}}}"#
        )
    };
    assert_groups(&["\"AF\"", "7", "\"AF\""].map(line).join("\n"), "plate", &[("7", 2), ("AF", 4)]);
}

#[test]
fn segments_stay_distinct() {
    let text = "100 1\n> Kane\n101 2\n102 3\n> Kane\n103 4\n>\n>\n104 5\n";
    assert_groups(
        text,
        "segment",
        &[("Kane", 2), ("Kane (segment 3)", 1), ("segment 1", 1), ("segment 5", 1)],
    );
}

#[test]
fn a_missing_column_or_segment_is_an_error() {
    for (column, cause) in [("chain", "no such column"), ("segment", "no line starts with >")] {
        let (run, results) = batch("lat,lon\n1,2\n", column);
        assert_ne!(run.code, Some(0));
        assert!((results + &run.stderr).contains(cause));
    }
}
