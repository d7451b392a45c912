use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Past this many cells, some 30 MB, the search goes depth first and the frontier stops growing.
const MOST_RANKED: usize = 1 << 17;

/// The open cells. The lowest bound comes first, and among equals the most promising and then the newest, which makes a dive.
pub(super) struct Frontier<Cell> {
    ranked: BinaryHeap<Rank>,
    slots: Vec<Option<Cell>>,
    free_slots: Vec<usize>,
    arrivals: u64,
    /// Cells that came while the ranking was full, each with the least bound from it down. They go first.
    overflow: Vec<(Cell, f64, f64)>,
    capacity: usize,
    /// Every cell's bound is below this. Others would take up room that a checkpoint does not record.
    target: f64,
    /// No bound is higher, so a target that stays above it drops nothing.
    highest: f64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// Floats that are not negative order as their bits do.
    bound_bits: Reverse<u64>,
    promise_bits: u32,
    arrival: u64,
    slot: usize,
}

impl Rank {
    fn bound(&self) -> f64 {
        f64::from_bits(self.bound_bits.0)
    }
}

impl<Cell> Frontier<Cell> {
    /// Undoes [`Frontier::in_order`] and [`Frontier::overflowed`].
    pub fn of(mut cells: Vec<Cell>, overflowed: usize, rank: impl Fn(&Cell) -> (f64, f32)) -> Self {
        let mut frontier = Self::with_capacity(MOST_RANKED);
        for cell in cells.split_off(overflowed.min(cells.len())).into_iter().rev() {
            frontier.push(rank(&cell), cell);
        }
        cells.into_iter().rev().for_each(|cell| frontier.stack(rank(&cell).0.max(0.0), cell));
        frontier
    }

    fn with_capacity(capacity: usize) -> Self {
        let (ranked, slots, free_slots, overflow) = Default::default();
        Self {
            ranked,
            slots,
            free_slots,
            arrivals: 0,
            overflow,
            capacity,
            target: f64::INFINITY,
            highest: 0.0,
        }
    }

    /// Drops the cells with bounds from `target` up, now and whenever they come.
    pub fn keep_below(&mut self, target: f64) {
        self.target = self.target.min(target);
        if self.highest < target {
            return;
        }
        self.highest = 0.0;
        self.ranked.retain(|rank| {
            if rank.bound() >= target {
                self.slots[rank.slot] = None;
                self.free_slots.push(rank.slot);
            } else {
                self.highest = self.highest.max(rank.bound());
            }
            rank.bound() < target
        });
        for (cell, bound, _) in std::mem::take(&mut self.overflow) {
            if bound < target {
                self.stack(bound, cell);
            }
        }
    }

    pub fn push(&mut self, (bound, promise): (f64, f32), cell: Cell) {
        let bound = bound.max(0.0).abs();
        if bound >= self.target {
            return;
        }
        if self.ranked.len() >= self.capacity {
            return self.stack(bound, cell);
        }
        let slot = self.free_slots.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() - 1
        });
        self.slots[slot] = Some(cell);
        self.arrivals += 1;
        self.highest = self.highest.max(bound);
        self.ranked.push(Rank {
            bound_bits: Reverse(bound.to_bits()),
            promise_bits: promise.max(0.0).abs().to_bits(),
            arrival: self.arrivals,
            slot,
        });
    }

    /// Infinite if no cell is open.
    pub fn least_bound(&self) -> f64 {
        let overflowed = self.overflow.last().map_or(f64::INFINITY, |&(_, _, least)| least);
        self.ranked.peek().map_or(f64::INFINITY, Rank::bound).min(overflowed)
    }

    pub fn len(&self) -> usize {
        self.ranked.len() + self.overflow.len()
    }

    /// Removes the next cell.
    pub fn pop(&mut self) -> Option<Cell> {
        self.overflow.pop().map(|(cell, ..)| cell).or_else(|| {
            let slot = self.ranked.pop()?.slot;
            self.free_slots.push(slot);
            self.slots[slot].take()
        })
    }

    /// The cells in the order in which they would be taken.
    pub fn in_order(&self) -> impl Iterator<Item = &Cell> {
        let mut ranks: Vec<_> = self.ranked.iter().collect();
        ranks.sort_unstable_by_key(|&&rank| Reverse(rank));
        let overflowed = self.overflow.iter().rev().map(|(cell, ..)| cell);
        overflowed.chain(ranks.into_iter().filter_map(|rank| self.slots[rank.slot].as_ref()))
    }

    /// How many cells came while the ranking was full.
    pub fn overflowed(&self) -> usize {
        self.overflow.len()
    }

    fn stack(&mut self, bound: f64, cell: Cell) {
        self.highest = self.highest.max(bound);
        self.overflow.push((cell, bound, self.overflow.last().map_or(bound, |below| bound.min(below.2))));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl<Cell> Frontier<Cell> {
        fn take(&mut self, count: usize) -> Vec<Cell> {
            std::iter::from_fn(|| self.pop()).take(count).collect()
        }
    }

    #[test]
    fn lowest_bound_comes_first_and_then_the_most_promising_and_the_newest() {
        let mut frontier = Frontier::with_capacity(16);
        for (bound, name) in [(2.0, 'g'), (2.0, 'a'), (1.0, 'b'), (9.0, 'c'), (1.0, 'd'), (-3.0, 'e')] {
            frontier.push((bound, if name == 'g' { 1.0 } else { 0.0 }), name);
        }
        assert_eq!(frontier.in_order().collect::<String>(), "edbgac");
        frontier.keep_below(5.0);
        frontier.push((5.0, 0.0), 'f');
        assert_eq!(frontier.take(9), ['e', 'd', 'b', 'g', 'a']);
        assert_eq!(frontier.least_bound(), f64::INFINITY);
    }

    #[test]
    fn a_frontier_that_has_overflowed_is_restored_in_its_order() {
        let mut frontier = Frontier::with_capacity(3);
        for cell in [4, 9, 2, 3, 8, 1, 5] {
            frontier.push((f64::from(cell), 0.0), cell);
        }
        frontier.keep_below(7.0);
        let cells: Vec<i32> = frontier.in_order().copied().collect();
        let mut restored = Frontier::of(cells, frontier.overflowed(), |&cell| (f64::from(cell), 0.0));
        assert_eq!(restored.least_bound(), 1.0);
        assert_eq!([restored.take(9), frontier.take(9)], [[5, 1, 3, 2, 4]; 2]);
    }

    #[test]
    fn a_full_frontier_goes_depth_first_and_loses_no_cell() {
        let mut frontier = Frontier::with_capacity(16);
        frontier.push((0.0, 0.0), 0_u32);
        let (mut visited, mut largest) = (0, 0);
        // A bound that grows with depth makes best-first search hold the whole last level.
        while frontier.least_bound().is_finite() {
            let shallowest = frontier.in_order().min().copied().unwrap();
            assert_eq!(frontier.least_bound(), f64::from(shallowest));
            for depth in frontier.take(4) {
                visited += 1;
                if depth < 11 {
                    (0..2).for_each(|_| frontier.push((f64::from(depth + 1), 0.0), depth + 1));
                }
            }
            largest = largest.max(frontier.in_order().count());
        }
        assert_eq!(visited, (1 << 12) - 1);
        assert!(largest <= 16 + 4 * 12, "{largest} cells were open at once");
    }
}
