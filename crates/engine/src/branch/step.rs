//! One step of the search: bound a cell, clip away what cannot win, and halve it if that was little.

use girdle_geom::internal::{Polygon, Vector};

use super::cell::Cell;
use super::confine::confine;
use super::cut::Anchor;
use super::weight_caps::weight_caps;
use crate::Objective;
use crate::incumbent::Scored;
use crate::instance::Instance;
use crate::methods::SavedSearch;
use crate::objective::{Probe, Relaxation};
use crate::queue::{Brancher, SavedQueue, Scout};
use crate::sites::{Clusters, Layer};

/// A step's geometry costs about as much as visiting this many facilities.
const WORK_PER_CELL: usize = 200;

/// A clip that leaves no more than this share is progress enough, and the cell is not halved.
const GOOD_CLIP: f64 = 0.65;

/// Clips overlap by up to 6e-15, so a smaller cell would not shrink.
const SMALLEST_EXTENT: f64 = 2.5e-14;

/// A thinner cell's area is rounding, so it is measured by its length.
const THINNEST: f64 = 1e-13;

/// Measured on rings, towns and uniform data, on all of which the work changes little from 0.1 to 0.5.
const VAGUENESS_PER_SLACK: f64 = 0.25;

/// With clusters this many times too vague, halving the cell would not help it.
const MOST_EXCESS_TO_HALVE: f64 = 4.0;

/// What to do with the part of a cell that is left.
enum Verdict {
    Revisit,
    Halve { uphill: Vector },
    Abandon,
}

pub(super) struct BranchAndCut<'a> {
    instance: &'a Instance,
    clusters: Vec<Clusters>,
    weight_caps: Vec<f64>,
}

impl<'a> BranchAndCut<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let is_sum = instance.objective != Objective::Minimax;
        let clusters = if is_sum { Clusters::layers(&instance.sites) } else { Vec::new() };
        Self { instance, clusters, weight_caps: weight_caps(instance) }
    }

    pub fn coarsest(&self) -> usize {
        self.clusters.len()
    }

    pub fn layer(&self, coarseness: usize) -> Layer<'_> {
        coarseness.checked_sub(1).map_or(self.instance.sites.layer(), |index| self.clusters[index].layer())
    }

    /// `None` if the cell holds nothing that could beat the target.
    fn shrink(&self, mut cell: Cell, scout: &mut Scout) -> Option<(Cell, Verdict)> {
        let (instance, domain) = (self.instance, &self.instance.domain);
        cell.polygon = confine(instance, cell.polygon)?;
        let center = domain.nearest_center(cell.polygon.middle());
        let view = instance.view(center);
        let Some(chart) = cell.polygon.chart(&view.frame) else {
            return Some((cell, Verdict::Halve { uphill: Vector::zeros() }));
        };
        let anchor = Anchor { view: &view, chart: &chart };
        let likely_radii = cell.likely_radii(center, chart.reach);
        let probe = Probe { reach: chart.reach, likely_radii, ..Probe::exact(instance, &view) };
        let layer = self.layer(cell.coarseness);
        let relaxation = probe.relax(layer);
        scout.spend(relaxation.work);
        offer(&probe, &relaxation, cell.coarseness == 0, scout);
        cell.parent = Some((center, relaxation.radius));

        let size_before = size(&cell.polygon);
        let mut cut = anchor.cut(&relaxation, domain.radii, domain.pivot);
        let mut weight_caps = self.weight_caps.iter();
        loop {
            cell.bound = cell.bound.max(cut.bound);
            cell.polygon = anchor.clip(&cut, &cell.polygon, scout.target())?;
            if cell.polygon.extent() < SMALLEST_EXTENT {
                let was_exact = std::mem::take(&mut cell.coarseness) == 0;
                return Some((cell, if was_exact { Verdict::Abandon } else { Verdict::Revisit }));
            }
            if size(&cell.polygon) <= GOOD_CLIP * size_before {
                return Some((cell, Verdict::Revisit));
            }
            let Some(&weight_cap) = weight_caps.next() else { break };
            let capped = Probe { weight_cap, likely_radii: None, ..probe }.relax(layer);
            scout.spend(capped.work);
            cut = anchor.cut(&capped, domain.radii, domain.pivot);
        }

        // Clusters are vague enough if that costs the bound less than the cell's size does, or if the
        // anchor clears the target in spite of it.
        let sum = &relaxation.sum;
        let clearance = sum.value - sum.cluster_slack - scout.target();
        let excess = (sum.blur + sum.cluster_slack) / (VAGUENESS_PER_SLACK * cut.slack).max(clearance);
        let is_too_vague = cell.coarseness > 0 && excess > MOST_EXCESS_TO_HALVE;
        cell.coarseness = self.finer(cell.coarseness, excess);
        let uphill = view.frame.tangent(cut.gradient);
        Some((cell, if is_too_vague { Verdict::Revisit } else { Verdict::Halve { uphill } }))
    }

    /// The layer that is this many times less vague, which takes as many times more clusters.
    fn finer(&self, coarseness: usize, factor: f64) -> usize {
        let blocks = |coarseness| self.layer(coarseness).blocks.len() as f64;
        let wanted = blocks(coarseness) * factor.min(2.0 * MOST_EXCESS_TO_HALVE);
        (1..=coarseness).rev().find(|&coarseness| blocks(coarseness) >= wanted).unwrap_or(0)
    }
}

/// Offers the anchor's circle. Clusters only suggest its value, and a full pass must look worth it.
fn offer(probe: &Probe, relaxation: &Relaxation, is_exact: bool, scout: &mut Scout) {
    let Relaxation { radius, sum, .. } = *relaxation;
    if is_exact {
        scout.offer(Scored { center: probe.view.frame.origin, radius, value: sum.value });
    } else if sum.value + sum.blur + sum.cluster_slack < scout.value() {
        scout.spend(probe.instance.sites.count);
        let likely_radii = Some([radius - 0.1 * probe.reach, radius + 0.1 * probe.reach]);
        scout.offer(Probe { likely_radii, ..*probe }.best_circle());
    }
}

impl Brancher for BranchAndCut<'_> {
    type Cell = Cell;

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

    fn save(queue: SavedQueue<&Cell>) -> SavedSearch {
        SavedSearch::Branch(queue.map(|cell| cell.save()))
    }
}

fn size(polygon: &Polygon) -> f64 {
    polygon.area() + THINNEST * polygon.extent()
}
