use girdle_geom::Point;
use girdle_geom::internal::{ROUNDOFF, Vector, point_along, vector_of};
use girdle_geom::kernel::Spread;

use super::cap::arc_above_chord;

/// Bounds the length of every sum here, and so its rounding.
pub(super) const MOST_PARTS: usize = 64;

/// The relative rounding of sums of 64 terms, through at most 40 layers.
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
    pub fn of_point((point, weight): (Point, f64)) -> Self {
        Self { weight, mean: vector_of(point), covariance: [Vector::zeros(); 2], radius: 0.0 }
    }

    /// Of from 1 to [`MOST_PARTS`] parts.
    #[inline]
    pub fn of_parts(parts: impl Iterator<Item = Self> + Clone) -> Self {
        let base = parts.clone().next().map_or(Vector::z(), |first| first.mean);
        let add =
            |(weight, moment), part: Self| (weight + part.weight, moment + (part.mean - base) * part.weight);
        let (weight, moment): (f64, Vector) = parts.clone().fold((0.0, Vector::zeros()), add);
        let mean = base + moment / weight;
        let (mut squares, mut products, mut radius) = (Vector::zeros(), Vector::zeros(), 0.0);
        for part in parts {
            let offset = part.mean - mean;
            squares += (part.covariance[0] + offset.component_mul(&offset)) * part.weight;
            products += (part.covariance[1] + offset.component_mul(&offset.yzx())) * part.weight;
            radius = f64::max(radius, part.radius + offset.norm());
        }
        Self { weight, mean, covariance: [squares / weight, products / weight], radius }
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
