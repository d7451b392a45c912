//! Numbers as people write them: either decimal mark, thousands separators and any minus sign.

use crate::request::Mark;

const MINUS_SIGNS: [char; 7] = ['-', '\u{2212}', '\u{2010}', '\u{2011}', '\u{2012}', '\u{2013}', '\u{ff0d}'];

/// These separate thousands in every locale that uses them.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '\u{2019}'];

/// The longest number that is respelled. The longest `f64` without an exponent has 327 characters.
const LONGEST: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    pub value: f64,
    pub spelling: Spelling,
}

/// What a number shows about the file's decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spelling {
    /// Nothing, as `12` does.
    Plain,
    /// Which it is, as `1,5` and `1.234.567` do.
    Decimal(Mark),
    /// The mark could be either, as in `1,234`. The value takes it as decimal.
    Doubtful(Mark),
}

impl Spelling {
    /// Of a number that [`parse_plain`] reads.
    #[inline]
    pub fn of_plain(text: &str) -> Self {
        match text.bytes().position(|byte| byte == b'.') {
            None => Self::Plain,
            Some(at) => spelling_of(text[..at].trim_start_matches('+'), Mark::Point, &text[at + 1..]),
        }
    }
}

/// A finite number in the spelling of programs.
#[inline]
pub fn parse_plain(text: &str) -> Option<f64> {
    fast_float2::parse(text).ok().filter(|value: &f64| value.is_finite())
}

/// The sign, if one is written, as 1 or -1, and the text after it.
pub fn split_sign(text: &str) -> (Option<f64>, &str) {
    match (text.strip_prefix(MINUS_SIGNS), text.strip_prefix('+')) {
        (Some(rest), _) => (Some(-1.0), rest),
        (_, Some(rest)) => (Some(1.0), rest),
        _ => (None, text),
    }
}

/// A finite number in any common spelling.
#[inline]
pub fn parse(text: &str) -> Option<Number> {
    let Some(value) = parse_plain(text) else { return parse_local(text) };
    Some(Number { value, spelling: Spelling::of_plain(text) })
}

/// Whether the text is a number or stands for a missing one.
pub fn is_numeric(text: &str) -> bool {
    parse(text).is_some() || is_gap(text)
}

pub fn is_gap(text: &str) -> bool {
    const MISSING: [&str; 9] = ["nan", "na", "n/a", "#n/a", "null", "none", "inf", "-", "?"];
    MISSING.iter().any(|word| text.eq_ignore_ascii_case(word))
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

#[inline]
fn spelling_of(whole: &str, mark: Mark, fraction: &str) -> Spelling {
    if fraction.len() == 3 && is_digits(fraction) && is_leading_group(whole) {
        Spelling::Doubtful(mark)
    } else {
        Spelling::Decimal(mark)
    }
}

fn is_leading_group(text: &str) -> bool {
    text.len() <= 3 && is_digits(text) && !text.starts_with('0')
}

fn parse_local(text: &str) -> Option<Number> {
    let (sign, body) = split_sign(text);
    let mark_of = |character| if character == "," { Mark::Comma } else { Mark::Point };
    let (whole, fraction, spelling) = match body.rfind(['.', ',']) {
        None => (body, "", Spelling::Plain),
        Some(at) => {
            let (whole, mark, fraction) = (&body[..at], &body[at..=at], &body[at + 1..]);
            if whole.contains(mark) {
                (body, "", Spelling::Decimal(mark_of(mark).other()))
            } else if fraction.starts_with(|first: char| first.is_ascii_digit()) {
                (whole, fraction, spelling_of(whole, mark_of(mark), fraction))
            } else {
                return None;
            }
        }
    };
    let is_number = is_digits(whole) || is_grouped(whole) || (whole.is_empty() && !fraction.is_empty());
    let value = match spelling {
        _ if is_number => join(whole, fraction)?,
        // A whole number with an exponent, after a minus sign that is not ASCII.
        Spelling::Plain if body.starts_with(|first: char| first.is_ascii_digit()) => parse_plain(body)?,
        _ => return None,
    };
    Some(Number { value: sign.unwrap_or(1.0) * value, spelling })
}

/// Whether one separator splits the digits in threes, or in twos before a last three as in India.
fn is_grouped(whole: &str) -> bool {
    let Some(separator) = whole.chars().find(|character| !character.is_ascii_digit()) else { return false };
    let Some((leading, rest)) = whole.split_once(separator) else { return false };
    let groups_of = |size: usize| {
        let mut groups = rest.rsplit(separator).enumerate();
        groups.all(|(index, group)| is_digits(group) && group.len() == if index == 0 { 3 } else { size })
    };
    (SPACERS.contains(&separator) || matches!(separator, '.' | ','))
        && is_leading_group(leading)
        && (groups_of(3) || (separator == ',' && leading.len() <= 2 && groups_of(2)))
}

/// The number with the digits of `whole` before its point and `fraction` after it.
pub fn join(whole: &str, fraction: &str) -> Option<f64> {
    let mut buffer = [0; LONGEST];
    let mut length = 0;
    for byte in whole.bytes().filter(u8::is_ascii_digit).chain(*b".").chain(fraction.bytes()) {
        *buffer.get_mut(length)? = byte;
        length += 1;
    }
    fast_float2::parse(&buffer[..length]).ok().filter(|value: &f64| value.is_finite())
}
