//! One circle or arc of an answer.

use std::f64::consts::{PI, TAU};

use girdle_engine::{Problem, Side};
use girdle_geom::internal::{Frame, arc_from, covering_arc, frame_of, vector_of};
use girdle_geom::{Circle, CoveringArc, Point};

use crate::output::axes;
use crate::output::curve::Curve;
use crate::request::Task;

/// A circle, and the arc of it that would be built.
pub struct Part {
    /// They are those of the circle, or may be its antipode and the rest of π.
    center: Point,
    radius: f64,
    circle: Circle,
    pub(super) arc: CoveringArc,
    /// Whether the arc is the answer, so that distances are to it and the rest of the circle serves nobody.
    is_cut: bool,
    /// How distance is measured, to either end of an axis.
    measure: Problem<'static>,
    is_axial: bool,
}

impl Part {
    /// A whole circle, with the shortest arc that reaches those of the indices `0..count` that have a point.
    pub fn covering(
        task: &Task,
        circle: Circle,
        count: usize,
        point: impl Fn(usize) -> Option<Point> + Sync,
    ) -> Self {
        let is_axial = task.kind.is_axial;
        let arc =
            if is_axial { axes::arc_over(circle, count, point) } else { covering_arc(circle, count, point) };
        Self { is_cut: false, is_axial, ..Self::cut(task, circle, arc) }
    }

    /// The same for some points, about a centre that it keeps even if its radius is more than a right angle.
    pub fn about(task: &Task, center: Point, radius: f64, points: &[Point]) -> Self {
        // Every circle about the centre has the same directions, and a small one is not turned over.
        let spanned = CoveringArc::new(Circle::clamped(center, radius.min(1.0)), points, |&point| point);
        let arc = arc_from(&frame_of(&spanned).0, radius, [0.0, spanned.angle()]);
        Self { center, radius, is_cut: false, ..Self::cut(task, Circle::clamped(center, radius), arc) }
    }

    /// An arc alone.
    pub fn cut(task: &Task, circle: Circle, arc: CoveringArc) -> Self {
        let (center, radius) = (circle.center(), circle.radius());
        Self { center, radius, circle, arc, is_cut: true, measure: task.signed_problem(&[]), is_axial: false }
    }

    pub fn is_cut(&self) -> bool {
        self.is_cut
    }

    /// Whether it stops short of a whole circle.
    pub fn has_ends(&self) -> bool {
        self.is_cut && self.arc.angle() < TAU
    }

    /// Whether it has no extent.
    pub fn is_point(&self) -> bool {
        self.radius() == 0.0 || self.is_cut && self.arc.angle() == 0.0
    }

    /// Whether it goes round its centre. That of a flatter arc is far from anything of interest.
    pub fn has_center(&self) -> bool {
        !self.is_cut || self.arc.angle() > PI
    }

    /// The point that stands for it on a map, if any does.
    pub fn landmark(&self) -> Option<Point> {
        if self.has_center() { Some(self.center()) } else { self.is_point().then(|| self.arc.start()) }
    }

    /// What it is called in a sentence.
    pub fn noun(&self) -> &'static str {
        match (self.is_cut, self.has_ends()) {
            (false, _) => "circle",
            _ if self.is_point() => "point",
            (true, true) => "arc",
            (true, false) => "ring",
        }
    }

    /// All that distances are measured to.
    pub fn course(&self) -> Curve {
        if self.is_cut { self.arc() } else { Curve::around(self.center(), self.radius()) }
    }

    /// What a whole circle has beyond its arc.
    pub fn rest(&self) -> Option<Curve> {
        (!self.is_cut).then(|| self.arc().rest())
    }

    /// Whether a point is farther from the course than from its whole circle.
    pub fn is_beyond_end(&self, point: Point) -> bool {
        self.end_facing(point)
            .is_some_and(|end| Side::of(end.distance(point) - self.circle.distance(point)) != Side::On)
    }

    /// The end that is nearest to a point, if no other point of the course is.
    pub(super) fn end_facing(&self, point: Point) -> Option<Point> {
        let foot = self.has_ends().then(|| self.arc.footpoint(point))?;
        (foot.along == 0.0 || foot.along == self.arc.length()).then_some(foot.point)
    }

    pub fn center(&self) -> Point {
        self.center
    }

    pub fn radius(&self) -> f64 {
        self.radius
    }

    pub fn arc(&self) -> Curve {
        Curve::along(&self.arc)
    }

    pub fn covering_arc(&self) -> CoveringArc {
        self.arc
    }

    /// The point itself or, for an axis, the end of it that the arc serves.
    pub fn end_of(&self, point: Point) -> Point {
        if self.is_axial { axes::end_at(&self.arc, point) } else { point }
    }

    /// By the problem's measure: positive outside the circle and negative inside. In line with an arc but beyond its end
    /// is outside.
    pub fn signed_distance(&self, point: Point) -> f64 {
        if let Some(end) = self.end_facing(point) {
            let is_inside = !self.is_point() && Side::of(self.circle.signed_distance(point)) == Side::Inside;
            return if is_inside { -end.distance(point) } else { end.distance(point) };
        }
        let is_far_end = self.is_axial && vector_of(point).dot(&vector_of(self.center())) < 0.0;
        let signed =
            self.measure.signed_distance(self.circle, if is_far_end { point.antipode() } else { point });
        if self.center == self.circle.center() { signed } else { -signed }
    }

    /// The same along the sphere, and to the whole circle.
    pub(super) fn offset(&self, point: Point) -> f64 {
        self.center.distance(point) - self.radius
    }

    /// How far along the sphere a distance by the problem's measure reaches.
    pub fn reach(&self, distance: f64) -> f64 {
        if self.is_cut {
            return distance.min(PI);
        }
        // Every measure grows with the distance along the sphere, so halving finds it.
        let (frame, radius) = (Frame::at(self.circle.center()), self.circle.radius());
        let halve = |[within, beyond]: [f64; 2], _| {
            let middle = within.midpoint(beyond);
            let measured = self.measure.signed_distance(self.circle, frame.point_at(0.0, radius + middle));
            if measured.abs() <= distance { [middle, beyond] } else { [within, middle] }
        };
        (0..f64::MANTISSA_DIGITS).fold([0.0, PI - radius], halve)[0]
    }
}
