//! Each kind of file gives the right facilities through the real binary, or the right refusal.

mod bad_rows;
mod causes;
mod columns;
mod containers;
mod declared;
mod exports;
mod geojson;
#[cfg(feature = "geopackage")]
mod geopackages;
mod groups;
mod guesses;
mod headerless;
mod kept;
mod limits;
mod orientations;
#[cfg(feature = "parquet")]
mod parquet;
mod placeholders;
mod projected;
mod reading;
mod records;
mod shapefiles;
mod spreadsheets;
#[path = "../support/mod.rs"]
mod support;
mod text;
mod units;
mod weights;
mod xlsx;
mod xml;
