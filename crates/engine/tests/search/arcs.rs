//! Arcs of limited length.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use girdle_engine::{
    ArcProblem, ArcSolution, Checkpoint, Circle, Control, CoveringArc, Distance, Error, Facility, Method,
    Objective, Problem, Progress, Settings, Status,
};
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use crate::arc_cases::ArcCase;
use crate::cases::{Case, Random, at, seeds, weighted};
use crate::is_proven;
use crate::records::recorded;

/// The budget of one solve. Facilities in opposite pairs, and bands that are tiny beside the gaps between tight groups, can
/// take a hundred times as many.
const MOST_CELLS: u64 = 400_000;

/// How far past the band's edge a facility still counts as covered.
const LEEWAY: f64 = 2e-13;

/// Solves, and gives up some time after the budget is spent.
fn solve_within(arcs: &ArcCase, gap: f64) -> ArcSolution {
    let mut settings = Settings::default();
    settings.gap = Some(gap);
    let stop = AtomicBool::new(false);
    let watch = |progress: &Progress| stop.store(progress.done > MOST_CELLS, Relaxed);
    arcs.problem().solve_with(&settings, Control::default().on_progress(&watch).cancel_on(&stop)).unwrap()
}

/// An arc's value, with room for the rounding of this test and for missing its conditions by as much.
pub fn at_most(arcs: &ArcCase, arc: &CoveringArc) -> f64 {
    // A bound is for the exact share, so this takes back most of the leeway of 1e-12 that a value has.
    let case = Case { share: arcs.case.share.map(|share| share * (1.0 + 0.75e-12)), ..arcs.case.clone() };
    ArcCase { case, ..arcs.clone() }.score_if_farther(arc, 1e-14) * (1.0 + 1e-14)
}

/// Checks all that a solution says about itself. It must be proven, unless it is over the budget.
fn check(arcs: &ArcCase, ArcSolution { arc, solution, .. }: &ArcSolution, gap: f64) {
    assert!(is_proven(solution, gap) || solution.stats.cells > MOST_CELLS, "{solution:?}");
    assert!(arcs.allows(arc, 1e-14), "{arc:?} against {arcs:?}");
    assert_eq!(arc.circle(), solution.circle);
    let leeway = if arcs.case.objective == Objective::Coverage { LEEWAY } else { 0.0 };
    let [least, greatest] =
        [-1.0, 1.0].map(|sign| arcs.score_if_farther(arc, sign * 5e-15 - leeway) * (1.0 + sign * 2e-14));
    assert!((least..=greatest).contains(&solution.value), "{least} to {greatest}: {solution:?}");
}

fn prove(arcs: &ArcCase) -> ArcSolution {
    let found = solve_within(arcs, 1e-9);
    check(arcs, &found, 1e-9);
    assert_eq!(found.solution.status, Status::Optimal);
    found
}

/// `rival` gives an allowed arc that the bound must not pass. Nearly every solve must end within its budget.
fn soak(
    count: u64,
    make: impl Fn(u64) -> Case + Sync,
    rival: impl Fn(&ArcCase, &ArcSolution) -> Option<CoveringArc> + Sync,
) {
    let is_hard = |&seed: &u64| {
        let (case, mut random) =
            (Case { altitude: None, distance: Distance::Arc, ..make(seed) }, Random::new(!seed));
        let case = if seed.is_multiple_of(2) { random.banded(case) } else { case };
        let arcs = random.arc_case(case);
        let found = solve_within(&arcs, 1e-9);
        check(&arcs, &found, 1e-9);
        let bound = found.solution.lower_bound.unwrap();
        assert!(
            rival(&arcs, &found).is_none_or(|rival| bound <= at_most(&arcs, &rival)),
            "seed {seed}: {found:?}"
        );
        found.solution.stats.cells > MOST_CELLS
    };
    let hard: Vec<_> = seeds(count).into_par_iter().filter(is_hard).collect();
    println!("over the budget: seeds {hard:?}");
    assert!(hard.len() as u64 <= seeds(count).end / 10, "{} solves were over the budget", hard.len());
}

#[test]
fn no_arc_that_brute_force_finds_beats_the_bound() {
    let small = |seed| {
        let mut random = Random::new(seed);
        let count = random.one_of(&[1, 2, 3, 4, 5, 8, 12, 30]);
        random.case(count)
    };
    soak(160, small, |arcs, _| arcs.brute_force(&mut Random::new(0)));
}

#[test]
fn a_soak_of_recorded_data_agrees_with_looser_solves() {
    soak(
        120,
        |seed| recorded(seed).0,
        |arcs, tight| {
            let loose = solve_within(arcs, 1e-2);
            check(arcs, &loose, 1e-2);
            assert!(
                loose.solution.lower_bound.unwrap() <= at_most(arcs, &tight.arc),
                "{loose:?} against {tight:?}"
            );
            Some(loose.arc)
        },
    );
}

fn on_equator(rows: &[(f64, f64)], objective: Objective) -> Case {
    Case::new(
        weighted(&rows.iter().map(|&(longitude, weight)| (0.0, longitude, weight)).collect::<Vec<_>>()),
        objective,
    )
}

fn degrees(length: f64) -> f64 {
    (length.to_degrees() * 1e6).round() / 1e6
}

#[test]
fn two_facilities_share_what_the_arc_is_too_short_for() {
    for (objective, length, value) in
        [(Objective::Minisum, 4.0, 6.0), (Objective::Minisum, 0.01, 9.99), (Objective::Minimax, 4.0, 3.0)]
    {
        let arcs = ArcCase::free(on_equator(&[(0.0, 1.0), (10.0, 1.0)], objective), f64::to_radians(length));
        let found = prove(&arcs);
        assert_eq!((degrees(found.solution.value), degrees(found.arc.length())), (value, length));
    }
}

#[test]
fn two_opposite_facilities_do_not_make_the_search_tile_their_ridge() {
    for (objective, value) in [
        (Objective::Minisum, PI - 1.0),
        (Objective::Minimax, 0.5 * (PI - 1.0)),
        (Objective::Squares, 0.5 * (PI - 1.0).powi(2)),
    ] {
        let found = prove(&ArcCase::free(on_equator(&[(0.0, 1.0), (180.0, 1.0)], objective), 1.0)).solution;
        assert!((found.value - value).abs() < 1e-8 && found.stats.cells <= MOST_CELLS, "{found:?}");
    }
}

#[test]
fn an_arc_ends_exactly_on_a_facility_that_outweighs_the_rest() {
    let facilities = weighted(&[(0.0, 0.0, 100.0), (3.0, 10.0, 1.0), (-2.0, 12.0, 2.0), (1.0, 20.0, 1.0)]);
    let found = prove(&ArcCase::free(Case::new(facilities, Objective::Minisum), 0.1));
    let to_end = [found.arc.start(), found.arc.end()].map(|end| end.distance(at(0.0, 0.0)));
    assert!(to_end[0].min(to_end[1]) < 1e-13, "{to_end:?}");
    assert_eq!(found.solution.support[0].index, 0);
}

#[test]
fn an_arc_reaches_no_farther_than_it_is_of_use_and_holds_its_pins() {
    let case = Case {
        within: Some(1e-3),
        ..on_equator(&[(2.0, 1.0), (5.0, 1.0), (100.0, 1.0)], Objective::Coverage)
    };
    let case = case.with_radius(FRAC_PI_2);
    let length = |through, ends| {
        degrees(prove(&ArcCase { case: Case { through, ..case.clone() }, length: 0.5, ends }).arc.length())
    };
    assert_eq!(length(vec![], vec![]), 3.0);
    assert_eq!(length(vec![at(0.0, -1.0)], vec![]), 6.0);
    assert_eq!(length(vec![], vec![at(0.0, 9.0)]), 7.0);
    assert_eq!(length(vec![at(0.0, 1.0)], vec![at(0.0, 9.0)]), 8.0);
    assert_eq!(length(vec![], vec![at(0.0, 9.0), at(0.0, 4.0)]), 5.0);
    assert_eq!(length(vec![at(0.0, 6.0)], vec![at(0.0, 9.0), at(0.0, 4.0)]), 5.0);
}

#[test]
fn a_whole_ring_is_the_answer_where_it_is_short_enough_and_best() {
    let ring = (0..36).map(|step| (89.0, f64::from(10 * step), 1.0));
    let case = Case::new(
        weighted(&ring.chain([(60.0, 0.0, 1.0), (70.0, 90.0, 1.0)]).collect::<Vec<_>>()),
        Objective::Coverage,
    );
    let arcs = ArcCase::free(Case { within: Some(1e-4), ..case }, 0.2);
    let found = prove(&arcs);
    assert_eq!((found.solution.value, degrees(found.solution.circle.radius())), (2.0, 1.0));

    let closed = prove(&ArcCase { ends: vec![at(89.0, 0.0); 2], ..arcs });
    assert_eq!((closed.solution.value, closed.arc.angle()), (2.0, TAU));
}

#[test]
fn an_arc_between_two_ends_may_go_the_long_way_round_or_join_opposite_points() {
    let case = on_equator(&[(120.0, 1.0), (-120.0, 1.0)], Objective::Minisum);
    let between =
        |length, end| prove(&ArcCase { case: case.clone(), length, ends: vec![at(0.0, 0.0), at(0.0, end)] });
    assert_eq!(degrees(between(f64::INFINITY, 10.0).arc.length()), 350.0);
    assert_eq!(degrees(between(10_f64.to_radians(), 10.0).solution.value), 230.0);
    assert_eq!(degrees(between(PI, 180.0).solution.value), 60.0);
}

#[test]
fn a_given_arc_is_scored_to_its_nearest_points() {
    let facilities = weighted(&[(3.0, 5.0, 2.0), (0.0, 14.0, 1.0), (0.0, -1.0, 1.0)]);
    let arc = CoveringArc::between(Circle::great(at(90.0, 0.0)), at(0.0, 0.0), at(0.0, 10.0));
    let scored =
        ArcProblem::new(Problem::new(&facilities, Objective::Minisum)).evaluate(arc).unwrap().solution;
    assert_eq!((degrees(scored.value), scored.status), (11.0, Status::Evaluated));
}

#[test]
fn what_no_arc_answers_is_refused_with_the_reason() {
    let (plain, [one, two, three]) =
        (Problem::new(&[], Objective::Minisum), [at(0.0, 0.0), at(0.0, 10.0), at(5.0, 5.0)]);
    let arc = |problem: &Problem<'static>| ArcProblem::new(problem.clone());
    let between = |problem: &Problem<'static>| arc(problem).ending_at(one).ending_at(two);
    let refusals = [
        (arc(&plain.clone().axial()), "an axis has two ends"),
        (arc(&plain.clone().altitude(0.1)), "an orbit"),
        (arc(&plain.clone().great_circle().distance(Distance::Plane)), "plane"),
        (arc(&plain).max_length(0.0), "at least 1e-12"),
        (arc(&plain).max_length(f64::NAN), "at least 1e-12"),
        (between(&plain).ending_at(three), "only two ends"),
        (between(&plain).max_length(0.17), "the ends are farther apart"),
        (between(&plain.clone().max_radius(0.08)), "largest diameter"),
        (between(&plain.clone().max_radius(0.09)).max_length(0.18), "too long"),
        (between(&plain.clone().great_circle().through(three)), "three points fix a circle"),
        (between(&plain.clone().through(three).through(at(1.0, 1.0))), "only one more"),
        (arc(&plain.clone().through(two)).ending_at(one).max_length(0.17), "farther apart"),
        (
            arc(&plain.clone().great_circle()).ending_at(one).ending_at(one).max_length(1.0),
            "both ends are at one place",
        ),
    ];
    for (problem, reason) in refusals {
        let refusal = problem.check(&Settings::default()).unwrap_err().to_string();
        assert!(refusal.contains(reason), "{refusal}");
    }
    let mut settings = Settings::default();
    settings.method = Method::Grid;
    assert!(matches!(arc(&plain).check(&settings), Err(Error::MethodDoesNotApply { .. })));
}

fn towns(objective: Objective, count: usize) -> ArcCase {
    let mut random = Random::new(5);
    let town = |_| {
        Facility::new(at(random.between(40.0, 43.0), random.between(0.0, 6.0)), random.magnitude(0.0, 2.0))
    };
    let case = Case::new((0..count).flat_map(town).collect(), objective).with_radius(FRAC_PI_2);
    let (within, share) = (
        (objective == Objective::Coverage).then_some(2e-3),
        (objective == Objective::Quantile).then_some(0.3),
    );
    ArcCase::free(Case { within, share, ..case }, 0.04)
}

#[test]
fn an_arc_has_the_same_bits_on_any_number_of_threads() {
    for objective in [Objective::Minisum, Objective::Minimax, Objective::Coverage, Objective::Quantile] {
        let answers = [1, 2, 7].map(|threads| {
            let ArcSolution { arc, solution, .. } = ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap()
                .install(|| prove(&towns(objective, 700)));
            (arc.start(), arc.end(), solution.value, solution.lower_bound, solution.stats.cells)
        });
        assert_eq!(answers, [answers[0]; 3]);
    }
}

#[test]
fn a_foreign_or_altered_checkpoint_of_an_arc_is_refused() {
    let arcs = towns(Objective::Coverage, 40);
    let mut settings = Settings::default();
    settings.time_limit = Some(Duration::ZERO);
    let stopped =
        arcs.problem().solve_with(&settings, Control::default().on_checkpoint(Duration::MAX, &|_| {}));
    let saved = serde_json::to_value(stopped.unwrap().solution.checkpoint).unwrap();
    let refusal = |arcs: &ArcCase, path: &str, value: serde_json::Value| {
        let mut saved = saved.clone();
        *saved.pointer_mut(path).unwrap() = value;
        let checkpoint: Checkpoint = serde_json::from_value(saved).unwrap();
        arcs.problem()
            .solve_with(&Settings::default(), Control::default().resume_from(&checkpoint))
            .unwrap_err()
    };
    assert_eq!(
        refusal(&ArcCase { length: 0.05, ..arcs.clone() }, "/version", 1.into()),
        Error::ForeignCheckpoint
    );
    assert_eq!(refusal(&arcs, "/state/arcs/value", 0.0.into()), Error::DamagedCheckpoint);
    assert_eq!(refusal(&arcs, "/state/arcs/placement/charted/at/3", 1.0.into()), Error::DamagedCheckpoint);
    assert_eq!(
        refusal(&arcs, "/state/arcs/search/open/0/region/chart/family", 6.into()),
        Error::DamagedCheckpoint
    );
    assert_eq!(
        refusal(&arcs, "/state/arcs/search/open/0/region/ranges/2/1", 1e300.into()),
        Error::DamagedCheckpoint
    );
}

#[test]
fn a_start_from_another_problem_changes_neither_the_value_nor_the_proof() {
    seeds(40).into_par_iter().for_each(|seed| {
        let mut random = Random::new(seed);
        let plain = random.case(9);
        let case = if seed % 2 == 0 { random.banded(plain) } else { plain };
        let (own, other) = (random.quick_arc_case(&case), random.quick_arc_case(&case));
        let alone = solve_within(&own, 1e-9);
        if alone.solution.status != Status::Optimal {
            return;
        }
        let longer = ArcCase { length: 1.5 * own.length, ..own.clone() };
        for start in [alone.arc, solve_within(&other, 1e-3).arc, solve_within(&longer, 1e-3).arc] {
            let control = Control::default().start_near(&start);
            let found = own.problem().solve_with(&Settings::default(), control).unwrap();
            check(&own, &found, 1e-9);
            assert!(found.solution.lower_bound.unwrap() <= at_most(&own, &alone.arc), "{seed}");
            assert!(alone.solution.lower_bound.unwrap() <= at_most(&own, &found.arc), "{seed}");
        }
    });
}
