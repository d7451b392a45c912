//! How much of a cover rests on taking the Earth as a sphere.

use rayon::prelude::*;

use super::fields::Edge;
use crate::input::Table;
use crate::output::fit::Fit;
use crate::request::{Distance, Task};

/// The greatest radius of curvature of WGS 84, which it has at the poles. No distance grows by more than this over the sphere's radius.
const FLATTEST_KM: f64 = 6399.594;

/// That growth on the usual sphere, which is 0.45%, rounded up.
const LEAST_ERROR: f64 = 0.005;

/// `None` where no ellipsoid is meant, or nothing is covered.
pub fn of(task: &Task, table: &Table, fit: &Fit) -> Option<Edge> {
    let is_on_the_ground = task.is_on_earth() && task.question.conditions.distance == Distance::Arc;
    let covered = fit.covered.as_ref().filter(|covered| is_on_the_ground && covered.facilities > 0)?;
    let width = covered.half_width * LEAST_ERROR.max(FLATTEST_KM / task.scale.sphere_radius_km() - 1.0);
    let members = table.facilities().par_iter().enumerate().filter(|&(index, facility)| {
        covered.contains(index)
            && fit.connection(index, facility.point()).signed_distance().abs() > covered.half_width - width
    });
    let weights: Vec<_> = members.map(|(_, facility)| facility.weight()).collect();
    // Adding zero leaves no sign on an empty sum.
    Some(Edge {
        width: task.scale.length(width),
        facilities: weights.len(),
        weight: weights.iter().sum::<f64>() + 0.0,
    })
}
