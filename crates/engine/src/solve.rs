//! The entry points: check the problem, run a method, and state what its result proves.

use std::time::Instant;

use girdle_geom::Circle;
use girdle_geom::kernel::DISTANCE_ERROR;

use crate::checkpoint::fingerprint;
use crate::domain::Domain;
use crate::instance::Instance;
use crate::methods::{self, Job};
use crate::monitor::Monitor;
use crate::sites::Sites;
use crate::support::support;
use crate::tolerance::Tolerance;
use crate::{Control, Distance, Error, Objective, Problem, Settings, Solution, Stats, Status};

/// Finds the best circle, in the current rayon pool.
///
/// # Errors
/// Those of [`check`], and if there are no facilities or their weights overflow.
pub fn solve(problem: &Problem, settings: &Settings) -> Result<Solution, Error> {
    solve_with(problem, settings, Control::default())
}

/// [`solve`] with progress reports, cancellation or checkpoints.
///
/// # Errors
/// Those of [`solve`], and if the checkpoint to resume from is damaged or belongs to another solve.
pub fn solve_with(problem: &Problem, settings: &Settings, control: Control) -> Result<Solution, Error> {
    let started = Instant::now();
    check(problem, settings)?;
    let tolerance = Tolerance::new(settings)?;
    let instance = Instance::new(problem, Sites::sorted)?;
    let unit = instance.sites.weight_unit;

    let keeps_checkpoints = control.save.is_some() || control.resume.is_some();
    let fingerprint = if keeps_checkpoints { fingerprint(problem, &instance, settings) } else { 0 };
    let resume = control.resume.map(|checkpoint| checkpoint.state_for(fingerprint)).transpose()?;
    let monitor = Monitor::new(control, started, settings.time_limit, unit, fingerprint);
    let outcome =
        methods::run(settings.method, Job { instance: &instance, tolerance, monitor: &monitor, resume })?;

    let circle = instance.domain.circle(outcome.best.center, outcome.best.radius);
    let value = instance.score(circle.center(), circle.radius()).value;
    debug_assert!(
        outcome.lower_bound <= Some(value + instance.worth_of(DISTANCE_ERROR, value) + 1e-14 * value)
    );
    let bound = outcome.lower_bound.map(|bound| bound.max(0.0).min(value));
    let mut solution = describe(&instance, circle, value, started);
    solution.lower_bound = bound.map(|bound| bound * unit);
    solution.status = match outcome.stopped {
        Some(status) => status,
        None if bound.is_some_and(|bound| tolerance.is_met(&instance, value, bound)) => Status::Optimal,
        None => Status::Heuristic,
    };
    if (problem.objective, problem.distance) == (Objective::Minisum, Distance::Plane) {
        // Lemma 4: a sine is below its angle, and any circle's arc value is above the best one.
        let by_arc = Instance { distance: Distance::Arc, ..instance };
        let upper = by_arc.score(circle.center(), circle.radius()).value * unit;
        solution.arc_bounds = solution.lower_bound.map(|lower| [lower.min(upper), upper]);
    }
    solution.checkpoint = outcome.checkpoint;
    solution.stats.cells = outcome.cells;
    solution.stats.candidates = outcome.candidates;
    Ok(solution)
}

/// Scores a given circle, whether or not it meets the problem's conditions.
///
/// # Errors
/// If there are no facilities, their weights overflow, the conditions contradict each other, or plane
/// distance is asked of a circle that is not great.
pub fn evaluate(problem: &Problem, circle: Circle) -> Result<Solution, Error> {
    let started = Instant::now();
    if problem.distance == Distance::Plane && circle != Circle::great(circle.center()) {
        return Err(Error::PlaneNeedsGreatCircle);
    }
    let instance = Instance::new(problem, Sites::unsorted)?;
    Ok(describe(&instance, circle, instance.score(circle.center(), circle.radius()).value, started))
}

/// Checks all that does not depend on the facilities, which may be empty here.
///
/// # Errors
/// If the conditions leave no circle, a gap is out of range, or the method does not apply.
pub fn check(problem: &Problem, settings: &Settings) -> Result<(), Error> {
    let domain = Domain::new(problem)?;
    Tolerance::new(settings)?;
    let applies = |method: &_| methods::applies(*method, problem, &domain);
    if applies(&settings.method) {
        return Ok(());
    }
    let applicable = methods::ALL.into_iter().filter(applies).collect();
    Err(Error::MethodDoesNotApply { method: settings.method, applicable })
}

fn describe(instance: &Instance, circle: Circle, value: f64, started: Instant) -> Solution {
    let sites = &instance.sites;
    let support = support(instance, circle, value);
    let (threads, simd) = (rayon::current_num_threads(), instance.level.name());
    Solution {
        circle,
        value: value * sites.weight_unit,
        lower_bound: None,
        status: Status::Evaluated,
        total_weight: sites.total_weight * sites.weight_unit,
        support,
        arc_bounds: None,
        checkpoint: None,
        stats: Stats { threads, elapsed: started.elapsed(), cells: 0, candidates: 0, simd },
    }
}
