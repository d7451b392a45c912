//! PROJJSON, in which GeoParquet gives a system. It has the structure of well-known text, so it is respelled.

use serde_json::{Value, json};

use super::wkt::Node;

/// The members that hold nodes, and their keywords. A system's own comes from its type.
#[rustfmt::skip]
const NODES: [(&str, &str); 15] = [
    ("source_crs", ""), ("components", ""), ("target_crs", "TARGETCRS"), ("transformation", "TRANSFORMATION"),
    ("base_crs", "BASEGEOGCRS"), ("datum", "DATUM"), ("datum_ensemble", "DATUM"), ("ellipsoid", "ELLIPSOID"),
    ("prime_meridian", "PRIMEM"), ("conversion", "CONVERSION"), ("method", "METHOD"), ("parameters", "PARAMETER"),
    ("axis", "AXIS"), ("unit", "UNIT"), ("id", "ID"),
];

/// Fails if a unit or an ellipsoid is not understood.
pub fn to_node(json: &Value, keyword: &str) -> Option<Node> {
    let kind = json["type"].as_str().unwrap_or_default().to_ascii_uppercase();
    let keyword = if keyword.is_empty() { &kind } else { keyword };
    // A meridian's longitude may have a unit, or be plain degrees.
    let degree = (keyword == "PRIMEM").then(|| json!("degree"));
    let unit = json.get("unit").or(json.pointer("/longitude/unit")).or(degree.as_ref());
    let rest = match keyword {
        "ELLIPSOID" => Vec::from(ellipsoid(json)?.map(Value::from)),
        "PRIMEM" => vec![json["longitude"].get("value").unwrap_or(&json["longitude"]).clone()],
        _ => ["value", "direction", "conversion_factor", "code"].map(|key| json[key].clone()).into(),
    };
    let name = json["name"].as_str().or(json["authority"].as_str()).unwrap_or_default().replace('"', "'");
    let rest = rest.iter().filter(|value| !value.is_null()).map(|value| value.to_string().replace('"', ""));
    let values = [format!("\"{name}\"")].into_iter().chain(rest).collect();
    let mut node = Node { keyword: keyword.to_owned(), values, children: Vec::new() };
    for (key, keyword) in NODES {
        let member = match (key, unit.and_then(Value::as_str)) {
            ("axis", _) => &json["coordinate_system"][key],
            ("prime_meridian", _) => &json["datum"][key],
            ("unit", Some("metre" | "unity")) => &json!({"conversion_factor": 1}),
            ("unit", Some("degree")) => &json!({"conversion_factor": 1_f64.to_radians()}),
            ("unit", Some(_)) => return None,
            ("unit", None) => unit.unwrap_or(&Value::Null),
            _ => &json[key],
        };
        let members = member.as_array().map_or(std::slice::from_ref(member), Vec::as_slice);
        for member in members.iter().filter(|member| !member.is_null()) {
            node.children.push(to_node(member, keyword)?);
        }
    }
    Some(node)
}

/// Its major semi-axis in metres, and its inverse flattening.
fn ellipsoid(json: &Value) -> Option<[f64; 2]> {
    let metres = |key: &str| {
        let in_unit =
            || Some(json[key]["value"].as_f64()? * json[key]["unit"]["conversion_factor"].as_f64()?);
        json[key].as_f64().or_else(in_unit)
    };
    let major = metres("semi_major_axis").or(metres("radius"))?;
    let minor = metres("semi_minor_axis").filter(|&minor| minor != major);
    Some([
        major,
        json["inverse_flattening"].as_f64().or(minor.map(|minor| major / (major - minor))).unwrap_or(0.0),
    ])
}
