//! The Taylor expansion of `Σ λ e` about a centre, where `e = d - r` is a point's miss.
//!
//! Along a geodesic that leaves at angle θ to a point's direction, the distance `d` to that point has
//! `d' = -cos θ`, `d'' = cot d sin²θ` and `|d'''| <= K (1/sin²d - 2/3)`, with `K = 2/√3`. Within `h` of
//! the centre, `sin d` is at least `sin d₀ - h |cos d₀| - h²/2`, and `cos d` moves by at most `h`.

use std::ops::Add;

use fearless_simd::{dispatch, prelude::*};

use super::block::Part;
use super::distance::Sighting;
use super::{Block, Gauge, Spread, Viewpoint};
use crate::Point;
use crate::internal::ROUNDOFF;

/// `K / 6`, rounded up.
const THIRD_ORDER: f64 = 0.192_450_09;

/// Stands in for a sine of zero: dividing by it overflows nothing, and gives a term that is never chosen.
const TINY: f64 = 1e-70;

/// Blocks go through three short loops this many at a time. In one long loop, the processor cannot
/// start on a block until the square root, arcsine and division of the last are nearly done.
const BATCH: usize = 8;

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
    /// `Σ |λ|` over the points that the Hessian leaves out.
    pub rough_mass: f64,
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
            rough_mass: self.rough_mass + other.rough_mass,
            plain_slack: self.plain_slack + other.plain_slack,
            cluster_slack: self.cluster_slack + other.cluster_slack,
            blur: self.blur + other.blur,
        }
    }
}

/// Expands the sum over `blocks`. They are clusters if `spreads` has an entry for each.
pub fn expand(view: &Viewpoint, pass: &Pass, blocks: &[Block], spreads: &[Spread]) -> Expansion {
    dispatch!(view.level.token, simd => expand_in_registers(simd, view, pass, blocks, spreads))
}

#[inline(always)]
fn expand_in_registers<S: Simd>(
    simd: S,
    view: &Viewpoint,
    pass: &Pass,
    blocks: &[Block],
    spreads: &[Spread],
) -> Expansion {
    let zero = splat(simd, 0.0);
    let mut sightings = [Sighting { first: zero, second: zero, cos: zero, sin: zero }; BATCH];
    let mut multipliers = [zero; BATCH];
    let mut total = Expansion::default();
    for part in Part::each_register(simd) {
        let mut sums = Sums::new(simd);
        for (batch, blocks) in blocks.chunks(BATCH).enumerate() {
            let spreads = spreads.get(batch * BATCH..).unwrap_or_default();
            for (block, sighting) in blocks.iter().zip(&mut sightings) {
                *sighting = view.sight(part, block);
            }
            for (index, block) in blocks.iter().enumerate() {
                let distances = view.gauge(simd, &sightings[index]);
                multipliers[index] = sums.add_values(part, pass, block, distances, spreads.get(index));
            }
            for index in 0..blocks.len() {
                let (sighting, spread) = (&sightings[index], spreads.get(index));
                match view.gauge {
                    Gauge::Arc => sums.add_arc_terms(part, sighting, multipliers[index], pass.reach, spread),
                    Gauge::Plane => sums.add_plane_terms(part, sighting, multipliers[index], spread),
                }
            }
        }
        total = total + sums.total();
    }
    total
}

type Register<S> = <S as Simd>::f64s;

#[inline(always)]
fn splat<S: Simd>(simd: S, value: f64) -> Register<S> {
    Register::<S>::splat(simd, value)
}

/// An [`Expansion`] in each lane.
struct Sums<S: Simd> {
    value: Register<S>,
    linear: Register<S>,
    balance: Register<S>,
    mass: Register<S>,
    gradient: [Register<S>; 2],
    hessian: [Register<S>; 3],
    remainder: Register<S>,
    rough_mass: Register<S>,
    plain_slack: Register<S>,
    cluster_slack: Register<S>,
    blur: Register<S>,
}

impl<S: Simd> Sums<S> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        let zero = splat(simd, 0.0);
        let [value, linear, balance, mass, remainder, rough_mass, plain_slack, cluster_slack, blur] =
            [zero; 9];
        let (gradient, hessian) = ([zero; 2], [zero; 3]);
        Self {
            value,
            linear,
            balance,
            mass,
            gradient,
            hessian,
            remainder,
            rough_mass,
            plain_slack,
            cluster_slack,
            blur,
        }
    }

    /// Adds the terms that need no derivative, and returns the multipliers.
    #[inline(always)]
    fn add_values(
        &mut self,
        part: Part<S>,
        pass: &Pass,
        block: &Block,
        distances: Register<S>,
        spread: Option<&Spread>,
    ) -> Register<S> {
        let simd = part.simd;
        let weight = part.of::<Register<S>>(&block.weight).min(pass.weight_cap);
        let mut miss = distances - pass.radius;
        let multiplier = match pass.multipliers {
            Multipliers::Signs { dead_zone } => {
                miss.abs().simd_gt(dead_zone).select(weight.copysign(miss), splat(simd, 0.0))
            }
            Multipliers::Median { origin, key, beyond, tied } => {
                let keys: Register<S> = block.squared_chords(part, origin);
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
        if let Some(spread) = spread {
            let rms: Register<S> = part.of(&spread.rms);
            let blur = if squares { rms * rms } else { (rms - miss.abs()).max(0.0) };
            self.blur = (weight * 0.5).mul_add(blur, self.blur);
        }
        multiplier
    }

    #[inline(always)]
    fn add_arc_terms(
        &mut self,
        part: Part<S>,
        sighting: &Sighting<Register<S>>,
        multiplier: Register<S>,
        reach: f64,
        spread: Option<&Spread>,
    ) {
        let (simd, size) = (part.simd, multiplier.abs());
        let zero = splat(simd, 0.0);
        // The spare 8u covers the rounding of the two bounds that follow.
        let mut stray = splat(simd, reach + 8.0 * ROUNDOFF);
        if let Some(spread) = spread {
            stray += part.of::<Register<S>>(&spread.radius);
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
        self.rough_mass += smooth.select(zero, size);
        let bend = smooth.select(multiplier * sighting.cos * per_sin, zero);
        self.hessian[0] = (bend * toward_second).mul_add(toward_second, self.hessian[0]);
        self.hessian[1] -= bend * toward_second * toward_first;
        self.hessian[2] = (bend * toward_first).mul_add(toward_first, self.hessian[2]);

        if let Some(spread) = spread {
            // The same expansion in the member, whose first-order terms cancel up to (ρ - sin ρ).
            let [rms, radius]: [Register<S>; 2] = [part.of(&spread.rms), part.of(&spread.radius)];
            let per_square = radius.mul_add(0.167, concavity * 0.5);
            self.cluster_slack = size.mul_add((rms * rms * per_square).min(rms), self.cluster_slack);
        }
    }

    #[inline(always)]
    fn add_plane_terms(
        &mut self,
        part: Part<S>,
        sighting: &Sighting<Register<S>>,
        multiplier: Register<S>,
        spread: Option<&Spread>,
    ) {
        self.gradient[0] -= multiplier * sighting.first;
        self.gradient[1] -= multiplier * sighting.second;
        if let Some(spread) = spread {
            // The members' mean lies below the sphere by the mean of 1 - cos ρ.
            let rms: Register<S> = part.of(&spread.rms);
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
            rough_mass: self.rough_mass.reduce_sum(),
            plain_slack: self.plain_slack.reduce_sum(),
            cluster_slack: self.cluster_slack.reduce_sum(),
            blur: self.blur.reduce_sum(),
        }
    }
}
