use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Past this many cells, some 30 MB, the search goes depth first and the frontier stops growing.
const MOST_RANKED: usize = 1 << 17;

/// The open cells. The lowest bound comes first, and among equals the newest, which makes a dive.
pub(super) struct Frontier<Cell> {
    ranked: BinaryHeap<Rank>,
    slots: Vec<Option<Cell>>,
    free_slots: Vec<usize>,
    arrivals: u64,
    /// Cells that came while the ranking was full, each with the least bound from it down. They go first.
    overflow: Vec<(Cell, f64, f64)>,
    capacity: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// Floats that are not negative order as their bits do.
    bound_bits: Reverse<u64>,
    arrival: u64,
    slot: usize,
}

impl Rank {
    fn bound(&self) -> f64 {
        f64::from_bits(self.bound_bits.0)
    }
}

impl<Cell> Default for Frontier<Cell> {
    fn default() -> Self {
        Self::with_capacity(MOST_RANKED)
    }
}

impl<Cell> Frontier<Cell> {
    fn with_capacity(capacity: usize) -> Self {
        let (slots, free_slots, overflow) = Default::default();
        Self { ranked: BinaryHeap::new(), slots, free_slots, arrivals: 0, overflow, capacity }
    }

    pub fn push(&mut self, bound: f64, cell: Cell) {
        let bound = bound.max(0.0).abs();
        if self.ranked.len() >= self.capacity {
            self.overflow.push((cell, bound, self.overflow.last().map_or(bound, |below| bound.min(below.2))));
            return;
        }
        let slot = self.free_slots.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() - 1
        });
        self.slots[slot] = Some(cell);
        self.arrivals += 1;
        self.ranked.push(Rank { bound_bits: Reverse(bound.to_bits()), arrival: self.arrivals, slot });
    }

    /// Infinite if no cell is open.
    pub fn least_bound(&self) -> f64 {
        let overflowed = self.overflow.last().map_or(f64::INFINITY, |&(_, _, least)| least);
        self.ranked.peek().map_or(f64::INFINITY, Rank::bound).min(overflowed)
    }

    /// Removes the next `count` cells with bounds below `target`, or all of them if there are fewer.
    pub fn take(&mut self, count: usize, target: f64) -> Vec<Cell> {
        let mut cells = Vec::with_capacity(count);
        while cells.len() < count {
            if let Some((cell, bound, _)) = self.overflow.pop() {
                cells.extend((bound < target).then_some(cell));
            } else if let Some(&rank) = self.ranked.peek().filter(|rank| rank.bound() < target) {
                self.ranked.pop();
                self.free_slots.push(rank.slot);
                cells.extend(self.slots[rank.slot].take());
            } else {
                break;
            }
        }
        cells
    }

    /// The cells with bounds below `target`, in the order in which they would be taken.
    pub fn in_order(&self, target: f64) -> Vec<&Cell> {
        let mut ranks: Vec<_> = self.ranked.iter().filter(|rank| rank.bound() < target).collect();
        ranks.sort_unstable_by_key(|&&rank| Reverse(rank));
        let overflowed =
            self.overflow.iter().rev().filter(|(_, bound, _)| *bound < target).map(|(cell, ..)| cell);
        overflowed.chain(ranks.into_iter().filter_map(|rank| self.slots[rank.slot].as_ref())).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lowest_bound_comes_first_and_then_the_newest() {
        let mut frontier = Frontier::default();
        for (bound, name) in [(2.0, 'a'), (1.0, 'b'), (9.0, 'c'), (1.0, 'd'), (-3.0, 'e')] {
            frontier.push(bound, name);
        }
        assert_eq!(frontier.in_order(5.0), [&'e', &'d', &'b', &'a']);
        assert_eq!(frontier.take(9, 5.0), ['e', 'd', 'b', 'a']);
        assert_eq!(frontier.least_bound(), 9.0);
    }

    #[test]
    fn a_full_frontier_goes_depth_first_and_loses_no_cell() {
        let mut frontier = Frontier::with_capacity(16);
        frontier.push(0.0, 0_u32);
        let (mut visited, mut largest) = (0, 0);
        // A bound that grows with depth makes best-first search hold the whole last level.
        while frontier.least_bound().is_finite() {
            let shallowest = frontier.in_order(f64::INFINITY).into_iter().min().copied().unwrap();
            assert_eq!(frontier.least_bound(), f64::from(shallowest));
            for depth in frontier.take(4, f64::INFINITY) {
                visited += 1;
                if depth < 11 {
                    (0..2).for_each(|_| frontier.push(f64::from(depth + 1), depth + 1));
                }
            }
            largest = largest.max(frontier.in_order(f64::INFINITY).len());
        }
        assert_eq!(visited, (1 << 12) - 1);
        assert!(largest <= 16 + 4 * 12, "{largest} cells were open at once");
    }
}
