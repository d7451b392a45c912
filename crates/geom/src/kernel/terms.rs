//! What an expansion knows of a register of points, stage by stage.

use std::ops::Add;

use fearless_simd::prelude::*;

use super::block::{Floats, Register};
use crate::internal::ROUNDOFF;

/// Stands in for a sine of zero: dividing by it overflows nothing, and gives a term that is never chosen.
pub(super) const TINY: f64 = 1e-70;

/// From this [`Outlook::nearing`] on, a point is *rough*: its plain slack is about the smaller one.
pub(super) const NEAREST: f64 = 0.75;

/// Points in a frame's coordinates.
#[derive(Clone, Copy)]
pub(super) struct Sighting<V> {
    pub first: V,
    pub second: V,
    pub cos: V,
    pub sin: V,
}

impl<V> Sighting<V> {
    #[inline(always)]
    pub fn of_antipodes<S: Simd>(self) -> Self
    where
        V: Floats<S>,
    {
        Self { first: -self.first, second: -self.second, cos: -self.cos, sin: self.sin }
    }

    #[inline(always)]
    pub fn of_nearer_ends<S: Simd>(self) -> Self
    where
        V: Floats<S>,
    {
        let is_far = self.cos.simd_lt(0.0);
        let (first, second) =
            (is_far.select(-self.first, self.first), is_far.select(-self.second, self.second));
        Self { first, second, cos: self.cos.abs(), sin: self.sin }
    }
}

/// How eight points or clusters look from a cell. The least sines are over the cell and the members.
pub(super) struct Outlook<S: Simd> {
    pub reach: f64,
    /// The unit tangents towards them.
    pub towards: [Register<S>; 2],
    pub sin: Register<S>,
    pub cos: Register<S>,
    /// The share by which a step into the cell may lower the sine.
    pub nearing: Register<S>,
    /// What a unit of `|λ|` adds to the expansion's remainder.
    pub remainder: Register<S>,
    pub per_sin: Register<S>,
    pub per_least_sin: Register<S>,
    /// At least every `|cos d|`.
    pub largest_cos: Register<S>,
    /// At least the largest `-sign(λ) cot d`, and 0.
    pub concavity: Register<S>,
    /// Whether the cell keeps well clear of their members and of the antipodes of those.
    pub is_smooth: <Register<S> as SimdBase<S>>::Mask,
}

/// How much farther the members of clusters are than their points, in the mean.
#[derive(Clone, Copy)]
pub(super) struct Offset<V> {
    pub at_anchor: V,
    /// How far off that may be within the cell, where they are smooth.
    pub error: V,
}

/// The weight, miss and multiplier of eight points.
#[derive(Clone, Copy)]
pub(super) struct Terms<V> {
    pub weight: V,
    pub miss: V,
    pub multiplier: V,
    /// A change `Δ` of the miss adds at least `multiplier Δ + stiffness Δ²`. Only some passes use it.
    pub stiffness: V,
    /// For an orbit, about how much more than that it adds, per unit of `Δ²`.
    pub shortfall: V,
}

impl<V: Copy> Terms<V> {
    /// Only the miss means anything yet.
    #[inline(always)]
    pub fn at_miss(miss: V) -> Self {
        Self { weight: miss, miss, multiplier: miss, stiffness: miss, shortfall: miss }
    }
}

/// How far a distance can be from that of the anchor to a point. The spare 8u covers the rounding of the
/// bounds that are made from it.
#[inline(always)]
pub(super) fn stray<V: Add<f64, Output = V>>(cluster_radius: V, reach: f64) -> V {
    cluster_radius + (reach + 8.0 * ROUNDOFF)
}
