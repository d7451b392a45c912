//! Two angles in one cell, as maps copy them.

use super::angle::{self, Angle};
use crate::input::problem::Problem;

/// No pair is longer, and the search for its middle takes quadratic time.
const LONGEST: usize = 120;

/// The two angles in the order written. The cell must split into two angles in exactly one way.
pub fn parse(text: &str) -> Result<[Angle; 2], Problem> {
    let brackets = [('(', ')'), ('[', ']')];
    let inside = brackets.iter().find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close));
    let text = inside.unwrap_or(text).trim();
    if text.len() > LONGEST {
        return Err(Problem::NotAPair);
    }
    for separator in [";", "/", ", ", ",", " "] {
        let mut readings = text.match_indices(separator).filter_map(|(at, _)| {
            let (first, second) = (&text[..at], text[at + separator.len()..].trim());
            // Each run of spaces is tried once.
            let first = if separator == " " { first } else { first.trim() };
            if first.ends_with(' ') {
                return None;
            }
            let pair = [angle::parse(first).ok()?, angle::parse(second).ok()?];
            // "5.5 33 2" is three numbers, and not 5.5 degrees beside 33 degrees 2 minutes.
            let is_alike = match (pair[0].axis, pair[1].axis) {
                (None, None) => first.split_whitespace().count() == second.split_whitespace().count(),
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
    Err(Problem::NotAPair)
}

/// Whether the cell can only be a pair. `5,55` may be one number, and `5.5 3.3` two columns.
pub fn is_evident(text: &str) -> bool {
    let is_precise = |angle: &Angle| angle.mark.is_some() || angle.axis.is_some();
    text.contains([',', ';', 'N', 'S'])
        && parse(text).is_ok_and(|pair| pair.iter().all(is_precise))
        && angle::parse(text).is_err()
}
