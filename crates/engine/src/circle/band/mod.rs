//! The default method for objectives with a band: branch-and-bound over centres and radii. `docs/proof.md` derives
//! its bounds.

mod cell;
mod dive;
mod division;
mod draws;
mod examiner;
mod graded;
mod keep_out;
mod mean;
mod pass;
mod profile;
mod ranged_caps;
mod refit;
mod sample;
mod stationary;
mod step;
mod surrogate;
#[cfg(test)]
mod tests;
mod trial;
mod window;

use super::branch::first_circle;
use super::branch::stages::{self, Stage};
use crate::api::Error;
use crate::circle::job::{Job, Outcome, SavedCircle, Snapshot};
use crate::objective::Band;
use crate::search::Saves;
use cell::{Cell, SavedCell};
use dive::Diver;
use window::Window;

pub(crate) type Saved = stages::Saved<SavedCell>;

pub(super) fn run(
    job: Job,
    band: &dyn Band,
    resume: Option<Snapshot<&Saved>>,
    saves: &Saves<SavedCircle, Saved>,
) -> Result<Outcome, Error> {
    let window = Window::whole(&job.goal.instance.domain);
    let search = |stage: Stage<SavedCell>| {
        let root = |polygon, bound| Cell { polygon, window, bound, promise: f32::MAX, caps: 0 };
        let goal = stage.job.goal;
        stage.search(Diver::new(goal, band), |_| draws::improve(goal, band, first_circle(goal)), root, saves)
    };
    stages::run(job, resume, search, |job, circle| Ok((refit::refit(job, band, circle)?, 0)))
}
