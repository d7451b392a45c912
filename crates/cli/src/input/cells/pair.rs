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
            (pair[0].axis.is_some() == pair[1].axis.is_some()).then_some(pair)
        });
        match (readings.next(), readings.next()) {
            (Some(pair), None) => return Ok(pair),
            (Some(_), Some(_)) => break,
            _ => {}
        }
    }
    Err(Problem::NotAPair)
}

/// Whether the cell is a pair and cannot be one number, as `5,55` and `5 33` can.
pub fn is_evident(text: &str) -> bool {
    let is_precise = |angle: &Angle| angle.mark.is_some() || angle.axis.is_some();
    parse(text).is_ok_and(|pair| pair.iter().all(is_precise)) && angle::parse(text).is_err()
}
