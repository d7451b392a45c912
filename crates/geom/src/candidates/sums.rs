//! A cheap floor under the minisum value of eight circles at a time.

use fearless_simd::{Level, dispatch, f64x8, prelude::*};

use super::double::Double;
use crate::internal::{ROUNDOFF, Vector, point_along};
use crate::kernel::{Gauge, LANES};
use crate::{Circle, Point};

/// Points added between two looks at whether every circle has passed the limit.
const POINTS_PER_LOOK: usize = 16;

/// The error of `cos d - cos r`: 4u from each length that is not quite 1, 6u from the sums, and 2u from
/// the cosine.
const HEIGHT_ERROR: f64 = 16.0 * ROUNDOFF;

/// The pole of the great circle through two points, to within 3u however close or opposite they are.
pub fn pole_of_pair(first: Point, second: Point) -> Option<Point> {
    let part = |axis: usize| {
        let (next, last) = ((axis + 1) % 3, (axis + 2) % 3);
        (Double::product(first.0[next], second.0[last]) - Double::product(first.0[last], second.0[next])).high
    };
    point_along(Vector::from([0, 1, 2].map(part)))
}

/// Weighted points, best listed heaviest first.
pub struct SumFloor<'a> {
    /// The points and their weights.
    pub points: &'a [(Point, f64)],
    /// How distance is measured.
    pub gauge: Gauge,
    /// Whether every circle will be a great circle.
    pub is_great: bool,
}

impl SumFloor<'_> {
    /// A bit for each of one to eight circles whose weighted sum of distances may be `limit` or less.
    pub fn survivors(&self, circles: &[Circle], limit: f64) -> u64 {
        let limit = limit * (1.0 + (self.points.len() + 16) as f64 * 2.0 * ROUNDOFF);
        let lanes = |part: &dyn Fn(Circle) -> f64| -> [f64; LANES] {
            std::array::from_fn(|lane| part(circles[lane.min(circles.len() - 1)]))
        };
        let center = [0, 1, 2].map(|axis| lanes(&|circle| circle.center().0[axis]));
        let [sin, cos] = if self.is_great {
            [[1.0; LANES], [0.0; LANES]]
        } else {
            [lanes(&|circle| circle.radius().sin()), lanes(&|circle| circle.radius().cos())]
        };
        dispatch!(Level::new(), simd => {
            let [x, y, z] = center.each_ref().map(|lanes| f64x8::load_array_ref(simd, lanes));
            let (sin, cos) = (f64x8::load_array_ref(simd, &sin), f64x8::load_array_ref(simd, &cos));
            let (mut sum, mut alive) = (f64x8::splat(simd, 0.0), (1 << circles.len()) - 1);
            for points in self.points.chunks(POINTS_PER_LOOK) {
                for &(Point(point), weight) in points {
                    let height = x.mul_add(point.x, y.mul_add(point.y, z.mul_sub(point.z, cos)));
                    sum = self.distance_floor(height.abs() - HEIGHT_ERROR, sin).mul_add(weight, sum);
                }
                alive &= sum.simd_le(limit).to_bitmask();
                if alive == 0 {
                    break;
                }
            }
            alive
        })
    }

    /// At most the distance `e` from a circle to a point at this height above or below its plane.
    #[inline(always)]
    fn distance_floor<S: Simd>(&self, height: f64x8<S>, sin: f64x8<S>) -> f64x8<S> {
        if self.gauge == Gauge::Plane {
            height
        } else if self.is_great {
            // Every term of the arcsine's series is positive.
            let square = height * height;
            let series = square.mul_add(35.0 / 1152.0, 5.0 / 112.0).mul_add(square, 3.0 / 40.0);
            series.mul_add(square, 1.0 / 6.0).mul_add(square * height, height)
        } else {
            // The height is at most `e sin r + e²/2`.
            let doubled = (height + height).max(1e-300);
            doubled / (sin + sin.mul_add(sin, doubled).sqrt())
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use rand::rngs::ChaCha8Rng;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::internal::Frame;

    #[test]
    fn a_circle_survives_its_own_sum_and_falls_to_a_third_of_it() {
        let mut random = ChaCha8Rng::seed_from_u64(4);
        for case in 0..6_000 {
            let (is_great, gauge) = [(true, Gauge::Plane), (true, Gauge::Arc), (false, Gauge::Arc)][case % 3];
            let center = Point::from_xyz([(); 3].map(|()| random.random_range(-1.0..1.0))).unwrap();
            let radius = if is_great { FRAC_PI_2 } else { 10_f64.powf(random.random_range(-4.0..0.19)) };
            let (circle, noise) =
                (Circle::clamped(center, radius), 10_f64.powf(random.random_range(-9.0..-0.5)));
            let mut place = || {
                let distance = radius + noise * random.random_range(0.5..1.0);
                (Frame::at(center).point_at(random.random_range(0.0..7.0), distance), 1.5)
            };
            let points: Vec<_> = (0..case % 40 + 1).map(|_| place()).collect();
            let misses = points.iter().map(|&(point, _)| circle.distance(point));
            let sum: f64 =
                misses.map(|miss| 1.5 * if gauge == Gauge::Plane { miss.sin() } else { miss }).sum();
            let floor = SumFloor { points: &points, gauge, is_great };
            assert_eq!(floor.survivors(&[circle; 3], sum), 0b111);
            assert_eq!(floor.survivors(&[circle; 3], sum / 3.0), 0);
        }
    }
}
