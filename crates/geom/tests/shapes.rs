//! Points, circles and polygons.

use std::f64::consts::{FRAC_PI_2, PI};

use girdle_geom::internal::{Frame, Polygon, Vector, vector_of};
use girdle_geom::{Circle, Error, Point};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

fn at(latitude: f64, longitude: f64) -> Point {
    Point::from_degrees(latitude, longitude).unwrap()
}

fn anywhere(random: &mut ChaCha8Rng) -> Point {
    at(random.random_range(-90.0..90.0), random.random_range(-360.0..360.0))
}

#[test]
fn only_real_coordinates_make_a_point() {
    assert_eq!(Point::from_degrees(90.5, 0.0), Err(Error::Latitude(90.5)));
    assert_eq!(Point::from_degrees(0.0, -361.0), Err(Error::Longitude(-361.0)));
    assert!(Point::from_degrees(f64::NAN, 0.0).is_err() && Point::from_degrees(0.0, f64::NAN).is_err());
    for xyz in [[0.0; 3], [f64::NAN, 1.0, 0.0], [f64::INFINITY, 0.0, 0.0]] {
        assert_eq!(Point::from_xyz(xyz), Err(Error::NoDirection));
    }
    for length in [5e-324, 3.0, f64::MAX] {
        assert_eq!(Point::from_xyz([0.0, 0.0, length]), Ok(Point::NORTH_POLE));
    }
}

#[test]
fn poles_antipodes_and_full_turns_are_exact() {
    assert_eq!(at(90.0, 123.0), Point::NORTH_POLE);
    assert_eq!(at(-90.0, -45.0).longitude_degrees(), 0.0);
    assert_eq!(at(20.0, 10.0).antipode(), at(-20.0, -170.0));
    assert_eq!(at(7.0, 180.0), at(7.0, -180.0));
    assert_eq!(at(7.0, 281.5), at(7.0, -78.5));
}

#[test]
fn degrees_survive_the_round_trip() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..10_000 {
        let point = anywhere(&mut random);
        assert!(point.distance(at(point.latitude_degrees(), point.longitude_degrees())) < 1e-15);
        assert_eq!(Point::from_xyz(point.xyz()), Ok(point));
    }
}

#[test]
fn distance_is_accurate_at_both_ends() {
    assert!((at(0.0, 0.0).distance(at(1e-9, 0.0)).to_degrees() / 1e-9 - 1.0).abs() < 1e-14);
    assert!((PI - at(0.0, 0.0).distance(at(1e-9, 180.0)) - 1e-9_f64.to_radians()).abs() < 5e-16);
}

#[test]
fn a_circle_has_one_normal_form() {
    let wide = Circle::new(at(30.0, 40.0), 2.0).unwrap();
    assert_eq!((wide.center(), wide.radius()), (at(-30.0, -140.0), PI - 2.0));
    assert_eq!(Circle::new(at(-30.0, 40.0), FRAC_PI_2).unwrap().center(), at(30.0, -140.0));
    assert_eq!(Circle::great(at(0.0, -40.0)).center(), at(0.0, 140.0));
    assert_eq!(Circle::new(at(0.0, 0.0), -1.0), Err(Error::Radius(-1.0)));
}

#[test]
fn constructions_pass_through_their_points_at_every_scale() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..10_000 {
        let frame = Frame::at(anywhere(&mut random));
        let mut nearby =
            || frame.point_at(random.random_range(0.0..7.0), 10_f64.powf(random.random_range(-9.0..0.4)));
        let points @ [a, b, c] = [nearby(), nearby(), nearby()];
        let (joining, through) =
            (Circle::through_two(a, b).unwrap(), Circle::through_three(a, b, c).unwrap());
        assert!(joining.distance(a).max(joining.distance(b)) < 1e-15);
        assert!(points.iter().all(|&point| through.distance(point) < 4e-15));

        let between = Circle::bisector(a, b).unwrap().footpoint(c);
        assert!((between.distance(a) - between.distance(b)).abs() < 2e-15);
        let foot = through.footpoint(frame.origin);
        assert!(through.distance(foot) < 1e-15);
        assert!((foot.distance(frame.origin) - through.distance(frame.origin)).abs() < 2e-15);
    }
}

#[test]
fn degenerate_constructions_are_refused_or_settled() {
    let (a, b) = (at(10.0, 20.0), at(30.0, 40.0));
    assert_eq!([Circle::through_two(a, a), Circle::through_two(a, a.antipode())], [None; 2]);
    assert_eq!([Circle::bisector(a, a), Circle::through_three(a, b, a)], [None; 2]);
    let circle = Circle::new(a, 0.5).unwrap();
    assert!(
        circle.distance(circle.footpoint(a)).max(circle.distance(circle.footpoint(a.antipode()))) < 1e-15
    );
}

/// Exactly, for coordinates in `[0.25, 1)`, which are whole multiples of 2⁻⁵⁴.
fn winds_round(polygon: &Polygon, point: [f64; 2]) -> bool {
    let whole =
        |corner: &[f64; 2]| [0, 1].map(|axis| ((corner[axis] - point[axis]) * 2_f64.powi(54)) as i128);
    let corners: Vec<_> = polygon.parts().1.iter().map(whole).collect();
    let crossing = |(a, b): (&[i128; 2], &[i128; 2])| {
        let side = (a[0] * b[1] - a[1] * b[0]).signum();
        i128::from(a[1] <= 0 && b[1] > 0 && side > 0) - i128::from(a[1] > 0 && b[1] <= 0 && side < 0)
    };
    corners.iter().zip(corners.iter().cycle().skip(1)).map(crossing).sum::<i128>() > 0
}

#[test]
fn a_point_on_every_cut_is_never_lost_to_rounding() {
    for seed in 0..1000 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let kept = [0; 2].map(|_| random.random_range(0.4..0.6));
        let mut polygon = Polygon::from_parts(2, &[[0.3, 0.3], [0.7, 0.3], [0.7, 0.7], [0.3, 0.7]]).unwrap();
        // The point stays on one edge while the cuts across it whittle that edge down.
        let through_kept = |x: f64, y: f64| Vector::new(x, y, -(x * kept[0] + y * kept[1]));
        for step in 0..200 {
            if step == 0 || step > 150 {
                polygon = polygon
                    .clip(through_kept(random.random_range(-1.0..1.0), random.random_range(-1.0..1.0)))
                    .unwrap();
            }
            let uphill = vector_of(anywhere(&mut random));
            polygon =
                polygon.halves(uphill).find(|half| winds_round(half, kept)).expect("a half holds the point");
        }
        assert!(polygon.extent() < 2.5e-14, "seed {seed}");
    }
}

/// What is left of a square outside a disc, for a point on the disc's rim and an edge of the square.
#[test]
fn a_clip_by_a_convex_function_keeps_its_rim_and_little_more() {
    let square = Polygon::from_parts(2, &[[0.3, 0.3], [0.7, 0.3], [0.7, 0.7], [0.3, 0.7]]).unwrap();
    let mut random = ChaCha8Rng::seed_from_u64(4);
    for _ in 0..10_000 {
        let (kept, middle) =
            ([random.random_range(0.4..0.6), 0.3], [0; 2].map(|_| random.random_range(0.1..0.3)));
        let radius = f64::hypot(kept[0] - middle[0], kept[1] - middle[1]);
        let outside =
            |at: Vector| f64::hypot(at.x - middle[0] * at.z, at.y - middle[1] * at.z) - radius * at.z;
        let rest = square.clip_where_convex(2.0, outside).unwrap();
        assert!(winds_round(&rest, [kept[0], kept[1].next_up()]), "{kept:?} from {middle:?}");
        assert!(!winds_round(&rest, [kept[0] - 0.02, 0.300_001]), "{kept:?} from {middle:?}");
    }
}

#[test]
fn a_chart_bounds_its_polygon() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    for mut polygon in Polygon::faces().collect::<Vec<_>>().into_iter().cycle().take(600) {
        let uphill = vector_of(anywhere(&mut random));
        for _ in 0..random.random_range(0..40) {
            let halves: Vec<_> = polygon.halves(uphill).collect();
            assert!((halves[0].area() + halves[1].area() - polygon.area()).abs() < 1e-13 * polygon.extent());
            polygon = halves[random.random_range(0..2)].clone();
        }
        let frame = Frame::at(polygon.middle());
        let chart = polygon.chart(&frame).unwrap();
        let farthest =
            polygon.parts().1.iter().map(|&corner| polygon.point_at(corner).distance(frame.origin));
        let farthest = farthest.fold(0.0, f64::max);
        assert!((farthest..1.01 * farthest).contains(&chart.reach));
        assert!((chart.deepest_dip([-1.0, 0.0, -1.0]).sqrt() - farthest.tan()).abs() < 1e-14);
        assert_eq!(chart.deepest_dip([1.0, 0.5, 1.0]), 0.0);
    }
}
