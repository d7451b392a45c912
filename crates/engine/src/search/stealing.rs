use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use crossbeam::deque::{Steal, Stealer, Worker};
use rayon::Yield;
use rayon::prelude::*;

use crate::span;

/// Beside a longer wait, sleeping and being woken cost little.
const LONGEST_WAIT: Duration = Duration::from_micros(300);

/// `tasks.map(run)`, in order, on up to so many threads. Each has a deque of tasks and then steals from the
/// others. A thread that finds none helps with the long passes of the rest.
pub(super) fn map<Task: Send, Done: Send>(
    tasks: Vec<Task>,
    threads: usize,
    run: impl Fn(Task) -> Done + Sync,
) -> Vec<Done> {
    let threads = threads.min(tasks.len());
    if threads <= 1 {
        return span::fork(|| tasks.into_iter().map(|task| span::branch(|| run(task))).collect());
    }
    let left = AtomicUsize::new(tasks.len());
    let deques: Vec<_> = (0..threads).map(|_| Worker::new_fifo()).collect();
    let stealers: Vec<_> = deques.iter().map(Worker::stealer).collect();
    for (position, task) in tasks.into_iter().enumerate() {
        deques[position % threads].push((position, task));
    }
    let work = |(own, deque): (usize, Worker<_>)| {
        let tasks = std::iter::from_fn(|| deque.pop().or_else(|| steal(&stealers, own)));
        let done: Vec<_> = tasks.map(|(position, task)| (position, run(task))).collect();
        left.fetch_sub(done.len(), Ordering::Relaxed);
        linger(|| left.load(Ordering::Relaxed) > 0);
        done
    };
    let shares: Vec<_> = deques.into_par_iter().enumerate().with_max_len(1).map(work).collect();
    let mut results: Vec<_> = shares.into_iter().flatten().collect();
    results.sort_unstable_by_key(|&(position, _)| position);
    results.into_iter().map(|(_, done)| done).collect()
}

/// Does the pool's other work for a while without going to sleep, since waking a thread takes as long as a short round.
fn linger(is_awaited: impl Fn() -> bool) {
    let start = Instant::now();
    while is_awaited() && start.elapsed() < LONGEST_WAIT {
        if rayon::yield_now() == Some(Yield::Idle) {
            std::thread::yield_now();
        }
    }
}

fn steal<Task>(stealers: &[Stealer<Task>], own: usize) -> Option<Task> {
    let (before, after) = stealers.split_at(own);
    let attempt = || after.iter().chain(before).map(Stealer::steal).collect::<Steal<Task>>();
    std::iter::repeat_with(attempt).find(|steal| !steal.is_retry()).and_then(Steal::success)
}
