//! Stops solves at every step at which they can be stopped.

use std::f64::consts::FRAC_PI_2;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use crate::circle::testing::arc_cases::ArcCase;
use crate::circle::testing::cases::{Case, Random, at, seeds, weighted};
use crate::circle::testing::records::recorded;
use crate::search::Flag;
use crate::{
    ArcProblem, Checkpoint, ConcentricProblem, Control, Error, Facility, Method, NetworkProblem, Objective,
    Problem, Settings, Shapes, Solution, Status, solve_with,
};

/// Of a longer solve, this many stops are tried at each end and as many between.
const STOPS: u64 = 40;

/// It is set once it has been looked at so many times.
struct Countdown {
    looks: AtomicU64,
    allowed: u64,
}

impl Flag for Countdown {
    fn is_set(&self) -> bool {
        self.looks.fetch_add(1, Relaxed) >= self.allowed
    }
}

fn check_every_stop(case: &Case, method: Method, about: &str) {
    let settings = Settings { method, ..Settings::default() };
    check_stops(&|control| solve_with(&case.problem(), &settings, control).unwrap(), about);
}

/// On one thread, where the looks come in a fixed order.
fn check_stops(solve: &(dyn Fn(Control) -> Solution + Sync), about: &str) {
    let solve = |allowed, resume: Option<&Checkpoint>| {
        let flag = Countdown { looks: AtomicU64::new(0), allowed };
        let control = Control { cancel: Some(&flag), resume, ..Control::default() };
        (solve(control.on_checkpoint(Duration::MAX, &|_| {})), flag.looks.into_inner())
    };
    let answer =
        |solution: Solution| (solution.circle, solution.value, solution.lower_bound, solution.status);
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| {
        let (whole, looks) = solve(u64::MAX, None);
        let is_tried = |&stop: &u64| stop.min(looks - stop) <= STOPS || stop % looks.div_ceil(STOPS) == 0;
        for stop in (0..looks).filter(is_tried) {
            let (mut last, _) = solve(stop, None);
            if last.status == Status::Interrupted {
                assert!(
                    last.lower_bound <= Some(whole.value * (1.0 + 1e-12) + 1e-12),
                    "{about}, stop {stop}"
                );
                let stored = serde_json::to_string(&last.checkpoint.expect(about)).unwrap();
                last = solve(u64::MAX, Some(&serde_json::from_str(&stored).unwrap())).0;
            }
            assert_eq!(answer(last), answer(whole.clone()), "{about}, stop {stop} of {looks}");
        }
    });
}

#[test]
fn a_stop_while_a_cover_is_given_room_is_not_taken_for_the_end() {
    let towns = [(52.5, 13.4), (48.1, 11.6), (53.6, 10.0), (50.9, 7.0), (50.1, 8.7)];
    let facilities = weighted(&towns.map(|(latitude, longitude)| (latitude, longitude, 1.0)));
    let case = Case { within: Some(0.05), ..Case::new(facilities, Objective::Coverage) };
    let settings = Settings { time_limit: Some(Duration::ZERO), ..Settings::default() };
    assert_eq!(crate::solve(&case.problem(), &settings).unwrap().status, Status::TimeLimit);
    check_every_stop(&case, Method::Branch, "five towns");
}

#[test]
fn a_solve_that_is_stopped_at_any_step_resumes_to_the_undisturbed_answer() {
    for seed in seeds(120) {
        let (mut random, (case, _)) = (Random::new(seed), recorded(seed));
        let case = if seed % 2 == 0 || case.facilities.len() > 12 { random.case(7) } else { case };
        let case = if seed % 3 > 0 { random.banded(case) } else { case };
        let case = if seed % 7 == 0 { random.axial(case) } else { case };
        check_every_stop(&case, Method::Branch, &format!("seed {seed}"));
    }
}

#[test]
fn so_does_one_by_the_methods_of_the_paper() {
    let facilities = weighted(&[(10.0, 0.0, 1.0), (40.0, 70.0, 2.0), (-30.0, 120.0, 1.0), (5.0, -60.0, 3.0)]);
    for (objective, method) in [(Objective::Minisum, Method::Grid), (Objective::Minimax, Method::Enumerate)] {
        let case = Case::new(facilities.clone(), objective).with_radius(FRAC_PI_2);
        check_every_stop(&case, method, &method.to_string());
    }
}

#[test]
fn so_does_one_for_an_arc_in_each_of_its_stages() {
    let mut random = Random::new(3);
    let town =
        |_| Facility::new(at(random.between(0.0, 2.0), random.between(0.0, 4.0)), random.magnitude(0.0, 1.0));
    let facilities: Vec<_> = (0..9).flat_map(town).collect();
    let kinds = [
        (Objective::Minisum, None, None),
        (Objective::Minimax, None, None),
        (Objective::Squares, Some(0.004), None),
        (Objective::Coverage, Some(0.004), None),
        (Objective::Quantile, None, Some(0.6)),
    ];
    let free = ArcCase::free(Case::new(facilities.clone(), Objective::Minisum).with_radius(FRAC_PI_2), 0.02);
    check_stops(
        &|control| free.problem().solve_with(&Settings::default(), control).unwrap().solution,
        "a free arc",
    );
    for (objective, within, share) in kinds {
        for length in [0.03, 0.09] {
            let case = Case { within, share, ..Case::new(facilities.clone(), objective) };
            let arcs = ArcCase { case, length, ends: vec![at(1.0, 2.0)] };
            let solve =
                |control: Control| arcs.problem().solve_with(&Settings::default(), control).unwrap().solution;
            check_stops(&solve, &format!("{objective:?} within {length}"));
        }
    }
}

#[test]
fn so_does_one_for_a_network_in_each_of_its_stages() {
    let mut random = Random::new(4);
    let town =
        |_| Facility::new(at(random.between(0.0, 2.0), random.between(0.0, 4.0)), random.magnitude(0.0, 1.0));
    let (facilities, mut built): (Vec<_>, _) = ((0..7).flat_map(town).collect(), Shapes::default());
    built.add_point(at(1.0, 1.0));
    let points = |objective| Problem::new(&facilities, objective).radius(0.0);
    let from_west =
        ArcProblem::new(Problem::new(&facilities, Objective::Minimax).great_circle()).ending_at(at(1.0, 0.0));
    let networks = [
        NetworkProblem::of_circles(points(Objective::Squares)).beside(&built),
        NetworkProblem::of_circles(points(Objective::Minisum)).count(2),
        NetworkProblem::of_circles(points(Objective::Coverage).within(0.012)).count(2).beside(&built),
        NetworkProblem::of_arcs(from_west.max_length(0.05)).count(2),
    ];
    for (number, network) in networks.iter().enumerate() {
        let solve = |control: Control| network.solve_with(&Settings::default(), control).unwrap().solution;
        check_stops(&solve, &format!("network {number}"));
    }
}

#[test]
fn so_does_one_for_concentric_circles_and_its_checkpoint_suits_no_other_groups() {
    let mut random = Random::new(4);
    let town = |_| {
        Facility::new(at(random.between(0.0, 40.0), random.between(0.0, 60.0)), random.magnitude(0.0, 1.0))
    };
    let facilities: Vec<_> = (0..12).flat_map(town).collect();
    let [groups, others] = [3, 4].map(|count| Vec::from_iter((0..12).map(|index| index % count)));
    for objective in [Objective::Minisum, Objective::Minimax, Objective::Squares] {
        let solve = |groups, control: Control| {
            ConcentricProblem::new(&facilities, groups, objective).solve_with(&Settings::default(), control)
        };
        check_stops(&|control| solve(&groups, control).unwrap().solution, &format!("{objective:?}"));
        let flag = Countdown { looks: AtomicU64::new(0), allowed: 0 };
        let stopped =
            Control { cancel: Some(&flag), ..Control::default() }.on_checkpoint(Duration::MAX, &|_| {});
        let checkpoint = solve(&groups, stopped).unwrap().solution.checkpoint.unwrap();
        assert_eq!(
            solve(&others, Control::default().resume_from(&checkpoint)).unwrap_err(),
            Error::ForeignCheckpoint
        );
    }
}

#[test]
fn so_does_one_among_obstacles_once_it_has_an_answer() {
    let mut random = Random::new(5);
    let towns = weighted(&[0; 7].map(|_| (random.between(0.0, 2.0), random.between(0.0, 4.0), 1.0)));
    let mut case = Case { clearance: 0.002, ..Case::new(towns, Objective::Squares) };
    case.facilities.iter().for_each(|town| case.avoided.add_point(town.point()));
    check_every_stop(&case, Method::Branch, "a circle");
    check_every_stop(&Case { within: Some(0.004), ..case.clone() }, Method::Branch, "a band");
    let arcs = ArcCase::free(case.clone().with_radius(FRAC_PI_2), 0.04);
    check_stops(
        &|control| arcs.problem().solve_with(&Settings::default(), control).unwrap().solution,
        "an arc",
    );

    let (stop, settings) = (Countdown { looks: AtomicU64::new(0), allowed: 0 }, Settings::default());
    let stopped = |problem: &Problem| {
        solve_with(
            problem,
            &settings,
            Control { cancel: Some(&stop), ..Control::default() }.on_checkpoint(Duration::MAX, &|_| {}),
        )
    };
    let saved = stopped(&case.problem()).unwrap().checkpoint.unwrap();
    let other =
        solve_with(&case.problem().clearance(0.003), &settings, Control::default().resume_from(&saved));
    assert_eq!(other.err(), Some(Error::ForeignCheckpoint));
    assert_eq!(
        stopped(&case.problem().radius(0.0).clearance(0.1)).err(),
        Some(Error::Unanswered(Status::Interrupted))
    );
}
