//! The default method: branch-and-cut over polygons of centres. `docs/proof.md` derives its bounds.

mod cell;
mod compact;
mod confine;
mod cut;
mod floor;
mod start;
mod step;
#[cfg(test)]
mod tests;
mod weight_caps;

pub(crate) use cell::SavedCell;

use crate::Error;
use crate::domain::Centers;
use crate::finish::finish;
use crate::methods::{Job, Outcome, SavedSearch};
use crate::passes::SUM_ERROR;
use crate::queue::{self, SavedQueue};
use cell::Cell;
use girdle_geom::kernel::DISTANCE_ERROR;
use step::BranchAndCut;

pub(crate) fn run(job: Job) -> Result<Outcome, Error> {
    let instance = job.instance;
    let brancher = BranchAndCut::new(instance);
    let (first, open) = match job.resume {
        Some(state) => {
            let SavedSearch::Branch(saved) = &state.search else { return Err(Error::DamagedCheckpoint) };
            let open = saved.map(|cell| cell.restore(brancher.coarsest())).whole();
            (state.best(instance)?, open.ok_or(Error::DamagedCheckpoint)?)
        }
        None => {
            let (bound, coarseness) = (floor::floor(instance), brancher.coarsest());
            let cell = |polygon| Cell { polygon, bound, coarseness, parent: None };
            (
                start::first_circle(instance),
                SavedQueue::fresh(instance.domain.polygons().into_iter().map(cell).collect()),
            )
        }
    };
    let mut outcome = queue::search(&brancher, job, first, open);
    if matches!(instance.domain.centers, Centers::Few(_)) {
        // Every allowed circle was scored, so only rounding stands between the value and the bound.
        let rounding = instance.worth_of(DISTANCE_ERROR, first.value) + SUM_ERROR * first.value;
        outcome.lower_bound = Some(first.value - rounding);
    } else if outcome.stopped.is_none() {
        (outcome.best, outcome.candidates) = finish(instance, outcome.best);
    }
    Ok(outcome)
}
