//! Places in options and results. The reader parses their spellings, since it knows those of files.

use girdle_geom::Point;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// In radians: the default absolute gap, within which a search cannot tell places or radii apart.
pub const SAME_PLACE: f64 = 1e-13;

/// A place, in degrees north and east.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct LatLon {
    pub lat: f64,
    pub lon: f64,
}

impl From<Point> for LatLon {
    fn from(point: Point) -> Self {
        Self { lat: point.latitude_degrees(), lon: point.longitude_degrees() }
    }
}

impl LatLon {
    pub fn point(self) -> Result<Point, girdle_geom::Error> {
        Point::from_degrees(self.lat, self.lon)
    }

    pub fn is_at(self, point: Point) -> bool {
        self.point().is_ok_and(|own| own.distance(point) <= SAME_PLACE)
    }

    /// The same place with its longitude from -180 to 180.
    pub fn wrapped(self) -> Self {
        if self.lon.abs() > 180.0 {
            Self { lon: self.lon - 360_f64.copysign(self.lon), ..self }
        } else {
            self
        }
    }
}

/// A place in an option. A batch hashes it as it was given.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Place {
    At(LatLon),
    /// That of a facility, which only the file can tell.
    Named(String),
}

/// Where a shape comes from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Origin {
    /// Its own name, or that of the facility that stands for it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// Absent for a place.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// Its number from 1 among the shapes of that file, where each part of a feature counts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shape: Option<usize>,
    /// The line or the record of that file at which it starts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub row: Option<u64>,
    /// For a place.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at: Option<LatLon>,
}

impl Origin {
    pub fn of_place(at: LatLon, name: Option<&str>) -> Self {
        Self { name: name.map(str::to_owned), at: Some(at.wrapped()), ..Self::default() }
    }
}

/// Where the places of a question are. Until the file is read, those that it names are missing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Places {
    pub center: Option<LatLon>,
    pub from: Option<LatLon>,
    pub to: Option<LatLon>,
    pub through: Vec<LatLon>,
    #[serde(default)]
    pub avoided: Vec<Origin>,
    #[serde(default)]
    pub enclosed: Vec<Origin>,
}

impl Places {
    pub fn ends(&self) -> impl Iterator<Item = LatLon> + use<> {
        self.from.into_iter().chain(self.to)
    }

    pub fn count(&self) -> usize {
        self.pinned_count() + self.avoided.len() + self.enclosed.len()
    }

    pub fn pinned_count(&self) -> usize {
        self.center.into_iter().chain(self.ends()).count() + self.through.len()
    }
}
