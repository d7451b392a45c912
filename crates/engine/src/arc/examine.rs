//! One step of the search: bound a cell as its objective needs, and choose how to divide what is left.

use girdle_geom::kernel::arcs::Cost;

use super::atlas::Anchor;
use super::candidate::ScoredArc;
use super::division::{Division, Moves};
use super::examiner::{Cell, Examiner, Inheritance};
use super::keep_out::{KeepOut, Surroundings};
use super::region::{NO_STEP, Region};
use super::step::Step;
use super::walls::Walls;
use crate::search::{self, IncumbentView};

/// A step's geometry costs about as much as visiting this many caps.
const WORK_PER_CELL: usize = 100;

/// A cell whose side has been narrowed to this share is bounded again before that side is halved.
const GOOD_NARROWING: f64 = 0.5;

pub(super) type Node = search::Node<Cell, Inheritance, Division>;

impl Examiner<'_> {
    /// `None` if nothing is left of the cell. Without an inheritance, it starts from all the facilities.
    pub fn step(
        &mut self,
        cell: Cell,
        inherited: Option<Inheritance>,
        context: &mut dyn IncumbentView<ScoredArc>,
    ) -> Option<Node> {
        let (atlas, band) = (self.arcs.atlas, self.arcs.goal.band);
        context.spend(WORK_PER_CELL);
        let region = atlas.tightened(cell.region)?;
        let anchor = self.anchor(&region)?;
        let half_width = |target| band.map_or(0.0, |band| band.half_width(target));
        let width_before = half_width(context.target());
        // A quantile's band narrows as the incumbent improves.
        let still_holds = |own: &Inheritance| band.is_none() || own.active.farthest_within <= width_before;
        let inherited = inherited.filter(|own| anchor.stands_for_shorter || !own.is_for_longest);
        let inheritance = inherited.filter(still_holds).unwrap_or_else(|| {
            let leverage = anchor.cell.leverage(self.scratch.stack.caps(&self.whole));
            Inheritance { active: self.whole, leverage, may_have_both_sides: false, is_for_longest: false }
        });
        let inheritance = Inheritance { is_for_longest: anchor.stands_for_shorter, ..inheritance };
        let (is_curved, walls) = (band.is_none(), Walls::default());
        let (cell, is_first) = (Cell { region, caps: 0, ..cell }, inherited.is_none());
        let region = if anchor.stands_for_shorter { anchor.region } else { region };
        let moves = Moves::new(atlas, &region, &anchor, (inheritance.leverage, &walls), is_curved);
        let mut step = Step { cell, region, anchor, moves, walls, inheritance, is_first, is_curved, context };
        match band {
            Some(band) if self.cost == Cost::Worst => self.bound_cover(band, &mut step)?,
            Some(band) => self.bound_capped(band, &mut step)?,
            None if self.cost == Cost::Worst => self.bound_worst(&mut step)?,
            None => self.bound_sum(&mut step)?,
        }
        if step.moves.is_smallest() {
            self.try_step(&mut step, NO_STEP);
        }
        let is_outdated = half_width(step.context.target()) < width_before;
        (step.cell.bound < step.context.target()).then(|| self.divide(step, width_before, is_outdated))
    }

    /// `None` if other cells hold arcs as good as any of the region's.
    ///
    /// Until obstacles can tell where an arc is stopped, the longest stand for all. A region's lengths then stay together.
    fn anchor(&self, region: &Region) -> Option<Anchor> {
        let (atlas, level) = (self.arcs.atlas, self.arcs.goal.instance.level);
        if !atlas.family(region.chart).is_stopped {
            return Some(atlas.anchor(region, level))
                .filter(|anchor| !atlas.has_left_patch(region.chart, anchor));
        }
        if let Some(longest) = atlas.anchor_of_longest(region, level) {
            match KeepOut::new(self.arcs, &longest)?.surroundings() {
                Surroundings::Empty => return None,
                Surroundings::TooSmall => return Some(longest),
                Surroundings::Telling => {}
            }
        }
        let anchor = atlas.anchor(region, level);
        (!KeepOut::new(self.arcs, &anchor)?.could_be_longer()).then_some(anchor)
    }

    fn divide(&self, step: Step, half_width: f64, is_outdated: bool) -> Node {
        let Step { cell, region, anchor, walls, mut inheritance, is_curved, .. } = step;
        inheritance.leverage = anchor.cell.leverage(self.scratch.stack.caps(&inheritance.active));
        let moves = Moves::new(self.arcs.atlas, &region, &anchor, (inheritance.leverage, &walls), is_curved);
        let is_narrowed =
            |axis: usize| cell.region.half_widths()[axis] <= GOOD_NARROWING * region.half_widths()[axis];
        let division = match moves.division(self.arcs.atlas, &region, half_width) {
            Some(Division::Halve(axis)) if is_narrowed(axis) => Some(Division::Again),
            None => is_outdated.then_some(Division::Again),
            division => division,
        };
        Node {
            cell: Cell { caps: cell.caps.max(inheritance.active.count as u32), ..cell },
            inheritance,
            division,
        }
    }
}
