//! What was asked, as plain data with units.

mod input;
mod problem;
mod question;
mod units;
pub mod values;

pub use input::{InputArgs, Mark, Order};
pub use problem::{ConditionArgs, ProblemArgs, SearchArgs, ThreadArgs};
pub use question::{CircleKind, Distance, LatLon, Method, Objective, Question};
pub use units::{Length, Scale, Unit, UnitArgs};
