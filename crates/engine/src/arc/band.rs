//! The first-order bound of a cell for the objectives with a band: ranges settle which caps no arc of the cell reaches, and
//! which every arc covers. Near the optimum, the same surrogates take over as for a circle.

use girdle_geom::Point;
use girdle_geom::kernel::arcs::Totals;
use girdle_geom::kernel::{Caps, HalfWidths, LANES, Sieve, Sifted};

use super::examiner::{Examiner, Scratch};
use super::family::Kind;
use super::keep_out::KeepOut;
use super::region::Coordinates;
use super::step::Step;
use crate::model::{ActiveSet, Coarseness, Remains};
use crate::objective::Band;

// No bound depends on these. The first three are per unit of the cell's grain.

/// The radius at which any cap is opened, and that at which one of the mean weight is.
const WIDEST_CAP: f64 = 1.0;
const WIDEST_MEAN_CAP: f64 = 0.2;
/// If the caps' mean radius was more, the pass is made again on their parts. This is above `WIDEST_MEAN_CAP`, so
/// that some are opened.
const TOO_COARSE: f64 = 0.4;

/// So few caps are all opened, since a surrogate of heavy facilities needs them singly.
const FEWEST_CAPS: u32 = 8;

/// What a pass has shown. The scratch holds its ranges, and which caps it left open.
pub(super) struct Pass {
    /// The active set that it was over.
    pub active: ActiveSet,
    pub totals: Totals,
    pub sifted: Sifted,
    pub remains: Remains,
    pub half_width: f64,
}

impl Examiner<'_> {
    /// The last of the passes that leave a shorter and finer active set. `None` if nothing is left of the cell.
    pub(super) fn settle(&mut self, band: &dyn Band, step: &mut Step) -> Option<Pass> {
        loop {
            let pass = self.pass(band, step)?;
            let (Scratch { stack, open, .. }, weight) = (&mut *self.scratch, pass.remains.weights().open);
            let count: u32 = open.iter().map(|lanes| lanes.count_ones()).sum();
            let grain =
                if count <= FEWEST_CAPS || step.moves.is_smallest() { 0.0 } else { step.moves.grain() };
            let moment = WIDEST_MEAN_CAP * grain * weight / f64::from(count.max(1));
            step.inheritance.active = stack.narrow(
                self.tree,
                pass.remains,
                open,
                Coarseness { radius: WIDEST_CAP * grain, moment },
            );
            if pass.sifted.moment <= TOO_COARSE * grain * weight {
                return self.confine(step).map(|()| pass);
            }
        }
    }

    fn pass(&mut self, band: &dyn Band, step: &mut Step) -> Option<Pass> {
        let (goal, active, target) = (self.arcs.goal, step.inheritance.active, step.context.target());
        let (half_width, is_graded) = (band.half_width(target), band.graded_cost(0.0).is_some());
        let totals = self.find_ranges(step, half_width);
        let Scratch { stack, ranges, half_widths, open, .. } = &mut *self.scratch;
        let trial = [0.0, band.trial_width(step.context.value())];
        let half_widths = HalfWidths { common: half_width, own: half_widths };
        let sieve = Sieve { radii: [0.0; 2], gap: [0.0; 2], half_widths, keeps_within: is_graded, trial };
        let sifted = sieve.sift(goal.instance.level, stack.caps(&active), ranges, open);
        let remains = Remains::new(&active, &sifted, is_graded);
        let (weights, cost) = if is_graded {
            (active.weights(), goal.rules.score(&totals.least))
        } else {
            (remains.weights(), 0.0)
        };
        step.cell.bound = step.cell.bound.max(band.bound(weights, cost));
        step.cell.promise = band.allowance(&goal.instance.sites, weights, target) - cost;

        // A free arc that serves only facilities on one side of its middle does no worse as it slides that way, until one lies
        // abreast of the middle. That one counts for both sides, so some best arc is never dropped. An obstacle may stop it sooner.
        let has_both_sides = step.inheritance.may_have_both_sides || totals.sides == [true; 2];
        let may_stop = |keep_out: KeepOut| (0..2).any(|end| totals.sides[end] && keep_out.may_stop(end));
        let is_dominated = !has_both_sides
            && matches!(self.arcs.atlas.kind(step.region.chart), Kind::Free)
            && !self.arcs.atlas.family(step.region.chart).is_stopped
            && !KeepOut::new(self.arcs, &step.anchor).is_some_and(may_stop);
        step.inheritance.may_have_both_sides |= sifted.within > 0.0 && !is_graded;
        (step.cell.promise > 0.0 && !is_dominated).then_some(Pass {
            active,
            totals,
            sifted,
            remains,
            half_width,
        })
    }

    /// [`Step::estimate`] for a pass's caps.
    pub(super) fn estimate(
        &mut self,
        step: &mut Step,
        pass: &Pass,
        at: Coordinates,
        cost: impl Fn(f64, f64) -> f64,
    ) -> f64 {
        let Scratch { stack, half_widths, distances, .. } = &mut *self.scratch;
        let half_widths = HalfWidths { common: pass.half_width, own: half_widths };
        step.estimate(self.arcs, at, (stack.caps(&pass.active), half_widths), distances, cost)
    }
}

/// Copies the caps at some places with new weights, and returns the blocks that they fill.
pub(super) fn choose<'a>(
    chosen: &'a mut Vec<Caps>,
    caps: &[Caps],
    places: impl Iterator<Item = (usize, f64)>,
) -> &'a [Caps] {
    chosen.resize(chosen.len().max(caps.len()), Caps::default());
    let mut count = 0;
    for (place, weight) in places {
        chosen[count / LANES].copy(count % LANES, &caps[place / LANES], place % LANES);
        chosen[count / LANES].block.set_weight(count % LANES, weight);
        count += 1;
    }
    (count..count.next_multiple_of(LANES))
        .for_each(|place| chosen[place / LANES].set(place % LANES, Point::NORTH_POLE, 0.0, 0.0));
    &chosen[..count.div_ceil(LANES)]
}
