//! The facilities that still matter to a cell.

use girdle_geom::internal::Tally;
use girdle_geom::kernel::{Caps, LANES, Sifted};

use crate::model::{Nest, Node};
use crate::objective::Census;

/// A cap is opened through at most this many generations at once, since most of a wide one's parts may go unopened.
const GENERATIONS: usize = 3;

/// Caps whose cost depends on the circle, and the weight of all the others.
#[derive(Clone, Copy, Default)]
pub(super) struct Roll {
    /// The block at which the caps begin in a [`Store`].
    start: usize,
    pub count: usize,
    beyond: Tally,
    within: Tally,
    open: f64,
    /// A narrower band than this may not hold all the weight that is counted as within.
    pub farthest_within: f64,
}

/// The caps of the rolls along a dive, in a stack.
#[derive(Default)]
pub(super) struct Store {
    caps: Vec<Caps>,
    /// Their places in the tree.
    nodes: Vec<[u32; LANES]>,
    /// Lowering it forgets the rolls that were made since it was that low.
    pub height: usize,
    /// The nodes of the next roll, those that are yet to be looked at, and their parts.
    lists: [Vec<u32>; 3],
}

/// What a sieve has left of a roll.
#[derive(Clone, Copy)]
pub(super) struct Remains<'a> {
    pub sifted: &'a Sifted,
    pub open: &'a [u8],
    pub keeps_within: bool,
}

/// The most that a cap may have and stay whole.
#[derive(Clone, Copy)]
pub(super) struct Coarseness {
    pub radius: f64,
    /// Its radius times its weight.
    pub moment: f64,
}

impl Roll {
    pub fn census(&self) -> Census {
        Census { beyond: self.beyond.sum, within: self.within.sum, open: self.open }
    }
}

impl Store {
    /// Forgets every roll, and starts again from all the facilities.
    pub fn begin(&mut self, nest: &Nest) -> Roll {
        self.height = 0;
        self.lists[0].clone_from(&nest.top);
        let mut open = Tally::default();
        nest.top.iter().for_each(|&node| open.add(nest.nodes[node as usize].weight));
        self.push(nest, Roll { count: nest.top.len(), open: open.sum, ..Roll::default() })
    }

    /// In blocks.
    pub fn capacity(&self) -> usize {
        self.caps.len()
    }

    pub fn caps(&self, roll: &Roll) -> &[Caps] {
        &self.caps[roll.start..][..roll.count.div_ceil(LANES)]
    }

    /// What remains of a roll, with the caps that are too coarse opened, and how coarse it was before that: the sum
    /// of its caps' moments, or 0 if none was opened.
    pub fn narrow(
        &mut self,
        nest: &Nest,
        roll: &Roll,
        remains: Remains,
        coarsest: Coarseness,
    ) -> (Roll, f64) {
        let Remains { sifted, open, keeps_within } = remains;
        let [kept, waiting, parts] = &mut self.lists;
        let mut left = 0;
        let room = with_room(waiting, open.len() * LANES);
        for (nodes, lanes) in self.nodes[roll.start..].iter().zip(open) {
            for (lane, &node) in nodes.iter().enumerate() {
                room[left] = node;
                left += usize::from(lanes >> lane & 1);
            }
        }
        let (chosen, mut count, mut moments) = (left, 0, 0.0);
        for generation in 0..GENERATIONS {
            let (kept, next) = (with_room(kept, count + left), with_room(parts, 2 * left));
            let (mut opened, mut sum) = (0, 0.0);
            // Which caps are opened cannot be predicted, so both lists are written to.
            for &node in &waiting[..left] {
                let Node { weight, radius, parts, .. } = nest.nodes[node as usize];
                let is_coarse = (radius > coarsest.radius) | (radius * weight > coarsest.moment);
                (kept[count], next[opened], next[opened + 1]) = (node, parts, parts + 1);
                count += usize::from(!is_coarse);
                opened += 2 * usize::from(is_coarse);
                sum += radius * weight;
            }
            if generation == 0 && opened > 0 {
                moments = sum;
            }
            std::mem::swap(waiting, parts);
            left = opened;
        }
        with_room(kept, count + left)[count..].copy_from_slice(&waiting[..left]);
        count += left;
        if chosen == roll.count && count == chosen {
            return (*roll, 0.0);
        }
        let mut next = Roll { count, open: sifted.undecided, ..*roll };
        next.beyond.add(sifted.beyond);
        if keeps_within {
            next.open += sifted.within;
        } else {
            next.within.add(sifted.within);
            next.farthest_within = roll.farthest_within.max(sifted.farthest_within);
        }
        (self.push(nest, next), moments)
    }

    /// Stores the first list's caps for a roll that counts them.
    fn push(&mut self, nest: &Nest, roll: Roll) -> Roll {
        let (start, blocks) = (self.height, roll.count.div_ceil(LANES));
        self.height += blocks;
        let (caps, nodes) = (with_room(&mut self.caps, self.height), with_room(&mut self.nodes, self.height));
        let list = with_room(&mut self.lists[0], blocks * LANES);
        list[roll.count..].fill(0);
        nodes[start..].copy_from_slice(list.as_chunks().0);
        for (caps, nodes) in caps[start..].iter_mut().zip(&nodes[start..]) {
            for (lane, &node) in nodes.iter().enumerate() {
                let Node { center, weight, radius, .. } = nest.nodes[node as usize];
                caps.set(lane, center, weight, radius);
            }
        }
        for place in roll.count..blocks * LANES {
            caps[start + place / LANES].block.set_weight(place % LANES, 0.0);
        }
        Roll { start, ..roll }
    }
}

fn with_room<T: Clone + Default>(values: &mut Vec<T>, length: usize) -> &mut [T] {
    if values.len() < length {
        values.resize(length, T::default());
    }
    &mut values[..length]
}
