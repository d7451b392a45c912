//! Capped sums. Each cost lies above its chord over its cap's range, which makes a plain sum with smaller weights.
//!
//! A cap is stretched as its facility of the greatest half-width is, which leaves none of them dearer than it should be.

use girdle_geom::internal::KahanSum;
use girdle_geom::kernel::{HalfWidths, LANES};

use super::band::{Pass, choose};
use super::examiner::{Examiner, Scratch};
use super::region::NO_STEP;
use super::step::{Step, write_rows};
use crate::bounds::chord_below_cap;
use crate::model::{WeightSplit, open_places};
use crate::objective::{Band, WEIGHT_ERROR};

impl Examiner<'_> {
    /// `None` if nothing is left of the cell.
    pub(super) fn bound_capped(&mut self, band: &dyn Band, step: &mut Step) -> Option<()> {
        let pass = self.settle(band, step)?;
        let looks_better =
            |step: &Step, cost: f64| band.bound(pass.active.weights(), cost) < step.context.value();
        step.is_curved = pass.sifted.undecided == 0.0;
        // Over a range that is much longer than the band is wide, a chord is nearly level and adds nothing.
        if !(step.is_curved || step.moves.grain() <= pass.half_width || step.moves.is_smallest()) {
            if pass.sifted.moment == 0.0
                && looks_better(step, self.arcs.goal.rules.score(&pass.totals.at_anchor))
            {
                self.try_step(step, NO_STEP);
            }
            return Some(());
        }
        let (surrogate, aims) =
            (self.write_reweighed(band, step, &pass), [step.context.target(), step.context.value()]);
        let minimum = self.relax(step, surrogate, aims)?;
        step.cell.bound = step.cell.bound.max(minimum.bound);
        if minimum.estimate < step.context.value() {
            let cost = |distance: f64, _| band.graded_cost(distance.min(pass.half_width)).unwrap_or(0.0);
            let cost = self.estimate(step, &pass, minimum.step, cost);
            if looks_better(step, cost) {
                self.try_step(step, minimum.step);
            }
        }
        Some(())
    }

    /// Counts the rows of the plain sum, and gives the constant that goes with it.
    fn write_reweighed(&mut self, band: &dyn Band, step: &mut Step, pass: &Pass) -> (usize, f64) {
        let Scratch { stack, ranges, half_widths, open, chosen, rows, .. } = &mut *self.scratch;
        let (goal, half_widths) = (self.arcs.goal, HalfWidths { common: pass.half_width, own: half_widths });
        let (caps, cost) = (stack.caps(&pass.active), |miss| band.graded_cost(miss).unwrap_or(0.0));
        let (most, mut constant) = (cost(pass.half_width), KahanSum::default());
        constant.add(
            band.bound(WeightSplit { beyond: pass.remains.weights().beyond, ..WeightSplit::default() }, 0.0),
        );
        let reweighed = open_places(open).map(|place| {
            let (block, lane) = (place / LANES, place % LANES);
            let (weight, stretch) = (caps[block].block.weight(lane), half_widths.stretch(place));
            let range = [ranges[block].least[lane], ranges[block].greatest[lane]].map(|miss| miss * stretch);
            if range[1] <= pass.half_width {
                return (place, weight * goal.factor_of(stretch));
            }
            let (slope, height) = chord_below_cap(range.map(cost), most);
            constant.add(weight * (height - WEIGHT_ERROR * height.abs()));
            (place, weight * slope * goal.factor_of(stretch))
        });
        let rows = write_rows(rows, choose(chosen, caps, reweighed), true, step);
        (rows, constant.sum - WEIGHT_ERROR * constant.sum.abs())
    }
}
