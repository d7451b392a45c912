use girdle_geom::Point;
use girdle_geom::internal::{ROUNDOFF, Vector, greater, point_along, vector_of};
use girdle_geom::kernel::Spread;

use super::cap::arc_above_chord;

/// Bounds the length of every sum here, and so its rounding.
pub(super) const MOST_PARTS: usize = 64;

/// The relative rounding of two sums of 64 terms in each of at most 40 layers.
const SUM_ERROR: f64 = 8192.0 * ROUNDOFF;

/// Weighted points, summed up by chords about their centre of mass, so that parts combine exactly.
#[derive(Clone, Copy)]
pub(super) struct Moments {
    weight: f64,
    /// Inside the sphere.
    mean: Vector,
    /// `xx, yy, zz` and `xy, yz, zx`.
    covariance: [Vector; 2],
    radius: f64,
}

impl Moments {
    /// Of from 1 to [`MOST_PARTS`] weighted points.
    #[inline]
    pub fn of_points(points: impl Iterator<Item = (Point, f64)> + Clone) -> Self {
        let (mut whole, squared_radius) =
            Self::of_means(points.map(|(point, weight)| (vector_of(point), weight)));
        whole.radius = squared_radius.sqrt();
        whole
    }

    /// Of as many parts.
    pub fn of_parts(parts: &[Self]) -> Self {
        let (mut whole, _) = Self::of_means(parts.iter().map(|part| (part.mean, part.weight)));
        for part in parts {
            let share = part.weight / whole.weight;
            whole.covariance = [0, 1].map(|half| whole.covariance[half] + part.covariance[half] * share);
            whole.radius = greater(whole.radius, part.radius + (part.mean - whole.mean).norm());
        }
        whole
    }

    /// All but the radius, and the greatest squared distance from the mean.
    #[inline]
    fn of_means(parts: impl Iterator<Item = (Vector, f64)> + Clone) -> (Self, f64) {
        let base = parts.clone().next().map_or(Vector::z(), |first| first.0);
        let add = |(total, moment), (mean, weight): (Vector, f64)| {
            (total + weight, moment + (mean - base) * weight)
        };
        let (weight, moment): (f64, Vector) = parts.clone().fold((0.0, Vector::zeros()), add);
        let mean = base + moment / weight;
        let (mut squares, mut products, mut farthest) = (Vector::zeros(), Vector::zeros(), 0.0);
        for (own, weight) in parts {
            let offset = own - mean;
            let square = offset.component_mul(&offset);
            squares += square * weight;
            products += offset.component_mul(&offset.yzx()) * weight;
            farthest = greater(farthest, square.sum());
        }
        (Self { weight, mean, covariance: [squares / weight, products / weight], radius: 0.0 }, farthest)
    }

    /// How far rounding can move a mean: each layer rounds it once, and sums offsets as long as the data is wide.
    pub fn drift(data_radius: f64) -> f64 {
        96.0 * ROUNDOFF + 2.0 * SUM_ERROR * data_radius
    }

    /// The point and the weight that stand for the members. A weight that is too small only weakens a bound.
    pub fn stand_in(&self) -> (Point, f64) {
        // A cluster lies within one face of the cube, so its mean is never near zero.
        (point_along(self.mean).unwrap_or(Point::NORTH_POLE), self.weight * (1.0 - SUM_ERROR))
    }

    pub fn describe(&self, spread: &mut Spread, lane: usize) {
        let depth = (1.0 - self.mean.norm()).abs();
        let chord = (self.radius + depth).min(2.0) * (1.0 + SUM_ERROR);
        let rms = (self.covariance[0].sum() + depth * depth).sqrt()
            * (1.0 + SUM_ERROR)
            * (1.0 + chord * chord / 6.0);
        spread.set(lane, rms, arc_above_chord(chord), self.covariance);
    }
}
