use std::ops::Range;

use girdle_geom::Point;
use girdle_geom::internal::{ROUNDOFF, Vector, point_along, vector_of};
use girdle_geom::kernel::LANES;

use crate::passes;
use crate::problem::Facility;

/// The points within `radius` of `center`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cap {
    pub center: Point,
    pub radius: f64,
}

impl Cap {
    /// A cap about the plain mean of at least one facility.
    pub(super) fn around(facilities: &[Facility]) -> Self {
        let blocks = facilities.len().div_ceil(LANES);
        let vectors = |blocks: Range<usize>| {
            let members = &facilities[blocks.start * LANES..facilities.len().min(blocks.end * LANES)];
            members.iter().map(|facility| vector_of(facility.point()))
        };
        let sum = passes::sum(blocks, |blocks| vectors(blocks).sum::<Vector>());
        let center = point_along(sum).unwrap_or(Point::NORTH_POLE);
        let farthest =
            |blocks| vectors(blocks).map(|v| (v - vector_of(center)).norm_squared()).fold(0.0, f64::max);
        Self { center, radius: arc_above_chord(passes::merge(blocks, farthest, f64::max).sqrt()) }
    }

    /// A cap about the middle of two points.
    pub fn of_pair(first: Point, second: Point) -> Self {
        let center = point_along(vector_of(first) + vector_of(second)).unwrap_or(first);
        Self { center, radius: 0.0 }.including(first).including(second)
    }

    pub fn including(self, point: Point) -> Self {
        let chord = (vector_of(point) - vector_of(self.center)).norm();
        Self { radius: self.radius.max(arc_above_chord(chord)), ..self }
    }
}

/// At least the arc over a chord whose ends are within 8u of the sphere.
pub(super) fn arc_above_chord(chord: f64) -> f64 {
    chord * (1.0 + 8.0 * ROUNDOFF + chord * chord / 6.0) + 16.0 * ROUNDOFF
}
