//! A balanced tree of capsules.

use std::ops::ControlFlow::{self, Continue};

use super::capsule::{Capsule, LENGTH_ERROR};
use crate::numeric::Vector;

/// A node takes about as much memory as an edge, and as long to test.
const LEAF_ITEMS: usize = 8;

pub trait Bounded {
    fn bound(&self) -> Capsule;
}

#[derive(Clone, Debug)]
pub struct Tree<T> {
    items: Vec<T>,
    /// Node `k` has the children `2k + 1` and `2k + 2`, which each take half of its items.
    bounds: Vec<Capsule>,
}

impl<T: Bounded> Tree<T> {
    pub fn new(mut items: Vec<T>) -> Self {
        let mut bounds = room_for(&items);
        build(0, &mut items, &mut bounds);
        Self { items, bounds }
    }

    /// For items that follow each other, which need no sorting. Each capsule runs from the start of its first item to the
    /// end of its last.
    pub fn in_order(items: Vec<T>) -> Self {
        let mut bounds = room_for(&items);
        build_in_order(0, &items, &mut bounds);
        Self { items, bounds }
    }

    /// Visits at least the items in capsules whose `gap` is within `reach`, the nearer ones first as a rule. Each visit
    /// returns the reach that is left.
    pub fn search(&self, gap: impl Fn(&Capsule) -> f64, mut reach: f64, mut visit: impl FnMut(&T) -> f64) {
        self.search_node(0, &self.items, &gap, &mut reach, &mut visit);
    }

    /// Visits nodes in the order of their items, and the parts of those for which `visit` returns true. The last parts are
    /// single items.
    pub fn walk<'a, B>(
        &'a self,
        visit: &mut impl FnMut(&Capsule, &'a [T]) -> ControlFlow<B, bool>,
    ) -> ControlFlow<B> {
        if self.items.is_empty() { Continue(()) } else { self.walk_node(0, &self.items, visit) }
    }

    /// Counts the items that pass `test`, which none may do in a capsule that fails `may_pass`.
    pub fn count(&self, may_pass: impl Fn(&Capsule) -> bool, test: impl Fn(&T) -> bool) -> usize {
        self.count_node(0, &self.items, &may_pass, &test)
    }

    fn search_node(
        &self,
        node: usize,
        items: &[T],
        gap: &impl Fn(&Capsule) -> f64,
        reach: &mut f64,
        visit: &mut impl FnMut(&T) -> f64,
    ) {
        let Some(children) = children(node, items) else {
            return items.iter().for_each(|item| *reach = visit(item));
        };
        let [first, second] = children.map(|(node, items)| (gap(&self.bounds[node]), node, items));
        for (own, node, items) in if first.0 <= second.0 { [first, second] } else { [second, first] } {
            if own <= *reach + LENGTH_ERROR {
                self.search_node(node, items, gap, reach, visit);
            }
        }
    }

    fn walk_node<'a, B>(
        &self,
        node: usize,
        items: &'a [T],
        visit: &mut impl FnMut(&Capsule, &'a [T]) -> ControlFlow<B, bool>,
    ) -> ControlFlow<B> {
        if !visit(&self.bounds[node], items)? || items.len() == 1 {
            return Continue(());
        }
        match children(node, items) {
            Some(both) => both.into_iter().try_for_each(|(node, items)| self.walk_node(node, items, visit)),
            None => items.chunks(1).try_for_each(|item| visit(&item[0].bound(), item).map_continue(drop)),
        }
    }

    fn count_node(
        &self,
        node: usize,
        items: &[T],
        may_pass: &impl Fn(&Capsule) -> bool,
        test: &impl Fn(&T) -> bool,
    ) -> usize {
        match children(node, items) {
            _ if !may_pass(&self.bounds[node]) => 0,
            Some(both) => {
                both.iter().map(|&(node, items)| self.count_node(node, items, may_pass, test)).sum()
            }
            None => items.iter().filter(|item| test(item)).count(),
        }
    }
}

#[inline]
fn children<T>(node: usize, items: &[T]) -> Option<[(usize, &[T]); 2]> {
    let (first, second) = items.split_at(items.len() / 2);
    (items.len() > LEAF_ITEMS).then_some([(2 * node + 1, first), (2 * node + 2, second)])
}

fn room_for<T>(items: &[T]) -> Vec<Capsule> {
    vec![Capsule::default(); 2 * items.len().div_ceil(LEAF_ITEMS).next_power_of_two() - 1]
}

fn build_in_order<T: Bounded>(node: usize, items: &[T], bounds: &mut [Capsule]) {
    let Some((first, last)) = items.first().zip(items.last()) else { return };
    let ends = [first.bound().ends[0], last.bound().ends[1]];
    bounds[node] = match children(node, items) {
        Some(both) => {
            both.iter().for_each(|&(node, items)| build_in_order(node, items, bounds));
            Capsule::between(ends, both.iter().map(|&(node, _)| bounds[node]))
        }
        None => Capsule::between(ends, items.iter().map(T::bound)),
    };
}

fn build<T: Bounded>(node: usize, items: &mut [T], bounds: &mut [Capsule]) {
    let ends = items.iter().flat_map(|item| item.bound().ends);
    let nothing = (Vector::repeat(f64::INFINITY), Vector::repeat(f64::NEG_INFINITY));
    let (low, high) = ends.fold(nothing, |(low, high), end| (low.inf(&end), high.sup(&end)));
    let axis = (high - low).imax();
    bounds[node] = Capsule::around(items.iter().map(T::bound), axis);
    if items.len() > LEAF_ITEMS {
        let (half, middle) =
            (items.len() / 2, |item: &T| item.bound().ends.iter().map(|end| end[axis]).sum::<f64>());
        items.select_nth_unstable_by(half, |a, b| middle(a).total_cmp(&middle(b)));
        let (first, second) = items.split_at_mut(half);
        build(2 * node + 1, first, bounds);
        build(2 * node + 2, second, bounds);
    }
}
