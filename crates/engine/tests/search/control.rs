use std::sync::atomic::AtomicBool;
use std::time::Duration;

use girdle_engine::{
    Checkpoint, Control, Error, Facility, Objective, Progress, Settings, Status, solve, solve_with,
};
use parking_lot::Mutex;

use crate::cases::{Case, Random, seeds};
use crate::{gap, prove};

fn uniform(count: usize) -> Case {
    let mut random = Random::new(7);
    Case::new((0..count).map(|_| Facility::new(random.point(), 1.0).unwrap()).collect(), Objective::Minisum)
}

/// Every state that an undisturbed solve passes through, as JSON.
fn checkpoints(case: &Case) -> Vec<String> {
    let saved = Mutex::new(Vec::new());
    let save = |checkpoint: &Checkpoint| saved.lock().push(serde_json::to_string(checkpoint).unwrap());
    solve_with(
        &case.problem(),
        &Settings::default(),
        Control::default().on_checkpoint(Duration::ZERO, &save),
    )
    .unwrap();
    saved.into_inner()
}

#[test]
fn a_solve_that_is_stopped_has_a_circle_and_a_true_bound() {
    let case = uniform(2000);
    let optimum = prove(&case).value;
    let mut settings = Settings::default();
    settings.time_limit = Some(Duration::ZERO);
    let (stop, reports) = (AtomicBool::new(true), Mutex::new(Vec::new()));
    let report = |progress: &Progress| reports.lock().push(*progress);
    let saved = checkpoints(&case);
    let late: Checkpoint = serde_json::from_str(&saved[saved.len() * 9 / 10]).unwrap();
    let control = Control::default().on_progress(&report).cancel_on(&stop).resume_from(&late);

    let timed_out = solve(&case.problem(), &settings).unwrap();
    let cancelled = solve_with(&case.problem(), &Settings::default(), control).unwrap();
    assert_eq!((timed_out.status, cancelled.status), (Status::TimeLimit, Status::Interrupted));
    for solution in [&timed_out, &cancelled] {
        assert!(solution.lower_bound.unwrap() <= optimum && optimum <= solution.value + gap(&case, optimum));
    }
    assert!(cancelled.lower_bound.unwrap() > 0.9 * optimum);
    assert_eq!(reports.lock()[0].lower_bound, cancelled.lower_bound);
}

#[test]
fn resuming_from_any_checkpoint_gives_the_undisturbed_result() {
    for seed in seeds(60) {
        let mut random = Random::new(seed);
        let count = random.one_of(&[6, 50, 400]);
        let case = random.case(count);
        let (expected, saved) = (prove(&case), checkpoints(&case));
        for text in saved.iter().step_by(1 + saved.len() / 4) {
            let checkpoint = serde_json::from_str(text).unwrap();
            let control = Control::default().resume_from(&checkpoint);
            let resumed = solve_with(&case.problem(), &Settings::default(), control).unwrap();
            assert_eq!(resumed.status, Status::Optimal, "seed {seed}");
            assert_eq!(
                (resumed.circle, resumed.stats.cells),
                (expected.circle, expected.stats.cells),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_foreign_or_altered_checkpoint_is_refused() {
    let case = uniform(50);
    let saved: serde_json::Value = serde_json::from_str(&checkpoints(&case)[20]).unwrap();
    let refusal = |case: &Case, saved: serde_json::Value| {
        let checkpoint = serde_json::from_value(saved).unwrap();
        solve_with(&case.problem(), &Settings::default(), Control::default().resume_from(&checkpoint))
            .unwrap_err()
    };
    let altered = |path: &str, value: serde_json::Value| {
        let mut saved = saved.clone();
        *saved.pointer_mut(path).unwrap() = value;
        refusal(&case, saved)
    };
    assert_eq!(refusal(&uniform(51), saved.clone()), Error::ForeignCheckpoint);
    assert_eq!(refusal(&case.clone().with_radius(1.0), saved.clone()), Error::ForeignCheckpoint);
    assert_eq!(altered("/version", 99.into()), Error::CheckpointVersion(99));
    assert_eq!(altered("/state/value", 1.0.into()), Error::DamagedCheckpoint);
    assert_eq!(altered("/state/search/branch/open/0/face", 6.into()), Error::DamagedCheckpoint);
    assert_eq!(
        altered("/state/search/branch/open/0/corners", serde_json::json!([])),
        Error::DamagedCheckpoint
    );
}
