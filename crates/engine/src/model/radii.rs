use std::f64::consts::{FRAC_PI_2, PI};

use crate::api::{Error, Problem, Side};

/// Angles that differ by less were meant to be equal, and differ by the rounding of their units.
pub(crate) const SAME_ANGLE: f64 = 0.2 * Side::ON_WITHIN;

/// The allowed radii. If great circles are allowed, the range runs on past π/2: the circle about `c`
/// of radius `r` is the circle about `-c` of radius `π - r`, so half of the centres are then enough.
/// It ends at π/2 for axes, since none is farther, and where a condition tells the two centres apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Radii {
    pub least: f64,
    pub greatest: f64,
}

impl Radii {
    pub const ANY: Self = Self { least: 0.0, greatest: PI };
    pub const GREAT: Self = Self { least: FRAC_PI_2, greatest: FRAC_PI_2 };

    pub(crate) fn new(problem: &Problem) -> Result<Self, Error> {
        let limits = problem.min_radii.iter().chain(&problem.max_radii);
        if !limits.into_iter().all(|radius| (0.0..=FRAC_PI_2 + SAME_ANGLE).contains(radius)) {
            return Err(Error::RadiusOutOfRange);
        }
        let snap = |radius: f64| if radius >= FRAC_PI_2 - SAME_ANGLE { FRAC_PI_2 } else { radius };
        let least = snap(problem.min_radii.iter().copied().fold(0.0, f64::max));
        let greatest = snap(problem.max_radii.iter().copied().fold(FRAC_PI_2, f64::min));
        if least > greatest + SAME_ANGLE {
            return Err(Error::Infeasible("the smallest radius allowed is above the largest"));
        }
        let runs_on = greatest == FRAC_PI_2 && !problem.axial && !problem.keeps_center();
        Ok(Self { least, greatest: if runs_on { PI - least } else { greatest.max(least) } })
    }

    pub fn fixed(radius: f64) -> Self {
        Self { least: radius, greatest: radius }
    }

    pub fn is_fixed(self) -> bool {
        self.least == self.greatest
    }

    pub fn includes_great(self) -> bool {
        self.greatest >= FRAC_PI_2
    }

    /// The limit that is nearest to a radius, if it is within `reach` and is not that of a great circle.
    pub fn limit_near(self, radius: f64, reach: f64) -> Option<f64> {
        let limit = if radius - self.least < self.greatest - radius { self.least } else { self.greatest };
        ((limit - radius).abs() <= reach && self != Self::GREAT && self != Self::ANY).then_some(limit)
    }

    pub fn clamp(self, radius: f64) -> f64 {
        radius.max(self.least).min(self.greatest)
    }
}
