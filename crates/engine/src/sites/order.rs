//! Sorts facilities along a Z-order curve on the faces of a cube that is turned and scaled to the data.

use girdle_geom::internal::{Frame, vector_of};
use rayon::slice::ParallelSliceMut;

use super::Cap;
use crate::{Facility, passes};

const PARALLEL_SORT_FROM: usize = 8192;

/// For each place, its position on the curve in the high bits and its facility in the low bits.
pub(super) struct Order {
    pub keys: Vec<u64>,
    pub index_bits: u32,
}

impl Order {
    pub fn as_given() -> Self {
        Self { keys: Vec::new(), index_bits: 0 }
    }

    pub fn along_curve(facilities: &[Facility], cap: Cap) -> Self {
        let index_bits = facilities.len().next_power_of_two().ilog2();
        let frame = Frame::at(cap.center);
        let zoom = if cap.radius < 0.75 { 1.0 / cap.radius.tan() } else { 1.0 };
        let mut keys = passes::collect(facilities.len(), |index| {
            let key = position(frame.local(vector_of(facilities[index].point())), zoom);
            key >> index_bits << index_bits | index as u64
        });
        if keys.len() < PARALLEL_SORT_FROM {
            keys.sort_unstable();
        } else {
            keys.par_sort_unstable();
        }
        Self { keys, index_bits }
    }

    #[inline]
    pub fn index(&self, place: usize) -> usize {
        self.keys.get(place).map_or(place, |key| (key & ((1 << self.index_bits) - 1)) as usize)
    }
}

/// Three bits of face, then 30 bits each of two coordinates, interleaved.
#[inline]
fn position(local: [f64; 3], zoom: f64) -> u64 {
    let sizes = local.map(f64::abs);
    let axis = usize::from(sizes[1] > sizes[0]);
    let axis = if sizes[2] >= sizes[axis] { 2 } else { axis };
    let scale = zoom / sizes[axis];
    let [first, second] = [1, 2].map(|step| {
        let grid = (local[(axis + step) % 3] * scale + 1.0) * f64::from(1 << 29);
        spread_bits((grid as u32).min((1 << 30) - 1))
    });
    let face = 2 * axis as u64 + u64::from(local[axis] < 0.0);
    face << 61 | first << 2 | second << 1
}

/// Puts a zero before each bit.
fn spread_bits(value: u32) -> u64 {
    const STEPS: [(u32, u64); 5] = [
        (16, 0x0000_ffff_0000_ffff),
        (8, 0x00ff_00ff_00ff_00ff),
        (4, 0x0f0f_0f0f_0f0f_0f0f),
        (2, 0x3333_3333_3333_3333),
        (1, 0x5555_5555_5555_5555),
    ];
    STEPS.iter().fold(u64::from(value), |bits, (shift, mask)| (bits | bits << shift) & mask)
}
