use std::f64::consts::{FRAC_PI_2, PI, TAU};

use girdle_engine::{Distance, Error, Facility, Objective, Problem, Settings, Solution, check};
use girdle_geom::internal::Frame;

use crate::cases::{Case, OBJECTIVES, Random, at, seeds, weighted};
use crate::{gap, prove};

#[test]
fn a_condition_never_improves_the_value() {
    for seed in seeds(300) {
        let mut random = Random::new(seed);
        let count = 1 + random.below(40);
        let case = Case { distance: Distance::Arc, ..random.case(count) };
        let free = prove(&Case::new(case.facilities.clone(), case.objective));
        assert!(free.lower_bound.unwrap() <= prove(&case).value, "seed {seed}");
    }
}

#[test]
fn a_condition_that_the_optimum_meets_changes_nothing() {
    for seed in seeds(100) {
        let mut random = Random::new(seed);
        let count = 5 + random.below(40);
        let free = Case::new(random.facilities(count), random.one_of(&OBJECTIVES));
        let best = prove(&free);
        let (center, radius) = (best.circle.center(), best.circle.radius());
        let on_circle = [random.point_from(center, radius), random.point_from(center, radius)];
        for radii in [free.radii, [radius; 2], [0.0, radius], [0.9 * radius, FRAC_PI_2]] {
            // Two points and a limit at the radius itself would pin the circle to the points' rounding.
            for points in 0..if radii[1] == radius { 2 } else { 3 } {
                let value =
                    prove(&Case { radii, through: on_circle[..points].to_vec(), ..free.clone() }).value;
                assert!(
                    (value - best.value).abs() <= 2.0 * gap(&free, value),
                    "seed {seed}: {radii:?}, {points}"
                );
            }
        }
    }
}

#[test]
fn conditions_that_leave_one_or_two_circles_score_those() {
    let case = |radii_degrees: [f64; 2], through: &[(f64, f64)]| Case {
        radii: radii_degrees.map(f64::to_radians),
        through: through.iter().map(|&(latitude, longitude)| at(latitude, longitude)).collect(),
        ..Case::new(weighted(&[(-50.0, 0.0, 1.0)]), Objective::Minisum)
    };
    let ends = [(0.0, -45.0), (0.0, 45.0)];
    for (case, center, miss_degrees) in [
        (case([90.0; 2], &ends), at(90.0, 0.0), 50.0),
        (case([60.0; 2], &ends), at(45.0, 0.0), 35.0),
        (case([45.0; 2], &ends), at(0.0, 0.0), 5.0),
        (case([0.0, 45.0], &ends), at(0.0, 0.0), 5.0),
        (case([0.0; 2], &[(10.0, 0.0)]), at(10.0, 0.0), 60.0),
    ] {
        let solution = prove(&case);
        assert_eq!(solution.stats.cells, 0);
        assert!(solution.circle.center().distance(center) < 1e-7, "{solution:?}");
        assert!((solution.value.to_degrees() - miss_degrees).abs() < 1e-5, "{solution:?}");
    }
}

#[test]
fn a_radius_of_half_the_distance_between_two_points_centres_the_circle_between_them() {
    for half in (1..900).map(|tenths| f64::from(tenths) / 10.0) {
        let free = Case::new(weighted(&[(half, half, 1.0), (-half, half, 1.0)]), Objective::Minisum);
        let radius = half.to_radians();
        for radii in [[radius; 2], [radius, FRAC_PI_2], [0.0, radius]] {
            let case = Case { radii, through: vec![at(0.0, 0.0), at(0.0, 2.0 * half)], ..free.clone() };
            let Solution { value, lower_bound, .. } = prove(&case);
            assert!(value < 2e-13 && lower_bound == Some(0.0), "{half}: {value} with radii {radii:?}");
        }
    }
}

/// The centres are known here without the square root that magnifies the rounding of the points.
#[test]
fn a_radius_a_hair_above_half_the_distance_loses_no_centre() {
    for seed in seeds(3000) {
        let mut random = Random::new(seed);
        let (frame, radius) = (Frame::at(random.point()), random.magnitude(-6.0, 0.19));
        let short_of_opposite = random.magnitude(-6.5, 0.0) / radius.sin().sqrt();
        let through = [0.0, PI - short_of_opposite.min(2.0)].map(|angle| frame.point_at(angle, radius));
        if radius - 0.5 * through[0].distance(through[1]) < 4e-15 {
            continue;
        }
        let facilities = vec![Facility::new(frame.point_at(random.between(0.0, TAU), radius), 1.0).unwrap()];
        let radii = random.one_of(&[[radius; 2], [radius, FRAC_PI_2], [0.0, radius]]);
        let case = Case { radii, through: through.into(), ..Case::new(facilities, Objective::Minisum) };
        assert!(prove(&case).lower_bound.unwrap() <= 1e-15, "seed {seed}");
    }
}

#[test]
fn two_points_that_coincide_or_oppose_leave_a_family_of_circles() {
    let facilities = weighted(&[(10.0, 10.0, 1.0), (20.0, 50.0, 2.0), (-30.0, 80.0, 1.0), (5.0, -60.0, 1.0)]);
    let through =
        |points: &[_]| Case { through: points.to_vec(), ..Case::new(facilities.clone(), Objective::Minisum) };
    let point = at(33.3, 44.4);
    assert_eq!(prove(&through(&[point, point])).value, prove(&through(&[point])).value);
    assert_eq!(
        prove(&through(&[point, at(-33.3, -135.6)])).value,
        prove(&through(&[point]).with_radius(FRAC_PI_2)).value
    );
}

#[test]
fn radius_zero_finds_the_weber_point_and_the_minimax_centre() {
    let facilities = weighted(&[(0.0, 0.0, 3.0), (0.0, 40.0, 1.0), (10.0, 10.0, 1.0)]);
    let center =
        |objective| prove(&Case::new(facilities.clone(), objective).with_radius(0.0)).circle.center();
    assert_eq!(center(Objective::Minisum), at(0.0, 0.0));
    assert!(center(Objective::Minimax).distance(at(0.0, 10.0)) < 1e-12);
}

#[test]
fn conditions_that_leave_no_circle_are_refused() {
    let free = || Problem::new(&[], Objective::Minisum);
    let refusal = |problem: Problem| check(&problem, &Settings::default()).unwrap_err();
    let (here, there) = (at(0.0, 0.0), at(0.0, 90.0));
    for problem in [
        free().min_radius(0.5).max_radius(0.4),
        free().great_circle().max_radius(1.0),
        free().through(here).through(there).max_radius(0.78),
        free().through(here).through(here.antipode()).max_radius(1.5),
    ] {
        assert!(matches!(refusal(problem), Error::Infeasible(_)));
    }
    for radius in [-0.1, 1.6, f64::NAN] {
        assert_eq!(refusal(free().radius(radius)), Error::RadiusOutOfRange);
    }
    assert_eq!(refusal(free().through(here).through(there).through(here)), Error::TooManyThroughPoints);
    assert_eq!(refusal(free().distance(Distance::Plane)), Error::PlaneNeedsGreatCircle);
}

#[test]
fn a_centre_a_hair_to_either_side_of_two_points_middle_is_found() {
    for half in [1.0, 45.0, 89.5] {
        for offset in [-1e-6, -4e-7, -3e-8, 3e-8, 4e-7, 1e-6] {
            let free = Case::new(weighted(&[(half + offset, 0.0, 1.0)]), Objective::Minisum);
            assert!(prove(&Case { through: vec![at(0.0, half), at(0.0, -half)], ..free }).value < 1e-13);
        }
    }
}
