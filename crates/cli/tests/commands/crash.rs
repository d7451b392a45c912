//! SIGKILL and full disks.

use std::fs;
use std::time::Duration;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::checkpoint::{SEARCHES, assert_same_optimum, undisturbed};
use crate::fixtures::sandbox;
use crate::process::{Process, run_with_file_limit};
use crate::support::{Sandbox, words};

const BATCH: &str = "batch groups.csv --group-by zone --objective minisum,minimax --circle any,great";

fn size(sandbox: &Sandbox, name: &str) -> u64 {
    sandbox.path(name).metadata().map_or(0, |found| found.len())
}

#[test]
fn killed_batches_and_shards_lose_and_repeat_nothing() {
    let sandbox = Sandbox::new().with_groups(150);
    // A batch cannot end while its last file, standard input, is open. So every kill finds it running.
    let finish = |options: &str| {
        sandbox.run_with_input(&words(&format!("{BATCH} - {options}")), "zone,lat,lon\nlast,1,2\n").succeeds()
    };
    finish("--output calm");
    let mut random = ChaCha8Rng::seed_from_u64(6);
    for (shard, shards, results) in [(1, 1, "all"), (1, 2, "one"), (2, 2, "two")] {
        let options = format!("--shard {shard}/{shards} --output {results}");
        let step = size(&sandbox, "calm") / shards / 6;
        for kill in 0..5 {
            let mark = kill * step + random.random_range(1..step);
            let line = format!("{BATCH} - {options} --threads {}", random.random_range(1..=3));
            let mut process = Process::start(&sandbox, &line);
            assert!(process.runs_until(|_| size(&sandbox, results) >= mark));
            process.child.kill().unwrap();
            assert_eq!(process.finish().code, None);
        }
        finish(&options);
    }
    assert_eq!(sandbox.answers(&["all"]), sandbox.answers(&["calm"]));
    assert_eq!(sandbox.answers(&["one", "two"]), sandbox.answers(&["calm"]));
}

/// Kills a solve after its next save, and says whether it had not finished by then.
fn kill_after_a_save(sandbox: &Sandbox, line: &str, random: &mut ChaCha8Rng) -> bool {
    let state = || fs::read(sandbox.path("state")).ok();
    let before = state();
    let mut process = Process::start(sandbox, &format!("{line} --threads 1"));
    // The process is held still for most of the time, so that a save falls due early in the search.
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
    process.child.kill().unwrap();
    let run = process.finish();
    assert!(matches!(run.code, None | Some(0)), "{run:?}");
    state().is_some()
}

fn kill_and_resume((options, mut count): (&str, u32)) {
    let mut random = ChaCha8Rng::seed_from_u64(count.into());
    loop {
        let sandbox = Sandbox::new();
        let (line, expected) = undisturbed(&sandbox, (options, count));
        if (0..2).all(|_| kill_after_a_save(&sandbox, &line, &mut random)) {
            let resumed = sandbox.girdle(&format!("{line} --threads 3")).succeeds().says("resuming from");
            return assert_same_optimum(&resumed.json(), &expected);
        }
        // This machine needs a longer search to be caught in the middle of it.
        count += count / 4;
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_write_that_is_cut_short_leaves_nothing_behind() {
    for (signal, code) in [("TERM", Some(143)), ("KILL", None)] {
        let sandbox = Sandbox::new();
        let mut process = Process::start(sandbox.write("out", "old"), "generate ring --count 1e12 -o out");
        let directory = sandbox.path("").canonicalize().unwrap();
        let is_draft = |link: &std::path::Path| {
            fs::read_link(link).is_ok_and(|file| file.parent() == Some(&directory))
                && link.metadata().is_ok_and(|file| file.len() > 100)
        };
        assert!(process.runs_until(|process| {
            let open = fs::read_dir(format!("/proc/{}/fd", process.child.id())).unwrap();
            open.flatten().any(|link| is_draft(&link.path()))
        }));
        let needs_a_name = sandbox.path("out.girdle-partial").exists();
        process.signal(signal);
        assert_eq!((process.finish().code, sandbox.read("out").as_str()), (code, "old"));
        if needs_a_name && code.is_none() {
            sandbox.girdle("generate ring -o out").succeeds();
        }
        assert_eq!(fs::read_dir(&directory).unwrap().count(), 1, "{signal}");
    }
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
