//! Tells a route that has moved to another place from one that has only grown or shifted.

use girdle_geom::Point;

use crate::output::fit::{Fit, Part};
use crate::output::report::Outcome;

/// Of each part, and of the facilities.
const SAMPLES: usize = 32;
const SAMPLED_FACILITIES: usize = 1024;

/// A route may move by this share of its extent, which counts for at most a radian. That is a turn of 11° about an end.
const SHIFT_PER_EXTENT: f64 = 0.1;

/// In radians: what rounding and the search's gap may move an answer by.
const LEAST_JUMP: f64 = 1e-9;

/// Whether neither route lies along the other. On average, each is then too far from the other for their bands to meet.
pub fn is_between(before: Outcome, after: Outcome) -> bool {
    let [one, other] = [before, after].map(|own| samples(own.fit));
    let apart = mean_distance(&one, after.fit).min(mean_distance(&other, before.fit));
    let extent = |points: &[Point]| points.iter().map(|point| point.distance(points[0])).fold(0.0, f64::max);
    let shift = SHIFT_PER_EXTENT * extent(&one).min(extent(&other)).min(1.0);
    // A circle that is made to grow stays in its place.
    let [first, second] = [before, after].map(|own| own.task.radius_range()[0]);
    let growth = if after.fit.is_cut() { 0.0 } else { (second - first).abs() };
    apart > shift.max(reach(before) + reach(after)).max(LEAST_JUMP) + growth
}

/// Whether no map could tell them apart.
pub fn is_same(before: Outcome, after: Outcome) -> bool {
    let [one, other] = [before, after].map(|own| samples(own.fit));
    let apart = mean_distance(&one, after.fit).max(mean_distance(&other, before.fit));
    let [first, second] =
        [before, after].map(|own| own.fit.covered.as_ref().map(|covered| covered.half_width));
    first == second && apart <= LEAST_JUMP + 1e-3 * reach(after)
}

fn samples(fit: &Fit) -> Vec<Point> {
    let along = |part: &Part| {
        let arc = part.arc();
        (0..=SAMPLES).map(move |step| arc.point_at(arc.angle() * step as f64 / SAMPLES as f64))
    };
    fit.parts.iter().flat_map(along).collect()
}

fn mean_distance(points: &[Point], fit: &Fit) -> f64 {
    let distance = |&point: &Point| {
        fit.parts
            .iter()
            .map(|part| part.covering_arc().distance(part.end_of(point)))
            .fold(f64::INFINITY, f64::min)
    };
    points.iter().map(distance).sum::<f64>() / points.len() as f64
}

/// The half-width of its band or, without one, half of a typical facility's distance.
fn reach(outcome: Outcome) -> f64 {
    if let Some(covered) = &outcome.fit.covered {
        return covered.half_width;
    }
    let count = outcome.table.facilities().len();
    let sample =
        (0..count).step_by(count.div_ceil(SAMPLED_FACILITIES)).map(|index| outcome.connection(index));
    let size = sample.len() as f64;
    0.5 * sample.map(|own| own.footpoint().0.distance(own.end)).sum::<f64>() / size
}
