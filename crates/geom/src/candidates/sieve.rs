//! The first test of slabs, eight at a time, against the few facilities most likely to lie outside.
//!
//! Lying between two planes survives any affine map. So the facilities are first stretched to fill a
//! cube, and a yard, a street or a thin ring is then as well conditioned as the whole globe.

use std::ops::ControlFlow;

use fearless_simd::{Level, dispatch, f64x8, prelude::*};

use super::double::Double;
use super::site::Site;
use super::slab::corner;
use super::tuples::{Candidate, Fan, Member};
use crate::Point;
use crate::internal::{Frame, ROUNDOFF, Vector, point_along};
use crate::kernel::{Gauge, LANES, Lanes};

/// A witness is a facility that slabs are tested against. Most blocks fall to the first group or two.
const MOST_WITNESSES: usize = 256;
const WITNESSES_PER_GROUP: usize = 6;
/// The first witnesses are the extreme facilities in this many directions.
const DIRECTIONS: u32 = 48;

/// Stretching a thinner extent would lift the error of a double-double above u.
const LEAST_EXTENT: f64 = 1e-13;

/// The error of comparing two heights, per unit of the chords' summed 1-norms `S`. A coordinate is
/// within 2u and a chord's within 6u, so the normal, of 1-norm at most `3S`, is within `18uS`. A height
/// adds `18uS`, and the slab's middle, its half-width and the comparison bring the total below `120uS`.
const HEIGHT_ERROR: f64 = 128.0 * ROUNDOFF;

pub(super) struct Sieve {
    level: Level,
    points: Vec<Vector>,
    blocks: Vec<[Lanes; 3]>,
    witnesses: Vec<[Vector; WITNESSES_PER_GROUP]>,
}

impl Sieve {
    pub fn new(sites: &[Site], is_great: bool, gauge: Gauge) -> Self {
        let points = stretched(sites, is_great, gauge);
        let block = |points: &[Vector]| {
            [0, 1, 2].map(|axis| std::array::from_fn(|lane| points[lane % points.len()][axis]))
        };
        let group = |indices: &[usize]| std::array::from_fn(|at| points[indices[at % indices.len()]]);
        Self {
            level: Level::new(),
            blocks: points.chunks(LANES).map(block).collect(),
            witnesses: witnesses(&points, is_great).chunks(WITNESSES_PER_GROUP).map(group).collect(),
            points,
        }
    }

    /// Passes on the candidates whose slabs may hold every witness.
    pub fn sift(
        &self,
        fans: impl Iterator<Item = Fan>,
        mut survivor: impl FnMut(Candidate) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        dispatch!(self.level, simd => {
            for fan in fans {
                let point = |at: usize| self.points[fan.members[at].index] * fan.members[at].sign;
                let shared = [point(0), point(1), point(3) - point(1)];
                for block in fan.span.start / LANES..fan.span.end.div_ceil(LANES) {
                    let mut alive = self.survivors(simd, &fan, &shared, block);
                    while alive != 0 {
                        survivor(fan.candidate(block * LANES + alive.trailing_zeros() as usize))?;
                        alive &= alive - 1;
                    }
                }
            }
            ControlFlow::Continue(())
        })
    }

    #[inline(always)]
    fn survivors<S: Simd>(
        &self,
        simd: S,
        fan: &Fan,
        [face, other_face, chord]: &[Vector; 3],
        block: usize,
    ) -> u64 {
        let (lanes, sign) = (&self.blocks[block], fan.members[2].sign);
        let x = f64x8::load_array_ref(simd, &lanes[0]).mul_sub(sign, face.x);
        let y = f64x8::load_array_ref(simd, &lanes[1]).mul_sub(sign, face.y);
        let z = f64x8::load_array_ref(simd, &lanes[2]).mul_sub(sign, face.z);
        let normal = [
            y.mul_sub(chord.z, z * chord.y),
            z.mul_sub(chord.x, x * chord.z),
            x.mul_sub(chord.y, y * chord.x),
        ];

        let zero = f64x8::splat(simd, 0.0);
        let (top, bottom) = (height(&normal, face, zero), height(&normal, other_face, zero));
        let size = x.abs() + y.abs() + z.abs() + (chord.abs().sum() + 8.0 * ROUNDOFF);
        let (offset, limit) = ((top + bottom) * -0.5, size.mul_add(HEIGHT_ERROR, (top - bottom).abs() * 0.5));

        let lanes_below = |end: usize| (1_u64 << end.saturating_sub(block * LANES).min(LANES)) - 1;
        let mut alive = lanes_below(fan.span.end) & !lanes_below(fan.span.start);
        for group in &self.witnesses {
            let mut farthest = zero;
            for witness in group {
                farthest = farthest.max(height(&normal, witness, offset).abs());
            }
            alive &= farthest.simd_le(limit).to_bitmask();
            if alive == 0 {
                break;
            }
        }
        alive
    }
}

#[inline(always)]
fn height<S: Simd>([x, y, z]: &[f64x8<S>; 3], point: &Vector, offset: f64x8<S>) -> f64x8<S> {
    x.mul_add(point.x, y.mul_add(point.y, z.mul_add(point.z, offset)))
}

/// The sites under a map that makes them fill `[-1, 1]³`. For great circles it keeps the origin.
fn stretched(sites: &[Site], is_great: bool, gauge: Gauge) -> Vec<Vector> {
    let exact = |index| corner::<Double>(sites, Member { index, sign: 1.0 }, gauge).0.map(|part| part.middle);
    let origin = if is_great { [Double::default(); 3] } else { exact(0) };
    let offset = |index| {
        let xyz = exact(index);
        [0, 1, 2].map(|axis| xyz[axis] - origin[axis])
    };
    let longest = |part: &dyn Fn(Vector) -> Vector| {
        let parts = (0..sites.len()).map(|index| part(Vector::from(offset(index).map(|x| x.high))));
        parts.max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared())).and_then(point_along)
    };
    let frame = Frame::at(longest(&|vector| vector).unwrap_or(Point::NORTH_POLE));
    let across = longest(&|vector| vector.cross(&frame.origin.0)).map_or(0.0, |point| frame.angle_to(point));
    let (sin, cos) = across.sin_cos();
    let axes = [frame.origin.0, frame.tangent([cos, sin]), frame.tangent([-sin, cos])];

    let turned = |index| {
        let [x, y, z] = offset(index);
        Vector::from(axes.map(|axis| (x * axis.x.into() + y * axis.y.into() + z * axis.z.into()).high))
    };
    let mut points: Vec<_> = (0..sites.len()).map(turned).collect();
    let extent = points.iter().fold(Vector::repeat(LEAST_EXTENT), |extent, point| extent.sup(&point.abs()));
    points.iter_mut().for_each(|point| point.component_div_assign(&extent));
    points
}

fn witnesses(points: &[Vector], is_great: bool) -> Vec<usize> {
    // A sample serves as well, and the order of the sites is random.
    let points = &points[..points.len().min(16 * MOST_WITNESSES)];
    let extreme = |step: u32| {
        // Steps of the plastic number spread every run of directions evenly.
        let z = 2.0 * (0.754_877_666 * f64::from(step + 1)).fract() - 1.0;
        let (sin, cos) = (std::f64::consts::TAU * 0.569_840_291 * f64::from(step)).sin_cos();
        let direction = Vector::new(cos * (1.0 - z * z).sqrt(), sin * (1.0 - z * z).sqrt(), z);
        let heights = points.iter().map(|point| direction.dot(point));
        let heights = heights.map(|height| if is_great { height.abs() } else { height });
        heights.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
    };
    let mut is_taken = vec![false; points.len()];
    let choices = (0..DIRECTIONS).map(extreme).chain(0..points.len());
    choices.filter(|&index| !std::mem::replace(&mut is_taken[index], true)).take(MOST_WITNESSES).collect()
}
