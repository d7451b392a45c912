//! The searches that make up a solve: none where the conditions leave no choice, and two where weights are far apart.

use girdle_geom::internal::Polygon;
use girdle_geom::kernel::DISTANCE_ERROR;
use serde::{Deserialize, Serialize};

use super::start::first_circle;
use super::weight_caps::revealing_cap;
use crate::error::Error;
use crate::model::{Centers, Scored};
use crate::objective::Goal;
use crate::passes::SUM_ERROR;
use crate::search::{Brancher, Job, Outcome, Queue, SavedQueue, Saves, Snapshot, search};

/// The search in a checkpoint.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Saved<Cell> {
    #[serde(flatten)]
    queue: SavedQueue<Cell>,
    /// The largest weight, while the search is still the one with capped weights.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    weight_cap: Option<f64>,
}

/// One whole search, from a checkpoint, from what an earlier search found, or from nothing.
pub(crate) struct Stage<'a, Cell> {
    pub job: Job<'a>,
    weight_cap: Option<f64>,
    resume: Option<&'a Snapshot<&'a Saved<Cell>>>,
    earlier: Option<&'a Outcome>,
}

/// `finish` polishes a circle, and says how many it tried.
pub(crate) fn run<Cell>(
    job: Job,
    resume: Option<Snapshot<&Saved<Cell>>>,
    search: impl Fn(Stage<Cell>) -> Result<Outcome, Error>,
    finish: impl Fn(Job, Scored) -> (Scored, u64),
) -> Result<Outcome, Error> {
    let (goal, resume) = (job.goal, resume.as_ref());
    if let Centers::Few { error, .. } = goal.instance.domain.centers {
        // Every allowed circle is scored, so only rounding stands between the value and the bound.
        let best = first_circle(goal);
        // Of two that cover alike, one has more room.
        let best = if goal.band.is_some() { finish(job, best).0 } else { best };
        let rounding = goal.worth_of(DISTANCE_ERROR + error, best.value) + SUM_ERROR * best.value;
        return Ok(Outcome::proven(best, best.value - rounding));
    }
    let finished = |stage: Stage<Cell>| {
        let job = stage.job;
        let mut outcome = search(stage)?;
        if outcome.stopped.is_none() {
            (outcome.best, outcome.candidates) = finish(job, outcome.best);
        }
        Ok(outcome)
    };

    // Where the absolute gap would hide the light facilities, a search with the heavy ones capped goes
    // first. It finds the circle, and its bound holds for the true weights too.
    let weight_cap = match resume {
        Some(snapshot) => snapshot.search.weight_cap,
        None => revealing_cap(goal, job.tolerance.absolute),
    };
    let Some(most) = weight_cap else { return finished(Stage { job, weight_cap, resume, earlier: None }) };
    if most <= 0.0 {
        return Err(Error::DamagedCheckpoint);
    }
    let capped = Goal { instance: &goal.instance.capped(most), ..goal };
    let mut first = finished(Stage { job: Job { goal: capped, ..job }, weight_cap, resume, earlier: None })?;
    first.best = match goal.band {
        Some(_) => goal.score(first.best.center, first.best.radius),
        None => goal.best_circle_at(first.best.center),
    };
    if first.stopped.is_some() {
        return Ok(first);
    }
    first.best = finish(job, first.best).0;
    finished(Stage { job, weight_cap: None, resume: None, earlier: Some(&first) })
}

impl<Cell> Stage<'_, Cell> {
    /// `first` finds a circle to start from, and `root` makes the first cells from their polygons and a bound.
    pub fn search<B: Brancher<Saved = Cell>>(
        &self,
        brancher: &B,
        first: impl FnOnce() -> Scored,
        root: impl Fn(Polygon, f64) -> B::Cell,
        saves: &Saves<Saved<Cell>>,
    ) -> Result<Outcome, Error> {
        let (goal, weight_cap) = (self.job.goal, self.weight_cap);
        let start = |first: Scored, bound: f64, cells_before| {
            let (polygons, bound) = (goal.instance.domain.polygons(), bound.max(goal.floor()));
            let cells = polygons.into_iter().map(|polygon| root(polygon, bound)).collect();
            (first, Queue::new(cells, first.value, cells_before))
        };
        let (first, queue) = match (self.resume, self.earlier) {
            (Some(snapshot), _) => Queue::resume(brancher, goal, &snapshot.with(&snapshot.search.queue))?,
            (None, Some(earlier)) => start(earlier.best, earlier.lower_bound.unwrap_or(0.0), earlier.cells),
            (None, None) => start(first(), 0.0, 0),
        };
        let save = |snapshot: Snapshot<_>, is_last| {
            saves.0(snapshot.map(|queue| Saved { queue, weight_cap }), is_last)
        };
        Ok(search(brancher, self.job, first, queue, &Saves(&save)))
    }
}
