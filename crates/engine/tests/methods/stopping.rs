//! Threads, progress, stops and checkpoints.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use girdle_engine::Objective::{Minimax, Minisum};
use girdle_engine::{
    Checkpoint, Control, Error, Method, Problem, Progress, Solution, Status, solve, solve_with,
};
use serde_json::{Value, json};

use crate::inputs::{Shape, Weights, facilities, listed, settings, solved};

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

fn answer(solution: &Solution) -> impl PartialEq + std::fmt::Debug + use<> {
    (solution.circle, solution.value, solution.lower_bound, solution.status, solution.stats.candidates)
}

/// Runs until the monitor has been handed `saves` checkpoints.
fn stopped_after(saves: usize, problem: &Problem, method: Method, resume: Option<&Checkpoint>) -> Solution {
    let (stop, seen) = (AtomicBool::new(false), Mutex::new(0));
    let save = |_: &Checkpoint| {
        let mut seen = seen.lock().unwrap();
        *seen += 1;
        stop.store(*seen >= saves, Relaxed);
    };
    let control = Control::default().cancel_on(&stop).on_checkpoint(Duration::ZERO, &save);
    let control = resume.map_or(control, |checkpoint| control.resume_from(checkpoint));
    solve_with(problem, &settings(method), control).unwrap()
}

#[test]
fn the_answer_depends_on_neither_threads_nor_stops() {
    let [equal, weighted] =
        [(Weights::Equal, 100), (Weights::Small, 24)].map(|(w, n)| facilities(Shape::Uniform, w, n, 7));
    let cases = [
        (Problem::new(&equal, Minimax).great_circle(), Method::Enumerate),
        (Problem::new(&equal[..60], Minimax), Method::Enumerate),
        (Problem::new(&weighted, Minimax).great_circle(), Method::Enumerate),
        (Problem::new(&weighted, Minimax), Method::Enumerate),
        (Problem::new(&equal, Minisum).great_circle(), Method::Enumerate),
        (Problem::new(&equal[..50], Minisum), Method::Enumerate),
        (Problem::new(&weighted, Minisum), Method::Grid),
        (Problem::new(&weighted, Minisum), Method::Weiszfeld),
    ];
    for (problem, method) in cases {
        let whole = on_threads(1, || solved(&problem, method));
        assert_eq!(answer(&on_threads(3, || solved(&problem, method))), answer(&whole), "{method}");

        let mut part = stopped_after(1, &problem, method, None);
        assert_eq!(part.checkpoint.is_some(), method != Method::Weiszfeld);
        for threads in (1..=3).cycle() {
            let Some(checkpoint) = &part.checkpoint else { break };
            assert_eq!(part.status, Status::Interrupted);
            assert!(part.lower_bound <= Some(whole.value) && part.value >= whole.lower_bound.unwrap_or(0.0));
            let stored: Checkpoint =
                serde_json::from_str(&serde_json::to_string(checkpoint).unwrap()).unwrap();
            part = on_threads(threads, || stopped_after(2 * threads, &problem, method, Some(&stored)));
        }
        assert_eq!(answer(&part), answer(&whole), "{method}");
    }
}

#[test]
fn progress_counts_the_tuples_of_distinct_facilities() {
    let mut twice = facilities(Shape::Uniform, Weights::Equal, 30, 1);
    twice.extend(twice.clone());
    let cases = [
        (Problem::new(&twice, Minisum).great_circle(), 435, 1),
        (Problem::new(&twice, Minisum), 4_060, 1),
        (Problem::new(&twice, Minimax).great_circle(), 4_060, 4),
        (Problem::new(&twice, Minimax), 27_405, 3),
    ];
    for (problem, tuples, ways) in cases {
        let reports = Mutex::new(Vec::new());
        let watch = |progress: &Progress| reports.lock().unwrap().push(*progress);
        let control = Control::default().on_progress(&watch);
        let solution = solve_with(&problem, &settings(Method::Enumerate), control).unwrap();
        let reports = reports.into_inner().unwrap();
        assert_eq!(reports[0].done, 0);
        assert!(reports.iter().all(|report| report.total == Some(tuples) && report.done <= tuples));
        assert_eq!(solution.stats.candidates, tuples * ways);
    }
}

#[test]
fn a_time_limit_ends_a_run_of_years_with_a_true_bound() {
    for weights in [Weights::Equal, Weights::Small] {
        let facilities = facilities(Shape::Uniform, weights, 20_000, 2);
        let any = |objective| Problem::new(&facilities, objective);
        let cases = [
            (any(Minimax), Method::Enumerate, Some(0.0)),
            (any(Minimax).great_circle(), Method::Enumerate, Some(0.0)),
            (any(Minisum).great_circle(), Method::Enumerate, Some(0.0)),
            (any(Minisum), Method::Enumerate, None),
            (any(Minisum), Method::Weiszfeld, None),
        ];
        for (problem, method, bound) in cases {
            let mut settings = settings(method);
            settings.time_limit =
                Some(Duration::from_millis(if method == Method::Weiszfeld { 0 } else { 60 }));
            let solution = solve(&problem, &settings).unwrap();
            assert_eq!((solution.status, solution.lower_bound), (Status::TimeLimit, bound));
        }
    }
}

#[test]
fn a_checkpoint_that_no_run_could_write_is_refused() {
    let facilities = facilities(Shape::Uniform, Weights::Small, 20, 3);
    let problem = Problem::new(&facilities, Minimax);
    let damages = [
        (Method::Enumerate, "/enumerate/done", json!(4_846)),
        (Method::Enumerate, "/enumerate/findings/floor", json!(-1.0)),
        (Method::Grid, "/grid/open/0/latitudes", json!([80.0, 100.0])),
        (Method::Grid, "/grid/open/0/longitudes", json!([10.0, 0.0])),
        (Method::Grid, "", json!({"enumerate": {"done": 0, "findings": {"floor": null, "ties": 0}}})),
    ];
    for (method, pointer, damage) in damages {
        let mut stored: Value =
            serde_json::to_value(stopped_after(1, &problem, method, None).checkpoint).unwrap();
        *stored.pointer_mut(&format!("/state/search{pointer}")).unwrap() = damage;
        let damaged: Checkpoint = serde_json::from_value(stored).unwrap();
        let result = solve_with(&problem, &settings(method), Control::default().resume_from(&damaged));
        assert_eq!(result.unwrap_err(), Error::DamagedCheckpoint, "{pointer}");
    }
}

#[test]
fn an_exact_fit_needs_no_enumeration() {
    let rows: Vec<_> =
        (0..3_000).map(|step| (25.0, f64::from(step) / 10.0, 1.0 + f64::from(step % 5))).collect();
    let solution = solved(&Problem::new(&listed(&rows), Minimax), Method::Enumerate);
    assert_eq!((solution.status, solution.stats.candidates), (Status::Optimal, 0));
}
