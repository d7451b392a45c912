//! Starts each of a pool's threads on cores of its own.
//!
//! Linux may leave new threads on one core for tens of milliseconds, which is all of a short solve. They are set free
//! again soon, or two programs could be held on one core while others stood idle.

use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use rayon::ThreadPoolBuilder;
use rustix::thread::{CpuSet, Pid, gettid, sched_getaffinity, sched_getcpu, sched_setaffinity};

const SEATED_FOR: Duration = Duration::from_millis(100);

/// A refusal by the system costs only speed, so every one is ignored.
pub struct Seats {
    allowed: CpuSet,
    /// The allowed cores, from the one that the pool was made on.
    cores: Vec<usize>,
    threads: usize,
    /// `None` once they have been set free.
    seated: Mutex<Option<Vec<Pid>>>,
}

impl Seats {
    /// `None` for a single thread, or for more than there are cores.
    pub fn new(threads: usize) -> Option<Arc<Self>> {
        let seats = Arc::new(Self::among_allowed(threads)?);
        let own = Arc::clone(&seats);
        let timer = std::thread::Builder::new().spawn(move || {
            std::thread::sleep(SEATED_FOR);
            own.set_free();
        });
        timer.ok().map(|_| seats)
    }

    fn among_allowed(threads: usize) -> Option<Self> {
        let allowed = (threads > 1).then(|| sched_getaffinity(None).ok()).flatten()?;
        let mut cores: Vec<_> = (0..CpuSet::MAX_CPU).filter(|&core| allowed.is_set(core)).collect();
        let current = sched_getcpu();
        let before = cores.partition_point(|&core| core < current);
        cores.rotate_left(before);
        (threads <= cores.len()).then(|| Self {
            allowed,
            cores,
            threads,
            seated: Mutex::new(Some(Vec::new())),
        })
    }

    /// Seats the threads that a builder starts.
    pub fn offer(self: &Arc<Self>, builder: ThreadPoolBuilder) -> ThreadPoolBuilder {
        let [at_start, at_exit] = [self, self].map(Arc::clone);
        builder.start_handler(move |index| at_start.take(index)).exit_handler(move |_| at_exit.leave())
    }

    /// Seats the calling thread. Any that it starts from now on stay on its cores for good.
    pub fn take(&self, index: usize) {
        let mut own = CpuSet::new();
        self.cores.iter().skip(index).step_by(self.threads).for_each(|&core| own.set(core));
        let _ = sched_setaffinity(None, &own);
        match &mut *self.seated.lock() {
            Some(seated) => seated.push(gettid()),
            None => drop(sched_setaffinity(None, &self.allowed)),
        }
    }

    /// The number of a thread that has ended may go to another.
    fn leave(&self) {
        self.seated.lock().iter_mut().for_each(|seated| seated.retain(|&thread| thread != gettid()));
    }

    fn set_free(&self) {
        let mut seated = self.seated.lock();
        for thread in seated.take().unwrap_or_default() {
            let _ = sched_setaffinity(Some(thread), &self.allowed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_share_out_the_allowed_cores_and_get_them_all_back() {
        let allowed = sched_getaffinity(None).unwrap();
        assert!(
            Seats::among_allowed(1).is_none() && Seats::among_allowed(allowed.count() as usize + 1).is_none()
        );
        let Some(seats) = Seats::among_allowed(2).map(Arc::new) else {
            return assert_eq!(allowed.count(), 1);
        };
        let pool = seats.offer(ThreadPoolBuilder::new().num_threads(2)).build().unwrap();
        let masks = || pool.broadcast(|_| sched_getaffinity(None).unwrap());
        let seated = masks();
        for core in 0..CpuSet::MAX_CPU {
            assert_eq!(
                seated.iter().filter(|mask| mask.is_set(core)).count(),
                usize::from(allowed.is_set(core))
            );
        }
        seats.set_free();
        assert_eq!(masks(), [allowed; 2]);
        pool.broadcast(|thread| seats.take(thread.index()));
        assert_eq!(masks(), [allowed; 2]);
    }
}
