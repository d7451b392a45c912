use std::sync::atomic::{AtomicU64, Ordering};

use crossbeam::utils::CachePadded;
use girdle_geom::Point;
use parking_lot::Mutex;

/// A circle and its objective. The radius may exceed π/2.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scored {
    pub center: Point,
    pub radius: f64,
    pub value: f64,
}

impl Scored {
    /// The better of the two. Ties go by position, so the order of arrival does not matter.
    pub fn min(self, other: Self) -> Self {
        let rank = |scored: &Self| (scored.value, scored.center.xyz(), scored.radius);
        if rank(&other) < rank(&self) { other } else { self }
    }
}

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
