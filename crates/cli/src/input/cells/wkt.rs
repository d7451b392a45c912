//! Geometry in well-known text, and the rules that it shares with GeoJSON.

use super::angle::{Angle, strip_word};
use super::number;
use crate::input::problem::Problem;

/// Each type's name, and how many brackets enclose its positions.
const TYPES: [(&str, usize); 6] = [
    ("point", 1),
    ("linestring", 1),
    ("polygon", 2),
    ("multipoint", 1),
    ("multilinestring", 2),
    ("multipolygon", 3),
];

/// EPSG codes of common systems in degrees from Greenwich: WGS 84 and 72, and the datums of North
/// and South America, Europe, Britain, France, Australia, New Zealand, China and Japan.
const GEOGRAPHIC_CODES: [&str; 18] = [
    "4326", "4979", "4322", "4267", "4269", "4617", "6318", "4674", "4230", "4258", "4277", "4171", "4283",
    "7844", "4167", "4490", "4612", "6668",
];

pub fn is_geographic(epsg_code: &str) -> bool {
    GEOGRAPHIC_CODES.contains(&epsg_code)
}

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
pub fn parse(text: &str, vertices: &mut Vec<[Angle; 2]>) -> Result<bool, Problem> {
    let text = match strip_word(text, "srid=").and_then(|rest| rest.split_once(';')) {
        Some((code, rest)) if is_geographic(code.trim()) => rest.trim_start(),
        Some(_) => return Err(Problem::ForeignSrid),
        None => text,
    };
    let (name, depth, body) = split_type(text).ok_or(Problem::NotWkt)?;
    if !body.eq_ignore_ascii_case("empty") {
        let rest = read_list(body, name, depth, vertices).ok_or(Problem::NotWkt)?;
        if !rest.is_empty() || (name == "point" && vertices.len() > 1) {
            return Err(Problem::NotWkt);
        }
    }
    Ok(!name.ends_with("point"))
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
