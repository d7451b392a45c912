//! The circles that a problem's conditions allow, as a set of centres and a rule for the radius.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use girdle_geom::internal::{Frame, Polygon};
use girdle_geom::{Circle, Point};

use super::axes::{nearer_end, northern_end};
use super::blocked::Outlook;
use super::limit::Limit;
use super::obstacles::{CHECKED_LEEWAY, Obstacles};
use super::radii::{Radii, SAME_ANGLE};
use super::track::{CENTER_ERROR, Track};
use crate::api::{Distance, Error, Line, Problem};

#[derive(Clone, Debug)]
pub(crate) struct Domain {
    pub radii: Radii,
    /// A point on the circle, whose distance from the centre is therefore the radius.
    pub pivot: Option<Point>,
    pub centers: Centers,
    /// Whether a facility counts at its end that is nearer to the centre. To a great circle, both are as near.
    pub is_axial: bool,
    /// Whether a circle about the opposite centre is another one, to the conditions.
    pub keeps_center: bool,
    /// They forbid some of the circles that all the rest allows.
    pub obstacles: Option<Arc<Obstacles>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Centers {
    /// All of them or, with a pivot, those at an allowed radius from it.
    Surface,
    /// One track, or two where the circle may pass through either end of an axis.
    Tracks(Vec<Track>),
    /// One, with a choice of radii.
    Fixed(Point),
    /// The conditions leave only centres within `error` of these, and one radius for each.
    Few { centers: Vec<Point>, error: f64 },
}

impl Domain {
    /// The circles of radius 0.
    pub const POINTS: Self = Self {
        radii: Radii { least: 0.0, greatest: 0.0 },
        pivot: None,
        centers: Centers::Surface,
        is_axial: false,
        keeps_center: false,
        obstacles: None,
    };

    pub fn new(problem: &Problem) -> Result<Self, Error> {
        let radii = Radii::new(problem)?;
        if problem.distance == Distance::Plane && radii != Radii::GREAT {
            return Err(Error::PlaneNeedsGreatCircle);
        }
        let is_axial = problem.axial && radii != Radii::GREAT;
        let (keeps_center, obstacles) = (problem.keeps_center(), Obstacles::new(problem)?);
        let whole = Self { radii, pivot: None, centers: Centers::Surface, is_axial, keeps_center, obstacles };
        if !problem.centers.is_empty() {
            return whole.about_center(problem);
        }
        let end = |point| if problem.axial { northern_end(point) } else { point };
        match problem.through[..] {
            [] => Ok(whole),
            [point] => Ok(whole.through_one(end(point))),
            [first, second] if problem.axial => {
                whole.through_two(end(first), nearer_end(end(second), end(first)))
            }
            [first, second] => whole.through_two(first, second),
            _ => Err(Error::TooManyThroughPoints),
        }
    }

    fn about_center(mut self, problem: &Problem) -> Result<Self, Error> {
        let center = problem.centers[0];
        let distance =
            |&point| center.distance(if problem.axial { nearer_end(point, center) } else { point });
        if problem.centers.iter().any(|other| distance(other) > 2.0 * SAME_ANGLE) {
            return Err(Error::Infeasible("a circle has only one centre"));
        }
        for radius in problem.through.iter().map(distance) {
            if (self.radii.clamp(radius) - radius).abs() > 2.0 * SAME_ANGLE {
                return Err(Error::Infeasible(
                    "a point that it must meet is not at an allowed radius from its centre",
                ));
            }
            self.radii = Radii::fixed(self.radii.clamp(radius));
        }
        let few = Centers::Few { centers: vec![center], error: 0.0 };
        Ok(Self { centers: if self.radii.is_fixed() { few } else { Centers::Fixed(center) }, ..self })
    }

    /// The centres are those on this point's side, also where it is the end of an axis.
    fn through_one(self, point: Point) -> Self {
        if self.radii == Radii::GREAT {
            Self { centers: Centers::Tracks(vec![Track::of_great_circles(point, self.keeps_center)]), ..self }
        } else if self.radii.greatest == 0.0 {
            Self { centers: Centers::Few { centers: vec![point], error: 0.0 }, ..self }
        } else {
            Self { pivot: Some(point), ..self }
        }
    }

    fn through_two(self, first: Point, second: Point) -> Result<Self, Error> {
        let radii = self.radii;
        let half = |second| 0.5 * first.distance(second);
        let can_join = |&second: &Point| half(second) <= radii.greatest + SAME_ANGLE;
        if !can_join(&second) {
            return Err(Error::Infeasible(
                "the two points are farther apart than the largest diameter allowed",
            ));
        }
        if half(second) > FRAC_PI_2 - SAME_ANGLE {
            return Ok(Self { radii: Radii::GREAT, ..self }.through_one(first));
        }
        let Some(joining) = Circle::through_two(first, second).filter(|_| half(second) > SAME_ANGLE) else {
            return Ok(self.through_one(first));
        };
        if radii == Radii::GREAT {
            let poles =
                [joining.center()].into_iter().chain(self.keeps_center.then(|| joining.center().antipode()));
            let centers = Centers::Few { centers: poles.collect(), error: CENTER_ERROR };
            return Ok(Self { centers, ..self });
        }
        let ends = [second].into_iter().chain(self.is_axial.then(|| second.antipode())).filter(can_join);
        let (tracks, few): (Vec<_>, Vec<_>) =
            ends.filter_map(|end| Track::between(radii, first, end)).unzip();
        let centers = match few.into_iter().collect::<Option<Vec<_>>>() {
            Some(few) => Centers::Few {
                error: few.iter().map(|few| few.1).fold(0.0, f64::max),
                centers: few.into_iter().flat_map(|few| few.0).collect(),
            },
            None => Centers::Tracks(tracks),
        };
        Ok(Self { pivot: (!radii.is_fixed()).then_some(first), centers, ..self })
    }

    /// How many facilities a circle can be made to pass through, unless a limit is in the way.
    pub fn freedom(&self) -> usize {
        let of_center = match self.centers {
            Centers::Surface => 2,
            Centers::Tracks(_) => 1,
            Centers::Fixed(_) | Centers::Few { .. } => 0,
        };
        of_center + usize::from(!self.radii.is_fixed()) - usize::from(self.pivot.is_some())
    }

    /// Whether no condition holds the circle or its centre to a point.
    pub fn is_unpinned(&self) -> bool {
        self.pivot.is_none() && matches!(self.centers, Centers::Surface)
    }

    /// The lower and the upper limits on the radius, but for those of obstacles.
    pub fn limits(&self) -> impl Iterator<Item = [Limit; 2]> + Clone + use<> {
        let of_pivot = self.pivot.map(|pivot| [Limit { point: Some(pivot), offset: 0.0 }; 2]);
        [[self.radii.least, self.radii.greatest].map(Limit::fixed)].into_iter().chain(of_pivot)
    }

    /// The least and the greatest radius that those leave at an allowed centre.
    pub fn radii_at(&self, center: Point) -> [f64; 2] {
        self.forced_radius(center).map_or([self.radii.least, self.radii.greatest], |radius| [radius; 2])
    }

    /// The obstacles, if there are any, for the centres within `reach` of one.
    pub fn outlook(&self, center: Point, reach: f64) -> Option<Outlook<'_>> {
        self.obstacles.as_deref().map(|obstacles| Outlook { obstacles, center, reach })
    }

    pub fn is_blocked(&self, center: Point, radius: f64) -> bool {
        self.outlook(center, 0.0).is_some_and(|outlook| outlook.blocked(radius).is_some())
    }

    /// The radius at an allowed centre, where the conditions leave no choice.
    pub fn forced_radius(&self, center: Point) -> Option<f64> {
        if self.radii.is_fixed() {
            return Some(self.radii.least);
        }
        self.pivot.map(|pivot| self.radii.clamp(center.distance(pivot)))
    }

    /// The allowed radius about a centre, if that and the centre are within `rounding` of those given.
    pub fn radius_like(&self, center: Point, radius: f64, rounding: f64) -> Option<f64> {
        let allowed = self.forced_radius(center).unwrap_or(self.radii.clamp(radius));
        let is_like =
            self.nearest_center(center).distance(center) <= rounding && (allowed - radius).abs() <= rounding;
        (is_like && self.is_clear(Line::Circle(self.circle(center, allowed)))).then_some(allowed)
    }

    /// Whether a line that a search has allowed, here or on another processor, keeps clear of the obstacles.
    pub fn is_clear(&self, line: Line) -> bool {
        self.obstacles.as_ref().is_none_or(|obstacles| obstacles.allow(line, 0.5 * CHECKED_LEEWAY))
    }

    /// Polygons that together hold a centre of every allowed circle. [`Centers::Few`] needs none.
    pub fn polygons(&self) -> Vec<Polygon> {
        match &self.centers {
            Centers::Surface => {
                let has_twins = if self.is_axial {
                    self.pivot.is_none()
                } else {
                    self.radii.includes_great() && !self.keeps_center
                };
                Polygon::faces().take(if has_twins { 3 } else { 6 }).collect()
            }
            Centers::Tracks(tracks) => tracks.iter().flat_map(Track::polygons).collect(),
            &Centers::Fixed(center) => vec![Polygon::at(center)],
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
            (Centers::Tracks(tracks), _) => {
                nearest(&mut tracks.iter().flat_map(|track| track.nearest(point)))
            }
            (&Centers::Fixed(center), _) => center,
            (Centers::Few { centers, .. }, _) => nearest(&mut centers.iter().copied()),
        }
    }

    /// The normal form of an allowed circle, with its radius inside the limits to the last bit.
    pub fn circle(&self, center: Point, radius: f64) -> Circle {
        if self.keeps_center {
            return circle_about(
                if self.is_axial { northern_end(center) } else { center },
                self.radii.clamp(radius),
            );
        }
        let circle = Circle::clamped(center, radius);
        let center = if self.is_axial { northern_end(circle.center()) } else { circle.center() };
        Circle::clamped(center, self.radii.clamp(circle.radius()))
    }
}

/// For a radius of at most π/2. A great circle's normal form has its northern pole, so one about the southern is a rounding smaller.
pub(crate) fn circle_about(center: Point, radius: f64) -> Circle {
    let circle = Circle::clamped(center, radius);
    if circle.center() == center { circle } else { Circle::clamped(center, FRAC_PI_2.next_down()) }
}
