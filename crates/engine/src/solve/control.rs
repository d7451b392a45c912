use std::sync::atomic::AtomicBool;
use std::time::Duration;

use girdle_geom::CoveringArc;

use crate::api::Progress;
use crate::checkpoint::Checkpoint;
use crate::search::Flag;

type Callback<'a, T> = &'a (dyn Fn(&T) + Sync);

/// The caller's hold on a running solve: progress, cancellation and checkpoints.
///
/// Callbacks run on the solve's own threads, one call at a time, so they should return promptly.
#[derive(Clone, Copy, Default)]
pub struct Control<'a> {
    pub(crate) progress: Option<Callback<'a, Progress>>,
    pub(crate) cancel: Option<&'a dyn Flag>,
    pub(crate) save: Option<(Duration, Callback<'a, Checkpoint>)>,
    pub(crate) resume: Option<&'a Checkpoint>,
    pub(crate) near: Option<&'a CoveringArc>,
}

impl<'a> Control<'a> {
    /// Reports progress when the search starts, and then about ten times a second.
    #[must_use]
    pub fn on_progress(mut self, report: &'a (dyn Fn(&Progress) + Sync)) -> Self {
        self.progress = Some(report);
        self
    }

    /// Stops soon after the flag is set, with the best circle so far and a true bound.
    #[must_use]
    pub fn cancel_on(mut self, flag: &'a AtomicBool) -> Self {
        self.cancel = Some(flag);
        self
    }

    /// Hands over the search's state about once per `interval`. The state at an early stop is in
    /// [`Solution::checkpoint`](crate::Solution::checkpoint).
    #[must_use]
    pub fn on_checkpoint(mut self, interval: Duration, save: &'a (dyn Fn(&Checkpoint) + Sync)) -> Self {
        self.save = Some((interval, save));
        self
    }

    /// Carries on from a checkpoint of the same problem, method and gaps, on any number of threads.
    #[must_use]
    pub fn resume_from(mut self, checkpoint: &'a Checkpoint) -> Self {
        self.resume = Some(checkpoint);
        self
    }

    /// Suggests where to start the search for one arc, such as the answer to a similar problem. It need not meet the conditions,
    /// and no proof depends on it. The answer is as good as without it, but may be another that ties.
    ///
    /// It is not used together with checkpoints, nor for several arcs, nor for whole circles, whose searches soon find as good a start.
    #[must_use]
    pub fn start_near(mut self, arc: &'a CoveringArc) -> Self {
        self.near = Some(arc);
        self
    }

    /// A checkpoint can hold only an incumbent that its search has made.
    pub(crate) fn start(&self) -> Option<&'a CoveringArc> {
        self.near.filter(|_| self.save.is_none() && self.resume.is_none())
    }
}
