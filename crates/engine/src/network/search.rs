//! Runs the search from its first line to its last step, with progress reports and checkpoints.

use std::sync::atomic::{AtomicU64, Ordering};

use girdle_geom::CoveringArc;

use super::explore::{Exploration, lines_of};
use super::family::Family;
use super::goal::NetworkGoal;
use super::pool::Pool;
use super::priced::{Priced, Request, SavedLine};
use super::prover::{Halt, Prover};
use super::sample::Sample;
use super::saved::{Saved, SavedNetwork, Stage, State, order_of};
use super::steps::Steps;
use crate::api::{Error, Line, Progress};
use crate::objective::{Goal, Leeway};
use crate::search::{Monitor, Outcome, Standing, Tolerance};

/// Unless a proof is asked for, a solve may take so many cells, and so many more for each site. Only a level objective needs more.
const MOST_CELLS: u64 = 100_000;
const MORE_PER_SITE: u64 = 20_000;

pub(crate) struct Search<'a> {
    pub network: &'a NetworkGoal<'a>,
    pub family: &'a Family,
    pub tolerance: Tolerance,
    /// Whether to go on until the gap is closed.
    pub must_prove: bool,
    /// The first line's search starts near this one.
    pub start: Option<&'a CoveringArc>,
    pub monitor: &'a Monitor<'a>,
    /// It is told which state is the last.
    pub save: &'a dyn Fn(Saved, bool),
}

impl<'a> Search<'a> {
    /// The useful parts of the best lines. `resume` is already known to belong to this problem.
    pub fn run(&self, resume: Option<&Saved>) -> Result<Outcome<Vec<Line>>, Error> {
        let mut outcome = match resume {
            Some(Saved::Network(saved)) => self.carry_on(self.restore(saved)?)?,
            Some(Saved::FirstLine(saved)) => self.begin(Some(saved))?,
            None => self.begin(None)?,
        };
        outcome.best = self.useful_parts(outcome.best);
        outcome.lower_bound = outcome.lower_bound.map(|bound| self.network.for_true_distances(bound));
        Ok(outcome)
    }

    fn begin(&self, resume: Option<&SavedLine>) -> Result<Outcome<Vec<Line>>, Error> {
        let (network, outcome) = (self.network, self.first_line(resume)?);
        let lines = vec![outcome.best];
        let is_alone = network.count == 1;
        if outcome.stopped.is_some() || (is_alone && (network.is_sum() || !network.has_existing())) {
            return Ok(outcome.with(lines));
        }
        let state = State {
            stage: if is_alone { Stage::Branch(None) } else { Stage::Add },
            bound: outcome.lower_bound.unwrap_or(0.0),
            best_shares: Vec::new(),
            unit: network.value(&lines, Leeway::Cautious).max(f64::MIN_POSITIVE),
            cells: outcome.cells,
            lines,
        };
        self.carry_on(self.steps(state))
    }

    /// The best line beside what exists, with a bound for the network. For minimax it takes no account of what exists.
    fn first_line(&self, resume: Option<&SavedLine>) -> Result<Outcome<Line>, Error> {
        let (network, outer) = (self.network, self.monitor);
        let prices = network.prices_beyond(&[]);
        let (priced, total) = (Priced::new(network, self.family, &prices), network.total(&prices));
        let bounds_all =
            priced.is_some() && (network.is_sum() || (network.count == 1 && !network.has_existing()));
        let of_network = |bound: f64| {
            let bounds = std::iter::repeat_n(bound.max(0.0), network.count);
            if bounds_all { network.bound(bounds, total).max(0.0) } else { 0.0 }
        };
        // If no line can help, any will do.
        let priced =
            priced.or_else(|| Priced::of_one_site(network, self.family)).ok_or(Error::NoFacilities)?;

        let report = |&Progress { value, lower_bound, done, .. }: &Progress| {
            outer.report(|| Standing { value, lower_bound: lower_bound.map(of_network), done, total: None })
        };
        let monitor = &Monitor {
            progress: Some(&report),
            value_unit: 1.0,
            most_cells: self.most_cells(),
            timers: Default::default(),
            ..*outer
        };
        let starts = self.start.into_iter().flat_map(|arc| self.family.arcs_along(*arc)).map(Line::Arc);
        let start = starts.min_by(|one, other| priced.value(*one).total_cmp(&priced.value(*other)));
        let request = Request { tolerance: self.tolerance, monitor, start, cutoff: f64::INFINITY };
        let outcome = priced
            .search(request, resume, &|saved, is_last| (self.save)(Saved::FirstLine(saved), is_last))?;
        Ok(Outcome { lower_bound: outcome.lower_bound.map(of_network), ..outcome })
    }

    fn most_cells(&self) -> u64 {
        let sites = self.network.goal.instance.sites.count as u64;
        if self.must_prove { u64::MAX } else { MOST_CELLS + MORE_PER_SITE * sites }
    }

    fn steps(&self, state: State) -> Steps<'a> {
        let network = self.network;
        Steps {
            network,
            sample: Sample::new(network, state.unit),
            must_prove: self.must_prove,
            value: network.value(&state.lines, Leeway::Cautious),
            exploration: Exploration::default(),
            state,
        }
    }

    fn carry_on(&self, mut steps: Steps) -> Result<Outcome<Vec<Line>>, Error> {
        let (outer, done) = (self.monitor, AtomicU64::new(0));
        let stopped = loop {
            let (value, State { bound, cells, .. }) = (steps.value, &steps.state);
            let (lower_bound, cells) = (Some(self.network.for_true_distances(*bound).max(0.0)), *cells);
            // Solves that run side by side each count their own cells.
            let report = |more: u64| {
                let done = done.fetch_max(cells + more, Ordering::Relaxed).max(cells + more);
                outer.report(|| Standing { value, lower_bound, done, total: None })
            };
            report(0);
            outer.save_if_due(false, || (self.save)(self.saved(&steps), false));
            let monitor = &Monitor {
                progress: Some(&|progress| report(progress.done)),
                most_cells: self.most_cells(),
                ..outer.silent()
            };
            match steps.step(Prover {
                network: self.network,
                family: self.family,
                tolerance: self.tolerance,
                monitor,
            }) {
                Ok(false) => {}
                Ok(true) => break None,
                Err(Halt::Failed(error)) => return Err(error),
                Err(Halt::Stopped(stopped)) => {
                    outer.save_if_due(true, || (self.save)(self.saved(&steps), true));
                    break Some(stopped);
                }
            }
        };
        let State { lines, bound, cells, .. } = steps.state;
        Ok(Outcome { best: lines, lower_bound: Some(bound), stopped, cells, candidates: 0 })
    }

    fn saved(&self, Steps { state, exploration, .. }: &Steps) -> Saved {
        Saved::Network(Box::new(SavedNetwork {
            state: state.clone(),
            rounds: exploration.rounds,
            pool: lines_of(&exploration.pool.columns),
            shares: exploration.shares.clone(),
            order: order_of(&self.network.goal.instance.sites),
        }))
    }

    fn restore(&self, saved @ SavedNetwork { state, rounds, .. }: &SavedNetwork) -> Result<Steps<'a>, Error> {
        let (network, allows) = (self.network, |line: &Line| self.family.allows(*line, Goal::SAVED_ROUNDING));
        let is_sound = (1..=network.count).contains(&state.lines.len())
            && state.lines.iter().chain(&saved.pool).all(allows)
            && saved.shares.iter().chain(&state.best_shares).all(|share| (0.0..=1.0).contains(share))
            && state.bound.is_finite()
            && state.unit > 0.0
            && !matches!(&state.stage, Stage::Branch(Some(tree)) if !tree.is_sound(network, allows));
        let mut steps = is_sound.then(|| self.steps(state.clone())).ok_or(Error::DamagedCheckpoint)?;
        let pool = Pool { columns: saved.pool.iter().map(|&line| steps.sample.column(line)).collect() };
        steps.exploration = Exploration { rounds: *rounds, pool, shares: saved.shares.clone() };
        let fits = |shares: &[f64]| shares.is_empty() || shares.len() == steps.sample.ceilings.len();
        if saved.order != order_of(&network.goal.instance.sites)
            || !fits(&saved.shares)
            || !fits(&state.best_shares)
        {
            // The lines and the bound still hold.
            (steps.state.stage, steps.state.best_shares) = (Stage::Add, Vec::new());
            (steps.exploration.rounds, steps.exploration.shares) = (0, Vec::new());
        }
        Ok(steps)
    }

    /// Leaves out each line that the others can do without, unless it is the last, and cuts each arc back to its own sites.
    fn useful_parts(&self, mut lines: Vec<Line>) -> Vec<Line> {
        let network = self.network;
        let service = loop {
            let service = network.service(&lines);
            let gains = |place: usize| network.is_cheaper(service.first[place], service.second[place]);
            match (0..lines.len()).rev().find(|&line| lines.len() > 1 && !service.of(line).any(gains)) {
                Some(useless) => lines.remove(useless),
                None => break service,
            };
        };
        let trimmed = |(number, line): (usize, Line)| {
            let served = network.served_by(&service, number).into_iter().enumerate().filter(|own| own.1);
            self.family.trimmed(line, served.map(|(place, _)| network.goal.instance.sites.get(place).0))
        };
        lines.into_iter().enumerate().map(trimmed).collect()
    }
}
