//! Finds the best circle for weighted facilities on a sphere, and proves that it is the best.

mod checkpoint;
mod control;
mod error;
mod problem;
mod settings;
mod solution;

pub use checkpoint::Checkpoint;
pub use control::{Control, Progress};
pub use error::Error;
pub use girdle_geom::{Circle, Point};
pub use problem::{Distance, Facility, Objective, Problem};
pub use settings::{Method, Settings};
pub use solution::{Side, Solution, Stats, Status, Support};
