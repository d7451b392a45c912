//! Angles: decimal degrees, or degrees, minutes and seconds, with a sign or a hemisphere.

use super::flaw::{Flaw, Suspicion};
use super::number::{self, Spelling};
use crate::request::Mark;

/// The marks of degrees, minutes and seconds. One that starts another comes after it.
const UNITS: [&[&str]; 3] = [
    &["°", "º", "˚", "⁰", "degrees", "degree", "deg", "d", "*", "^", "度"],
    &["'", "′", "’", "‘", "´", "`", "ʹ", "ʼ", "＇", "分", "minutes", "minute", "min", "m"],
    &[
        "\"\"", "\"", "″", "”", "“", "ʺ", "˝", "＂", "秒", "''", "′′", "’’", "´´", "seconds", "second",
        "sec", "s",
    ],
];

/// A header that names a direction in any of these ways changes the sign of its column.
const HEMISPHERES: [(&[&str], Axis, f64); 4] = [
    (&["n", "north", "northern", "nord", "norte", "noord", "nördlich", "nördliche"], Axis::Latitude, 1.0),
    (
        &["s", "south", "southern", "sud", "süd", "sur", "sul", "zuid", "südlich", "südliche"],
        Axis::Latitude,
        -1.0,
    ),
    (
        &["e", "east", "eastern", "est", "este", "leste", "ost", "oost", "östlich", "östliche"],
        Axis::Longitude,
        1.0,
    ),
    (&["w", "west", "western", "ouest", "oeste", "ovest", "westlich", "westliche"], Axis::Longitude, -1.0),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Latitude,
    Longitude,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Angle {
    pub degrees: f64,
    /// The axis that its hemisphere letter belongs to.
    pub axis: Option<Axis>,
    /// The decimal mark that it was written with.
    pub mark: Option<Mark>,
    pub notation: Notation,
}

/// How an angle was written. Only the first two leave the unit to their column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `12.5`
    Decimal,
    /// `12:30`
    Parts,
    /// `12°30'`
    Degrees,
    /// `12h30m`
    Hours,
    /// `1230N`
    Packed,
    /// `12.500.000`, which is read only so that it can be explained.
    Grouped,
}

impl From<f64> for Angle {
    fn from(degrees: f64) -> Self {
        Self { degrees, axis: None, mark: None, notation: Notation::Decimal }
    }
}

impl Angle {
    #[inline]
    pub fn can_be(self, axis: Axis) -> bool {
        let limit = if axis == Axis::Latitude { 90.0 } else { 360.0 };
        self.degrees.abs() <= limit && self.axis.is_none_or(|own| own == axis)
    }
}

/// Checks a latitude and a longitude. An error says which of the two, 0 or 1, is wrong.
#[inline]
pub fn check([latitude, longitude]: [Angle; 2]) -> Result<(), (usize, Flaw)> {
    if latitude.can_be(Axis::Latitude) && longitude.can_be(Axis::Longitude) {
        return Ok(());
    }
    let suspicion = suspect([latitude, longitude]);
    Err(match (latitude.axis, longitude.axis) {
        (Some(Axis::Longitude), _) => (0, Flaw::LatitudeLetter),
        (_, Some(Axis::Latitude)) => (1, Flaw::LongitudeLetter),
        _ if latitude.degrees.abs() > 90.0 => (0, Flaw::Latitude(suspicion)),
        _ => (1, Flaw::Longitude(suspicion)),
    })
}

#[cold]
fn suspect(angles @ [latitude, longitude]: [Angle; 2]) -> Suspicion {
    let sizes @ [north, east] = angles.map(|angle| angle.degrees.abs());
    let is_whole = |size: f64| size.fract() == 0.0;
    let mut wrong = [(north, 90.0), (east, 360.0)].into_iter().filter(|(size, most)| size > most);
    // The eastings and northings of national grids, away from their origins.
    let fits_a_grid = north.min(east) > 5e3 && north.max(east) < 4e7;
    if latitude.can_be(Axis::Longitude) && longitude.can_be(Axis::Latitude) {
        Suspicion::Swapped
    } else if wrong.clone().all(|(size, _)| (0.0..1.2).contains(&(10_f64.powf(size.log10().round()) - size)))
    {
        Suspicion::Placeholder
    } else if latitude.axis.is_some() && sizes.into_iter().all(is_whole) && north <= 900.0 {
        Suspicion::Tenths
    } else if (100.0..=9000.0).contains(&north)
        && (360.0..=18_000.0).contains(&north.max(east))
        && sizes.iter().all(|size| size % 100.0 < 60.0)
    {
        Suspicion::Packed
    } else if !fits_a_grid && angles.iter().any(|angle| angle.notation == Notation::Grouped) {
        Suspicion::LostMark
    } else if north.max(east) > 1e3 {
        Suspicion::Large { is_whole: wrong.all(|(size, _)| is_whole(size)), fits_a_grid }
    } else {
        Suspicion::None
    }
}

/// The axis and the sign of a hemisphere's name or letter.
pub fn hemisphere(word: &str) -> Option<(Axis, f64)> {
    let is_named = |names: &[&str]| names.iter().any(|name| word.eq_ignore_ascii_case(name));
    HEMISPHERES.iter().find(|(names, ..)| is_named(names)).map(|&(_, axis, sign)| (axis, sign))
}

/// A cell that holds only a sign: `-`, `+`, `-1` or `1`.
pub fn sign(text: &str) -> Option<f64> {
    match number::split_sign(text) {
        (Some(sign), "") => Some(sign),
        _ => number::parse(text).map(|number| number.value).filter(|value| value.abs() == 1.0),
    }
}

/// O is east in German and Dutch, and west in French, Spanish, Portuguese and Italian.
pub fn is_east_or_west(word: &str) -> bool {
    word.eq_ignore_ascii_case("o")
}

/// Reads an angle of any size. A mark in it is always decimal, since no angle reaches a thousand.
#[inline]
pub fn parse(text: &str) -> Result<Angle, Flaw> {
    match number::parse_plain(text) {
        Some(degrees) => {
            let mark = text.bytes().any(|byte| byte == b'.').then_some(Mark::Point);
            Ok(Angle { mark, ..degrees.into() })
        }
        None => parse_spelled(text),
    }
}

fn parse_spelled(text: &str) -> Result<Angle, Flaw> {
    // Spreadsheets keep a cell from becoming a time or a formula with an apostrophe.
    let text = text.strip_prefix('\'').unwrap_or(text);
    let (letter, body) = split_hemisphere(text)?;
    // Directly beside a digit, it is more likely a mistyped zero.
    let after_letter = body.strip_prefix("O ");
    let before_letter =
        body.strip_suffix('O').filter(|rest| !rest.ends_with(|last: char| last.is_ascii_digit()));
    if after_letter
        .or(before_letter)
        .is_some_and(|rest| read_parts(rest.trim(), Some(Axis::Longitude)).is_ok())
    {
        return Err(Flaw::EastOrWest);
    }
    let (sign, body) = number::split_sign(body);
    let body = body.trim_start();
    let axis = letter.map(|(axis, _)| axis);
    let size = match read_parts(body, axis) {
        Err(Flaw::NotAnAngle) if letter.is_none() => {
            read_hours(body).or_else(|| read_exponent_or_thousands(body)).ok_or(Flaw::NotAnAngle)?
        }
        size => size?,
    };
    let sign = match (sign, letter) {
        (Some(sign), Some((_, side))) if sign < 0.0 || side < 0.0 => return Err(Flaw::SignAndLetter),
        (_, Some((_, side))) => side,
        (sign, None) => sign.unwrap_or(1.0),
    };
    Ok(Angle { degrees: sign * size.degrees, ..size })
}

/// Only a right ascension is written as `12h30m`.
fn read_hours(body: &str) -> Option<Angle> {
    let (hours, rest) = body.split_once(['h', 'ʰ'])?;
    let angle = read_parts(&format!("{hours}d{}", rest.replace('ᵐ', "m").replace('ˢ', "s")), None).ok()?;
    Some(Angle {
        degrees: 15.0 * angle.degrees,
        axis: Some(Axis::Longitude),
        notation: Notation::Hours,
        ..angle
    })
}

/// `1,5e1` or `4,649,776`.
fn read_exponent_or_thousands(body: &str) -> Option<Angle> {
    let number = number::parse(body).filter(|_| number::split_sign(body).0.is_none())?;
    let mark = if let Spelling::Decimal(mark) = number.spelling { Some(mark) } else { None };
    let notation = if number.value < 1e3 { Notation::Decimal } else { Notation::Grouped };
    Some(Angle { mark, notation, ..number.value.into() })
}

/// Whether an angle with a hemisphere letter has too many digits for degrees.
pub fn is_packed(body: &str) -> bool {
    split_digits(body).0.len() > 3
}

/// Degrees, minutes and perhaps seconds with nothing between them, as in `4230.5` and `0013115`.
pub fn read_packed(body: &str, axis: Axis) -> Result<Angle, Flaw> {
    let (whole, fraction) = split_digits(body);
    let (degrees, rest) = whole.split_at(match (axis, whole.len()) {
        (Axis::Latitude, 4 | 6) | (Axis::Longitude, 6) => 2,
        (Axis::Longitude, 5 | 7) => 3,
        // Without a fraction it could be tenths of a degree, and with a zero, padded degrees.
        (Axis::Longitude, 4) if !fraction.is_empty() && !whole.starts_with('0') => 2,
        // Out of range as it is, so the check of the position will find the likely cause.
        _ if !whole.starts_with('0') => {
            let degrees = number::parse_plain(body).ok_or(Flaw::Packed)?;
            return Ok(Angle { axis: Some(axis), ..degrees.into() });
        }
        _ => return Err(Flaw::Packed),
    });
    let (minutes, seconds) = rest.split_at(2);
    let joint = if seconds.is_empty() { "" } else { ":" };
    let angle = read_parts(&format!("{degrees}:{minutes}{joint}{seconds}{fraction}"), Some(axis))?;
    let is_run_together = !fraction.contains(|mark: char| !mark.is_ascii_digit() && !".,".contains(mark));
    is_run_together.then_some(Angle { notation: Notation::Packed, ..angle }).ok_or(Flaw::Packed)
}

type Hemisphere = Option<(Axis, f64)>;

fn split_hemisphere(text: &str) -> Result<(Hemisphere, &str), Flaw> {
    let is_letter = |character: char| character.is_ascii_alphabetic();
    let after_word = text.trim_start_matches(is_letter);
    if let Some(found) = hemisphere(&text[..text.len() - after_word.len()]) {
        return Ok((Some(found), after_word.trim_start()));
    }
    let before_word = text.trim_end_matches(is_letter);
    let word = &text[before_word.len()..];
    // In 5d33m10s the last letter is the mark of seconds. Only its case can tell it from south.
    if word.eq_ignore_ascii_case("s") && before_word.trim_end().ends_with(|last: char| last.is_ascii_digit())
    {
        match (word, before_word.contains('m'), before_word.contains('M')) {
            ("s", true, _) => return Ok((None, text)),
            (_, _, true) => return Err(Flaw::NotAnAngle),
            _ => {}
        }
    }
    // A capital may follow a unit's name directly, as in 5d33m10sN.
    let last_letter = word.len().checked_sub(1).map(|at| word.split_at(at));
    let glued = last_letter.filter(|(unit, letter)| {
        UNITS.iter().any(|units| units.contains(unit)) && letter.starts_with(char::is_uppercase)
    });
    Ok(match (hemisphere(word), glued.and_then(|(_, letter)| hemisphere(letter))) {
        (Some(found), _) => (Some(found), before_word.trim_end()),
        (_, Some(found)) => (Some(found), &text[..text.len() - 1]),
        _ => (None, text),
    })
}

/// Reads up to three unsigned numbers, of which only the last may have a fraction.
fn read_parts(mut rest: &str, axis: Option<Axis>) -> Result<Angle, Flaw> {
    if let Some(axis) = axis.filter(|_| is_packed(rest)) {
        return read_packed(rest, axis);
    }
    let mut notation = Notation::Decimal;
    // Counting in the smallest unit leaves one rounding, so 5:33 gives the same bits as 5.55.
    let (mut total, mut per_degree) = (0.0, 1.0);
    for (index, units) in UNITS.iter().enumerate() {
        let (whole, after) = split_digits(rest);
        // Navigators and astronomers put the unit before the fraction: 48°30'.5 is 48°30.5'.
        let before_fraction = units.iter().find_map(|unit| {
            strip_word(after, unit).filter(|rest| matches!(rest.as_bytes(), [b'.', b'0'..=b'9', ..]))
        });
        let after = before_fraction.unwrap_or(after);
        let (mark, (fraction, after)) = match after.as_bytes() {
            [b'.', ..] => (Some(Mark::Point), split_digits(&after[1..])),
            [b',', b'0'..=b'9', ..] => (Some(Mark::Comma), split_digits(&after[1..])),
            _ => (None, ("", after)),
        };
        let value = number::join(whole, fraction).ok_or(Flaw::NotAnAngle)?;
        if index > 0 {
            if whole.len() > 2 {
                return Err(Flaw::NotAnAngle);
            }
            if value >= 60.0 {
                return Err(Flaw::Sixty);
            }
            (total, per_degree) = (total * 60.0, per_degree * 60.0);
        }
        total += value;
        rest = after.trim_start();
        let after_unit = units.iter().find_map(|unit| strip_word(rest, unit)).map(str::trim_start);
        notation = match notation {
            _ if index == 0 && before_fraction.or(after_unit).is_some() => Notation::Degrees,
            Notation::Decimal if index > 0 => Notation::Parts,
            same => same,
        };
        if after_unit.unwrap_or(rest).is_empty() {
            return Ok(Angle { degrees: total / per_degree, axis, mark, notation });
        }
        if mark.is_some() {
            break;
        }
        // Without a letter, 12-05-20 is more likely a date.
        let after_joint = rest.strip_prefix(':').or(rest.strip_prefix('-').filter(|_| axis.is_some()));
        rest = after_unit.or(after_joint).unwrap_or(rest).trim_start();
        if let (Some(-1.0), digits) = number::split_sign(rest)
            && rest.len() < after.len()
            && digits.starts_with(|first: char| first.is_ascii_digit())
        {
            return Err(Flaw::SignInside);
        }
    }
    Err(Flaw::NotAnAngle)
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// The text after a prefix in any case.
pub fn strip_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word).then_some(rest)
}
