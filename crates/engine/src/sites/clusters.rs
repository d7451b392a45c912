//! Ever coarser summaries of the facilities, so that a large cell need not look at each of them.

use girdle_geom::Point;
use girdle_geom::internal::{ROUNDOFF, Vector, point_along, vector_of};
use girdle_geom::kernel::{Block, LANES, Spread};

use super::{Layer, Sites, arc_above_chord};
use crate::passes;

/// A layer of fewer clusters costs less than the rest of a cell's work.
const FEWEST_CLUSTERS: usize = 24;

/// A finest layer up to this size may have half as many clusters as there are facilities. A larger one is
/// slow to build, and must have an eighth to be worth it.
const SMALL_LAYER: usize = 1 << 16;

/// Bounds the length of every sum here, and so its rounding.
const MOST_PARTS: usize = 64;

/// Covers the rounding of sums of 64 terms through the at most 40 layers.
const SUM_ERROR: f64 = 8192.0 * ROUNDOFF;

/// One summary: clusters that each hold the facilities in a box of the space-filling curve.
pub(crate) struct Clusters {
    blocks: Vec<Block>,
    spreads: Vec<Spread>,
    drift: f64,
}

/// Measured by chords, about the centre of mass inside the sphere, so that parts combine exactly.
#[derive(Clone, Copy)]
struct Cluster {
    key: u64,
    mean: Vector,
    weight: f64,
    variance: f64,
    radius: f64,
}

impl Clusters {
    /// The layers for sorted sites, finest first.
    pub fn layers(sites: &Sites) -> Vec<Self> {
        let facility = |place| {
            let (point, weight) = sites.get(place);
            Cluster {
                key: sites.order.keys[place],
                mean: vector_of(point),
                weight,
                variance: 0.0,
                radius: 0.0,
            }
        };
        let mut clusters: Vec<Cluster> = Vec::new();
        let mut layers = Vec::new();
        for shift in shifts(sites) {
            clusters = if layers.is_empty() {
                gather(sites.count, facility, shift)
            } else {
                gather(clusters.len(), |index| clusters[index], shift)
            };
            layers.push(Self::new(&clusters, sites.cap.radius));
        }
        layers
    }

    fn new(clusters: &[Cluster], data_radius: f64) -> Self {
        let count = clusters.len().div_ceil(LANES);
        let members = |block: usize| clusters[block * LANES..].iter().take(LANES);
        // A weight that is too small only weakens a bound.
        let weighted = |cluster: &Cluster| (cluster.point(), cluster.weight * (1.0 - SUM_ERROR));
        let blocks = passes::collect(count, |block| Block::new(members(block).map(weighted)));
        let spreads = passes::collect(count, |block| {
            let mut spread = Spread::default();
            for (lane, cluster) in members(block).enumerate() {
                let depth = (1.0 - cluster.mean.norm()).abs();
                let chord = (cluster.radius + depth).min(2.0) * (1.0 + SUM_ERROR);
                let stretch = (1.0 + SUM_ERROR) * (1.0 + chord * chord / 6.0);
                spread.rms[lane] = (cluster.variance + depth * depth).sqrt() * stretch;
                spread.radius[lane] = arc_above_chord(chord);
            }
            spread
        });
        // Each layer rounds a mean once, and sums offsets no longer than the data is wide.
        Self { blocks, spreads, drift: 96.0 * ROUNDOFF + 2.0 * SUM_ERROR * data_radius }
    }

    pub fn layer(&self) -> Layer<'_> {
        Layer { blocks: &self.blocks, spreads: &self.spreads, drift: self.drift }
    }
}

impl Cluster {
    fn of(parts: &[Self]) -> Self {
        let first = parts[0];
        let weight: f64 = parts.iter().map(|part| part.weight).sum();
        let moment: Vector = parts.iter().map(|part| (part.mean - first.mean) * part.weight).sum();
        let mean = first.mean + moment / weight;
        let (mut scatter, mut radius) = (0.0, 0.0_f64);
        for part in parts {
            let squared = (part.mean - mean).norm_squared();
            scatter += part.weight * (part.variance + squared);
            radius = radius.max(part.radius + squared.sqrt());
        }
        Self { key: first.key, mean, weight, variance: scatter / weight, radius }
    }

    fn point(&self) -> Point {
        // A cluster lies within one face of the cube, so its mean is never near zero.
        point_along(self.mean).unwrap_or(Point::NORTH_POLE)
    }
}

/// For each layer, how many low bits of a key to ignore.
fn shifts(sites: &Sites) -> Vec<u32> {
    if sites.count < 8 * FEWEST_CLUSTERS {
        return Vec::new();
    }
    let keys = &sites.order.keys;
    let tally = |blocks| {
        let mut boundaries = [0_usize; 64];
        for place in sites.places(blocks).filter(|&place| place > 0) {
            boundaries[(keys[place] ^ keys[place - 1]).max(1).ilog2() as usize] += 1;
        }
        boundaries
    };
    let boundaries =
        passes::merge(sites.blocks.len(), tally, |a, b| std::array::from_fn(|bit| a[bit] + b[bit]));

    let mut shifts = Vec::new();
    let mut most = (sites.count / 8).max(SMALL_LAYER.min(sites.count / 2));
    for shift in sites.order.index_bits..=61 {
        let count = 1 + boundaries[shift as usize..].iter().sum::<usize>();
        if count <= most && most >= FEWEST_CLUSTERS {
            shifts.push(shift);
            most = count.max(most / MOST_PARTS) * 3 / 5;
        }
    }
    shifts
}

/// Merges runs of parts whose keys agree above `shift`.
fn gather(count: usize, part: impl Fn(usize) -> Cluster + Sync, shift: u32) -> Vec<Cluster> {
    let merge_runs = |blocks: std::ops::Range<usize>| {
        let mut clusters = Vec::new();
        let mut run: Vec<Cluster> = Vec::with_capacity(MOST_PARTS);
        for next in (blocks.start * LANES..count.min(blocks.end * LANES)).map(&part) {
            if run.len() == MOST_PARTS
                || run.first().is_some_and(|first| (first.key ^ next.key) >> shift != 0)
            {
                clusters.push(Cluster::of(&run));
                run.clear();
            }
            run.push(next);
        }
        clusters.push(Cluster::of(&run));
        vec![clusters]
    };
    passes::merge(count.div_ceil(LANES), merge_runs, passes::append).concat()
}
