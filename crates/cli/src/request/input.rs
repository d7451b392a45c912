//! The flags that say how to read a file.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use clap::{Args, ValueEnum};
use encoding_rs::Encoding;
use serde::Serialize;

use super::orientation::{Flagged, OrientationArgs};
use super::place::LatLon;
use super::subgrouping::Subgrouping;

/// How to read a file. Whatever is left unset is worked out from the file's content.
#[derive(Args, Clone, Debug, Default, Serialize)]
#[command(next_help_heading = "Input")]
pub struct InputArgs {
    /// The latitude column, by header or by number from 1; 2+3 joins degrees and minutes
    #[arg(long, value_name = "COL")]
    pub lat: Option<String>,

    /// The longitude column, by header or by number from 1
    #[arg(long, value_name = "COL")]
    pub lon: Option<String>,

    /// The weight column or property, or none [default: one named weight or w]
    #[arg(long, value_name = "COL")]
    pub weight: Option<String>,

    /// The column or property that names each facility [default: one named name]
    #[arg(long, value_name = "COL")]
    pub name: Option<String>,

    /// Carry these columns or properties into the residuals and layers, as text
    #[arg(long, value_name = "COL,...")]
    #[serde(skip)]
    pub keep: Vec<String>,

    /// The order of the first two columns in a file with no header
    #[arg(long, value_enum)]
    pub order: Option<Order>,

    /// The unit of the coordinates [default: as the file says, or else deg]
    #[arg(long, value_enum, value_name = "UNIT")]
    pub angle_unit: Option<AngleUnit>,

    /// The coordinate system, such as EPSG:27700 or a PROJ string [default: as the file says, or else degrees]
    #[arg(long, value_name = "SYSTEM")]
    pub crs: Option<String>,

    /// Leave out rows at exactly this position, such as 0,0; it may be repeated, and none keeps all
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub missing: Vec<Placeholder>,

    /// Leave out bad rows and list them, instead of refusing the file
    #[arg(long)]
    pub skip_invalid: bool,

    /// The text encoding, such as utf-8, utf-16le, windows-1252 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = parse_encoding)]
    pub encoding: Option<String>,

    /// What separates columns: one character, or comma, semicolon, tab, pipe or space
    #[arg(long, value_name = "CHAR", value_parser = parse_delimiter)]
    pub delimiter: Option<u8>,

    /// The decimal mark in weights such as 1,234 and 1.234
    #[arg(long, value_enum, value_name = "MARK")]
    pub decimal: Option<Mark>,

    /// The sheet of a workbook, by name or by number from 1
    #[arg(long, value_name = "SHEET")]
    pub sheet: Option<String>,

    /// The layer to read, where a file has several
    #[arg(long, value_name = "NAME")]
    pub layer: Option<String>,

    /// What to do with the rows that a workbook hides [default: keep, with a warning]
    #[arg(long, value_enum, value_name = "WHAT")]
    pub hidden_rows: Option<HiddenRows>,

    #[command(flatten)]
    #[serde(flatten)]
    pub orientation: OrientationArgs,

    /// It follows from the question.
    #[arg(skip)]
    #[serde(skip)]
    pub subgrouping: Option<Subgrouping>,

    /// Once this is set, reading gives up. It is for a front end that outlives an interruption.
    #[arg(skip)]
    #[serde(skip)]
    pub stop: Arc<AtomicBool>,
}

impl InputArgs {
    /// What the flags name as the columns of a position or an orientation.
    pub fn position_columns(&self) -> impl Iterator<Item = &str> + Clone {
        [self.lat.as_deref(), self.lon.as_deref()].into_iter().chain(self.orientation.columns()).flatten()
    }

    pub fn names_position(&self) -> bool {
        self.position_columns().next().is_some()
    }

    /// Whether a flag is given that only positions have a use for.
    pub fn asks_for_positions(&self) -> bool {
        [&self.lat, &self.lon, &self.crs].iter().any(|flag| flag.is_some())
            || self.order.is_some()
            || self.orientation.positions
    }

    /// The columns of orientations, if the flags name any. Fails if they contradict each other.
    pub fn flagged_orientation(&self) -> Result<Option<Flagged<'_>>, &'static str> {
        match self.orientation.flagged()? {
            Some(_) if self.asks_for_positions() => {
                Err("--lat, --lon, --crs, --order and --positions do not go with the columns of orientations")
            }
            flagged => Ok(flagged),
        }
    }

    /// Whether `--missing` names a position, in degrees.
    pub fn is_missing(&self, latitude: f64, longitude: f64) -> bool {
        self.missing.iter().any(|placeholder| match placeholder {
            Placeholder::At(place) => {
                place.lat == latitude && [0.0, 360.0].contains(&(place.lon - longitude).abs())
            }
            Placeholder::None => false,
        })
    }
}

/// A position that stands for one that is not known.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Placeholder {
    /// The file has none, so 0,0 is a place.
    None,
    At(LatLon),
}

/// The unit of coordinates that do not carry their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum AngleUnit {
    /// Degrees
    Deg,
    /// Radians
    Rad,
    /// Right ascension in hours, and declination in degrees
    Hours,
}

/// What becomes of rows that are hidden, by hand or by a filter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum HiddenRows {
    /// Read them like the others
    Keep,
    /// Leave them out
    Skip,
}

/// Which of two coordinates comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
#[value(rename_all = "lower")]
pub enum Order {
    /// Latitude, then longitude
    LatLon,
    /// Longitude, then latitude
    LonLat,
}

/// A mark inside a number. Whichever is not the decimal mark separates thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Mark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

impl Mark {
    pub fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }
}

/// Gives the encoding's standard name, so that two spellings of one encoding compare equal.
fn parse_encoding(label: &str) -> Result<String, String> {
    let spellings = [label.to_owned(), label.replace('_', "-"), label.replace(['-', '_'], "")];
    spellings
        .iter()
        .find_map(|spelling| Encoding::for_label_no_replacement(spelling.as_bytes()))
        .map(|encoding| encoding.name().to_owned())
        .ok_or_else(|| "expected an encoding such as utf-8, utf-16le, windows-1252 or shift_jis".to_owned())
}

fn parse_delimiter(text: &str) -> Result<u8, String> {
    match text.to_ascii_lowercase().as_bytes() {
        b"comma" => Ok(b','),
        b"semicolon" => Ok(b';'),
        b"tab" | b"\\t" | b"\t" => Ok(b'\t'),
        b"pipe" => Ok(b'|'),
        b"space" | b"whitespace" | b" " => Ok(b' '),
        &[mark] if mark.is_ascii_punctuation() && !b"\".-+".contains(&mark) => Ok(mark),
        _ => Err("expected one punctuation mark, or comma, semicolon, tab, pipe or space".to_owned()),
    }
}
