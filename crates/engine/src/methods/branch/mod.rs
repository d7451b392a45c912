//! The default method: branch-and-cut over polygons of centres. `docs/proof.md` derives its bounds.

mod cell;
mod compact;
mod confine;
mod cut;
mod finish;
mod simplex;
mod start;
mod step;
#[cfg(test)]
mod tests;
mod weight_caps;

use girdle_geom::kernel::DISTANCE_ERROR;

use crate::error::Error;
use crate::model::Centers;
use crate::passes::SUM_ERROR;
use crate::search::{Job, Outcome, Queue, SavedQueue, Saves, Snapshot, search};
use cell::{Cell, SavedCell};
use step::BranchAndCut;

pub(super) type Saved = SavedQueue<SavedCell>;

pub(super) fn run(
    job: Job,
    resume: Option<Snapshot<&Saved>>,
    saves: &Saves<Saved>,
) -> Result<Outcome, Error> {
    let (goal, domain) = (job.goal, &job.goal.instance.domain);
    let brancher = BranchAndCut::new(goal);
    let (first, queue) = match resume {
        Some(snapshot) => Queue::resume(&brancher, goal, &snapshot)?,
        None => {
            let (bound, coarseness) = (goal.rules.floor(goal.instance), brancher.coarsest());
            let cell = |polygon| Cell { polygon, bound, coarseness, parent: None };
            (start::first_circle(goal), Queue::new(domain.polygons().into_iter().map(cell).collect(), 0))
        }
    };
    let mut outcome = search(&brancher, job, first, queue, saves);
    if matches!(domain.centers, Centers::Few(_)) {
        // Every allowed circle was scored, so only rounding stands between the value and the bound.
        let rounding = goal.worth_of(DISTANCE_ERROR, first.value) + SUM_ERROR * first.value;
        outcome.lower_bound = Some(first.value - rounding);
    } else if outcome.stopped.is_none() {
        (outcome.best, outcome.candidates) = finish::finish(goal, outcome.best);
    }
    Ok(outcome)
}
