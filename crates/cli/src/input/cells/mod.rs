//! The values that one cell can hold.

pub mod angle;
pub mod decimal;
pub mod number;
pub mod pair;
pub mod wkt;
