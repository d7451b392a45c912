//! One step of the search: bound a cell, clip away what cannot win, and halve it if that was little.

use girdle_geom::internal::{Polygon, Vector};

use super::cell::{Cell, SavedCell};
use super::confine::confine;
use super::cut::Anchor;
use super::weight_caps::weight_caps;
use crate::model::{Aggregate, Clusters, Scored};
use crate::objective::{Goal, Probe, Relaxation};
use crate::search::{Brancher, Scout};

/// A step's geometry costs about as much as visiting this many facilities.
const WORK_PER_CELL: usize = 200;

/// The slack of a wider cell swamps the objective, so it is halved unseen.
const WIDEST_REACH: f64 = 0.45;

/// A clip that leaves no more than this share is progress enough, and the cell is not halved.
const GOOD_CLIP: f64 = 0.65;

/// Clips overlap by up to 1e-14, so halving a cell of twice that would not shrink it.
const SMALLEST_EXTENT: f64 = 2.5e-14;

/// A thinner cell's area is rounding, so it is measured by its length.
const THINNEST: f64 = 1e-13;

/// Measured on rings, towns and uniform data, on all of which the work changes little from 0.1 to 0.5.
const VAGUENESS_PER_SLACK: f64 = 0.25;

/// With clusters this many times too vague, halving the cell would not help it.
const MOST_EXCESS_TO_HALVE: f64 = 4.0;

/// A cell with no slack at all would otherwise skip every layer.
const MOST_REFINEMENT: f64 = 20.0;

/// What to do with the part of a cell that is left.
enum Verdict {
    Revisit,
    Halve { uphill: Vector },
    Abandon,
}

pub(super) struct BranchAndCut<'a> {
    goal: Goal<'a>,
    clusters: Clusters<'a>,
    weight_caps: Vec<f64>,
}

impl<'a> BranchAndCut<'a> {
    pub fn new(goal: Goal<'a>) -> Self {
        let clusters = Clusters::new(&goal.instance.sites, goal.rules.aggregate() == Aggregate::Sum);
        Self { goal, clusters, weight_caps: weight_caps(goal) }
    }

    pub fn coarsest(&self) -> usize {
        self.clusters.layer_count()
    }

    pub fn relax(&self, probe: &Probe, coarseness: usize) -> Relaxation {
        match coarseness.checked_sub(1) {
            None => self.goal.rules.relax(probe),
            Some(layer) => self.goal.rules.relax_clusters(probe, &self.clusters, layer),
        }
    }

    /// `None` if the cell holds nothing that could beat the target.
    fn shrink(&self, mut cell: Cell, scout: &mut Scout) -> Option<(Cell, Verdict)> {
        let (instance, domain) = (self.goal.instance, &self.goal.instance.domain);
        cell.polygon = confine(instance, cell.polygon)?;
        let center = domain.nearest_center(cell.polygon.middle());
        let view = instance.view(center);
        let Some(chart) = cell.polygon.chart(&view.frame).filter(|chart| chart.reach <= WIDEST_REACH) else {
            return Some((cell, Verdict::Halve { uphill: Vector::zeros() }));
        };
        let anchor = Anchor { view: &view, chart: &chart };
        let likely_radii = cell.likely_radii(center, chart.reach);
        let probe = Probe { reach: chart.reach, likely_radii, ..Probe::exact(instance, &view) };
        let relaxation = self.relax(&probe, cell.coarseness);
        scout.spend(relaxation.work);
        let is_exact = cell.coarseness == 0;
        offer(self.goal, &probe, &relaxation, is_exact, scout);
        cell.parent = Some((center, relaxation.radius));
        // A circle that runs through most of the clusters opens them all, and they save nothing.
        if relaxation.work > instance.sites.count {
            cell.coarseness = 0;
        }

        let size_before = size(&cell.polygon, cell.polygon.extent());
        let mut cut = anchor.cut(&relaxation, domain.radii, domain.pivot);
        let mut weight_caps = self.weight_caps.iter();
        loop {
            cell.bound = cell.bound.max(cut.bound);
            cell.polygon = anchor.clip(&cut, &cell.polygon, scout.target())?;
            let extent = cell.polygon.extent();
            if extent < SMALLEST_EXTENT {
                cell.coarseness = 0;
                return Some((cell, if is_exact { Verdict::Abandon } else { Verdict::Revisit }));
            }
            if size(&cell.polygon, extent) <= GOOD_CLIP * size_before {
                return Some((cell, Verdict::Revisit));
            }
            let Some(&weight_cap) = weight_caps.next() else { break };
            let capped = self.relax(&Probe { weight_cap, likely_radii: None, ..probe }, cell.coarseness);
            scout.spend(capped.work);
            cut = anchor.cut(&capped, domain.radii, domain.pivot);
        }

        // Vagueness is harmless while it costs the bound less than the cell's size does, or while the anchor
        // clears the target in spite of it.
        let sum = &relaxation.sum;
        let clearance = sum.value + sum.cluster_gain - sum.cluster_slack - scout.target();
        let excess = (sum.blur + sum.cluster_slack) / (VAGUENESS_PER_SLACK * cut.slack).max(2.0 * clearance);
        let is_too_vague = !is_exact && excess > MOST_EXCESS_TO_HALVE;
        // The facilities cost several times the finest clusters, and a cell never goes back.
        let finest = if is_too_vague { 0 } else { cell.coarseness.min(1) };
        cell.coarseness = self.finer(cell.coarseness, excess).max(finest);
        let uphill = view.frame.tangent(cut.gradient);
        Some((cell, if is_too_vague { Verdict::Revisit } else { Verdict::Halve { uphill } }))
    }

    /// The coarseness that is this many times less vague. Vagueness goes as the cube of a cluster's width.
    fn finer(&self, coarseness: usize, factor: f64) -> usize {
        if coarseness == 0 {
            return 0;
        }
        let blocks = |coarseness: usize| self.clusters.blocks(coarseness - 1).len() as f64;
        let wanted = blocks(coarseness) * factor.min(MOST_REFINEMENT).powf(2.0 / 3.0);
        (1..=coarseness).rev().find(|&coarseness| blocks(coarseness) >= wanted).unwrap_or(0)
    }
}

/// Offers the anchor's circle. Clusters only suggest its value, and a full pass must look worth it.
fn offer(goal: Goal, probe: &Probe, relaxation: &Relaxation, is_exact: bool, scout: &mut Scout) {
    let Relaxation { radius, sum, .. } = *relaxation;
    if is_exact {
        scout.offer(Scored { center: probe.view.frame.origin, radius, value: sum.value });
    } else if sum.value + sum.cluster_gain + sum.blur + sum.cluster_slack < scout.value() {
        scout.spend(probe.instance.sites.count);
        let likely_radii = Some([radius - 0.1 * probe.reach, radius + 0.1 * probe.reach]);
        scout.offer(goal.rules.best_circle(&Probe { likely_radii, ..*probe }));
    }
}

impl Brancher for BranchAndCut<'_> {
    type Cell = Cell;
    type Saved = SavedCell;

    fn bound(cell: &Cell) -> f64 {
        cell.bound
    }

    fn branch(&self, cell: Cell, scout: &mut Scout, children: &mut Vec<Cell>) {
        scout.spend(WORK_PER_CELL);
        match self.shrink(cell, scout) {
            None => {}
            Some((cell, Verdict::Revisit)) => children.push(cell),
            Some((cell, Verdict::Abandon)) => scout.abandon(cell.bound),
            Some((cell, Verdict::Halve { uphill })) => {
                children.extend(cell.polygon.halves(uphill).map(|polygon| Cell { polygon, ..cell }));
            }
        }
    }

    fn save(cell: &Cell) -> SavedCell {
        cell.save()
    }

    fn restore(&self, saved: &SavedCell) -> Option<Cell> {
        saved.restore(self.coarsest())
    }
}

fn size(polygon: &Polygon, extent: f64) -> f64 {
    polygon.area() + THINNEST * extent
}
