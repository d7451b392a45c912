//! The entry points for a whole circle.

use std::f64::consts::FRAC_PI_2;
use std::time::Instant;

use girdle_geom::Circle;
use girdle_geom::kernel::{Gauge, Level};

use super::control::Control;
use super::obstruction::{check_pins, explained};
use super::session::Session;
use super::solution::Solution;
use super::statement::{conclude, describe, prove};
use crate::api::{ArcProblem, Distance, Error, Line, Problem, Settings};
use crate::checkpoint::{State, fingerprint};
use crate::circle;
use crate::model::{Aggregate, Arrangement, Domain};
use crate::objective::Aim;
use crate::search::{Job, Saves, Tolerance};

/// Finds the best circle, in the current rayon pool.
///
/// # Errors
/// Those of [`check`], if there are no facilities or their weights overflow, and if obstacles leave no circle or the search
/// stops before it has one.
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
    let session =
        Session { settings, control, started, fingerprint: &|problem| fingerprint(problem, settings) };
    session.on_saved_points(problem, |problem| run(problem, &session))
}

fn run(problem: &Problem, session: &Session) -> Result<Solution, Error> {
    let Session { settings, control, started, .. } = *session;
    let tolerance = Tolerance::new(settings)?;
    let aim = Aim::new(problem)?;
    let has_closed_form = aim.band.is_none() && aim.rules.has_closed_form(problem.gauge()?);
    // Axes are summed in blocks, which hold the same ends whichever were given.
    if has_closed_form
        && !problem.axial
        && let Some(solution) = without_blocks(problem, &aim, tolerance, started)?
    {
        return Ok(solution);
    }
    let arrangement =
        if has_closed_form { Arrangement::AsGiven } else { circle::arrangement(settings.method) };
    let mut instance = aim.instance(problem, arrangement)?;
    let goal = aim.on(&instance);
    let unit = goal.value_unit();
    let resume = control.resume.map(|checkpoint| checkpoint.state.of_circle()).transpose()?;
    let (outcome, checkpoint) = session.monitor(problem, unit, |monitor, save| {
        let save = |snapshot, is_last| save(State::Circle(snapshot), is_last);
        circle::run(settings.method, Job::new(goal, tolerance, monitor), resume, &Saves(&save))
            .map_err(|error| explained(error, &ArcProblem::new(problem.clone()), false, &monitor.silent()))
    })?;

    let circle = instance.domain.circle(outcome.best.center, outcome.best.radius);
    let value = goal.value(circle.center(), circle.radius());
    let mut solution = describe(problem, goal, Line::Circle(circle), value, started);
    conclude(&mut solution, goal, tolerance, value, &outcome);
    if problem.distance == Distance::Plane && aim.is_linear() && aim.rules.aggregate() == Aggregate::Sum {
        // Lemma 4: a sine is below its angle, and any circle's arc value is above the best one.
        instance.gauge = Gauge::Arc;
        let upper = aim.on(&instance).value(circle.center(), circle.radius()) * unit;
        solution.arc_bounds = solution.lower_bound.map(|lower| [lower.min(upper), upper]);
    }
    solution.checkpoint = checkpoint;
    Ok(solution)
}

/// The closed form's solution, if the conditions allow one, straight from the facilities.
fn without_blocks(
    problem: &Problem,
    aim: &Aim,
    tolerance: Tolerance,
    started: Instant,
) -> Result<Option<Solution>, Error> {
    let instance = aim.instance(problem, Arrangement::Omitted)?;
    Ok(aim.rules.closed_form(&instance, Some(problem.facilities)).map(|(pole, bound)| {
        let (goal, circle) = (aim.on(&instance), instance.domain.circle(pole, FRAC_PI_2));
        let value = goal.value_over(problem.facilities, circle);
        let mut solution = describe(problem, goal, Line::Circle(circle), value, started);
        prove(&mut solution, goal, tolerance, value, Some(bound));
        solution
    }))
}

/// Scores a given circle, whether or not it meets the problem's conditions.
///
/// # Errors
/// If there are no facilities, their weights overflow, the conditions contradict each other, the distance or
/// the share does not suit the objective, or plane or slant distance is asked of a circle that is not great.
pub fn evaluate(problem: &Problem, circle: Circle) -> Result<Solution, Error> {
    let started = Instant::now();
    match problem.gauge()? {
        // One about a southern pole is a rounding smaller.
        _ if circle.radius() >= FRAC_PI_2.next_down() => {}
        Gauge::Arc => {}
        Gauge::Plane => return Err(Error::PlaneNeedsGreatCircle),
        Gauge::Slant(_) => return Err(Error::Orbit("it must lie above a great circle")),
    }
    let aim = Aim::new(problem)?;
    let mut instance = aim.instance(problem, Arrangement::AsGiven)?;
    // The conditions may allow only great circles, but this one need not meet them.
    instance.domain.is_axial = problem.axial;
    let goal = aim.on(&instance);
    Ok(describe(problem, goal, Line::Circle(circle), goal.value(circle.center(), circle.radius()), started))
}

/// Checks all that does not depend on the facilities, which may be empty here.
///
/// # Errors
/// If the conditions leave no circle, the distance or the share does not suit the objective, a gap is out
/// of range, the method does not apply, or the environment variable `GIRDLE_SIMD` names no instruction set.
pub fn check(problem: &Problem, settings: &Settings) -> Result<(), Error> {
    let domain = Domain::new(problem)?;
    check_pins(problem)?;
    Tolerance::new(settings)?;
    let aim = Aim::new(problem)?;
    Level::chosen().map_err(Error::SimdLevel)?;
    let applies = |method: &_| circle::applies(*method, problem, &aim, &domain);
    if applies(&settings.method) {
        return Ok(());
    }
    let applicable = circle::ALL.into_iter().filter(applies).collect();
    Err(Error::MethodDoesNotApply { method: settings.method, applicable })
}
