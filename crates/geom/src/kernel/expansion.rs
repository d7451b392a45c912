//! The Taylor expansion of `Σ λ e` about a centre, where `e = d - r` is a point's miss.
//!
//! Along a geodesic that leaves at angle θ to a point's direction, the distance `d` to that point has
//! `d' = -cos θ`, `d'' = cot d sin²θ` and `|d'''| <= K (1/sin²d - 2/3)`, with `K = 2/√3`. Within `h` of
//! the centre, `sin d` is at least `sin d₀ - h |cos d₀| - h²/2`, and `cos d` moves by at most `h`.

use std::ops::Add;

use fearless_simd::{dispatch, f64x8, prelude::*};

use super::block::{load, splat};
use super::distance::Sighting;
use super::{Block, Gauge, Spread, Viewpoint};
use crate::Point;
use crate::internal::ROUNDOFF;

/// `K / 6`, rounded up.
const THIRD_ORDER: f64 = 0.192_450_09;

/// Stands in for a sine of zero: dividing by it overflows nothing, and gives a term that is never chosen.
const TINY: f64 = 1e-70;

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
        /// Where the chords start: the centre or its antipode.
        origin: Point,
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
pub struct Pass {
    /// The radius `r`.
    pub radius: f64,
    /// The expansion must hold this far from the centre: δ.
    pub reach: f64,
    /// Larger weights count as this much.
    pub weight_cap: f64,
    /// The rule for λ.
    pub multipliers: Multipliers,
}

/// For a tangent step `x` with `|x| <= δ`, `Σ λ e` is at least both
/// `linear + gradient·x - plain_slack - cluster_slack` and
/// `linear + gradient·x + ½ xᵀ hessian x - remainder - cluster_slack`.
///
/// The plane gauge fills in no curvature, since its sum is linear in the centre's vector.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expansion {
    /// The objective at the centre: `Σ w e²` for proportional multipliers, otherwise `Σ |w e|`.
    pub value: f64,
    /// `Σ λ e`.
    pub linear: f64,
    /// `Σ λ`.
    pub balance: f64,
    /// `Σ |λ|`.
    pub mass: f64,
    /// In the frame's tangents.
    pub gradient: [f64; 2],
    /// `[xx, xy, yy]`, over the points that are far enough for a third-order bound to be the better one.
    pub hessian: [f64; 3],
    /// The third-order bounds of those points, and the plain slack of the others.
    pub remainder: f64,
    /// Each point's own worst curvature, summed.
    pub plain_slack: f64,
    /// How far the sum over clusters' members can fall below the sum over their means.
    pub cluster_slack: f64,
    /// An estimate of how much more the members score than their means. No bound relies on it.
    pub blur: f64,
}

impl Add for Expansion {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            linear: self.linear + other.linear,
            balance: self.balance + other.balance,
            mass: self.mass + other.mass,
            gradient: [0, 1].map(|part| self.gradient[part] + other.gradient[part]),
            hessian: [0, 1, 2].map(|part| self.hessian[part] + other.hessian[part]),
            remainder: self.remainder + other.remainder,
            plain_slack: self.plain_slack + other.plain_slack,
            cluster_slack: self.cluster_slack + other.cluster_slack,
            blur: self.blur + other.blur,
        }
    }
}

/// Expands the sum over `blocks`. They are clusters if `spreads` has an entry for each.
pub fn expand(view: &Viewpoint, pass: &Pass, blocks: &[Block], spreads: &[Spread]) -> Expansion {
    dispatch!(view.level.token, simd => {
        let mut sums = Sums::new(simd);
        if spreads.is_empty() {
            for block in blocks {
                sums.add(simd, view, pass, block, None);
            }
        } else {
            for (block, spread) in blocks.iter().zip(spreads) {
                sums.add(simd, view, pass, block, Some(spread));
            }
        }
        sums.total()
    })
}

/// An [`Expansion`] in each lane.
struct Sums<S: Simd> {
    value: f64x8<S>,
    linear: f64x8<S>,
    balance: f64x8<S>,
    mass: f64x8<S>,
    gradient: [f64x8<S>; 2],
    hessian: [f64x8<S>; 3],
    remainder: f64x8<S>,
    plain_slack: f64x8<S>,
    cluster_slack: f64x8<S>,
    blur: f64x8<S>,
}

impl<S: Simd> Sums<S> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        let zero = splat(simd, 0.0);
        let [value, linear, balance, mass, remainder, plain_slack, cluster_slack, blur] = [zero; 8];
        let (gradient, hessian) = ([zero; 2], [zero; 3]);
        Self { value, linear, balance, mass, gradient, hessian, remainder, plain_slack, cluster_slack, blur }
    }

    #[inline(always)]
    fn add(&mut self, simd: S, view: &Viewpoint, pass: &Pass, block: &Block, spread: Option<&Spread>) {
        let sighting = view.sight(simd, block);
        let weight = load(simd, &block.weight).min(pass.weight_cap);
        let mut miss = sighting.distance - pass.radius;
        let multiplier = match pass.multipliers {
            Multipliers::Signs { dead_zone } => {
                miss.abs().simd_gt(dead_zone).select(weight.copysign(miss), splat(simd, 0.0))
            }
            Multipliers::Median { origin, key, beyond, tied } => {
                let keys = block.squared_chords(simd, origin);
                let within = keys.simd_lt(key).select(splat(simd, -beyond), splat(simd, tied));
                weight * keys.simd_gt(key).select(splat(simd, beyond), within)
            }
            Multipliers::Proportional { shift } => {
                miss -= shift;
                (weight + weight) * miss
            }
            Multipliers::Given => weight,
        };
        let squares = matches!(pass.multipliers, Multipliers::Proportional { .. });
        self.value =
            (weight * miss).abs().mul_add(if squares { miss.abs() } else { splat(simd, 1.0) }, self.value);
        self.linear = multiplier.mul_add(miss, self.linear);
        self.balance += multiplier;
        self.mass += multiplier.abs();
        match view.gauge {
            Gauge::Arc => self.add_arc_terms(simd, &sighting, multiplier, pass.reach, spread),
            Gauge::Plane => self.add_plane_terms(simd, &sighting, multiplier, spread),
        }
        if let Some(spread) = spread {
            let rms = load(simd, &spread.rms);
            let blur = if squares { rms * rms } else { (rms - miss.abs()).max(0.0) };
            self.blur = (weight * 0.5).mul_add(blur, self.blur);
        }
    }

    #[inline(always)]
    fn add_arc_terms(
        &mut self,
        simd: S,
        sighting: &Sighting<S>,
        multiplier: f64x8<S>,
        reach: f64,
        spread: Option<&Spread>,
    ) {
        let (zero, size) = (splat(simd, 0.0), multiplier.abs());
        // The spare 8u covers the rounding of the two bounds that follow.
        let mut stray = splat(simd, reach + 8.0 * ROUNDOFF);
        if let Some(spread) = spread {
            stray += load(simd, &spread.radius);
        }
        let sin = sighting.sin.max(TINY);
        let least_sin = (sin - stray * stray.mul_add(0.5, sighting.cos.abs())).max(TINY);
        let inverse = (sin * least_sin).recip();
        let (per_sin, per_least_sin) = (inverse * least_sin, inverse * sin);
        // λd is convex while λ and cos d agree in sign, even at the tip of its cone.
        let concave_cos = (stray - multiplier.simd_lt(0.0).select(-sighting.cos, sighting.cos)).max(0.0);
        let concavity = concave_cos * per_least_sin;

        let (toward_first, toward_second) = (sighting.first * per_sin, sighting.second * per_sin);
        self.gradient[0] -= multiplier * toward_first;
        self.gradient[1] -= multiplier * toward_second;

        // A distance and its tangent plane each move by at most δ.
        let plain = (concavity * (0.5 * reach * reach)).min(2.0 * reach);
        let third = per_least_sin.mul_sub(per_least_sin, 0.666) * (THIRD_ORDER * reach * reach * reach);
        let smooth = least_sin.simd_gt(stray);
        self.plain_slack = size.mul_add(plain, self.plain_slack);
        self.remainder = size.mul_add(smooth.select(third, plain), self.remainder);
        let bend = smooth.select(multiplier * sighting.cos * per_sin, zero);
        self.hessian[0] = (bend * toward_second).mul_add(toward_second, self.hessian[0]);
        self.hessian[1] -= bend * toward_second * toward_first;
        self.hessian[2] = (bend * toward_first).mul_add(toward_first, self.hessian[2]);

        if let Some(spread) = spread {
            // The same expansion in the member, whose first-order terms cancel up to (ρ - sin ρ).
            let rms = load(simd, &spread.rms);
            let per_square = load(simd, &spread.radius).mul_add(0.167, concavity * 0.5);
            self.cluster_slack = size.mul_add((rms * rms * per_square).min(rms), self.cluster_slack);
        }
    }

    #[inline(always)]
    fn add_plane_terms(
        &mut self,
        simd: S,
        sighting: &Sighting<S>,
        multiplier: f64x8<S>,
        spread: Option<&Spread>,
    ) {
        self.gradient[0] -= multiplier * sighting.first;
        self.gradient[1] -= multiplier * sighting.second;
        if let Some(spread) = spread {
            // The members' mean lies below the sphere by the mean of 1 - cos ρ.
            let rms = load(simd, &spread.rms);
            self.cluster_slack = (multiplier.abs() * 0.5).mul_add(rms * rms, self.cluster_slack);
        }
    }

    #[inline(always)]
    fn total(&self) -> Expansion {
        Expansion {
            value: self.value.reduce_sum(),
            linear: self.linear.reduce_sum(),
            balance: self.balance.reduce_sum(),
            mass: self.mass.reduce_sum(),
            gradient: [self.gradient[0].reduce_sum(), self.gradient[1].reduce_sum()],
            hessian: [
                self.hessian[0].reduce_sum(),
                self.hessian[1].reduce_sum(),
                self.hessian[2].reduce_sum(),
            ],
            remainder: self.remainder.reduce_sum(),
            plain_slack: self.plain_slack.reduce_sum(),
            cluster_slack: self.cluster_slack.reduce_sum(),
            blur: self.blur.reduce_sum(),
        }
    }
}
