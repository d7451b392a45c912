//! The shorter great-circle arc between two vertices, and the nearest point of many.

use super::capsule::{Capsule, LENGTH_ERROR};
use super::tree::{Bounded, Tree};
use crate::error::Error;
use crate::frame::{chord, point_along};
use crate::point::Point;

/// With ends this near to being antipodes, their rounding alone moves an edge's middle by as much again.
const ANTIPODAL_WITHIN: f64 = 1e-8;

/// From its start to its end, which may be one place.
#[derive(Clone, Copy, Debug)]
pub struct Edge(pub [Point; 2]);

pub fn along(vertices: &[Point]) -> impl Iterator<Item = Edge> {
    vertices.windows(2).map(|ends| Edge([ends[0], ends[1]]))
}

pub fn check(vertices: &[Point]) -> Result<(), Error> {
    let is_antipodal = |Edge([start, end])| (start.0 + end.0).norm() < ANTIPODAL_WITHIN;
    if along(vertices).any(is_antipodal) { Err(Error::Antipodes) } else { Ok(()) }
}

impl Edge {
    /// The pole on its left, unless it has no length.
    pub fn pole(&self) -> Option<Point> {
        let [start, end] = self.0;
        point_along(chord(end, start.antipode()).cross(&chord(end, start)))
    }

    /// Its two halves.
    pub fn halves(&self) -> [Self; 2] {
        let [start, end] = self.0;
        let middle = point_along(chord(end, start.antipode())).unwrap_or(start);
        [Self([start, middle]), Self([middle, end])]
    }

    /// Its nearest point.
    #[inline]
    pub fn nearest(&self, point: Point) -> Point {
        let [start, end] = self.0;
        // Axes of the edge's plane, through its middle and along it. Their lengths are twice the cosine and twice the
        // sine of half its length.
        let (middle, along) = (chord(end, start.antipode()), chord(end, start));
        let x = point.0.dot(&middle) * along.norm_squared();
        let y = point.0.dot(&along) * middle.norm_squared();
        let nearer_end = if y > 0.0 { end } else { start };
        if y.abs() < x { point_along(middle * x + along * y).unwrap_or(nearer_end) } else { nearer_end }
    }
}

impl Bounded for Edge {
    #[inline]
    fn bound(&self) -> Capsule {
        let ends = self.0.map(|end| end.0);
        // It bulges by `1 - √(1 - h²)` for half a chord `h`, which is at most `h² (1 + h²)/2`.
        let square = 0.25 * (ends[1] - ends[0]).norm_squared();
        Capsule { ends, radius: 0.5 * square * (1.0 + square) }
    }
}

/// The nearest point to a target so far, or the farthest.
pub struct Nearest {
    pub target: Point,
    /// It is -1 for the farthest, and every distance is multiplied by it.
    sign: f64,
    found: Option<Point>,
    /// The straight distance between them.
    pub reach: f64,
}

impl Nearest {
    pub fn to(target: Point) -> Self {
        Self { target, sign: 1.0, found: None, reach: f64::INFINITY }
    }

    /// It is the one nearest to the antipode, from where capsules near the target would all seem alike.
    pub fn farthest_from(target: Point) -> Self {
        Self { sign: -1.0, ..Self::to(target) }
    }

    /// No point of a capsule has a smaller reach.
    #[inline]
    pub fn gap(&self) -> impl Fn(&Capsule) -> f64 + use<> {
        let (target, is_nearest) = (self.target.0, self.sign > 0.0);
        move |bound| if is_nearest { bound.gap(target) } else { -bound.farthest(target) }
    }

    pub fn found(&self) -> Option<Point> {
        self.found
    }

    /// Takes a point if it is nearer.
    #[inline]
    pub fn offer(&mut self, point: Point) {
        let reach = self.sign * (point.0 - self.target.0).norm();
        // Near the antipode the straight distances are all alike, and only the angles differ.
        let has_less_angle =
            |found: Point| self.sign * (point.distance(self.target) - found.distance(self.target)) < 0.0;
        if reach < self.reach - LENGTH_ERROR
            || (reach <= self.reach + LENGTH_ERROR && self.found.is_none_or(has_less_angle))
        {
            (self.found, self.reach) = (Some(point), reach);
        }
    }

    /// Takes the nearest point of some edges if it is nearer.
    pub fn approach(&mut self, edges: &Tree<Edge>) {
        let towards = if self.sign > 0.0 { self.target } else { self.target.antipode() };
        edges.search(self.gap(), self.reach, |edge| {
            self.offer(edge.nearest(towards));
            self.reach
        });
    }
}
