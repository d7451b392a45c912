//! The process's own surroundings: standard error, signals and the exit code.

mod console;
pub mod exit;
pub mod progress;
pub mod signals;

pub use console::{Console, StatusLine, clock};
