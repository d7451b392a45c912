use std::io::{Read, Write};
use std::process::Stdio;

use crate::fixtures::{ENDLESS, number, sandbox};
use crate::process::{self, Process};
use crate::support::{Run, Sandbox, closed_pipe, words};

#[test]
fn a_signal_prints_the_best_circle_so_far_and_saves_the_search() {
    let sandbox = Sandbox::new().with_endless();
    let best = number(&sandbox.result("solve endless.csv --objective minimax")["value"]);
    for (signal, code) in [("INT", 130), ("TERM", 143)] {
        let line = format!("solve endless.csv {ENDLESS} --threads 1 --format json --checkpoint {signal}");
        let mut process = Process::start(&sandbox, &line);
        process.await_line("--method branch");
        process.signal(signal);
        let result = process.finish().exits(code).says("saved").json();
        assert_eq!(result["status"], "interrupted");
        assert!(result["lower_bound"].as_f64().unwrap_or(0.0) <= best);
        assert!(number(&result["value"]) >= best * (1.0 - 1e-9));
        sandbox.girdle(&format!("{line} --time-limit 0")).exits(3).says("resuming from");
    }
}

#[test]
fn two_signals_together_are_no_insistence() {
    let sandbox = Sandbox::new().with_endless();
    let mut process = Process::start(&sandbox, &format!("solve endless.csv {ENDLESS} --format json"));
    process.await_line("--method branch");
    // `timeout` sends two. Holding the process still makes them arrive together on any machine.
    ["STOP", "INT", "TERM", "CONT"].into_iter().for_each(|name| process.signal(name));
    assert_eq!(process.finish().json()["status"], "interrupted");
}

#[cfg(target_os = "linux")]
#[test]
fn a_hangup_stops_and_saves_like_the_others() {
    let sandbox = Sandbox::new().with_endless();
    let line = format!("solve endless.csv {ENDLESS} --threads 1 --format json --checkpoint state");
    let mut process = Process::writing_to(process::heeding_hangups(&sandbox, &line), Stdio::piped());
    process.await_line("--method branch");
    process.signal("HUP");
    assert_eq!(process.finish().exits(129).says("saved state").json()["status"], "interrupted");
}

#[test]
fn a_hangup_that_was_ignored_stays_ignored() {
    let sandbox = Sandbox::new();
    let mut process = Process::writing_to(process::after("trap '' HUP", &sandbox, "solve -"), Stdio::piped());
    let mut input = process.child.stdin.take().unwrap();
    input.write_all(more_than_a_pipe_holds().as_bytes()).unwrap();
    process.signal("HUP");
    drop(input);
    process.finish().succeeds();
}

/// The program is reading by the time that these rows are all written.
fn more_than_a_pipe_holds() -> String {
    "lat,lon\n".to_owned() + &"1,2\n".repeat(500_000)
}

#[test]
fn redirected_progress_is_plain_lines() {
    let sandbox = Sandbox::new().with_endless();
    let mut process = Process::start(&sandbox, &format!("solve endless.csv {ENDLESS} --threads 1"));
    let line = process.await_line(" left");
    assert!(line.starts_with("progress: ") && line.contains("best ") && line.ends_with(" tuples"), "{line}");
    assert!(!line.contains(char::is_control));
}

#[test]
fn a_signal_while_reading_ends_the_process_with_no_result() {
    let mut process = Process::start(&Sandbox::new(), "solve -");
    process.child.stdin.as_mut().unwrap().write_all(more_than_a_pipe_holds().as_bytes()).unwrap();
    process.signal("TERM");
    assert_eq!(process.finish().exits(143).stdout, "");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let sandbox = sandbox();
    let mut process = Process::start(&sandbox, "generate ring --count 1e12");
    process.child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    assert_eq!(process.finish().succeeds().stderr, "");

    for line in
        ["solve ring.csv -q", "bench ring.csv -q --format csv", "man", "completions zsh", "schema", "--help"]
    {
        let output = sandbox.command(&words(line)).stdout(closed_pipe()).output().unwrap();
        assert_eq!(Run::from(output).succeeds().stderr, "", "{line}");
    }
}

#[test]
fn a_signal_stops_a_batch_and_leaves_its_job_to_be_retried() {
    let sandbox = sandbox().with_endless();
    let line = format!("batch crown.csv endless.csv ring.csv {ENDLESS} --threads 1 --output out");
    let mut process = Process::start(&sandbox, &line);
    process.await_line("1 of about 3 jobs");
    assert_eq!(sandbox.lines("out").len(), 1, "a result is there while the next job runs");
    sandbox.girdle("batch crown.csv --output out").is_refused("in use");
    process.signal("TERM");
    process.finish().exits(143);
    sandbox.girdle(&format!("{line} --time-limit 0")).exits(3).says("1 already done");
    assert_eq!(sandbox.lines("out").iter().filter(|line| line["status"] == "time_limit").count(), 2);
}
