//! The default method: branch-and-cut over polygons of centres. `docs/proof.md` derives its bounds.

mod cell;
mod compact;
mod confine;
mod cut;
mod finish;
mod relaxer;
mod simplex;
mod start;
mod step;
#[cfg(test)]
mod tests;
mod vagueness;
mod valley;
mod weight_caps;

use std::f64::consts::FRAC_PI_2;

use girdle_geom::kernel::DISTANCE_ERROR;
use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::model::{Centers, Scored};
use crate::objective::Goal;
use crate::passes::SUM_ERROR;
use crate::search::{Job, Outcome, Queue, SavedQueue, Saves, Snapshot, search};
use cell::{Cell, SavedCell};
use step::BranchAndCut;

/// The search in a checkpoint.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Saved {
    #[serde(flatten)]
    queue: SavedQueue<SavedCell>,
    /// The largest weight, while the search is still the one with capped weights.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    weight_cap: Option<f64>,
}

pub(super) fn run(
    job: Job,
    resume: Option<Snapshot<&Saved>>,
    saves: &Saves<Saved>,
) -> Result<Outcome, Error> {
    let goal = job.goal;
    let proven =
        |best, bound| Outcome { best, lower_bound: Some(bound), stopped: None, cells: 0, candidates: 0 };
    if let Centers::Few { error, .. } = goal.instance.domain.centers {
        // Every allowed circle is scored, so only rounding stands between the value and the bound.
        let best = start::first_circle(goal);
        let rounding = goal.worth_of(DISTANCE_ERROR + error, best.value) + SUM_ERROR * best.value;
        return Ok(proven(best, best.value - rounding));
    }
    if let Some((pole, bound)) = goal.rules.closed_form(goal.instance) {
        return Ok(proven(goal.score(pole, FRAC_PI_2), bound));
    }

    // Where the absolute gap would hide the light facilities, a search with the heavy ones capped goes
    // first. It finds the circle, and its bound holds for the true weights too.
    let weight_cap = match &resume {
        Some(snapshot) => snapshot.search.weight_cap,
        None => weight_caps::revealing_cap(goal, job.tolerance.absolute),
    };
    let Some(most) = weight_cap else { return stage(job, None, resume, None, saves) };
    if most <= 0.0 {
        return Err(Error::DamagedCheckpoint);
    }
    let capped = Goal { instance: &goal.instance.capped(most), ..goal };
    let mut first = stage(Job { goal: capped, ..job }, weight_cap, resume, None, saves)?;
    first.best = goal.best_circle_at(first.best.center);
    if first.stopped.is_some() {
        return Ok(first);
    }
    first.best = finish::finish(goal, first.best).0;
    stage(job, None, None, Some(first), saves)
}

/// One whole search, from a checkpoint, from what an earlier search found, or from nothing.
fn stage(
    job: Job,
    weight_cap: Option<f64>,
    resume: Option<Snapshot<&Saved>>,
    earlier: Option<Outcome>,
    saves: &Saves<Saved>,
) -> Result<Outcome, Error> {
    let (goal, brancher) = (job.goal, BranchAndCut::new(job.goal));
    let start = |first: Scored, bound: f64, cells_before| {
        let (bound, coarseness) = (bound.max(goal.floor()), brancher.relaxer.coarsest());
        let cell = |polygon| Cell { polygon, bound, coarseness, parent: None };
        (first, Queue::new(goal.instance.domain.polygons().into_iter().map(cell).collect(), cells_before))
    };
    let (first, queue) = match (resume, earlier) {
        (Some(snapshot), _) => Queue::resume(&brancher, goal, &snapshot.with(&snapshot.search.queue))?,
        (None, Some(earlier)) => start(earlier.best, earlier.lower_bound.unwrap_or(0.0), earlier.cells),
        (None, None) => start(start::first_circle(goal), 0.0, 0),
    };
    let save =
        |snapshot: Snapshot<_>, is_last| saves.0(snapshot.map(|queue| Saved { queue, weight_cap }), is_last);
    let mut outcome = search(&brancher, job, first, queue, &Saves(&save));
    if outcome.stopped.is_none() {
        (outcome.best, outcome.candidates) = finish::finish(goal, outcome.best);
    }
    Ok(outcome)
}
