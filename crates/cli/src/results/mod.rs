//! The results file of a batch: one JSON object a line, only ever appended to.

mod columns;
mod entry;
mod journal;
mod line;
mod reader;

pub use columns::columns;
pub use entry::{Entry, State, current};
pub use journal::Journal;
pub use line::{Identity, schema};
pub use reader::read;
