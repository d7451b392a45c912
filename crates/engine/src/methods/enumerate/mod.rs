//! The paper's enumerations: circles from every pair, triple or quadruple of facilities.
//!
//! They check the default search, so they share nothing with it but the scoring of a circle.

mod minimax;
mod minisum;
mod roster;
mod sweep;

use std::ops::ControlFlow;

use girdle_geom::candidates::Rows;
use serde::{Deserialize, Serialize};

use super::{Job, Outcome, SavedSearch, trials};
use crate::incumbent::Incumbent;
use crate::{Error, Objective};

/// How far an enumeration has come.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct SavedSweep {
    /// Every tuple before this one has been dealt with.
    done: u64,
    findings: Findings,
}

/// What a minimax proof must remember besides the incumbent.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Findings {
    /// The least own value among candidates that could not be ruled out.
    floor: Option<f64>,
    /// How many of them were no better than the incumbent.
    ties: u64,
}

/// The size of an enumeration's parts.
#[derive(Clone, Copy)]
struct Shape {
    /// Distinct facilities.
    count: usize,
    tuple_size: usize,
    candidates_per_tuple: u64,
    /// The tuples that a thread takes at a time: about a tenth of a millisecond of work.
    piece: u64,
}

/// One problem's candidates.
trait Enumeration: Sync {
    fn shape(&self) -> Shape;

    /// Offers the incumbent every candidate that may be the optimum, or breaks if the solve must stop.
    fn examine(&self, rows: Rows) -> ControlFlow<()>;

    fn findings(&self) -> Findings {
        Findings::default()
    }

    /// Whether the optimum is always among the candidates.
    fn is_exact(&self) -> bool;

    /// What is proven if it is, once every tuple has been examined.
    fn lower_bound(&self) -> f64;
}

pub(super) fn run(job: Job) -> Result<Outcome, Error> {
    let (first, saved) = match job.resume {
        None => (trials::first_circle(job), SavedSweep::default()),
        Some(state) => match state.search {
            SavedSearch::Enumerate(saved) if saved.findings.floor.is_none_or(|floor| floor >= 0.0) => {
                (state.best(job.instance)?, saved)
            }
            _ => return Err(Error::DamagedCheckpoint),
        },
    };
    let incumbent = Incumbent::new(first);
    if job.instance.objective == Objective::Minimax {
        sweep::run(&minimax::Minimax::new(job, &incumbent, saved.findings), job, &incumbent, saved.done)
    } else {
        sweep::run(&minisum::Minisum::new(job, &incumbent), job, &incumbent, saved.done)
    }
}
