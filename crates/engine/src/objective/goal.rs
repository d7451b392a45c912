use girdle_geom::Point;

use super::probe::Probe;
use super::rules::Rules;
use crate::model::{Instance, Scored};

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

    /// What `length` less in the mean, the worst or the root mean square distance takes off `value`.
    pub fn worth_of(self, length: f64, value: f64) -> f64 {
        self.rules.worth_of(&self.instance.sites, length, value)
    }
}
