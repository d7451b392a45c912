//! Lists in a batch, and its folder of files.

use std::fs;

use crate::fixtures::{TWO_ROWS, number, sandbox};
use crate::support::Sandbox;

fn names_in(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(sandbox.path(folder)).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn each_value_is_the_job_that_it_is_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("towns.csv", TWO_ROWS);
    let line = "batch towns.csv --objective coverage --within 0.1deg --circle great -o out --max-length";
    sandbox.girdle(&format!("{line} 4deg")).succeeds();
    sandbox.girdle(&format!("{line} 2deg..6deg --steps 3")).succeeds().says("2 jobs solved, 1 already done");
    sandbox.girdle(&format!("{line} 6deg,2deg,2deg")).succeeds().says("0 jobs solved, 2 already done");
    let mut weights: Vec<_> =
        sandbox.lines("out").iter().map(|job| number(&job["covered"]["weight"])).collect();
    weights.sort_by(f64::total_cmp);
    assert_eq!(weights, [19.0, 21.0, 23.0]);
}

#[test]
fn a_list_goes_only_to_the_objectives_that_take_it_and_shards_share_it() {
    let sandbox = sandbox();
    let line = "batch crown.csv --objective minimax,coverage,quantile";
    sandbox
        .girdle(&format!("{line} --within 50,90,300 --share 0.5,1 -o all"))
        .succeeds()
        .says("6 jobs solved");
    sandbox.girdle(&format!("{line} --within 50,90,300 --share 0.5,1 --shard 1/2 -o one")).succeeds();
    sandbox.girdle(&format!("{line} --within 300,50,90 --share 1,0.5 --shard 2/2 -o two")).succeeds();
    assert_eq!(sandbox.answers(&["one", "two"]), sandbox.answers(&["all"]));
}

#[test]
fn a_job_that_fails_names_its_values() {
    let sandbox = sandbox();
    sandbox.girdle("batch crown.csv --radius 1,20000 -o out").is_refused("--circle any --radius 20000: ");
    sandbox
        .girdle("batch crown.csv --from a --to c --max-length 100,5000 -o out")
        .exits(1)
        .says("1 job solved");
    assert!(sandbox.read("out").contains("with --max-length 100: --from and --to are"));
}

#[test]
fn every_job_gets_files_of_its_own_inside_the_folder() {
    let sandbox = Sandbox::new();
    let long = "é".repeat(300);
    let groups = ["../../up", "a/b", "a\\b", "A B", "CON", ".", "-rf", "東京", "\u{1b}[2J", &long];
    let rows: String =
        groups.iter().map(|group| format!("{group},1,2\n{group},3,5\n{group},4,1\n")).collect();
    sandbox.write("in.csv", format!("zone,lat,lon\n{rows}"));
    let line = "batch in.csv --group-by zone --radius 0,90km -o out --output-dir deep/maps --save svg,csv --title Plan";
    sandbox.girdle(line).succeeds();
    let names = names_in(&sandbox, "deep/maps");
    let mut folded: Vec<_> = names.iter().map(|name| name.to_lowercase()).collect();
    folded.sort();
    folded.dedup();
    assert_eq!(folded.len(), 4 * groups.len());
    for name in &names {
        assert!(name.starts_with("in_") && name.len() < 128, "{name}");
        assert!(name.chars().all(|letter| letter.is_alphanumeric() || "-_.".contains(letter)), "{name}");
    }
    assert_eq!((names_in(&sandbox, "deep").len(), names_in(&sandbox, "").len()), (1, 3));
    let map = names
        .iter()
        .find(|name| name.starts_with("in_東京_minisum_any_radius-90km_") && name.ends_with("svg"));
    assert!(sandbox.read(&format!("deep/maps/{}", map.unwrap())).contains(">Plan: 東京<"));
}

#[test]
fn finished_jobs_stay_finished_and_get_the_files_that_they_lack() {
    let sandbox = sandbox();
    let line = "batch ring.csv --circle any,great -o out";
    sandbox.girdle(line).succeeds();
    let (results, with_folder) =
        (sandbox.read("out"), format!("{line} --output-dir maps --overlay crown.csv"));
    sandbox.girdle(&with_folder).succeeds().says("0 jobs solved, 2 already done, 2 of those written");
    let names = names_in(&sandbox, "maps");
    assert_eq!(names.len(), 4);
    assert!(sandbox.read(&format!("maps/{}", names[1])).contains("Overlaid point"));

    let lost = sandbox.path("maps").join(&names[0]);
    fs::remove_file(&lost).unwrap();
    sandbox.girdle(&with_folder).succeeds().says("2 already done, 1 of those written");
    assert!(sandbox.girdle(&with_folder).succeeds().stderr.ends_with("0 jobs solved, 2 already done\n"));
    assert_eq!((sandbox.read("out"), names_in(&sandbox, "maps")), (results, names));

    fs::remove_file(&lost).and_then(|()| fs::create_dir(&lost)).unwrap();
    sandbox
        .girdle(&with_folder.replace("-o out", "-o new"))
        .exits(1)
        .says("the files of 1 job could not be written");
    assert_eq!(sandbox.lines("new").len(), 2);
}

#[test]
fn options_for_files_need_a_folder() {
    let sandbox = sandbox();
    sandbox.girdle("batch ring.csv -o out --save svg").is_refused("--output-dir");
    sandbox.girdle("batch ring.csv -o out --title T").is_refused("--title is for a map");
    sandbox.girdle("batch ring.csv -o out --output-dir crown.csv").exits(1).says("cannot write crown.csv");
}
