//! GeoJSON: one object, or a sequence of them as in newline-delimited GeoJSON.

mod features;
mod geometry;
mod guard;
mod objects;

use std::cell::Cell;

use serde::de::DeserializeSeed;
use serde_json::Value;
use serde_json::value::RawValue;

use super::Request;
use super::cells::wkt;
use super::error::{Refusal, Result, escaped, quoted, refuse};
use super::format::OGR_ADVICE;
use super::stream::blocks::Blocks;
use super::table::Table;
use crate::request::Order;
use features::Features;
use guard::Guard;
use objects::Walker;

pub(super) fn read(blocks: &mut Blocks, request: Request) -> Result<Table> {
    if request.args.lat.is_some() || request.args.lon.is_some() {
        refuse!("GeoJSON takes its positions from the geometry, so --lat and --lon do not apply");
    }
    let line = Cell::new(1);
    let mut parser = serde_json::Deserializer::from_reader(Guard::new(blocks, &line));
    let mut features = Features::new(request);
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
    let mut table = features.finish()?;
    if request.args.order == Some(Order::LatLon) {
        table.notes.push("--order was not used, since GeoJSON puts longitude first".to_owned());
    }
    Ok(table)
}

fn explain(error: serde_json::Error) -> Refusal {
    if error.is_io() {
        return std::io::Error::from(error).into();
    }
    let (line, column) = (error.line(), error.column());
    let message = error.to_string();
    let cause = escaped(message.trim_end_matches(&format!(" at line {line} column {column}")), 200);
    let verdict = if error.is_eof() { "the JSON is cut short" } else { "this is not valid GeoJSON" };
    Refusal(format!("line {line}, column {column}: {verdict}: {cause}"))
}

/// Files from before RFC 7946 may name a coordinate system. Small projected values would pass for
/// degrees, so any system that is not known to be geographic is refused.
fn check_system(crs: &RawValue) -> Result<()> {
    const LONGEST: usize = 4096;
    let value =
        Some(crs.get()).filter(|json| json.len() <= LONGEST).and_then(|json| serde_json::from_str(json).ok());
    let name = match value {
        Some(Value::Null) => return Ok(()),
        Some(Value::String(name)) => name,
        Some(value) => match (&value["properties"]["name"], &value["properties"]["code"]) {
            (Value::String(name), _) => name.clone(),
            (_, Value::Null) => value.to_string(),
            (_, code) => format!("EPSG:{}", code.to_string().trim_matches('"')),
        },
        None => crs.get().to_owned(),
    };
    let code = name.rsplit([':', '/']).next().unwrap_or_default().replace(' ', "").to_ascii_uppercase();
    if wkt::is_geographic(&code)
        || ["CRS84", "CRS84H", "CRS83", "CRS27", "WGS84", "84"].contains(&code.as_str())
    {
        return Ok(());
    }
    refuse!("the crs {} is projected, or not known to be in degrees; {OGR_ADVICE}", quoted(&name))
}
