//! Runs a search to its end, with pauses to save it.

use super::crew;
use super::incumbent::Incumbent;
use super::job::{Job, Outcome};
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
        queue.advance(&job);
        let best = incumbent.best();
        job.monitor.report(|| queue.standing(&job, best.value));
        let stopped = job.monitor.stop().filter(|_| !queue.is_empty());
        if !queue.is_empty() {
            saves.offer(job.monitor, stopped.is_some(), best, || queue.save());
        }
        if queue.is_empty() || stopped.is_some() {
            let standing = queue.standing(&job, best.value);
            return Outcome {
                best,
                lower_bound: standing.lower_bound,
                stopped,
                cells: standing.done,
                candidates: 0,
            };
        }
        crew::work_until_pause(brancher, &job, &incumbent, &mut queue);
    }
}
