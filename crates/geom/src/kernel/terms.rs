//! What an expansion knows of a register of points, stage by stage.

use fearless_simd::prelude::*;

use super::block::{Floats, Register};

/// Stands in for a sine of zero: dividing by it overflows nothing, and gives a term that is never chosen.
pub(super) const TINY: f64 = 1e-70;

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
    pub per_sin: Register<S>,
    pub per_least_sin: Register<S>,
    /// At least every `|cos d|`.
    pub largest_cos: Register<S>,
    /// At least the largest `-sign(λ) cot d`, and 0.
    pub concavity: Register<S>,
    /// Whether the cell keeps well clear of their members and of the antipodes of those.
    pub is_smooth: <Register<S> as SimdBase<S>>::Mask,
}

/// The weight, miss and multiplier of eight points.
#[derive(Clone, Copy)]
pub(super) struct Terms<V> {
    pub weight: V,
    pub miss: V,
    pub multiplier: V,
    /// A change `Δ` of the miss adds at least `multiplier Δ + stiffness Δ²`. Only some passes use it.
    pub stiffness: V,
}
