//! The Taylor expansion of `Σ λ e` about a centre, where `e = d - r` is a point's miss.
//!
//! Along a geodesic that leaves at angle θ to a point's direction, the distance `d` to that point has
//! `d' = -cos θ`, `d'' = cot d sin²θ` and `|d'''| <= K (1/sin²d - 2/3)`, with `K = 2/√3`. Within `h` of
//! the centre, `sin d` is at least `sin d₀ - h |cos d₀| - h²/2`, and `cos d` moves by at most `h`.
//!
//! So over a step of `δ` the sine falls no faster than a line to `(1 - q) sin d₀`, with `q = δ (|cos d₀| + δ/2) / sin d₀`.
//! Taylor's remainder weighs the third derivative by the square of what is left of the step. That makes `1/sin²d` count as `g / sin²d₀`,
//! where `g = 3 ∫ (1 - s)² / (1 - q s)² ds = Σ 6 qⁿ / ((n + 2)(n + 3))`, with `s` from 0 to 1.

use std::ops::Add;

use fearless_simd::{dispatch, prelude::*};

use super::block::{Block, Floats, Part, Points, Register, fill};
use super::cluster::{ClusterSums, Piece};
use super::distance::{Gauge, Viewpoint};
use super::fold::{Fold, FoldSums};
use super::median::Origin;
use super::orbit::{Orbit, Sag};
use super::stiffness::{Stiffness, StiffnessSums};
use super::terms::{Outlook, Sighting, TINY, Terms};
use crate::internal::ROUNDOFF;

/// `K / 6`, rounded up.
const THIRD_ORDER: f64 = 0.192_450_09;

/// From this `q` on, a point's plain slack is about the smaller one.
const NEAREST: f64 = 0.75;
/// At least `(g - 1 - q/2) / q²` up to there.
const GROWTH: f64 = 0.65;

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

/// For a tangent step `x` with `|x| <= δ`, `Σ λ e` is at least both
/// `linear + gradient·x - plain_slack` and
/// `linear + gradient·x + ½ xᵀ hessian x - remainder |x|²/δ² - tip_slack`. Clusters add
/// `cluster_gain + cluster_gradient·x - cluster_slack` to both.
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
    /// In its place, that of the points so near that it grows as the step and not as its square.
    pub tip_slack: f64,
    /// `Σ |λ|` over the points that the Hessian leaves out.
    pub rough_mass: f64,
    /// Each point's own worst curvature, summed.
    pub plain_slack: f64,
    /// What clusters' members add to the sum over their means. With proportional multipliers it
    /// includes their variance.
    pub cluster_gain: f64,
    /// Of that gain.
    pub cluster_gradient: [f64; 2],
    /// How much less than that they may add.
    pub cluster_slack: f64,
    /// An estimate of how much more the members score than these sums show. No bound relies on it.
    pub blur: f64,
    /// Only for an orbit, or with proportional multipliers and the arc gauge.
    pub stiffness: Stiffness,
    /// `Σ b` over an orbit's concave terms `-b Δ²`, which the Hessian and both slacks include.
    pub sag: f64,
    /// For axes. Neither slack includes it.
    pub fold: Fold,
}

impl Expansion {
    /// The gradient with what clusters add to it.
    pub fn slope(&self) -> [f64; 2] {
        [0, 1].map(|part| self.gradient[part] + self.cluster_gradient[part])
    }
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
            tip_slack: self.tip_slack + other.tip_slack,
            rough_mass: self.rough_mass + other.rough_mass,
            plain_slack: self.plain_slack + other.plain_slack,
            cluster_gain: self.cluster_gain + other.cluster_gain,
            cluster_gradient: [0, 1].map(|part| self.cluster_gradient[part] + other.cluster_gradient[part]),
            cluster_slack: self.cluster_slack + other.cluster_slack,
            blur: self.blur + other.blur,
            stiffness: self.stiffness + other.stiffness,
            sag: self.sag + other.sag,
            fold: self.fold + other.fold,
        }
    }
}

/// Points whose expansion is compiled here, once, and not again in every crate that asks for one.
pub trait Summable: Points + Sized {
    /// See [`expand`].
    fn expand(view: &Viewpoint, pass: &Pass, blocks: &[Self]) -> Expansion;
}

impl Summable for Block {
    fn expand(view: &Viewpoint, pass: &Pass, blocks: &[Self]) -> Expansion {
        at_level(view, pass, blocks)
    }
}

impl Summable for Piece<'_> {
    fn expand(view: &Viewpoint, pass: &Pass, blocks: &[Self]) -> Expansion {
        at_level(view, pass, blocks)
    }
}

/// Expands the sum over `blocks`.
pub fn expand<P: Summable>(view: &Viewpoint, pass: &Pass, blocks: &[P]) -> Expansion {
    P::expand(view, pass, blocks)
}

#[inline(never)]
fn at_level(view: &Viewpoint, pass: &Pass, blocks: &[impl Points]) -> Expansion {
    // An orbit's sums get loops of their own, or they would crowd the others out of their registers.
    match view.gauge {
        Gauge::Slant(orbit) => {
            dispatch!(view.level.token, simd => in_registers(simd, view, pass, blocks, Some(orbit)))
        }
        _ => dispatch!(view.level.token, simd => in_registers(simd, view, pass, blocks, None)),
    }
}

#[inline(always)]
fn in_registers<S: Simd>(
    simd: S,
    view: &Viewpoint,
    pass: &Pass,
    blocks: &[impl Points],
    orbit: Option<Orbit>,
) -> Expansion {
    let zero = fill(simd, 0.0);
    let mut sightings = [Sighting { first: zero, second: zero, cos: zero, sin: zero }; BATCH];
    let mut terms = [Terms { weight: zero, miss: zero, multiplier: zero, stiffness: zero }; BATCH];
    let (mut total, is_stiff) = (Expansion::default(), pass.is_quadratic() || orbit.is_some());
    for part in Part::each_register(simd) {
        let (mut sums, mut stiffness, mut sag) = (Sums::new(simd), StiffnessSums::new(simd), Sag::new(simd));
        let mut clusters = ClusterSums::new(simd, view.frame, pass.is_quadratic(), is_stiff);
        let mut folds =
            if view.is_axial && orbit.is_none() { Some(FoldSums::new(simd, pass.corners)) } else { None };
        for blocks in blocks.chunks(BATCH) {
            for (block, sighting) in blocks.iter().zip(&mut sightings) {
                *sighting = view.sight(part, block.block());
            }
            for ((block, sighting), terms) in blocks.iter().zip(&sightings).zip(&mut terms) {
                let miss = if let Some(orbit) = orbit {
                    orbit.miss(sighting)
                } else {
                    view.gauge(simd, sighting) - pass.radius
                };
                *terms = pass.terms(part, block, miss);
                sums.add_values(terms, pass.is_quadratic());
                if let Some(orbit) = orbit {
                    orbit.on_ground::<S>(
                        terms,
                        sighting,
                        stray(radius(part, block), pass.reach),
                        pass.is_quadratic(),
                    );
                }
                sums.add_multipliers(terms.multiplier);
            }
            if let Some(folds) = &mut folds {
                for ((block, sighting), terms) in blocks.iter().zip(&sightings).zip(&mut terms) {
                    folds.add(part, sighting, block.spread(), terms);
                }
            }
            for ((block, sighting), terms) in blocks.iter().zip(&sightings).zip(&mut terms) {
                if orbit.is_some() || view.gauge == Gauge::Arc {
                    let outlook =
                        sums.add_arc(simd, sighting, terms.multiplier, pass.reach, radius(part, block));
                    if orbit.is_some() {
                        sag.take(part, terms, &outlook, block.spread(), &view.frame);
                    }
                    if is_stiff {
                        stiffness.add(part, terms.stiffness, block.spread(), &outlook);
                    }
                    if let Some(spread) = block.spread() {
                        clusters.add_arc(part, spread, terms, sighting.cos, &outlook);
                    }
                } else {
                    sums.add_gradient([sighting.first, sighting.second], terms.multiplier);
                    if let Some(spread) = block.spread() {
                        clusters.add_plane(part, spread, terms, sighting.cos, pass.reach);
                    }
                }
            }
        }
        total =
            total + sums.total(&clusters, if is_stiff { stiffness.total() } else { Stiffness::default() });
        if let Some(folds) = &folds {
            total.fold = total.fold + folds.total();
            total.cluster_slack += folds.cluster_slack.reduce_sum();
        }
        if orbit.is_some() {
            total = total + sagging(&sag, pass.reach);
        }
    }
    total
}

/// How far a cluster's members lie from its point. It is 0 for single points.
#[inline(always)]
fn radius<S: Simd>(part: Part<S>, block: &impl Points) -> Register<S> {
    if let Some(spread) = block.spread() { spread.radius(part) } else { fill(part.simd, 0.0) }
}

/// How far a distance can be from that of the anchor to a point. The spare 8u covers the rounding of the
/// bounds that are made from it.
#[inline(always)]
fn stray<S: Simd, V: Floats<S>>(cluster_radius: V, reach: f64) -> V {
    cluster_radius + (reach + 8.0 * ROUNDOFF)
}

#[inline(always)]
fn sagging<S: Simd>(sag: &Sag<S>, reach: f64) -> Expansion {
    let ([xx, xy, yy], weight) = (sag.form, sag.weight.reduce_sum());
    Expansion {
        sag: weight,
        hessian: [-2.0 * xx.reduce_sum(), -2.0 * xy.reduce_sum(), -2.0 * yy.reduce_sum()],
        remainder: sag.remainder.reduce_sum() * reach * reach,
        plain_slack: weight * reach * reach,
        cluster_gain: -sag.cluster_loss.reduce_sum(),
        cluster_slack: sag.cluster_slack.reduce_sum(),
        ..Expansion::default()
    }
}

impl Pass<'_> {
    #[inline(always)]
    fn is_quadratic(&self) -> bool {
        matches!(self.multipliers, Multipliers::Proportional { .. })
    }

    #[inline(always)]
    pub(super) fn terms<S: Simd>(
        &self,
        part: Part<S>,
        block: &impl Points,
        mut miss: Register<S>,
    ) -> Terms<Register<S>> {
        let simd = part.simd;
        let weight = part.weights::<Register<S>>(block).min(self.weight_cap);
        let multiplier = match self.multipliers {
            Multipliers::Signs { dead_zone } => {
                miss.abs().simd_gt(dead_zone).select(weight.copysign(miss), fill(simd, 0.0))
            }
            Multipliers::Median { origin, key, beyond, tied } => {
                let keys = origin.keys(part, block.block());
                let within = keys.simd_lt(key).select(fill(simd, -beyond), fill(simd, tied));
                weight * keys.simd_gt(key).select(fill(simd, beyond), within)
            }
            Multipliers::Proportional { shift } => {
                miss -= shift;
                (weight + weight) * miss
            }
            Multipliers::Given => weight,
        };
        Terms { weight, miss, multiplier, stiffness: weight }
    }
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
    tip_slack: Register<S>,
    rough_mass: Register<S>,
    plain_slack: Register<S>,
}

impl<S: Simd> Sums<S> {
    #[inline(always)]
    fn new(simd: S) -> Self {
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
    fn add_values(
        &mut self,
        &Terms { weight, miss, multiplier, .. }: &Terms<Register<S>>,
        is_quadratic: bool,
    ) {
        let weighted = (weight * miss).abs();
        self.value += if is_quadratic { weighted * miss.abs() } else { weighted };
        self.linear = multiplier.mul_add(miss, self.linear);
    }

    #[inline(always)]
    fn add_multipliers(&mut self, multiplier: Register<S>) {
        self.balance += multiplier;
        self.mass += multiplier.abs();
    }

    #[inline(always)]
    fn add_gradient(&mut self, towards: [Register<S>; 2], multiplier: Register<S>) {
        self.gradient[0] = (-multiplier).mul_add(towards[0], self.gradient[0]);
        self.gradient[1] = (-multiplier).mul_add(towards[1], self.gradient[1]);
    }

    #[inline(always)]
    fn add_arc(
        &mut self,
        simd: S,
        sighting: &Sighting<Register<S>>,
        multiplier: Register<S>,
        reach: f64,
        cluster_radius: Register<S>,
    ) -> Outlook<S> {
        let (zero, size) = (fill(simd, 0.0), multiplier.abs());
        let stray = stray(cluster_radius, reach);
        let sin = sighting.sin.max(TINY);
        let least_sin = (sin - stray * stray.mul_add(0.5, sighting.cos.abs())).max(TINY);
        let inverse = (sin * least_sin).recip();
        let (per_sin, per_least_sin) = (inverse * least_sin, inverse * sin);
        // λd is convex while λ and cos d agree in sign, even at the tip of its cone.
        let concave_cos = (stray - multiplier.simd_lt(0.0).select(-sighting.cos, sighting.cos)).max(0.0);
        let concavity = concave_cos * per_least_sin;

        let (toward_first, toward_second) = (sighting.first * per_sin, sighting.second * per_sin);
        self.add_gradient([toward_first, toward_second], multiplier);

        // In the plane a distance rises above its tangent by at most δ²/2d, and on the sphere by less. Nor can
        // the two part by more than 2δ.
        let curved = concavity.min(per_sin) * (0.5 * reach * reach);
        let is_tip = curved.simd_gt(2.0 * reach);
        self.plain_slack = size.mul_add(curved.min(2.0 * reach), self.plain_slack);
        self.tip_slack = size.mul_add(is_tip.select(fill(simd, 2.0 * reach), zero), self.tip_slack);

        let nearing = (sighting.cos.abs() + 0.5 * reach) * per_sin * self::stray(zero, reach);
        let growth = nearing.mul_add(nearing.mul_add(GROWTH, 0.5), 1.0);
        let third = (per_sin * per_sin).mul_sub(growth, 0.666) * (THIRD_ORDER * reach * reach * reach);
        let is_expanded = nearing.simd_lt(NEAREST);
        self.remainder = size.mul_add(is_expanded.select(third, is_tip.select(zero, curved)), self.remainder);
        self.rough_mass += is_expanded.select(zero, size);
        let bend = is_expanded.select(multiplier * sighting.cos * per_sin, zero);
        self.hessian[0] = (bend * toward_second).mul_add(toward_second, self.hessian[0]);
        self.hessian[1] -= bend * toward_second * toward_first;
        self.hessian[2] = (bend * toward_first).mul_add(toward_first, self.hessian[2]);
        Outlook {
            reach,
            towards: [toward_first, toward_second],
            sin,
            per_sin,
            per_least_sin,
            largest_cos: (sighting.cos.abs() + stray + 16.0 * ROUNDOFF).min(1.0),
            concavity,
            is_smooth: least_sin.simd_gt(stray + 0.5 * reach),
        }
    }

    #[inline(always)]
    fn total(&self, clusters: &ClusterSums<S>, stiffness: Stiffness) -> Expansion {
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
            tip_slack: self.tip_slack.reduce_sum(),
            rough_mass: self.rough_mass.reduce_sum(),
            plain_slack: self.plain_slack.reduce_sum(),
            cluster_gain: clusters.gain.reduce_sum(),
            cluster_gradient: [clusters.gradient[0].reduce_sum(), clusters.gradient[1].reduce_sum()],
            cluster_slack: clusters.slack.reduce_sum(),
            blur: clusters.blur.reduce_sum(),
            stiffness,
            ..Expansion::default()
        }
    }
}
