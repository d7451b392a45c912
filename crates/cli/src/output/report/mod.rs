//! The JSON result, from which the other documents take their figures.

mod certainty;
mod conditions;
mod edge;
mod fields;
mod orientation;
mod outcome;

pub use certainty::{Certainty, SIGNIFICANT};
pub use fields::*;
pub use outcome::Outcome;
