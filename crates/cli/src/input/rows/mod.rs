//! Rows of cells, which is all that a format yields, and the ways to cut text into them.

pub mod fixed;
pub mod record;
pub mod split;
