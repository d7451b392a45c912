//! Keeps a pool's threads awake through short waits. Waking one takes as long as a short task.

use std::time::{Duration, Instant};

use rayon::Yield;

/// Beside a longer wait, sleeping and being woken cost little.
const LONGEST_WAIT: Duration = Duration::from_micros(300);

/// Does the pool's other work until something has come, or there has been no work for long. Says whether it came.
pub(crate) fn linger(has_come: impl Fn() -> bool) -> bool {
    let mut idle_since = Instant::now();
    while !has_come() {
        if rayon::yield_now() == Some(Yield::Executed) {
            idle_since = Instant::now();
        } else if idle_since.elapsed() < LONGEST_WAIT {
            std::thread::yield_now();
        } else {
            return false;
        }
    }
    true
}
