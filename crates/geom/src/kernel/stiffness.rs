//! The Gauss-Newton term of least squares, which multipliers alone leave out.
//!
//! A step `x` changes a miss by `Δ = -u·x + q`, where `u` is the unit tangent towards the point and `q` is
//! of second order. Then `Σ w (e + Δ)² = Σ w e² + Σ λ Δ + Σ w Δ²`, and these sums describe the last term.
//!
//! `Δ²` is at least `(u·x)² - 2 |u·x q|`. For a step at an angle θ to `u`, the first factor goes as `cos θ`. The second goes
//! as `sin²θ`, since `sin d sin θ` is constant along the step, so they are never both large.

use std::ops::Add;

use fearless_simd::prelude::*;

use super::block::{Part, Register, Spread, fill};
use super::terms::Outlook;

/// The greatest `sin²θ cos θ`, which is `2/(3√3)`, rounded up.
pub const MOST_TWIST: f64 = 0.384_900_2;

/// Sums over the points that are far from the centre and its antipode. The others only add to `Σ w Δ²`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stiffness {
    /// `Σ w`.
    pub weight: f64,
    /// `Σ w u`.
    pub pull: [f64; 2],
    /// `Σ w u uᵀ`, as `[xx, xy, yy]`.
    pub form: [f64; 3],
    /// At least `Σ w q²`.
    pub bending: f64,
    /// The same for the part of `q` that is due to the width of clusters.
    pub cluster_bending: f64,
    /// At least `Σ w |q cos θ|`.
    pub twist: f64,
}

impl Add for Stiffness {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            weight: self.weight + other.weight,
            pull: [self.pull[0] + other.pull[0], self.pull[1] + other.pull[1]],
            form: [self.form[0] + other.form[0], self.form[1] + other.form[1], self.form[2] + other.form[2]],
            bending: self.bending + other.bending,
            cluster_bending: self.cluster_bending + other.cluster_bending,
            twist: self.twist + other.twist,
        }
    }
}

/// A [`Stiffness`] in each lane.
pub(super) struct StiffnessSums<S: Simd> {
    weight: Register<S>,
    pull: [Register<S>; 2],
    form: [Register<S>; 2],
    bending: Register<S>,
    cluster_bending: Register<S>,
    twist: Register<S>,
}

impl<S: Simd> StiffnessSums<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let zero = fill(simd, 0.0);
        Self {
            weight: zero,
            pull: [zero; 2],
            form: [zero; 2],
            bending: zero,
            cluster_bending: zero,
            twist: zero,
        }
    }

    #[inline(always)]
    pub fn add(&mut self, part: Part<S>, weight: Register<S>, spread: Option<&Spread>, outlook: &Outlook<S>) {
        let weight = outlook.is_smooth.select(weight, fill(part.simd, 0.0));
        let [first, second] = outlook.towards;
        // The step bends a distance by ½ δ² cot d, and the members' mean distance is off by ½ ρ² cot d + ρ - sin ρ.
        let half_cot = outlook.largest_cos * outlook.per_least_sin * 0.5;
        let offset = if let Some(spread) = spread {
            spread.rms(part) * spread.rms(part) * spread.radius(part).mul_add(0.167, half_cot)
        } else {
            fill(part.simd, 0.0)
        };
        let bend = half_cot.mul_add(outlook.reach * outlook.reach, offset);
        self.weight += weight;
        self.pull = [weight.mul_add(first, self.pull[0]), weight.mul_add(second, self.pull[1])];
        self.form =
            [(weight * first).mul_add(first, self.form[0]), (weight * first).mul_add(second, self.form[1])];
        self.bending = (weight * bend).mul_add(bend, self.bending);
        self.cluster_bending = (weight * offset).mul_add(offset, self.cluster_bending);
        let widening = outlook.sin * outlook.per_least_sin;
        let share = (widening * widening * MOST_TWIST).min(1.0);
        let twist = (half_cot * share).mul_add(outlook.reach * outlook.reach, offset);
        self.twist = weight.mul_add(twist, self.twist);
    }

    #[inline(always)]
    pub fn total(&self) -> Stiffness {
        let (weight, xx) = (self.weight.reduce_sum(), self.form[0].reduce_sum());
        Stiffness {
            weight,
            pull: [self.pull[0].reduce_sum(), self.pull[1].reduce_sum()],
            form: [xx, self.form[1].reduce_sum(), weight - xx],
            bending: self.bending.reduce_sum(),
            cluster_bending: self.cluster_bending.reduce_sum(),
            twist: self.twist.reduce_sum(),
        }
    }
}
