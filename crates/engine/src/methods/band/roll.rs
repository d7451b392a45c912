//! The facilities that still matter to a cell.

use girdle_geom::Point;
use girdle_geom::internal::Tally;
use girdle_geom::kernel::{Caps, LANES, Sifted};

use crate::model::{Nest, Node};
use crate::objective::Census;

/// A cap is opened through at most this many generations at once, since most of a wide one's parts may go unopened.
const GENERATIONS: usize = 5;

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
    /// The places of their forks in the tree.
    forks: Vec<[u32; LANES]>,
    /// Lowering it forgets the rolls that were made since it was that low.
    pub height: usize,
    /// The blocks of a roll that lose some of their caps, each with a bit for those that are too coarse.
    broken: Vec<(usize, u8)>,
    /// The forks of the caps that are being opened.
    waiting: Vec<u32>,
    /// Their parts. Fetching them in a loop of its own lets the processor wait for many at once.
    fetched: Vec<[Node; 2]>,
}

/// A roll whose weights have been brought up to date after a sieve, and whose caps have not.
#[derive(Clone, Copy)]
pub(super) struct Remains(Roll);

/// The most that a cap may have and stay whole.
#[derive(Clone, Copy)]
pub(super) struct Coarseness {
    pub radius: f64,
    /// Its radius times its weight.
    pub moment: f64,
}

impl Coarseness {
    fn is_exceeded_by(self, radius: f64, weight: f64) -> bool {
        (radius > self.radius) | (radius * weight > self.moment)
    }
}

impl Roll {
    pub fn census(&self) -> Census {
        Census { beyond: self.beyond.sum, within: self.within.sum, open: self.open }
    }
}

impl Remains {
    pub fn new(roll: &Roll, sifted: &Sifted, keeps_within: bool) -> Self {
        let mut roll = Roll { open: sifted.undecided, ..*roll };
        roll.beyond.add(sifted.beyond);
        if keeps_within {
            roll.open += sifted.within;
        } else {
            roll.within.add(sifted.within);
            roll.farthest_within = roll.farthest_within.max(sifted.farthest_within);
        }
        Self(roll)
    }

    pub fn census(&self) -> Census {
        self.0.census()
    }
}

impl Store {
    /// Forgets every roll, and starts again from all the facilities.
    pub fn begin(&mut self, nest: &Nest) -> Roll {
        self.height = 0;
        let (mut open, end) = (Tally::default(), nest.top.len().div_ceil(LANES));
        let mut shelf =
            Shelf { caps: with_room(&mut self.caps, end), forks: with_room(&mut self.forks, end), count: 0 };
        for node in &nest.top {
            open.add(node.weight);
            shelf.put(node, true);
        }
        self.close(Roll { count: nest.top.len(), open: open.sum, ..Roll::default() })
    }

    pub fn caps(&self, roll: &Roll) -> &[Caps] {
        &self.caps[roll.start..][..roll.count.div_ceil(LANES)]
    }

    /// The centre of mass of one of a roll's caps. That of a single facility means nothing.
    pub fn mean(&self, nest: &Nest, roll: &Roll, place: usize) -> Point {
        nest.forks[self.forks[roll.start + place / LANES][place % LANES] as usize].mean
    }

    /// The roll of the caps that a sieve left open, with parts in place of those that are too coarse.
    pub fn narrow(&mut self, nest: &Nest, Remains(roll): Remains, open: &[u8], coarsest: Coarseness) -> Roll {
        let (mut count, mut opened) = self.copy(&roll, open, coarsest);
        if count == roll.count {
            return roll;
        }
        for generation in 1..=GENERATIONS {
            self.fetched.clear();
            self.fetched.extend(self.waiting[..opened].iter().map(|&fork| nest.forks[fork as usize].parts));
            let end = self.height + (count + 2 * opened).div_ceil(LANES);
            let caps = &mut with_room(&mut self.caps, end)[self.height..];
            let mut shelf = Shelf { caps, forks: &mut with_room(&mut self.forks, end)[self.height..], count };
            let waiting = with_room(&mut self.waiting, 2 * opened);
            opened = 0;
            for node in self.fetched.as_flattened() {
                let opens = (generation < GENERATIONS) & coarsest.is_exceeded_by(node.radius, node.weight);
                shelf.put(node, !opens);
                waiting[opened] = node.fork;
                opened += usize::from(opens);
            }
            count = shelf.count;
        }
        self.close(Roll { count, ..roll })
    }

    /// Copies the open caps that are fine enough to the top of the stack, and has the others wait. Counts both.
    fn copy(&mut self, roll: &Roll, open: &[u8], coarsest: Coarseness) -> (usize, usize) {
        let end = self.height + open.len();
        let (old_caps, new_caps) = with_room(&mut self.caps, end).split_at_mut(self.height);
        let (old_forks, new_forks) = with_room(&mut self.forks, end).split_at_mut(self.height);
        let waiting = with_room(&mut self.waiting, open.len() * LANES);
        let (old_caps, old_forks) = (&old_caps[roll.start..], &old_forks[roll.start..]);
        let (mut count, mut opened) = (0, 0);
        // In a small cell most blocks stay whole. They go first, while a block can still be copied at once.
        self.broken.clear();
        for (block, (caps, &open)) in old_caps.iter().zip(open).enumerate() {
            let is_coarse = |lane: usize| coarsest.is_exceeded_by(caps.radii[lane], caps.block.weight(lane));
            let coarse = (0..LANES).fold(0, |lanes, lane| lanes | u8::from(is_coarse(lane)) << lane);
            if open & !coarse == u8::MAX {
                (new_caps[count / LANES], new_forks[count / LANES]) = (*caps, old_forks[block]);
                count += LANES;
            } else if open != 0 {
                self.broken.push((block, coarse));
            }
        }
        for &(block, coarse) in &self.broken {
            let (caps, open) = (&old_caps[block], open[block]);
            for (lane, &fork) in old_forks[block].iter().enumerate() {
                new_caps[count / LANES].copy(count % LANES, caps, lane);
                (new_forks[count / LANES][count % LANES], waiting[opened]) = (fork, fork);
                count += usize::from((open & !coarse) >> lane & 1);
                opened += usize::from((open & coarse) >> lane & 1);
            }
        }
        (count, opened)
    }

    /// Pads a roll whose caps are at the top of the stack, and raises that.
    fn close(&mut self, roll: Roll) -> Roll {
        let start = self.height;
        self.height += roll.count.div_ceil(LANES);
        for place in start * LANES + roll.count..self.height * LANES {
            self.caps[place / LANES].set(place % LANES, Point::NORTH_POLE, 0.0, 0.0);
        }
        Roll { start, ..roll }
    }
}

/// Where a roll is being written.
struct Shelf<'a> {
    caps: &'a mut [Caps],
    forks: &'a mut [[u32; LANES]],
    count: usize,
}

impl Shelf<'_> {
    /// Whether a cap stays cannot be predicted, so it is written in any case, and the next may replace it.
    #[inline]
    fn put(&mut self, node: &Node, stays: bool) {
        let (block, lane) = (self.count / LANES, self.count % LANES);
        self.caps[block].set(lane, node.center, node.weight, node.radius);
        self.forks[block][lane] = node.fork;
        self.count += usize::from(stays);
    }
}

fn with_room<T: Clone + Default>(values: &mut Vec<T>, length: usize) -> &mut [T] {
    if values.len() < length {
        values.resize(length, T::default());
    }
    &mut values[..length]
}
