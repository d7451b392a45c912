//! Gathers what belongs to a latitude and a longitude: their minutes, hemispheres and units.

use super::names::{self, Family};
use super::position::{AngleColumns, Unit};
use super::sample::Sample;
use super::{parts, units};
use crate::input::cells::angle::{self, Angle, Axis, Notation};
use crate::input::cells::number;
use crate::request::AngleUnit;

/// The latitude and the longitude that start in two columns.
pub fn assemble(sample: &Sample, [latitude, longitude]: [usize; 2]) -> [AngleColumns; 2] {
    let header = sample.header;
    let unnamed = count_unnamed_parts(sample, latitude).min(count_unnamed_parts(sample, longitude));
    let unnamed = unnamed.min(latitude.abs_diff(longitude).saturating_sub(1));
    let axes = [(latitude, Axis::Latitude, longitude), (longitude, Axis::Longitude, latitude)];
    let mut angles = axes.map(|(start, axis, other)| {
        let mut parts = parts::named(header.names, start);
        // Away from the degrees, "min" may be a minimum, so the values must bear it out.
        if parts.first().is_some_and(|&minutes| minutes != start + 1 && !continues(sample, start, minutes)) {
            parts.clear();
        }
        if parts.len() < unnamed {
            parts = (start + 1..=start + unnamed).collect();
        }
        let is_reversed = units::is_reversed(header.name(start), header.name(other), axis)
            && units::opposite(header.names, start).is_none();
        AngleColumns { parts, is_reversed, ..AngleColumns::at(start) }
    });
    for (side, angle) in sides(sample, &angles).into_iter().zip(&mut angles) {
        angle.is_plus_implied = side.is_some_and(|column| sample.texts(column).all(|text| text == "-"));
        angle.side = side;
    }
    angles
}

pub fn with_units(sample: &Sample, mut angles: [AngleColumns; 2]) -> [AngleColumns; 2] {
    for (angle, axis) in angles.iter_mut().zip([Axis::Latitude, Axis::Longitude]) {
        let written = sample.rows.iter().filter_map(|row| angle::parse(&row.joined(angle.cells())).ok());
        angle.unit = unit(sample, angle.start, axis, written);
    }
    angles
}

/// The flag speaks first, then the header, and for a right ascension its spelling.
pub fn unit(sample: &Sample, column: usize, axis: Axis, written: impl Iterator<Item = Angle>) -> Unit {
    let name = sample.header.name(column);
    let is_ascension = || axis == Axis::Longitude && names::names_ascension(name);
    match sample.args.angle_unit.or_else(|| units::stated(name)) {
        Some(AngleUnit::Rad) => Unit::Radians,
        Some(AngleUnit::Hours) if axis == Axis::Longitude => Unit::Hours,
        None if is_ascension() => {
            let open = |angle: &Angle| matches!(angle.notation, Notation::Decimal | Notation::Parts);
            let (parts, decimals): (Vec<_>, Vec<_>) =
                written.filter(open).partition(|angle| angle.notation == Notation::Parts);
            // One slip does not turn hours into degrees.
            let beyond_a_day = parts.iter().filter(|angle| angle.degrees > 24.0).count();
            match parts.len() > decimals.len() {
                true if 4 * beyond_a_day > parts.len() => Unit::Degrees,
                is_sexagesimal => Unit::Ascension { is_sexagesimal },
            }
        }
        _ => Unit::Degrees,
    }
}

/// Whether a column could hold the minutes or seconds of another.
pub fn continues(sample: &Sample, before: usize, column: usize) -> bool {
    let is_mostly = |column: usize, test: fn(&str) -> bool| {
        2 * sample.rows.iter().filter(|row| test(row.cell(column).text)).count() > sample.rows.len()
    };
    // Some programs put the sign on every part.
    let is_part = |text: &str| number::parse(text).is_some_and(|part| part.value.abs() < 60.0);
    is_mostly(before, |text| number::is_digits(number::split_sign(text).1))
        && is_mostly(column, is_part)
        && (column == before + 1 || is_mostly(column, |text| !text.starts_with('-')))
}

/// A merged header cell over degrees, minutes and seconds is exported as `Latitude,,`.
fn count_unnamed_parts(sample: &Sample, degrees: usize) -> usize {
    let is_unnamed = |column| !sample.header.names.is_empty() && sample.header.name(column).is_empty();
    (degrees + 1..=degrees + 2)
        .take_while(|&column| is_unnamed(column) && continues(sample, column - 1, column))
        .count()
}

/// The columns of hemisphere letters or of signs.
fn sides(sample: &Sample, angles @ [latitude, longitude]: &[AngleColumns; 2]) -> [Option<usize>; 2] {
    let holds_letters = |column: usize, axis| {
        sample.is_mostly(column, |text| {
            angle::hemisphere(text).is_some_and(|found| found.0 == axis)
                || (axis == Axis::Longitude && angle::is_east_or_west(text))
        })
    };
    let after = |angle: &AngleColumns| angle.cells().max().unwrap_or(0) + 1;
    let beside = |angle: &AngleColumns, axis| {
        [after(angle)]
            .into_iter()
            .chain(angle.start.checked_sub(1))
            .find(|&column| holds_letters(column, axis))
    };
    let end = after(latitude).max(after(longitude));
    let behind = if latitude.start < longitude.start { (end, end + 1) } else { (end + 1, end) };
    let both = beside(latitude, Axis::Latitude).zip(beside(longitude, Axis::Longitude)).or_else(|| {
        (holds_letters(behind.0, Axis::Latitude) && holds_letters(behind.1, Axis::Longitude))
            .then_some(behind)
    });
    // A lone column of N and S may be a wind direction, so it needs a header that ties it in.
    let named = |angle: &AngleColumns, axis| {
        let is_side = |&column: &usize| {
            let name = sample.header.name(column);
            let holds_signs = || sample.texts(column).all(|text| angle::sign(text).is_some());
            (holds_letters(column, axis) && names_hemisphere(name))
                || (names::is_sign_of(name, sample.header.name(angle.start)) && holds_signs())
        };
        let is_free = |column: &usize| angles.iter().all(|angle| angle.start != *column);
        (0..sample.header.names.len()).filter(is_free).find(is_side)
    };
    match both {
        Some((north, east)) => [Some(north), Some(east)],
        None => [named(latitude, Axis::Latitude), named(longitude, Axis::Longitude)],
    }
}

pub fn names_hemisphere(header: &str) -> bool {
    let words = names::words(header);
    names::has_word(&words, &["hem", "hemi", "hemisphere"])
        || ["ns", "ew", "we", "eo", "ow", "northsouth", "eastwest"].contains(&words.concat().as_str())
        || names::axis_of(&words).is_some_and(|name| name.family == Family::Geographic)
}
