use std::io::{Read, Write};

use crate::fixtures::{ENDLESS, number, sandbox};
use crate::process::Process;
use crate::support::Sandbox;

#[test]
fn a_signal_prints_the_best_circle_so_far_and_saves_the_search() {
    let sandbox = Sandbox::new().with_endless();
    let best = number(&sandbox.result("solve endless.csv --objective minimax")["value"]);
    for (signal, code) in [("INT", 130), ("TERM", 143)] {
        let line = format!("solve endless.csv {ENDLESS} --threads 1 --format json --checkpoint {signal}");
        let mut process = Process::start(&sandbox, &line);
        process.await_line("--method branch");
        // Twice, as `timeout` does.
        process.signal(&format!("{signal} {}", process.child.id()));
        let result = process.finish().exits(code).says("saved").json();
        assert_eq!(result["status"], "interrupted");
        assert!(result["lower_bound"].as_f64().unwrap_or(0.0) <= best);
        assert!(number(&result["value"]) >= best * (1.0 - 1e-9));
        sandbox.girdle(&format!("{line} --time-limit 0")).exits(3).says("resuming from");
    }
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
    // This is more than a pipe holds, so the program is reading by the time it is all written.
    let rows = "lat,lon\n".to_owned() + &"1,2\n".repeat(500_000);
    process.child.stdin.as_mut().unwrap().write_all(rows.as_bytes()).unwrap();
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
        let (_, closed) = std::io::pipe().unwrap();
        let output = sandbox.command(&crate::support::words(line)).stdout(closed).output().unwrap();
        assert_eq!(crate::support::Run::from(output).succeeds().stderr, "", "{line}");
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
