//! Runs a search to its end, with pauses to save it.

use super::crew;
use super::incumbent::Incumbent;
use super::job::{Job, Outcome};
use super::monitor::Standing;
use super::queue::{Queue, SavedQueue};
use super::saved::Saves;
use super::task::Brancher;
use crate::model::Scored;

/// Searches until no open cell can beat the incumbent by the tolerance, or the monitor says stop.
pub(crate) fn search<B: Brancher>(
    brancher: &B,
    job: Job,
    first: Scored,
    mut queue: Queue<B>,
    saves: &Saves<SavedQueue<B::Saved>>,
) -> Outcome {
    let incumbent = Incumbent::new(first);
    loop {
        queue.advance(brancher, &job);
        let best = incumbent.best();
        job.monitor.report(|| queue.standing(&job, best.value));
        let outcome = |stopped| {
            let Standing { lower_bound, done: cells, .. } = queue.standing(&job, best.value);
            Outcome { best, lower_bound, stopped, cells, candidates: 0 }
        };
        if queue.is_empty() {
            return outcome(None);
        }
        let stopped = job.monitor.stop();
        saves.offer(job.monitor, stopped.is_some(), best, || queue.save());
        if stopped.is_some() {
            return outcome(stopped);
        }
        crew::work_until_pause(brancher, &job, &incumbent, &mut queue);
    }
}
