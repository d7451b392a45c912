//! GeoJSON, whole or a feature to a line.

use crate::reading::{gzip, load, reads, refuses, warns};
use crate::support::{Sandbox, words};

fn feature(properties: &str, geometry: &str) -> String {
    format!(r#"{{"geometry": {geometry}, "properties": {{{properties}}}, "type": "Feature"}}"#)
}

fn point(properties: &str, coordinates: &str) -> String {
    feature(properties, &format!(r#"{{"coordinates": [{coordinates}], "type": "Point"}}"#))
}

fn towns(first: &str, second: &str) -> Vec<String> {
    vec![point(first, "-0.2, 5.55, 61"), point(second, "178.45, -18.125")]
}

fn collection(features: &[String]) -> String {
    format!(
        "{{\"bbox\": [0, 0, 1, 1], \"features\": [\n{}\n], \"type\": \"FeatureCollection\"}}",
        features.join(",\n")
    )
}

#[test]
fn collections_arrays_and_sequences() {
    let features = towns(r#""name": "S\u00e3o", "Weight": 1.234"#, r#""name": 7, "Weight": "2,500""#);
    reads(collection(&features), "")
        .has_lines(&[2, 3])
        .has_names(&["São", "7"])
        .has_weights(&[1.234, 2500.0]);
    reads(features.join("\r\n"), "").has_lines(&[1, 2]);
    reads(format!("\u{1e}{}\n", features.join("\n\u{1e}")), "");
    reads(format!("[{}, {}]", collection(&features[..1]), collection(&features[1..])), "");
    reads([collection(&[]), collection(&features)].concat(), "");
    reads(format!("\u{feff} [{}]", features.join(",")), "");
}

#[test]
fn lines_and_polygons_give_their_vertices() {
    let geometry = r#"{"type": "GeometryCollection", "geometries": [
        {"type": "LineString", "coordinates": [[1, 2], [3, 4], [1, 2]]},
        {"type": "MultiPolygon", "coordinates": [[[[0, 0], [9, 0], [9, 9], [0, 0]], [[5, 1], [6, 1], [6, 2]]]]}]}"#;
    let line = [(2.0, 1.0), (4.0, 3.0), (2.0, 1.0)];
    let rings = [(0.0, 0.0), (0.0, 9.0), (9.0, 9.0), (1.0, 5.0), (1.0, 6.0), (2.0, 6.0)];
    load(feature(r#""w": 2"#, geometry), "")
        .has_places(&[&line[..], &rings].concat())
        .has_weights(&[2.0; 9])
        .says("vertices");
}

#[test]
fn a_null_geometry_is_left_out_with_a_note() {
    let features = [vec![feature("", "null"), point("", "")], towns(r#""w": 1"#, r#""w": 2"#)].concat();
    reads(collection(&features), "").says("left out 2 rows with a null or empty geometry (lines 2, 3)");
}

#[test]
fn if_one_feature_has_a_weight_all_need_one() {
    let late = collection(&towns("", r#""weight": 2"#));
    refuses(&late, "", "line 2, feature 1, property \"weight\": the value is missing");
    load(&late, "--skip-invalid").has_lines(&[3]);
    refuses(collection(&towns(r#""weight": 2"#, r#""weight": null"#)), "", "line 3, feature 2");
    let populations = collection(&towns(r#""pop": 2"#, r#""pop": 3"#));
    reads(&populations, "--weight pop").has_weights(&[2.0, 3.0]);
    refuses(&populations, "--weight people", "the properties are \"pop\"");
}

#[test]
fn a_property_may_first_show_in_a_late_feature() {
    let many = |first: &str, last: &str| {
        collection(&[vec![point(first, "1, 2"); 3000], vec![point(last, "3, 4")]].concat())
    };
    refuses(many("", r#""weight": 2"#), "", "line 2, feature 1, property \"weight\": the value is missing");
    load(many("", r#""pop": 2"#), "--weight pop --skip-invalid").has_lines(&[3002]).has_weights(&[2.0]);
    load(gzip(many(r#""w": 0"#, r#""W": 5, "Name": "Last""#)), "").has_names(&["Last"]).has_weights(&[5.0]);
    let command = words("evaluate - --center 0,0 --radius 1 --format json --skip-invalid");
    let piped = Sandbox::new().run_with_input(&command, many("", r#""weight": 2"#));
    assert_eq!(piped.succeeds().json()["skipped"], 3000);
}

#[test]
fn a_feature_may_be_named_by_its_id() {
    let features = towns(r#""id": "own""#, r#""site_name": "B""#);
    let text = collection(&features).replace("{\"geometry", "{\"id\": 7, \"geometry");
    reads(&text, "--name id").has_names(&["own", "7"]);
    reads(&text, "").has_names(&["", ""]);
}

#[test]
fn a_system_of_degrees_may_be_named_anywhere() {
    let whole = collection(&towns("", ""));
    let crs = |name: &str| format!(r#""crs": {{"type": "name", "properties": {{"name": "{name}"}}}}"#);
    let before = |member: &str, name: &str| whole.replacen(member, &format!("{}, {member}", crs(name)), 1);
    for member in ["\"bbox\"", "\"coordinates\"", "\"type\": \"FeatureCollection\""] {
        refuses(before(member, "LOCAL:7"), "--skip-invalid", "\"LOCAL:7\" is not one that can be converted");
        reads(before(member, "urn:ogc:def:crs:OGC:1.3:CRS84"), "");
        reads(before(member, "EPSG:4326"), "");
    }
}

#[test]
fn bad_features_are_bad_rows() {
    for coordinates in ["1", "1, null", "\"a\", 2", "[1, 2]", "35, 139", "1, 2, 3, 4, 5, 6"] {
        let text = collection(&[towns("", ""), vec![point("", coordinates)]].concat());
        refuses(&text, "", "line 4, feature 3, geometry");
        reads(&text, "--skip-invalid");
    }
    refuses(point("", "35, 139"), "", "swapped");
    refuses(point("", "500100, 4649776"), "", "projected");
}

#[test]
fn broken_json_is_refused() {
    let whole = collection(&towns("", ""));
    refuses(&whole[..whole.len() - 1], "--skip-invalid", "cut short");
    refuses(whole.replace("5.55", "NaN"), "", "line 2, column");
    refuses(whole.clone() + " and more", "", "not valid GeoJSON");
    refuses(whole.replacen(", \"type\": \"Feature\"", "", 1), "", "line 2: this JSON is not GeoJSON");
    refuses(whole.replace("},\n{", "}\n{"), "", "line 3, column 1: this is not valid GeoJSON");
    refuses(whole.replace("}\n]", "},\n]"), "", "line 4, column 1: this is not valid GeoJSON");
    refuses(whole.replace("], \"type\": \"FeatureC", "], 1\"type\": \"FeatureC"), "", "line 4, column 4");
    for prefix in ["// exported\n", "var towns = "] {
        refuses(prefix.to_owned() + &whole.replace('\n', ""), "", "not valid GeoJSON");
    }
    refuses(r#"{"type": "GeometryCollection", "geometries": [{}]}"#, "", "has no type");
    refuses(collection(&[]), "", "no facilities");
}

#[test]
fn a_geometry_must_agree_with_its_latitude_and_longitude() {
    let [accra, suva] = [r#""lat": 5.55, "lon": -0.2"#, r#""lat": -18.125, "lon": 178.45"#];
    for near in [accra, r#""lat": 5.6, "lon": 359.8"#, r#""lat": 6, "lon": 0"#, r#""lat": 0, "lon": 0"#, ""] {
        reads(collection(&towns(near, suva)), "");
    }
    reads(collection(&towns(r#""home_lat": 50, "home_lon": 8"#, r#""x": 5, "y": 8"#)), "");
    let stale = collection(&towns(accra, r#""lat": -18.5, "lon": 178.45"#));
    warns(stale, "", "disagrees with property \"lat\" and property \"lon\", first in row 3");
    let swapped = collection(&[point(accra, "5.55, -0.2")]);
    refuses(&swapped, "", "pass --lat lat --lon lon if it is swapped");
    load(&swapped, "--lat lat --lon lon").has_places(&[(5.55, -0.2)]).has_no_warning();
    load(&swapped, "--positions").has_places(&[(-0.2, 5.55)]).has_no_warning();
    let projected = collection(&[point(r#""lat": 51.5, "lon": -0.1"#, "531979, 179607")]);
    load(&projected, "--crs EPSG:27700").has_no_warning();
    refuses(&projected, "--crs EPSG:32630", "disagrees");
}
