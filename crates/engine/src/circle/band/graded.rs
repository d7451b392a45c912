//! Narrows a window for a capped sum, by what the sum costs and by how it slopes.

use girdle_geom::kernel::{CappedSum, Gauge, LANES, RANGE_MARGIN, Slopes, Sweep};

use super::profile::{Live, Profile};
use super::ranged_caps::RangedCaps;
use super::stationary::Stationary;
use super::window::Window;
use crate::model::Scored;
use crate::objective::{Band, Goal};
use crate::search::IncumbentView;

// No bound depends on these, which were found by timing roads, rings and grids.

/// The length of a bin, and that of the stretches whose slopes are bounded, per unit of the ranges' mean length.
const STEP: f64 = 0.05;
const FINEST_STRETCH: f64 = 0.5;
/// Nor is a stretch less than this share of the window, where the ranges have no length.
const SHORTEST_SHARE: f64 = 1.0 / 64.0;

/// Once the ranges and the window span less than this share of the half-width, the profile drops nothing that the slopes and the
/// surrogate would not.
const LEAST_SPAN: f64 = 0.3;
/// Ranges that are longer than this share of it leave the sign of nearly every slope open.
const MOST_MOTION: f64 = 0.25;

/// So many caps' slopes take as long as one visit.
const SLOPES_PER_VISIT: usize = 8;

/// A pass over a cell's active set.
pub(super) struct Graded<'a> {
    pub goal: Goal<'a>,
    pub band: &'a dyn Band,
    pub sweep: &'a Sweep<'a>,
    pub ranged: RangedCaps<'a>,
    pub half_width: f64,
    /// The mean length of the ranges.
    pub motion: f64,
}

impl Graded<'_> {
    /// `None` if no radius is left.
    pub fn live(
        &self,
        profile: &mut Profile,
        window: Window,
        allowance: f64,
        context: &mut impl IncumbentView<Scored>,
    ) -> Option<Live> {
        let (instance, &Self { ranged, half_width, motion, .. }) = (self.goal.instance, self);
        // By any gauge a cost lies above the chord or the parabola that meets it at the circle and at the band's edge. A sine is
        // concave, and a slant distance's square is that of the altitude and of a sine.
        let is_linear = self.goal.rules.is_linear() && !matches!(instance.gauge, Gauge::Slant(_));
        let RangedCaps { caps, ranges, half_widths, .. } = ranged;
        let sum = CappedSum { level: self.sweep.level, caps, ranges, half_widths, is_linear };
        let live = if motion + window.length() < LEAST_SPAN * half_width {
            (allowance > 0.0).then_some(Live::whole(window.radii))?
        } else {
            profile.fill_graded(&sum, self.band.rise(), window.radii, STEP * motion);
            profile.live(allowance)?
        };
        let is_worthwhile = motion < MOST_MOTION * half_width && live.length() > motion;
        // A cap's greatest half-width bounds its cost, but not its slope.
        let is_known = || half_widths.own.is_empty() || caps.iter().all(|caps| caps.radii == [0.0; LANES]);
        // An obstacle may hold the radius anywhere.
        if !is_worthwhile
            || instance.domain.freedom() < 3
            || instance.domain.obstacles.is_some()
            || !is_known()
        {
            return Some(live);
        }
        let finest = (FINEST_STRETCH * motion).max(SHORTEST_SHARE * live.length()) + RANGE_MARGIN;
        let mut stationary =
            Stationary::new(Slopes::new(sum, live.radii), window, instance.domain.radii, self.sweep, finest);
        let radii = stationary.narrow(live.radii);
        context.spend(stationary.work / SLOPES_PER_VISIT);
        radii.map(|radii| live.within(radii))
    }
}
