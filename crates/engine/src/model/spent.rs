//! Frees a large instance on another thread. Giving memory back to the system is serial, and takes milliseconds.

use crossbeam::atomic::AtomicCell;

use super::instance::Instance;
use crate::span;

/// Fewer take no longer to free than another thread does to wake.
const FEWEST_BLOCKS: usize = 1 << 14;

/// In a busy pool it may wait for long, so there is only one, and the next solve frees it first. It takes no lock, which a
/// fork could find held.
static SPENT: AtomicCell<Option<Box<Instance>>> = AtomicCell::new(None);

pub(crate) fn discard(instance: Instance) {
    if instance.sites.blocks.len() >= FEWEST_BLOCKS && span::threads() > 1 {
        SPENT.store(Some(Box::new(instance)));
        span::spawn(free);
    }
}

pub(crate) fn free() {
    drop(SPENT.take());
}
