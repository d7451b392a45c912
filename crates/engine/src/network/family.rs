//! The lines that a network may be made of.

use std::f64::consts::{FRAC_PI_2, TAU};

use girdle_geom::internal::{Frame, arc_from, frame_of};
use girdle_geom::{Circle, CoveringArc, Point};

use crate::api::{Error, Line, NetworkProblem, Side};
use crate::arc::{Conditions, trimmed};
use crate::model::{Domain, Radii, nearer_end};

pub(crate) struct Family {
    /// Those of the circles without their pins.
    domain: Domain,
    /// The points that each line must meet.
    pins: Vec<Point>,
    center: Option<Point>,
    is_axial: bool,
    /// `None` for whole circles.
    pub(super) arcs: Option<Conditions>,
}

/// Points that fix a line, for a search to move one at a time. Its circle passes through as many of the first three as the
/// radius limits allow, and an arc's middle is nearest to the last.
pub(super) type Handles = [Point; 4];

const MIDDLE: usize = 3;

/// Each costs a pass over the facilities, and a search takes thousands.
const SLIDES: u32 = 8;

impl Family {
    pub fn new(network: &NetworkProblem) -> Result<Self, Error> {
        let problem = &network.each.problem;
        let arcs = network.is_of_arcs.then(|| Conditions::new(&network.each)).transpose()?;
        let pins = arcs.as_ref().map_or(&problem.through, |arcs| &arcs.pins).clone();
        let center = problem.centers.first().copied();
        Ok(Self { domain: Domain::new(&problem.unpinned())?, pins, center, is_axial: problem.axial, arcs })
    }

    /// Whether it meets the conditions to within this rounding.
    pub(super) fn allows(&self, line: Line, rounding: f64) -> bool {
        let radius = line.circle().radius();
        let meets = |&pin: &Point| self.footpoint(line, pin).distance(self.end_for(line, pin)) <= rounding;
        let has_form = match (line, &self.arcs) {
            (Line::Circle(_), None) => true,
            (Line::Arc(arc), Some(Conditions { length, pins, ends, is_closed, .. })) => {
                let is_end = |pin: &Point| pin.distance(arc.start()).min(pin.distance(arc.end())) <= rounding;
                (0.0..=TAU).contains(&arc.angle())
                    && arc.length() <= length + rounding
                    && pins[..*ends].iter().all(is_end)
                    && (arc.angle() == TAU || !is_closed)
            }
            _ => false,
        };
        has_form
            && (self.domain.radii.clamp(radius) - radius).abs() <= rounding
            && self.pins.iter().all(meets)
            && self
                .center
                .is_none_or(|center| self.end_for(line, center).distance(line.circle().center()) <= rounding)
            && self.domain.is_clear(line)
    }

    /// The part of a line that is of use to some places.
    pub(super) fn trimmed(&self, line: Line, served: impl Iterator<Item = Point>) -> Line {
        match (line, &self.arcs) {
            (Line::Arc(arc), Some(conditions)) => Line::Arc(trimmed(conditions, arc, served)),
            _ => line,
        }
    }

    /// The end of an axis that counts, or a place itself.
    pub(super) fn end_for(&self, line: Line, point: Point) -> Point {
        if self.is_axial { nearer_end(point, line.circle().center()) } else { point }
    }

    pub(super) fn footpoint(&self, line: Line, point: Point) -> Point {
        line.footpoint(self.end_for(line, point))
    }

    pub(super) fn is_axial(&self) -> bool {
        self.is_axial
    }

    /// The places of the handles that move a line.
    pub(super) fn movable(&self) -> Vec<usize> {
        let radii = self.domain.radii;
        let of_circle = if radii.greatest == 0.0 || self.center.is_some() {
            1
        } else {
            3 - usize::from(radii == Radii::GREAT)
        };
        (self.pins.len()..of_circle).chain(self.arcs.as_ref().map(|_| MIDDLE)).collect()
    }

    /// Handles that fix a line, near some points.
    pub(super) fn handles(&self, line: Line, near: Handles) -> Handles {
        let mut handles = near.map(|point| self.footpoint(line, point));
        if let Line::Arc(arc) = line {
            let (frame, radius) = frame_of(&arc);
            handles[MIDDLE] = frame.point_at(0.5 * arc.angle(), radius);
        }
        handles
    }

    /// The line that some handles fix, if it is allowed. The pins take the place of the first.
    pub(super) fn line(&self, mut handles: Handles) -> Option<Line> {
        handles.iter_mut().zip(&self.pins).for_each(|(handle, pin)| *handle = *pin);
        let circle = self.circle(handles)?;
        let line = match &self.arcs {
            Some(conditions) => Line::Arc(longest_arc(conditions, circle, handles[MIDDLE])),
            None => Line::Circle(circle),
        };
        self.allows(line, 0.5 * Side::ON_WITHIN).then_some(line)
    }

    /// Allowed arcs that follow any arc as far as the conditions let them, slid from end to end of it.
    pub fn arcs_along(&self, arc: CoveringArc) -> impl Iterator<Item = CoveringArc> {
        let (frame, radius) = frame_of(&arc);
        let at = move |share: f64| frame.point_at(share * arc.angle(), radius);
        let middles = (0..=SLIDES).map(move |slide| at(f64::from(slide) / f64::from(SLIDES)));
        let slid = middles.filter_map(move |middle| self.line([at(0.1), at(0.5), at(0.9), middle]));
        let own = Some(Line::Arc(arc)).filter(|&line| self.allows(line, 0.5 * Side::ON_WITHIN));
        slid.chain(own).filter_map(|line| if let Line::Arc(arc) = line { Some(arc) } else { None })
    }

    fn circle(&self, [first, second, third, _]: Handles) -> Option<Circle> {
        if let Some(center) = self.center {
            let first = if self.is_axial { nearer_end(first, center) } else { first };
            return Some(self.domain.circle(center, center.distance(first)));
        } else if self.domain.radii == Radii::GREAT {
            return Circle::through_two(first, second);
        }
        let free = Circle::through_three(first, second, third).unwrap_or(Circle::clamped(first, 0.0));
        let (radius, half) = (self.domain.radii.clamp(free.radius()), 0.5 * first.distance(second));
        let center = if radius == free.radius() {
            free.center()
        } else if half >= radius {
            Frame::at(first).towards(second, radius)
        } else {
            // The half chord, the radius and the way to the centre make a right triangle.
            let sine = ((radius - half).sin() * (radius + half).sin()).sqrt() / half.cos();
            Frame::at(Frame::at(first).towards(second, half)).towards(free.center(), sine.min(1.0).asin())
        };
        Some(self.domain.circle(center, radius.min(FRAC_PI_2)))
    }
}

/// The one that is as near to having its middle at a point as the pins allow.
fn longest_arc(conditions: &Conditions, circle: Circle, middle: Point) -> CoveringArc {
    let frame = Frame::at(circle.center());
    let (frame, radius) = frame_of(&arc_from(&frame, circle.radius(), [frame.angle_to(middle), 0.0]));
    let span = (conditions.length / radius.sin()).min(TAU);
    let angles: Vec<_> = conditions.pins.iter().map(|&pin| frame.angle_to(pin)).collect();
    let range = match angles[..conditions.ends] {
        [one, other] if (one < 0.0) == (other < 0.0) => [one.max(other), TAU - (one - other).abs()],
        [one, other] => [one.min(other), (one - other).abs()],
        [end] => [if end < 0.0 { end } else { end - span }, span],
        _ => [angles.iter().fold(-0.5 * span, |start, &pin| start.max(pin - span).min(pin)), span],
    };
    arc_from(&frame, radius, range)
}
