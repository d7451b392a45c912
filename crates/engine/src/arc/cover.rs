//! Coverage and quantiles. An arc that covers enough must cover each facility that is heavier than what it may leave out,
//! so minimax on those is at most the band's half-width.

use girdle_geom::internal::ROUNDOFF;
use girdle_geom::kernel::LANES;

use super::band::{Pass, choose};
use super::examiner::{Examiner, Scratch};
use super::region::NO_STEP;
use super::step::{Step, write_rows};
use crate::model::open_places;
use crate::objective::Band;

impl Examiner<'_> {
    /// `None` if nothing is left of the cell.
    pub(super) fn bound_cover(&mut self, band: &dyn Band, step: &mut Step) -> Option<()> {
        let (sites, pass) = (&self.arcs.goal.instance.sites, self.settle(band, step)?);
        let trial_allowance =
            |step: &Step| band.allowance(sites, pass.active.weights(), step.context.trial_value());
        if step.is_first || step.moves.is_smallest() {
            step.cell.bound = step.cell.bound.max(self.slow_bound(band, &pass));
        }
        if pass.sifted.missed_by_trial < trial_allowance(step) {
            self.try_step(step, NO_STEP);
        }
        let Some(rows) = self.write_heavy(step, &pass) else { return Some(()) };
        let width = band.trial_width(step.context.value());
        let minimum =
            self.relax(step, (rows, 0.0), [(pass.half_width * (1.0 + 8.0 * ROUNDOFF)).next_up(), width])?;
        let is_missed = |distance, radius| f64::from(distance + radius > width);
        if minimum.estimate < width
            && self.estimate(step, &pass, minimum.step, is_missed) < trial_allowance(step)
        {
            self.try_step(step, minimum.step);
        }
        Some(())
    }

    fn slow_bound(&self, band: &dyn Band, pass: &Pass) -> f64 {
        let (Scratch { ranges, open, .. }, caps) = (&*self.scratch, self.scratch.stack.caps(&pass.active));
        let term = |place: usize| {
            (ranges[place / LANES].least[place % LANES], caps[place / LANES].block.weight(place % LANES))
        };
        band.slow_bound(
            &self.arcs.goal.instance.sites,
            pass.remains.weights(),
            &mut open_places(open).map(term),
        )
    }

    /// Counts the rows of the facilities that must be covered, if there are any.
    fn write_heavy(&mut self, step: &mut Step, pass: &Pass) -> Option<usize> {
        let allowance = Some(step.cell.promise)
            .filter(|&allowance| allowance <= self.arcs.goal.instance.sites.largest_weight)?;
        let Scratch { stack, open, chosen, rows, .. } = &mut *self.scratch;
        let caps = stack.caps(&pass.active);
        let is_heavy = |&place: &usize| {
            let (caps, lane) = (&caps[place / LANES], place % LANES);
            caps.block.weight(lane) >= allowance && caps.radii[lane] == 0.0
        };
        let heavy = choose(chosen, caps, open_places(open).filter(is_heavy).map(|place| (place, 1.0)));
        (!heavy.is_empty()).then(|| write_rows(rows, heavy, false, step))
    }
}
