//! Why a file was refused, and how to show a file's text safely.

use std::io;

use crate::failure::Failure;

pub const OGR_ADVICE: &str = "convert it with: ogr2ogr -f GeoJSON -t_srs EPSG:4326 out.geojson FILE";

pub const CRS_ADVICE: &str = "pass --crs with their coordinate system, such as --crs EPSG:32632";

pub const CURVE_ADVICE: &str = "curves and surfaces are not read as shapes; convert them with ogr2ogr -nlt CONVERT_TO_LINEAR or -nlt MULTIPOLYGON";

/// A refusal, with the file's name. Text from the file is escaped in it, and it may span lines.
#[derive(Debug, thiserror::Error)]
#[error("{file}: {message}")]
pub struct InputError {
    pub(super) file: String,
    pub(super) message: String,
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::Refused(error.to_string())
    }
}

/// A refusal on its way up to where the file's name is known.
#[derive(Debug)]
pub struct Refusal(pub String);

pub type Result<T, E = Refusal> = std::result::Result<T, E>;

impl From<io::Error> for Refusal {
    fn from(error: io::Error) -> Self {
        Self(error.to_string())
    }
}

/// Returns a [`Refusal`] with a formatted message.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::input::error::Refusal(format!($($message)*)))
    };
}
pub(super) use refuse;

/// The characters that a message shows of a value, of a name or title, and of a parser's message: about half a line, a
/// line and two lines.
pub const VALUE_LENGTH: usize = 60;
pub const TITLE_LENGTH: usize = 120;
pub const CAUSE_LENGTH: usize = 200;

/// `cause` may be a parser's message, with anything from the file in it.
pub fn damaged(thing: &str, cause: impl ToString) -> Refusal {
    Refusal(format!("{thing} is truncated or corrupt ({})", escaped(&cause.to_string(), CAUSE_LENGTH)))
}

/// At most `length` characters, with whatever a terminal would act on written as an escape.
pub fn escaped(text: &str, length: usize) -> String {
    let mut shown = String::new();
    for (index, character) in text.chars().enumerate() {
        match character {
            _ if index == length => return shown + "...",
            '"' | '\'' | '\\' => shown.push(character),
            _ if character.is_alphanumeric() => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown
}

/// A value from the file, fit for a message.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", escaped(text, VALUE_LENGTH))
}

/// Names from the file, fit for a message.
pub fn listed(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    /// Enough for the columns of an ordinary table, and no screenful.
    const MOST: usize = 40;
    let mut names = names.into_iter().filter(|name| !name.as_ref().is_empty());
    let shown: Vec<_> = names.by_ref().take(MOST).map(|name| quoted(name.as_ref())).collect();
    match names.count() {
        0 if shown.is_empty() => "none".to_owned(),
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// "1 row", "2 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
