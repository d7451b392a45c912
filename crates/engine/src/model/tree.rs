//! The eight-way tree over sorted facilities in which minimax looks for the worst one.

use girdle_geom::Point;
use girdle_geom::internal::{Vector, vector_of};
use girdle_geom::kernel::{self, Block, LANES, Lanes, Level, Tier};

use super::cap::arc_above_chord;
use super::sites::Sites;
use crate::passes;

/// Scanning this many blocks is quicker than descending through another tier.
const WIDEST_TOP: usize = 16;

impl Sites {
    /// The tiers from the bottom up. Unsorted sites get none, since their blocks are no neighbourhoods.
    pub fn tiers(&self, level: Level) -> Vec<Tier> {
        let mut tiers: Vec<Tier> = Vec::new();
        let mut leaves_per_lane = 1;
        loop {
            let below = tiers.last().map_or(&self.blocks, |tier| &tier.blocks);
            if below.len() <= WIDEST_TOP || self.order.keys.is_empty() {
                return tiers;
            }
            let count = below.len().div_ceil(LANES);
            let blocks = passes::collect(count, |at| Block::new(below[at * LANES..].iter().map(heaviest)));
            let radii = passes::collect(count, |at| {
                let mut radii = Lanes::default();
                let leaves = self.blocks[at * LANES * leaves_per_lane..].chunks(leaves_per_lane);
                for (lane, leaves) in leaves.take(LANES).enumerate() {
                    radii[lane] =
                        arc_above_chord(kernel::longest_chord(level, leaves, blocks[at].point(lane)));
                }
                radii
            });
            tiers.push(Tier { blocks, radii });
            leaves_per_lane *= LANES;
        }
    }
}

/// A block's heaviest point. Among equals the most central stands for the others most closely.
fn heaviest(block: &Block) -> (Point, f64) {
    let vector = |lane| vector_of(block.point(lane));
    let middle = (0..LANES).map(vector).sum::<Vector>() / LANES as f64;
    let (mut best, mut best_rank) = (0, (0.0, 0.0));
    for lane in 0..LANES {
        let rank = (block.weight(lane), -(vector(lane) - middle).norm_squared());
        if rank > best_rank {
            (best, best_rank) = (lane, rank);
        }
    }
    (block.point(best), block.weight(best))
}
