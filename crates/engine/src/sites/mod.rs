//! The facilities as the kernels read them.

mod clusters;
mod moments;
mod order;
mod tree;

use std::ops::Range;

use girdle_geom::Point;
use girdle_geom::internal::{ROUNDOFF, Vector, point_along, vector_of};
use girdle_geom::kernel::{Block, LANES};

pub(crate) use clusters::Clusters;
use order::Order;

use crate::{Error, Facility, passes};

/// Scaled weights are raised to this, so that products of two stay normal numbers. The objective
/// moves by far less than any rounding margin.
const LEAST_WEIGHT: f64 = 1e-100;

/// The facilities in SIMD blocks. Weights are scaled by a power of two, the largest into `[1, 2)`.
pub(crate) struct Sites {
    pub blocks: Vec<Block>,
    order: Order,
    pub count: usize,
    /// What a scaled weight of 1 stands for.
    pub weight_unit: f64,
    pub total_weight: f64,
    pub largest_weight: f64,
    pub has_equal_weights: bool,
    /// Holds every facility.
    pub cap: Cap,
}

/// The points within `radius` of `center`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cap {
    pub center: Point,
    pub radius: f64,
}

impl Sites {
    /// In the given order, which is enough to score a circle.
    pub fn unsorted(facilities: &[Facility]) -> Result<Self, Error> {
        Self::new(facilities, |_| Order::as_given())
    }

    /// Along a space-filling curve, so that a block or a run of blocks is a neighbourhood.
    pub fn sorted(facilities: &[Facility]) -> Result<Self, Error> {
        Self::new(facilities, |cap| Order::along_curve(facilities, cap))
    }

    fn new(facilities: &[Facility], order: impl FnOnce(Cap) -> Order) -> Result<Self, Error> {
        let count = facilities.len();
        let block_count = count.div_ceil(LANES);
        let members =
            |blocks: Range<usize>| facilities[blocks.start * LANES..count.min(blocks.end * LANES)].iter();

        let widen = |a: [f64; 2], b: [f64; 2]| [a[0].min(b[0]), a[1].max(b[1])];
        let range =
            |blocks| members(blocks).map(|facility| [facility.weight(); 2]).fold([f64::MAX, 0.0], widen);
        let [least, largest] = passes::merge(block_count, range, widen);
        let weight_unit = power_of_two_below(largest);
        let scaled = |facility: &Facility| (facility.weight() / weight_unit).max(LEAST_WEIGHT);

        let cap = Cap::around(facilities);
        let order = order(cap);
        let blocks = passes::collect(block_count, |block| {
            let places = block * LANES..count.min((block + 1) * LANES);
            Block::new(places.map(|place| &facilities[order.index(place)]).map(|f| (f.point(), scaled(f))))
        });
        let total_weight = passes::sum(block_count, |blocks| members(blocks).map(scaled).sum::<f64>());
        if total_weight * weight_unit > 1e280 {
            return Err(Error::WeightOverflow);
        }
        Ok(Self {
            blocks,
            order,
            count,
            weight_unit,
            total_weight,
            largest_weight: largest / weight_unit,
            has_equal_weights: least == largest,
            cap,
        })
    }

    /// The point and the scaled weight at a place in the blocks.
    pub fn get(&self, place: usize) -> (Point, f64) {
        let block = &self.blocks[place / LANES];
        (block.point(place % LANES), block.weight(place % LANES))
    }

    /// The places that a range of blocks holds.
    pub fn places(&self, blocks: Range<usize>) -> Range<usize> {
        blocks.start * LANES..self.count.min(blocks.end * LANES)
    }

    /// The position among the problem's facilities of the one at `place`.
    pub fn index(&self, place: usize) -> usize {
        self.order.index(place)
    }
}

impl Cap {
    /// A cap about the plain mean of at least one facility.
    fn around(facilities: &[Facility]) -> Self {
        let blocks = facilities.len().div_ceil(LANES);
        let vectors = |blocks: Range<usize>| {
            let members = &facilities[blocks.start * LANES..facilities.len().min(blocks.end * LANES)];
            members.iter().map(|facility| vector_of(facility.point()))
        };
        let sum = passes::sum(blocks, |blocks| vectors(blocks).sum::<Vector>());
        let center = point_along(sum).unwrap_or(Point::NORTH_POLE);
        let farthest =
            |blocks| vectors(blocks).map(|v| (v - vector_of(center)).norm_squared()).fold(0.0, f64::max);
        Self { center, radius: arc_above_chord(passes::merge(blocks, farthest, f64::max).sqrt()) }
    }

    /// A cap about the middle of two points.
    pub fn of_pair(first: Point, second: Point) -> Self {
        let center = point_along(vector_of(first) + vector_of(second)).unwrap_or(first);
        Self { center, radius: 0.0 }.including(first).including(second)
    }

    pub fn including(self, point: Point) -> Self {
        let chord = (vector_of(point) - vector_of(self.center)).norm();
        Self { radius: self.radius.max(arc_above_chord(chord)), ..self }
    }
}

/// At least the arc over a chord whose ends are within 8u of the sphere.
fn arc_above_chord(chord: f64) -> f64 {
    chord * (1.0 + 8.0 * ROUNDOFF + chord * chord / 6.0) + 16.0 * ROUNDOFF
}

fn power_of_two_below(value: f64) -> f64 {
    let bits = value.to_bits();
    let exponent = bits & f64::INFINITY.to_bits();
    f64::from_bits(if exponent == 0 { 1 << bits.max(1).ilog2() } else { exponent })
}
