//! The bound of a piece of some shapes. It is thin where they are smooth, so that a far point tells the pieces of
//! a finely drawn line apart. With balls or boxes it would have to visit the square root of their number.

use crate::numeric::{Vector, greater};

/// Covers the rounding of a length in space. Each is at most 4, and takes about ten operations.
pub const LENGTH_ERROR: f64 = 64.0 * f64::EPSILON;

/// The points of space within `radius` of the straight segment between `ends`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Capsule {
    pub ends: [Vector; 2],
    pub radius: f64,
}

impl Capsule {
    /// One that holds some others. It runs between their two extremes in the direction of `axis`.
    pub fn around(parts: impl Iterator<Item = Self> + Clone, axis: usize) -> Self {
        let ends = parts.clone().flat_map(|part| part.ends);
        let order = |a: &Vector, b: &Vector| a[axis].total_cmp(&b[axis]);
        Self::between([ends.clone().min_by(order), ends.max_by(order)].map(Option::unwrap_or_default), parts)
    }

    /// The one with these ends that holds some others.
    #[inline]
    pub fn between(ends: [Vector; 2], parts: impl Iterator<Item = Self>) -> Self {
        let along = ends[1] - ends[0];
        let per_length = along / greater(along.norm_squared(), f64::MIN_POSITIVE);
        let square = |vector: Vector| {
            let offset = vector - ends[0];
            (offset - along * offset.dot(&per_length).clamp(0.0, 1.0)).norm_squared()
        };
        // The distance to a segment is convex, so along another it is greatest at an end.
        let reach = |part: Self| greater(square(part.ends[0]), square(part.ends[1])).sqrt() + part.radius;
        Self { ends, radius: parts.map(reach).fold(0.0, greater) }
    }

    /// The straight distance to a vector, which is negative inside.
    #[inline]
    pub fn gap(&self, vector: Vector) -> f64 {
        let (along, offset) = (self.ends[1] - self.ends[0], vector - self.ends[0]);
        let share = (offset.dot(&along) / greater(along.norm_squared(), f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        (offset - along * share).norm() - self.radius
    }

    /// No point of it is farther from a vector.
    #[inline]
    pub fn farthest(&self, vector: Vector) -> f64 {
        greater((self.ends[0] - vector).norm_squared(), (self.ends[1] - vector).norm_squared()).sqrt()
            + self.radius
    }

    /// The centre and the radius of a ball that holds it.
    #[inline]
    pub fn ball(&self) -> (Vector, f64) {
        (
            0.5 * (self.ends[0] + self.ends[1]),
            0.5 * (self.ends[1] - self.ends[0]).norm() + self.radius + LENGTH_ERROR,
        )
    }

    /// No point of it has a larger dot product with this unit vector.
    #[inline]
    pub fn extent(&self, direction: Vector) -> f64 {
        greater(self.ends[0].dot(&direction), self.ends[1].dot(&direction)) + self.radius + LENGTH_ERROR
    }
}
