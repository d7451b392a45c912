use std::f64::consts::{FRAC_PI_2, PI};

use crate::error::Error;
use crate::frame::{Frame, chord, point_along};
use crate::point::Point;

/// A circle on the unit sphere, in its one normal form: the radius is at most π/2, and a great
/// circle's centre is its northern pole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    center: Point,
    radius: f64,
}

impl Circle {
    /// The points at `radius` from `center`. A radius above π/2 is restated from the antipode.
    ///
    /// # Errors
    /// Unless the radius is from 0 to π.
    pub fn new(center: Point, radius: f64) -> Result<Self, Error> {
        if !(0.0..=PI).contains(&radius) {
            return Err(Error::Radius(radius));
        }
        Ok(Self::clamped(center, radius))
    }

    /// Like [`Circle::new`], for a computed radius that rounding may have pushed out of range.
    pub fn clamped(center: Point, radius: f64) -> Self {
        if radius == FRAC_PI_2 {
            Self::great(center)
        } else if radius > FRAC_PI_2 {
            Self { center: center.antipode(), radius: (PI - radius).max(0.0) }
        } else {
            Self { center, radius: radius.max(0.0) + 0.0 }
        }
    }

    /// The great circle with this pole. Of two poles on the equator, the eastern one is kept.
    pub fn great(pole: Point) -> Self {
        let [x, y, z] = pole.xyz();
        let center = if [z, y, x] < [0.0; 3] { pole.antipode() } else { pole };
        Self { center, radius: FRAC_PI_2 }
    }

    /// The great circle through two points, or `None` if they coincide or are antipodes.
    pub fn through_two(a: Point, b: Point) -> Option<Self> {
        // The short difference is exact, and keeps the digits that `a × b` would cancel.
        let nearer = if a.0.dot(&b.0) < 0.0 { -b.0 } else { b.0 };
        point_along(a.0.cross(&(nearer - a.0))).map(Self::great)
    }

    /// The circle through three points, or `None` if two of them coincide.
    pub fn through_three(a: Point, b: Point, c: Point) -> Option<Self> {
        // The corner opposite the longest side has the two best-conditioned bisectors.
        let side = |p: Point, q: Point| (p.0 - q.0).norm_squared();
        let (corner, left, right) = if side(b, c) >= side(a, b).max(side(a, c)) {
            (a, b, c)
        } else if side(a, c) >= side(a, b) {
            (b, a, c)
        } else {
            (c, a, b)
        };
        let center = Self::through_two(bisector_pole(corner, left)?, bisector_pole(corner, right)?)?.center;
        Some(Self::clamped(center, center.distance(corner)))
    }

    /// The great circle of points equally far from `a` and `b`, or `None` if they coincide.
    pub fn bisector(a: Point, b: Point) -> Option<Self> {
        bisector_pole(a, b).map(Self::great)
    }

    /// The centre.
    #[inline]
    pub fn center(self) -> Point {
        self.center
    }

    /// The radius, from 0 to π/2.
    #[inline]
    pub fn radius(self) -> f64 {
        self.radius
    }

    /// The distance to a point: positive outside the circle and negative inside.
    #[inline]
    pub fn signed_distance(self, point: Point) -> f64 {
        self.center.distance(point) - self.radius
    }

    /// The distance to a point.
    #[inline]
    pub fn distance(self, point: Point) -> f64 {
        self.signed_distance(point).abs()
    }

    /// The point of the circle nearest to `point`. The centre and its antipode are equally near to
    /// all of it, and get one fixed point.
    pub fn footpoint(self, point: Point) -> Point {
        Frame::at(self.center).towards(point, self.radius)
    }
}

fn bisector_pole(a: Point, b: Point) -> Option<Point> {
    point_along(chord(a, b))
}
