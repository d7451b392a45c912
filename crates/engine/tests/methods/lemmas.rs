//! What `docs/methods.md` says about the paper's results.

use girdle_engine::Objective::{Minimax, Minisum};
use girdle_engine::{Distance, Facility, Method, Point, Problem, Side, Solution, Status, evaluate};
use girdle_geom::internal::{Frame, vector_of};

use crate::inputs::{Shape, WEIGHTS, Weights, facilities, listed, place, solved};

fn on_side(solution: &Solution, side: Side) -> usize {
    solution.support.iter().filter(|support| support.side == side).count()
}

#[test]
fn lemma_3_holds_for_equal_weights_and_fails_for_others() {
    let arc_values = |facilities: &[Facility]| {
        let by_arc = Problem::new(facilities, Minimax).great_circle();
        let by_plane = solved(&by_arc.clone().distance(Distance::Plane), Method::Enumerate);
        [solved(&by_arc, Method::Enumerate).value, evaluate(&by_arc, by_plane.circle).unwrap().value]
    };
    for seed in 0..10 {
        let [best, of_best_plane] = arc_values(&facilities(Shape::Uniform, Weights::Equal, 9, seed));
        assert!((best - of_best_plane).abs() < 1e-13);
    }
    let [best, of_best_plane] = arc_values(&listed(&[(0.0, 0.0, 1.0), (0.0, 90.0, 1.0), (90.0, 0.0, 3.0)]));
    assert!((best - 0.754_420).abs() < 5e-7 && (of_best_plane - 0.759_070).abs() < 5e-7);
}

#[test]
fn lemma_7_misses_a_least_radius_inside_a_cell() {
    let places = [(30., -10.), (30., 10.), (31., 0.), (29., 0.5), (-50., 100.), (-40., -120.), (10., 170.)];
    let distances = |latitude: f64, longitude: f64| {
        let mut distances =
            places.map(|(y, x)| place(y, x).distance(place(latitude, longitude)).to_degrees());
        distances.sort_by(f64::total_cmp);
        distances
    };
    let steps = || (0..=200).map(|step| f64::from(step) / 100.0);
    let edges = steps()
        .flat_map(|step| [(29.5, step - 1.0), (31.5, step - 1.0), (29.5 + step, -1.0), (29.5 + step, 1.0)]);
    let least_on_edges = edges.map(|(y, x)| distances(y, x)[3]).fold(f64::INFINITY, f64::min);
    assert!((least_on_edges - 8.694).abs() < 1e-3, "{least_on_edges}");
    assert!((distances(30.38, 0.0)[3] - 8.649).abs() < 1e-3);

    // No circle about a centre in the cell has the median radius and three facilities on it.
    let middle = distances(30.5, 0.0)[3];
    for (latitude, longitude) in steps().flat_map(|y| steps().map(move |x| (29.5 + y, x - 1.0))) {
        let sorted = distances(latitude, longitude);
        assert!(sorted[3] - sorted[1] > 5.0 && sorted[4] - sorted[3] > 5.0);
        let moved = place(30.5, 0.0).distance(place(latitude, longitude)).to_degrees();
        assert!((sorted[3] - middle).abs() <= moved + 1e-12, "the bracket that replaces the lemma");
    }
}

#[test]
fn an_optimal_minisum_circle_touches_two_facilities() {
    for seed in 0..60 {
        let shape = [Shape::Uniform, Shape::Graticule][seed as usize % 2];
        let facilities = facilities(shape, WEIGHTS[seed as usize % 3], 4 + seed as usize % 9, seed);
        let circle = solved(&Problem::new(&facilities, Minisum), Method::Branch).circle;
        let touching: Vec<_> =
            facilities.iter().map(Facility::point).filter(|&p| circle.distance(p) < 1e-9).collect();
        assert!(touching.iter().any(|point| point.distance(touching[0]) > 1e-6), "seed {seed}");
    }
}

#[test]
fn a_circle_through_one_facility_can_be_improved_even_at_radius_zero_or_with_one_at_its_centre() {
    for seed in 0..60 {
        let facilities = facilities(Shape::Uniform, Weights::Small, 7, seed);
        let (touched, other) = (facilities[0].point(), facilities[1].point());
        let value = |center: Point| -> f64 {
            let miss = |point| (center.distance(point) - center.distance(touched)).abs();
            facilities.iter().map(|facility| facility.weight() * miss(facility.point())).sum()
        };
        for center in [place(12.0, 34.0), other, other.antipode(), touched] {
            let around =
                (0..64).map(|step| Frame::at(center).point_at(f64::from(step * 45 / 8).to_radians(), 1e-4));
            assert!(around.map(value).fold(f64::INFINITY, f64::min) < value(center), "seed {seed}");
        }
    }
}

#[test]
fn two_facilities_are_all_that_the_six_point_optimum_touches() {
    let rows = [(-36., 0., 1.), (36., 0., 1.), (-45., 0., 1.), (45., 0., 1.), (0., 27., 1.), (0., -27., 1.)];
    let facilities = listed(&rows);
    let problem = Problem::new(&facilities, Minisum);
    let (best, three_point) = (solved(&problem, Method::Branch), solved(&problem, Method::Enumerate));
    assert!((best.value.to_degrees() - 36.0).abs() < 1e-7);
    assert_eq!(on_side(&best, Side::On), 2);
    assert!((three_point.value.to_degrees() - 37.81).abs() < 0.005);
    assert_eq!(three_point.status, Status::Heuristic);
}

#[test]
fn lemma_1_and_theorem_1_hold_with_weights() {
    for seed in 0..40 {
        let facilities =
            facilities(Shape::Uniform, [Weights::Small, Weights::Wide][seed as usize % 2], 9, seed);
        let any = solved(&Problem::new(&facilities, Minimax), Method::Enumerate);
        let great = solved(&Problem::new(&facilities, Minimax).great_circle(), Method::Enumerate);
        assert!(
            on_side(&any, Side::Inside) >= 2 && on_side(&any, Side::Outside) >= 2,
            "seed {seed}: {any:?}"
        );
        assert!(great.support.len() >= 3, "seed {seed}: {great:?}");
    }
}

#[test]
fn the_convex_hull_elimination_would_drop_the_optimum() {
    let corners = [(5.0, -80.0, 1.0), (5.0, 80.0, 1.0), (-5.0, 80.0, 1.0), (-5.0, -80.0, 1.0)];
    let within = [(10.0, -30.0, 1.0), (10.0, 30.0, 1.0), (-10.0, 0.0, 1.0)];
    let facilities = listed(&[&corners[..], &within].concat());
    let vector = |index: usize| vector_of(facilities[index].point());
    for (corner, inner) in (0..4).flat_map(|corner| (4..7).map(move |inner| (corner, inner))) {
        assert!(vector(corner).cross(&vector((corner + 1) % 4)).dot(&vector(inner)) < 0.0, "inside the hull");
    }
    let best = solved(&Problem::new(&facilities, Minimax).great_circle(), Method::Enumerate);
    assert!((best.value.to_degrees() - 10.0).abs() < 1e-12);
    assert_eq!(best.support.iter().map(|support| support.index).collect::<Vec<_>>(), [4, 5, 6]);
    assert_eq!([Side::Inside, Side::Outside].map(|side| on_side(&best, side)), [2, 1]);
}
