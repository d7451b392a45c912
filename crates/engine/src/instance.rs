use girdle_geom::Point;
use girdle_geom::internal::Frame;
use girdle_geom::kernel::{self, Gauge, Level, Misses, Tier, Viewpoint};

use crate::domain::Domain;
use crate::incumbent::Scored;
use crate::objective::Probe;
use crate::sites::Sites;
use crate::{Distance, Error, Facility, Objective, Problem, passes};

/// A checked problem, ready for a method. Weights and values are in the sites' scaled units.
pub(crate) struct Instance {
    pub objective: Objective,
    pub distance: Distance,
    pub domain: Domain,
    pub sites: Sites,
    pub level: Level,
    /// The tree in which minimax looks for the worst facility. Without one it looks at all of them.
    pub tiers: Vec<Tier>,
}

impl Instance {
    pub fn new(problem: &Problem, arrange: fn(&[Facility]) -> Result<Sites, Error>) -> Result<Self, Error> {
        let domain = Domain::new(problem)?;
        match problem.facilities.len() {
            0 => return Err(Error::NoFacilities),
            count if count > Problem::MOST_FACILITIES => return Err(Error::TooManyFacilities),
            _ => {}
        }
        let sites = arrange(problem.facilities)?;
        let level = Level::best();
        let tiers = if problem.objective == Objective::Minimax { sites.tiers(level) } else { Vec::new() };
        Ok(Self { objective: problem.objective, distance: problem.distance, domain, sites, level, tiers })
    }

    pub fn view(&self, center: Point) -> Viewpoint {
        let gauge = match self.distance {
            Distance::Arc => Gauge::Arc,
            Distance::Plane => Gauge::Plane,
        };
        Viewpoint { level: self.level, frame: Frame::at(center), gauge }
    }

    /// The best allowed circle about an allowed centre.
    pub fn best_circle_at(&self, center: Point) -> Scored {
        Probe::exact(self, &self.view(center)).best_circle()
    }

    /// The objective of one circle.
    pub fn score(&self, center: Point, radius: f64) -> Scored {
        let misses = self.misses(&self.view(center), radius);
        let value = match self.objective {
            Objective::Minisum => misses.absolute,
            Objective::Minimax => misses.worst,
            Objective::Squares => misses.squared,
        };
        Scored { center, radius, value }
    }

    pub fn misses(&self, view: &Viewpoint, radius: f64) -> Misses {
        let blocks = &self.sites.blocks;
        passes::sum(blocks.len(), |range| kernel::misses(view, &blocks[range], radius, f64::INFINITY))
    }

    /// What `length` less in the mean, the worst or the root mean square distance takes off `value`.
    pub fn worth_of(&self, length: f64, value: f64) -> f64 {
        let total = self.sites.total_weight;
        match self.objective {
            Objective::Minisum => length * total,
            Objective::Minimax => length * self.sites.largest_weight,
            Objective::Squares => {
                let rms = (value / total).sqrt();
                if rms <= length { length * length * total } else { length * (2.0 * rms - length) * total }
            }
        }
    }
}
