//! Numbers the pairs, triples or quadruples of `0..count`, so that any range of them can be walked
//! without storing one. The order is colexicographic: the smallest member changes fastest.

use std::ops::Range;

/// All sets of `size` members, from 2 to 4, out of at most 2³⁰.
#[derive(Clone, Copy, Debug)]
pub struct Tuples {
    /// How many there are to choose from.
    pub count: usize,
    /// The members in a tuple.
    pub size: usize,
}

/// Tuples that differ only in their smallest member.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// The smallest member of each.
    pub span: Range<usize>,
    /// The other members in rising order, as many as there are.
    pub rest: [usize; 3],
}

/// A range of tuples, row by row.
pub struct Rows {
    next: [usize; 4],
    size: usize,
    left: usize,
}

/// A site, or with sign -1 its antipode.
#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    pub index: usize,
    pub sign: f64,
}

/// Members 0 and 2 lie at the worst distance on one side of a circle, and 1 and 3 on the other. A great
/// circle has the antipode of member 0 as member 1, so a triple fills all four.
pub(super) type Candidate = [Member; 4];

/// Candidates that differ only in the index of member 2.
pub(super) struct Fan {
    pub span: Range<usize>,
    pub members: Candidate,
}

impl Tuples {
    /// How many tuples there are.
    pub fn total(self) -> u128 {
        choose(self.count, self.size)
    }

    /// The `length` tuples from number `start` on, or as many of them as exist.
    pub fn rows(self, start: u64, length: u64) -> Rows {
        let left = self.total().saturating_sub(start.into()).min(length.into()) as usize;
        Rows { next: self.tuple(start), size: self.size, left }
    }

    fn tuple(self, number: u64) -> [usize; 4] {
        let (mut tuple, mut left) = ([0; 4], u128::from(number));
        for size in (1..=self.size).rev() {
            let (mut low, mut high) = (0, self.count);
            while high - low > 1 {
                let middle = low.midpoint(high);
                (low, high) = if choose(middle, size) <= left { (middle, high) } else { (low, middle) };
            }
            tuple[size - 1] = low;
            left -= choose(low, size);
        }
        tuple
    }
}

impl Iterator for Rows {
    type Item = Row;

    #[inline]
    fn next(&mut self) -> Option<Row> {
        let ([first, rest @ ..], last) = (self.next, self.size - 1);
        let span = first..rest[0].min(first + self.left);
        self.left -= span.len();
        let carried = (1..last).find(|&at| self.next[at] + 1 < self.next[at + 1]).unwrap_or(last);
        self.next[carried] += 1;
        (0..carried).for_each(|at| self.next[at] = at);
        (!span.is_empty()).then_some(Row { span, rest })
    }
}

fn choose(count: usize, size: usize) -> u128 {
    let falling: u128 = (0..size).map(|taken| count.saturating_sub(taken) as u128).product();
    falling / (1..=size as u128).product::<u128>()
}

impl Row {
    /// The four ways to put a triple on the sides of a great circle, or the three ways to pair off a
    /// quadruple.
    #[inline]
    pub(super) fn fans(self, is_great: bool) -> impl Iterator<Item = Fan> {
        (0..if is_great { 4 } else { 3 }).map(move |way| {
            let member = |index, sign| Member { index, sign };
            let members = if is_great {
                let ([middle, last, _], signs) = (self.rest, [1.0, -1.0]);
                [
                    member(last, 1.0),
                    member(last, -1.0),
                    member(0, signs[way % 2]),
                    member(middle, signs[way / 2]),
                ]
            } else {
                let turned = |step: usize| member(self.rest[(way + step) % 3], 1.0);
                [turned(0), turned(1), member(0, 1.0), turned(2)]
            };
            Fan { span: self.span.clone(), members }
        })
    }
}

impl Fan {
    #[inline]
    pub fn candidate(&self, index: usize) -> Candidate {
        let mut members = self.members;
        members[2].index = index;
        members
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listed(tuples: Tuples, start: u64, length: u64) -> Vec<Vec<usize>> {
        let members = |row: Row| row.span.map(move |first| [&[first], &row.rest[..tuples.size - 1]].concat());
        tuples.rows(start, length).flat_map(members).collect()
    }

    #[test]
    fn pieces_of_any_length_hold_every_tuple_once() {
        for (count, size) in (0..10).flat_map(|count| (2..=4).map(move |size| (count, size))) {
            let tuples = Tuples { count, size };
            let subsets = (0_u32..1 << count).filter(|bits| bits.count_ones() as usize == size);
            let expected: Vec<Vec<_>> =
                subsets.map(|bits| (0..count).filter(|at| bits >> at & 1 == 1).collect()).collect();
            assert_eq!(tuples.total(), expected.len() as u128);
            for length in [1, 2, 7, 500] {
                let pieces = (0..300).flat_map(|piece| listed(tuples, piece * length, length));
                assert_eq!(pieces.collect::<Vec<_>>(), expected);
            }
        }
    }

    #[test]
    fn the_largest_input_does_not_overflow() {
        let tuples = Tuples { count: 1 << 30, size: 4 };
        assert_eq!(tuples.total().ilog2(), 115);
        assert_eq!(listed(tuples, choose(100_000, 4) as u64, 1), [[0, 1, 2, 100_000]]);
    }
}
