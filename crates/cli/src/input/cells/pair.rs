//! Two angles in one cell, as maps copy them or as ISO 6709 writes them.

use super::angle::{self, Angle, Notation};
use super::flaw::Flaw;

/// No pair is longer, and the search for its middle takes quadratic time.
const LONGEST: usize = 120;

/// The two angles in the order written. The cell must split into two angles in exactly one way.
pub fn parse(text: &str) -> Result<[Angle; 2], Flaw> {
    let brackets = [('(', ')'), ('[', ']')];
    let inside = brackets.iter().find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close));
    let text = inside.unwrap_or(text).trim();
    if text.len() > LONGEST {
        return Err(Flaw::NotAPair);
    }
    if let Some(pair) = iso_6709(text) {
        return Ok(pair);
    }
    // With no separator, only letters can show the middle, as in 4230N00131E.
    let is_lettered = text.contains(['N', 'S']) && text.contains(['E', 'W']);
    for separator in [";", "/", ", ", ",", " "].into_iter().chain(is_lettered.then_some("")) {
        let mut readings = text.match_indices(separator).filter_map(|(at, _)| {
            let (first, second) = (&text[..at], text[at + separator.len()..].trim());
            // Each run of spaces is tried once.
            let first = if separator == " " { first } else { first.trim() };
            let is_at_letter =
                || first.ends_with(char::is_alphabetic) || second.starts_with(char::is_alphabetic);
            if first.ends_with(' ') || (separator.is_empty() && !is_at_letter()) {
                return None;
            }
            let pair = [angle::parse(first).ok()?, angle::parse(second).ok()?];
            // "5.5 33 2" is three numbers, and not 5.5 degrees beside 33 degrees 2 minutes.
            let is_alike = match (pair[0].axis, pair[1].axis) {
                (None, None) => first.split_whitespace().count() == second.split_whitespace().count(),
                _ if pair[0].notation == Notation::Hours => pair[1].notation != Notation::Decimal,
                (one, other) => one.is_some() && other.is_some(),
            };
            is_alike.then_some(pair)
        });
        match (readings.next(), readings.next()) {
            (Some(pair), None) => return Ok(pair),
            (Some(_), Some(_)) => break,
            _ => {}
        }
    }
    Err(Flaw::NotAPair)
}

/// `+42.5-001.5/` or `+4230-00130+12CRSWGS_84/`: a latitude, a longitude and perhaps a height.
fn iso_6709(text: &str) -> Option<[Angle; 2]> {
    let mut sides = text.matches(['+', '-']).map(|sign| usize::from(sign == "-"));
    let numbers = text.strip_prefix(['+', '-'])?.trim_end_matches('/').split("CRS").next()?;
    let parts: Vec<_> = numbers.split(['+', '-']).collect();
    let is_number = |part: &&str| part.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let (&[north, east] | &[north, east, _]) = &parts[..] else { return None };
    let [short, long] = [north, east].map(|part| part.find('.').unwrap_or(part.len()));
    // Cameras leave out the leading zeros of decimal degrees.
    let is_decimal = short <= 2 && long <= 3 && text.contains(['.', '/']);
    if !parts.iter().all(is_number) || !(is_decimal || (short > 2 && long == short + 1)) {
        return None;
    }
    let mut read = |part, letters: [char; 2]| angle::parse(&format!("{part}{}", letters[sides.next()?])).ok();
    Some([read(north, ['N', 'S'])?, read(east, ['E', 'W'])?])
}

/// Whether the cell can only be a pair. `5,55` may be one number, and `5.5 3.3` two columns.
pub fn is_evident(text: &str) -> bool {
    let is_precise = |angle: &Angle| angle.mark.is_some() || angle.axis.is_some();
    (text.contains([',', ';', 'N', 'S']) || iso_6709(text).is_some())
        && parse(text).is_ok_and(|pair| pair.iter().all(is_precise))
        && angle::parse(text).is_err()
}
