//! Finishes a circle by fitting the plain objective to the facilities that it covers.
//!
//! For coverage that is the circle with the most room to spare. No proof depends on this: the circle is kept only
//! if it scores no worse.

use girdle_geom::internal::ROUNDOFF;

use crate::api::{Error, Facility, Status};
use crate::circle::branch;
use crate::circle::job::{Job, Outcome};
use crate::model::{Aggregate, Arrangement, Scored};
use crate::objective::{Band, Goal};
use crate::parallel::passes;
use crate::search::Saves;

/// Values that differ by what this length is worth, or by this share of themselves, are equal.
const TIE: f64 = 16.0 * ROUNDOFF;

pub(super) fn refit(job: Job, band: &dyn Band, found: Scored) -> Result<Scored, Status> {
    let (goal, sites) = (job.goal, &job.goal.instance.sites);
    let view = goal.instance.view(found.center);
    let width = band.covered_width(goal.instance, &view, found.radius);
    let distances = passes::distances(&view.on_ground(), sites.blocks.len(), |block| &sites.blocks[block]);
    let aggregate = goal.rules.aggregate();
    let facility = |place: usize| {
        let weight =
            goal.weight_within(place, (distances.as_flattened()[place] - found.radius).abs(), width)?;
        Facility::new(sites.get(place).0, if aggregate == Aggregate::Sum { weight } else { 1.0 }).ok()
    };
    let facilities: Vec<_> = (0..sites.count).filter_map(facility).collect();
    let Some(mut instance) = goal.instance.part(&facilities, aggregate, Arrangement::Sorted) else {
        return Ok(found);
    };
    if aggregate == Aggregate::Worst {
        instance.gauge = view.on_ground().gauge;
    }

    let plain = Goal { instance: &instance, band: None, ..goal };
    let monitor = job.monitor.silent();
    let outcome = match branch::run(Job::new(plain, job.tolerance, &monitor), None, &Saves(&|_, _| {})) {
        Ok(Outcome { stopped: Some(stopped), .. }) | Err(Error::Unanswered(stopped)) => return Err(stopped),
        Ok(outcome) => outcome,
        Err(_) => return Ok(found),
    };
    let fitted = goal.score(outcome.best.center, outcome.best.radius);
    let noise = goal.worth_of(TIE, found.value) + TIE * found.value;
    Ok(if fitted.value <= found.value + noise { fitted } else { found })
}
