//! Looks for better circles. Scoring one takes a pass over all the facilities, so cheaper tests go first.

use girdle_geom::Point;
use girdle_geom::kernel::{self, HalfWidths, Points};

use super::examiner::Examiner;
use super::pass::Pass;
use super::window::Window;
use crate::model::{ActiveSet, Scored};
use crate::objective::{Band, Goal};
use crate::search::IncumbentView;

impl Examiner<'_> {
    /// Tries the anchor with the best radius of a pass. Returns whether it promised more than the limits allowed.
    pub fn try_anchor(
        &self,
        anchor: Point,
        window: Window,
        pass: &Pass,
        context: &mut impl IncumbentView<Scored>,
    ) -> bool {
        let grades = self.band.graded_cost(0.0).zip(self.band.graded_cost(pass.half_width));
        let price = grades.map_or(1.0, |(least, most)| most - least);
        if pass.is_ready_for_surrogate
            || pass.sifted.missed_by_trial * price >= self.trial_allowance(&pass.active, context)
        {
            return false;
        }
        let domain = &self.goal.instance.domain;
        let (center, radius) = window.circle(domain, anchor, pass.live.best_radius);
        let (before, radii) = (context.value(), window.radii.map(|radius| window.radius(center, radius)));
        let [least, greatest] = domain.radii_at(center);
        let radii = [radii[0].max(least), radii[1].min(greatest)];
        let allowed = domain
            .outlook(center, 0.0)
            .map_or([Some(radius), None], |outlook| outlook.nearest_allowed(radius, radii));
        allowed
            .into_iter()
            .flatten()
            .for_each(|radius| self.try_circle(center, radius, &pass.active, context));
        // The sieve only guesses at a graded cost.
        context.value() == before
            && center != anchor
            && self.looks_better(anchor, window.radius(anchor, pass.live.best_radius), &pass.active, context)
    }

    /// Scores an allowed circle on the active set, and then on all the facilities if it looks better than the incumbent.
    pub fn try_circle(
        &self,
        center: Point,
        radius: f64,
        active: &ActiveSet,
        context: &mut impl IncumbentView<Scored>,
    ) {
        if self.looks_better(center, radius, active, context) {
            context.spend(self.goal.instance.sites.count / 4);
            context.offer(self.goal.score_below(center, radius, context.value()));
        }
    }

    fn looks_better(
        &self,
        center: Point,
        radius: f64,
        active: &ActiveSet,
        context: &mut impl IncumbentView<Scored>,
    ) -> bool {
        let half_widths = self.half_widths(self.band.trial_width(context.value()));
        context.spend(active.count / 2);
        let least = active.weights().open * self.band.graded_cost(0.0).unwrap_or(0.0);
        let cost = cost_on(self.goal, self.band, self.caps(active), center, radius, half_widths) - least;
        cost < self.trial_allowance(active, context)
    }

    /// A circle is worth scoring if the open weight costs it less than this. One that merely ties is not.
    fn trial_allowance(&self, active: &ActiveSet, context: &impl IncumbentView<Scored>) -> f64 {
        self.allowance(active.weights(), context.trial_value())
    }
}

/// What some points cost a circle whose band reaches this far on the ground.
pub(super) fn cost_on(
    goal: Goal,
    band: &dyn Band,
    points: &[impl Points],
    center: Point,
    radius: f64,
    half_widths: HalfWidths,
) -> f64 {
    let view = goal.instance.view(center);
    let Some(most) = band.graded_cost(half_widths.common) else {
        return kernel::banded(&view.on_ground(), points, radius, half_widths).beyond;
    };
    let by_gauge = HalfWidths { common: view.gauge.length(half_widths.common), ..half_widths };
    let sums = kernel::banded(&view, points, radius, by_gauge);
    goal.rules.score(&sums.within) + sums.beyond * most
}
