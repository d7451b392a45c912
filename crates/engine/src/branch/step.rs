//! One step of the search: bound a cell, clip away what cannot win, and halve it if that was little.

use std::sync::Arc;

use girdle_geom::internal::Polygon;
use girdle_geom::kernel::LANES;

use super::cell::Cell;
use super::confine::confine;
use super::cut::{Anchor, Cut};
use super::tiers::weight_caps;
use crate::Objective;
use crate::incumbent::Scored;
use crate::instance::Instance;
use crate::methods::SavedSearch;
use crate::objective::minimax::{Scan, every_block};
use crate::objective::{Probe, Relaxation};
use crate::queue::{Brancher, SavedQueue, Scout};
use crate::sites::{Clusters, Layer};

/// A step's geometry costs about as much as visiting this many facilities.
const WORK_PER_CELL: usize = 200;

/// A clip that leaves no more than this share is progress enough, and the cell is not halved.
const GOOD_CLIP: f64 = 0.75;

/// Clips overlap by up to 6e-15, so a smaller cell would not shrink.
const SMALLEST_EXTENT: f64 = 2.5e-14;

/// A thinner cell's area is rounding, so it is measured by its length.
const THINNEST: f64 = 1e-13;

pub(super) struct BranchAndCut<'a> {
    instance: &'a Instance,
    clusters: Vec<Clusters>,
    every_block: Arc<[u32]>,
    weight_caps: Vec<f64>,
}

impl<'a> BranchAndCut<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let (clusters, every_block) = match instance.objective {
            Objective::Minimax => (Vec::new(), every_block(instance)),
            _ => (Clusters::layers(&instance.sites), Vec::new()),
        };
        Self { instance, clusters, every_block: every_block.into(), weight_caps: weight_caps(instance) }
    }

    pub fn coarsest(&self) -> usize {
        self.clusters.len()
    }

    fn layer(&self, coarseness: usize) -> Layer<'_> {
        coarseness.checked_sub(1).map_or(self.instance.sites.layer(), |index| self.clusters[index].layer())
    }

    /// Relaxes the objective over the cell's clusters or live facilities, without the weights' caps.
    fn relax(&self, cell: &Cell, probe: &Probe, scout: &mut Scout) -> Relaxation {
        if self.instance.objective == Objective::Minimax {
            let live = cell.live.as_ref().unwrap_or(&self.every_block);
            scout.spend(live.len() * LANES);
            Scan::new(probe, live).relax(probe)
        } else {
            let layer = self.layer(cell.coarseness);
            scout.spend(layer.blocks.len() * LANES);
            probe.relax_sum(layer)
        }
    }

    fn cut(&self, anchor: Anchor, relaxation: &Relaxation) -> Cut {
        anchor.cut(relaxation, self.instance.domain.radii, self.instance.domain.pivot)
    }

    /// The main cut of a sum. It also offers the anchor, and decides how finely the children look.
    fn survey_sum(
        &self,
        cell: &mut Cell,
        anchor: Anchor,
        probe: &Probe,
        scout: &mut Scout,
    ) -> (Cut, f64, f64) {
        let relaxation = self.relax(cell, probe, scout);
        let Relaxation { radius, sum, .. } = relaxation;
        let vagueness = sum.blur + sum.cluster_slack;
        if cell.coarseness == 0 {
            scout.offer(Scored { center: probe.view.frame.origin, radius, value: sum.value });
        } else if sum.value + 2.0 * vagueness < scout.value() {
            scout.spend(self.instance.sites.count);
            let likely_radii = Some([radius - 0.1 * probe.reach, radius + 0.1 * probe.reach]);
            scout.offer(Probe { likely_radii, ..*probe }.best_circle());
        }
        (self.cut(anchor, &relaxation), radius, vagueness)
    }

    /// The main cut of minimax. It also offers the anchor, and thins the children's live list.
    fn survey_worst(
        &self,
        cell: &mut Cell,
        anchor: Anchor,
        probe: &Probe,
        scout: &mut Scout,
    ) -> (Cut, f64, f64) {
        let live = cell.live.as_ref().unwrap_or(&self.every_block);
        scout.spend(live.len() * LANES);
        let scan = Scan::new(probe, live);
        let relaxation = scan.relax(probe);
        let (radius, value) = (relaxation.radius, relaxation.sum.value);
        if value < scout.value() {
            // An anchor that the conditions moved may lie outside the cells that the list was made for.
            let is_exact = self.instance.domain.is_unpinned();
            let center = probe.view.frame.origin;
            scout.offer(if is_exact { Scored { center, radius, value } } else { probe.best_circle() });
        }
        let cut = self.cut(anchor, &relaxation);
        let bound = cut.bound.max(cell.bound);
        if bound < scout.target() && live.len() > 2 {
            let kept = scan.live_blocks(probe, radius, bound);
            if !kept.is_empty() && kept.len() < live.len() {
                cell.live = Some(kept.into());
            }
        }
        (cut, radius, 0.0)
    }

    fn shrink(&self, mut cell: Cell, scout: &mut Scout, children: &mut Vec<Cell>) -> Option<()> {
        let instance = self.instance;
        cell.polygon = confine(instance, cell.polygon)?;
        let center = instance.domain.nearest_center(cell.polygon.middle());
        let view = instance.view(center);
        let Some(chart) = cell.polygon.chart(&view.frame) else {
            children.extend(cell.polygon.halves().map(|polygon| Cell { polygon, ..cell.clone() }));
            return None;
        };
        let anchor = Anchor { view: &view, chart: &chart };
        let likely_radii = cell.likely_radii(center, chart.reach);
        let probe = Probe { reach: chart.reach, likely_radii, ..Probe::exact(instance, &view) };
        let survey =
            if instance.objective == Objective::Minimax { Self::survey_worst } else { Self::survey_sum };
        let (mut cut, radius, vagueness) = survey(self, &mut cell, anchor, &probe, scout);
        cell.parent = Some((center, radius));

        let size_before = size(&cell.polygon);
        let mut weight_caps = self.weight_caps.iter();
        let is_well_clipped = loop {
            cell.bound = cell.bound.max(cut.bound);
            cell.polygon = anchor.clip(&cut, &cell.polygon, scout.target())?;
            if size(&cell.polygon) <= GOOD_CLIP * size_before {
                break true;
            }
            let Some(&weight_cap) = weight_caps.next() else { break false };
            cut = self
                .cut(anchor, &self.relax(&cell, &Probe { weight_cap, likely_radii: None, ..probe }, scout));
        };
        let is_tiny = cell.polygon.extent() < SMALLEST_EXTENT;
        if is_well_clipped && !is_tiny {
            children.push(cell);
        } else if cell.coarseness > 0 && (is_tiny || vagueness > cut.slack) {
            children.push(Cell { coarseness: cell.coarseness - 1, ..cell });
        } else if is_tiny {
            scout.abandon(cell.bound);
        } else {
            let start = children.len();
            children.extend(cell.polygon.halves().map(|polygon| Cell {
                polygon,
                live: cell.live.clone(),
                ..cell
            }));
            let rise = |half: &Cell| cut.rise_towards(&view, half.polygon.middle());
            if let [first, second] = &mut children[start..]
                && rise(first) < rise(second)
            {
                std::mem::swap(first, second);
            }
        }
        Some(())
    }
}

impl Brancher for BranchAndCut<'_> {
    type Cell = Cell;

    fn bound(cell: &Cell) -> f64 {
        cell.bound
    }

    fn branch(&self, cell: Cell, scout: &mut Scout, children: &mut Vec<Cell>) {
        scout.spend(WORK_PER_CELL);
        self.shrink(cell, scout, children);
    }

    fn save(queue: SavedQueue<&Cell>) -> SavedSearch {
        SavedSearch::Branch(queue.map(|cell| cell.save()))
    }
}

fn size(polygon: &Polygon) -> f64 {
    polygon.area() + THINNEST * polygon.extent()
}
