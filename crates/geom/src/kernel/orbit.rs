//! The slant distance: the straight line from a point to an orbit above a great circle.
//!
//! Let the orbit have altitude `h` and radius `H = 1 + h`, and let a point miss the circle below it by `e`, with
//! `v = 1 - cos e`. Then
//!
//! ```text
//! s² = h² + 2 H v        s′ = H sin e / s        s″ = H (h + v) (h - H v) / s³
//! ```
//!
//! So `s` is convex while the orbit is above the point's horizon, and concave beyond. `s″` falls as `|e|`
//! grows, because `s‴ = -s′ (1 + 3 s″/s)` and `s″ >= -s/4`. Its value at the far end of the misses that a
//! cell allows therefore gives a parabola under `s`: `s(e + Δ) >= s + s′ Δ + ½ s″ Δ²`. The slope makes an
//! ordinary multiplier, a convex bend is a stiffness like that of least squares, and a concave one is a [`Sag`].

use std::f64::consts::FRAC_PI_2;

use fearless_simd::prelude::*;

use super::block::{Floats, Part, Register, Spread, fill};
use super::terms::{Outlook, Sighting, TINY, Terms};
use crate::frame::Frame;

/// A circular orbit, in radii of the sphere.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Orbit {
    /// Its height above the sphere, which no point is nearer to it than.
    pub altitude: f64,
}

impl Orbit {
    /// Higher ones would overflow, and are as far from every point as the digits can tell.
    pub const HIGHEST: f64 = 1e9;

    /// `s`, with the sign of the miss, and the first two derivatives of that.
    pub fn slant(self, miss: f64) -> [f64; 3] {
        let (height, radius) = (self.altitude, 1.0 + self.altitude);
        let versine = 2.0 * (0.5 * miss.clamp(-FRAC_PI_2, FRAC_PI_2)).sin().powi(2);
        let slant = (height * height + 2.0 * radius * versine).sqrt();
        if slant < TINY {
            return [0.0, 1.0, 0.0];
        }
        let bend = radius * (height + versine) * (height - radius * versine) / slant.powi(3);
        [slant.copysign(miss), radius * miss.sin().abs() / slant, bend * miss.signum()]
    }

    /// `s`, negative on the side of the pole.
    #[inline(always)]
    pub(super) fn miss<S: Simd, V: Floats<S>>(self, sighting: &Sighting<V>) -> V {
        self.at_versine(versine(sighting)).copysign(-sighting.cos)
    }

    /// Restates terms `|λ| s` in the miss on the ground, for misses that change by at most `stray`.
    #[inline(always)]
    pub(super) fn on_ground<S: Simd>(
        self,
        terms: &mut Terms<Register<S>>,
        sighting: &Sighting<Register<S>>,
        stray: Register<S>,
        is_quadratic: bool,
    ) {
        let (height, radius, size) = (self.altitude, 1.0 + self.altitude, terms.multiplier.abs());
        terms.multiplier = size * sighting.cos * -radius / terms.miss.abs().max(TINY);
        let farthest = stray.mul_add(stray.mul_add(0.5, sighting.cos.abs()), versine(sighting)).min(1.0);
        terms.stiffness = if is_quadratic {
            // Half the second derivative of `s²` is `H cos e`.
            terms.weight * farthest.mul_add(-radius, radius)
        } else {
            let slant = self.at_versine(farthest);
            size * (farthest + height) * farthest.mul_add(-radius, height) * (0.5 * radius)
                / (slant * slant * slant)
        };
    }

    #[inline(always)]
    fn at_versine<S: Simd, V: Floats<S>>(self, versine: V) -> V {
        versine.mul_add(2.0 + 2.0 * self.altitude, self.altitude * self.altitude).sqrt()
    }
}

/// `1 - cos e` as `sin²e / (1 + cos e)`, which keeps the digits of a small miss.
#[inline(always)]
fn versine<S: Simd, V: Floats<S>>(sighting: &Sighting<V>) -> V {
    sighting.cos * sighting.cos / (sighting.sin + 1.0)
}

/// What terms `-b Δ²` add to an expansion, in each lane. `Δ` is `-u·x + q`, as for a stiffness.
pub(super) struct Sag<S: Simd> {
    /// `Σ b`.
    pub weight: Register<S>,
    /// `Σ b u uᵀ` over the points that are far from the centre and its antipode, as `[xx, xy, yy]`.
    pub form: [Register<S>; 3],
    /// What that leaves out, per unit of `δ²`.
    pub remainder: Register<S>,
    /// What the members of clusters take off, and how much more they may.
    pub cluster_loss: Register<S>,
    pub cluster_slack: Register<S>,
}

impl<S: Simd> Sag<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let zero = fill(simd, 0.0);
        Self { weight: zero, form: [zero; 3], remainder: zero, cluster_loss: zero, cluster_slack: zero }
    }

    /// Takes over the stiffnesses that are negative.
    #[inline(always)]
    pub fn take(
        &mut self,
        part: Part<S>,
        terms: &mut Terms<Register<S>>,
        outlook: &Outlook<S>,
        spread: Option<&Spread>,
        frame: &Frame,
    ) {
        let &Outlook { reach, towards, per_least_sin, is_smooth, .. } = outlook;
        let (zero, weight) = (fill(part.simd, 0.0), (-terms.stiffness).max(0.0));
        terms.stiffness = terms.stiffness.max(0.0);
        let (smooth, rough) = (is_smooth.select(weight, zero), is_smooth.select(zero, weight));
        let [first, second] = [smooth * towards[0], smooth * towards[1]];
        let [xx, xy, yy] = self.form;
        self.form =
            [first.mul_add(towards[0], xx), first.mul_add(towards[1], xy), second.mul_add(towards[1], yy)];
        self.weight += weight;
        // `Δ² - (u·x)²` is `q (Δ - u·x)`, with `|q| <= δ²/(2 sin d)` and `|Δ| <= δ`.
        self.remainder += smooth.mul_add(per_least_sin * reach, rough);

        let Some(spread) = spread else { return };
        let rms = spread.rms(part);
        let along = (rms * rms - spread.across(part, frame, towards)).max(0.0);
        self.cluster_loss = smooth.mul_add(along, self.cluster_loss);
        // A member adds `η` to `Δ`. Per unit of variance, `η²` exceeds the variance along the line of sight by
        // `ρ / sin` for its own bend and `δ / sin` as that line turns, and `2 Δ η` averages `δ / sin` and less than
        // that again for its sine. Near a pole, `|η|` is no more than its distance from the mean.
        let unsure = rms * rms * (spread.radius(part) + 3.0 * reach) * per_least_sin;
        self.cluster_slack += smooth.mul_add(unsure, rough * rms * (rms + 2.0 * reach));
    }
}
