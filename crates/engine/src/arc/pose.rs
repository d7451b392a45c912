//! One arc, by the frame at its reference point. `girdle_geom::kernel::arcs` has the notation.

use std::f64::consts::FRAC_PI_2;

use girdle_geom::internal::{Frame, Vector, arc_from, point_along, vector_of};
use girdle_geom::kernel::Level;
use girdle_geom::kernel::arcs::{ArcView, Displacement};
use girdle_geom::{Circle, CoveringArc, Point};

use crate::model::{Radii, circle_about};

/// A point, a heading, and the normal on its left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Axes {
    pub point: Vector,
    pub tangent: Vector,
    pub normal: Vector,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pose {
    pub axes: Axes,
    /// Positive for a bend to the left.
    pub curvature: f64,
    /// The lengths from the reference to the start and to the end.
    pub ends: [f64; 2],
}

/// The rate at which one coordinate changes a pose.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Velocity {
    /// Of the axes, as an angular velocity.
    pub rotation: Vector,
    pub bend: f64,
    /// Of the start and of the end, along the circle.
    pub slides: [f64; 2],
}

impl Axes {
    pub fn of(Frame { origin, first, second }: Frame) -> Self {
        Self { point: vector_of(origin), tangent: first, normal: second }
    }

    /// Straight ahead, which is a rotation about the normal.
    pub fn advanced(self, length: f64) -> Self {
        let (point, tangent) = rotated(self.point, self.tangent, length);
        Self { point, tangent, ..self }
    }

    /// To the left, which is a rotation about the tangent's opposite.
    pub fn shifted(self, length: f64) -> Self {
        let (point, normal) = rotated(self.point, self.normal, length);
        Self { point, normal, ..self }
    }

    pub fn turned(self, angle: f64) -> Self {
        let (tangent, normal) = rotated(self.tangent, self.normal, angle);
        Self { tangent, normal, ..self }
    }

    pub fn reversed(self) -> Self {
        Self { tangent: -self.tangent, normal: -self.normal, ..self }
    }

    /// A vector's parts along the tangent, the normal and the point.
    pub fn local(&self, vector: Vector) -> [f64; 3] {
        [self.tangent, self.normal, self.point].map(|axis| axis.dot(&vector))
    }
}

impl Pose {
    pub fn view(&self, level: Level) -> ArcView {
        let frequency = frequency(self.curvature);
        let radius = (1.0 / frequency, self.curvature / frequency);
        ArcView::new(level, self.frame_at_center(), radius, self.ends.map(|end| end * frequency))
    }

    pub fn middle(&self) -> Vector {
        self.axes_at(self.ends[0].midpoint(self.ends[1])).point
    }

    /// Those at a length from the reference.
    pub fn axes_at(&self, length: f64) -> Axes {
        let (Axes { point, tangent, normal }, frequency) = (self.axes, frequency(self.curvature));
        let ((sin, cos), inwards) = ((frequency * length).sin_cos(), normal * self.curvature - point);
        let [sine, versine] = sine_and_versine((sin, cos), frequency);
        let way = tangent * sine + inwards * versine;
        Axes {
            point: point + way,
            tangent: tangent * cos + inwards * sine,
            normal: normal - way * self.curvature,
        }
    }

    /// The circle's centre on its left.
    pub fn center(&self) -> Point {
        self.frame_at_center().origin
    }

    /// The normal form, with its radius inside the limits to the last bit. A great circle has its centre on the side of `inner`.
    pub fn arc(&self, radii: Radii, inner: Option<Point>) -> CoveringArc {
        let (frame, [start, end]) =
            (self.frame_at_center(), self.ends.map(|end| end * frequency(self.curvature)));
        let radius = radii.clamp(1_f64.atan2(self.curvature.abs()));
        let side =
            inner.filter(|_| radius >= FRAC_PI_2).map(|inner| vector_of(inner).dot(&vector_of(frame.origin)));
        let center =
            if side.unwrap_or(self.curvature) < 0.0 { frame.origin.antipode() } else { frame.origin };
        let circle =
            if inner.is_some() { circle_about(center, radius) } else { Circle::clamped(center, radius) };
        if circle.center() == frame.origin {
            return arc_from(&frame, circle.radius(), [start, end - start]);
        }
        let opposite = Frame { origin: circle.center(), second: -frame.second, ..frame };
        arc_from(&opposite, circle.radius(), [-end, end - start])
    }

    /// What a velocity does to the arc that `view` shows.
    pub fn displacement(
        &self,
        view: &ArcView,
        Velocity { rotation, bend, slides }: Velocity,
    ) -> Displacement {
        let (curvature, frequency) = (self.curvature, frequency(self.curvature));
        let [about_tangent, along, turn] = self.axes.local(rotation);
        let (across, slope) = (-about_tangent, turn - curvature * along);
        let by_versine = bend - frequency * frequency * across;
        let end = |end: usize| {
            let [sine, versine] = sine_and_versine(view.ends[end], frequency);
            let swept =
                across * sine + slope * versine + bend * (self.ends[end] - sine) / (frequency * frequency);
            let outwards = if end == 0 { -1.0 } else { 1.0 };
            [
                across + slope * sine + by_versine * versine,
                outwards * (along + curvature * swept + slides[end]),
            ]
        };
        Displacement { across: [across, slope, by_versine], ends: [0, 1].map(end) }
    }

    fn frame_at_center(&self) -> Frame {
        let (Axes { point, tangent, normal }, sin) = (self.axes, 1.0 / frequency(self.curvature));
        let cos = self.curvature * sin;
        let origin = point_along(point * cos + normal * sin).unwrap_or(Point::NORTH_POLE);
        Frame { origin, first: point * sin - normal * cos, second: tangent }
    }
}

/// `ω`: the angle at the centre for each unit of length.
pub(super) fn frequency(curvature: f64) -> f64 {
    (1.0 + curvature * curvature).sqrt()
}

/// `S` and `V` at an angle. The chord gives `V` without cancellation.
fn sine_and_versine((sin, cos): (f64, f64), frequency: f64) -> [f64; 2] {
    [sin / frequency, (sin * sin + (1.0 - cos) * (1.0 - cos)) / (2.0 * frequency * frequency)]
}

fn rotated(first: Vector, second: Vector, angle: f64) -> (Vector, Vector) {
    let (sin, cos) = angle.sin_cos();
    (first * cos + second * sin, second * cos - first * sin)
}
