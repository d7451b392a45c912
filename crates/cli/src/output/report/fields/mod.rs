//! The JSON result. The comments here become the descriptions in its schema.

mod certainty;
mod circle;
mod obstacle;
mod status;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use self::certainty::{ArcConfidence, Confidence, CutShort, Ellipse, GreatCircleTest};
pub use self::circle::{Arc, Existing, Member, Orientation};
pub use self::obstacle::Contact;
pub use self::status::Status;
use crate::request::{CircleKind, Distance, LatLon, Method, Objective, PointName, Unit};

/// A circle or an arc, its value, and what is proven about it. Lengths are in `units`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(title = "Girdle result")]
pub struct Report {
    /// The version of this format. Fields may be added within a version.
    pub schema: u32,
    pub objective: Objective,
    pub circle: CircleKind,
    pub method: Method,
    pub distance_type: Distance,
    /// Whether a facility and its antipode are the same. Absent if not.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub axial: bool,
    /// What the circle had to meet. Absent if there were no conditions.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub conditions: Option<Conditions>,
    pub status: Status,
    /// The classic name of the answer when the radius is held at 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub point: Option<PointName>,
    /// The centre. For a great circle or for axes it is the northern one, which for orientations points down, unless
    /// `--center` or `--enclose` tells the two apart. This,
    /// the radius and the arc are absent only where `evaluate` scores `existing` alone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub center: Option<LatLon>,
    /// For concentric circles: the opposite pole, which is just as good a centre.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub antipode: Option<LatLon>,
    /// For orientation data: the centre in the field's terms. Every `lat` is then a plunge, and every `lon` a trend.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub orientation: Option<Orientation>,
    /// The radius in degrees. It is exactly 90 for a great circle, and more only for a concentric one.
    #[schemars(range(min = 0, max = 180))]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub radius_deg: Option<f64>,
    pub units: Unit,
    /// The radius, measured along the sphere.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub radius: Option<f64>,
    /// The objective of this circle over all facilities. A sum of squared distances is in the unit squared.
    /// For coverage it is the weight that is left out.
    pub value: f64,
    /// No allowed circle scores less. Null where nothing is proven.
    pub lower_bound: Option<f64>,
    /// `(value - lower_bound) / value`, or 0 for a value of 0. Null where nothing is proven. For coverage,
    /// `covered.gap` says more.
    pub gap: Option<f64>,
    /// For a sum of distances: the weighted mean distance, with each counted up to `within`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mean_distance: Option<f64>,
    /// For a sum of squared distances: the weighted root mean square distance, counted likewise.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rms_distance: Option<f64>,
    /// For a sum of plane distances: bounds on the best value by arc distance.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub arc_bounds: Option<Bounds>,
    /// With `within` or `share`: who is within that distance, or makes up that share.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub covered: Option<Covered>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub arc: Option<Arc>,
    /// Whether `arc` alone is the answer. Every distance is then to its nearest point, and the centre and the radius are
    /// those of the circle that it is cut from. Absent if not.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub arc_only: bool,
    /// For `--circles` above 1, and for `--concentric`: each circle, the one that serves the most weight first. The centre, the
    /// radius and the arc above are that one's, while the value, the bound and `covered` are about them all.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub circles: Vec<Member>,
    /// For `--existing`. The value, the bound and `covered` then count what exists too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub existing: Option<Existing>,
    /// The obstacles that it touches, which is to come as near as the clearance allows, and any that the user's own comes nearer to.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub contacts: Vec<Contact>,
    /// For `evaluate`: the options whose conditions the user's circle or arc breaks, such as `--avoid`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub broken: Vec<String>,
    /// For `--bootstrap`: how sure the circle is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub confidence: Option<Confidence>,
    /// For `--test-great`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub great_circle_test: Option<GreatCircleTest>,
    /// Present if the time limit or a signal came after the search for the best circle had finished.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cut_short: Option<CutShort>,
    /// For `evaluate --compare`: the best circle, and what it saves.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub compare: Option<Comparison>,
    /// How many rows were used.
    pub facilities: usize,
    /// How many rows `--skip-invalid` and `--missing` left out.
    pub skipped: usize,
    /// Guesses about the input that may be wrong, and doubts about the answer. Absent if there are none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    /// The sum of the weights.
    pub total_weight: f64,
    /// The size of the sphere.
    pub sphere_radius_km: f64,
    /// Up to 16 facilities that fix the circle, in input order. Empty where all of them do.
    pub support: Vec<Support>,
    pub stats: Stats,
}

/// Conditions on the circle. Each is present only if it was given.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Conditions {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub radius: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_radius: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_radius: Option<f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub through: Vec<LatLon>,
    /// The height of the orbit above the circle, which is its ground track.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub altitude: Option<f64>,
    /// How far coverage reaches, or the most that a distance counts for in a sum.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub within: Option<f64>,
    /// The fraction of the weight that a quantile must reach.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub share: Option<f64>,
    /// The greatest length of an arc. For `evaluate --compare` it is by default that of the user's own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_length: Option<f64>,
    /// Where the arc had to end. It may be the arc's `start` or its `end`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub from: Option<LatLon>,
    /// Likewise.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<LatLon>,
    /// The most circles or arcs to locate, if that is above 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub circles: Option<usize>,
    /// Whether there is a circle for each group, all about one centre. Absent if not.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub concentric: bool,
    /// The centre, where it was fixed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub center: Option<LatLon>,
    /// How many places and shapes were to be avoided.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub avoid: Option<usize>,
    /// How many were to be enclosed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub enclose: Option<usize>,
    /// The least distance from any of those.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clearance: Option<f64>,
}

/// The facilities that a circle covers.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Covered {
    pub facilities: usize,
    pub weight: f64,
    /// Their fraction of all the weight.
    pub share: f64,
    /// The greatest distance among them, or 0 if there are none.
    pub farthest: f64,
    /// For coverage, where a bound is proven: no allowed circle reaches more weight.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub upper_bound: Option<f64>,
    /// `(upper_bound - weight) / upper_bound`: how far short of the best this circle may be.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gap: Option<f64>,
    /// For places on the Earth, if any is covered: those that a GIS may find to be outside the band.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub edge: Option<Edge>,
}

/// The covered facilities that are within `width` of the band's edge. Distances on the ellipsoid can be longer by so much than
/// those on the sphere.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Edge {
    pub width: f64,
    pub facilities: usize,
    pub weight: f64,
}

impl Covered {
    /// For coverage, `upper_bound` and `gap`. A result that lacks them has its value and the bound on that instead.
    pub fn bound_and_gap(&self, value: f64, lower_bound: f64) -> (f64, f64) {
        self.upper_bound
            .zip(self.gap)
            .unwrap_or_else(|| covered_bound_and_gap(self.weight, value - lower_bound))
    }
}

/// For a circle that reaches `weight`, where another might reach `more` besides.
pub fn covered_bound_and_gap(weight: f64, more: f64) -> (f64, f64) {
    if more > 0.0 { (weight + more, more / (weight + more)) } else { (weight, 0.0) }
}

impl Report {
    /// The status of one of its circles, whatever became of the work after the search.
    pub fn search_status(&self, status: Status) -> Status {
        self.cut_short.filter(|_| status != Status::Evaluated).map_or(status, |cut| cut.search_status)
    }
}

/// An interval that holds a value.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Bounds {
    pub lower: f64,
    pub upper: f64,
}

/// The best circle beside the user's. Fields mean what they do in the result.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Comparison {
    pub status: Status,
    pub center: LatLon,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub antipode: Option<LatLon>,
    /// For concentric circles: how far the user's centre is from the nearer of these two poles.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub center_distance: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub orientation: Option<Orientation>,
    pub radius_deg: f64,
    pub radius: f64,
    pub value: f64,
    pub lower_bound: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub covered: Option<Covered>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub confidence: Option<Confidence>,
    /// Present if the best is an arc alone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub arc: Option<Arc>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub circles: Vec<Member>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub contacts: Vec<Contact>,
    /// The user's value less this one. It can be negative if the search stopped early or had conditions.
    pub saving: f64,
    /// `saving` as a fraction of the user's value, or 0 if that is 0.
    pub relative_saving: f64,
}

/// A facility that fixes the circle.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Support {
    /// Its line number in the file.
    pub row: u64,
    pub name: Option<String>,
    pub lat: f64,
    pub lon: f64,
    pub weight: f64,
    pub side: Side,
    /// Its unweighted distance to the circle, or with `arc_only` to the arc.
    pub distance: f64,
}

/// Where a facility lies. The inside is the side with the centre. In line with an arc but beyond its end is outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    Inside,
    On,
    Outside,
}

/// What the solve cost.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Stats {
    pub threads: usize,
    /// Solving time, without reading or writing.
    pub seconds: f64,
    /// Cells of centres that were bounded.
    pub cells: u64,
    /// Candidate circles that were constructed from facilities.
    pub candidates: u64,
    /// The instruction set of the kernels.
    pub simd: String,
}

impl Side {
    pub fn word(self) -> &'static str {
        match self {
            Self::Inside => "inside",
            Self::On => "on",
            Self::Outside => "outside",
        }
    }
}

impl From<girdle_engine::Side> for Side {
    fn from(side: girdle_engine::Side) -> Self {
        match side {
            girdle_engine::Side::Inside => Self::Inside,
            girdle_engine::Side::On => Self::On,
            girdle_engine::Side::Outside => Self::Outside,
        }
    }
}

/// The JSON Schema of what is written for a type, ending in a newline.
pub fn schema<T: JsonSchema>() -> String {
    let generator = schemars::generate::SchemaSettings::draft2020_12().for_serialize().into_generator();
    format!("{:#}\n", generator.into_root_schema_for::<T>().as_value())
}
