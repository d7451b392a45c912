use serde_json::Value;

use crate::fixtures::{CROWN, ENDLESS, answer, number, sandbox};

#[test]
fn every_combination_runs_once_and_equals_a_single_solve() {
    let sandbox = sandbox();
    let lists = "--objective minimax,minisum,minimax --circle any,great";
    sandbox
        .girdle(&format!("batch crown.csv ring.csv ./ring.csv {lists} --units mi --output out"))
        .succeeds();
    let mut jobs = Vec::new();
    for mut line in sandbox.lines("out") {
        let [file, objective, circle] =
            ["file", "objective", "circle"].map(|key| line[key].as_str().unwrap());
        let job = format!("solve {file} --objective {objective} --circle {circle} --units mi");
        assert_eq!(line["group"], Value::Null);
        line.as_object_mut().unwrap().retain(|key, _| !["job", "file", "group"].contains(&key.as_str()));
        assert_eq!(answer(line), answer(sandbox.result(&job)));
        assert!(!jobs.contains(&job));
        jobs.push(job);
    }
    assert_eq!(jobs.len(), 8);
}

#[test]
fn groups_are_jobs_under_the_same_conditions() {
    let sandbox = sandbox().with_groups(3);
    sandbox
        .girdle("batch groups.csv --group-by zone --objective squares --radius 9deg --threads 1 --output out")
        .succeeds();
    let lines = sandbox.lines("out");
    assert_eq!(lines.iter().map(|line| &line["group"]).collect::<Vec<_>>(), ["z0", "z1", "z2"]);
    assert!(lines.iter().all(|line| line["facilities"] == 12 && line["radius_deg"] == 9.0));
}

#[test]
fn bad_files_give_error_lines_and_the_rest_still_run() {
    let sandbox = sandbox();
    sandbox.write("bad.csv", "lat,lon\n1,2\n95,2\n");
    sandbox
        .girdle("batch bad.csv gone.csv ring.csv --threads 1 --quiet --output out")
        .exits(1)
        .says("2 jobs failed");
    let lines = sandbox.lines("out");
    assert_eq!(lines.iter().map(|line| &line["status"]).collect::<Vec<_>>(), ["error", "error", "optimal"]);
    assert_eq!(lines[0]["file"], "bad.csv");
    assert!(lines[0]["error"].as_str().unwrap().contains("95"));
}

#[test]
fn the_time_limit_is_for_each_job() {
    let sandbox = sandbox().with_endless();
    sandbox.write("again.csv", sandbox.read("endless.csv"));
    let line = format!("batch endless.csv again.csv {ENDLESS} --time-limit 0.3s --threads 1 --output out");
    sandbox.girdle(&line).exits(3).says("2 stopped at the time limit");
    // Load can only lengthen these. A limit on the whole batch would leave the second job nothing.
    for line in sandbox.lines("out") {
        assert!(line["status"] == "time_limit" && number(&line["stats"]["seconds"]) >= 0.3, "{line}");
    }
}

#[test]
fn shards_share_the_jobs_evenly_with_no_overlap() {
    let sandbox = sandbox().with_groups(7);
    sandbox.write("more.csv", sandbox.read("groups.csv")).write("bad.csv", "nothing");
    for grouping in ["", "--group-by zone"] {
        let run = |files: &str, rest: &str| {
            sandbox.girdle(&format!("batch {files} {grouping} --circle any,great {rest}"));
        };
        let names = ["all", "one", "two", "three"].map(|name| format!("{name}{}", grouping.len()));
        let [all, parts @ ..] = names.each_ref().map(String::as_str);
        run("groups.csv more.csv bad.csv", &format!("--output {all}"));
        run("groups.csv more.csv bad.csv", &format!("--shard 1/3 --output {}", parts[0]));
        run("bad.csv more.csv groups.csv", &format!("--shard 2/3 --output {}", parts[1]));
        run("more.csv bad.csv groups.csv", &format!("--shard 3/3 --output {}", parts[2]));
        assert_eq!(sandbox.answers(&parts), sandbox.answers(&[all]));
        let share = if grouping.is_empty() { 2 } else { 10 };
        assert!(parts.iter().all(|part| sandbox.lines(part).len().abs_diff(share) <= share / 10));
    }
    sandbox.girdle("batch ring.csv --shard 2/2 --output idle").succeeds().says("0 jobs solved");
}

#[test]
fn bad_options_and_paths_stop_the_batch_before_it_starts() {
    let sandbox = sandbox();
    for (options, complaint) in [
        ("--shard 0/3", "K from 1"),
        ("--shard 4/3", "K from 1"),
        ("--circle any,great --distance plane", "with --objective minisum --circle any"),
    ] {
        sandbox.girdle(&format!("batch ring.csv --output out {options}")).is_refused(complaint);
    }
    assert!(!sandbox.path("out").exists());
    sandbox.girdle("batch ring.csv --output nowhere/out").exits(1).says("cannot write nowhere/out");
    sandbox.girdle("batch crown.csv --output ./crown.csv").is_refused("overwrite the input");
    sandbox.girdle("batch crown.csv ring.csv --output crown.csv").is_refused("not a results file");
    assert_eq!(sandbox.read("crown.csv"), CROWN);
}
