use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::checkpoint::State;
use crate::{Checkpoint, Control, Progress, Status};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// A running solve's side of a [`Control`]: the clock, and the caller's flag and callbacks.
pub(crate) struct Monitor<'a> {
    control: Control<'a>,
    started: Instant,
    time_limit: Option<Duration>,
    weight_unit: f64,
    fingerprint: u128,
    next_report_nanos: AtomicU64,
    /// Also keeps the callbacks to one call at a time.
    last_save: Mutex<Instant>,
}

/// What a method knows while it runs. See [`Progress`].
pub(crate) struct Standing {
    pub value: f64,
    pub lower_bound: Option<f64>,
    pub done: u64,
    pub total: Option<u64>,
}

impl<'a> Monitor<'a> {
    pub fn new(
        control: Control<'a>,
        started: Instant,
        time_limit: Option<Duration>,
        weight_unit: f64,
        fingerprint: u128,
    ) -> Self {
        let (next_report_nanos, last_save) = (AtomicU64::new(0), Mutex::new(started));
        Self { control, started, time_limit, weight_unit, fingerprint, next_report_nanos, last_save }
    }

    /// Why the solve must stop now, if it must. Any thread may ask, every few microseconds.
    pub fn stop(&self) -> Option<Status> {
        if self.control.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Some(Status::Interrupted);
        }
        self.time_limit.filter(|&limit| self.started.elapsed() >= limit).map(|_| Status::TimeLimit)
    }

    /// Reports progress if that is due. Any thread may call it.
    pub fn report(&self, standing: impl FnOnce() -> Standing) {
        let Some(report) = self.control.progress else { return };
        let elapsed = self.started.elapsed();
        let is_due = || elapsed.as_nanos() as u64 >= self.next_report_nanos.load(Ordering::Relaxed);
        if is_due()
            && let Some(_one_at_a_time) = self.last_save.try_lock()
            && is_due()
        {
            self.next_report_nanos.store((elapsed + PROGRESS_INTERVAL).as_nanos() as u64, Ordering::Relaxed);
            let Standing { value, lower_bound, done, total } = standing();
            let lower_bound = lower_bound.map(|bound| bound.min(value) * self.weight_unit);
            report(&Progress { value: value * self.weight_unit, lower_bound, done, total, elapsed });
        }
    }

    /// Hands the caller a checkpoint if that is due. Call it only where `state` is consistent.
    pub fn save(&self, state: impl FnOnce() -> State) {
        let Some((interval, save)) = self.control.save else { return };
        let mut last_save = self.last_save.lock();
        if last_save.elapsed() >= interval {
            save(&Checkpoint::new(self.fingerprint, state()));
            *last_save = Instant::now();
        }
    }

    /// The checkpoint to return from an early stop, if the caller keeps checkpoints.
    pub fn final_checkpoint(&self, state: impl FnOnce() -> State) -> Option<Checkpoint> {
        self.control.save.map(|_| Checkpoint::new(self.fingerprint, state()))
    }
}
