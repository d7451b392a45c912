//! Everything that is written about a result.

mod axes;
mod curve;
mod document;
pub mod file;
mod fit;
mod format;
mod geojson;
mod geometry;
#[cfg(feature = "geopackage")]
mod geopackage;
mod layers;
mod map;
mod report;
mod residuals;
mod summary;
mod sweep;

pub use document::{Document, Documents, SweepDocument, check_geopackage};
pub use fit::{Fit, Nearest, Network, Part, Share};
pub use format::escape::shown;
pub use format::{escape, number, tabular};
pub use report::{
    Arc, Certainty, Conditions, Confidence, Covered, CutShort, Existing, GreatCircleTest, Member,
    Orientation, Outcome, Report, Status, covered_bound_and_gap, schema,
};
pub use summary::called;
pub use sweep::{Sweep, SweepPoint};
#[cfg(feature = "python")]
pub use {
    curve::Curve,
    geometry::Geometry,
    layers::{Field, Layer},
};
