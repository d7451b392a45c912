//! A Hilbert curve on the faces of a cube.

use fearless_simd::dispatch;

use super::level::Level;
use crate::frame::Frame;
use crate::numeric::{greater, lesser};
use crate::point::Point;

/// Of a coordinate on a face.
const BITS: u32 = 24;

/// Points go through short loops this many at a time, which the compiler turns into vector code.
const BATCH: usize = 64;

/// The cube, turned and scaled to some data.
#[derive(Clone, Copy, Debug)]
pub struct Curve {
    /// The cube's axes.
    pub frame: Frame,
    /// How many times the middle of a face is enlarged. What then lies beyond its edge counts as on it.
    pub zoom: f64,
}

impl Curve {
    /// For each item, three bits of face and then 48 along the curve, from the highest bit down.
    pub fn positions<T>(&self, level: Level, items: &[T], point: impl Fn(&T) -> Point) -> Vec<u64> {
        let mut positions = vec![0; items.len()];
        dispatch!(level.token, _simd => {
            let [mut faces, mut xs, mut ys] = [[0; BATCH]; 3];
            for (items, positions) in items.chunks(BATCH).zip(positions.chunks_mut(BATCH)) {
                for (at, item) in items.iter().enumerate().take(BATCH) {
                    [faces[at], xs[at], ys[at]] = self.square(point(item));
                }
                for at in 0..items.len().min(BATCH) {
                    [xs[at], ys[at]] = digits(xs[at], ys[at]);
                }
                for (at, position) in positions.iter_mut().enumerate().take(BATCH) {
                    *position = u64::from(faces[at]) << 61 | (spaced(xs[at]) << 1 | spaced(ys[at])) << 13;
                }
            }
        });
        positions
    }

    /// The face that a point's direction meets, and the column and the row of a fine grid on it.
    #[inline(always)]
    fn square(&self, point: Point) -> [u32; 3] {
        /// Adding it leaves a number's whole part in the low bits.
        const WHOLE: f64 = (1_u64 << 52) as f64;
        const HALF_SIDE: f64 = (1 << (BITS - 1)) as f64;
        let [a, b, c] = self.frame.local(point.0);
        let (axis, up, x, y) = if b.abs() >= a.abs() { (2, b, c, a) } else { (0, a, b, c) };
        let (axis, up, x, y) = if c.abs() >= up.abs() { (4, c, a, b) } else { (axis, up, x, y) };
        let scale = self.zoom * HALF_SIDE / up.abs();
        let grid = |part: f64| {
            let within = lesser(greater(part * scale, 1.0 - HALF_SIDE), HALF_SIDE);
            (within + (WHOLE + HALF_SIDE - 1.0)).to_bits() as u32
        };
        [axis + u32::from(up.is_sign_negative()), grid(x), grid(y)]
    }
}

/// The high and the low bits of a square's position in base 4.
///
/// Within each square of a coarser grid, the curve may be turned by a half (`f`), and it is transposed if `f ^ g`. A bit of the
/// column and one of the row change `f` and `g` by a map that is affine over bits. Composing runs of 1, 2, 4 … such maps gives
/// them for all bits at once.
#[inline(always)]
fn digits(x: u32, y: u32) -> [u32; 2] {
    let (differ, all) = (x ^ y, (1 << BITS) - 1);
    // Where the bits agree, `g ^= !x ^ f`. Where they differ, `f ^= !y ^ g`.
    let mut matrix = [[!0, differ], [!differ, !0]];
    let mut state = [differ & !y & all, !differ & !x & all];
    for run in [1, 2, 4, 8, 16] {
        let [[a, b], [c, d]] = matrix;
        let apply = |f: u32, g: u32| [(a & f >> run) ^ (b & g >> run), (c & f >> run) ^ (d & g >> run)];
        let ([f, g], first, second) = (apply(state[0], state[1]), apply(a, c), apply(b, d));
        (state, matrix) = ([state[0] ^ f, state[1] ^ g], [[first[0], second[0]], [first[1], second[1]]]);
    }
    let [f, g] = [state[0] >> 1, state[1] >> 1];
    [x ^ f ^ (differ & (f ^ g)), differ]
}

/// With a zero before each bit.
#[inline(always)]
fn spaced(bits: u32) -> u64 {
    let mut spaced = u64::from(bits);
    for gap in [16, 8, 4, 2, 1] {
        spaced = (spaced | spaced << gap) & (u64::MAX / ((1 << gap) + 1));
    }
    spaced
}

#[cfg(test)]
mod tests {
    use rand::rngs::ChaCha8Rng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    fn plain_position([face, x, y]: [u32; 3]) -> u64 {
        let (mut position, mut swapped, mut flipped) = (u64::from(face), 0, 0);
        for bit in (0..BITS).rev() {
            let (x, y) = (x >> bit & 1 ^ flipped, y >> bit & 1 ^ flipped);
            let (x, y) = if swapped == 1 { (y, x) } else { (x, y) };
            position = position << 2 | u64::from((3 * x) ^ y);
            if y == 0 {
                (swapped, flipped) = (swapped ^ 1, flipped ^ x);
            }
        }
        position << 13
    }

    #[test]
    fn every_level_gives_the_positions_of_a_loop_over_bits() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let point = |_| Point::from_xyz([(); 3].map(|()| random.random_range(-1.0..1.0))).unwrap();
        let points = Vec::from_iter((0..1000).map(point));
        for zoom in [1.0, 3.0] {
            let curve = Curve { frame: Frame::at(points[0]), zoom };
            let plain = Vec::from_iter(points.iter().map(|&point| plain_position(curve.square(point))));
            for level in Level::available() {
                assert!(curve.positions(level, &points, |&point| point) == plain, "{}", level.name());
            }
        }
    }

    #[test]
    fn the_curve_moves_to_a_neighbouring_square_at_every_step() {
        let mut squares = Vec::from_iter((0..64_u32).flat_map(|x| (0..64_u32).map(move |y| (x, y))));
        squares.sort_by_key(|&(x, y)| plain_position([0, x << (BITS - 6), y << (BITS - 6)]));
        for pair in squares.windows(2) {
            assert_eq!(pair[0].0.abs_diff(pair[1].0) + pair[0].1.abs_diff(pair[1].1), 1, "{pair:?}");
        }
    }
}
