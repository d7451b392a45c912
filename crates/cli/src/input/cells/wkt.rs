//! Geometry in well-known text.

use super::angle::strip_word;
use super::flaw::Flaw;
use super::geometry::{Geometry, Role};
use super::number;
use crate::input::limits;

/// Each type's name, and how many brackets enclose its positions.
const TYPES: [(&str, usize); 7] = [
    (COLLECTION, 1),
    ("point", 1),
    ("linestring", 1),
    ("polygon", 2),
    ("multipoint", 1),
    ("multilinestring", 2),
    ("multipolygon", 3),
];

const COLLECTION: &str = "geometrycollection";

/// Whether the cell starts as well-known text does.
pub fn is_evident(text: &str) -> bool {
    strip_word(text, "srid=").is_some()
        || split_type(split_uri(text).1)
            .is_some_and(|(.., body)| body.starts_with('(') || body.eq_ignore_ascii_case("empty"))
}

/// Whether a text names a type that is not read. Its numbers could pass for columns.
pub fn has_curve(text: &str) -> bool {
    ["CIRCULARSTRING", "COMPOUNDCURVE", "CURVEPOLYGON", "MULTICURVE", "MULTISURFACE"]
        .iter()
        .any(|name| text.contains(name))
}

pub fn ends_with_srid(text: &str) -> bool {
    let before = text.trim_end_matches(|last: char| last.is_ascii_digit()).as_bytes();
    before.last_chunk::<5>().is_some_and(|end| end.eq_ignore_ascii_case(b"srid="))
}

fn split_type(text: &str) -> Option<(&'static str, usize, &str)> {
    let (name, depth, rest) =
        TYPES.iter().find_map(|&(name, depth)| Some((name, depth, strip_word(text, name)?)))?;
    Some((name, depth, rest.trim_start_matches([' ', 'Z', 'z', 'M', 'm'])))
}

/// GeoSPARQL puts the system before the geometry, as a URI in angle brackets.
fn split_uri(text: &str) -> (&str, &str) {
    let parts = text.strip_prefix("<http").and_then(|rest| rest.split_once('>'));
    parts.map_or(("", text), |(uri, rest)| (uri, rest.trim_start()))
}

pub fn parse(text: &str, geometry: &mut Geometry) {
    let (uri, mut text) = split_uri(text);
    if !uri.is_empty() && !uri.ends_with("/CRS84") {
        geometry.fail(Flaw::SystemInUri, "");
    }
    if let Some((code, rest)) = strip_word(text, "srid=").and_then(|rest| rest.split_once(';')) {
        (geometry.system, text) = (Some(format!("EPSG:{}", code.trim())), rest.trim_start());
    }
    if read_geometry(text, 0, geometry) != Some("") {
        geometry.fail(Flaw::NotAGeometry, "");
    }
}

/// Returns the text after the geometry.
fn read_geometry<'a>(text: &'a str, nesting: usize, geometry: &mut Geometry) -> Option<&'a str> {
    let (name, depth, body) = split_type(text).filter(|_| nesting < limits::NESTING)?;
    if let Some(rest) = strip_word(body, "empty") {
        return Some(rest.trim_start());
    }
    if name != COLLECTION {
        let start = geometry.vertices.len();
        let rest = read_list(body, name, depth, true, geometry)?;
        return (name != "point" || geometry.vertices.len() == start + 1).then_some(rest);
    }
    let mut rest = body.strip_prefix('(')?;
    loop {
        let after = read_geometry(rest.trim_start(), nesting + 1, geometry)?;
        match after.strip_prefix(',') {
            Some(after) => rest = after,
            None => return Some(after.strip_prefix(')')?.trim_start()),
        }
    }
}

/// Reads one bracketed list, and returns the text after it.
fn read_list<'a>(
    text: &'a str,
    name: &str,
    depth: usize,
    is_first: bool,
    geometry: &mut Geometry,
) -> Option<&'a str> {
    let start = geometry.vertices.len();
    let mut rest = text.strip_prefix('(')?;
    loop {
        rest = rest.trim_start();
        // The points of a MULTIPOINT may each have brackets of their own.
        if depth > 1 || (depth == 1 && name == "multipoint" && rest.starts_with('(')) {
            rest = read_list(rest, name, depth - 1, geometry.vertices.len() == start, geometry)?;
        } else {
            let (position, after) = rest.split_at(rest.find([',', ')'])?);
            geometry.vertices.push(read_position(position)?);
            rest = after;
        }
        match rest.strip_prefix(',') {
            Some(after) => rest = after,
            None => break,
        }
    }
    if depth == 1 && !name.ends_with("point") {
        geometry.join(start, if name.ends_with("polygon") { Role::of_ring(is_first) } else { Role::Line });
    }
    Some(rest.strip_prefix(')')?.trim_start())
}

fn read_position(text: &str) -> Option<[f64; 2]> {
    let mut numbers = text.split_whitespace();
    let mut next = || number::parse(numbers.next()?).map(|number| number.value);
    let position = [next()?, next()?];
    (numbers.clone().count() <= 2 && numbers.all(number::is_numeric)).then_some(position)
}
