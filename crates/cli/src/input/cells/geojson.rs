//! A GeoJSON feature or geometry.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;

use super::flaw::Flaw;
use super::geometry::{Geometry, Role};
use super::json::{Key, Members};
use super::number;

/// Each type's name, and how many arrays enclose its positions.
const TYPES: [(&str, usize); 6] = [
    ("Point", 0),
    ("MultiPoint", 1),
    ("LineString", 1),
    ("MultiLineString", 2),
    ("Polygon", 2),
    ("MultiPolygon", 3),
];

#[derive(serde::Deserialize)]
#[serde(expecting = "a GeoJSON object")]
pub struct Object<'a> {
    #[serde(rename = "type", borrow)]
    pub kind: Option<Key<'a>>,
    pub id: Option<&'a RawValue>,
    #[serde(default)]
    pub properties: Members<'a>,
    /// A collection's features are taken out before it is parsed.
    pub features: Option<[(); 0]>,
    /// An absent member is not the same as a null one.
    #[serde(default, deserialize_with = "present")]
    geometry: Option<Option<Box<Object<'a>>>>,
    #[serde(default, deserialize_with = "present")]
    coordinates: Option<Option<Coordinates>>,
    geometries: Option<Vec<Part<'a>>>,
    crs: Option<&'a RawValue>,
}

fn present<'de, T: Deserialize<'de>, D: Deserializer<'de>>(deserializer: D) -> Result<Option<T>, D::Error> {
    T::deserialize(deserializer).map(Some)
}

/// A part of a collection. It must have a type, or a run of `{}` would take 50 times its size.
#[derive(serde::Deserialize)]
#[serde(try_from = "Object<'a>", bound = "'de: 'a")]
struct Part<'a>(Object<'a>);

impl<'a> TryFrom<Object<'a>> for Part<'a> {
    type Error = &'static str;

    fn try_from(object: Object<'a>) -> Result<Self, Self::Error> {
        if object.kind.is_some() { Ok(Self(object)) } else { Err("a geometry has no type") }
    }
}

/// Any JSON at all, so that wrong coordinates make one bad row and not a broken file.
enum Coordinates {
    Number(f64),
    Position([f64; 2]),
    List(Vec<Coordinates>),
    /// Several positions in one array of numbers.
    Flat,
    Other(String),
}

/// Whether a cell starts as a GeoJSON geometry or feature does.
pub fn is_evident(text: &str) -> bool {
    text.starts_with('{') && text.contains("\"type\"") && text.contains("\"coordinates\"")
}

pub fn is_type(kind: &str) -> bool {
    let others = ["Feature", "FeatureCollection", "GeometryCollection"];
    TYPES.map(|(name, _)| name).iter().chain(&others).any(|name| name.eq_ignore_ascii_case(kind))
}

pub fn parse(text: &str, geometry: &mut Geometry) {
    match serde_json::from_str::<Object>(text) {
        Ok(object) => object.read(geometry),
        Err(_) => geometry.fail(Flaw::NotAGeometry, ""),
    }
}

/// The name in the `crs` member that GeoJSON had before RFC 7946, or in Esri's `spatialReference`.
pub fn system_in(member: &RawValue) -> String {
    /// Far more than any definition takes. A tree of JSON values is many times the size of its text.
    const LONGEST: usize = 16_384;
    let json = Some(member.get()).filter(|json| json.len() <= LONGEST);
    let value: Value = json.and_then(|json| serde_json::from_str(json).ok()).unwrap_or_default();
    let paths = ["/properties/name", "/properties/code", "/latestWkid", "/wkid", "/wkt", ""];
    match paths.into_iter().find_map(|path| value.pointer(path).filter(|found| !found.is_null())) {
        Some(Value::String(name)) => name.clone(),
        Some(Value::Number(code)) => format!("EPSG:{code}"),
        _ => member.get().to_owned(),
    }
}

impl Object<'_> {
    pub fn kind(&self) -> &str {
        self.kind.as_ref().map_or("", |kind| &kind.0)
    }

    /// Whether it is a feature or a geometry, though perhaps a bad one.
    pub fn has_shape(&self) -> bool {
        self.kind().eq_ignore_ascii_case("Feature")
            || (self.kind.is_some() && (self.coordinates.is_some() || self.geometries.is_some()))
    }

    pub fn read(&self, geometry: &mut Geometry) {
        if let Some(system) = self.crs.map(system_in) {
            if geometry.system.as_ref().is_some_and(|other| *other != system) && !geometry.vertices.is_empty()
            {
                geometry.fail(Flaw::ForeignSystem, &system);
            }
            geometry.system = Some(system);
        }
        let kind = self.kind();
        let known = TYPES.iter().find(|(name, _)| name.eq_ignore_ascii_case(kind));
        match (known, &self.coordinates, &self.geometries) {
            (Some(&(name, depth)), Some(Some(coordinates)), _) => {
                coordinates.collect(name, depth, true, geometry)
            }
            (Some(_), ..) => geometry.fail(Flaw::Geometry("has no coordinates"), kind),
            (.., Some(parts)) if kind == "GeometryCollection" => {
                parts.iter().for_each(|part| part.0.read(geometry))
            }
            _ if kind.eq_ignore_ascii_case("Feature") => match &self.geometry {
                Some(inner) => inner.iter().for_each(|inner| inner.read(geometry)),
                None => geometry.fail(Flaw::Missing, ""),
            },
            _ => geometry.fail(Flaw::Geometry("is not a GeoJSON geometry type"), kind),
        }
    }
}

impl Coordinates {
    fn collect(&self, name: &str, depth: usize, is_first: bool, geometry: &mut Geometry) {
        match (self, depth) {
            (&Self::Position(position), 0) => geometry.vertices.push(position),
            (Self::List(items), _) if depth > 0 || (items.is_empty() && name == "Point") => {
                let start = geometry.vertices.len();
                for item in items {
                    item.collect(name, depth - 1, geometry.vertices.len() == start, geometry);
                }
                if depth == 1 && !name.ends_with("Point") {
                    let role = if name.ends_with("Polygon") { Role::of_ring(is_first) } else { Role::Line };
                    geometry.join(start, role);
                }
            }
            (Self::Other(value), _) => geometry.fail(Flaw::NotANumber, value),
            _ => geometry.fail(Flaw::Geometry("has coordinates of the wrong shape for its type"), name),
        }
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
        let number = number::parse_plain(value.trim());
        Ok(number.map_or_else(|| Coordinates::Other(value.to_owned()), Coordinates::Number))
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
            (Number(x), Number(y)) => Position([x, y]),
            (Other(value), _) | (_, Other(value)) => Other(value),
            (first, second) => {
                let mut list = vec![first, second];
                while let Some(item) = items.next_element()? {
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
        Ok(if extra > 2 && matches!(whole, Position(_)) { Coordinates::Flat } else { whole })
    }
}
