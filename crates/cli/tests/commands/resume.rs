//! Running a batch again.

use std::fs;

use crate::fixtures::{CROWN, sandbox};

const BATCH: &str = "batch crown.csv ring.csv --output out";

#[test]
fn finished_jobs_are_not_run_again() {
    let sandbox = sandbox();
    sandbox.girdle(BATCH).succeeds();
    let before = sandbox.read("out");
    for same in ["", "--threads 1 --time-limit 1h", "--gap 1e-9 --objective minisum", "out"] {
        sandbox.girdle(&format!("{BATCH} {same}")).succeeds().says("0 jobs solved, 2 already done");
    }
    fs::rename(sandbox.path("ring.csv"), sandbox.path("moved.csv")).unwrap();
    sandbox.girdle("batch ./crown.csv moved.csv --output out").succeeds();
    assert_eq!(sandbox.read("out"), before);
}

#[test]
fn other_options_and_other_content_are_other_jobs() {
    let sandbox = sandbox();
    sandbox.girdle(BATCH).succeeds();
    for other in
        ["--units m", "--gap 1e-3", "--radius 5", "--through 1,2", "--skip-invalid", "--sphere-radius 1"]
    {
        sandbox.girdle(&format!("{BATCH} {other}")).succeeds().says("2 jobs solved");
    }
    // Undoing the edit counts too, or the latest line would be about content that is gone.
    for content in [format!("{CROWN}e,70,5\n"), CROWN.to_owned()] {
        sandbox.write("crown.csv", content).girdle(BATCH).succeeds().says("1 job solved, 1 already done");
    }
    sandbox
        .write("copy.csv", CROWN)
        .girdle(&format!("{BATCH} copy.csv"))
        .succeeds()
        .says("1 job solved, 2 already");
}

#[test]
fn failed_and_unfinished_jobs_are_retried() {
    let sandbox = sandbox();
    let line = "batch ring.csv late.csv --output out";
    sandbox.girdle(&format!("{line} --time-limit 0")).exits(1).says("1 stopped at the time limit, 1 failed");
    sandbox.write("late.csv", CROWN).girdle(line).succeeds().says("2 jobs solved");
    assert!(sandbox.girdle("summarize out").succeeds().stdout.ends_with("2 jobs: 2 finished\n"));
}

#[test]
fn a_file_cut_off_anywhere_is_repaired() {
    let sandbox = sandbox();
    sandbox.girdle(BATCH).succeeds();
    let (whole, expected) = (sandbox.read("out"), sandbox.answers(&["out"]));
    let first = whole.find('\n').unwrap();
    for length in [0, 1, 9, 200, first - 1, first, first + 1, first + 2, whole.len() - 2, whole.len() - 1] {
        sandbox.write("out", &whole[..length]).girdle(BATCH).succeeds();
        assert_eq!(sandbox.answers(&["out"]), expected, "cut at {length}");
        assert!(length < first || sandbox.read("out").starts_with(&whole[..=first]));
    }
    sandbox.write("out", whole.clone() + &"\0".repeat(4096)).girdle(BATCH).succeeds().says("cut short");
    assert_eq!(sandbox.read("out"), whole);
}

#[test]
fn other_files_are_refused_and_left_alone() {
    let sandbox = sandbox();
    sandbox.girdle(BATCH).succeeds();
    let whole = sandbox.read("out");
    for (content, complaint) in [
        ("my notes".to_owned(), "not a results file"),
        (r#"{"job":{"input":"mine"}}"#.to_owned(), "not a results file"),
        (sandbox.result("solve ring.csv").to_string() + "\n", "not a results file"),
        (format!("{whole}garbage\n{whole}"), "line 3 is not a batch result"),
        (whole.replace(r#""schema":1"#, r#""schema":2"#), "newer release"),
    ] {
        sandbox.write("out", &content).girdle(BATCH).is_refused(complaint);
        sandbox.girdle("summarize out").is_refused(complaint);
        assert_eq!(sandbox.read("out"), content);
    }
}
