//! What the search needs from an objective at a centre: the best radius, the value, and multipliers λ
//! that make `Σ λ e`, less a constant, a lower bound everywhere and tight at that centre.

mod minimax;
mod minisum;
mod squares;

use girdle_geom::kernel::{self, Expansion, LANES, Pass, Viewpoint};

use crate::incumbent::Scored;
use crate::instance::Instance;
use crate::sites::{Cap, Layer};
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

    /// The relaxation that is tight at the centre. Sums run over `layer`; minimax needs no clusters.
    pub fn relax(&self, layer: Layer) -> Relaxation {
        if self.instance.objective == Objective::Minimax {
            return minimax::relax(self);
        }
        let is_squares = self.instance.objective == Objective::Squares;
        let pass = if is_squares { squares::pass(self, layer) } else { minisum::pass(self, layer) };
        let mut sum = expand(self.view, &pass, layer);
        sum.cluster_slack += sum.mass * layer.drift;
        let (radius, constant) =
            if is_squares { (squares::radius(&pass), sum.value) } else { (pass.radius, 0.0) };
        let cap = self.instance.sites.cap;
        Relaxation {
            radius,
            sum,
            constant,
            cap: Cap { radius: cap.radius + layer.drift, ..cap },
            work: layer.blocks.len() * LANES,
        }
    }

    /// The best allowed circle about the centre.
    pub fn best_circle(&self) -> Scored {
        let (instance, center) = (self.instance, self.view.frame.origin);
        let layer = instance.sites.layer();
        let radius = match instance.objective {
            Objective::Minisum => minisum::pass(self, layer).radius,
            Objective::Minimax => {
                let Relaxation { radius, sum, .. } = minimax::relax(self);
                return Scored { center, radius, value: sum.value };
            }
            Objective::Squares => squares::radius(&squares::pass(self, layer)),
        };
        instance.score(center, radius)
    }

    fn forced_radius(&self) -> Option<f64> {
        self.instance.domain.forced_radius(self.view.frame.origin)
    }
}

pub(crate) fn expand(view: &Viewpoint, pass: &Pass, layer: Layer) -> Expansion {
    passes::sum(layer.blocks.len(), |range| {
        kernel::expand(view, pass, &layer.blocks[range.clone()], layer.spreads.get(range).unwrap_or_default())
    })
}
