//! Walks GeoJSON objects as they stream past, so that only one feature is held at a time.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::input::cells::crs;
use crate::input::cells::geojson::Geometry;
use crate::input::error::{OGR_ADVICE, Refusal, quoted};
use crate::input::facilities::features::{Feature, Features};

#[derive(serde::Deserialize, PartialEq)]
#[serde(field_identifier, rename_all = "lowercase")]
enum Key {
    Type,
    Id,
    Features,
    Properties,
    Geometry,
    Coordinates,
    Geometries,
    Crs,
    #[serde(other)]
    Other,
}

/// Reads a collection, a feature, a geometry or an array of those.
pub struct Walker<'a, 'b> {
    pub features: &'a mut Features<'b>,
    pub line: &'a Cell<u32>,
    /// Why the walk was stopped. It is kept here because serde would reword it.
    pub refusal: &'a mut Option<Refusal>,
}

impl<'b> Walker<'_, 'b> {
    fn nested(&mut self) -> Walker<'_, 'b> {
        Walker { features: self.features, line: self.line, refusal: self.refusal }
    }

    fn stop<E: de::Error>(&mut self, refusal: Refusal) -> E {
        *self.refusal = Some(refusal);
        E::custom("refused")
    }
}

impl<'de> DeserializeSeed<'de> for Walker<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Walker<'_, '_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a GeoJSON object")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        while items.next_element_seed(self.nested())?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<(), A::Error> {
        let mut feature = Feature { line: self.line.get(), ..Feature::default() };
        let mut bare = Geometry::default();
        let mut seen = Vec::new();
        while let Some(key) = members.next_key()? {
            match key {
                Key::Other => {
                    members.next_value::<IgnoredAny>()?;
                    continue;
                }
                _ if seen.contains(&key) => {
                    return Err(de::Error::custom("an object has the same member twice"));
                }
                Key::Type => bare.kind = members.next_value()?,
                Key::Id => feature.id = members.next_value()?,
                Key::Features => members.next_value_seed(self.nested())?,
                Key::Properties => feature.properties = members.next_value::<Properties>()?.0,
                Key::Geometry => feature.geometry = members.next_value()?,
                Key::Coordinates => bare.coordinates = members.next_value()?,
                Key::Geometries => bare.geometries = members.next_value()?,
                Key::Crs => {
                    let system: Box<RawValue> = members.next_value()?;
                    crs::check_member(&system).map_err(|refusal| self.stop(refusal))?;
                }
            }
            seen.push(key);
        }
        match bare.kind.as_deref() {
            _ if seen.contains(&Key::Features) => return Ok(()),
            Some(kind) if kind.eq_ignore_ascii_case("Feature") => {
                feature.lacks_geometry = !seen.contains(&Key::Geometry)
            }
            Some(_) if seen.contains(&Key::Coordinates) || seen.contains(&Key::Geometries) => {
                feature.geometry = Some(bare)
            }
            kind => {
                let kind = kind.map_or("no \"type\"".to_owned(), |kind| {
                    format!("the type {} and no features or coordinates", quoted(kind))
                });
                let line = feature.line;
                let message = format!(
                    "line {line}: this JSON is not GeoJSON, since an object has {kind}; \
                     if it is a GIS layer, {OGR_ADVICE}"
                );
                return Err(self.stop(Refusal(message)));
            }
        }
        self.features.add(&feature).map_err(|refusal| self.stop(refusal))
    }
}

/// Properties in their order, unparsed. Some writers put `null` or `[]` for none.
struct Properties(Vec<(String, Box<RawValue>)>);

impl<'de> de::Deserialize<'de> for Properties {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Properties {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object of properties")
    }

    fn visit_unit<E: de::Error>(self) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, _: A) -> Result<Self, A::Error> {
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some(property) = members.next_entry()? {
            if self.0.len() == crate::input::limits::COLUMNS {
                return Err(de::Error::custom(format_args!(
                    "more properties than the limit of {}",
                    self.0.len()
                )));
            }
            self.0.push(property);
        }
        Ok(self)
    }
}
