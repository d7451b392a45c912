//! The parts of one step, from the relaxation at a cell's anchor to the choice of how to halve what is left.

use std::ops::ControlFlow::{self, Break, Continue};

use girdle_geom::Point;
use girdle_geom::internal::Polygon;
use girdle_geom::kernel::Piece;

use super::carve::{Carved, can_carve, carve, is_worthwhile};
use super::cell::Cell;
use super::cluster_error;
use super::cut::{Anchor, Cut};
use super::detour::{Detour, Left};
use super::relaxer::Relaxer;
use super::split::{GOOD_CLIP, SMALLEST_EXTENT, Split, Verdict, size};
use super::surface::Surface;
use super::trim::trim;
use super::valley::{Valley, valley};
use crate::bounds::{ExactCut, Probe, Relaxation};
use crate::model::{Blocked, Gap, Outlook, Radii, Scored, Way};
use crate::objective::Goal;
use crate::search::IncumbentView;

/// In steps. A dearer scoring waits for a step of its own, or many tasks would make one against the same outdated
/// incumbent. Measured on towns, rings and clusters, where the work changes little from 3 to 16.
const DEAREST_SCORING: usize = 6;

/// How far the best radius tends to be from what clusters suggest, per unit of a cell's reach. It affects only speed.
const RADIUS_DOUBT: f64 = 0.03;

/// A walk among the obstacles costs about as much as visiting this many facilities.
const WORK_PER_DETOUR: usize = 2000;

/// A cell in the course of a step. Each part breaks once the cell's fate is settled.
pub(super) struct Shrinking<'a, View> {
    relaxer: &'a Relaxer<'a>,
    anchor: Anchor<'a>,
    cell: &'a mut Cell,
    context: &'a mut View,
    size_before: f64,
    /// Neither a smaller cell nor finer clusters could bound it better.
    is_last: bool,
}

impl<'a, View: IncumbentView<Scored>> Shrinking<'a, View> {
    pub fn new(
        relaxer: &'a Relaxer,
        anchor: Anchor<'a>,
        cell: &'a mut Cell,
        is_last: bool,
        context: &'a mut View,
    ) -> Self {
        let size_before = size(&cell.polygon, cell.polygon.extent());
        Self { relaxer, anchor, cell, context, size_before, is_last }
    }

    /// Tries one cut after another, until one of them is progress enough.
    pub fn run(
        mut self,
        weight_caps: &[f64],
        likely_radii: Option<[f64; 2]>,
        was_promising: bool,
    ) -> ControlFlow<Verdict, Split> {
        let (Anchor { view, chart }, instance) = (self.anchor, self.relaxer.goal.instance);
        let probe = Probe { likely_radii, ..Probe::over(instance, view, chart) };
        let is_exact = self.cell.coarseness == 0;
        let (relaxation, pieces) = self.relax(&probe);
        let outlook = instance.domain.outlook(view.frame.origin, chart.reach);
        let blocked = outlook.and_then(|outlook| Some((outlook, outlook.blocked(relaxation.radius)?)));
        if is_exact && blocked.is_none() {
            self.offer(&relaxation);
        }
        let cut = self.build_cut(&probe, &relaxation)?;
        let may_score = was_promising || instance.sites.count <= DEAREST_SCORING * relaxation.work;
        if let Some(blocked) = blocked {
            return self.go_round(&probe, blocked, cut, weight_caps, may_score);
        }

        let carves = can_carve(self.relaxer.goal, &relaxation);
        let value_before = self.context.value();
        if carves {
            self.carve(&probe, (&relaxation, &pieces), &cut, may_score)?;
        }
        // The anchor is not worth a full pass if carving has just found a better place.
        if !is_exact && self.context.value() == value_before {
            self.score_anchor(&relaxation, &cut, may_score)?;
        }
        let along_valley = self.clip_with_valley(&probe, &relaxation, &cut)?;
        for &weight_cap in weight_caps {
            self.clip_with_capped_weights(&Probe { weight_cap, likely_radii: None, ..probe })?;
        }
        let excess = self.refine_clusters(&cut, along_valley, carves);
        if !is_exact && excess > cluster_error::MOST_EXCESS_TO_HALVE {
            return Break(Verdict::Revisit);
        }
        Continue(self.choose_split(&relaxation, &cut, carves))
    }

    fn relax(&mut self, probe: &Probe) -> (Relaxation, Vec<Piece<'a>>) {
        let (relaxation, pieces) = self.relaxer.relax_over(probe, self.cell.coarseness);
        let (center, radius) = (probe.view.frame.origin, relaxation.radius);
        self.context.spend(relaxation.work);
        self.cell.parent = Some((center, radius));
        // A circle that runs through most of the clusters opens them all, and they save nothing.
        if relaxation.work > probe.instance.sites.count {
            self.cell.coarseness = 0;
        }
        (relaxation, pieces)
    }

    /// For a relaxation over the facilities themselves, whose circle is allowed.
    fn offer(&mut self, &Relaxation { radius, sum, .. }: &Relaxation) {
        self.context.offer(Scored { center: self.anchor.view.frame.origin, radius, value: sum.value });
    }

    /// The rest of a step whose best radius is blocked. The `free` cut knows nothing of obstacles, and each gap gets one that is
    /// tight at its start.
    fn go_round(
        &mut self,
        probe: &Probe,
        (outlook, blocked): (Outlook, Blocked),
        free: Cut,
        weight_caps: &[f64],
        may_score: bool,
    ) -> ControlFlow<Verdict, Split> {
        let (anchor, domain) = (self.anchor, &probe.instance.domain);
        self.keep(anchor.clip(&free, &self.cell.polygon, self.context.target()))?;
        self.context.spend(WORK_PER_DETOUR);
        let (polygon, mut cuts) = (self.cell.polygon.clone(), Vec::new());
        let has_choice = domain.forced_radius(outlook.center).is_none();
        let kept = Detour { anchor, outlook, blocked, limits: domain.limits() }.clip(
            &polygon,
            |gap, way, polygon| {
                if !has_choice {
                    return Continue(Some(polygon));
                }
                let (relaxation, cut) = self.cut_at_gap(probe, gap, way);
                match (gap.is_open, self.cell.coarseness) {
                    (true, 0) => self.offer(&relaxation),
                    (true, _) => self.score_anchor(&relaxation, &cut, may_score)?,
                    _ => {}
                }
                let mut kept = anchor.clip(&cut, &polygon, self.context.target());
                for &weight_cap in weight_caps {
                    kept = kept.and_then(|kept| {
                        let capped = self.cut_at_gap(&Probe { weight_cap, ..*probe }, gap, way).1;
                        anchor.clip(&capped, &kept, self.context.target())
                    });
                }
                cuts.extend(kept.is_some().then_some((cut, gap.is_open)));
                Continue(kept)
            },
        )?;
        let Some(Left { polygon, split }) = kept else { return Break(Verdict::Drop) };
        self.cell.polygon = polygon;
        let by_bound = |one: &&(Cut, bool), other: &&(Cut, bool)| one.0.bound.total_cmp(&other.0.bound);
        self.judge(free.bound.max(cuts.iter().min_by(by_bound).map_or(free.bound, |own| own.0.bound)))?;
        // A closed gap's circle has not been offered, so its cut says nothing of the clusters.
        if let Some((cut, _)) = cuts.iter().filter(|own| own.1 && self.cell.coarseness > 0).min_by(by_bound)
            && self.refine_clusters(cut, None, false) > cluster_error::MOST_EXCESS_TO_HALVE
        {
            return Break(Verdict::Revisit);
        }
        let held = cuts
            .iter()
            .map(|own| &own.0)
            .chain([&free])
            .find(|cut| cut.is_held_by_slack(self.context.target()));
        Continue(split.or_else(|| Some(anchor.split(held?, &self.cell.polygon, false))).unwrap_or_default())
    }

    fn cut_at_gap(&mut self, probe: &Probe, gap: Gap, way: Way) -> (Relaxation, Cut) {
        let held = Probe { radii: Radii::fixed(probe.radii.clamp(gap.radius)), likely_radii: None, ..*probe };
        let relaxation = Relaxation { exact_cut: None, ..self.relaxer.relax(&held, self.cell.coarseness) };
        self.context.spend(relaxation.work);
        (relaxation, self.anchor.cut_beyond(&relaxation, probe.radii, gap.start, way))
    }

    /// A relaxation's cut for the allowed circles. Exact cuts clip the cell first, since they often leave nothing of it.
    fn build_cut(&mut self, probe: &Probe, relaxation: &Relaxation) -> ControlFlow<Verdict, Cut> {
        if let Some((exact_cut, neighbours)) = &relaxation.exact_cut {
            let (target, mut work) = (self.context.target(), 0);
            let kept = exact_cut
                .clip(&self.cell.polygon, target)
                .and_then(|kept| trim(self.relaxer.goal, probe, neighbours, kept, target, &mut work));
            self.context.spend(work);
            self.keep(kept)?;
        }
        let domain = &probe.instance.domain;
        Continue(self.anchor.cut(relaxation, domain.radii, domain.pivot))
    }

    /// Clips the cell by a cut, and then by its surface.
    fn carve(
        &mut self,
        probe: &Probe,
        (relaxation, pieces): (&Relaxation, &[Piece]),
        cut: &Cut,
        may_score: bool,
    ) -> ControlFlow<Verdict> {
        let (anchor, goal, target) = (self.anchor, self.relaxer.goal, self.context.target());
        self.keep(anchor.clip(cut, &self.cell.polygon, target))?;
        if !is_worthwhile(&anchor, probe, relaxation, cut, target) {
            return Continue(());
        }
        let surface = Surface::new(anchor, probe, relaxation, cut.curve, pieces, self.relaxer.clusters.drift);
        let score = |center, growth| {
            (circle_near(goal, center, relaxation.radius + growth, probe.reach), probe.instance.sites.count)
        };
        match carve(
            surface,
            cut,
            &self.cell.polygon,
            relaxation.work,
            self.context,
            may_score.then_some(score),
        ) {
            Carved::Left(kept) => self.keep(kept),
            Carved::Promising => self.put_off_scoring(),
        }
    }

    /// Clusters only suggest the anchor's value, so a full pass must look worth it.
    fn score_anchor(&mut self, relaxation: &Relaxation, cut: &Cut, may_score: bool) -> ControlFlow<Verdict> {
        let (Anchor { view, chart }, goal) = (self.anchor, self.relaxer.goal);
        if relaxation.sum.value + relaxation.sum.cluster_gain + cut.cluster_error < self.context.value() {
            if !may_score {
                return self.put_off_scoring();
            }
            self.context.spend(goal.instance.sites.count);
            self.context.offer(circle_near(goal, view.frame.origin, relaxation.radius, chart.reach));
        }
        Continue(())
    }

    fn put_off_scoring(&mut self) -> ControlFlow<Verdict> {
        self.cell.is_promising = true;
        Break(Verdict::Revisit)
    }

    fn clip_with_capped_weights(&mut self, probe: &Probe) -> ControlFlow<Verdict, Option<Cut>> {
        let relaxation = self.relaxer.relax(probe, self.cell.coarseness);
        self.context.spend(relaxation.work);
        let cut = self.build_cut(probe, &relaxation)?;
        self.clip_with_valley(probe, &relaxation, &cut)
    }

    /// Clips the cell by a relaxation's cut and by that of a valley, which it returns if that was little.
    fn clip_with_valley(
        &mut self,
        probe: &Probe,
        relaxation: &Relaxation,
        first: &Cut,
    ) -> ControlFlow<Verdict, Option<Cut>> {
        self.clip(first)?;
        let Some(Valley { cut, step, work }) =
            valley(self.relaxer, &self.anchor, probe, self.cell.coarseness, (relaxation, first.slack))
        else {
            return Continue(None);
        };
        self.context.spend(work);
        if let Some(step) = step.filter(|_| cut.level() + 2.0 * cut.cluster_error < self.context.target()) {
            self.context.spend(probe.instance.sites.count);
            let bundle = probe.view.counted_end(probe.instance.sites.bundle.center);
            self.context.offer(self.relaxer.goal.best_circle_at(probe.view.frame.towards(bundle, step)));
        }
        self.clip(&cut)?;
        Continue(Some(cut))
    }

    fn clip(&mut self, cut: &Cut) -> ControlFlow<Verdict> {
        self.keep(self.anchor.clip(cut, &self.cell.polygon, self.context.target()))?;
        self.judge(cut.bound)
    }

    /// Breaks if what has been clipped is progress enough.
    fn judge(&mut self, bound: f64) -> ControlFlow<Verdict> {
        self.cell.bound = self.cell.bound.max(bound);
        let extent = self.cell.polygon.extent();
        if self.is_last {
            Break(Verdict::Abandon)
        } else if extent < SMALLEST_EXTENT {
            self.cell.coarseness = 0;
            Break(Verdict::Revisit)
        } else if size(&self.cell.polygon, extent) <= GOOD_CLIP * self.size_before {
            Break(Verdict::Revisit)
        } else {
            Continue(())
        }
    }

    fn keep(&mut self, kept: Option<Polygon>) -> ControlFlow<Verdict> {
        let Some(polygon) = kept else { return Break(Verdict::Drop) };
        self.cell.polygon = polygon;
        Continue(())
    }

    /// Moves the cell on to the clusters that its cuts need, and says how many times too coarse its own were.
    fn refine_clusters(&mut self, cut: &Cut, along_valley: Option<Cut>, carves: bool) -> f64 {
        let sharpest = along_valley.filter(|other| other.slack < cut.slack).unwrap_or(*cut);
        let excess = |cut| cluster_error::excess(cut, carves, self.context);
        let excess = excess(cut).max(excess(&sharpest));
        self.cell.coarseness = cluster_error::finer(&self.relaxer.clusters, self.cell.coarseness, excess);
        excess
    }

    fn choose_split(&self, relaxation: &Relaxation, cut: &Cut, carves: bool) -> Split {
        let (anchor, polygon) = (self.anchor, &self.cell.polygon);
        let has_no_slack = matches!(relaxation.exact_cut, Some((ExactCut::Pair(_), _)));
        let split = anchor.split(cut, polygon, has_no_slack);
        // A surface follows the bend, and is best in a round cell.
        if carves { Split { across: anchor.across_fold(cut), ..split } } else { split }
    }
}

/// The best circle about a centre in a cell of this reach, for which clusters suggest this radius.
fn circle_near(goal: Goal, center: Point, radius: f64, reach: f64) -> Scored {
    goal.best_circle_near(center, [radius - RADIUS_DOUBT * reach, radius + RADIUS_DOUBT * reach])
}
