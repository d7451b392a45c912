use girdle_geom::Point;
use girdle_geom::kernel::Gauge;

use super::probe::Probe;
use super::rules::Rules;
use crate::model::{Instance, Scored};
use crate::passes::SUM_ERROR;

/// An objective on an instance: what the methods minimise.
#[derive(Clone, Copy)]
pub(crate) struct Goal<'a> {
    pub instance: &'a Instance,
    pub rules: &'static dyn Rules,
}

impl Goal<'_> {
    /// The best allowed circle about an allowed centre.
    pub fn best_circle_at(self, center: Point) -> Scored {
        self.rules.best_circle(&Probe::exact(self.instance, &self.instance.view(center)))
    }

    /// The objective of one circle.
    pub fn score(self, center: Point, radius: f64) -> Scored {
        let view = self.instance.view(center);
        let misses = Probe::exact(self.instance, &view).misses(&self.instance.sites.blocks, radius);
        Scored { center, radius, value: self.rules.score(&misses) }
    }

    /// No allowed circle scores less. It is known before any search.
    pub fn floor(self) -> f64 {
        match self.instance.gauge {
            // The total weight is a sum of 256 terms and then halves.
            Gauge::Slant(orbit) => self.worth_of(orbit.altitude, 0.0) * (1.0 - 5.0 * SUM_ERROR),
            _ => self.rules.floor(self.instance),
        }
    }

    /// What `length` less in the mean, the worst or the root mean square distance takes off `value`.
    pub fn worth_of(self, length: f64, value: f64) -> f64 {
        self.rules.worth_of(&self.instance.sites, length, value)
    }
}
