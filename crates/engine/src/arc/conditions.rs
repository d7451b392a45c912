//! An arc problem's conditions, checked.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use girdle_geom::{Point, Shapes};

use crate::api::{ArcProblem, Distance, Error, Problem};
use crate::model::{Domain, Obstacles, Radii, SAME_ANGLE};

/// About six micrometres on Earth, and ten times the finest gap.
const SHORTEST: f64 = 1e-12;

/// Three points fix a circle.
const MOST_POINTS: usize = 3;

#[derive(Clone, Debug)]
pub(crate) struct Conditions {
    /// None is above a right angle.
    pub radii: Radii,
    /// At most that of a great circle.
    pub length: f64,
    /// The points that the arc must meet, each once. Its ends come first.
    pub pins: Vec<Point>,
    /// How many of them are ends.
    pub ends: usize,
    /// Whether both ends are at the first.
    pub is_closed: bool,
    pub center: Option<Point>,
    pub obstacles: Option<Arc<Obstacles>>,
    /// A point that must lie on the side of the centre.
    pub inner: Option<Point>,
    /// The circles that arcs may be cut from, unless their search could not tell which to cut. They need avoid nothing.
    pub circles: Option<Domain>,
    /// Those that are short enough to be built whole, unless there are none or they are among the arcs.
    pub rings: Option<Domain>,
}

impl Conditions {
    pub fn new(arc @ ArcProblem { problem, ends, .. }: &ArcProblem) -> Result<Self, Error> {
        Self::check_kind(problem)?;
        check_counts(arc)?;
        let (length, mut pins) = (arc.length(), Vec::new());
        add_distinct(&mut pins, ends);
        let (is_closed, ends) = (pins.len() < ends.len(), pins.len());
        add_distinct(&mut pins, &problem.through);
        let pinned = Problem { through: pins.clone(), ..problem.clone() };
        let center = problem.centers.first().copied();
        if center.is_some() && pins.len() > 1 {
            return Err(Error::Arc(
                "its centre and one point fix its circle, so it can be made to meet no other",
            ));
        }
        let radii = if center.is_some() { Domain::new(&pinned)?.radii } else { Radii::new(problem)? };
        let radii = Radii { greatest: radii.greatest.min(FRAC_PI_2), ..radii };
        let obstacles = Obstacles::new(problem)?;
        let inner = center.or_else(|| obstacles.as_ref()?.enclosed().farthest(Point::NORTH_POLE));

        let is_circular = ends < 2 && pins.len() < MOST_POINTS;
        let circles =
            is_circular.then(|| Domain::new(&Problem { avoided: Shapes::default(), ..pinned.clone() }));
        let (circles, rings) = (circles.transpose()?, Domain::new(&pinned.max_radius(ring_radius(length))));
        let rings = rings.ok().filter(|_| is_circular);
        let own = Self { radii, length, pins, ends, is_closed, center, obstacles, inner, circles, rings };
        Ok(if own.has_full_arcs() || own.has_stopped_arcs() { own } else { Self { circles: None, ..own } })
    }

    /// Refuses the problems that no arc answers.
    pub fn check_kind(problem: &Problem) -> Result<(), Error> {
        Err(Error::Arc(if problem.axial {
            "an axis has two ends, so it has no one place along an arc"
        } else if problem.altitude.is_some() {
            "an orbit is a whole circle"
        } else if problem.distance == Distance::Plane {
            "the distance to a circle's plane does not depend on where an arc of it ends"
        } else {
            return Ok(());
        }))
    }

    /// Whether obstacles may stop an arc short of its length.
    pub fn has_stopped_arcs(&self) -> bool {
        let avoids_any = self.obstacles.as_ref().is_some_and(|obstacles| obstacles.avoids_any());
        avoids_any && !self.is_closed && self.ends < 2 && self.radii.greatest > 0.0
    }

    /// Whether any arc that is as long as it may be is not among the rings.
    pub fn has_full_arcs(&self) -> bool {
        !self.is_closed && (self.rings.is_none() || self.radii.greatest > ring_radius(self.length))
    }
}

/// That of the circle of this length.
pub(super) fn ring_radius(length: f64) -> f64 {
    (length / TAU).asin()
}

fn check_counts(ArcProblem { problem, max_lengths, ends }: &ArcProblem) -> Result<(), Error> {
    Err(Error::Arc(if !max_lengths.iter().all(|length| *length >= SHORTEST) {
        "its length must be at least 1e-12 radians; a radius of 0 locates a point"
    } else if ends.len() > 2 {
        "it has only two ends"
    } else if problem.through.len() >= MOST_POINTS {
        return Err(Error::TooManyThroughPoints);
    } else if ends.len() + problem.through.len() > MOST_POINTS {
        "three points fix a circle, so with both ends it can pass through only one more"
    } else {
        return Ok(());
    }))
}

fn add_distinct(pins: &mut Vec<Point>, points: &[Point]) {
    for &point in points {
        if pins.iter().all(|pin| pin.distance(point) > 2.0 * SAME_ANGLE) {
            pins.push(point);
        }
    }
}
