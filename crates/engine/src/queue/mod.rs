//! The cell queue: best-first branch-and-bound in rounds.
//!
//! A round takes the cells with the lowest bounds. Threads steal them from each other, and each is
//! explored depth first for a fixed amount of work, against the incumbent as it stood when the round
//! began and whatever that exploration finds. What a round does therefore depends on neither the
//! number of threads nor their timing, and between rounds the queue is a consistent checkpoint.

mod frontier;
mod stealing;

use serde::{Deserialize, Serialize};

use crate::checkpoint::State;
use crate::incumbent::{Incumbent, Scored};
use crate::methods::{Job, Outcome, SavedSearch};
use crate::monitor::Standing;
use frontier::Frontier;

/// A round adds about this fraction to the search so far, which bounds the work that is spent against
/// an outdated incumbent.
const GROWTH: u64 = 8;
const CELLS_PER_TASK: u64 = 24;
const MOST_TASKS: u64 = 2048;

/// Work is counted in facilities visited. A task ends after about half a millisecond, which keeps the wait
/// at the end of a round short.
const MOST_WORK_PER_TASK: u64 = 1 << 17;
/// The queue itself is serial, and a smaller task would not repay a trip through it or waking a thread.
const LEAST_WORK_PER_TASK: u64 = 1 << 15;

/// A way to bound and divide cells of centres.
pub(crate) trait Brancher: Sync {
    type Cell: Send;

    /// No allowed circle with its centre in the cell scores less. It is finite.
    fn bound(cell: &Self::Cell) -> f64;

    /// Appends cells that cover every centre of `cell` that might beat the scout's target, the most
    /// promising last.
    fn branch(&self, cell: Self::Cell, scout: &mut Scout, children: &mut Vec<Self::Cell>);

    fn save(queue: SavedQueue<&Self::Cell>) -> SavedSearch;
}

/// What one task knows and has done.
pub(crate) struct Scout<'a> {
    job: &'a Job<'a>,
    best: Scored,
    target: f64,
    tally: Tally,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Tally {
    cells: u64,
    work: u64,
    /// The least bound among cells that were too small to divide.
    unresolved: Option<f64>,
}

/// The open cells in the order in which they would be taken, and the counts that size the rounds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SavedQueue<Cell> {
    open: Vec<Cell>,
    tally: Tally,
}

impl<'a> Scout<'a> {
    pub fn new(job: &'a Job<'a>, best: Scored) -> Self {
        Self { job, best, target: job.tolerance.target(job.instance, best.value), tally: Tally::default() }
    }

    /// The value to beat.
    pub fn value(&self) -> f64 {
        self.best.value
    }

    /// Centres that score at least this much can be dropped.
    pub fn target(&self) -> f64 {
        self.target
    }

    pub fn offer(&mut self, candidate: Scored) {
        if candidate.value < self.best.value {
            *self = Self { tally: self.tally, ..Self::new(self.job, candidate) };
        }
    }

    /// Counts a visit to this many facilities.
    pub fn spend(&mut self, work: usize) {
        self.tally.work += work as u64;
    }

    /// Gives up on a cell that rounding no longer lets us divide. Its bound limits the proof.
    pub fn abandon(&mut self, bound: f64) {
        self.tally.add(Tally { unresolved: Some(bound), ..Tally::default() });
    }
}

impl Tally {
    fn add(&mut self, other: Self) {
        self.cells = self.cells.saturating_add(other.cells);
        self.work = self.work.saturating_add(other.work);
        self.unresolved = self.unresolved.into_iter().chain(other.unresolved).reduce(f64::min);
    }
}

impl<Cell> SavedQueue<Cell> {
    /// A search that has not begun.
    pub fn fresh(open: Vec<Cell>) -> Self {
        Self { open, tally: Tally::default() }
    }

    pub fn map<'a, Other>(&'a self, convert: impl Fn(&'a Cell) -> Other) -> SavedQueue<Other> {
        SavedQueue { open: self.open.iter().map(convert).collect(), tally: self.tally }
    }
}

impl<Cell> SavedQueue<Option<Cell>> {
    /// The queue, if every cell could be restored.
    pub fn whole(self) -> Option<SavedQueue<Cell>> {
        Some(SavedQueue { open: self.open.into_iter().collect::<Option<_>>()?, tally: self.tally })
    }
}

/// Searches until no open cell can beat the incumbent by the tolerance, or the monitor says stop.
pub(crate) fn search<B: Brancher>(
    brancher: &B,
    job: Job,
    first: Scored,
    start: SavedQueue<B::Cell>,
) -> Outcome {
    let incumbent = Incumbent::new(first);
    let mut tally = start.tally;
    let mut frontier = Frontier::default();
    for cell in start.open.into_iter().rev() {
        frontier.push(B::bound(&cell), cell);
    }
    loop {
        let best = incumbent.best();
        let target = job.tolerance.target(job.instance, best.value);
        let bound = frontier.least_bound().min(target).min(tally.unresolved.unwrap_or(target));
        let cells_before = tally.cells;
        let report = || {
            let lower_bound = Some(bound);
            job.monitor.report(|| Standing {
                value: incumbent.value(),
                lower_bound,
                done: cells_before,
                total: None,
            });
        };
        report();

        let is_finished = frontier.least_bound() >= target;
        let stopped = if is_finished { None } else { job.monitor.stop() };
        let state = || State::new(best, B::save(SavedQueue { open: frontier.in_order(target), tally }));
        if is_finished || stopped.is_some() {
            let checkpoint = stopped.and_then(|_| job.monitor.final_checkpoint(state));
            return Outcome {
                best,
                lower_bound: Some(bound),
                stopped,
                checkpoint,
                cells: tally.cells,
                candidates: 0,
            };
        }
        job.monitor.save(state);

        let round_work = tally.work / GROWTH;
        let tasks = (tally.cells / CELLS_PER_TASK).min(round_work / LEAST_WORK_PER_TASK).clamp(1, MOST_TASKS);
        let cells = frontier.take(tasks as usize, target);
        let budget = (round_work / cells.len() as u64).min(MOST_WORK_PER_TASK);
        let results = stealing::map(cells, |cell| {
            let mut scout = Scout::new(&job, best);
            let open = explore(brancher, cell, budget, &mut scout);
            if scout.best.value < best.value {
                incumbent.offer(scout.best);
            }
            report();
            (scout.tally, open)
        });
        for (spent, open) in results {
            tally.add(spent);
            open.into_iter().for_each(|cell| frontier.push(B::bound(&cell), cell));
        }
    }
}

/// Branches depth first until the budget is spent, and returns the cells that are still open.
fn explore<B: Brancher>(brancher: &B, cell: B::Cell, budget: u64, scout: &mut Scout) -> Vec<B::Cell> {
    let mut open = vec![cell];
    while scout.tally.work <= budget
        && scout.job.monitor.stop().is_none()
        && let Some(cell) = open.pop()
    {
        if B::bound(&cell) < scout.target {
            scout.tally.cells += 1;
            brancher.branch(cell, scout, &mut open);
        }
    }
    open.retain(|cell| B::bound(cell) < scout.target);
    open
}
