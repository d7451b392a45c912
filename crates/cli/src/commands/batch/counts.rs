//! Counts a batch's jobs, for its status line and its last word.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use crate::output::number::{count, counted};
use crate::terminal::{StatusLine, clock};

#[derive(Default)]
pub struct Counter(AtomicU64);

impl Counter {
    pub fn add(&self, more: usize) {
        self.0.fetch_add(more as u64, Ordering::Relaxed);
    }

    pub fn get(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Default)]
pub struct JobCounts {
    pub files_read: Counter,
    pub bad_files: Counter,
    /// This shard's jobs in the files that have been read.
    pub found: Counter,
    pub done_before: Counter,
    /// Those of them that were solved again for their files.
    pub drawn_again: Counter,
    /// Jobs whose files could not be written.
    pub unwritten: Counter,
    pub solved: Counter,
    pub out_of_time: Counter,
    pub interrupted: Counter,
    pub failed: Counter,
}

impl JobCounts {
    fn ended(&self) -> u64 {
        self.solved.get() + self.out_of_time.get() + self.interrupted.get() + self.failed.get()
    }

    /// Files that are still unread are taken to hold as many jobs as the others did.
    pub fn status(&self, files: usize, elapsed: Duration) -> StatusLine {
        let (ended, files_read) = (self.ended(), self.files_read.get());
        let done = ended + self.done_before.get();
        let total = (self.found.get() * files as u64).div_ceil(files_read.max(1)).max(done);
        let mut text = clock(elapsed.as_secs_f64());
        if ended > 0 {
            text +=
                &format!("  {} left", clock(elapsed.as_secs_f64() * (total - done) as f64 / ended as f64));
        }
        text += &match files_read {
            0 => "  reading".to_owned(),
            all if all == files as u64 => format!("  {} of {}", count(done), counted(total, "job", "jobs")),
            _ => format!("  {} of about {}", count(done), counted(total, "job", "jobs")),
        };
        if self.failed.get() > 0 {
            text += &format!("  {} failed", count(self.failed.get()));
        }
        StatusLine { fraction: Some(done as f64 / total.max(1) as f64), text }
    }

    pub fn summary(&self) -> String {
        let others = [
            (&self.done_before, "already done"),
            (&self.drawn_again, "of those written to the folder"),
            (&self.out_of_time, "stopped at the time limit"),
            (&self.interrupted, "interrupted"),
            (&self.failed, "failed"),
        ];
        let mut text = format!("{} solved", counted(self.solved.get(), "job", "jobs"));
        for (counter, what) in others.into_iter().filter(|(counter, _)| counter.get() > 0) {
            text += &format!(", {} {what}", count(counter.get()));
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_left_counts_unread_files_and_not_earlier_runs() {
        let counts = JobCounts::default();
        counts.files_read.add(1);
        counts.found.add(100);
        counts.done_before.add(60);
        counts.solved.add(20);
        let status = counts.status(2, Duration::from_secs(10));
        assert_eq!(status.text, "10s  1m 00s left  80 of about 200 jobs");
        assert_eq!(status.fraction, Some(0.4));
    }
}
