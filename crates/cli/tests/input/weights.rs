//! Weights, and the marks in them.

use crate::reading::{Reading, load, reads, refuses, warns};

fn with_points(first: &str, second: &str) -> String {
    format!("lat,lon,weight\n5.55,-0.2,\"{first}\"\n-18.125,178.45,\"{second}\"\n")
}

fn with_commas(first: &str, second: &str) -> String {
    format!("lat;lon;weight\n5,55;-0,2;{first}\n-18,125;178,45;{second}\n")
}

#[track_caller]
fn weighs(text: String, expected: [f64; 2]) -> Reading {
    reads(text, "").has_weights(&expected)
}

#[test]
fn only_a_named_column_is_the_weight() {
    let text = |name: &str| format!("lat,lon,{name}\n5.55,-0.2,2\n-18.125,178.45,3\n");
    weighs(text("W"), [2.0, 3.0]);
    weighs(text("population"), [1.0, 1.0]);
    weighs(text("Weight (kg)"), [1.0, 1.0]).says("pass --weight \"Weight (kg)\"");
    reads(text("population"), "--weight Population").has_weights(&[2.0, 3.0]);
    refuses(text("population"), "--weight pop", "\"population\"");
    refuses(text("population"), "--weight 2", "holds a coordinate");
    refuses("lat,lon,w,weight\n1,2,3,4\n", "", "pass --weight");
}

#[test]
fn w_beside_u_and_v_is_a_velocity() {
    let text = "lat,lon,u,v,w\n5.55,-0.2,1,1,2\n-18.125,178.45,1,1,3\n";
    let reading = warns(text, "", "velocity").has_weights(&[1.0, 1.0]);
    reading.follow("--weight w").has_weights(&[2.0, 3.0]);
    reading.follow("--weight none").has_weights(&[1.0, 1.0]);
    reads("lat,lon,u,v,w,weight\n5.55,-0.2,1,1,2,4\n-18.125,178.45,1,1,3,5\n", "").has_weights(&[4.0, 5.0]);
    let feature = r#"{"type":"Feature","properties":{"u":1,"v":1,"w":2},"geometry":{"type":"Point","coordinates":[10,20]}}"#;
    warns(feature, "", "velocity").has_weights(&[1.0]).follow("--weight none").has_weights(&[1.0]);
}

#[test]
fn separators_that_explain_themselves() {
    weighs(with_points("1,234,567.5", "12,34,567"), [1_234_567.5, 1_234_567.0]);
    weighs(with_points("1'234", "1e3"), [1234.0, 1000.0]);
    weighs(with_commas("1.234,5", "12\u{202f}300"), [1234.5, 12_300.0]);
    weighs(with_commas("1,5E+3", "0,125"), [1500.0, 0.125]);
    for bad in ["1,23,4", "1 2", "1.2.3", "12kg", "inf", "1e999", "0x10"] {
        refuses(with_points("1", bad), "", "line 3, column 3 (weight)");
    }
}

#[test]
fn the_rest_of_the_file_settles_three_digits_after_a_mark() {
    weighs(with_points("1,234", "5"), [1234.0, 5.0]).says("read as 1234");
    weighs(with_points("1.234", "5"), [1.234, 5.0]);
    weighs(with_commas("1,234", "5"), [1.234, 5.0]);
    weighs(with_commas("1.234", "5"), [1234.0, 5.0]).says("read as 1234");
    weighs(with_commas("1.234", "2,5"), [1234.0, 2.5]);
    weighs(with_commas("1.234", "2.5"), [1.234, 2.5]);
}

#[test]
fn otherwise_a_flag_settles_them() {
    let whole_degrees = "lat;lon;weight\n1;2;1,234\n";
    refuses(whole_degrees, "", "line 2: the weight \"1,234\" is ambiguous").says("--decimal");
    load(whole_degrees, "--decimal point").has_weights(&[1234.0]);
    load(whole_degrees, "--decimal comma").has_weights(&[1.234]);
    refuses(with_commas("1.234", "5000"), "", "--decimal");
    refuses(with_commas("2,500", "420"), "", "--decimal");
    refuses("lat\tlon\tw\n1\t2\t2.500\n3\t4\t420\n", "", "--decimal");
    refuses(with_points("1,234", "2,5"), "", "--decimal");
    refuses(with_points("1,234", "2,5"), "--decimal point", "line 3");
}

#[test]
fn zero_is_left_out_and_negative_or_missing_is_an_error() {
    reads(with_points("1", "2") + "1,2,0\n", "").says("left out 1 row with zero weight (line 4)");
    refuses(with_points("1", "-2"), "", "line 3, column 3 (weight): \"-2\" is a negative weight");
    refuses(with_points("1", ""), "", "line 3, column 3 (weight): the value is missing");
    refuses(with_points("0", "0.0"), "", "no facilities");
}
