use std::f64::consts::FRAC_PI_2;

use girdle_engine::{Circle, Facility, Objective, Point, Settings, Side, Solution, solve};
use girdle_geom::internal::{Frame, vector_of};

use crate::cases::{Case, OBJECTIVES, Random, seeds};
use crate::{gap, prove};

fn assert_unbeaten(case: &Case, solution: &Solution, rival: f64, seed: u64) {
    let bound = solution.lower_bound.unwrap();
    assert!(
        bound <= rival + case.rounding(rival, 1e-15),
        "seed {seed}: bound {bound}, but a circle scores {rival}"
    );
}

/// Scattered facilities with unequal weights, whose optimum is unique and sharp.
fn scattered(random: &mut Random, count: usize) -> Vec<Facility> {
    (0..count).map(|_| Facility::new(random.point(), random.magnitude(0.0, 1.0)).unwrap()).collect()
}

#[test]
fn no_grid_or_local_search_beats_the_bound() {
    for seed in seeds(500) {
        let mut random = Random::new(seed);
        let count = if seed % 25 == 0 { 300 } else { 1 + random.below(12) };
        let case = random.case(count);
        let solution = prove(&case);
        assert_unbeaten(&case, &solution, case.brute_force(&mut random, &[solution.circle.center()]), seed);
    }
}

#[test]
fn no_grid_or_local_search_beats_the_bound_of_an_orbit() {
    for seed in seeds(200) {
        let mut random = Random::new(seed);
        let count = if seed % 25 == 0 { 300 } else { 1 + random.below(12) };
        let mut case = random.orbit(count);
        case.through.truncate(1);
        let solution = prove(&case);
        assert_unbeaten(&case, &solution, case.brute_force(&mut random, &[solution.circle.center()]), seed);
    }
}

#[test]
fn a_planted_exact_fit_is_never_cut_away() {
    for seed in seeds(300) {
        let mut random = Random::new(seed);
        let radius = random.one_of(&[FRAC_PI_2, 0.7, 1e-3, 1e-6]);
        let (frame, sweep, count) =
            (Frame::at(random.point()), random.one_of(&[6.3, 1.0, 0.1]), 4 + random.below(400));
        let mut on_circle = || frame.point_at(random.between(0.0, sweep), radius);
        let mut facilities: Vec<_> = (0..count).map(|_| Facility::new(on_circle(), 1.0).unwrap()).collect();
        // A light outlier misleads the first guess without moving the minisum optimum far.
        facilities.push(Facility::new(random.point(), 1e-3).unwrap());
        let mut case = Case::new(facilities, random.one_of(&OBJECTIVES));
        case.radii = random.one_of(&[case.radii, [radius; 2], [0.0, radius], [radius, FRAC_PI_2]]);
        assert_unbeaten(&case, &prove(&case), case.score(frame.origin, radius), seed);
    }
}

#[test]
fn the_minisum_great_circle_is_the_best_through_two_facilities() {
    for seed in seeds(300) {
        let mut random = Random::new(seed);
        let count = 3 + random.below(25);
        let case = Case::new(random.facilities(count), Objective::Minisum).with_radius(FRAC_PI_2);
        let pairs =
            case.facilities.iter().flat_map(|a| case.facilities.iter().map(move |b| (a.point(), b.point())));
        let values = pairs
            .filter_map(|(a, b)| Circle::through_two(a, b))
            .map(|circle| case.score(circle.center(), FRAC_PI_2));
        let Some(best) = values.reduce(f64::min) else { continue };
        let solution = prove(&case);
        assert_unbeaten(&case, &solution, best, seed);
        assert!((solution.value - best).abs() <= gap(&case, best), "seed {seed}");
    }
}

#[test]
fn rotating_permuting_and_rescaling_change_nothing() {
    for seed in seeds(200) {
        let mut random = Random::new(seed);
        let count = 8 + random.below(300);
        let mut case = Case::new(scattered(&mut random, count), random.one_of(&OBJECTIVES));
        case.radii = random.one_of(&[case.radii, [FRAC_PI_2; 2], [0.0; 2], [0.4; 2]]);
        let (frame, factor) = (Frame::at(random.point()), random.magnitude(-250.0, 250.0));
        let turn = |point: Point| Point::from_xyz(frame.local(vector_of(point))).unwrap();
        let mut changed = case.clone();
        changed.facilities = case
            .facilities
            .iter()
            .map(|f| Facility::new(turn(f.point()), f.weight() * factor).unwrap())
            .collect();
        (1..count).for_each(|index| changed.facilities.swap(index, random.below(index)));

        let before = prove(&case);
        let after = girdle_engine::solve(&changed.problem(), &Default::default()).unwrap();
        assert_eq!(after.status, before.status, "seed {seed}");
        assert!((after.value / factor / before.value - 1.0).abs() < 1e-12, "seed {seed}");
        let moved = turn(before.circle.center()).distance(after.circle.center()).sin();
        assert!(moved < 1e-9_f64.to_radians(), "seed {seed}: the centre moved by {moved}");
    }
}

#[test]
fn the_answer_is_finished_on_the_facilities_that_define_it() {
    for seed in seeds(60) {
        let mut random = Random::new(seed);
        let count = if seed % 20 == 0 { 5000 } else { 10 + random.below(100) };
        let facilities = scattered(&mut random, count);
        let support = |objective, least_radius| {
            let case = Case { radii: [least_radius, FRAC_PI_2], ..Case::new(facilities.clone(), objective) };
            let solution = prove(&case);
            for site in &solution.support {
                let facility = facilities[site.index];
                assert!(
                    (solution.circle.distance(facility.point()) - site.distance).abs() < 1e-15,
                    "seed {seed}"
                );
                let expected =
                    if objective == Objective::Minimax { solution.value / facility.weight() } else { 0.0 };
                assert!((site.distance - expected).abs() < 1e-14, "seed {seed}");
                assert_eq!(site.side == Side::On, objective == Objective::Minisum, "seed {seed}");
            }
            solution.support.len()
        };
        assert_eq!(support(Objective::Minisum, FRAC_PI_2), 2, "seed {seed}");
        assert_eq!(support(Objective::Minimax, FRAC_PI_2), 3, "seed {seed}");
        assert!(support(Objective::Minisum, 0.0) >= 2, "seed {seed}");
        assert!(support(Objective::Minimax, 0.0) >= 3, "seed {seed}");
    }
}

/// The wider the gap, the longer the last step, and the more the sides of the corner curve over it.
#[test]
fn a_corner_is_reached_from_a_wider_gap_too() {
    for (seed, gap) in seeds(60).zip([1e-5, 1e-6, 1e-7].into_iter().cycle()) {
        let case = Case::new(scattered(&mut Random::new(seed), 40), Objective::Minimax);
        let mut settings = Settings::default();
        settings.gap = Some(gap);
        assert!(solve(&case.problem(), &settings).unwrap().support.len() >= 3, "seed {seed}");
    }
}

#[test]
fn any_number_of_threads_gives_the_same_bits_and_visits_the_same_cells() {
    let pools =
        [1, 2, 64].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for (seed, objective) in OBJECTIVES.into_iter().enumerate() {
        let mut random = Random::new(seed as u64);
        let uniform = (0..3000).map(|_| Facility::new(random.point(), 1.0).unwrap()).collect();
        for facilities in [uniform, scattered(&mut random, 20_000)] {
            let case = Case::new(facilities, objective);
            let solutions = pools.each_ref().map(|pool| pool.install(|| prove(&case)));
            assert_eq!(solutions.each_ref().map(|solution| solution.stats.threads), [1, 2, 64]);
            let [one, two, many] =
                solutions.map(|s| (s.circle, s.value, s.lower_bound, s.support, s.stats.cells));
            assert_eq!(one, two);
            assert_eq!(one, many);
        }
    }
}
