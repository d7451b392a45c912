//! Sorts facilities along a Hilbert curve on the faces of a cube that is turned and scaled to the data.

use std::ops::Range;

use girdle_geom::internal::{Frame, greater, lesser, vector_of};
use girdle_geom::kernel::{Block, LANES};
use rayon::slice::ParallelSliceMut;

use super::core::Core;
use crate::passes::{self, BLOCKS_PER_THREAD};
use crate::problem::Facility;
use crate::sort::sorted_keys;

const PARALLEL_SORT_FROM: usize = 8192;

/// Blocks that are filled at once.
const BATCH: usize = 16;

/// The least rift between two faces of the cube.
pub(super) const FACE_RIFT: u8 = 62;

/// A cube has only six faces, so no place on the curve is as far along as these.
const STRAY: u64 = 6 << 61;
const MERGED: u64 = u64::MAX;

/// For each place, its position on the curve in the high bits and its facility in the low bits.
pub(super) struct Order {
    pub keys: Vec<u64>,
    index_bits: u32,
}

impl Order {
    pub fn as_given() -> Self {
        Self { keys: Vec::new(), index_bits: 0 }
    }

    /// The strays come last.
    pub fn along_curve(facilities: &[Facility], Core { cap, strays }: &Core) -> Self {
        let index_bits = facilities.len().next_power_of_two().ilog2();
        let frame = Frame::at(cap.center);
        let zoom = if cap.radius < 0.75 { 1.0 / cap.radius.tan() } else { 1.0 };
        // In one loop, each key would wait for a long chain of operations.
        let keys = sorted_keys(facilities.len(), |indices| {
            let squares = facilities[indices.clone()].iter().map(|f| frame.local(vector_of(f.point())));
            let mut keys: Vec<_> = squares.map(|local| square(local, zoom)).collect();
            for (key, index) in keys.iter_mut().zip(indices.clone()) {
                *key = position(*key) >> index_bits << index_bits | index as u64;
            }
            for &stray in strays.iter().filter(|stray| indices.contains(stray)) {
                keys[stray - indices.start] = STRAY | stray as u64;
            }
            keys
        });
        Self { keys, index_bits }
    }

    /// Keeps one of the facilities at each place, and returns the places where there were several, in
    /// order, each with what `weigh` makes of their indices.
    pub fn merge(
        &mut self,
        facilities: &[Facility],
        weigh: impl Fn(&mut dyn Iterator<Item = usize>) -> f64,
    ) -> Vec<(usize, f64)> {
        let bits = self.index_bits;
        let index = |key: u64| (key & ((1 << bits) - 1)) as usize;
        // Adding zero turns -0 into 0.
        let xyz = |&key: &u64| facilities[index(key)].point().xyz().map(|part| (part + 0.0).to_bits());
        let keys = &self.keys;
        let repeats = |blocks: Range<usize>| {
            let places = (blocks.start * LANES).max(1)..keys.len().min(blocks.end * LANES);
            places.filter(|&place| keys[place] >> bits == keys[place - 1] >> bits).collect()
        };
        let repeats = passes::merge(keys.len().div_ceil(LANES), repeats, passes::append);

        let (mut merged, mut removed) = (Vec::new(), 0);
        for run in repeats.chunk_by(|&place, &next| place + 1 == next) {
            let mut place = run[0] - 1;
            let square = &mut self.keys[place..=place + run.len()];
            if square.len() < PARALLEL_SORT_FROM {
                square.sort_by_key(xyz);
            } else {
                square.par_sort_by_key(xyz);
            }
            for copies in square.chunk_by_mut(|key, next| xyz(key) == xyz(next)) {
                if copies.len() > 1 {
                    merged.push((place - removed, weigh(&mut copies.iter().copied().map(index))));
                    copies[1..].fill(MERGED);
                    removed += copies.len() - 1;
                }
                place += copies.len();
            }
        }
        if removed > 0 {
            self.keys.retain(|&key| key != MERGED);
        }
        merged
    }

    /// The places of the strays.
    pub fn strays(&self) -> Range<usize> {
        self.keys.partition_point(|&key| key < STRAY)..self.keys.len()
    }

    /// For each place, how many low bits of its position must be ignored to make it that of the place before. The
    /// places within a box of the curve are those of a run with no more than some number.
    pub fn rifts(&self) -> Vec<u8> {
        let (keys, bits) = (&self.keys, self.index_bits);
        let rift = |pair: &[u64]| (u64::BITS - ((pair[0] ^ pair[1]) >> bits << bits).leading_zeros()) as u8;
        let mut rifts = vec![0; keys.len()];
        passes::fill(rifts.get_mut(1..).unwrap_or_default(), BLOCKS_PER_THREAD * LANES, |start, out| {
            out.iter_mut().zip(keys[start..].windows(2)).for_each(|(out, pair)| *out = rift(pair));
        });
        rifts
    }

    /// The facilities in this order, with these weights.
    pub fn blocks(&self, facilities: &[Facility], weight: impl Fn(&Facility) -> f64 + Sync) -> Vec<Block> {
        if self.keys.is_empty() {
            let block =
                |at: usize| Block::new(facilities[at * LANES..].iter().map(|f| (f.point(), weight(f))));
            return passes::collect(facilities.len().div_ceil(LANES), block);
        }
        let (mask, batches) = ((1 << self.index_bits) - 1, self.keys.len().div_ceil(BATCH * LANES));
        let batches = passes::collect_batches(batches, BATCH, |batch| {
            // A loop that does nothing but fetch waits for many facilities at once.
            let keys = self.keys[batch * BATCH * LANES..].iter().take(BATCH * LANES);
            let members: Vec<_> = keys.map(|&key| facilities[(key & mask) as usize]).collect();
            let mut blocks = [Block::default(); BATCH];
            Facility::pack(&members, &weight, &mut blocks);
            blocks
        });
        let mut blocks = batches.into_flattened();
        blocks.truncate(self.keys.len().div_ceil(LANES));
        blocks
    }
}

/// The square of a fine grid in which a vector meets the cube: the face, and then 24 bits each of x and y.
#[inline]
fn square([a, b, c]: [f64; 3], zoom: f64) -> u64 {
    /// Adding it leaves a number's whole part in the low bits.
    const WHOLE: f64 = (1_u64 << 52) as f64;
    const HALF_SIDE: f64 = (1 << 23) as f64;
    let (axis, up, x, y) = if b.abs() > a.abs() { (2, b, c, a) } else { (0, a, b, c) };
    let (axis, up, x, y) = if c.abs() >= up.abs() { (4, c, a, b) } else { (axis, up, x, y) };
    let scale = zoom * HALF_SIDE / up.abs();
    let grid = |part: f64| {
        let within = lesser(greater(part * scale, 1.0 - HALF_SIDE), HALF_SIDE);
        (within + (WHOLE + HALF_SIDE - 1.0)).to_bits() & 0xff_ffff
    };
    (axis + (up.to_bits() >> 63)) << 48 | grid(x) << 24 | grid(y)
}

/// Three bits of face, then 48 along the curve.
#[inline]
fn position(square: u64) -> u64 {
    let (mut key, mut turn) = (square >> 48, 0);
    for shift in [20, 16, 12, 8, 4, 0] {
        let entry = HILBERT[turn | (square >> (20 + shift) & 0xf0 | square >> shift & 15) as usize];
        (key, turn) = (key << 8 | u64::from(entry & 255), usize::from(entry & 0x300));
    }
    key << 13
}

/// From a square's turn (two bits) and a place in its 16 by 16 grid (four bits each of x and y) to that
/// place's turn and its position along the curve (eight bits).
static HILBERT: [u16; 1024] = {
    let mut table = [0; 1024];
    let mut index = 0;
    while index < table.len() {
        let (mut swapped, mut flipped, mut position) = (index >> 8 & 1, index >> 9, 0);
        let mut bit = 4;
        while bit > 0 {
            bit -= 1;
            let (x, y) = (index >> (4 + bit) & 1 ^ flipped, index >> bit & 1 ^ flipped);
            let (x, y) = if swapped == 1 { (y, x) } else { (x, y) };
            position = position << 2 | (3 * x) ^ y;
            if y == 0 {
                (swapped, flipped) = (swapped ^ 1, flipped ^ x);
            }
        }
        table[index] = (flipped << 9 | swapped << 8 | position) as u16;
        index += 1;
    }
    table
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_curve_moves_to_a_neighbouring_square_at_every_step() {
        let key = |(x, y): (i32, i32)| {
            position(square([f64::from(x) / 32.0 + 0.01, f64::from(y) / 32.0 + 0.01, 1.0], 1.0))
        };
        let mut squares: Vec<_> = (-32..32).flat_map(|x| (-32..32).map(move |y| (x, y))).collect();
        squares.sort_by_key(|&square| key(square));
        for pair in squares.windows(2) {
            assert_eq!((pair[0].0 - pair[1].0).abs() + (pair[0].1 - pair[1].1).abs(), 1, "{pair:?}");
        }
    }
}
