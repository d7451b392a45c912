//! Two methods agree if neither proves a bound above the other's circle.

use girdle_engine::{Distance, Facility, Method, Objective, Problem, Solution, Status, solve};

use crate::inputs::{SHAPES, Shape, WEIGHTS, Weights, exact_problems, facilities, listed, settings, solved};

/// Cases of each shape and kind of weights. `GIRDLE_TEST_SCALE` multiplies them, for a longer search.
fn cases(usual: u64) -> u64 {
    usual * std::env::var("GIRDLE_TEST_SCALE").map_or(1, |scale| scale.parse().expect("a whole number"))
}

/// The rounding of a value: a twentieth of the absolute gap.
fn rounding(facilities: &[Facility], objective: Objective) -> f64 {
    let weights = facilities.iter().map(Facility::weight);
    5e-15 * if objective == Objective::Minimax { weights.fold(0.0, f64::max) } else { weights.sum() }
}

#[track_caller]
fn assert_both_proven(tested: &Solution, default: &Solution, rounding: f64, case: &str) {
    let detail = format!("{case}\ntested {tested:?}\ndefault {default:?}");
    assert_eq!(tested.status, Status::Optimal, "{detail}");
    assert!(tested.lower_bound.unwrap() <= default.value + rounding, "false proof: {detail}");
    assert!(default.lower_bound.unwrap() <= tested.value + rounding, "false default proof: {detail}");
}

fn assert_enumeration_agrees(facilities: &[Facility], case: &str) {
    for (name, objective, problem) in exact_problems(facilities) {
        let (tested, default) = (solved(&problem, Method::Enumerate), solved(&problem, Method::Branch));
        assert_both_proven(&tested, &default, rounding(facilities, objective), &format!("{name}, {case}"));
    }
}

macro_rules! enumeration_agrees_on {
    ($($name:ident: $shape:expr,)*) => {$(
        #[test]
        fn $name() {
            for (weights, seed) in WEIGHTS.into_iter().flat_map(|kind| (0..cases(26)).map(move |seed| (kind, seed))) {
                let facilities = facilities($shape, weights, 1 + seed as usize % 13, seed);
                assert_enumeration_agrees(&facilities, &format!("{weights:?} weights, seed {seed}"));
            }
        }
    )*};
}

enumeration_agrees_on! {
    enumeration_agrees_on_scattered_facilities: Shape::Uniform,
    enumeration_agrees_on_small_patches: Shape::Patch,
    enumeration_agrees_on_streets: Shape::Street,
    enumeration_agrees_on_rings: Shape::Ring,
    enumeration_agrees_on_round_degrees: Shape::Graticule,
    enumeration_agrees_on_near_duplicates: Shape::Twins,
    enumeration_agrees_with_facilities_at_the_centre: Shape::Hub,
}

#[test]
fn enumeration_proves_optima_among_three_facilities_that_nearly_coincide() {
    for (weights, seed) in
        [(Weights::Small, 31), (Weights::Wide, 33), (Weights::Small, 519), (Weights::Wide, 2661)]
    {
        let facilities = facilities(Shape::Twins, weights, 1 + seed as usize % 13, seed);
        assert_enumeration_agrees(&facilities, &format!("seed {seed}"));
    }
}

#[test]
fn enumeration_agrees_across_many_blocks_and_pieces() {
    for (shape, seed) in SHAPES.into_iter().zip(100..) {
        for (weights, count) in [(Weights::Equal, 45), (Weights::Small, 19)] {
            assert_enumeration_agrees(
                &facilities(shape, weights, count, seed),
                &format!("{shape:?} {weights:?}"),
            );
        }
    }
}

#[test]
fn enumeration_agrees_where_thousands_of_candidates_tie() {
    for (steps, inner_weight) in [(24, 1.0), (8, 3.0)] {
        let longitudes = (0..steps).map(|step| f64::from(step * 360 / steps));
        let rows: Vec<_> =
            longitudes.flat_map(|east| [(10.0, east, inner_weight), (-20.0, east, 1.0)]).collect();
        assert_enumeration_agrees(&listed(&rows), "two parallels");
    }
}

#[test]
fn enumeration_agrees_with_weights_of_any_size() {
    for seed in (0..cases(12)).chain([235]) {
        let spread =
            |facility: &Facility| Facility::new(facility.point(), facility.weight().powi(20)).unwrap();
        let facilities: Vec<_> =
            facilities(Shape::Uniform, Weights::Wide, 8, seed).iter().map(spread).collect();
        assert_enumeration_agrees(&facilities, &format!("seed {seed}"));
    }
}

#[test]
fn three_point_circles_match_a_plain_loop() {
    for (shape, seed) in SHAPES.into_iter().flat_map(|shape| (0..4).map(move |seed| (shape, seed))) {
        let facilities = facilities(shape, WEIGHTS[seed as usize], 14, seed);
        let point = |index: usize| facilities[index].point();
        let triples =
            (0..14).flat_map(|k| (0..k).flat_map(move |j| (0..j).map(move |i| [i, j, k].map(point))));
        let circles = triples.filter_map(|[a, b, c]| girdle_engine::Circle::through_three(a, b, c));
        let sums =
            circles.map(|circle| facilities.iter().map(|f| f.weight() * circle.distance(f.point())).sum());
        let best = sums.fold(f64::INFINITY, f64::min);

        let found = solved(&Problem::new(&facilities, Objective::Minisum), Method::Enumerate);
        assert_eq!((found.status, found.lower_bound), (Status::Heuristic, None));
        let allowed = 20.0 * rounding(&facilities, Objective::Minisum);
        assert!(
            (found.value - best).abs() <= allowed + 1e-12 * best,
            "{shape:?} {seed}: {found:?}, not {best}"
        );
    }
}

#[test]
fn the_grid_agrees_on_every_problem_that_it_takes() {
    let mut coarse = settings(Method::Grid);
    coarse.gap = Some(0.02);
    for seed in 0..cases(24) {
        let shape = [Shape::Uniform, Shape::Graticule][seed as usize % 2];
        let facilities = facilities(shape, WEIGHTS[seed as usize % 3], 5 + seed as usize % 7, seed);
        for objective in [Objective::Minisum, Objective::Minimax] {
            let any = || Problem::new(&facilities, objective);
            let problems = [
                any(),
                any().great_circle(),
                any().great_circle().distance(Distance::Plane),
                any().radius(0.0),
                any().radius(0.6),
                any().min_radius(1.2),
                any().min_radius(0.2).max_radius(0.9),
            ];
            for problem in problems {
                let (tested, default) = (solve(&problem, &coarse).unwrap(), solved(&problem, Method::Branch));
                assert_both_proven(
                    &tested,
                    &default,
                    rounding(&facilities, objective),
                    &format!("{problem:?}"),
                );
            }
        }
    }
}

#[test]
fn the_grid_proves_exact_fits_and_centres_at_a_pole() {
    let ring = |offset: f64| [0.0, 90.0, 180.0, 270.0].map(|east| (60.0 + offset, east + 4.0 * offset, 1.0));
    for rows in [&ring(0.0)[..1], &ring(0.0)[..2], &ring(0.0), &[ring(0.0), ring(10.0)].concat()] {
        let facilities = listed(rows);
        for objective in [Objective::Minisum, Objective::Minimax] {
            for problem in
                [Problem::new(&facilities, objective), Problem::new(&facilities, objective).radius(0.8)]
            {
                let (tested, default) = (solved(&problem, Method::Grid), solved(&problem, Method::Branch));
                assert_both_proven(
                    &tested,
                    &default,
                    rounding(&facilities, objective),
                    &format!("{problem:?}"),
                );
            }
        }
    }
}

#[test]
fn weiszfeld_comes_close_and_claims_nothing() {
    for (shape, seed) in SHAPES.into_iter().flat_map(|shape| (0..cases(4)).map(move |seed| (shape, seed))) {
        let facilities = facilities(shape, WEIGHTS[seed as usize % 3], 25, seed);
        let any = || Problem::new(&facilities, Objective::Minisum);
        for (problem, radii) in
            [(any(), 0.0..=1.6), (any().great_circle(), 1.57..=1.58), (any().radius(0.0), 0.0..=0.0)]
        {
            let (found, default) = (solved(&problem, Method::Weiszfeld), solved(&problem, Method::Branch));
            let rounding = rounding(&facilities, Objective::Minisum);
            assert_eq!((found.status, found.lower_bound), (Status::Heuristic, None));
            assert!(radii.contains(&found.circle.radius()));
            assert!(found.value >= default.lower_bound.unwrap() - rounding);
            assert!(
                found.value <= 1.1 * default.value + 20.0 * rounding,
                "{shape:?} {seed}: {found:?} {default:?}"
            );
        }
    }
}

#[test]
fn weiszfeld_converges_where_the_objective_is_smooth() {
    let facilities = listed(&[(10.0, 0.0, 1.0), (-5.0, 20.0, 1.2), (25.0, 30.0, 0.9), (0.0, 5.0, 0.4)]);
    let problem = Problem::new(&facilities, Objective::Minisum).radius(0.0);
    let ratio = solved(&problem, Method::Weiszfeld).value / solved(&problem, Method::Branch).value;
    assert!((ratio - 1.0).abs() < 1e-8, "{ratio}");
}
