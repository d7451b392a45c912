//! From the many spellings of a coordinate system to a PROJ string. What is not understood is refused.

use std::io::{BufRead, BufReader};

use flate2::read::GzDecoder;

use super::wkt::Node;
use super::{projection, projjson};
use crate::input::error::{Result, quoted, refuse};

/// No definition is longer.
const LONGEST: usize = 65_536;

/// Esri's codes, and those that EPSG has withdrawn, each on a line with its definition. `scripts/list_codes.py` writes it.
const FURTHER_CODES: &[u8] = include_bytes!("codes.txt.gz");

const OGC_NAMES: [(&str, u32); 6] =
    [("CRS84", 4326), ("CRS84H", 4326), ("WGS84", 4326), ("84", 4326), ("CRS83", 4269), ("CRS27", 4267)];

/// Older text cannot say that a sphere is projected, or that these grids count southwards. Only their names tell.
#[rustfmt::skip]
const MISDESCRIBED: [(&str, u32); 10] = [
    ("pseudomercator", 3857), ("webmercator", 3857), ("googlemaps", 3857), ("popularvisualisation", 3857),
    ("nad27usnationalatlas", 9311), ("gusterberggrid", 8044), ("ststephengrid", 8045), ("sjtskferrokrovak$", 2065),
    ("sjtskkrovak$", 5513), ("sjtskjtsk03krovak$", 8352),
];

/// How the names of shifts start, with the count of their terms and the sense of their rotations.
const HELMERT: [(&str, usize, f64); 3] =
    [("geocentrictranslations", 3, 1.0), ("positionvector", 7, 1.0), ("coordinateframe", 7, -1.0)];
const HELMERT_TERMS: [&str; 7] = ["xaxist", "yaxist", "zaxist", "xaxisr", "yaxisr", "zaxisr", "scale"];

#[derive(Default)]
pub struct Definition {
    pub title: String,
    pub proj: String,
    /// The geographic system, which names the datum. A PROJ string has none.
    pub base: Node,
    /// The size of a geographic system's unit in degrees, if it is another.
    pub angle_unit: Option<f64>,
    pub is_northing_first: bool,
}

/// A refusal is only the cause.
pub fn of(spelling: &str) -> Result<Definition> {
    let tree = match spelling {
        _ if spelling.len() > LONGEST => None,
        _ if spelling.starts_with('{') => {
            serde_json::from_str(spelling).ok().and_then(|json| projjson::to_node(&json, ""))
        }
        _ if spelling.contains('[') => Node::parse(spelling),
        _ if spelling.contains("proj=") => {
            return Ok(Definition { title: spelling.into(), proj: spelling.into(), ..Definition::default() });
        }
        _ => return of_code(code_in(spelling).unwrap_or(0)),
    };
    let Some(tree) = tree else { refuse!("its definition is malformed, or has a unit that is not known") };
    let (system, shift) = horizontal(&tree);
    let is_mute =
        system.keyword == "PROJCS" && !spelling.contains("Auxiliary_Sphere") && !spelling.contains("X_Scale");
    let named = MISDESCRIBED.iter().find(|(name, _)| is_mute && (system.key() + "$").contains(name));
    let named = named.filter(|_| system.unit().is_none_or(|metres| metres == 1.0)).map(|&(_, code)| code);
    // A code may be all that there is.
    named
        .or(system.code().filter(|_| system.children.len() == 1))
        .map_or_else(|| of_node(system, shift), of_code)
}

/// What to call a spelling that could not be understood.
pub fn name_in(spelling: &str) -> String {
    let json: serde_json::Value = serde_json::from_str(spelling).unwrap_or_default();
    let in_text = spelling.split_once("[\"").and_then(|(_, rest)| rest.split('"').next());
    json["name"].as_str().or(json["source_crs"]["name"].as_str()).or(in_text).unwrap_or(spelling).to_owned()
}

/// `27700`, `EPSG:27700`, `urn:ogc:def:crs:EPSG::27700`, a URL that ends so, or `EPSG:27700+5701`.
fn code_in(spelling: &str) -> Option<u32> {
    let spelling = spelling.replace(' ', "").to_ascii_uppercase().replace("+INIT=", "");
    // A compound's URN lists its parts between commas.
    let spelling = spelling.split(',').nth(1).unwrap_or(&spelling);
    let (horizontal, heights) = spelling.split_once('+').unwrap_or((spelling, "0"));
    let (authority, name) = horizontal.rsplit_once([':', '/', '#']).unwrap_or(("EPSG", horizontal));
    let is_code = heights.trim_start_matches("EPSG:").parse::<u32>().is_ok();
    let is_known = is_code && ["EPSG", "ESRI", "OGC"].iter().any(|own| authority.contains(own));
    let named = OGC_NAMES.iter().find(|(own, _)| *own == name).map(|&(_, code)| code);
    named.or(name.parse().ok().filter(|_| is_known))
}

fn of_code(code: u32) -> Result<Definition> {
    let (start, lines) = (format!("{code} "), BufReader::new(GzDecoder::new(FURTHER_CODES)).lines());
    let further = || lines.map_while(Result::ok).find_map(|line| Node::parse(line.strip_prefix(&start)?));
    let current = epsg_utils::epsg_to_wkt2(code.cast_signed()).ok().and_then(Node::parse);
    let Some(tree) = current.or_else(further) else { refuse!("no such code is known") };
    let definition = of_node(horizontal(&tree).0, None)?;
    let authority = if code < 1 << 15 { "EPSG" } else { "ESRI" };
    Ok(Definition { title: format!("{authority}:{code} ({})", definition.title), ..definition })
}

/// The system of the positions without their heights, and the bound system that gives its shift, if one does.
fn horizontal(mut node: &Node) -> (&Node, Option<&Node>) {
    const WRAPPERS: [&str; 4] = ["COMPOUNDCRS", "COMPD_CS", "BOUNDCRS", "SOURCECRS"];
    let mut bound = None;
    while WRAPPERS.contains(&&*node.keyword) && !node.children.is_empty() {
        (bound, node) = (bound.or((node.keyword == "BOUNDCRS").then_some(node)), &node.children[0]);
    }
    (node, bound)
}

fn of_node(system: &Node, bound: Option<&Node>) -> Result<Definition> {
    let base = system.child(&["GEOGCS", "GEOGCRS", "GEODCRS"]).unwrap_or(system);
    let mut proj = projection::translate(system, base)?;
    let axes = Vec::from_iter(system.all("AXIS").take(2));
    let units = Vec::from_iter(system.unit().into_iter().chain(axes.iter().filter_map(|axis| axis.unit())));
    if units.iter().any(|unit| *unit <= 0.0 || (unit / units[0] - 1.0).abs() > 1e-9) {
        refuse!("its axes do not have one unit");
    }
    let mut letters =
        String::from_iter(axes.iter().filter_map(|axis| axis.value(1).chars().next())).to_lowercase();
    // A GIS stores the easting first, whatever the definition says. At a pole both axes run along meridians.
    let is_northing_first = ["ne", "nw"].contains(&&*letters);
    letters = if is_northing_first { letters.chars().rev().collect() } else { letters };
    if !["", "en", "nn", "ss"].contains(&&*letters) && !proj.contains("+axis") {
        proj += &format!(" +axis={letters}u");
    }
    proj.extend(bound.map(shift).transpose()?);
    // Some programs round the size of a degree to six digits.
    let angle_unit = units.first().map(|unit| unit.to_degrees()).filter(|size| (size - 1.0).abs() > 1e-5);
    Ok(Definition { title: system.value(0).into(), proj, base: base.clone(), angle_unit, is_northing_first })
}

/// The term of a PROJ string for the transformation of a bound system.
fn shift(bound: &Node) -> Result<String> {
    let none = Node::default();
    let [target, transformation] =
        ["TARGETCRS", "TRANSFORMATION"].map(|key| bound.child(&[key]).unwrap_or(&none));
    let method = transformation.child(&["METHOD"]).unwrap_or(&none);
    let kind = HELMERT.iter().find(|(name, ..)| method.key().starts_with(name));
    let is_to_wgs84 = [target].into_iter().chain(&target.children).any(|own| own.key() == "wgs84");
    let Some(&(_, count, turn)) = kind.filter(|_| is_to_wgs84) else {
        refuse!("its datum's shift, by {}, is no Helmert shift to WGS 84", quoted(method.value(0)))
    };
    let mut terms = vec![f64::NAN; count];
    for parameter in transformation.all("PARAMETER") {
        let (key, value) = (parameter.key(), parameter.number().unwrap_or(f64::NAN));
        let Some(at) = HELMERT_TERMS[..count].iter().position(|start| key.starts_with(start)) else {
            refuse!("the parameter {} of its datum's shift is not known", quoted(parameter.value(0)))
        };
        // With no unit it is in metres or seconds of arc, or is the whole scale and not its difference.
        let (usual, bare) =
            [(1.0, value), ((1_f64 / 3600.0).to_radians(), value), (1e-6, (value - 1.0) * 1e6)][at / 3];
        terms[at] = [1.0, turn, 1.0][at / 3] * parameter.unit().map_or(bare, |unit| value * unit / usual);
    }
    if terms.iter().any(|term| term.is_nan()) {
        refuse!("its datum's shift lacks a parameter");
    }
    Ok(format!(" +towgs84={}", Vec::from_iter(terms.iter().map(f64::to_string)).join(",")))
}
