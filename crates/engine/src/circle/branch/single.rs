//! A single step on a problem that is a surrogate for another over one cell.

use std::f64::consts::FRAC_PI_2;
use std::ops::ControlFlow;

use girdle_geom::internal::Polygon;

use super::cell::Cell;
use super::split::{Split, Verdict};
use super::step::BranchAndCut;
use crate::model::Scored;
use crate::objective::Goal;
use crate::search::IncumbentView;

#[derive(Clone, Copy)]
pub(crate) struct SingleStep {
    pub target: f64,
    /// Whether the cell is too small to halve.
    pub is_last: bool,
    /// Whether to try the floors of level objectives.
    pub may_be_level: bool,
    /// Where the best radius probably is. It affects only speed.
    pub likely_radii: [f64; 2],
}

pub(crate) struct Clipped {
    /// It holds every centre that might score less than the target.
    pub polygon: Polygon,
    pub verdict: Result<Split, Verdict>,
    pub bound: f64,
    /// The best that was seen.
    pub circle: Option<Scored>,
    pub work: usize,
}

/// Keeps the circles for the caller to judge.
pub(super) struct Recorder {
    target: f64,
    circle: Option<Scored>,
    work: usize,
}

impl Clipped {
    /// Where nothing is known but a bound.
    pub fn unseen(polygon: Polygon, bound: f64, target: f64) -> Self {
        let verdict = if bound >= target { Err(Verdict::Drop) } else { Ok(Split::default()) };
        Self { polygon, verdict, bound, circle: None, work: 0 }
    }
}

impl SingleStep {
    pub fn clip(self, goal: Goal, polygon: Polygon) -> Clipped {
        let mut recorder = Recorder::new(self.target);
        let mut bound = if self.may_be_level { goal.floor().max(0.0) } else { 0.0 };
        if self.may_be_level
            && let Some((pole, least)) = goal.rules.closed_form(goal.instance, None)
        {
            recorder.offer(goal.score(pole, FRAC_PI_2));
            bound = bound.max(least);
        }
        let mut cell = Cell::root(polygon, bound, 0);
        let verdict = if bound >= self.target {
            Err(Verdict::Drop)
        } else {
            match BranchAndCut::new(goal).shrink(
                &mut cell,
                self.is_last,
                Some(self.likely_radii),
                &mut recorder,
            ) {
                ControlFlow::Continue(split) => Ok(split),
                ControlFlow::Break(verdict) => Err(verdict),
            }
        };
        Clipped {
            polygon: cell.polygon,
            verdict,
            bound: cell.bound,
            circle: recorder.circle,
            work: recorder.work,
        }
    }
}

impl Recorder {
    pub fn new(target: f64) -> Self {
        Self { target, circle: None, work: 0 }
    }
}

impl IncumbentView<Scored> for Recorder {
    fn value(&self) -> f64 {
        self.target
    }

    fn target(&self) -> f64 {
        self.target
    }

    fn offer(&mut self, candidate: Scored) {
        self.circle = Some(self.circle.map_or(candidate, |circle| circle.min(candidate)));
    }

    fn spend(&mut self, work: usize) {
        self.work += work;
    }
}
