use std::time::Duration;

use girdle_geom::Circle;

use crate::Checkpoint;

/// A circle, its value, and what is proven about it. Lengths are in radians.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The best circle found.
    pub circle: Circle,
    /// The objective of `circle` over all facilities.
    pub value: f64,
    /// No allowed circle scores less. `None` where the method proves nothing.
    pub lower_bound: Option<f64>,
    /// How the solve ended.
    pub status: Status,
    /// The sum of the weights.
    pub total_weight: f64,
    /// The facilities that fix the circle, in input order: those on it (minisum) or at the worst
    /// weighted distance (minimax). At most 16 are listed. Least squares lists none, since every
    /// facility counts.
    pub support: Vec<Support>,
    /// For minisum by plane distance: a lower and an upper bound on the same problem by arc distance.
    pub arc_bounds: Option<[f64; 2]>,
    /// Where to resume from, if the solve stopped early and [`Control::on_checkpoint`] was set.
    ///
    /// [`Control::on_checkpoint`]: crate::Control::on_checkpoint
    pub checkpoint: Option<Checkpoint>,
    /// What the solve cost.
    pub stats: Stats,
}

impl Solution {
    /// `(value - lower_bound) / value`, or 0 for a value of 0.
    pub fn gap(&self) -> Option<f64> {
        self.lower_bound.map(|bound| relative_gap(self.value, bound))
    }
}

pub(crate) fn relative_gap(value: f64, bound: f64) -> f64 {
    if value > bound { (value - bound) / value } else { 0.0 }
}

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The lower bound is within the relative or the absolute gap of the value.
    Optimal,
    /// The method finished with no such proof: it proves nothing, or the gaps asked for are finer
    /// than rounding allows.
    Heuristic,
    /// The time limit came first.
    TimeLimit,
    /// The caller cancelled.
    Interrupted,
    /// A given circle was scored, and nothing was searched.
    Evaluated,
}

/// A facility that fixes the circle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Support {
    /// Its position among the problem's facilities.
    pub index: usize,
    /// Which side of the circle it is on.
    pub side: Side,
    /// Its unweighted distance to the circle.
    pub distance: f64,
}

/// Where a facility lies. The inside is the side with the centre.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// Nearer to the centre than the radius.
    Inside,
    /// On the circle, to within rounding.
    On,
    /// Farther from the centre than the radius.
    Outside,
}

impl Side {
    /// A few dozen roundings of an angle, and 64 nm on Earth.
    pub(crate) const ON_WITHIN: f64 = 1e-14;

    /// The side for a result of [`Distance::signed`](crate::Distance::signed).
    pub fn of(signed_distance: f64) -> Self {
        if signed_distance.abs() <= Self::ON_WITHIN {
            Self::On
        } else if signed_distance < 0.0 {
            Self::Inside
        } else {
            Self::Outside
        }
    }
}

/// What a solve cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stats {
    /// The size of the rayon pool that it ran in.
    pub threads: usize,
    /// Wall-clock time.
    pub elapsed: Duration,
    /// Cells of centres that were bounded.
    pub cells: u64,
    /// Candidate circles that were constructed from facilities.
    pub candidates: u64,
    /// The instruction set of the kernels: `avx512`, `avx2`, `sse4.2`, `sse2`, `neon` or `portable`.
    pub simd: &'static str,
}
