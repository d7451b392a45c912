//! What the checks of a whole file need to know of its rows, so that the rows themselves need not be kept.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::table::{Part, Row};

/// A track or a survey that comes so near to 0,0, in degrees, may well pass through.
const NEAR_ORIGIN: f64 = 2.0;

/// Made-up points often lie closer to an axis than this, and few places in radians do.
const NEAR_AXIS: f64 = 0.1;

#[derive(Clone, Copy, Default)]
pub struct RowStatistics {
    /// Of the latitudes, the longitudes and the weights.
    pub sums: [f64; 3],
    /// How many longitudes could be no latitude.
    pub unswappable: usize,
    /// How many rows have a latitude of 0, a longitude of 0, and both.
    pub zeros: [usize; 3],
    pub first_at_origin: Option<u32>,
    /// Whether a row is near 0,0 and not on it.
    pub has_near_origin: bool,
    pub has_fraction: bool,
    pub rules_out_hours: bool,
    pub rules_out_radians: bool,
    /// In degrees, what fits radians is open sea. Made-up points are there too, but they are close or round.
    pub suggests_radians: bool,
}

impl RowStatistics {
    /// With the next parts.
    pub fn with(mut self, parts: &[Part]) -> Self {
        parts.iter().flat_map(|part| &part.rows).for_each(|row| self.observe(row));
        self
    }

    #[inline]
    fn observe(&mut self, row: &Row) {
        let (latitude, longitude) = (row.latitude.abs(), row.longitude.abs());
        self.sums = [self.sums[0] + row.latitude, self.sums[1] + row.longitude, self.sums[2] + row.weight];
        self.unswappable += usize::from(longitude > 90.0);
        self.has_fraction = self.has_fraction || latitude.fract() != 0.0 || longitude.fract() != 0.0;
        self.rules_out_hours |= !(0.0..=24.0).contains(&row.longitude);
        self.rules_out_radians |= (latitude > FRAC_PI_2) | (longitude > TAU);
        if !self.rules_out_radians && latitude.min(longitude) > NEAR_AXIS {
            self.suggests_radians |= ((latitude * 1e3).round() - latitude * 1e3).abs() > 1e-6;
        }
        if (latitude.max(longitude) <= NEAR_ORIGIN) | (latitude == 0.0) | (longitude == 0.0) {
            let is_origin = latitude + longitude == 0.0;
            for (count, counts) in self.zeros.iter_mut().zip([latitude == 0.0, longitude == 0.0, is_origin]) {
                *count += usize::from(counts);
            }
            self.first_at_origin = self.first_at_origin.or(is_origin.then_some(row.line));
            self.has_near_origin |= !is_origin && latitude.max(longitude) <= NEAR_ORIGIN;
        }
    }
}
