//! What a solution says of its answer, and what is proven about it.

use std::time::Instant;

use girdle_geom::Circle;
use girdle_geom::kernel::DISTANCE_ERROR;

use super::covered::Covered;
use super::solution::{Solution, Stats};
use super::support::support;
use crate::api::{Line, Problem, Status};
use crate::objective::Goal;
use crate::search::{Outcome, Tolerance};

/// An answer of this (scaled) value, with nothing proven.
pub(super) fn describe(
    problem: &Problem,
    goal: Goal,
    answer: Line,
    value: f64,
    started: Instant,
) -> Solution {
    let covered = goal.band.map(|band| Covered::new(problem, goal, band, answer, value));
    let support = support(problem, goal, answer, value, covered.as_ref());
    Solution { support, covered, ..bare(goal, answer.circle(), value, started) }
}

/// The same with nothing about single facilities.
pub(super) fn bare(goal: Goal, circle: Circle, value: f64, started: Instant) -> Solution {
    let (sites, threads, simd) =
        (&goal.instance.sites, rayon::current_num_threads(), goal.instance.level.name());
    Solution {
        circle,
        value: value * goal.value_unit(),
        lower_bound: None,
        status: Status::Evaluated,
        total_weight: sites.total_weight * sites.weight_unit,
        support: Vec::new(),
        covered: None,
        arc_bounds: None,
        checkpoint: None,
        stats: Stats { threads, elapsed: started.elapsed(), cells: 0, candidates: 0, simd },
    }
}

/// Adds how a search ended, and what it cost.
pub(super) fn conclude<C>(
    solution: &mut Solution,
    goal: Goal,
    tolerance: Tolerance,
    value: f64,
    outcome: &Outcome<C>,
) {
    prove(solution, goal, tolerance, value, outcome.lower_bound);
    solution.status = outcome.stopped.unwrap_or(solution.status);
    (solution.stats.cells, solution.stats.candidates) = (outcome.cells, outcome.candidates);
}

/// States a (scaled) bound in a solution of this (scaled) value, and whether it proves that optimal.
pub(super) fn prove(
    solution: &mut Solution,
    goal: Goal,
    tolerance: Tolerance,
    value: f64,
    bound: Option<f64>,
) {
    solution.status = Status::Heuristic;
    let Some(bound) = bound else { return };
    // A band's leeway may let an answer score less than its bound.
    let ceiling = value + goal.worth_of(DISTANCE_ERROR, value) + 1e-14 * value;
    debug_assert!(bound <= ceiling || goal.band.is_some() || goal.instance.domain.obstacles.is_some());
    let bound = goal.value_step().map_or(bound, |step| (bound / step).ceil() * step);
    let bound = (bound - goal.instance.sites.added_weight).max(0.0).min(value);
    solution.lower_bound = Some(bound * goal.value_unit());
    let cover = solution.covered.as_mut().filter(|_| goal.covered_weight(value).is_some());
    let gap_of_cover = cover.and_then(|cover| {
        cover.bound_by(bound * goal.value_unit(), &goal.instance.sites);
        cover.gap()
    });
    if tolerance.is_met(goal, value, bound) && gap_of_cover <= Some(tolerance.relative) {
        solution.status = Status::Optimal;
    }
}
