//! What the search needs from an objective at a centre: the best radius, the value, and multipliers λ
//! that make `Σ λ e`, less a constant, a lower bound everywhere and tight at that centre.

mod minimax;
mod minisum;
mod squares;

use girdle_geom::kernel::{self, Expansion, LANES, Pass, Points, Viewpoint};

use crate::incumbent::Scored;
use crate::instance::Instance;
use crate::sites::{Cap, Clusters};
use crate::{Objective, passes};

/// A centre, and how to look at the facilities from it.
#[derive(Clone, Copy)]
pub(crate) struct Probe<'a> {
    pub instance: &'a Instance,
    pub view: &'a Viewpoint,
    /// The bound must hold this far from the centre.
    pub reach: f64,
    /// Larger weights count as this much, which can only lower the objective.
    pub weight_cap: f64,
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
    /// How many points were visited.
    pub work: usize,
}

impl<'a> Probe<'a> {
    /// For the centre alone, with the true weights.
    pub fn exact(instance: &'a Instance, view: &'a Viewpoint) -> Self {
        Self { instance, view, reach: 0.0, weight_cap: f64::INFINITY, likely_radii: None }
    }

    /// The relaxation that is tight at the centre.
    pub fn relax(&self) -> Relaxation {
        match self.instance.objective {
            Objective::Minimax => minimax::relax(self),
            _ => self.relax_sum(&self.instance.sites.blocks),
        }
    }

    /// A relaxation of a sum from a layer of clusters, which is cheaper and not quite tight.
    pub fn relax_clusters(&self, clusters: &Clusters, layer: usize) -> Relaxation {
        let sites = &self.instance.sites;
        let is_squares = self.instance.objective == Objective::Squares;
        // Only minisum has a kink at the circle.
        let radius = (!is_squares).then(|| minisum::pass(self, clusters.blocks(layer)).radius);
        let pieces = clusters.pieces(layer, self.view, radius);
        let likely_radii = radius.map(|radius| clusters.blurred(layer, radius));
        let mut relaxation = Probe { likely_radii, ..*self }.relax_sum(&pieces);

        // Rounding moves the means, and for squares also each variance and each step's change of a miss.
        let scatter =
            if is_squares { (2.0 * sites.cap.radius + self.reach) * sites.total_weight } else { 0.0 };
        relaxation.sum.cluster_slack += 2.0 * clusters.drift * (relaxation.sum.mass + scatter);
        relaxation.cap.radius += clusters.drift;
        Relaxation { work: 2 * relaxation.work, ..relaxation }
    }

    fn relax_sum(&self, blocks: &[impl Points]) -> Relaxation {
        let is_squares = self.instance.objective == Objective::Squares;
        let pass = if is_squares { squares::pass(self, blocks) } else { minisum::pass(self, blocks) };
        let sum = expand(self.view, &pass, blocks);
        let (radius, constant) =
            if is_squares { (squares::radius(&pass), sum.value) } else { (pass.radius, 0.0) };
        Relaxation { radius, sum, constant, cap: self.instance.sites.cap, work: blocks.len() * LANES }
    }

    /// The best allowed circle about the centre.
    pub fn best_circle(&self) -> Scored {
        let (instance, center) = (self.instance, self.view.frame.origin);
        let blocks = &instance.sites.blocks;
        let radius = match instance.objective {
            Objective::Minisum => minisum::pass(self, blocks).radius,
            Objective::Minimax => {
                let Relaxation { radius, sum, .. } = minimax::relax(self);
                return Scored { center, radius, value: sum.value };
            }
            Objective::Squares => squares::radius(&squares::pass(self, blocks)),
        };
        instance.score(center, radius)
    }

    fn forced_radius(&self) -> Option<f64> {
        self.instance.domain.forced_radius(self.view.frame.origin)
    }
}

pub(crate) fn expand(view: &Viewpoint, pass: &Pass, blocks: &[impl Points]) -> Expansion {
    passes::sum(blocks.len(), |range| kernel::expand(view, pass, &blocks[range]))
}
