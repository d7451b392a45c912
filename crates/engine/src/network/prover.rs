//! The solves for one line that a step of the search makes. If one is stopped, the step is given up.

use super::family::Family;
use super::goal::NetworkGoal;
use super::priced::{Priced, Request, search_line};
use crate::api::{Error, Line, Status};
use crate::model::Aggregate;
use crate::objective::Goal;
use crate::search::{Monitor, Outcome, Tolerance};

/// Finishing takes a line on from this gap to its optimum.
const REFIT_GAP: f64 = 1e-6;

/// Why a step was not finished.
pub(super) enum Halt {
    Stopped(Status),
    Failed(Error),
}

#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub line: Line,
    /// No line costs less.
    pub bound: f64,
    pub cells: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Prover<'a> {
    pub network: &'a NetworkGoal<'a>,
    pub family: &'a Family,
    /// That of the whole search.
    pub tolerance: Tolerance,
    pub monitor: &'a Monitor<'a>,
}

impl Prover<'_> {
    /// The cheapest line at some prices, with a bound that is within `slack` of it or reaches the cutoff.
    pub fn cheapest(&self, prices: &[f64], start: Line, slack: f64, cutoff: f64) -> Result<Fit, Halt> {
        let Some(priced) = Priced::new(self.network, self.family, prices) else {
            return Ok(Fit { line: start, bound: 0.0, cells: 0 });
        };
        let tolerance = Tolerance { relative: (slack / priced.value(start)).min(0.5), absolute: 0.0 };
        let request = Request { tolerance, monitor: self.monitor, start: Some(start), cutoff };
        finished(priced.search(request, None, &|_, _| {}))
    }

    /// The same to the gap of the whole search, as if it were the only line. `None` if no site has a price.
    pub fn alone(&self, prices: &[f64]) -> Result<Option<Fit>, Halt> {
        let priced = Priced::new(self.network, self.family, prices);
        priced.map(|priced| finished(priced.search(self.request(), None, &|_, _| {}))).transpose()
    }

    /// The best line by the plain objective for some sites. For coverage, that is the one that leaves them the most room.
    pub fn refit(&self, serves: impl Fn(usize) -> bool) -> Result<Option<Fit>, Halt> {
        let goal = self.network.goal;
        let is_unweighted = goal.band.is_some() && goal.rules.aggregate() == Aggregate::Worst;
        let weight = |place, weight| f64::from(serves(place)) * if is_unweighted { 1.0 } else { weight };
        let Some(instance) = goal.instance.reweighed(goal.rules.aggregate(), weight) else { return Ok(None) };
        let request =
            Request { tolerance: Tolerance { relative: REFIT_GAP, ..self.tolerance }, ..self.request() };
        let plain = Goal { instance: &instance, band: None, ..goal };
        finished(search_line(plain, self.family, request, None, &|_, _| {})).map(Some)
    }

    fn request(&self) -> Request<'_> {
        Request { tolerance: self.tolerance, monitor: self.monitor, start: None, cutoff: f64::INFINITY }
    }

    /// The bound that must be proven, given a network of this value.
    pub fn target(&self, value: f64) -> f64 {
        self.tolerance.target(self.network.goal, value)
    }

    pub fn check_stop(&self) -> Result<(), Halt> {
        self.monitor.stop().map_or(Ok(()), |stopped| Err(Halt::Stopped(stopped)))
    }
}

fn finished(outcome: Result<Outcome<Line>, Error>) -> Result<Fit, Halt> {
    let Outcome { best, lower_bound, stopped, cells, .. } = outcome.map_err(|error| match error {
        Error::Unanswered(stopped) => Halt::Stopped(stopped),
        error => Halt::Failed(error),
    })?;
    let fit = Fit { line: best, bound: lower_bound.unwrap_or(0.0).max(0.0), cells };
    stopped.map_or(Ok(fit), |stopped| Err(Halt::Stopped(stopped)))
}
