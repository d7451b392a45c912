//! A binary tree of weighted caps over sorted facilities, which lets a band pass over a neighbourhood at once.
//!
//! A run of the curve parts where it leaves its largest box.

use std::ops::Range;

use girdle_geom::Point;
use girdle_geom::internal::{ROUNDOFF, Vector, point_along, vector_of};

use super::cap::arc_above_chord;
use super::sites::Sites;
use crate::{passes, span};

/// Looking at this many caps is quicker than opening them.
const WIDEST_TOP: usize = 96;

/// A shorter run is not worth offering half of it to another thread.
const SHORTEST_FORK: usize = 2048;

pub(crate) struct Nest {
    /// The two parts of every cap that has any.
    pub pairs: Vec<[Node; 2]>,
    /// Nodes that hold every facility once.
    pub top: Vec<Node>,
}

/// A cap, which is a single facility if it has no radius.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub center: Point,
    /// It has passed through one sum for each generation below, of which there are at most 82: 52 part the boxes of
    /// the curve, and 30 halve what is in one box.
    pub weight: f64,
    pub radius: f64,
    /// Their place among the pairs.
    pub parts: u32,
}

/// Two corners of a box that holds a node's facilities.
type Corners = [Vector; 2];

impl Nest {
    pub fn new(sites: &Sites) -> Self {
        let mut pairs = passes::collect(sites.count - 1, |_| [Node::of_site(sites, 0); 2]);
        let mut top = vec![grow(sites, 0..sites.count, &mut pairs, 0).0];
        while top.len() < WIDEST_TOP.min(sites.count) {
            let widest = (0..top.len()).max_by(|&a, &b| top[a].radius.total_cmp(&top[b].radius)).unwrap_or(0);
            top.splice(widest..=widest, pairs[top[widest].parts as usize]);
        }
        Self { pairs, top }
    }
}

impl Node {
    fn of_site(sites: &Sites, place: usize) -> Self {
        let (center, weight) = sites.get(place);
        Self { center, weight, radius: 0.0, parts: 0 }
    }
}

/// The node over some places. Its descendants fill `below`, which begins at the place `start` among the pairs.
fn grow(sites: &Sites, places: Range<usize>, below: &mut [[Node; 2]], start: usize) -> (Node, Corners) {
    let Some((parts, rest)) = below.split_first_mut() else {
        let node = Node::of_site(sites, places.start);
        return (node, [vector_of(node.center); 2]);
    };
    let parting = parting(&sites.rifts, places.clone());
    let (first_below, second_below) = rest.split_at_mut(parting - places.start - 1);
    let second_start = start + 1 + first_below.len();
    let mut first = || grow(sites, places.start..parting, first_below, start + 1);
    let mut second = || grow(sites, parting..places.end, second_below, second_start);
    let (first, second) =
        if places.len() < SHORTEST_FORK { (first(), second()) } else { span::join(first, second) };
    *parts = [first.0, second.0];

    let corners = [first.1[0].inf(&second.1[0]), first.1[1].sup(&second.1[1])];
    let center = point_along(corners[0] + corners[1]).unwrap_or(first.0.center);
    let squared_chords =
        places.map(|place| (vector_of(sites.get(place).0) - vector_of(center)).norm_squared());
    let chord = squared_chords.fold(0.0, f64::max).sqrt() * (1.0 + 8.0 * ROUNDOFF);
    let weight = first.0.weight + second.0.weight;
    (Node { center, weight, radius: arc_above_chord(chord), parts: start as u32 }, corners)
}

/// The place after the widest rift in a run, or its middle if it lies in one box.
fn parting(rifts: &[u8], places: Range<usize>) -> usize {
    let inner = &rifts[places.start + 1..places.end];
    let widest = inner.iter().copied().max().filter(|&rift| rift > 0);
    let at = widest.and_then(|widest| inner.iter().position(|&rift| rift == widest));
    places.start + 1 + at.unwrap_or(inner.len() / 2)
}
