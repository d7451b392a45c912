use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::Add;

use fearless_simd::{dispatch, f64x8, prelude::*};

use super::block::{Block, Floats, Lanes, Part, Points, load, splat};
use super::level::Level;
use super::orbit::Orbit;
use super::terms::Sighting;
use crate::frame::Frame;
use crate::internal::{ROUNDOFF, Vector};
use crate::point::Point;

/// The most by which a kernel's distance differs from the true one: eight units in the last place of π.
///
/// The frame and the three dot products move a point by at most 12u. The square root, the rotation
/// and a length that is not quite 1 add 6u, the polynomial less than u, and the three sums that unfold
/// the angle, with their rounded constants, 8u. Subtracting a radius adds 2u.
pub const DISTANCE_ERROR: f64 = 32.0 * ROUNDOFF;

/// `(asin z - z) / z³` in powers of `z²`, lowest first: a Chebyshev fit for `|z| <= sin(π/16)`, which
/// leaves `asin z` within 1.5e-18.
const ARCSINE: [f64; 7] = [
    0.16666666666666685,
    0.07499999999952353,
    0.0446428573424177,
    0.03038191315306601,
    0.02237448957839575,
    0.017264091472286112,
    0.015618435948957595,
];

/// The angle, sine and cosine at the middle of each half of the first octant.
const LOW_PIVOT: [f64; 3] = [PI / 16.0, 0.19509032201612828, 0.9807852804032304];
const HIGH_PIVOT: [f64; 3] = [3.0 * PI / 16.0, 0.5555702330196022, 0.8314696123025452];
/// The sine of π/8, where the halves meet.
const HALF_OCTANT_SINE: f64 = 0.3826834323650898;

/// What a kernel measures from a centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gauge {
    /// The angle `d`.
    Arc,
    /// `π/2 - cos d`, which less a radius of π/2 is the signed distance to the great circle's plane.
    Plane,
    /// `π/2` plus the distance to an orbit above the great circle, or less it on the side of the centre.
    Slant(Orbit),
}

impl Gauge {
    /// The distance of a point that misses the circle by this much on the ground, to within 8u of itself.
    pub fn length(self, miss: f64) -> f64 {
        match self {
            Self::Arc => miss,
            Self::Plane => miss.min(FRAC_PI_2).sin(),
            Self::Slant(orbit) => orbit.slant(miss)[0],
        }
    }

    /// The greatest miss on the ground with no more than this distance, to within 8u of itself. It is π if every
    /// miss has, and 0 if none has.
    pub fn miss(self, length: f64) -> f64 {
        match self {
            Self::Arc => length.min(PI),
            Self::Plane if length < 1.0 => length.asin(),
            Self::Plane => PI,
            Self::Slant(Orbit { altitude }) => {
                let versine = (length - altitude).max(0.0) * (length + altitude) / (2.0 + 2.0 * altitude);
                if versine < 1.0 { 2.0 * (0.5 * versine).sqrt().asin() } else { PI }
            }
        }
    }
}

/// From where and how the kernels measure.
#[derive(Clone, Copy, Debug)]
pub struct Viewpoint {
    /// The instructions to use.
    pub level: Level,
    /// The centre, and the axes of gradients.
    pub frame: Frame,
    /// What to measure.
    pub gauge: Gauge,
    /// Whether a point counts at its antipode where that is nearer.
    pub is_axial: bool,
}

impl Viewpoint {
    /// The same, measuring along the sphere.
    pub fn on_ground(&self) -> Self {
        Self { gauge: Gauge::Arc, ..*self }
    }

    /// The same, with every point where it is.
    pub fn signed(&self) -> Self {
        Self { is_axial: false, ..*self }
    }

    /// Where a point counts.
    pub fn counted_end(&self, point: Point) -> Point {
        if self.is_axial && point.0.dot(&self.frame.origin.0) < 0.0 { point.antipode() } else { point }
    }

    #[inline(always)]
    pub(super) fn sight<S: Simd, V: Floats<S>>(&self, part: Part<S>, block: &Block) -> Sighting<V> {
        let sighting = sight(&self.frame, part, block);
        if self.is_axial { sighting.of_nearer_ends() } else { sighting }
    }

    #[inline(always)]
    pub(super) fn gauge<S: Simd, V: Floats<S>>(&self, simd: S, sighting: &Sighting<V>) -> V {
        match self.gauge {
            Gauge::Arc => angle(simd, sighting.sin, sighting.cos),
            Gauge::Plane => V::splat(simd, FRAC_PI_2) - sighting.cos,
            Gauge::Slant(orbit) => orbit.miss(sighting) + FRAC_PI_2,
        }
    }

    #[inline(always)]
    pub(super) fn distances<S: Simd, V: Floats<S>>(&self, part: Part<S>, block: &Block) -> V {
        self.gauge(part.simd, &self.sight(part, block))
    }
}

#[inline(always)]
pub(super) fn sight<S: Simd, V: Floats<S>>(frame: &Frame, part: Part<S>, block: &Block) -> Sighting<V> {
    let first: V = block.dot(part, &frame.first);
    let second: V = block.dot(part, &frame.second);
    let sin = first.mul_add(first, second * second).sqrt();
    Sighting { first, second, cos: block.dot(part, &frame.origin.0), sin }
}

/// `atan2` of a unit vector with `sin >= 0`. A rotation takes the place of the usual division.
#[inline(always)]
pub(super) fn angle<S: Simd, V: Floats<S>>(simd: S, sin: V, cos: V) -> V {
    let (small, large) = (sin.min(cos.abs()), sin.max(cos.abs()));
    let high = small.simd_gt(HALF_OCTANT_SINE);
    let pivot = high.select(V::splat(simd, HIGH_PIVOT[0]), V::splat(simd, LOW_PIVOT[0]));
    let pivot_sin = high.select(V::splat(simd, HIGH_PIVOT[1]), V::splat(simd, LOW_PIVOT[1]));
    let pivot_cos = high.select(V::splat(simd, HIGH_PIVOT[2]), V::splat(simd, LOW_PIVOT[2]));
    let z = small.mul_sub(pivot_cos, large * pivot_sin);
    let square = z * z;
    let fourth = square * square;
    // Estrin's scheme: these kernels wait on their longest chain of operations, not on the count.
    let [c0, c1, c2, c3, c4, c5, c6] = ARCSINE;
    let low = square.mul_add(c3, c2).mul_add(fourth, square.mul_add(c1, c0));
    let high = fourth.mul_add(c6, square.mul_add(c5, c4));
    let series = high.mul_add(fourth * fourth, low);
    let octant = pivot + (z * square).mul_add(series, z);
    let quadrant = sin.simd_gt(cos.abs()).select(V::splat(simd, FRAC_PI_2) - octant, octant);
    cos.simd_lt(0.0).select(V::splat(simd, PI) - quadrant, quadrant)
}

/// Writes the distance of every lane of `blocks` to `out`.
pub fn distances<'a>(view: &Viewpoint, blocks: impl IntoIterator<Item = &'a Block>, out: &mut [Lanes]) {
    dispatch!(view.level.token, simd => {
        for (block, out) in blocks.into_iter().zip(out) {
            for part in Part::each_register(simd) {
                store_distances(view, part, block, out);
            }
        }
    });
}

#[inline(always)]
fn store_distances<S: Simd>(view: &Viewpoint, part: Part<S>, block: &Block, out: &mut Lanes) {
    part.store(view.distances::<S, S::f64s>(part, block), out);
}

/// The longest chord from a point to any in `blocks`.
pub fn longest_chord(level: Level, blocks: &[Block], origin: Point) -> f64 {
    dispatch!(level.token, simd => {
        let mut longest = splat(simd, 0.0);
        for block in blocks {
            longest = longest.max(block.squared_chords::<_, f64x8<_>>(Part::whole(simd), origin));
        }
        longest.reduce_max().sqrt()
    })
}

/// `Σ w a aᵀ` along three axes, as `xx, yy, zz, xy, yz, zx`.
pub fn second_moments(level: Level, blocks: &[Block], axes: &[Vector; 3]) -> [f64; 6] {
    dispatch!(level.token, simd => {
        let mut sums = [splat(simd, 0.0); 6];
        for block in blocks {
            let (part, weight) = (Part::whole(simd), load(simd, &block.weight));
            let local: [f64x8<_>; 3] = [block.dot(part, &axes[0]), block.dot(part, &axes[1]), block.dot(part, &axes[2])];
            for axis in 0..3 {
                let weighted = local[axis] * weight;
                sums[axis] = weighted.mul_add(local[axis], sums[axis]);
                sums[3 + axis] = weighted.mul_add(local[(axis + 1) % 3], sums[3 + axis]);
            }
        }
        let mut totals = [0.0; 6];
        for (total, sum) in totals.iter_mut().zip(sums) {
            *total = sum.reduce_sum();
        }
        totals
    })
}

/// Weighted sums of the misses `e = distance - radius`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Misses {
    /// `Σ w`.
    pub weight: f64,
    /// `Σ w e`.
    pub signed: f64,
    /// `Σ w |e|`.
    pub absolute: f64,
    /// `Σ w e²`.
    pub squared: f64,
    /// `max w |e|`.
    pub worst: f64,
}

impl Misses {
    /// Those of a unit of weight at a distance.
    pub fn of(distance: f64) -> Self {
        Self {
            weight: 1.0,
            signed: distance,
            absolute: distance,
            squared: distance * distance,
            worst: distance,
        }
    }
}

impl Add for Misses {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            weight: self.weight + other.weight,
            signed: self.signed + other.signed,
            absolute: self.absolute + other.absolute,
            squared: self.squared + other.squared,
            worst: self.worst.max(other.worst),
        }
    }
}

/// Scores the circle of this radius under every objective, with no weight above `weight_cap`.
pub fn misses(view: &Viewpoint, blocks: &[impl Points], radius: f64, weight_cap: f64) -> Misses {
    dispatch!(view.level.token, simd => {
        let [mut total, mut signed, mut absolute, mut squared, mut worst] = [splat(simd, 0.0); 5];
        for block in blocks {
            let weight = Part::whole(simd).weights::<f64x8<_>>(block).min(weight_cap);
            let miss = view.distances::<_, f64x8<_>>(Part::whole(simd), block.block()) - radius;
            let weighted = weight * miss;
            total += weight;
            signed += weighted;
            absolute += weighted.abs();
            squared = weighted.mul_add(miss, squared);
            worst = worst.max(weighted.abs());
        }
        Misses {
            weight: total.reduce_sum(),
            signed: signed.reduce_sum(),
            absolute: absolute.reduce_sum(),
            squared: squared.reduce_sum(),
            worst: worst.reduce_max(),
        }
    })
}
