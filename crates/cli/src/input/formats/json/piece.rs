//! Whole objects for one thread to parse, and where they stand in the file.

use std::ops::Range;

use serde::Deserialize;

use crate::input::error::{CAUSE_LENGTH, Refusal, Result, escaped};

#[derive(Default)]
pub struct Piece {
    pub text: String,
    pub objects: Vec<(Range<usize>, Place)>,
    /// The coordinate system that had been declared by its end.
    pub system: Option<String>,
}

#[derive(Clone, Copy)]
pub struct Place {
    pub line: u32,
    /// The bytes before it on its line.
    pub column: i64,
    /// Among the objects, from 1.
    pub number: u32,
}

impl Piece {
    pub fn objects(&self) -> impl Iterator<Item = (&str, Place)> {
        self.objects.iter().map(|(range, place)| (&self.text[range.clone()], *place))
    }
}

impl Place {
    pub fn parse<'a, T: Deserialize<'a>>(self, json: &'a str) -> Result<T> {
        serde_json::from_str(json).map_err(|error| {
            let (line, column, message) = (error.line(), error.column(), error.to_string());
            let cause =
                escaped(message.trim_end_matches(&format!(" at line {line} column {column}")), CAUSE_LENGTH);
            let column = column as i64 + if line <= 1 { self.column } else { 0 };
            Self { line: self.line + line.saturating_sub(1) as u32, column, ..self }
                .fault(error.is_eof(), &cause)
        })
    }

    pub fn fault(self, is_at_end: bool, cause: &str) -> Refusal {
        let verdict =
            if is_at_end { "the JSON is cut short" } else { "this is not valid GeoJSON or JSON records" };
        Refusal(format!("line {}, column {}: {verdict}: {cause}", self.line, self.column))
    }
}
