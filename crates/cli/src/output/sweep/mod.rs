//! The answers of a sweep as curves, with what each step along one gains.

mod jump;
mod words;

use super::report::{Outcome, Report, Status};
use crate::request::{Grid, Parameter, Quantity, Setting};

/// As a share of a value: two searches that find the same answer may differ by this much.
const ROUNDING: f64 = 1e-13;

pub struct Sweep<'a> {
    pub grid: &'a Grid,
    /// Curve by curve. There is at least one.
    pub points: Vec<SweepPoint<'a>>,
}

pub struct SweepPoint<'a> {
    pub outcome: Outcome<'a>,
    pub report: &'a Report,
    /// Those that vary. The last is the one along its curve.
    pub settings: &'a [Setting],
    pub curve: usize,
    /// From the point before it on that curve.
    pub step: Option<Step>,
}

#[derive(Clone, Copy)]
pub struct Step {
    /// How far the value falls. For coverage, that is the weight that is reached besides.
    pub gain: f64,
    pub gain_per_unit: f64,
    /// Whether the route is in another place.
    pub is_jump: bool,
    /// Whether it is the very same, and so is its band.
    pub is_repeat: bool,
}

impl<'a> Sweep<'a> {
    /// Each answer comes with its place in the grid.
    pub fn new(grid: &'a Grid, answers: impl Iterator<Item = (usize, Outcome<'a>, &'a Report)>) -> Self {
        let mut points: Vec<SweepPoint> = Vec::new();
        for (index, outcome, report) in answers {
            let (settings, curve) = (&grid.points[index][..], index / grid.points_per_curve);
            let mut point = SweepPoint { outcome, report, settings, curve, step: None };
            point.step = points.last().filter(|last| last.curve == curve).map(|last| {
                let gain = if point.is_coverage() {
                    point.level() - last.level()
                } else {
                    last.level() - point.level()
                };
                let gain = if gain.abs() <= ROUNDING * point.level() { 0.0 } else { gain };
                Step {
                    gain,
                    gain_per_unit: gain / (point.along() - last.along()),
                    is_jump: jump::is_between(last.outcome, outcome),
                    is_repeat: gain == 0.0 && jump::is_same(last.outcome, outcome),
                }
            });
            points.push(point);
        }
        Self { grid, points }
    }

    pub fn first(&self) -> &SweepPoint<'a> {
        &self.points[0]
    }

    pub fn curves(&self) -> impl Iterator<Item = &[SweepPoint<'a>]> {
        self.points.chunk_by(|one, other| one.curve == other.curve)
    }

    /// What changes along a curve.
    pub fn parameter(&self) -> Parameter {
        self.first().setting().parameter()
    }
}

impl SweepPoint<'_> {
    pub fn setting(&self) -> Setting {
        self.settings[self.settings.len() - 1]
    }

    /// Where it is along its curve.
    pub fn along(&self) -> f64 {
        self.setting().number(self.outcome.task.scale)
    }

    pub fn is_coverage(&self) -> bool {
        self.report.objective.profile().quantity == Quantity::Weight
    }

    /// The height of its curve: the weight that it reaches for coverage, and otherwise its value.
    pub fn level(&self) -> f64 {
        self.report.covered.filter(|_| self.is_coverage()).map_or(self.report.value, |covered| covered.weight)
    }

    /// The best level that any allowed answer may have.
    pub fn bound(&self) -> Option<f64> {
        if self.is_coverage() { self.report.covered?.upper_bound } else { self.report.lower_bound }
    }

    pub fn is_proven(&self) -> bool {
        self.report.search_status(self.report.status) == Status::Optimal
    }

    pub fn is_jump(&self) -> bool {
        self.step.is_some_and(|step| step.is_jump)
    }
}
