//! Works on the pieces of a file on every thread, and takes the results in the file's order.
//!
//! On two cores that saves a third of the time to load 3 million rows of CSV, together with making the table on both.

use rayon::prelude::*;

use crate::input::bytes::blocks::BLOCK_BYTES;
use crate::input::error::Result;

/// Pieces worked on at once: enough to keep every thread busy, and few enough to take little memory.
const PIECES_PER_THREAD: usize = 2;
const FEWEST_PIECES: usize = 12;

/// Where pieces are larger, fewer are worked on at once.
const BYTES_PER_PIECE: usize = 4 * BLOCK_BYTES;

/// About the bytes of a piece, if the file can make that as large as it likes.
pub type Size<Piece> = fn(&Piece) -> usize;

fn up_to<P>(count: usize, pieces: impl Iterator<Item = Result<P>>, size: Size<P>) -> Vec<Result<P>> {
    let (mut batch, mut bytes) = (Vec::new(), 0);
    for piece in pieces.take(count) {
        bytes += piece.as_ref().map_or(0, size);
        batch.push(piece);
        if bytes >= count * BYTES_PER_PIECE {
            break;
        }
    }
    batch
}

/// While some pieces are worked on, the next are read and the last are taken. None is read after one that failed.
pub fn in_order<Piece: Send, Done: Send>(
    pieces: impl Iterator<Item = Result<Piece>> + Send,
    size: Size<Piece>,
    work: impl Fn(Piece) -> Result<Done> + Sync,
    mut take: impl FnMut(Done) -> Result<()> + Send,
) -> Result<()> {
    let mut has_failed = false;
    let mut pieces = pieces.fuse();
    let mut pieces = std::iter::from_fn(|| {
        let piece = if has_failed { None } else { pieces.next() }?;
        has_failed = piece.is_err();
        Some(piece)
    })
    .peekable();
    let mut current = up_to(FEWEST_PIECES, &mut pieces, size);
    // A small file does not wake the threads.
    if current.len() == 1 && pieces.peek().is_none() {
        return current.into_iter().try_for_each(|piece| take(work(piece?)?));
    }
    let mut take_all = |results: Vec<Result<Done>>| results.into_iter().try_for_each(|done| take(done?));
    let (mut results, count) =
        (Vec::new(), FEWEST_PIECES.max(PIECES_PER_THREAD * rayon::current_num_threads()));
    while !current.is_empty() {
        let (read, taken) = (|| up_to(count, &mut pieces, size), results);
        let work = || current.into_par_iter().with_max_len(1).map(|piece| work(piece?)).collect();
        let outcome;
        (outcome, (current, results)) = rayon::join(|| take_all(taken), || rayon::join(read, work));
        outcome?;
    }
    take_all(results)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_that_fill_a_batch_alone_are_all_taken_in_order() {
        let (mut lines, size) = (Vec::new(), |_: &u32| FEWEST_PIECES * BYTES_PER_PIECE);
        let take = |line| {
            lines.push(line);
            Ok(())
        };
        assert!(in_order((1..=3).map(Ok), size, Ok, take).is_ok());
        assert_eq!(lines, [1, 2, 3]);
    }
}
