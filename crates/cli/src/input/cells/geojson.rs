//! The vertices of a GeoJSON geometry.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::angle::Angle;
use super::flaw::Flaw;
use super::{crs, wkt};
use crate::input::limits;

/// Each type's name, and how many arrays enclose its positions.
const TYPES: [(&str, usize); 6] = [
    ("Point", 0),
    ("MultiPoint", 1),
    ("LineString", 1),
    ("MultiLineString", 2),
    ("Polygon", 2),
    ("MultiPolygon", 3),
];

/// A flaw and the value that has it.
pub type Fault = (Flaw, String);

#[derive(Default, serde::Deserialize)]
#[serde(expecting = "a GeoJSON geometry")]
pub struct Geometry {
    #[serde(rename = "type")]
    pub kind: Option<String>,
    pub coordinates: Option<Coordinates>,
    pub geometries: Option<Vec<Member>>,
    pub crs: Option<Box<RawValue>>,
}

/// A part of a collection. It must have a type, or a run of `{}` would take 30 times its size.
#[derive(serde::Deserialize)]
#[serde(try_from = "Geometry")]
pub struct Member(Geometry);

impl TryFrom<Geometry> for Member {
    type Error = &'static str;

    fn try_from(geometry: Geometry) -> Result<Self, Self::Error> {
        if geometry.kind.is_some() { Ok(Self(geometry)) } else { Err("a geometry has no type") }
    }
}

/// Any JSON at all, so that wrong coordinates make one bad row and not a broken file.
pub enum Coordinates {
    Number(f64),
    Position {
        longitude: f64,
        latitude: f64,
    },
    List(Vec<Coordinates>),
    /// Several positions in one array of numbers.
    Flat,
    Other(String),
}

/// Whether a cell starts as a GeoJSON geometry or feature does.
pub fn is_evident(text: &str) -> bool {
    text.starts_with('{') && text.contains("\"type\"") && text.contains("\"coordinates\"")
}

/// Adds the vertices of the geometry or the feature in a cell, as [`Geometry::vertices`] does.
pub fn parse(text: &str, vertices: &mut Vec<[Angle; 2]>) -> Result<bool, Flaw> {
    #[derive(serde::Deserialize)]
    struct Feature {
        geometry: Option<Geometry>,
    }
    let outer: Geometry = serde_json::from_str(text).map_err(|_| Flaw::NotAGeometry)?;
    let is_feature = outer.kind.as_deref() == Some("Feature");
    let feature = is_feature.then(|| serde_json::from_str::<Feature>(text)).transpose();
    let feature = feature.map_err(|_| Flaw::NotAGeometry)?;
    let geometry = feature.as_ref().map_or(Some(&outer), |feature| feature.geometry.as_ref());
    let mut systems = geometry.into_iter().chain([&outer]).flat_map(Geometry::systems);
    systems.try_for_each(crs::check_member).map_err(|_| Flaw::ForeignSystem)?;
    geometry.map_or(Ok(false), |geometry| geometry.vertices(vertices).map_err(|(flaw, _)| flaw))
}

impl Geometry {
    /// Adds the vertices, less each ring's closing one. Returns whether there were lines or polygons.
    pub fn vertices(&self, vertices: &mut Vec<[Angle; 2]>) -> Result<bool, Fault> {
        let kind = self.kind.as_deref().unwrap_or_default();
        if let ("GeometryCollection", Some(members)) = (kind, &self.geometries) {
            return members.iter().try_fold(false, |any, member| Ok(member.0.vertices(vertices)? | any));
        }
        let fault = |message| (Flaw::Geometry(message), kind.to_owned());
        let known = TYPES.iter().find(|(name, _)| name.eq_ignore_ascii_case(kind));
        let &(name, depth) = known.ok_or_else(|| fault("is not a GeoJSON geometry type"))?;
        self.coordinates
            .as_ref()
            .ok_or_else(|| fault("has no coordinates"))?
            .collect(name, depth, vertices)?;
        Ok(!name.ends_with("Point"))
    }

    /// The `crs` members of the geometry and of its parts.
    pub fn systems(&self) -> Vec<&RawValue> {
        self.crs
            .as_deref()
            .into_iter()
            .chain(self.geometries.iter().flatten().flat_map(|member| member.0.systems()))
            .collect()
    }
}

impl Coordinates {
    fn collect(&self, name: &str, depth: usize, vertices: &mut Vec<[Angle; 2]>) -> Result<(), Fault> {
        match (self, depth) {
            (&Self::Position { longitude, latitude }, 0) => {
                vertices.push([latitude.into(), longitude.into()])
            }
            (Self::List(items), _) if depth > 0 || (items.is_empty() && name == "Point") => {
                let start = vertices.len();
                items.iter().try_for_each(|item| item.collect(name, depth - 1, vertices))?;
                if depth == 1 && name.ends_with("Polygon") {
                    wkt::drop_closing_vertex(vertices, start);
                }
            }
            (Self::Other(value), _) => return Err((Flaw::NotANumber, value.clone())),
            _ => {
                return Err((
                    Flaw::Geometry("has coordinates of the wrong shape for its type"),
                    name.to_owned(),
                ));
            }
        }
        Ok(())
    }
}

impl<'de> Deserialize<'de> for Coordinates {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(CoordinatesVisitor)
    }
}

struct CoordinatesVisitor;

impl<'de> Visitor<'de> for CoordinatesVisitor {
    type Value = Coordinates;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("coordinates")
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Coordinates, E> {
        Ok(Coordinates::Number(value))
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Coordinates, E> {
        Ok(Coordinates::Number(value as f64))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Coordinates, E> {
        Ok(Coordinates::Number(value as f64))
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<Coordinates, E> {
        Ok(value
            .trim()
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
            .map_or_else(|| Coordinates::Other(value.to_owned()), Coordinates::Number))
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<Coordinates, E> {
        Ok(Coordinates::Other(value.to_string()))
    }

    fn visit_unit<E: de::Error>(self) -> Result<Coordinates, E> {
        Ok(Coordinates::Other("null".to_owned()))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Coordinates, A::Error> {
        IgnoredAny.visit_map(map).map(|_| Coordinates::Other("{...}".to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Coordinates, A::Error> {
        use Coordinates::{List, Number, Other, Position};
        let Some(first) = items.next_element()? else { return Ok(List(Vec::new())) };
        let Some(second) = items.next_element()? else { return Ok(List(vec![first])) };
        let whole = match (first, second) {
            (Number(longitude), Number(latitude)) => Position { longitude, latitude },
            (Other(value), _) | (_, Other(value)) => Other(value),
            (first, second) => {
                let mut list = vec![first, second];
                while let Some(item) = items.next_element()? {
                    list.try_reserve(1).map_err(|_| de::Error::custom(limits::NO_MEMORY))?;
                    list.push(item);
                }
                return Ok(List(list));
            }
        };
        // A height and a measure may follow. Any more would be further positions in a flat list.
        let mut extra = 0;
        while items.next_element::<IgnoredAny>()?.is_some() {
            extra += 1;
        }
        Ok(if extra > 2 && matches!(whole, Position { .. }) { Coordinates::Flat } else { whole })
    }
}
