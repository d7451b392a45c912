//! SIGKILL and full disks.

use std::fs;
use std::time::Duration;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::checkpoint::{SEARCHES, assert_same_optimum, undisturbed};
use crate::fixtures::sandbox;
use crate::process::{Process, run_with_file_limit};
use crate::support::Sandbox;

const BATCH: &str = "batch groups.csv --group-by zone --objective minisum,minimax --circle any,great";

fn size(sandbox: &Sandbox, name: &str) -> u64 {
    sandbox.path(name).metadata().map_or(0, |found| found.len())
}

#[test]
fn killed_batches_and_shards_lose_and_repeat_nothing() {
    let sandbox = Sandbox::new().with_groups(150);
    sandbox.girdle(&format!("{BATCH} --output calm")).succeeds();
    let mut random = ChaCha8Rng::seed_from_u64(6);
    let mut kills = 0;
    for (shard, results) in [("1/1", "all"), ("1/2", "one"), ("2/2", "two")] {
        loop {
            let line = format!(
                "{BATCH} --shard {shard} --output {results} --threads {}",
                random.random_range(1..=3)
            );
            let mark = size(&sandbox, results) + random.random_range(1..size(&sandbox, "calm") / 6);
            let mut process = Process::start(&sandbox, &line);
            if !process.runs_until(|_| size(&sandbox, results) >= mark) {
                process.finish().succeeds();
                break;
            }
            process.child.kill().unwrap();
            kills += u32::from(process.finish().code.is_none());
        }
    }
    assert!(kills > 0);
    assert_eq!(sandbox.answers(&["all"]), sandbox.answers(&["calm"]));
    assert_eq!(sandbox.answers(&["one", "two"]), sandbox.answers(&["calm"]));
}

fn kill_and_resume(search: (&str, u32)) {
    let sandbox = Sandbox::new();
    let (line, expected) = undisturbed(&sandbox, search);
    let mut random = ChaCha8Rng::seed_from_u64(search.1.into());
    let state = || fs::read(sandbox.path("state")).ok();
    // A run that gets to the end instead removes its checkpoint, and the next starts afresh.
    let mut kills = 0;
    for _ in 0..8 {
        let before = state();
        let mut process = Process::start(&sandbox, &format!("{line} --threads 1"));
        // The process is held still for most of the time, so a save falls due on the fastest machine.
        process.runs_until(|process| {
            process.signal("STOP");
            let has_saved = state() != before;
            if !has_saved {
                std::thread::sleep(Duration::from_millis(random.random_range(300..1200)));
                process.signal("CONT");
                std::thread::sleep(Duration::from_millis(random.random_range(10..40)));
            }
            has_saved
        });
        drop(process);
        kills += u32::from(state().is_some());
        if kills >= 2 && state().is_some() {
            break;
        }
    }
    let resumed = sandbox.girdle(&format!("{line} --threads 3")).succeeds().says("resuming from");
    assert_same_optimum(&resumed.json(), &expected);
}

#[test]
fn killed_solves_resume_from_their_checkpoints() {
    std::thread::scope(|scope| {
        for search in SEARCHES {
            scope.spawn(move || kill_and_resume(search));
        }
    });
}

#[test]
fn a_full_disk_stops_a_batch_and_keeps_its_whole_lines() {
    let sandbox = Sandbox::new().with_groups(20);
    sandbox.girdle(&format!("{BATCH} --output calm")).succeeds();
    run_with_file_limit(&sandbox, 20, &format!("{BATCH} --output out")).exits(1).says("cannot write out");
    let kept = sandbox.read("out");
    assert!(kept.ends_with('\n') && (1..80).contains(&sandbox.lines("out").len()));
    sandbox.girdle(&format!("{BATCH} --output out")).succeeds();
    assert!(sandbox.read("out").starts_with(&kept));
    assert_eq!(sandbox.answers(&["out"]), sandbox.answers(&["calm"]));
}

#[test]
fn a_full_disk_costs_neither_the_old_checkpoint_nor_the_result() {
    let sandbox = sandbox();
    let line = "solve ring.csv --time-limit 0 --checkpoint state --format json";
    sandbox.girdle(line).exits(3);
    let saved = sandbox.read("state");
    let run = run_with_file_limit(&sandbox, 0, line).exits(1).says("cannot write state");
    assert_eq!(run.json()["status"], "time_limit");
    run_with_file_limit(&sandbox, 0, "solve ring.csv --checkpoint state --output result").exits(1);
    assert_eq!(sandbox.read("state"), saved);
}
