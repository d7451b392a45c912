//! What the search asks of an objective at a centre, and what it gets: the best radius, the value, and
//! multipliers λ that make `Σ λ e`, less a constant, a lower bound everywhere and tight at that centre.

use girdle_geom::internal::Chart;
use girdle_geom::kernel::{
    self, Expansion, LANES, Misses, Multipliers, Pass, Stiffness, Summable, Viewpoint,
};

use super::exact_cut::{ExactCut, Neighbours};
use crate::model::{Cap, Clusters, Instance, Radii};
use crate::parallel::passes;

/// A centre, and how to look at the facilities from it.
#[derive(Clone, Copy)]
pub(crate) struct Probe<'a> {
    pub instance: &'a Instance,
    pub view: &'a Viewpoint,
    /// The bound must hold this far from the centre, within these corners.
    pub reach: f64,
    pub corners: &'a [[f64; 2]],
    /// Larger weights count as this much, which can only lower the objective.
    pub weight_cap: f64,
    /// The radii to choose from: the allowed ones, or more, which can only lower the objective too. With fewer,
    /// the multipliers are as true, and an exact cut is not.
    pub radii: Radii,
    /// Where the best radius probably is. It affects only speed.
    pub likely_radii: Option<[f64; 2]>,
}

/// The objective is at least `Σ λ e - constant` for every circle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Relaxation {
    /// The best radius at the probe's centre, about which the sum is expanded.
    pub radius: f64,
    pub sum: Expansion,
    pub constant: f64,
    /// Holds every point with a multiplier.
    pub cap: Cap,
    /// A narrower cap, and the points that it leaves out.
    pub core: Option<(Cap, Strays)>,
    /// The same bound in a form that needs no slack, if it rests on just one or two points.
    pub exact_cut: Option<(ExactCut, Neighbours)>,
    /// The multipliers, if any others from `-w` to `w` would do as well.
    pub signs: Option<Multipliers>,
    /// How many points were visited.
    pub work: usize,
}

/// What the facilities outside the sites' core add to the fields of an [`Expansion`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Strays {
    pub mass: f64,
    pub balance: f64,
    pub gradient: [f64; 2],
    pub plain_slack: f64,
    pub remainder: f64,
    pub stiffness: Stiffness,
}

impl<'a> Probe<'a> {
    /// For the centre alone, with the true weights.
    pub fn exact(instance: &'a Instance, view: &'a Viewpoint) -> Self {
        Self {
            instance,
            view,
            reach: 0.0,
            corners: &[],
            weight_cap: f64::INFINITY,
            radii: instance.domain.radii,
            likely_radii: None,
        }
    }

    /// For a cell, with the true weights.
    pub fn over(instance: &'a Instance, view: &'a Viewpoint, chart: &'a Chart) -> Self {
        Self { reach: chart.reach, corners: chart.corners(), ..Self::exact(instance, view) }
    }

    /// About the most by which a miss changes within the cell. A free radius follows what the distances share.
    pub fn miss_range(&self) -> f64 {
        let shared =
            if self.radii.is_fixed() { 1.0 } else { (2.0 * self.instance.sites.core.radius).min(1.0) };
        self.reach * shared
    }

    pub fn pass(&self, radius: f64, multipliers: Multipliers) -> Pass<'a> {
        Pass { radius, reach: self.reach, corners: self.corners, weight_cap: self.weight_cap, multipliers }
    }

    pub(crate) fn forced_radius(&self) -> Option<f64> {
        let domain = &self.instance.domain;
        let own = self.radii.is_fixed().then_some(self.radii.least);
        own.or_else(|| domain.forced_radius(self.view.frame.origin).filter(|_| self.radii == domain.radii))
    }

    pub(crate) fn misses(&self, blocks: &[impl Summable], radius: f64) -> Misses {
        passes::sum(blocks.len(), |range| kernel::misses(self.view, &blocks[range], radius, self.weight_cap))
    }

    /// [`Probe::expand`] for the sites themselves, or for their clusters.
    pub(crate) fn expand_sites(
        &self,
        blocks: &[impl Summable],
        radius: f64,
        multipliers: Multipliers,
    ) -> Relaxation {
        let (sites, whole) = (&self.instance.sites, self.expand(blocks, radius, multipliers));
        if sites.strays.is_empty() {
            return whole;
        }
        // No cluster holds a stray, so each gets the multiplier that it has in the whole.
        let pieces = Vec::from_iter(sites.pieces(sites.strays.clone()));
        let Expansion { mass, balance, gradient, plain_slack, remainder, stiffness, .. } =
            kernel::expand(self.view, &self.pass(radius, multipliers), &pieces);
        let strays = Strays { mass, balance, gradient, plain_slack, remainder, stiffness };
        Relaxation { core: Some((sites.core, strays)), ..whole }
    }

    /// `Σ λ e` over `blocks`, with no constant.
    pub fn expand(&self, blocks: &[impl Summable], radius: f64, multipliers: Multipliers) -> Relaxation {
        let pass = self.pass(radius, multipliers);
        let sum = passes::sum(blocks.len(), |range| kernel::expand(self.view, &pass, &blocks[range]));
        Relaxation { work: blocks.len() * LANES, ..Relaxation::new(radius, sum, self.instance.sites.bundle) }
    }
}

impl Relaxation {
    pub const WORK_PER_CLUSTER: usize = 2;

    /// A sum over points in a cap, and no more.
    pub fn new(radius: f64, sum: Expansion, cap: Cap) -> Self {
        Self { radius, sum, constant: 0.0, cap, core: None, exact_cut: None, signs: None, work: 0 }
    }

    /// Allows for the rounding of the clusters that this was summed over. It moves their means, and where
    /// terms bend also each variance and each step's change of a miss.
    pub fn of_clusters(mut self, probe: &Probe, clusters: &Clusters) -> Self {
        let scatter = (2.0 * probe.instance.sites.core.radius + probe.reach)
            * (self.sum.stiffness.weight + self.sum.concavity);
        self.sum.cluster_slack += 2.0 * clusters.drift * (self.sum.mass + scatter);
        self.cap.radius += clusters.drift;
        self.core.iter_mut().for_each(|(core, _)| core.radius += clusters.drift);
        Self { work: Self::WORK_PER_CLUSTER * self.work, ..self }
    }
}
