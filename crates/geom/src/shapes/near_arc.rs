//! How near a vector or an edge comes to an arc of any circle.

use std::f64::consts::{FRAC_PI_2, PI};

use super::edge::Edge;
use crate::arc::{CoveringArc, frame_of};
use crate::frame::{Frame, point_along};
use crate::numeric::{Vector, lesser};
use crate::point::Point;

/// They leave less than a rounding of the longest edge.
const BISECTIONS: usize = 56;

/// An arc, made ready for many measurements.
#[derive(Clone, Copy, Debug)]
pub struct ArcGauge {
    frame: Frame,
    /// The sine and the cosine of the radius, and those of the angle to the end.
    radius: (f64, f64),
    end: (f64, f64),
    angle: f64,
    /// Its start and its end.
    pub ends: [Point; 2],
}

impl ArcGauge {
    /// It takes a few sines.
    pub fn new(arc: &CoveringArc) -> Self {
        let ((frame, radius), angle) = (frame_of(arc), arc.angle());
        Self { frame, radius: radius.sin_cos(), end: angle.sin_cos(), angle, ends: [arc.start(), arc.end()] }
    }

    /// The point at a share of the way along.
    pub fn point_at(&self, share: f64) -> Point {
        let (sin, cos) = (share * self.angle).sin_cos();
        point_along(self.frame.origin.0 * self.radius.1 + self.frame.tangent([cos, sin]) * self.radius.0)
            .unwrap_or(self.ends[0])
    }

    /// The straight distance from any vector.
    #[inline]
    pub fn gap(&self, vector: Vector) -> f64 {
        let [x, y, z] = self.frame.local(vector);
        let (is_past_start, is_before_end) = (y >= 0.0, x * self.end.0 >= y * self.end.1);
        let is_beside = if self.angle > PI {
            is_past_start || is_before_end
        } else {
            // Rounding could put a short arc's far side between its ends too.
            is_past_start && is_before_end && (x > 0.0 || self.angle > FRAC_PI_2)
        };
        let square = if is_beside {
            ((x * x + y * y).sqrt() - self.radius.0).powi(2) + (z - self.radius.1).powi(2)
        } else {
            lesser((vector - self.ends[0].0).norm_squared(), (vector - self.ends[1].0).norm_squared())
        };
        square.sqrt()
    }

    /// The straight distance from an edge. Where that is least, the way between them starts at an end of either, or is at a
    /// right angle to both and so in line with the centre, or has no length.
    pub fn gap_of_edge(&self, edge: Edge) -> f64 {
        let (Edge([start, end]), center) = (edge, self.frame.origin);
        // The distance from the centre only rises or only falls between these.
        let mut turns = [edge.nearest(center), edge.nearest(center.antipode())];
        turns.sort_by(|one, other| (one.0 - other.0).dot(&(end.0 - start.0)).total_cmp(&0.0));
        let crossings = [[start, turns[0]], turns, [turns[1], end]].map(|part| self.crossing(Edge(part)));
        let points = [[start, end], turns, self.ends.map(|own| edge.nearest(own))];
        let points = points.into_iter().flatten().chain(crossings.into_iter().flatten());
        points.map(|point| self.gap(point.0)).fold(f64::INFINITY, lesser)
    }

    /// Where an edge crosses the whole circle, if its ends lie on different sides.
    fn crossing(&self, Edge([start, end]): Edge) -> Option<Point> {
        let is_inside = |vector: Vector| {
            let [x, y, z] = self.frame.local(vector);
            (x * x + y * y).sqrt() * self.radius.1 < z * self.radius.0
        };
        let starts_inside = Some(is_inside(start.0)).filter(|&own| own != is_inside(end.0))?;
        let at = |share: f64| start.0 + (end.0 - start.0) * share;
        let halve = |[before, after]: [f64; 2], _| {
            let middle = before.midpoint(after);
            if is_inside(at(middle)) == starts_inside { [middle, after] } else { [before, middle] }
        };
        point_along(at((0..BISECTIONS).fold([0.0, 1.0], halve)[0]))
    }
}
