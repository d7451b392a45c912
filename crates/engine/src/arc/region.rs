//! Boxes of coordinates, each of which holds a set of arcs.

use girdle_geom::internal::ROUNDOFF;
use serde::{Deserialize, Serialize};

/// Where the arc's middle lies: ahead of the chart's origin or, past a gate or a pin, along the circle from there.
pub(super) const ALONG: usize = 0;
/// How far its reference lies to the left or, about a fixed centre, the radius.
pub(super) const ACROSS: usize = 1;
pub(super) const HEADING: usize = 2;
pub(super) const CURVATURE: usize = 3;
/// It has a range only where obstacles stop an arc short.
pub(super) const LENGTH: usize = 4;
pub(super) const AXES: usize = 5;

pub(super) type Coordinates = [f64; AXES];

/// The step to the middle of a region, and the least and the greatest step into it.
pub(super) const NO_STEP: Coordinates = [0.0; AXES];
pub(super) const ALL_STEPS: [Coordinates; 2] = [[-1.0; AXES], [1.0; AXES]];

/// What coordinates mean.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
pub(super) struct Chart {
    /// Which of the atlas's families it belongs to.
    pub family: usize,
    /// For a gate: the ranges of `ALONG` and `ACROSS` in the family's own chart, which hold the arcs' middles.
    pub patch: Option<[[f64; 2]; 2]>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Region {
    pub chart: Chart,
    pub ranges: [[f64; 2]; AXES],
}

impl Region {
    pub fn middle(&self) -> Coordinates {
        self.ranges.map(|[least, greatest]| least.midpoint(greatest))
    }

    /// Every coordinate is within these of the middle.
    pub fn half_widths(&self) -> Coordinates {
        self.ranges.map(|[least, greatest]| {
            let middle = least.midpoint(greatest);
            (greatest - middle).max(middle - least) * (1.0 + 4.0 * ROUNDOFF)
        })
    }

    /// The coordinates at a step from the middle, in units of the half-widths.
    pub fn at(&self, step: Coordinates) -> Coordinates {
        let (middle, half_widths) = (self.middle(), self.half_widths());
        std::array::from_fn(|axis| {
            let [least, greatest] = self.ranges[axis];
            (middle[axis] + step[axis] * half_widths[axis]).max(least).min(greatest)
        })
    }

    /// At least the part between two such steps.
    pub fn between(&self, least: Coordinates, greatest: Coordinates) -> Self {
        let (least, greatest) = (self.at(least), self.at(greatest));
        let range = |axis: usize| {
            let [own_least, own_greatest] = self.ranges[axis];
            [least[axis].next_down().max(own_least), greatest[axis].next_up().min(own_greatest)]
        };
        Self { ranges: std::array::from_fn(range), ..*self }
    }

    /// The part that is within some ranges, if there is any.
    pub fn within(&self, ranges: [[f64; 2]; AXES]) -> Option<Self> {
        let common = |axis: usize| {
            [self.ranges[axis][0].max(ranges[axis][0]), self.ranges[axis][1].min(ranges[axis][1])]
        };
        let ranges: [_; AXES] = std::array::from_fn(common);
        ranges.iter().all(|[least, greatest]| least <= greatest).then_some(Self { ranges, ..*self })
    }

    pub fn can_be_halved(&self, axis: usize) -> bool {
        let ([least, greatest], middle) = (self.ranges[axis], self.middle()[axis]);
        least < middle && middle < greatest
    }

    pub fn halves(&self, axis: usize) -> [Self; 2] {
        [1, 0].map(|moved| {
            let mut half = *self;
            half.ranges[axis][moved] = self.middle()[axis];
            half
        })
    }
}
