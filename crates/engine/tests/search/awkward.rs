use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use girdle_engine::{
    Circle, Distance, Error, Facility, Objective, Problem, Settings, Side, Solution, Status, evaluate, solve,
};

use crate::cases::{Case, OBJECTIVES, Random, at, seeds, weighted};
use crate::records::recorded;
use crate::{gap, prove};

const OCTAHEDRON: [(f64, f64, f64); 6] = [
    (0.0, 0.0, 1.0),
    (0.0, 90.0, 1.0),
    (0.0, 180.0, 1.0),
    (0.0, -90.0, 1.0),
    (90.0, 0.0, 1.0),
    (-90.0, 0.0, 1.0),
];

fn assert_value(case: &Case, expected: f64) {
    let value = prove(case).value;
    assert!((value - expected).abs() <= 1e-14 * expected.max(1.0), "{value} is not {expected}");
}

#[test]
fn facilities_that_fit_a_circle_exactly_score_zero() {
    let on_a_great_circle: [&[_]; 6] = [
        &[(12.0, 34.0, 1.0)],
        &[(48.0, 11.0, 2.0); 40],
        &[(5.0, 5.0, 1.0), (7.0, 6.0, 3.0)],
        &[(20.0, 10.0, 1.0), (-20.0, -170.0, 1.0)],
        &[(90.0, 0.0, 1.0), (90.0, 77.0, 1.0), (-90.0, 5.0, 1.0), (3.0, 4.0, 1.0)],
        &[(10.0, 180.0, 1.0), (-30.0, -180.0, 1.0), (50.0, 0.0, 1.0)],
    ];
    for objective in OBJECTIVES {
        for rows in on_a_great_circle {
            assert_value(&Case::new(weighted(rows), objective), 0.0);
            assert_value(&Case::new(weighted(rows), objective).with_radius(FRAC_PI_2), 0.0);
        }
        assert_value(
            &Case::new(weighted(&[(1.0, 2.0, 1.0), (50.0, -100.0, 2.0), (-7.0, 60.0, 3.0)]), objective),
            0.0,
        );
    }
}

#[test]
fn the_papers_six_points_are_best_served_by_a_circle_through_two() {
    let rows = [(-36.0, 0.0), (36.0, 0.0), (-45.0, 0.0), (45.0, 0.0), (0.0, 27.0), (0.0, -27.0)];
    let solution = prove(&Case::new(weighted(&rows.map(|(lat, lon)| (lat, lon, 1.0))), Objective::Minisum));
    assert!((solution.value.to_degrees() - 36.0).abs() < 1e-12);
    assert!(solution.circle.center().distance(at(0.0, 0.0)) < 1e-12);
    let support: Vec<_> = solution.support.iter().map(|site| (site.index, site.side)).collect();
    assert_eq!(support, [(0, Side::On), (1, Side::On)]);
}

#[test]
fn symmetric_ties_end_at_one_of_the_optima() {
    assert_value(&Case::new(weighted(&OCTAHEDRON), Objective::Minisum), PI);
    assert_value(&Case::new(weighted(&OCTAHEDRON), Objective::Minimax), (1.0_f64 / 3.0).sqrt().asin());
}

#[test]
fn flat_objectives_end_at_once() {
    let pair = [(20.1, 10.1, 3.0), (-20.1, -169.9, 3.0)];
    for (rows, radius) in [(&pair[..], 0.0), (&pair, 0.5), (&OCTAHEDRON, 0.0), (&OCTAHEDRON, 0.5)] {
        let case = Case::new(weighted(rows), Objective::Minisum).with_radius(radius);
        assert_value(&case, 3.0 * (PI - 2.0 * radius));
        assert!(prove(&case).stats.cells < 100);
    }
}

#[test]
fn ridges_of_equal_optima_are_proven() {
    let pair = weighted(&[(0.0, 0.0, 1.0), (0.0, 90.0, 1.0)]);
    assert_value(&Case::new(pair.clone(), Objective::Minisum).with_radius(0.0), FRAC_PI_2);
    assert_value(&Case::new(pair, Objective::Minimax).with_radius(0.0), FRAC_PI_4);
    let poles = weighted(&[(90.0, 0.0, 1.0), (-90.0, 0.0, 2.0)]);
    assert_value(&Case::new(poles.clone(), Objective::Minimax).with_radius(0.0), 2.0 * PI / 3.0);
    assert_value(&Case::new(poles, Objective::Squares).with_radius(0.0), 2.0 * PI * PI / 3.0);
}

#[test]
fn two_heavy_facilities_leave_the_light_ones_to_choose() {
    let light = [(40.0, 3.0, 1.0), (-12.0, 80.0, 2.0), (33.0, -120.0, 1.5), (-60.0, 10.0, 1.0)];
    for objective in OBJECTIVES {
        let pinned =
            Case { through: vec![at(10.0, 20.0), at(-25.0, 65.0)], ..Case::new(weighted(&light), objective) };
        let expected = prove(&pinned).value;
        for heavy in [1e6, 1e9, 1e12] {
            let rows = [&[(10.0, 20.0, heavy), (-25.0, 65.0, heavy)][..], &light].concat();
            let case = Case::new(weighted(&rows), objective);
            let error = (prove(&case).value - expected).abs();
            assert!(error < 100.0 / heavy + gap(&case, expected), "{objective:?} at {heavy}");
        }
    }
}

#[test]
fn a_heavy_facility_hides_no_light_one_in_the_absolute_gap() {
    for seed in seeds(200) {
        let mut random = Random::new(seed);
        let (heavy, size) = (random.point(), random.magnitude(-6.0, -3.0));
        let mut facility = |weight| {
            let distance = size * random.between(0.1, 1.0);
            Facility::new(random.point_from(heavy, distance), weight).unwrap()
        };
        let light = Case::new([1.0, 2.0, 1.0, 1.5, 1.0].map(&mut facility).into(), Objective::Minisum);
        let light = if seed % 2 == 0 { light.with_radius(FRAC_PI_2) } else { light };
        let pinned = prove(&Case { through: vec![heavy], ..light.clone() });
        let mut case = light.clone();
        case.facilities.push(Facility::new(heavy, 1e9).unwrap());
        let Solution { circle, support, .. } = prove(&case);
        let value = light.score(circle.center(), circle.radius());
        assert!(value <= pinned.value + 1e-3 * size, "seed {seed}: {value} against {}", pinned.value);
        assert!(support.len() >= 2 && support.last().unwrap().index == 5, "seed {seed}: {support:?}");
    }
}

#[test]
fn a_cell_that_a_clip_makes_tiny_is_bounded_again_at_that_size() {
    for seed in [25_350, 31_847, 45_279, 45_429, 72_938, 81_155, 98_348, 178_626, 516_463] {
        assert_eq!(prove(&recorded(seed).0).status, Status::Optimal);
    }
}

#[test]
fn a_radius_of_nanometres_about_a_point_to_pass_through_is_proven() {
    for seed in seeds(3000) {
        let mut random = Random::new(seed);
        let free = Case::new(random.facilities(4), random.one_of(&OBJECTIVES));
        let (through, radius) = (vec![free.facilities[0].point()], random.magnitude(-14.5, -12.5));
        let case = Case { through, radii: [random.one_of(&[0.0, radius]), radius], ..free };
        assert_eq!(prove(&case).status, Status::Optimal);
    }
}

#[test]
fn minisum_lists_two_facilities_however_uneven_the_weights() {
    for seed in seeds(1000) {
        let mut random = Random::new(seed);
        let (size, orders) = (random.one_of(&[60.0, 1.0, 0.01]), random.one_of(&[1.0, 4.0, 6.0]));
        let row = |_| {
            (
                size * random.between(-1.0, 1.0),
                size * random.between(-1.0, 1.0),
                random.magnitude(-orders, orders),
            )
        };
        let case = Case::new(weighted(&(0..4 + seed % 5).map(row).collect::<Vec<_>>()), Objective::Minisum);
        for case in [case.clone().with_radius(FRAC_PI_2), case] {
            assert!(prove(&case).support.len() >= 2, "seed {seed}");
        }
    }
}

#[test]
fn an_orbit_is_scored_by_the_straight_line_to_it() {
    // Above the equator at twice the radius, it is 1 from the equator and √3 from latitude 60.
    let facilities = weighted(&[(0.0, 10.0, 2.0), (60.0, 50.0, 1.0)]);
    let (equator, root) = (Circle::great(at(90.0, 0.0)), 3_f64.sqrt());
    for (objective, value) in OBJECTIVES.into_iter().zip([2.0 + root, 2.0, 5.0]) {
        let problem = Problem::new(&facilities, objective).altitude(1.0);
        assert!((evaluate(&problem, equator).unwrap().value - value).abs() < 1e-14);
        assert!((problem.signed_distance(equator, facilities[1].point()) + root).abs() < 1e-15);
        let small = Circle::new(at(90.0, 0.0), 1.0).unwrap();
        assert!(matches!(evaluate(&problem, small), Err(Error::Orbit(_))));
    }
    for altitude in [-1.0, f64::NAN, 1e10] {
        let problem = Problem::new(&facilities, Objective::Minisum).altitude(altitude);
        assert_eq!(solve(&problem, &Settings::default()).unwrap_err(), Error::Altitude);
    }
}

#[test]
fn weights_of_any_size_are_solved_or_refused() {
    let solve = |weights: [f64; 4]| {
        let rows = [
            (0.0, 0.0, weights[0]),
            (0.0, 90.0, weights[1]),
            (90.0, 0.0, weights[2]),
            (9.0, 9.0, weights[3]),
        ];
        solve(&Problem::new(&weighted(&rows), Objective::Minimax).great_circle(), &Settings::default())
    };
    assert_eq!(solve([5e-324; 4]).unwrap().status, Status::Optimal);
    assert_eq!(solve([1e270, 1e-300, 5e-324, 1.0]).unwrap().status, Status::Optimal);
    assert_eq!(solve([f64::MAX; 4]).unwrap_err(), Error::WeightOverflow);
    for weight in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(Facility::new(at(0.0, 0.0), weight), Err(Error::Weight(_))));
    }
}

#[test]
fn a_gap_finer_than_rounding_ends_without_claiming_a_proof() {
    let facilities = weighted(&[(1.0, 2.0, 1.0), (50.0, -100.0, 2.0), (-7.0, 60.0, 3.0), (20.0, 170.0, 1.0)]);
    let mut settings = Settings::default();
    (settings.gap, settings.absolute_gap) = (Some(0.0), 0.0);
    for objective in OBJECTIVES {
        let solution = solve(&Problem::new(&facilities, objective), &settings).unwrap();
        assert_eq!(solution.status, Status::Heuristic);
        assert!(solution.gap().unwrap() < 1e-11);
    }
}

#[test]
fn plane_distance_differs_from_arc_distance_with_weights_and_brackets_minisum() {
    let axes = weighted(&[(0.0, 0.0, 1.0), (0.0, 90.0, 1.0), (90.0, 0.0, 3.0)]);
    let by_arc = Case::new(axes, Objective::Minimax).with_radius(FRAC_PI_2);
    let by_plane = Case { distance: Distance::Plane, ..by_arc.clone() };
    assert_value(&by_plane, 3.0 / 19_f64.sqrt());
    assert!((prove(&by_arc).value - 0.754_420).abs() < 1e-6);
    assert!((by_arc.score(prove(&by_plane).circle.center(), FRAC_PI_2) - 0.759_070).abs() < 1e-6);

    for seed in 0..50 {
        let by_arc = Case::new(Random::new(seed).facilities(30), Objective::Minisum).with_radius(FRAC_PI_2);
        let [lower, upper] = prove(&Case { distance: Distance::Plane, ..by_arc.clone() }).arc_bounds.unwrap();
        let solution = prove(&by_arc);
        assert!(lower <= solution.value && solution.lower_bound.unwrap() <= upper, "seed {seed}");
    }
}

#[test]
fn evaluating_scores_the_given_circle() {
    let facilities = weighted(&[(80.0, 0.0, 2.0), (60.0, 50.0, 1.0), (20.0, -70.0, 0.25)]);
    let circle = Circle::new(at(90.0, 0.0), 30_f64.to_radians()).unwrap();
    let degree = 1_f64.to_radians();
    let expected = [(50.0 * degree, vec![1]), (40.0 * degree, vec![0]), (1200.0 * degree * degree, vec![])];
    for (objective, (value, support)) in OBJECTIVES.into_iter().zip(expected) {
        let solution = evaluate(&Problem::new(&facilities, objective), circle).unwrap();
        assert!((solution.value - value).abs() < 1e-15);
        assert_eq!(solution.support.iter().map(|site| site.index).collect::<Vec<_>>(), support);
        assert_eq!(
            (solution.status, solution.lower_bound, solution.total_weight),
            (Status::Evaluated, None, 3.25)
        );
    }
    assert_eq!(evaluate(&Problem::new(&[], Objective::Minisum), circle).unwrap_err(), Error::NoFacilities);
}
