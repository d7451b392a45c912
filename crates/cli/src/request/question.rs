//! What was asked, in the words that the options and the JSON result share.

use std::fmt;

use clap::ValueEnum;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::units::Length;

/// The options that a result has to repeat.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Question {
    pub objective: Objective,
    pub circle: CircleKind,
    pub method: Method,
    pub distance: Distance,
    /// The centre of the user's own circle, for `evaluate`.
    pub center: Option<LatLon>,
    /// The radius of the user's own circle if there is a `center`, and otherwise a condition.
    pub radius: Option<Length>,
    pub min_radius: Option<Length>,
    pub max_radius: Option<Length>,
    pub through: Vec<LatLon>,
}

/// A place, in degrees north and east.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct LatLon {
    pub lat: f64,
    pub lon: f64,
}

impl From<girdle_geom::Point> for LatLon {
    fn from(point: girdle_geom::Point) -> Self {
        Self { lat: point.latitude_degrees(), lon: point.longitude_degrees() }
    }
}

impl LatLon {
    pub fn point(self) -> Result<girdle_geom::Point, girdle_geom::Error> {
        girdle_geom::Point::from_degrees(self.lat, self.lon)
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

/// Declares an option's values, which print and serialise as they are typed. The first is the default.
macro_rules! choice {
    ($(#[$about:meta])* $name:ident { $($(#[$help:meta])* $value:ident,)+ }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ValueEnum, Serialize, Deserialize, JsonSchema)]
        #[serde(rename_all = "lowercase")]
        pub enum $name {
            $($(#[$help])* $value,)+
        }

        impl Default for $name {
            fn default() -> Self {
                Self::value_variants()[0]
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.pad(self.to_possible_value().ok_or(fmt::Error)?.get_name())
            }
        }
    };
}

choice! {
    /// What is minimised.
    Objective {
        /// The weighted sum of distances
        Minisum,
        /// The largest weighted distance
        Minimax,
        /// The weighted sum of squared distances
        Squares,
    }
}

choice! {
    /// Which circles are allowed.
    CircleKind {
        /// Circles of any radius
        Any,
        /// Great circles only
        Great,
    }
}

choice! {
    /// How the circle is found.
    Method {
        /// Branch-and-cut: fast, proven, and for every problem
        Branch,
        /// Try the circles that pairs, triples or quadruples of facilities define
        Enumerate,
        /// Branch-and-bound over latitude and longitude
        Grid,
        /// Iterate from several starts, with no proof
        Weiszfeld,
    }
}

choice! {
    /// How a facility's distance is measured.
    Distance {
        /// Along the sphere
        Arc,
        /// Straight to a great circle's plane
        Plane,
    }
}

impl From<Objective> for girdle_engine::Objective {
    fn from(objective: Objective) -> Self {
        match objective {
            Objective::Minisum => Self::Minisum,
            Objective::Minimax => Self::Minimax,
            Objective::Squares => Self::Squares,
        }
    }
}

impl From<Method> for girdle_engine::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Branch => Self::Branch,
            Method::Enumerate => Self::Enumerate,
            Method::Grid => Self::Grid,
            Method::Weiszfeld => Self::Weiszfeld,
        }
    }
}

impl From<Distance> for girdle_engine::Distance {
    fn from(distance: Distance) -> Self {
        match distance {
            Distance::Arc => Self::Arc,
            Distance::Plane => Self::Plane,
        }
    }
}
