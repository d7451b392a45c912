//! What a pass is asked to sum, and the multipliers that follow from it.

use fearless_simd::prelude::*;

use super::block::{Part, Points, Register, fill};
use super::median::Origin;
use super::terms::Terms;

/// How a point's multiplier λ follows from its weight `w` and its miss `e`.
#[derive(Clone, Copy, Debug)]
pub enum Multipliers {
    /// `w sign(e)`, or 0 where `|e| <= dead_zone`.
    Signs {
        /// The largest miss that gets no multiplier.
        dead_zone: f64,
    },
    /// `±w` on either side of a median that was found by squared chord, so that `Σ λ = 0`.
    Median {
        /// Where the chords start.
        origin: Origin,
        /// The median's squared chord.
        key: f64,
        /// `λ/w` beyond the median: 1, or -1 if the origin is the antipode.
        beyond: f64,
        /// `λ/w` at the median, from -1 to 1.
        tied: f64,
    },
    /// `2 w e`, with `e` measured from `radius + shift`: a sum that one float cannot hold finely enough.
    Proportional {
        /// The low part of the radius.
        shift: f64,
    },
    /// `w` itself, of either sign.
    Given,
}

/// What to expand.
#[derive(Clone, Copy, Debug)]
pub struct Pass<'a> {
    /// The radius `r`.
    pub radius: f64,
    /// The expansion must hold this far from the centre: δ.
    pub reach: f64,
    /// Those of the cell's chart. For axes it holds only within them.
    pub corners: &'a [[f64; 2]],
    /// Larger weights count as this much.
    pub weight_cap: f64,
    /// The rule for λ.
    pub multipliers: Multipliers,
}

impl Pass<'_> {
    #[inline(always)]
    pub(super) fn is_quadratic(&self) -> bool {
        matches!(self.multipliers, Multipliers::Proportional { .. })
    }

    /// Completes the terms of some blocks, which hold their misses. The rule is chosen outside the loop.
    #[inline(always)]
    pub(super) fn weigh<S: Simd>(
        &self,
        part: Part<S>,
        blocks: &[impl Points],
        terms: &mut [Terms<Register<S>>],
    ) {
        let (simd, cap) = (part.simd, self.weight_cap);
        macro_rules! each {
            (|$block:pat_param, $weight:ident, $miss:ident| $multiplier:expr) => {
                for (block, terms) in blocks.iter().zip(terms) {
                    let ($block, $weight, $miss) =
                        (block, part.weights::<Register<S>>(block).min(cap), &mut terms.miss);
                    let multiplier = $multiplier;
                    (terms.weight, terms.multiplier, terms.stiffness) = ($weight, multiplier, $weight);
                }
            };
        }
        match self.multipliers {
            Multipliers::Signs { dead_zone } => each!(|_, weight, miss| {
                miss.abs().simd_gt(dead_zone).select(weight.copysign(*miss), fill(simd, 0.0))
            }),
            Multipliers::Median { origin, key, beyond, tied } => each!(|block, weight, _miss| {
                let keys = origin.keys(part, block.block());
                let within = keys.simd_lt(key).select(fill(simd, -beyond), fill(simd, tied));
                weight * keys.simd_gt(key).select(fill(simd, beyond), within)
            }),
            Multipliers::Proportional { shift } => each!(|_, weight, miss| {
                *miss -= shift;
                (weight + weight) * *miss
            }),
            Multipliers::Given => each!(|_, weight, _miss| weight),
        }
    }
}
