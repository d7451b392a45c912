//! The facilities as the kernels read them.

use std::ops::Range;

use girdle_geom::Point;
use girdle_geom::kernel::{Block, LANES};

use super::cap::Cap;
use super::order::Order;
use crate::error::Error;
use crate::passes;
use crate::problem::Facility;

/// Scaled weights are raised to this, so that products of two stay normal numbers. The objective
/// moves by far less than any rounding margin.
const LEAST_WEIGHT: f64 = 1e-100;

/// The facilities in SIMD blocks. Weights are scaled by a power of two, the largest into `[1, 2)`.
pub(crate) struct Sites {
    pub blocks: Vec<Block>,
    pub(super) order: Order,
    pub count: usize,
    /// What a scaled weight of 1 stands for.
    pub weight_unit: f64,
    pub total_weight: f64,
    pub largest_weight: f64,
    pub has_equal_weights: bool,
    /// Holds every facility.
    pub cap: Cap,
}

/// How the facilities' terms make up a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aggregate {
    Sum,
    Worst,
}

impl Aggregate {
    /// The weight that counts as two do at one place.
    pub fn combine(self, first: f64, second: f64) -> f64 {
        match self {
            Self::Sum => first + second,
            Self::Worst => first.max(second),
        }
    }
}

/// How to lay the facilities out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrangement {
    /// In the given order, which is enough to score a circle.
    AsGiven,
    /// Along a space-filling curve, so that a block or a run of blocks is a neighbourhood.
    Sorted,
}

impl Sites {
    pub fn new(facilities: &[Facility], arrangement: Arrangement) -> Result<Self, Error> {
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
        let order = match arrangement {
            Arrangement::AsGiven => Order::as_given(),
            Arrangement::Sorted => Order::along_curve(facilities, cap),
        };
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

fn power_of_two_below(value: f64) -> f64 {
    let bits = value.to_bits();
    let exponent = bits & f64::INFINITY.to_bits();
    f64::from_bits(if exponent == 0 { 1 << bits.max(1).ilog2() } else { exponent })
}
