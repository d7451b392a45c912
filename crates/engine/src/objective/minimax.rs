//! Minimax: `max w |e| >= Σ λ e` whenever `Σ |λ|/w <= 1`. The best radius balances the worst facility
//! outside against the worst inside, and only those two get multipliers.

use girdle_geom::kernel::{self, Block, Lanes, Multipliers, Pass, Worst};

use super::{Probe, Relaxation};
use crate::instance::Instance;
use crate::passes;
use crate::sites::Cap;

/// Each step raises the value, and three or four reach the best radius. Rounding could cycle.
const MOST_STEPS: usize = 64;

/// The distances from one centre to some blocks of facilities. Any choice of blocks gives a true bound.
pub(crate) struct Scan<'a> {
    chosen: &'a [u32],
    distances: Vec<Lanes>,
}

pub(crate) fn every_block(instance: &Instance) -> Vec<u32> {
    (0..instance.sites.blocks.len() as u32).collect()
}

impl<'a> Scan<'a> {
    pub fn new(probe: &Probe, chosen: &'a [u32]) -> Self {
        let blocks = &probe.instance.sites.blocks;
        Self {
            chosen,
            distances: passes::distances(probe.view, chosen.len(), |at| &blocks[chosen[at] as usize]),
        }
    }

    pub fn relax(&self, probe: &Probe) -> Relaxation {
        let site = |worst: Worst| {
            let (point, weight) = probe.instance.sites.get(worst.index);
            (point, weight.min(probe.weight_cap))
        };
        let (radius, [outside, inside], is_balanced) = match probe.forced_radius() {
            Some(radius) => (radius, self.worst(probe, radius), false),
            None => self.balance(probe),
        };
        let ((outer, outer_weight), (inner, inner_weight)) = (site(outside), site(inside));
        let (terms, cap) = if is_balanced {
            let share = outer_weight * inner_weight / (outer_weight + inner_weight);
            (Block::new([(outer, share), (inner, -share)]), Cap::of_pair(outer, inner))
        } else {
            let (point, multiplier) =
                if outside.score >= inside.score { (outer, outer_weight) } else { (inner, -inner_weight) };
            (Block::new([(point, multiplier)]), Cap { center: point, radius: 0.0 })
        };
        let pass =
            Pass { radius, reach: probe.reach, weight_cap: f64::INFINITY, multipliers: Multipliers::Given };
        let mut sum = kernel::expand(probe.view, &pass, &[terms], &[]);
        sum.value = outside.score.max(inside.score).abs();
        Relaxation { radius, sum, constant: 0.0, cap }
    }

    /// The chosen blocks with a facility that could score `bound` within the probe's reach.
    pub fn live_blocks(&self, probe: &Probe, radius: f64, bound: f64) -> Vec<u32> {
        // The best radius moves no farther than the centre does.
        let reach = if probe.instance.domain.radii.is_fixed() { probe.reach } else { 2.0 * probe.reach };
        let part = |range: std::ops::Range<usize>| {
            let (chosen, distances) = (&self.chosen[range.clone()], &self.distances[range]);
            let blocks = &probe.instance.sites.blocks;
            kernel::blocks_within_reach(probe.view.level, blocks, chosen, distances, [radius, reach, bound])
        };
        passes::merge(self.chosen.len(), part, passes::append)
    }

    /// The best allowed radius, the worst pair there, and whether they balance, as they do unless a
    /// limit holds the radius.
    fn balance(&self, probe: &Probe) -> (f64, [Worst; 2], bool) {
        let weight = |worst: Worst| probe.instance.sites.get(worst.index).1.min(probe.weight_cap);
        let guess =
            probe.likely_radii.map_or(self.distances[0][0], |[least, greatest]| 0.5 * (least + greatest));
        let mut pair = self.worst(probe, guess);
        let mut steps = 0;
        loop {
            let [outside, inside] = pair;
            // From the heavier of the two, whose miss is the smaller and needs the digits.
            let (heavy, light) =
                if weight(outside) >= weight(inside) { (outside, inside) } else { (inside, outside) };
            let fraction = weight(light) / (weight(light) + weight(heavy));
            let free = heavy.distance + fraction * (light.distance - heavy.distance);
            let radius = probe.instance.domain.radii.clamp(free);
            let previous = std::mem::replace(&mut pair, self.worst(probe, radius));
            steps += 1;
            if steps == MOST_STEPS || pair.map(|worst| worst.index) == previous.map(|worst| worst.index) {
                return (radius, pair, radius == free);
            }
        }
    }

    fn worst(&self, probe: &Probe, radius: f64) -> [Worst; 2] {
        let part = |range: std::ops::Range<usize>| {
            let (chosen, distances) = (&self.chosen[range.clone()], &self.distances[range]);
            kernel::worst(
                probe.view.level,
                &probe.instance.sites.blocks,
                chosen,
                distances,
                radius,
                probe.weight_cap,
            )
        };
        passes::merge(self.chosen.len(), part, |first, second| {
            [0, 1].map(|side| first[side].max(second[side]))
        })
    }
}
