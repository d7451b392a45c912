//! One step of the search: bound a cell, clip away what cannot win, and halve it if that was little.

use std::ops::ControlFlow::{self, Break, Continue};

use girdle_geom::Point;
use girdle_geom::internal::{Halves, Polygon, Vector};
use girdle_geom::kernel::Piece;

use super::carve::{Carved, can_carve, carve, is_worthwhile};
use super::cell::{Cell, SavedCell};
use super::confine::confine;
use super::cut::{Anchor, Cut, GOOD_CLIP};
use super::relaxer::Relaxer;
use super::surface::Surface;
use super::trim::trim;
use super::vagueness;
use super::valley::{Valley, valley};
use super::weight_caps::weight_caps;
use crate::model::{Aggregate, Scored};
use crate::objective::{Goal, Probe, Relaxation, Veto};
use crate::search::{Brancher, Referee, Scout};

/// A step's geometry costs about as much as visiting this many facilities.
const WORK_PER_CELL: usize = 200;

/// In steps. A dearer scoring waits for a step of its own, or many tasks would make one against the same outdated
/// incumbent. Measured on towns, rings and clusters, where the work changes little from 3 to 16.
const DEAREST_SCORING: usize = 6;

/// The slack of a wider cell swamps the objective, so it is halved unseen.
pub(crate) const WIDEST_REACH: f64 = 0.45;
/// The same for a sum, whose dome loses less.
const WIDEST_REACH_OF_SUM: f64 = 0.55;

/// Clips overlap by up to 1e-14, so halving a cell of twice that would not shrink it.
pub(crate) const SMALLEST_EXTENT: f64 = 2.5e-14;

/// A thinner cell's area is rounding, so it is measured by its length.
const THINNEST: f64 = 1e-13;

/// A cell this many times as thick is sure to shrink when it is cut lengthwise.
const THINNEST_TO_SLICE: f64 = 100.0 * THINNEST;

/// Why a cell is not halved.
pub(crate) enum Verdict {
    /// It holds nothing that could beat the target.
    Drop,
    Revisit,
    Abandon,
}

/// How to halve a cell.
#[derive(Default)]
pub(crate) struct Split {
    uphill: Vector,
    /// The direction to halve, if not that of its length.
    across: Option<Vector>,
}

impl Split {
    pub fn across(across: Option<Vector>) -> Self {
        Self { across, ..Self::default() }
    }

    /// The uphill half comes first.
    pub fn halves(&self, polygon: &Polygon) -> Halves {
        match self.across {
            Some(across) => polygon.slices(across * across.dot(&self.uphill).signum()),
            None => polygon.halves(self.uphill),
        }
    }
}

pub(super) struct BranchAndCut<'a> {
    pub relaxer: Relaxer<'a>,
    weight_caps: Vec<f64>,
}

impl<'a> BranchAndCut<'a> {
    pub fn new(goal: Goal<'a>) -> Self {
        Self { relaxer: Relaxer::new(goal), weight_caps: weight_caps(goal) }
    }

    /// Tries one cut after another, until one of them is progress enough.
    pub fn shrink(
        &self,
        cell: &mut Cell,
        is_last: bool,
        scout: &mut impl Referee,
    ) -> ControlFlow<Verdict, Split> {
        let (instance, domain) = (self.relaxer.goal.instance, &self.relaxer.goal.instance.domain);
        let was_promising = std::mem::take(&mut cell.is_promising);
        let center = domain.nearest_center(cell.polygon.middle());
        let view = instance.view(center);
        let widest = if self.relaxer.goal.rules.aggregate() == Aggregate::Sum {
            WIDEST_REACH_OF_SUM
        } else {
            WIDEST_REACH
        };
        let Some(chart) = cell.polygon.chart(&view.frame).filter(|chart| chart.reach <= widest) else {
            return Continue(Split::default());
        };
        let anchor = Anchor { view: &view, chart: &chart };
        let likely_radii = cell.likely_radii(center, chart.reach);
        let probe = Probe { likely_radii, ..Probe::over(instance, &view, &chart) };
        let (relaxation, pieces) = self.relaxer.relax_over(&probe, cell.coarseness);
        let is_exact = cell.coarseness == 0;
        scout.spend(relaxation.work);
        if is_exact {
            scout.offer(Scored { center, radius: relaxation.radius, value: relaxation.sum.value });
        }
        cell.parent = Some((center, relaxation.radius));
        // A circle that runs through most of the clusters opens them all, and they save nothing.
        if relaxation.work > instance.sites.count {
            cell.coarseness = 0;
        }

        let attempt = Attempt { anchor, size_before: size(&cell.polygon, cell.polygon.extent()), is_last };
        self.veto(&probe, &relaxation, cell, scout)?;
        let cut = anchor.cut(&relaxation, domain.radii, domain.pivot);
        let carves = can_carve(self.relaxer.goal, &relaxation);
        let may_score = was_promising || instance.sites.count <= DEAREST_SCORING * relaxation.work;
        let value_before = scout.value();
        if carves {
            match self.carve(anchor, &probe, (&relaxation, &pieces), &cut, (cell, may_score), scout) {
                Carved::Left(Some(polygon)) => cell.polygon = polygon,
                Carved::Left(None) => return Break(Verdict::Drop),
                Carved::Promising => return put_off_scoring(cell),
            }
        }
        // Clusters only suggest the anchor's value, and a full pass must look worth it. It is not if carving has
        // just found a better place.
        let likely_value = relaxation.sum.value + relaxation.sum.cluster_gain + cut.vagueness;
        if !is_exact && likely_value < scout.value() && scout.value() == value_before {
            if !may_score {
                return put_off_scoring(cell);
            }
            scout.spend(instance.sites.count);
            scout.offer(self.circle_near(center, relaxation.radius, chart.reach));
        }
        let along_valley = self.clip(&attempt, &probe, &relaxation, &cut, cell, scout)?;
        for &weight_cap in &self.weight_caps {
            let probe = Probe { weight_cap, likely_radii: None, ..probe };
            let relaxation = self.relaxer.relax(&probe, cell.coarseness);
            scout.spend(relaxation.work);
            self.veto(&probe, &relaxation, cell, scout)?;
            let cut = anchor.cut(&relaxation, domain.radii, domain.pivot);
            self.clip(&attempt, &probe, &relaxation, &cut, cell, scout)?;
        }

        let sharpest = along_valley.filter(|other| other.slack < cut.slack).unwrap_or(cut);
        let excess = vagueness::excess(&cut, carves, scout).max(vagueness::excess(&sharpest, carves, scout));
        cell.coarseness = vagueness::finer(&self.relaxer.clusters, cell.coarseness, excess);
        if !is_exact && excess > vagueness::MOST_EXCESS_TO_HALVE {
            return Break(Verdict::Revisit);
        }
        let has_no_slack = matches!(relaxation.veto, Some((Veto::Straddle(_), _)));
        let is_thick = |_: &Vector| cell.polygon.area() > THINNEST_TO_SLICE * cell.polygon.extent();
        // A surface follows the bend, and is best in a round cell.
        let bend = || anchor.steepest_bend(&cut, has_no_slack).filter(|across| !carves && is_thick(across));
        let across = anchor.across_fold(&cut).or_else(bend);
        Continue(Split { uphill: view.frame.tangent(cut.gradient), across })
    }

    /// Clips the cell by a relaxation's veto, if it has one, and by those of the neighbours.
    fn veto(
        &self,
        probe: &Probe,
        relaxation: &Relaxation,
        cell: &mut Cell,
        scout: &mut impl Referee,
    ) -> ControlFlow<Verdict> {
        if let Some((veto, neighbours)) = &relaxation.veto {
            let (target, mut work) = (scout.target(), 0);
            let kept = veto
                .clip(&cell.polygon, target)
                .and_then(|kept| trim(self.relaxer.goal, probe, neighbours, kept, target, &mut work));
            scout.spend(work);
            let Some(polygon) = kept else { return Break(Verdict::Drop) };
            cell.polygon = polygon;
        }
        Continue(())
    }

    /// What a cut and then its surface leave of a polygon.
    fn carve(
        &self,
        anchor: Anchor,
        probe: &Probe,
        (relaxation, pieces): (&Relaxation, &[Piece]),
        cut: &Cut,
        (cell, may_score): (&mut Cell, bool),
        scout: &mut impl Referee,
    ) -> Carved {
        let Some(polygon) = anchor.clip(cut, &cell.polygon, scout.target()) else {
            return Carved::Left(None);
        };
        if !is_worthwhile(&anchor, probe, relaxation, cut, scout.target()) {
            return Carved::Left(Some(polygon));
        }
        let surface = Surface::new(anchor, probe, relaxation, cut.curve, pieces, self.relaxer.clusters.drift);
        let score = |center, growth| {
            (self.circle_near(center, relaxation.radius + growth, probe.reach), probe.instance.sites.count)
        };
        cell.polygon = polygon;
        carve(surface, cut, &cell.polygon, relaxation.work, scout, may_score.then_some(score))
    }

    /// Clips the cell by a relaxation's cut and by that of a valley, which it returns if that was little.
    fn clip(
        &self,
        attempt: &Attempt,
        probe: &Probe,
        relaxation: &Relaxation,
        first: &Cut,
        cell: &mut Cell,
        scout: &mut impl Referee,
    ) -> ControlFlow<Verdict, Option<Cut>> {
        let goal = self.relaxer.goal;
        attempt.clip(first, cell, scout)?;
        let Some(Valley { cut, step, work }) =
            valley(&self.relaxer, &attempt.anchor, probe, cell.coarseness, (relaxation, first.slack))
        else {
            return Continue(None);
        };
        scout.spend(work);
        if let Some(step) = step.filter(|_| cut.level() + 2.0 * cut.vagueness < scout.target()) {
            scout.spend(probe.instance.sites.count);
            let bundle = probe.view.counted_end(probe.instance.sites.bundle.center);
            scout.offer(goal.best_circle_at(probe.view.frame.towards(bundle, step)));
        }
        attempt.clip(&cut, cell, scout)?;
        Continue(Some(cut))
    }

    /// The best circle about a centre in a cell of this reach, for which clusters suggest this radius.
    fn circle_near(&self, center: Point, radius: f64, reach: f64) -> Scored {
        self.relaxer.goal.best_circle_near(center, [radius - 0.03 * reach, radius + 0.03 * reach])
    }
}

/// A cell as it was when a step began.
struct Attempt<'a> {
    anchor: Anchor<'a>,
    size_before: f64,
    /// Neither a smaller cell nor finer clusters could bound it better.
    is_last: bool,
}

impl Attempt<'_> {
    fn clip(&self, cut: &Cut, cell: &mut Cell, scout: &impl Referee) -> ControlFlow<Verdict> {
        let Some(polygon) = self.anchor.clip(cut, &cell.polygon, scout.target()) else {
            return Break(Verdict::Drop);
        };
        (cell.polygon, cell.bound) = (polygon, cell.bound.max(cut.bound));
        let extent = cell.polygon.extent();
        if self.is_last {
            Break(Verdict::Abandon)
        } else if extent < SMALLEST_EXTENT {
            cell.coarseness = 0;
            Break(Verdict::Revisit)
        } else if size(&cell.polygon, extent) <= GOOD_CLIP * self.size_before {
            Break(Verdict::Revisit)
        } else {
            Continue(())
        }
    }
}

impl Brancher for BranchAndCut<'_> {
    type Cell = Cell;
    type Saved = SavedCell;

    fn bound(cell: &Cell) -> f64 {
        cell.bound
    }

    fn cost(&self, cell: &Cell) -> u32 {
        // A scoring counts twice, since it outdates the tasks beside it.
        let scoring = if cell.is_promising { 2 * self.relaxer.goal.instance.sites.count } else { 0 };
        (self.relaxer.least_work(cell.coarseness) + scoring).try_into().unwrap_or(u32::MAX)
    }

    fn branch(&self, cell: Cell, scout: &mut Scout, children: &mut Vec<Cell>) {
        scout.spend(WORK_PER_CELL);
        // A tiny piece that confining leaves of a larger cell may yet lie far from any allowed centre.
        let is_last = cell.coarseness == 0 && cell.polygon.extent() < SMALLEST_EXTENT;
        let Some(polygon) = confine(self.relaxer.goal.instance, cell.polygon) else { return };
        let mut cell = Cell { polygon, ..cell };
        match self.shrink(&mut cell, is_last, scout) {
            Break(Verdict::Drop) => {}
            Break(Verdict::Revisit) => children.push(cell),
            Break(Verdict::Abandon) => scout.abandon(cell.bound),
            Continue(split) => {
                children.extend(split.halves(&cell.polygon).map(|polygon| Cell { polygon, ..cell }))
            }
        }
    }

    fn save(cell: &Cell) -> SavedCell {
        cell.save()
    }

    fn restore(&self, saved: &SavedCell) -> Option<Cell> {
        saved.restore(self.relaxer.coarsest())
    }
}

fn put_off_scoring(cell: &mut Cell) -> ControlFlow<Verdict, Split> {
    cell.is_promising = true;
    Break(Verdict::Revisit)
}

fn size(polygon: &Polygon, extent: f64) -> f64 {
    polygon.area() + THINNEST * extent
}
