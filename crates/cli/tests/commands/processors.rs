//! The same work on other processors, which are played by capping the instruction sets.

use crate::checkpoint::{SEARCHES, assert_proofs_agree, undisturbed};
use crate::fixtures::{assert_near, number, sandbox};
use crate::support::{Run, Sandbox, words};

/// Widest first.
const LEVELS: [&str; 6] = ["avx512", "avx2", "neon", "sse4.2", "sse2", "portable"];

type Processor<'a> = [(&'a str, &'a str); 2];

const THIS_ONE: Processor = [("GIRDLE_SIMD", ""), ("GLIBC_TUNABLES", "")];
/// Without fused multiplication, glibc rounds some sines the other way.
const AN_OLD_ONE: Processor =
    [("GIRDLE_SIMD", "portable"), ("GLIBC_TUNABLES", "glibc.cpu.hwcaps=-AVX2,-FMA,-FMA4")];

fn run_on(processor: Processor, sandbox: &Sandbox, line: &str) -> Run {
    sandbox.command(&words(line)).envs(processor).output().unwrap().into()
}

#[test]
fn the_variable_caps_the_level_and_every_level_finds_the_optimum() {
    let sandbox = sandbox();
    let solve = |cap| run_on([("GIRDLE_SIMD", cap), THIS_ONE[1]], &sandbox, "solve ring.csv --format json");
    let widest = solve("").succeeds().json();
    assert_eq!(
        solve(widest["stats"]["simd"].as_str().unwrap()).json()["stats"]["simd"],
        widest["stats"]["simd"]
    );
    for (index, cap) in LEVELS.into_iter().enumerate() {
        let result = solve(cap).succeeds().json();
        assert!(LEVELS[index..].iter().any(|level| result["stats"]["simd"] == *level), "{cap}: {result}");
        assert_proofs_agree(&result, &widest);
        assert_near(&result["radius_deg"], number(&widest["radius_deg"]), 1e-9);
    }
}

#[test]
fn an_unknown_level_is_refused_before_any_work() {
    let sandbox = Sandbox::new();
    for line in
        ["solve no.csv", "evaluate no.csv --center 0,0 --radius 1", "bench no.csv", "batch no.csv -o out"]
    {
        run_on([("GIRDLE_SIMD", "mmx"), THIS_ONE[1]], &sandbox, line).is_refused("GIRDLE_SIMD is \"mmx\"");
    }
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_search_moves_between_processors_with_its_checkpoint() {
    for search in SEARCHES {
        let sandbox = Sandbox::new();
        let (line, expected) = undisturbed(&sandbox, search);
        let mut slices = (0_usize..).map(|slice| {
            let line = format!("{line} --time-limit {}ms", 5 * slice * slice);
            run_on([THIS_ONE, AN_OLD_ONE][slice % 2], &sandbox, &line)
        });
        let last = slices.find(|run| run.code != Some(3)).unwrap().succeeds().says("resuming from state");
        assert_proofs_agree(&last.json(), &expected);
    }
}

#[test]
fn a_checkpoint_still_tells_a_moved_facility_from_rounding() {
    let sandbox = Sandbox::new();
    let line = "solve in.csv --time-limit 0 --checkpoint state";
    let rows = sandbox.girdle("generate uniform --count 5000").stdout;
    run_on(AN_OLD_ONE, sandbox.write("in.csv", format!("{rows}10,20\n")), line).exits(3);
    run_on(THIS_ONE, &sandbox, line).exits(3).says("resuming from");
    sandbox.write("in.csv", format!("{rows}10.000000000001,20\n"));
    run_on(THIS_ONE, &sandbox, line).is_refused("other data");
}
