//! Coordinate systems that a file declares. Small projected values would pass for degrees, so any
//! system that is not known to be geographic is refused.

use serde_json::Value;
use serde_json::value::RawValue;

use crate::input::error::{OGR_ADVICE, Refusal, Result, quoted};

/// EPSG codes of common systems in degrees from Greenwich: WGS 84 and 72, and the datums of North
/// and South America, Europe, Britain, France, Australia, New Zealand, China and Japan.
const GEOGRAPHIC_CODES: [&str; 18] = [
    "4326", "4979", "4322", "4267", "4269", "4617", "6318", "4674", "4230", "4258", "4277", "4171", "4283",
    "7844", "4167", "4490", "4612", "6668",
];

pub fn is_geographic(epsg_code: &str) -> bool {
    GEOGRAPHIC_CODES.contains(&epsg_code)
}

pub fn refusal(name: &str) -> Refusal {
    Refusal(format!("the crs {} is projected, or not known to be in degrees; {OGR_ADVICE}", quoted(name)))
}

/// Checks the `crs` member that GeoJSON had before RFC 7946.
pub fn check_member(crs: &RawValue) -> Result<()> {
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
    if is_geographic(&code) || ["CRS84", "CRS84H", "CRS83", "CRS27", "WGS84", "84"].contains(&code.as_str()) {
        return Ok(());
    }
    Err(refusal(&name))
}
