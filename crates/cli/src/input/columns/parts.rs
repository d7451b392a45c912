//! Angles that are spread over a column each for degrees, minutes and seconds.

use super::names::words;
use super::select::Header;
use crate::input::cells::number;
use crate::input::record::Record;

/// How many columns after one of degrees hold its minutes and seconds, as in `lat_deg,lat_min`.
pub fn named_after(header: &[String], degrees: usize) -> usize {
    const PARTS: [&[&str]; 3] = [
        &["degrees", "degree", "degrés", "grados", "graus", "grad", "deg", "d"],
        &["minutes", "minuten", "minutos", "minute", "mins", "min", "m"],
        &["seconds", "secondes", "sekunden", "segundos", "second", "secs", "sec", "s"],
    ];
    if degrees + 1 >= header.len() {
        return 0;
    }
    let squashed = |column: usize| header.get(column).map(|name| squash(name)).unwrap_or_default();
    let stem_of = |name: &str, part: usize| {
        PARTS[part]
            .iter()
            .find_map(|unit| name.strip_suffix(unit).or(name.strip_prefix(unit)))
            .map(str::to_owned)
    };
    if stem_of(&squashed(degrees + 1), 1).is_none() {
        return 0;
    }
    let name = squashed(degrees);
    let stem = stem_of(&name, 0);
    let is_part = |part: usize| match stem_of(&squashed(degrees + part), part) {
        Some(other) if other.is_empty() => {
            header.iter().filter(|name| **name == header[degrees + part]).count() > 1
        }
        Some(other) => other == name || Some(&other) == stem.as_ref(),
        None => false,
    };
    // Beside a maximum, "min" is a minimum.
    if !is_part(1) || squashed(degrees + 2).contains("max") { 0 } else { 1 + usize::from(is_part(2)) }
}

/// The letters and digits of a header, with a mark of degrees, minutes or seconds spelled out.
fn squash(name: &str) -> String {
    let unit = match name.trim_end_matches([')', ']']).chars().next_back() {
        Some('°' | 'º') => "deg",
        Some('\'' | '′' | '’') => "min",
        Some('"' | '″' | '”') => "sec",
        _ => "",
    };
    words(name).concat().replace('º', "") + unit
}

/// How many columns of minutes and seconds follow one of whole degrees under a merged header cell,
/// which is exported as `Latitude,,`.
pub fn unnamed_after(header: Header, rows: &[&Record], degrees: usize) -> usize {
    let is_mostly = |column: usize, test: fn(&str) -> bool| {
        2 * rows.iter().filter(|row| test(row.cell(column).text)).count() > rows.len()
    };
    let continues = |&column: &usize| {
        !header.names.is_empty()
            && header.name(column).is_empty()
            && is_mostly(column - 1, |text| number::is_digits(number::split_sign(text).1))
            && is_mostly(column, |text| {
                number::parse(text).is_some_and(|part| (0.0..60.0).contains(&part.value))
            })
    };
    (degrees + 1..=degrees + 2).take_while(continues).count()
}
