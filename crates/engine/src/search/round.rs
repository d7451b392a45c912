//! The whole state of a search, in memory and in a checkpoint, and how it goes from round to round.

use serde::{Deserialize, Serialize};

use super::frontier::Frontier;
use super::saved::Snapshot;
use super::task::{Brancher, Tally, Task};
use crate::error::Error;
use crate::model::Scored;
use crate::objective::Goal;

/// A round adds about this fraction to the search so far, which bounds the work that is spent against
/// an outdated incumbent.
const GROWTH: u64 = 3;
const CELLS_PER_TASK: u64 = 2;
const MOST_TASKS: u64 = 2048;

/// What a task's trip through the queue costs, which is serial. A round's shortest time on any number of threads is that
/// of all its trips and one task, and so is least where the two are equal.
const WORK_PER_TRIP: u64 = 256;

/// Work is counted in facilities visited. A task ends after about a quarter of a millisecond, which keeps the wait
/// at the end of a round short.
const MOST_WORK_PER_TASK: u64 = 1 << 16;

/// About ten microseconds.
const LEAST_WORK_TO_SHARE: u64 = 1 << 11;

pub(crate) struct Queue<B: Brancher> {
    frontier: Frontier<B::Cell>,
    /// Of the rounds that have ended.
    tally: Tally,
    /// Those of the round that is under way, if one is.
    pub(super) tasks: Vec<Task<B::Cell>>,
    /// The work that each may do.
    pub(super) budget: u64,
}

/// A [`Queue`] in a checkpoint. `open` and `tally` alone are a sound place to go on from, and the rest
/// makes the search visit the cells that it would have visited undisturbed.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SavedQueue<Cell> {
    /// The tasks' cells, and then the frontier's in the order in which they would be taken.
    open: Vec<Cell>,
    /// Its `unresolved` includes the tasks'.
    tally: Tally,
    #[serde(default)]
    tasks: Vec<SavedTask>,
    #[serde(default)]
    budget: u64,
    /// How many of the frontier's cells came while its ranking was full.
    #[serde(default)]
    overflow: usize,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct SavedTask {
    cells: usize,
    value: f64,
    tally: Tally,
}

impl<B: Brancher> Queue<B> {
    /// A search that will take these cells in order, after `cells_before` in an earlier one.
    pub fn new(cells: Vec<B::Cell>, cells_before: u64) -> Self {
        let (frontier, tally) =
            (Frontier::of(cells, 0, rank::<B>), Tally { cells: cells_before, ..Tally::default() });
        Self { frontier, tally, tasks: Vec::new(), budget: 0 }
    }

    /// The incumbent and the queue that were saved.
    pub fn resume(
        brancher: &B,
        goal: Goal,
        snapshot: &Snapshot<&SavedQueue<B::Saved>>,
    ) -> Result<(Scored, Self), Error> {
        let best = snapshot.best(goal)?;
        Ok((best, Self::restore(brancher, snapshot.search, best.value).ok_or(Error::DamagedCheckpoint)?))
    }

    /// `None` if no search with an incumbent of this value could have saved it.
    fn restore(brancher: &B, saved: &SavedQueue<B::Saved>, value: f64) -> Option<Self> {
        let cells =
            |saved: &[B::Saved]| saved.iter().map(|cell| brancher.restore(cell)).collect::<Option<_>>();
        let (mut rest, mut tasks) = (&saved.open[..], Vec::new());
        for task in &saved.tasks {
            let own;
            (own, rest) =
                rest.split_at_checked(task.cells).filter(|_| (value..f64::INFINITY).contains(&task.value))?;
            tasks.push(Task { open: cells(own)?, value: task.value, tally: task.tally });
        }
        let frontier = Frontier::of(cells(rest)?, saved.overflow, rank::<B>);
        Some(Self { frontier, tally: saved.tally, tasks, budget: saved.budget })
    }

    pub(super) fn save(&self) -> SavedQueue<B::Saved> {
        let task =
            |task: &Task<_>| SavedTask { cells: task.open.len(), value: task.value, tally: task.tally };
        SavedQueue {
            open: self.task_cells().chain(self.frontier.in_order()).map(B::save).collect(),
            tally: Tally { unresolved: self.spent().unresolved, ..self.tally },
            tasks: self.tasks.iter().map(task).collect(),
            budget: self.budget,
            overflow: self.frontier.overflowed(),
        }
    }

    pub(super) fn spent(&self) -> Tally {
        self.tasks.iter().fold(self.tally, |sum, task| sum.plus(task.tally))
    }

    /// The least bound of a cell that is open or was given up. Infinite if there is none.
    pub(super) fn least_bound(&self) -> f64 {
        let others = self.task_cells().map(B::bound).chain(self.spent().unresolved);
        others.fold(self.frontier.least_bound(), f64::min)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.tasks.is_empty() && self.frontier.least_bound() == f64::INFINITY
    }

    /// Starts a round against an incumbent of this value, unless one is under way.
    pub(super) fn start_round(&mut self, value: f64) {
        if self.tasks.is_empty() {
            let work = self.tally.work / GROWTH;
            let affordable = (work / B::LEAST_WORK_PER_TASK).min((work / WORK_PER_TRIP).isqrt());
            let count = (self.tally.cells / CELLS_PER_TASK).min(affordable).clamp(1, MOST_TASKS);
            let task = |cell| Task { open: vec![cell], value, tally: Tally::default() };
            self.tasks = self.frontier.take(count as usize).into_iter().map(task).collect();
            self.budget = (work / self.tasks.len() as u64).min(MOST_WORK_PER_TASK);
        }
    }

    /// Whether the round is long enough to repay waking other threads.
    pub(super) fn is_worth_sharing(&self) -> bool {
        self.budget.saturating_mul(self.tasks.len() as u64) >= LEAST_WORK_TO_SHARE
    }

    /// Ends the round if every task is done, and keeps the cells with bounds below `target`.
    pub(super) fn end_round(&mut self, target: f64) {
        if self.tasks.iter().all(|task| task.is_done(self.budget)) {
            self.tally = self.spent();
            self.frontier.keep_below(target);
            for cell in self.tasks.drain(..).flat_map(|task| task.open) {
                self.frontier.push(rank::<B>(&cell), cell);
            }
        }
    }

    fn task_cells(&self) -> impl Iterator<Item = &B::Cell> {
        self.tasks.iter().flat_map(|task| &task.open)
    }
}

fn rank<B: Brancher>(cell: &B::Cell) -> (f64, f32) {
    (B::bound(cell), B::promise(cell))
}
