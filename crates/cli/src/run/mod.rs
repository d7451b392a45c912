//! Checks a request and carries it out.

mod ending;
pub mod pool;
mod task;

pub use ending::Ending;
pub use task::{Task, point};
