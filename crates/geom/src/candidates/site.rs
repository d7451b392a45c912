//! Facilities in general position.
//!
//! Each is moved by less than the rounding of its own coordinates, at twice the precision. That changes
//! no objective by more than [`NUDGE`] times a weight, and leaves no three on a great circle, no two
//! bisectors the same and no two antipodal. So a degenerate tuple is solved like any other.

use super::ball::{Ball, Balls};
use super::double::Double;
use super::real::Real;
use super::tuples::Member;
use crate::Point;
use crate::internal::{ROUNDOFF, Vector, point_along};

/// The most by which a site lies from its facility: 2u in each coordinate.
pub const NUDGE: f64 = 4.0 * ROUNDOFF;

/// A coordinate's error in roundings: 2 from the squared length, and 1 each from the sum and product
/// that correct it.
const COORDINATE_ERROR: f64 = 4.0;

/// A weighted point, nudged.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub(super) xyz: [Double; 3],
    pub(super) tangents: [[Double; 3]; 2],
    pub(super) weight: f64,
}

impl Site {
    /// The site for a point. `noise` is 64 random bits, which choose the nudge.
    pub fn new(point: Point, weight: f64, noise: u64) -> Self {
        let nudge =
            |axis: usize| f64::from(((noise >> (21 * axis)) as i32) << 11) * 2_f64.powi(-30) * ROUNDOFF;
        let xyz = [0, 1, 2].map(|axis| Double::from(point.xyz()[axis]) + nudge(axis).into());
        let excess = xyz.into_iter().fold(Double::default(), |sum, part| sum + part * part) - 1.0.into();
        // Three terms of the series of (1 + excess)^-½, where the excess is a few u.
        let scale = Double::from(1.0) + excess * (Double::from(-0.5) + (0.375 * excess.high).into());
        let xyz = xyz.map(|part| part * scale);
        Self { xyz, tangents: tangents(xyz), weight }
    }

    /// The distance that a value of 1 allows. Taking it as exact changes the weight by one rounding.
    pub(super) fn leeway(&self) -> f64 {
        self.weight.recip()
    }

    /// The same site in every lane.
    #[inline(always)]
    pub(super) fn position<R: Real>(&self, like: R) -> Balls<R> {
        unit_vector(like, |_, axis| self.xyz[axis])
    }
}

/// Two unit tangents at a right angle.
fn tangents([x, y, z]: [Double; 3]) -> [[Double; 3]; 2] {
    let sign = Double::from(1_f64.copysign(z.high));
    let divisor = sign + z;
    let guess = Double::from(divisor.high.recip());
    let scale = -(guess + guess * (Double::from(1.0) - divisor * guess));
    let mixed = x * y * scale;
    [[Double::from(1.0) + sign * x * x * scale, sign * mixed, -sign * x], [mixed, sign + y * y * scale, -y]]
}

/// One member in each lane.
#[inline(always)]
pub(super) fn positions<R: Real>(like: R, sites: &[Site], member: impl Fn(usize) -> Member) -> Balls<R> {
    unit_vector(like, |lane, axis| {
        let Member { index, sign } = member(lane);
        let Double { high, low } = sites[index].xyz[axis];
        Double { high: sign * high, low: sign * low }
    })
}

#[inline(always)]
pub(super) fn leeways<R: Real>(like: R, sites: &[Site], member: impl Fn(usize) -> Member) -> Ball<R> {
    Ball::exact(like.gather(|lane| sites[member(lane).index].leeway().into()))
}

/// A vector of length 1, given to twice the precision by lane and axis.
#[inline(always)]
pub(super) fn unit_vector<R: Real>(like: R, coordinate: impl Fn(usize, usize) -> Double) -> Balls<R> {
    let radius = like.rough().like(R::ROUNDOFF + COORDINATE_ERROR * Double::ROUNDOFF);
    Balls([
        Ball { middle: like.gather(|lane| coordinate(lane, 0)), radius },
        Ball { middle: like.gather(|lane| coordinate(lane, 1)), radius },
        Ball { middle: like.gather(|lane| coordinate(lane, 2)), radius },
    ])
}

/// The point in a vector's direction. Parts far below the rounding of the largest are cut off, as they
/// would tell by which steps a root was reached.
pub(super) fn direction(vector: &Balls<Double>) -> Option<Point> {
    const GRAIN: f64 = ROUNDOFF / 4.0;
    let unit = point_along(Vector::from(vector.0.map(|part| part.middle.high)))?;
    point_along(Vector::from(unit.xyz().map(|part| (part / GRAIN).round() * GRAIN)))
}

#[cfg(test)]
mod tests {
    use rand::rngs::ChaCha8Rng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn a_site_is_on_the_sphere_and_within_the_nudge_of_its_point() {
        let mut random = ChaCha8Rng::seed_from_u64(3);
        for _ in 0..20_000 {
            let point = Point::from_xyz([(); 3].map(|()| random.random_range(-1.0..1.0))).unwrap();
            let site = Site::new(point, 1.0, random.random());
            let position = site.position(Double::default());
            let [first, second] = site.tangents.map(|tangent| Balls(tangent.map(Ball::exact)));
            let squares = [first, second].map(|tangent| tangent.dot(&tangent) - Ball::exact(1.0.into()));
            for zero in
                squares.into_iter().chain([first.dot(&second), first.dot(&position), second.dot(&position)])
            {
                assert!(zero.middle.high.abs() < 8.0 * Double::ROUNDOFF);
            }
            let excess = position.dot(&position) - Ball::exact(1.0.into());
            assert_eq!((excess.positive() | excess.negative()) & 1, 0);
            let turn = position.cross(&Balls(point.xyz().map(|part| Ball::exact(part.into()))));
            assert!((1e-20..NUDGE).contains(&turn.dot(&turn).middle.high.sqrt()));
        }
    }
}
