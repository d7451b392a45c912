//! What is known of a file before its rows are read, and what is left for them to settle.

use std::sync::Arc;

use crate::input::crs::System;
use crate::input::evidence::Evidence;
use crate::input::rows::record::Separator;
use crate::request::Kind;

#[derive(Clone)]
pub struct Context {
    pub kind: Kind,
    pub separator: Separator,
    pub evidence: Evidence,
    pub order: OrderBasis,
    pub swap_advice: String,
    pub groups_by_segment: bool,
    /// Whether each segment, feature or track is a subgroup.
    pub subgroups_by_segment: bool,
    pub wants_shapes: bool,
    pub kept_names: Vec<String>,
    pub is_projected: bool,
    /// For shapes, whose rows stay in the file's coordinates: the system, unless they are plain degrees.
    pub system: Option<Arc<System>>,
    /// Whether `--lat` and `--lon` can choose other columns.
    pub has_columns: bool,
    /// Whether the header calls them latitude and longitude, and not X and Y.
    pub names_angles: bool,
    pub converted_from: Option<&'static str>,
    pub may_be_hours: bool,
    pub may_be_radians: bool,
}

/// What the order of the two coordinates rests on.
#[derive(Clone, Copy, PartialEq)]
pub enum OrderBasis {
    /// The file or a flag gives it.
    Stated,
    /// Latitude is taken to come first, as maps copy it. The rows may bear that out.
    Assumed,
    /// Rows hold their angles as written, for the whole file to put in order.
    Open,
}
