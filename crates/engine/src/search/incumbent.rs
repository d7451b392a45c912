use std::sync::atomic::{AtomicU64, Ordering};

use crossbeam::utils::CachePadded;
use parking_lot::Mutex;

use crate::model::Scored;

/// The best circle so far, shared between threads. Only an improvement takes the lock.
pub(crate) struct Incumbent {
    /// Floats that are not negative order as their bits do.
    value: CachePadded<AtomicU64>,
    best: Mutex<Scored>,
}

impl Incumbent {
    pub fn new(first: Scored) -> Self {
        Self { value: AtomicU64::new(first.value.abs().to_bits()).into(), best: Mutex::new(first) }
    }

    pub fn value(&self) -> f64 {
        f64::from_bits(self.value.load(Ordering::Relaxed))
    }

    pub fn best(&self) -> Scored {
        *self.best.lock()
    }

    pub fn offer(&self, candidate: Scored) {
        if candidate.value <= self.value() {
            let mut best = self.best.lock();
            *best = best.min(candidate);
            self.value.fetch_min(candidate.value.abs().to_bits(), Ordering::Relaxed);
        }
    }
}
