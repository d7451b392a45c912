//! The circles that a problem's conditions allow, as a set of centres and a rule for the radius.

use std::f64::consts::{FRAC_PI_2, PI};

use girdle_geom::internal::{Frame, Polygon, ROUNDOFF, point_along, vector_of};
use girdle_geom::{Circle, Point};

use crate::error::Error;
use crate::problem::{Distance, Problem};
use crate::side::Side;

/// Angles that differ by less were meant to be equal, and differ by the rounding of their units.
const SAME_ANGLE: f64 = 0.2 * Side::ON_WITHIN;

/// The error of half the distance between two points: 4u from the products and the arctangent, and as much
/// again for the sums and sines that it then goes through.
const HALF_ERROR: f64 = 8.0 * ROUNDOFF;

/// How far the pole of two points' bisector may be from the true one. Their difference, the correction
/// for their lengths and the scaling add 4u each.
pub(crate) const BISECTOR_ERROR: f64 = 12.0 * ROUNDOFF;

/// How far a centre at a known angle along a bisector may be from the true one: the error of that pole, 8u
/// for the pole of the circle that joins the points, 4u for their product, and 8u for the angle.
const CENTER_ERROR: f64 = BISECTOR_ERROR + 20.0 * ROUNDOFF;

/// A centre that is known to within a longer arc is searched for, since the margin would not fit in a gap.
const LONGEST_DOUBT: f64 = 256.0 * ROUNDOFF;

/// The allowed radii. If great circles are allowed, the range runs on past π/2: the circle about `c`
/// of radius `r` is the circle about `-c` of radius `π - r`, so half of the centres are then enough.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Radii {
    pub least: f64,
    pub greatest: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Domain {
    pub radii: Radii,
    /// A point on the circle, whose distance from the centre is therefore the radius.
    pub pivot: Option<Point>,
    pub centers: Centers,
}

#[derive(Clone, Debug)]
pub(crate) enum Centers {
    /// All of them or, with a pivot, those at an allowed radius from it.
    Surface,
    /// Arcs of the great circle a right angle from the frame's origin, as ranges of the frame's angle.
    /// Each is at most π long.
    Arcs { frame: Frame, arcs: Vec<[f64; 2]> },
    /// The conditions leave only centres within `error` of these.
    Few { centers: Vec<Point>, error: f64 },
}

impl Radii {
    pub const ANY: Self = Self { least: 0.0, greatest: PI };
    pub const GREAT: Self = Self { least: FRAC_PI_2, greatest: FRAC_PI_2 };

    fn new(problem: &Problem) -> Result<Self, Error> {
        let limits = problem.min_radii.iter().chain(&problem.max_radii);
        if !limits.into_iter().all(|radius| (0.0..=FRAC_PI_2 + SAME_ANGLE).contains(radius)) {
            return Err(Error::RadiusOutOfRange);
        }
        let snap = |radius: f64| if radius >= FRAC_PI_2 - SAME_ANGLE { FRAC_PI_2 } else { radius };
        let least = snap(problem.min_radii.iter().copied().fold(0.0, f64::max));
        let greatest = snap(problem.max_radii.iter().copied().fold(FRAC_PI_2, f64::min));
        if least > greatest + SAME_ANGLE {
            return Err(Error::Infeasible("the smallest radius allowed is above the largest"));
        }
        Ok(Self { least, greatest: if greatest == FRAC_PI_2 { PI - least } else { greatest.max(least) } })
    }

    pub fn is_fixed(self) -> bool {
        self.least == self.greatest
    }

    pub fn includes_great(self) -> bool {
        self.greatest >= FRAC_PI_2
    }

    /// The limit that is nearest to a radius, if it is within `reach` and is not that of a great circle.
    pub fn limit_near(self, radius: f64, reach: f64) -> Option<f64> {
        let limit = if radius - self.least < self.greatest - radius { self.least } else { self.greatest };
        ((limit - radius).abs() <= reach && self != Self::GREAT && self != Self::ANY).then_some(limit)
    }

    pub fn clamp(self, radius: f64) -> f64 {
        radius.max(self.least).min(self.greatest)
    }
}

impl Domain {
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        let radii = Radii::new(problem)?;
        if problem.distance == Distance::Plane && radii != Radii::GREAT {
            return Err(Error::PlaneNeedsGreatCircle);
        }
        match problem.through[..] {
            [] => Ok(Self { radii, pivot: None, centers: Centers::Surface }),
            [point] => Ok(Self::through_one(radii, point)),
            [first, second] => Self::through_two(radii, first, second),
            _ => Err(Error::TooManyThroughPoints),
        }
    }

    fn through_one(radii: Radii, point: Point) -> Self {
        if radii == Radii::GREAT {
            Self {
                radii,
                pivot: None,
                centers: Centers::Arcs { frame: Frame::at(point), arcs: vec![[0.0, PI]] },
            }
        } else if radii.greatest == 0.0 {
            Self::few(0.0, vec![point], 0.0)
        } else {
            Self { radii, pivot: Some(point), centers: Centers::Surface }
        }
    }

    fn through_two(radii: Radii, first: Point, second: Point) -> Result<Self, Error> {
        let half = 0.5 * first.distance(second);
        if half > radii.greatest + SAME_ANGLE {
            return Err(Error::Infeasible(
                "the two points are farther apart than the largest diameter allowed",
            ));
        }
        if half > FRAC_PI_2 - SAME_ANGLE {
            return Ok(Self::through_one(Radii::GREAT, first));
        }
        let circles = Circle::through_two(first, second).zip(Circle::bisector(first, second));
        let Some((joining, bisector)) = circles.filter(|_| half > SAME_ANGLE) else {
            return Ok(Self::through_one(radii, first));
        };
        if radii == Radii::GREAT {
            return Ok(Self::few(FRAC_PI_2, vec![joining.center()], CENTER_ERROR));
        }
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
        let greatest = if radii.includes_great() { PI - least } else { angle(radii.greatest, -HALF_ERROR) };
        let centers = if greatest == 0.0 || (radii.is_fixed() && greatest - least <= LONGEST_DOUBT) {
            let angle = angle(radii.greatest, 0.0);
            let centers = [angle, -angle].map(|angle| frame.point_at(angle, FRAC_PI_2)).to_vec();
            // A radius that is not fixed moves with the centre.
            Centers::Few { centers, error: greatest - least + 2.0 * CENTER_ERROR }
        } else if radii.includes_great() {
            Centers::Arcs { frame, arcs: vec![[least, greatest]] }
        } else {
            Centers::Arcs { frame, arcs: vec![[least, greatest], [-greatest, -least]] }
        };
        Ok(Self { radii, pivot: (!radii.is_fixed()).then_some(first), centers })
    }

    fn few(radius: f64, centers: Vec<Point>, error: f64) -> Self {
        let radii = Radii { least: radius, greatest: radius };
        Self { radii, pivot: None, centers: Centers::Few { centers, error } }
    }

    /// How many facilities a circle can be made to pass through, unless a limit is in the way.
    pub fn freedom(&self) -> usize {
        let of_center = match self.centers {
            Centers::Surface => 2,
            Centers::Arcs { .. } => 1,
            Centers::Few { .. } => 0,
        };
        of_center + usize::from(!self.radii.is_fixed()) - usize::from(self.pivot.is_some())
    }

    /// Whether the only conditions are on the radius.
    pub fn is_unpinned(&self) -> bool {
        self.pivot.is_none() && matches!(self.centers, Centers::Surface)
    }

    /// The radius at an allowed centre, where the conditions leave no choice.
    pub fn forced_radius(&self, center: Point) -> Option<f64> {
        if self.radii.is_fixed() {
            return Some(self.radii.least);
        }
        self.pivot.map(|pivot| self.radii.clamp(center.distance(pivot)))
    }

    /// Polygons that together hold a centre of every allowed circle. [`Centers::Few`] needs none.
    pub fn polygons(&self) -> Vec<Polygon> {
        match &self.centers {
            Centers::Surface => {
                Polygon::faces().take(if self.radii.includes_great() { 3 } else { 6 }).collect()
            }
            Centers::Arcs { frame, arcs } => {
                let ahead = |angle: f64| frame.tangent([-angle.sin(), angle.cos()]);
                let wedge = |&[start, end]: &[f64; 2]| {
                    // The third side matters only where the ends meet, and would admit the opposite ray.
                    let sides = [-ahead(start), ahead(end), ahead(0.5 * (start + end) + FRAC_PI_2)];
                    Polygon::faces().filter_map(move |face| {
                        sides.iter().try_fold(face, |rest, &side| rest.clip_beyond(side, CENTER_ERROR))
                    })
                };
                arcs.iter().flat_map(wedge).collect()
            }
            Centers::Few { .. } => Vec::new(),
        }
    }

    /// The allowed centre nearest to a point.
    pub fn nearest_center(&self, point: Point) -> Point {
        let nearest = |centers: &mut dyn Iterator<Item = Point>| {
            centers.min_by(|a, b| point.distance(*a).total_cmp(&point.distance(*b))).unwrap_or(point)
        };
        match (&self.centers, self.pivot) {
            (Centers::Surface, None) => point,
            (Centers::Surface, Some(pivot)) => {
                let distance = pivot.distance(point);
                let radius = self.radii.clamp(distance);
                if radius == distance { point } else { Frame::at(pivot).towards(point, radius) }
            }
            (Centers::Arcs { frame, arcs }, _) => {
                let angle = frame.angle_to(point);
                let on_arc = |&[start, end]: &[f64; 2]| {
                    let angle = if angle < 0.5 * (start + end) - PI { angle + 2.0 * PI } else { angle };
                    let (sin, cos) = angle.clamp(start, end.max(start)).sin_cos();
                    point_along(frame.tangent([cos, sin]))
                };
                nearest(&mut arcs.iter().filter_map(on_arc))
            }
            (Centers::Few { centers, .. }, _) => nearest(&mut centers.iter().copied()),
        }
    }

    /// The normal form of an allowed circle, with its radius inside the limits to the last bit.
    pub fn circle(&self, center: Point, radius: f64) -> Circle {
        let circle = Circle::clamped(center, radius);
        Circle::clamped(circle.center(), self.radii.clamp(circle.radius()))
    }
}
