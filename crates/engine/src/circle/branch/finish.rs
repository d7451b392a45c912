//! Finishes a nearly optimal circle exactly, from the facilities that define it.
//!
//! The search leaves a circle within the gap of the optimum. A local model then picks out the facilities
//! and limits that hold the optimum in place, and Newton steps make their equations true to rounding. No
//! proof depends on this: a circle is kept only if it is allowed and scores no worse.

use girdle_geom::internal::{ROUNDOFF, point_along, vector_of};

use super::simplex;
use crate::bounds::Probe;
use crate::model::Scored;
use crate::objective::Goal;

/// Newton steps double the digits, so this leaves room for several changes of the facilities that hold the circle.
const MOST_STEPS: u64 = 12;

/// What rounding typically does to a distance.
const NOISE: f64 = 4.0 * ROUNDOFF;

/// Values that differ by what this length is worth are equal, and the later circle is the more finished. One
/// heavy facility's rounding can outweigh all that the light ones gain, and its miss has that of a radius too.
const TIE: f64 = 4.0 * NOISE;

/// The finished circle, and how many were tried.
pub(super) fn finish(goal: Goal, start: Scored) -> (Scored, u64) {
    let (instance, domain) = (goal.instance, &goal.instance.domain);
    let noise = |value: f64| goal.worth_of(TIE, value) + NOISE * value;
    let (mut best, mut current, mut tried) = (start, start, 0);
    let mut least_value = start.value;
    let mut consider = |candidate: Scored| {
        least_value = least_value.min(candidate.value);
        let is_kept = candidate.value <= least_value + noise(least_value);
        if is_kept {
            best = candidate;
        }
        is_kept
    };
    let mut nearest_site = None;
    while tried < MOST_STEPS && current.value > 0.0 && current.value.is_finite() {
        let view = instance.view(current.center);
        let mut model = goal.rules.local_model(&Probe::exact(instance, &view), current);
        model.add_conditions(instance, &view, current.radius);
        nearest_site = nearest_site.or(model.nearest_site);
        let (step, correction) = simplex::minimise(model);
        let correction = correction.filter(|correction| correction.xy().norm() < step.xy().norm());
        let step = step + correction.unwrap_or_default();
        let moved = vector_of(current.center) + view.frame.tangent([step.x, step.y]);
        let length = step.xy().norm();
        let Some(center) = point_along(moved).filter(|_| length > 0.0) else { break };

        let (radius, slack) = (current.radius + step.z, length + NOISE);
        current = goal.best_circle_near(domain.nearest_center(center), [radius - slack, radius + slack]);
        let is_kept = consider(current);
        tried += 1;
        // A Newton step leaves an error of its square times the curvature, which is about 1/sin r. A corrected one
        // leaves its length times the correction instead.
        let rest = correction
            .filter(|_| is_kept)
            .map_or(length, |correction| correction.xy().norm() + length * length);
        if length <= NOISE || length * rest <= 0.01 * ROUNDOFF * current.radius.sin() {
            break;
        }
    }
    // The best point is often a facility, at the tip of a cone that no Newton step finds.
    if let Some(site) = nearest_site.filter(|_| domain.radii.greatest == 0.0) {
        consider(goal.best_circle_at(site));
        tried += 1;
    }
    (best, tried)
}
