//! Passes over the facilities. They split in halves whatever the thread count, so a sum has the same
//! bits on one thread as on many, and its rounding grows only with the logarithm of its length.

use std::ops::{Add, Range};

use girdle_geom::internal::ROUNDOFF;
use girdle_geom::kernel::{self, BLOCKS_PER_SUM, Block, Lanes, Viewpoint};
use rayon::prelude::*;

use crate::span;

/// A shorter stretch would not repay the lists that are made for it and then joined.
pub(crate) const BLOCKS_PER_THREAD: usize = 2048;

/// Fewer blocks take a few microseconds to sum, which is not worth offering half of them to another thread.
const BLOCKS_PER_HALF: usize = 256;

/// The error of a sum, per unit of the sum of its terms' sizes. A term passes through 32 additions in
/// its lane, 4 across lanes and at most 22 between halves; 6 are spare for forming it.
pub(crate) const SUM_ERROR: f64 = 64.0 * ROUNDOFF;

/// Adds up `part` over short ranges of `0..blocks`.
pub(crate) fn sum<T: Add<Output = T> + Send>(blocks: usize, part: impl Fn(Range<usize>) -> T + Sync) -> T {
    halve(0..blocks, BLOCKS_PER_SUM, &part, &T::add)
}

/// Merges `part` over ranges of `0..blocks` that are long enough for a thread each.
pub(crate) fn merge<T: Send>(
    blocks: usize,
    part: impl Fn(Range<usize>) -> T + Sync,
    merge: impl Fn(T, T) -> T + Sync,
) -> T {
    halve(0..blocks, BLOCKS_PER_THREAD, &part, &merge)
}

/// The distances of `count` blocks, of which `block` gives each in turn.
pub(crate) fn distances<'a>(
    view: &Viewpoint,
    count: usize,
    block: impl Fn(usize) -> &'a Block + Sync,
) -> Vec<Lanes> {
    let mut distances = vec![Lanes::default(); count];
    let measure = |(part, out): (usize, &mut [Lanes])| {
        kernel::distances(view, (0..out.len()).map(|offset| block(part * BLOCKS_PER_THREAD + offset)), out);
    };
    if count <= BLOCKS_PER_THREAD {
        measure((0, &mut distances));
    } else {
        let parts = distances.par_chunks_mut(BLOCKS_PER_THREAD).enumerate();
        span::even_fork(parts.len(), || parts.for_each(measure));
    }
    distances
}

/// `(0..count).map(item).collect()`, on every thread if `count` items fill enough blocks.
pub(crate) fn collect<T: Send>(count: usize, item: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    if count <= BLOCKS_PER_THREAD {
        (0..count).map(item).collect()
    } else {
        let shortest = BLOCKS_PER_THREAD / 4;
        span::even_fork(count / shortest, || {
            (0..count).into_par_iter().with_min_len(shortest).map(item).collect()
        })
    }
}

/// `f64::min` for numbers that are not NaN, for which one instruction is enough.
#[inline]
pub(crate) fn lesser(first: f64, second: f64) -> f64 {
    if first < second { first } else { second }
}

/// The same for `f64::max`.
#[inline]
pub(crate) fn greater(first: f64, second: f64) -> f64 {
    if first > second { first } else { second }
}

/// Joins two lists, for [`merge`].
pub(crate) fn append<T>(mut first: Vec<T>, second: Vec<T>) -> Vec<T> {
    first.extend(second);
    first
}

fn halve<T: Send>(
    range: Range<usize>,
    longest: usize,
    part: &(impl Fn(Range<usize>) -> T + Sync),
    merge: &(impl Fn(T, T) -> T + Sync),
) -> T {
    if range.len() <= longest {
        return part(range);
    }
    let middle = range.start + range.len().div_ceil(longest) / 2 * longest;
    let first = || halve(range.start..middle, longest, part, merge);
    let second = || halve(middle..range.end, longest, part, merge);
    let (first, second) =
        if range.len() > BLOCKS_PER_HALF { span::join(first, second) } else { (first(), second()) };
    merge(first, second)
}
