//! Each kind of file gives the right facilities through the real binary, or the right refusal.

mod bad_rows;
mod columns;
mod containers;
mod exports;
mod geojson;
mod groups;
mod headerless;
mod limits;
mod reading;
#[path = "../support/mod.rs"]
mod support;
mod text;
mod weights;
mod xlsx;
