//! The one place that names every method.

mod enumerate;
mod grid;
mod trials;
mod weiszfeld;

use serde::{Deserialize, Serialize};

use crate::checkpoint::State;
use crate::domain::{Domain, Radii};
use crate::incumbent::Scored;
use crate::instance::Instance;
use crate::monitor::Monitor;
use crate::queue::SavedQueue;
use crate::tolerance::Tolerance;
use crate::{Checkpoint, Distance, Error, Method, Objective, Problem, Status, branch};

pub(crate) const ALL: [Method; 4] = [Method::Branch, Method::Enumerate, Method::Grid, Method::Weiszfeld];

/// What every method is given.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub instance: &'a Instance,
    pub tolerance: Tolerance,
    pub monitor: &'a Monitor<'a>,
    /// Already known to belong to this problem and method.
    pub resume: Option<&'a State>,
}

/// What every method returns. The caller rescores the circle and decides whether it is optimal.
pub(crate) struct Outcome {
    pub best: Scored,
    pub lower_bound: Option<f64>,
    /// Why it did not finish, if it did not.
    pub stopped: Option<Status>,
    pub checkpoint: Option<Checkpoint>,
    pub cells: u64,
    pub candidates: u64,
}

/// A method's part of a checkpoint.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum SavedSearch {
    Branch(SavedQueue<branch::SavedCell>),
    Enumerate(enumerate::SavedSweep),
    Grid(SavedQueue<grid::Cell>),
}

/// Whether a method honours the problem's objective and every one of its conditions.
pub(crate) fn applies(method: Method, problem: &Problem, domain: &Domain) -> bool {
    let is_in_paper = domain.is_unpinned() && problem.objective != Objective::Squares;
    match method {
        Method::Branch => true,
        Method::Enumerate => is_in_paper && [Radii::ANY, Radii::GREAT].contains(&domain.radii),
        Method::Grid => is_in_paper,
        Method::Weiszfeld => {
            is_in_paper && problem.objective == Objective::Minisum && problem.distance == Distance::Arc
        }
    }
}

pub(crate) fn run(method: Method, job: Job) -> Result<Outcome, Error> {
    match method {
        Method::Branch => branch::run(job),
        Method::Enumerate => enumerate::run(job),
        Method::Grid => grid::run(job),
        Method::Weiszfeld => Ok(weiszfeld::run(job)),
    }
}
