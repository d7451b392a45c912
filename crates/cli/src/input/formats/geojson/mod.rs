//! GeoJSON: one object, or a sequence of them as in newline-delimited GeoJSON.

mod guard;
mod objects;

use std::cell::Cell;

use serde::de::DeserializeSeed;

use crate::input::bytes::blocks::Blocks;
use crate::input::error::{Refusal, Result, escaped};
use crate::input::facilities::features::Features;
use crate::input::facilities::table::Table;
use crate::input::limits;
use crate::input::options::Options;
use guard::Guard;
use objects::Walker;

pub fn read(blocks: &mut Blocks, options: Options) -> Result<Table> {
    let line = Cell::new(1);
    let mut parser = serde_json::Deserializer::from_reader(Guard::new(blocks, &line));
    let mut features = Features::new(options)?;
    loop {
        let mut refusal = None;
        let walked =
            Walker { features: &mut features, line: &line, refusal: &mut refusal }.deserialize(&mut parser);
        walked.map_err(|error| refusal.unwrap_or_else(|| explain(error)))?;
        match parser.end() {
            Ok(()) => break,
            Err(error) if error.is_io() => return Err(explain(error)),
            // Another object follows.
            Err(_) => {}
        }
    }
    features.finish()
}

fn explain(error: serde_json::Error) -> Refusal {
    if error.is_io() {
        return std::io::Error::from(error).into();
    }
    let (line, column) = (error.line(), error.column());
    let message = error.to_string();
    let cause = escaped(message.trim_end_matches(&format!(" at line {line} column {column}")), 200);
    if cause == limits::NO_MEMORY {
        return Refusal(format!("line {line}: {cause} for one geometry"));
    }
    let verdict = if error.is_eof() { "the JSON is cut short" } else { "this is not valid GeoJSON" };
    Refusal(format!("line {line}, column {column}: {verdict}: {cause}"))
}
