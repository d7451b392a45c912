//! Finds the points farthest to either side of a circle without looking at most of them.

use fearless_simd::{dispatch, f64x8, prelude::*};

use super::block::{Block, LANES, Lanes, Part, load, splat};
use super::distance::{DISTANCE_ERROR, Viewpoint};
use super::level::Level;
use crate::internal::Vector;
use crate::point::Point;

/// One level of an eight-way tree over blocks. Lane `j` of block `b` here stands for block `8b + j` of
/// the level below: it is the heaviest point under that block, and `radii` reach all the others.
#[derive(Clone, Debug, Default)]
pub struct Tier {
    /// The points that stand for blocks.
    pub blocks: Vec<Block>,
    /// At least the distance from each to every point that it stands for.
    pub radii: Vec<Lanes>,
}

/// The heaviest point of each of the first eight blocks. Among equals the most central stands for the others most closely.
pub fn heaviest(level: Level, blocks: &[Block]) -> Block {
    let mut lanes = [0; LANES];
    dispatch!(level.token, simd => {
        for (block, lane) in blocks.iter().zip(&mut lanes) {
            let mean = |lanes| load(simd, lanes).reduce_sum() / LANES as f64;
            let middle = Point(Vector::new(mean(&block.x), mean(&block.y), mean(&block.z)));
            let (weights, chords) = (load(simd, &block.weight), block.squared_chords(Part::whole(simd), middle));
            let chords: f64x8<_> = weights.simd_eq(weights.reduce_max()).select(chords, splat(simd, f64::INFINITY));
            *lane = chords.simd_eq(chords.reduce_min()).to_bitmask().trailing_zeros() as usize % LANES;
        }
    });
    Block::new(blocks.iter().zip(lanes).map(|(block, lane)| (block.point(lane), block.weight(lane))))
}

/// The point that is farthest to one side of a circle, by weighted miss.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Worst {
    /// Its weighted miss towards that side, which is negative if no point is on that side.
    pub score: f64,
    /// Its distance from the centre.
    pub distance: f64,
    /// Where it is.
    pub point: Point,
    /// Its weight, after the cap.
    pub weight: f64,
}

/// What to look for.
#[derive(Clone, Copy, Debug)]
pub struct Query {
    /// The circle's radius.
    pub radius: f64,
    /// Larger weights count as this much.
    pub weight_cap: f64,
    /// If not, only the worse of the two sides is sure to be right.
    pub needs_both_sides: bool,
}

/// Memory that one thread reuses between searches.
#[derive(Debug, Default)]
pub struct Descent {
    open: Vec<u32>,
    next: Vec<u32>,
    distances: Vec<Lanes>,
    /// How many blocks the last search looked at.
    pub visited: usize,
}

impl Descent {
    /// The worst point outside and the worst inside. `tiers` run from just above `leaves` to the top.
    ///
    /// If no point is on a side, some point is returned for it, with a negative score.
    pub fn worst(&mut self, view: &Viewpoint, query: Query, leaves: &[Block], tiers: &[Tier]) -> [Worst; 2] {
        self.open.clear();
        self.open.extend(0..tiers.last().map_or(leaves.len(), |top| top.blocks.len()) as u32);
        self.descend(view, query, leaves, tiers)
    }

    /// The same among some of the leaves, of which there is at least one.
    pub fn worst_among(
        &mut self,
        view: &Viewpoint,
        query: Query,
        leaves: &[Block],
        chosen: &[u32],
    ) -> [Worst; 2] {
        self.open.clear();
        self.open.extend_from_slice(chosen);
        self.descend(view, query, leaves, &[])
    }

    /// The leaves that the last search looked at.
    pub fn leaves(&self) -> &[u32] {
        &self.open
    }

    fn descend(&mut self, view: &Viewpoint, query: Query, leaves: &[Block], tiers: &[Tier]) -> [Worst; 2] {
        self.visited = 0;
        dispatch!(view.level.token, simd => {
            for tier in tiers.iter().rev() {
                let [outside, inside] = self.scan(simd, view, query, &tier.blocks);
                let mut to_beat = [outside.score.reduce_max(), inside.score.reduce_max()];
                if !query.needs_both_sides {
                    to_beat = [to_beat[0].max(to_beat[1]); 2];
                }
                self.open_children(simd, query, tier, to_beat);
            }
            let [outside, inside] = self.scan(simd, view, query, leaves);
            [self.locate(outside, query, leaves), self.locate(inside, query, leaves)]
        })
    }

    /// Measures the open blocks, and finds each lane's worst outside and inside.
    #[inline(always)]
    fn scan<S: Simd>(
        &mut self,
        simd: S,
        view: &Viewpoint,
        query: Query,
        blocks: &[Block],
    ) -> [Leaders<S>; 2] {
        self.visited += self.open.len();
        if self.distances.len() < self.open.len() {
            self.distances.resize(self.open.len(), Lanes::default());
        }
        let (nothing, mut position) = (splat(simd, f64::NEG_INFINITY), splat(simd, 0.0));
        let [mut outside, mut inside] = [Leaders { score: nothing, position }; 2];
        for (&block, stored) in self.open.iter().zip(&mut self.distances) {
            let block = &blocks[block as usize];
            let distances: f64x8<S> = view.distances(Part::whole(simd), block);
            distances.store_array(stored);
            let weights = load(simd, &block.weight).min(query.weight_cap);
            let (real, scores) = (weights.simd_gt(0.0), weights * (distances - query.radius));
            outside.challenge(real.select(scores, nothing), position);
            inside.challenge(real.select(-scores, nothing), position);
            position += 1.0;
        }
        [outside, inside]
    }

    /// Replaces the open blocks by those below them that might reach a score to beat. The best lane's
    /// own block always does.
    #[inline(always)]
    fn open_children<S: Simd>(&mut self, simd: S, query: Query, tier: &Tier, to_beat: [f64; 2]) {
        self.next.clear();
        for (&block, distances) in self.open.iter().zip(&self.distances) {
            let weights = load(simd, &tier.blocks[block as usize].weight).min(query.weight_cap);
            let radii = load(simd, &tier.radii[block as usize]) + 2.0 * DISTANCE_ERROR;
            let misses = load(simd, distances) - query.radius;
            let outwards = (weights * (radii + misses)).simd_ge(to_beat[0]);
            let inwards = (weights * (radii - misses)).simd_ge(to_beat[1]);
            let mut lanes = ((outwards | inwards) & weights.simd_gt(0.0)).to_bitmask();
            while lanes != 0 {
                self.next.push(block * LANES as u32 + lanes.trailing_zeros());
                lanes &= lanes - 1;
            }
        }
        std::mem::swap(&mut self.open, &mut self.next);
    }

    #[inline(always)]
    fn locate<S: Simd>(&self, leaders: Leaders<S>, query: Query, leaves: &[Block]) -> Worst {
        let score = leaders.score.reduce_max();
        let lane = leaders.score.simd_eq(score).to_bitmask().trailing_zeros() as usize % LANES;
        let position = leaders.position[lane] as usize;
        let block = &leaves[self.open[position] as usize];
        let weight = block.weight(lane).min(query.weight_cap);
        Worst { score, distance: self.distances[position][lane], point: block.point(lane), weight }
    }
}

/// Each lane's highest score, and the position among the open blocks where it occurred.
#[derive(Clone, Copy)]
struct Leaders<S: Simd> {
    score: f64x8<S>,
    position: f64x8<S>,
}

impl<S: Simd> Leaders<S> {
    #[inline(always)]
    fn challenge(&mut self, score: f64x8<S>, position: f64x8<S>) {
        self.position = score.simd_gt(self.score).select(position, self.position);
        self.score = self.score.max(score);
    }
}
