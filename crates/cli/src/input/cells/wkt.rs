//! Geometry in well-known text, and the rules that it shares with GeoJSON.

use super::angle::{Angle, strip_word};
use super::flaw::Flaw;
use super::{crs, number};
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
        || split_type(text)
            .is_some_and(|(.., body)| body.starts_with('(') || body.eq_ignore_ascii_case("empty"))
}

fn split_type(text: &str) -> Option<(&'static str, usize, &str)> {
    let (name, depth, rest) =
        TYPES.iter().find_map(|&(name, depth)| Some((name, depth, strip_word(text, name)?)))?;
    Some((name, depth, rest.trim_start_matches([' ', 'Z', 'z', 'M', 'm'])))
}

/// Adds the vertices as latitude and longitude, less each ring's closing one. Returns whether the
/// geometry is made of lines or polygons.
pub fn parse(text: &str, vertices: &mut Vec<[Angle; 2]>) -> Result<bool, Flaw> {
    let text = match strip_word(text, "srid=").and_then(|rest| rest.split_once(';')) {
        Some((code, rest)) if crs::is_geographic(code.trim()) => rest.trim_start(),
        Some(_) => return Err(Flaw::ForeignSystem),
        None => text,
    };
    match read_geometry(text, 0, vertices) {
        Some((has_edges, "")) => Ok(has_edges),
        _ => Err(Flaw::NotAGeometry),
    }
}

/// Returns whether there were lines or polygons, and the text after the geometry.
fn read_geometry<'a>(
    text: &'a str,
    nesting: usize,
    vertices: &mut Vec<[Angle; 2]>,
) -> Option<(bool, &'a str)> {
    let (name, depth, body) = split_type(text).filter(|_| nesting < limits::NESTING)?;
    if let Some(rest) = strip_word(body, "empty") {
        return Some((false, rest.trim_start()));
    }
    if name != COLLECTION {
        let start = vertices.len();
        let rest = read_list(body, name, depth, vertices)?;
        return (name != "point" || vertices.len() == start + 1).then_some((!name.ends_with("point"), rest));
    }
    let (mut any_edges, mut rest) = (false, body.strip_prefix('(')?);
    loop {
        let (has_edges, after) = read_geometry(rest.trim_start(), nesting + 1, vertices)?;
        any_edges |= has_edges;
        match after.strip_prefix(',') {
            Some(after) => rest = after,
            None => return Some((any_edges, after.strip_prefix(')')?.trim_start())),
        }
    }
}

/// Reads one bracketed list, and returns the text after it.
fn read_list<'a>(text: &'a str, name: &str, depth: usize, vertices: &mut Vec<[Angle; 2]>) -> Option<&'a str> {
    let start = vertices.len();
    let mut rest = text.strip_prefix('(')?;
    loop {
        rest = rest.trim_start();
        // The points of a MULTIPOINT may each have brackets of their own.
        if depth > 1 || (depth == 1 && name == "multipoint" && rest.starts_with('(')) {
            rest = read_list(rest, name, depth - 1, vertices)?;
        } else {
            let (position, after) = rest.split_at(rest.find([',', ')'])?);
            vertices.push(read_position(position)?);
            rest = after;
        }
        match rest.strip_prefix(',') {
            Some(after) => rest = after,
            None => break,
        }
    }
    if depth == 1 && name.ends_with("polygon") {
        drop_closing_vertex(vertices, start);
    }
    Some(rest.strip_prefix(')')?.trim_start())
}

fn read_position(text: &str) -> Option<[Angle; 2]> {
    let mut numbers = text.split_whitespace();
    let mut next = || number::parse(numbers.next()?).map(|number| Angle::from(number.value));
    let (longitude, latitude) = (next()?, next()?);
    (numbers.clone().count() <= 2 && numbers.all(number::is_numeric)).then_some([latitude, longitude])
}

/// Removes the last vertex if it repeats the one at `start`, where the ring begins.
pub fn drop_closing_vertex(vertices: &mut Vec<[Angle; 2]>, start: usize) {
    if vertices.len() > start + 1 && vertices.last() == vertices.get(start) {
        vertices.pop();
    }
}
