use crate::model::{Aggregate, Clusters};
use crate::objective::{Goal, Probe, Relaxation};

/// The objective over the facilities or over their clusters.
pub(super) struct Relaxer<'a> {
    pub goal: Goal<'a>,
    pub clusters: Clusters<'a>,
}

impl<'a> Relaxer<'a> {
    pub fn new(goal: Goal<'a>) -> Self {
        Self { goal, clusters: Clusters::new(&goal.instance.sites, goal.rules.aggregate() == Aggregate::Sum) }
    }

    pub fn coarsest(&self) -> usize {
        self.clusters.layer_count()
    }

    /// Coarseness 0 is the facilities themselves.
    pub fn relax(&self, probe: &Probe, coarseness: usize) -> Relaxation {
        match coarseness.checked_sub(1) {
            None => self.goal.rules.relax(probe),
            Some(layer) => self.goal.rules.relax_clusters(probe, &self.clusters, layer),
        }
    }
}
