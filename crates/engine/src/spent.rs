//! Frees large things on another thread. Giving memory back to the system is serial, and takes a millisecond for a few
//! megabytes. It is not part of the public API.

use crossbeam::atomic::AtomicCell;

use crate::span;

/// Fewer take no longer to free than another thread does to wake.
const FEWEST_BYTES: usize = 1 << 20;

/// In a busy pool it may wait for long, so there is only one, and the next solve frees it first. The outer box makes it one
/// word. That takes no lock, which a fork could find held.
static SPENT: AtomicCell<Option<Box<Box<dyn Send>>>> = AtomicCell::new(None);

/// Drops something that holds about so many bytes.
pub fn discard(bytes: usize, thing: impl Send + 'static) {
    if bytes >= FEWEST_BYTES && span::threads() > 1 {
        SPENT.store(Some(Box::new(Box::new(thing))));
        span::spawn(free);
    }
}

pub(crate) fn free() {
    drop(SPENT.take());
}
