//! Files that each version of the formats wrote. Every later release must open them, so they are never
//! made again: a new version adds new samples beside them.

use std::fs;
use std::path::Path;

use crate::checkpoint::assert_same_optimum;
use crate::support::Sandbox;

fn sandbox_with(samples: &[&str]) -> Sandbox {
    let (sandbox, directory) =
        (Sandbox::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/commands/samples"));
    for name in samples.iter().chain(&["sites.csv"]) {
        sandbox.write(name, fs::read(directory.join(name)).unwrap());
    }
    sandbox
}

#[test]
fn version_1_results_are_summarised_and_resumed() {
    let sandbox = sandbox_with(&["results-1.jsonl"]);
    let table = sandbox.girdle("summarize results-1.jsonl").succeeds().stdout;
    assert!(table.contains("5 jobs: 2 finished, 2 stopped early, 1 failed"), "{table}");
    let line = "batch sites.csv --group-by zone --objective minisum,minimax --max-radius 80deg --output results-1.jsonl";
    sandbox.girdle(line).succeeds().says("2 jobs solved, 2 already done");
}

#[test]
fn version_1_checkpoints_are_resumed() {
    for method in ["branch", "grid", "enumerate"] {
        let name = format!("{method}-1.checkpoint");
        let sandbox = sandbox_with(&[&name]);
        let line = format!("solve sites.csv --objective minimax --method {method}");
        let resumed = sandbox.girdle(&format!("{line} --format json --checkpoint {name}"));
        assert_same_optimum(&resumed.succeeds().says("resuming from").json(), &sandbox.result(&line));
    }
}
