//! The band round what is built, as a polygon that holds exactly the facilities that are covered.

use rayon::prelude::*;

use super::feature::{Feature, Fields};
use crate::output::fit::Part;
use crate::output::geometry::Geometry;
use crate::output::report::Outcome;
use crate::request::Distance;

/// How far the outline may be from the band's edge, as a share of the half-width, unless a facility is nearer to the edge.
const TOLERANCE: f64 = 1e-4;

/// Even then it is no truer than this share of the corridor's length, which takes some ten thousand vertices.
const FINEST_PER_LENGTH: f64 = 1e-8;

/// In radians: several of the steps that positions are rounded to.
const FINEST: f64 = 1e-13;

/// One for each part, if there is a band.
pub fn corridors<'a>(outcome: &Outcome<'a>) -> Vec<Feature<'a>> {
    let Outcome { task, fit, .. } = *outcome;
    let Some(covered) = &fit.covered else { return Vec::new() };
    let [farthest_in, nearest_out] = margins(outcome);
    let corridor = |(index, part): (usize, &Part)| {
        let (facilities, weight) = fit.served_by(index).filter(|_| fit.is_built(index))?;
        let finest = (FINEST_PER_LENGTH * (part.arc().length() + covered.half_width)).max(FINEST);
        let tolerance = (TOLERANCE * covered.half_width).min((nearest_out - farthest_in) / 4.0).max(finest);
        let width = covered.half_width.min(nearest_out - 2.0 * tolerance).max(farthest_in + 2.0 * tolerance);
        let fields = Fields::default()
            .integer("number", index + 1)
            .real(
                "half_width",
                task.within()
                    .filter(|_| task.question.conditions.distance == Distance::Arc)
                    .unwrap_or(task.scale.length(covered.half_width)),
            )
            .word("units", task.scale.unit())
            .integer("facilities", facilities)
            .real("weight", weight);
        Some(Feature { geometry: Geometry::corridor(&part.arc(), width, tolerance), fields })
    };
    fit.parts.iter().enumerate().filter_map(corridor).collect()
}

/// Along the sphere: the greatest distance of a covered facility, and the least of any other.
fn margins(outcome: &Outcome) -> [f64; 2] {
    let own = |index| {
        let connection = outcome.connection(index);
        let distance = connection.footpoint().0.distance(connection.end);
        if connection.is_covered == Some(false) { [0.0, distance] } else { [distance, f64::INFINITY] }
    };
    let all = (0..outcome.table.facilities().len()).into_par_iter().map(own);
    all.reduce(|| [0.0, f64::INFINITY], |one, other| [one[0].max(other[0]), one[1].min(other[1])])
}
