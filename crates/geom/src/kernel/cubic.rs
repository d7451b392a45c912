//! The third-order terms of a sum of distances. Each bounded alone, they make most of an expansion's remainder. Summed,
//! they cancel on scattered data and along a ridge, and what is left is of fourth order.
//!
//! Let `u` be the unit tangent towards a point, `v` the one across, and `κ = cot d`. A step `x` changes the distance by
//!
//! ```text
//! Δ = -u·x + ½ κ (v·x)² + (1 + 3κ²)/6 (u·x)(v·x)² + …
//! ```
//!
//! The fourth derivative is `κ sin²θ ((8 + 12κ²) cos²θ - (1 + 3κ²) sin²θ)`, which is at most `3 |cos d| / sin³d` in size. As the
//! sine falls by the share `q` over the step, Taylor's remainder counts `1/sin³d` as `g / sin³d₀`, where
//! `g = 4 ∫ (1 - s)³ / (1 - q s)³ ds = Σ 12 qⁿ / ((n + 3)(n + 4))`, with `s` from 0 to 1.
//!
//! A stiffness `b` multiplies the square of `Δ + o`, where `o` is how much farther a cluster's members are than its point. With
//! `r` for the terms of `Δ` from the third order on, that square is at least
//!
//! ```text
//! (u·x)² - κ (u·x)(v·x)² - 2 o₀ u·x - 2 |x| (|r| + |o - o₀|)
//! ```

use std::array;
use std::ops::Add;

use fearless_simd::prelude::*;

use super::block::{Register, fill};
use super::terms::{NEAREST, Offset, Outlook, Terms};
use crate::polygon::Chart;

/// At least `(g - 1 - 0.6 q) / q²` up to [`NEAREST`].
const GROWTH: f64 = 0.93;

/// What can stand in for an expansion's remainder and its stiffness's twist together.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cubic {
    /// For terms `k (u·x)(v·x)²` with `u = (c, s)`, the sums of `k c`, `k s`, `k c s²` and `k s c²`.
    sums: [f64; 4],
    /// `Σ -2 b o₀ u`.
    tilt: [f64; 2],
    /// At least `Σ 2 b |o - o₀|`.
    tilt_error: f64,
    /// What is left at a step of `δ`. It falls at least as the square of the step.
    pub remainder: f64,
}

impl Cubic {
    /// With further terms that have no stiffness, and this remainder of third order.
    pub fn with_remainder(self, remainder: f64) -> Self {
        Self { remainder: self.remainder + remainder, ..self }
    }

    /// How far all but the remainder can fall below zero within a cell.
    pub fn deepest_dip(&self, chart: &Chart) -> f64 {
        let [by_c, by_s, xxx, yyy] = self.sums;
        let (xxy, xyy) = (by_s / 3.0 - yyy, by_c / 3.0 - xxx);
        // The terms are `xᵀ T x`, where `T` is linear in `x` and so a mean of its values at the corners.
        let dip =
            |&[x, y]: &[f64; 2]| chart.deepest_dip([xxx * x + xxy * y, xxy * x + xyy * y, xyy * x + yyy * y]);
        chart.corners().iter().map(dip).fold(0.0, f64::max) - chart.range(self.tilt).0
            + self.tilt_error * chart.reach
    }
}

impl Add for Cubic {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            sums: array::from_fn(|part| self.sums[part] + other.sums[part]),
            tilt: array::from_fn(|part| self.tilt[part] + other.tilt[part]),
            tilt_error: self.tilt_error + other.tilt_error,
            remainder: self.remainder + other.remainder,
        }
    }
}

/// A [`Cubic`] in each lane.
pub(super) struct CubicSums<S: Simd> {
    zero: Register<S>,
    sums: [Register<S>; 4],
    tilt: [Register<S>; 2],
    tilt_error: Register<S>,
    remainder: Register<S>,
}

impl<S: Simd> CubicSums<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let zero = fill(simd, 0.0);
        Self { zero, sums: [zero; 4], tilt: [zero; 2], tilt_error: zero, remainder: zero }
    }

    /// The terms `λ Δ + b (Δ + o)²`.
    #[inline(always)]
    pub fn add(
        &mut self,
        terms: &Terms<Register<S>>,
        offset: Option<Offset<Register<S>>>,
        outlook: &Outlook<S>,
    ) {
        let &Terms { multiplier, stiffness, .. } = terms;
        let &Outlook { reach, towards: [c, s], cos, per_sin, largest_cos, nearing, remainder, .. } = outlook;
        let (cot, is_rough) = (cos * per_sin, nearing.simd_ge(NEAREST));
        let mut factor = is_rough.select(self.zero, multiplier * (cot * cot).mul_add(0.5, 1.0 / 6.0));
        let growth = nearing.mul_add(nearing.mul_add(GROWTH, 0.6), 1.0);
        let fourth = largest_cos * (0.125 * reach.powi(4)) * growth * (per_sin * per_sin * per_sin);
        self.remainder = multiplier.abs().mul_add(is_rough.select(remainder, fourth), self.remainder);
        // No point is both smooth and rough, so its remainder bounds `r`.
        let twice = outlook.is_smooth.select(stiffness + stiffness, self.zero);
        factor = (twice * -0.5).mul_add(cot, factor);
        self.remainder = (twice * reach).mul_add(remainder, self.remainder);
        if let Some(Offset { at_anchor, error }) = offset {
            let tilt = -(twice * at_anchor);
            self.tilt = [tilt.mul_add(c, self.tilt[0]), tilt.mul_add(s, self.tilt[1])];
            self.tilt_error = twice.mul_add(error, self.tilt_error);
        }
        let ([by_c, by_s], [sum_c, sum_s, xxx, yyy]) = ([factor * c, factor * s], self.sums);
        self.sums = [sum_c + by_c, sum_s + by_s, (by_c * s).mul_add(s, xxx), (by_s * c).mul_add(c, yyy)];
    }

    #[inline(always)]
    pub fn total(&self) -> Cubic {
        let ([by_c, by_s, xxx, yyy], [first, second]) = (self.sums, self.tilt);
        Cubic {
            sums: [by_c.reduce_sum(), by_s.reduce_sum(), xxx.reduce_sum(), yyy.reduce_sum()],
            tilt: [first.reduce_sum(), second.reduce_sum()],
            tilt_error: self.tilt_error.reduce_sum(),
            remainder: self.remainder.reduce_sum(),
        }
    }
}
