//! Works on the pieces of a file on every thread, and takes the results in the file's order.

use girdle_engine::span;

use crate::input::error::Result;

/// Pieces worked on at once: enough to keep every thread busy, and few enough to take little memory.
const PIECES_PER_THREAD: usize = 2;
const FEWEST_PIECES: usize = 12;

pub fn batch_size() -> usize {
    (PIECES_PER_THREAD * span::threads()).max(FEWEST_PIECES)
}

/// While some pieces are worked on, the next are read and the last are taken. None is read after one that failed.
pub fn in_order<Piece: Send, Done: Send>(
    pieces: impl Iterator<Item = Result<Piece>> + Send,
    work: impl Fn(Piece) -> Result<Done> + Sync,
    mut take: impl FnMut(Done) -> Result<()> + Send,
) -> Result<()> {
    let mut has_failed = false;
    let mut pieces = pieces.fuse();
    let mut pieces = std::iter::from_fn(|| {
        let piece = if has_failed { None } else { pieces.next() }?;
        has_failed = piece.is_err();
        Some(piece)
    });
    let mut batch: Vec<_> = pieces.by_ref().take(FEWEST_PIECES).collect();
    // A small file does not wake the threads.
    if batch.len() == 1 {
        return batch.into_iter().try_for_each(|piece| take(work(piece?)?));
    }
    let mut take_all = |results: Vec<Result<Done>>| results.into_iter().try_for_each(|done| take(done?));
    let mut results = Vec::new();
    while !batch.is_empty() {
        let (count, taken) = (batch_size(), results);
        let read = || pieces.by_ref().take(count).collect();
        let work = || span::map(batch, |piece| work(piece?));
        let outcome;
        (outcome, (batch, results)) = span::join(|| take_all(taken), || span::join(read, work));
        outcome?;
    }
    take_all(results)
}
