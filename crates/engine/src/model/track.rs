//! The centres of circles through two points, or of great circles through one.

use std::f64::consts::{FRAC_PI_2, PI};

use girdle_geom::internal::{Frame, Polygon, ROUNDOFF, point_along, vector_of};
use girdle_geom::{Circle, Point};

use super::radii::{Radii, SAME_ANGLE};

/// The error of half the distance between two points: 4u from the products and the arctangent, and as much
/// again for the sums and sines that it then goes through.
const HALF_ERROR: f64 = 8.0 * ROUNDOFF;

/// How far the pole of two points' bisector may be from the true one. Their difference, the correction
/// for their lengths and the scaling add 4u each.
pub(crate) const BISECTOR_ERROR: f64 = 12.0 * ROUNDOFF;

/// How far a centre at a known angle along a bisector may be from the true one: the error of that pole, 8u
/// for the pole of the circle that joins the points, 4u for their product, and 8u for the angle.
pub(super) const CENTER_ERROR: f64 = BISECTOR_ERROR + 20.0 * ROUNDOFF;

/// A centre that is known to within a longer arc is searched for, since the margin would not fit in a gap.
const LONGEST_DOUBT: f64 = 256.0 * ROUNDOFF;

/// Arcs of the great circle a right angle from the frame's origin.
#[derive(Clone, Debug)]
pub(crate) struct Track {
    pub frame: Frame,
    /// Ranges of the frame's angle. Each is at most π long.
    arcs: Vec<[f64; 2]>,
}

/// Centres that need no search, and how far the allowed ones may be from them.
pub(super) type Few = (Vec<Point>, f64);

impl Track {
    /// With one pole of each, or with both.
    pub(super) fn of_great_circles(through: Point, has_both: bool) -> Self {
        Self {
            frame: Frame::at(through),
            arcs: [[0.0, PI], [-PI, 0.0]][..1 + usize::from(has_both)].to_vec(),
        }
    }

    /// For two points that a circle of these radii can join. `None` if they are in one place or opposite.
    pub(super) fn between(radii: Radii, first: Point, second: Point) -> Option<(Self, Option<Few>)> {
        let half = 0.5 * first.distance(second);
        let (joining, bisector) = Circle::through_two(first, second).zip(Circle::bisector(first, second))?;
        // Angle 0 is the points' middle, and the radius grows with the angle: cos r = cos angle · cos half.
        let origin = bisector.center();
        let mut middle = vector_of(joining.center()).cross(&vector_of(origin)).normalize();
        middle *= middle.dot(&(vector_of(first) + vector_of(second))).signum();
        let frame = Frame { origin, first: middle, second: vector_of(origin).cross(&middle) };
        let angle = |radius: f64, half_error: f64| {
            if radius <= half + SAME_ANGLE {
                return 0.0;
            }
            let half = half + half_error;
            ((radius - half).sin() * (radius + half).sin()).max(0.0).sqrt().atan2(radius.cos())
        };
        // The square root magnifies the error of `half` without limit, so the ends move outwards by it. The
        // centres that this lets in meet the conditions to within rounding.
        let least = angle(radii.least, HALF_ERROR);
        // By symmetry, since the square root would turn the rounding of π into a gap in the arc.
        let greatest = match radii.greatest {
            FRAC_PI_2 => FRAC_PI_2,
            _ if radii.includes_great() => PI - least,
            greatest => angle(greatest, -HALF_ERROR),
        };
        let is_settled = greatest == 0.0 || (radii.is_fixed() && greatest - least <= LONGEST_DOUBT);
        let few = is_settled.then(|| {
            let angle = angle(radii.greatest, 0.0);
            let centers = [angle, -angle].map(|angle| frame.point_at(angle, FRAC_PI_2)).to_vec();
            // A radius that is not fixed moves with the centre.
            (centers, greatest - least + 2.0 * CENTER_ERROR)
        });
        let arcs = [[least, greatest], [-greatest, -least]];
        Some((Self { frame, arcs: arcs[..if radii.greatest > FRAC_PI_2 { 1 } else { 2 }].to_vec() }, few))
    }

    /// Polygons that together hold the arcs.
    pub(super) fn polygons(&self) -> impl Iterator<Item = Polygon> {
        let ahead = |angle: f64| self.frame.tangent([-angle.sin(), angle.cos()]);
        self.arcs.iter().flat_map(move |&[start, end]| {
            // The third side matters only where the ends meet, and would admit the opposite ray.
            let sides = [-ahead(start), ahead(end), ahead(0.5 * (start + end) + FRAC_PI_2)];
            Polygon::faces().filter_map(move |face| {
                self.sliver(&sides.iter().try_fold(face, |rest, &side| rest.clip_beyond(side, CENTER_ERROR))?)
            })
        })
    }

    /// The part of a polygon along the great circle.
    pub fn sliver(&self, polygon: &Polygon) -> Option<Polygon> {
        let pole = vector_of(self.frame.origin);
        polygon.clip_beyond(pole, BISECTOR_ERROR)?.clip_beyond(-pole, BISECTOR_ERROR)
    }

    /// The nearest centre of each arc.
    pub(super) fn nearest(&self, point: Point) -> impl Iterator<Item = Point> {
        let angle = self.frame.angle_to(point);
        self.arcs.iter().filter_map(move |&[start, end]| {
            let angle = if angle < 0.5 * (start + end) - PI { angle + 2.0 * PI } else { angle };
            let (sin, cos) = angle.clamp(start, end.max(start)).sin_cos();
            point_along(self.frame.tangent([cos, sin]))
        })
    }
}
