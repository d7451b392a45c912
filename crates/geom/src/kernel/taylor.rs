//! The terms of single distances in an [`Expansion`], and what it leaves out of them.
//!
//! Along a geodesic that leaves at angle θ to a point's direction, the distance `d` to that point has
//! `d' = -cos θ`, `d'' = cot d sin²θ` and `|d'''| <= K (1/sin²d - 2/3)`, with `K = 2/√3`. Within `h` of
//! the centre, `sin d` is at least `sin d₀ - h |cos d₀| - h²/2`, and `cos d` moves by at most `h`.
//!
//! So over a step of `δ` the sine falls no faster than a line to `(1 - q) sin d₀`, with `q = δ (|cos d₀| + δ/2) / sin d₀`.
//! Taylor's remainder weighs the third derivative by the square of what is left of the step. That makes `1/sin²d` count as `g / sin²d₀`,
//! where `g = 3 ∫ (1 - s)² / (1 - q s)² ds = Σ 6 qⁿ / ((n + 2)(n + 3))`, with `s` from 0 to 1.

use fearless_simd::prelude::*;

use super::block::{Register, fill};
use super::expansion::Expansion;
use super::terms::{NEAREST, Outlook, Sighting, TINY, Terms, stray};
use crate::internal::ROUNDOFF;

/// `K / 6`, rounded up.
const THIRD_ORDER: f64 = 0.192_450_09;

/// At least `(g - 1 - q/2) / q²` up to [`NEAREST`].
const GROWTH: f64 = 0.65;

/// Those fields of an [`Expansion`] in each lane.
pub(super) struct TaylorSums<S: Simd> {
    value: Register<S>,
    linear: Register<S>,
    balance: Register<S>,
    mass: Register<S>,
    gradient: [Register<S>; 2],
    hessian: [Register<S>; 3],
    remainder: Register<S>,
    tip_slack: Register<S>,
    rough_mass: Register<S>,
    plain_slack: Register<S>,
}

impl<S: Simd> TaylorSums<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let zero = fill(simd, 0.0);
        let [value, linear, balance, mass, remainder, tip_slack, rough_mass, plain_slack] = [zero; 8];
        let (gradient, hessian) = ([zero; 2], [zero; 3]);
        Self {
            value,
            linear,
            balance,
            mass,
            gradient,
            hessian,
            remainder,
            tip_slack,
            rough_mass,
            plain_slack,
        }
    }

    #[inline(always)]
    pub fn add_values(
        &mut self,
        &Terms { weight, miss, multiplier, .. }: &Terms<Register<S>>,
        is_quadratic: bool,
    ) {
        let weighted = (weight * miss).abs();
        self.value += if is_quadratic { weighted * miss.abs() } else { weighted };
        self.linear = multiplier.mul_add(miss, self.linear);
    }

    #[inline(always)]
    pub fn add_multipliers(&mut self, multiplier: Register<S>) {
        self.balance += multiplier;
        self.mass += multiplier.abs();
    }

    #[inline(always)]
    pub fn add_gradient(&mut self, towards: [Register<S>; 2], multiplier: Register<S>) {
        self.gradient[0] = (-multiplier).mul_add(towards[0], self.gradient[0]);
        self.gradient[1] = (-multiplier).mul_add(towards[1], self.gradient[1]);
    }

    #[inline(always)]
    pub fn add_arc(
        &mut self,
        simd: S,
        sighting: &Sighting<Register<S>>,
        multiplier: Register<S>,
        reach: f64,
        cluster_radius: Register<S>,
    ) -> Outlook<S> {
        let (zero, size) = (fill(simd, 0.0), multiplier.abs());
        let (step, stray) = (stray(0.0, reach), stray(cluster_radius, reach));
        let sin = sighting.sin.max(TINY);
        let least_sin = (sin - stray * stray.mul_add(0.5, sighting.cos.abs())).max(TINY);
        let inverse = (sin * least_sin).recip();
        let (per_sin, per_least_sin) = (inverse * least_sin, inverse * sin);
        // λd is convex while λ and cos d agree in sign, even at the tip of its cone.
        let concave_cos = (stray - multiplier.simd_lt(0.0).select(-sighting.cos, sighting.cos)).max(0.0);
        let concavity = concave_cos * per_least_sin;

        let (toward_first, toward_second) = (sighting.first * per_sin, sighting.second * per_sin);
        self.add_gradient([toward_first, toward_second], multiplier);

        // In the plane a distance rises above its tangent by at most δ²/2d, and on the sphere by less.
        let mut plain = concavity.min(per_sin) * (0.5 * reach * reach);
        let nearing = sighting.cos.abs().mul_add(step, 0.5 * reach * step) * per_sin;
        let growth = nearing.mul_add(nearing.mul_add(GROWTH, 0.5), 1.0);
        let mut third = (per_sin * per_sin).mul_sub(growth, 0.666) * (THIRD_ORDER * reach * reach * reach);
        let mut bend = multiplier * sighting.cos * per_sin;
        let is_rough = nearing.simd_ge(NEAREST);
        if is_rough.any_true() {
            // Nor can a distance and its tangent part by more than 2δ. That is less only where `sin d < δ/4`.
            let is_tip = plain.simd_gt(2.0 * reach);
            self.tip_slack = size.mul_add(is_tip.select(fill(simd, 2.0 * reach), zero), self.tip_slack);
            self.rough_mass += is_rough.select(size, zero);
            third = is_rough.select(is_tip.select(zero, plain), third);
            (plain, bend) = (plain.min(2.0 * reach), is_rough.select(zero, bend));
        }
        self.plain_slack = size.mul_add(plain, self.plain_slack);
        self.remainder = size.mul_add(third, self.remainder);
        self.hessian[0] = (bend * toward_second).mul_add(toward_second, self.hessian[0]);
        self.hessian[1] = (-(bend * toward_second)).mul_add(toward_first, self.hessian[1]);
        self.hessian[2] = (bend * toward_first).mul_add(toward_first, self.hessian[2]);
        Outlook {
            reach,
            towards: [toward_first, toward_second],
            sin,
            cos: sighting.cos,
            nearing,
            remainder: third,
            per_sin,
            per_least_sin,
            largest_cos: (sighting.cos.abs() + stray + 16.0 * ROUNDOFF).min(1.0),
            concavity,
            is_smooth: least_sin.simd_gt(stray + 0.5 * reach),
        }
    }

    #[inline(always)]
    pub fn add_to(&self, total: &mut Expansion) {
        total.value += self.value.reduce_sum();
        total.linear += self.linear.reduce_sum();
        total.balance += self.balance.reduce_sum();
        total.mass += self.mass.reduce_sum();
        for (total, sum) in total.gradient.iter_mut().zip(self.gradient) {
            *total += sum.reduce_sum();
        }
        for (total, sum) in total.hessian.iter_mut().zip(self.hessian) {
            *total += sum.reduce_sum();
        }
        total.remainder += self.remainder.reduce_sum();
        total.tip_slack += self.tip_slack.reduce_sum();
        total.rough_mass += self.rough_mass.reduce_sum();
        total.plain_slack += self.plain_slack.reduce_sum();
    }
}
