//! What the parts of a step share.

use girdle_geom::kernel::{Caps, Gauge, Ranges};

use super::profile::Profile;
use super::roll::{Roll, Store};
use super::survey::Survey;
use super::window::Window;
use crate::model::Nest;
use crate::objective::{Band, Census, Goal};

/// Examines the cells of one dive.
pub(super) struct Examiner<'a> {
    pub goal: Goal<'a>,
    pub band: &'a dyn Band,
    pub nest: &'a Nest,
    /// Whether a facility costs anything within the band.
    pub is_graded: bool,
    /// Whether that cost is convex in the distance from the centre.
    pub is_convex: bool,
    pub whole: Roll,
    pub scratch: &'a mut Scratch,
}

/// Memory that is reused from cell to cell.
#[derive(Default)]
pub(super) struct Scratch {
    pub store: Store,
    pub profile: Profile,
    /// For each block of the last pass: its caps' ranges, and a bit for each that stays open.
    pub ranges: Vec<Ranges>,
    pub open: Vec<u8>,
}

impl<'a> Examiner<'a> {
    pub fn new(goal: Goal<'a>, band: &'a dyn Band, nest: &'a Nest, scratch: &'a mut Scratch) -> Self {
        let is_graded = band.graded_cost(0.0).is_some();
        let is_convex = is_graded && goal.instance.gauge == Gauge::Arc && !goal.instance.domain.is_axial;
        Self { goal, band, nest, is_graded, is_convex, whole: scratch.store.begin(nest), scratch }
    }

    pub fn caps(&self, roll: &Roll) -> &[Caps] {
        self.scratch.store.caps(roll)
    }

    /// The roll of the last pass, as that saw it.
    pub fn survey(&self, roll: &Roll, window: Window, half_width: f64) -> Survey<'_> {
        Survey { caps: self.caps(roll), ranges: &self.scratch.ranges, radii: window.radii, half_width }
    }

    pub fn allowance(&self, census: Census, target: f64) -> f64 {
        self.band.allowance(&self.goal.instance.sites, census, target)
    }
}
