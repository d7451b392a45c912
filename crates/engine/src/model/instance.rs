use std::borrow::Cow;

use girdle_geom::Point;
use girdle_geom::internal::Frame;
use girdle_geom::kernel::{Gauge, Level, Tier, Viewpoint};

use super::axes::aligned;
use super::domain::Domain;
use super::sites::{Aggregate, Arrangement, Sites};
use crate::error::{Error, MOST_FACILITIES};
use crate::problem::{Facility, Problem};

/// A checked problem, ready for a method. Weights and values are in the sites' scaled units.
pub(crate) struct Instance {
    pub gauge: Gauge,
    pub domain: Domain,
    pub sites: Sites,
    pub level: Level,
    /// The tree in which to look for the worst facility. Without one, all of them are looked at.
    pub tiers: Vec<Tier>,
}

impl Instance {
    pub fn new(problem: &Problem, aggregate: Aggregate, arrangement: Arrangement) -> Result<Self, Error> {
        let domain = Domain::new(problem)?;
        match problem.facilities.len() {
            0 => return Err(Error::NoFacilities),
            count if count > MOST_FACILITIES => return Err(Error::TooManyFacilities),
            _ => {}
        }
        let gauge = problem.gauge()?;
        let facilities: Cow<_> =
            if problem.axial { aligned(problem.facilities).into() } else { problem.facilities.into() };
        let level = Level::chosen().map_err(Error::SimdLevel)?;
        let sites = Sites::new(&facilities, aggregate, arrangement, level)?;
        let tiers = if aggregate == Aggregate::Worst { sites.tiers(level) } else { Vec::new() };
        Ok(Self { gauge, domain, sites, level, tiers })
    }

    /// The same circles for other facilities, if there are any.
    pub fn part(
        &self,
        facilities: &[Facility],
        aggregate: Aggregate,
        arrangement: Arrangement,
    ) -> Option<Self> {
        facilities.first()?;
        let sites = Sites::new(facilities, aggregate, arrangement, self.level).ok()?;
        let tiers = if aggregate == Aggregate::Worst { sites.tiers(self.level) } else { Vec::new() };
        Some(Self { domain: self.domain.clone(), sites, tiers, ..*self })
    }

    /// The same problem with no weight above `most`, which no circle scores more on.
    pub fn capped(&self, most: f64) -> Self {
        let sites = self.sites.capped(most);
        let tiers = if self.tiers.is_empty() { Vec::new() } else { sites.tiers(self.level) };
        Self { domain: self.domain.clone(), sites, tiers, ..*self }
    }

    pub fn view(&self, center: Point) -> Viewpoint {
        Viewpoint {
            level: self.level,
            frame: Frame::at(center),
            gauge: self.gauge,
            is_axial: self.domain.is_axial,
        }
    }
}

/// A circle and its objective. The radius may exceed π/2.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scored {
    pub center: Point,
    pub radius: f64,
    pub value: f64,
}

impl Scored {
    /// The better of the two. Ties go by position, so the order of arrival does not matter.
    pub fn min(self, other: Self) -> Self {
        let rank = |scored: &Self| (scored.value, scored.center.xyz(), scored.radius);
        if rank(&other) < rank(&self) { other } else { self }
    }
}
