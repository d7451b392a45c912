//! The one place that names every method.

use serde::{Deserialize, Serialize};

use crate::checkpoint::State;
use crate::domain::Domain;
use crate::incumbent::Scored;
use crate::instance::Instance;
use crate::monitor::Monitor;
use crate::queue::SavedQueue;
use crate::tolerance::Tolerance;
use crate::{Checkpoint, Error, Method, Problem, Status, branch};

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
}

pub(crate) fn applies(method: Method, _problem: &Problem, _domain: &Domain) -> bool {
    method == Method::Branch
}

pub(crate) fn run(_method: Method, job: Job) -> Result<Outcome, Error> {
    branch::run(job)
}
