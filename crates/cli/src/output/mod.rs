//! Everything that is written about a result.

mod curve;
mod document;
pub mod escape;
pub mod file;
mod geojson;
mod map;
pub mod number;
mod outcome;
mod report;
mod residuals;
mod summary;
pub mod tabular;
mod text;

pub use document::{Document, Documents};
pub use escape::shown;
pub use outcome::Outcome;
pub use report::{Report, schema};
