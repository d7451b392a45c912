//! Scans of stored distances for the minimax objective. `chosen` numbers the blocks that they belong to.

use fearless_simd::{dispatch, f64x8, prelude::*};

use super::block::{load, splat};
use super::{Block, LANES, Lanes, Level};

/// The point that is farthest to one side of a circle, by weighted miss.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Worst {
    /// Its weighted miss towards that side, which is negative if no point is on that side.
    pub score: f64,
    /// Its distance from the centre.
    pub distance: f64,
    /// Its block's number times eight, plus its lane.
    pub index: usize,
}

impl Worst {
    /// The worse of the two, or the first on a tie.
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        if other.score > self.score { other } else { self }
    }
}

/// The worst point outside and the worst inside, among at least one block, with no weight above `weight_cap`.
pub fn worst(
    level: Level,
    blocks: &[Block],
    chosen: &[u32],
    distances: &[Lanes],
    radius: f64,
    weight_cap: f64,
) -> [Worst; 2] {
    dispatch!(level.token, simd => {
        let nothing = splat(simd, f64::NEG_INFINITY);
        let [mut outside, mut inside] = [nothing; 2];
        let [mut position, mut outside_at, mut inside_at] = [splat(simd, 0.0); 3];
        for (&block, distances) in chosen.iter().zip(distances) {
            let weights = load(simd, &blocks[block as usize].weight).min(weight_cap);
            let (real, scores) = (weights.simd_gt(0.0), weights * (load(simd, distances) - radius));
            let (outwards, inwards) = (real.select(scores, nothing), real.select(-scores, nothing));
            outside_at = outwards.simd_gt(outside).select(position, outside_at);
            inside_at = inwards.simd_gt(inside).select(position, inside_at);
            (outside, inside) = (outside.max(outwards), inside.max(inwards));
            position += 1.0;
        }
        [locate(outside, outside_at, chosen, distances), locate(inside, inside_at, chosen, distances)]
    })
}

#[inline(always)]
fn locate<S: Simd>(scores: f64x8<S>, positions: f64x8<S>, chosen: &[u32], distances: &[Lanes]) -> Worst {
    let score = scores.reduce_max();
    let lane = scores.simd_eq(score).to_bitmask().trailing_zeros() as usize % LANES;
    let position = positions[lane] as usize;
    Worst { score, distance: distances[position][lane], index: chosen[position] as usize * LANES + lane }
}

/// The chosen blocks that have a point with `w (|distance - radius| + reach) >= score`.
pub fn blocks_within_reach(
    level: Level,
    blocks: &[Block],
    chosen: &[u32],
    distances: &[Lanes],
    [radius, reach, score]: [f64; 3],
) -> Vec<u32> {
    let mut kept = vec![0; chosen.len()];
    let mut length = 0;
    dispatch!(level.token, simd => {
        for (&block, distances) in chosen.iter().zip(distances) {
            let farthest = (load(simd, distances) - radius).abs() + reach;
            kept[length] = block;
            length += usize::from((load(simd, &blocks[block as usize].weight) * farthest).simd_ge(score).any_true());
        }
    });
    kept.truncate(length);
    kept
}
