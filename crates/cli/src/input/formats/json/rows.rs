//! Makes a row of one JSON object.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::piece::Place;
use crate::input::cells::geojson::{self, Object};
use crate::input::cells::geometry::Geometry;
use crate::input::cells::json::{Members, text_of};
use crate::input::error::{OGR_ADVICE, Result, quoted, refuse};
use crate::input::formats::keys::Property;
use crate::input::layout::header::is_called;
use crate::input::limits::{self, COLUMNS};
use crate::input::rows::record::CellKind;

/// Each nested object is parsed once for each level above it.
const DEEPEST_KEY: usize = 8;

#[derive(Clone, Copy)]
pub enum Dialect {
    /// A feature's own `id` stands in for a property if a flag asks for it.
    GeoJson {
        wants_id: bool,
    },
    Records,
}

#[derive(Default)]
pub struct Row<'a> {
    pub properties: Vec<Property<'a>>,
    pub geometry: Geometry,
}

pub fn is_geojson(members: &Members) -> bool {
    let has_shape = ["geometry", "features", "coordinates", "geometries", "properties"]
        .iter()
        .any(|key| members.0.iter().any(|(own, _)| own == key));
    has_shape && members.get("type").is_some_and(|kind| geojson::is_type(&text_of(kind)))
}

impl<'a> Row<'a> {
    /// Returns false for a collection with no features, which is no row.
    pub fn read(&mut self, json: &'a str, place: Place, dialect: Dialect) -> Result<bool> {
        self.properties.clear();
        self.geometry.clear();
        if json.len() > limits::UNCOUNTED_GEOMETRY_BYTES {
            limits::check_vertices(json.matches('[').count().max(json.matches(',').count() / 3))?;
        }
        let Dialect::GeoJson { wants_id } = dialect else {
            return self.flatten("", place.parse(json)?, place, 0).map(|()| true);
        };
        let object: Object = place.parse(json)?;
        if object.features.is_some() {
            return Ok(false);
        }
        if !object.has_shape() {
            let kind = match object.kind() {
                "" => "no \"type\"".to_owned(),
                kind => format!("the type {} and no features or coordinates", quoted(kind)),
            };
            let line = place.line;
            refuse!(
                "line {line}: this JSON is not GeoJSON, since an object has {kind}; if it is a GIS layer, {OGR_ADVICE}"
            );
        }
        object.read(&mut self.geometry);
        object.properties.0.into_iter().for_each(|(key, value)| self.push(key, value));
        if let Some(id) =
            object.id.filter(|_| wants_id && !self.properties.iter().any(|own| is_called(&own.key, "id")))
        {
            self.push("id".into(), id);
        }
        Ok(true)
    }

    fn push(&mut self, key: Cow<'a, str>, value: &'a RawValue) {
        let kind = if value.get().starts_with('"') { CellKind::Text } else { CellKind::Number };
        self.properties.push(Property { key, text: text_of(value), kind });
    }

    /// The members of a nested object get keys such as `location.lat`.
    fn flatten(&mut self, prefix: &str, members: Members<'a>, place: Place, depth: usize) -> Result<()> {
        for (own, value) in members.0 {
            let key = if prefix.is_empty() { own.clone() } else { format!("{prefix}{own}").into() };
            let json = value.get();
            if self.properties.len() >= COLUMNS {
                refuse!("line {}: a record has more properties than the limit of {COLUMNS}", place.line);
            }
            let inner =
                (json.starts_with('{') && depth < DEEPEST_KEY).then(|| place.parse(json)).transpose()?;
            match inner.filter(|inner| !is_geojson(inner)) {
                // Esri's JSON keeps a feature's columns there.
                Some(inner) if key == "attributes" => self.flatten("", inner, place, depth + 1)?,
                Some(inner) => self.flatten(&format!("{key}."), inner, place, depth + 1)?,
                None => match pair_in(&own, json) {
                    Some(pair) => {
                        self.properties.push(Property { key, text: pair.into(), kind: CellKind::Text })
                    }
                    None => self.push(key, value),
                },
            }
        }
        Ok(())
    }
}

/// An array of two values as a cell would hold it. Coordinates may have a height after them.
fn pair_in(key: &str, json: &str) -> Option<String> {
    let mut values =
        json.strip_prefix('[')?.strip_suffix(']')?.split(',').map(|value| value.trim().trim_matches('"'));
    let (first, second) = (values.next()?, values.next()?);
    let is_pair = values.take(2).count() <= usize::from(key.to_ascii_lowercase().starts_with("coord"));
    is_pair.then(|| format!("[{first}, {second}]"))
}
