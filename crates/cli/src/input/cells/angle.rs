//! Angles: decimal degrees, or degrees, minutes and seconds, with a sign or a hemisphere.

use super::number::{self, Spelling};
use crate::input::problem::{Problem, Suspicion};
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
}

impl From<f64> for Angle {
    fn from(degrees: f64) -> Self {
        Self { degrees, axis: None, mark: None }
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
pub fn check([latitude, longitude]: [Angle; 2]) -> Result<(), (usize, Problem)> {
    if latitude.can_be(Axis::Latitude) && longitude.can_be(Axis::Longitude) {
        return Ok(());
    }
    let (north, east) = (latitude.degrees.abs(), longitude.degrees.abs());
    let suspicion = if latitude.can_be(Axis::Longitude) && longitude.can_be(Axis::Latitude) {
        Suspicion::Swapped
    } else if north.min(east) > 360.0 || north.max(east) > 10_000.0 {
        Suspicion::Projected
    } else {
        Suspicion::None
    };
    Err(match (latitude.axis, longitude.axis) {
        (Some(Axis::Longitude), _) => (0, Problem::LatitudeLetter),
        (_, Some(Axis::Latitude)) => (1, Problem::LongitudeLetter),
        _ if north > 90.0 => (0, Problem::Latitude(suspicion)),
        _ => (1, Problem::Longitude(suspicion)),
    })
}

/// The axis and the sign of a hemisphere's name or letter.
pub fn hemisphere(word: &str) -> Option<(Axis, f64)> {
    let is_named = |names: &[&str]| names.iter().any(|name| word.eq_ignore_ascii_case(name));
    HEMISPHERES.iter().find(|(names, ..)| is_named(names)).map(|&(_, axis, sign)| (axis, sign))
}

/// O is east in German and Dutch, and west in French, Spanish, Portuguese and Italian.
pub fn is_east_or_west(word: &str) -> bool {
    word.eq_ignore_ascii_case("o")
}

/// Reads an angle of any size. A mark in it is always decimal, since no angle reaches a thousand.
#[inline]
pub fn parse(text: &str) -> Result<Angle, Problem> {
    match number::parse_plain(text) {
        Some(degrees) => {
            let mark = text.bytes().any(|byte| byte == b'.').then_some(Mark::Point);
            Ok(Angle { degrees, axis: None, mark })
        }
        None => parse_spelled(text),
    }
}

fn parse_spelled(text: &str) -> Result<Angle, Problem> {
    // Spreadsheets keep a cell from becoming a time or a formula with an apostrophe.
    let text = text.strip_prefix('\'').unwrap_or(text);
    let (letter, body) = split_hemisphere(text)?;
    // Directly beside a digit, it is more likely a mistyped zero.
    let after_letter = body.strip_prefix("O ");
    let before_letter =
        body.strip_suffix('O').filter(|rest| !rest.ends_with(|last: char| last.is_ascii_digit()));
    if after_letter.or(before_letter).is_some_and(|rest| read_parts(rest.trim(), true).is_ok()) {
        return Err(Problem::EastOrWest);
    }
    let (sign, body) = number::split_sign(body);
    let body = body.trim_start();
    let (size, mark) = match read_parts(body, letter.is_some()) {
        Err(Problem::NotAnAngle) if letter.is_none() => read_exponent_or_thousands(body)?,
        parts => parts?,
    };
    let sign = match (sign, letter) {
        (Some(sign), Some((_, side))) if sign < 0.0 || side < 0.0 => return Err(Problem::SignAndLetter),
        (_, Some((_, side))) => side,
        (sign, None) => sign.unwrap_or(1.0),
    };
    Ok(Angle { degrees: sign * size, axis: letter.map(|(axis, _)| axis), mark })
}

/// `1,5e1`, or `4,649,776`, which is read so that it can be reported as metres.
fn read_exponent_or_thousands(body: &str) -> Result<(f64, Option<Mark>), Problem> {
    let number = number::parse(body).filter(|_| number::split_sign(body).0.is_none());
    let number = number.ok_or(Problem::NotAnAngle)?;
    let mark = if let Spelling::Decimal(mark) = number.spelling { Some(mark) } else { None };
    Ok((number.value, mark))
}

type Hemisphere = Option<(Axis, f64)>;

fn split_hemisphere(text: &str) -> Result<(Hemisphere, &str), Problem> {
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
            (_, _, true) => return Err(Problem::NotAnAngle),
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
fn read_parts(mut rest: &str, has_letter: bool) -> Result<(f64, Option<Mark>), Problem> {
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
        let value = number::join(whole, fraction).ok_or(Problem::NotAnAngle)?;
        if index == 0 && whole.len() > 3 && has_letter {
            return Err(Problem::Packed);
        }
        if index > 0 {
            if whole.len() > 2 {
                return Err(Problem::NotAnAngle);
            }
            if value >= 60.0 {
                return Err(Problem::Sixty);
            }
            (total, per_degree) = (total * 60.0, per_degree * 60.0);
        }
        total += value;
        rest = after.trim_start();
        let after_unit = units.iter().find_map(|unit| strip_word(rest, unit)).map(str::trim_start);
        if after_unit.unwrap_or(rest).is_empty() {
            return Ok((total / per_degree, mark));
        }
        if mark.is_some() {
            break;
        }
        // Without a letter, 12-05-20 is more likely a date.
        let after_joint = rest.strip_prefix(':').or(rest.strip_prefix('-').filter(|_| has_letter));
        rest = after_unit.or(after_joint).unwrap_or(rest).trim_start();
    }
    Err(Problem::NotAnAngle)
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// The text after a prefix in any case.
pub fn strip_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word).then_some(rest)
}
