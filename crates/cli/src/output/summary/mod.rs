//! The result in a planner's words, which the text output and the maps share.

mod arc;
mod certainty;
mod facts;
pub mod groups;
mod network;
mod obstacles;
mod proof;
pub mod text;

pub use facts::{Fact, Summary, capitalised};
pub use obstacles::called;
