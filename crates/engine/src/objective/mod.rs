//! The objectives, one file each, and their traits. Only this file turns an [`Objective`] into code. The searches ask
//! the traits, and choose their path by what those answer.

mod band;
mod capped;
mod coverage;
mod goal;
mod minimax;
mod minisum;
mod quantile;
mod rules;
mod squares;

pub(crate) use band::{Band, Leeway, WEIGHT_ERROR};
pub(crate) use capped::Capped;
pub(crate) use goal::Goal;
pub(crate) use rules::{Rules, SupportTest};

use crate::api::{Error, Objective, Problem};
use crate::model::{Aggregate, Arrangement, Instance};

/// A problem's objective, checked against its distance or share.
pub(crate) struct Aim {
    /// As checkpoints know it.
    pub name: &'static str,
    /// With a band, these fit the facilities within it.
    pub rules: &'static dyn Rules,
    pub band: Option<Box<dyn Band>>,
}

impl<'a> Goal<'a> {
    pub fn minimax(instance: &'a Instance) -> Self {
        Self { instance, rules: &minimax::Minimax, band: None }
    }
}

impl Aim {
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        let (name, rules): (_, &dyn Rules) = match problem.objective {
            Objective::Minisum => ("minisum", &minisum::Minisum),
            Objective::Minimax => ("minimax", &minimax::Minimax),
            Objective::Squares => ("squares", &squares::Squares),
            Objective::Coverage => ("coverage", &minimax::Minimax),
            Objective::Quantile => ("quantile", &minimax::Minimax),
        };
        let gauge = problem.gauge()?;
        let band: Option<Box<dyn Band>> =
            match (problem.objective, problem.checked_within()?, problem.checked_share()?) {
                (Objective::Quantile, None, Some(share)) => {
                    Some(Box::new(quantile::Quantile { share, gauge }))
                }
                (Objective::Quantile, _, None) => return Err(Error::Share("the quantile needs one")),
                (Objective::Quantile | Objective::Minimax, Some(_), _) => {
                    return Err(Error::Within("it goes with coverage, minisum and squares only"));
                }
                (_, _, Some(_)) => return Err(Error::Share("it goes with the quantile only")),
                (Objective::Coverage, None, _) => return Err(Error::Within("coverage needs one")),
                (Objective::Coverage, Some(within), _) => {
                    Some(Box::new(coverage::Coverage { half_width: gauge.miss(within) }))
                }
                (_, within, _) => {
                    within.map(|within| Box::new(capped::Capped::new(rules, gauge, within)) as _)
                }
            };
        Ok(Self { name, rules, band })
    }

    pub fn instance(&self, problem: &Problem, arrangement: Arrangement) -> Result<Instance, Error> {
        let aggregate = if self.band.is_some() { Aggregate::Sum } else { self.rules.aggregate() };
        Instance::new(problem, aggregate, arrangement)
    }

    pub fn on<'a>(&'a self, instance: &'a Instance) -> Goal<'a> {
        Goal { instance, rules: self.rules, band: self.band.as_deref() }
    }

    /// Whether a facility's term is its weight times its distance, as the paper's methods assume.
    pub fn is_linear(&self) -> bool {
        self.rules.is_linear() && self.band.is_none()
    }
}
