//! Seeded problems as people record them: rounded, repeated, heavy-tailed and on lattices, from
//! millimetres to the globe, with conditions at their edges.

use std::f64::consts::{FRAC_PI_2, TAU};

use girdle_engine::{Distance, Facility, Point};
use girdle_geom::internal::Frame;

use super::cases::{Case, OBJECTIVES, Random, at};

#[derive(Clone, Copy, Debug)]
enum Shape {
    Disc,
    /// Most are close to the middle, and a few are very far.
    Tail,
    Street,
    Ring,
    /// An even ring, with a facility at its centre.
    Hub,
    Graticule,
    /// A square grid of the given size.
    Lattice,
    Towns,
    /// Two groups, each at the other's antipode.
    Opposed,
    /// Each facility with its antipode.
    Pairs,
}

const SHAPES: [Shape; 10] = {
    use Shape::*;
    [Disc, Tail, Street, Ring, Hub, Graticule, Lattice, Towns, Opposed, Pairs]
};

/// A problem, and a few words on how it was made.
pub fn recorded(seed: u64) -> (Case, String) {
    let random = &mut Random::new(seed);
    let most = random.one_of(&[1.0, 1.0, 1.0, 1.5, 1.5, 2.0, 2.0, 2.5, 3.3]);
    let (shape, count) = (random.one_of(&SHAPES), 1 + random.magnitude(0.0, most) as usize);
    let least = random.one_of(&[-10.0, -10.0, -2.0]);
    let size = random.magnitude(least, 0.2);
    let mut places = points(random, shape, count, size);
    if random.below(2) == 0 {
        let decimals = (random.between(0.5, 7.0) - size.to_degrees().log10()).clamp(0.0, 12.0) as i32;
        places = places.into_iter().map(|point| rounded(point, decimals)).collect();
    }
    if random.below(4) == 0 {
        places = (0..count * (2 + random.below(20))).map(|_| random.one_of(&places)).collect();
    }
    let mut case = Case::new(weighed(random, &places), random.one_of(&OBJECTIVES));
    add_conditions(random, &mut case, size);
    let Case { objective, distance, altitude, radii, .. } = case;
    let (count, through) = (places.len(), case.through.len());
    (
        case,
        format!(
            "{shape:?} {objective:?} {distance:?} {altitude:?}, {count} in {size:.0e}, radii {radii:?}, through {through}"
        ),
    )
}

fn points(random: &mut Random, shape: Shape, count: usize, size: f64) -> Vec<Point> {
    let middles =
        [random.point(), random.point(), random.point(), at(90.0, 0.0), at(0.0, 180.0), at(48.0, 11.0)];
    let frame = Frame::at(random.one_of(&middles));
    let (noise, sweep) = (random.one_of(&[0.0, 1e-6, 1e-3, 0.05]), random.one_of(&[TAU, TAU, 1.5, 0.1]));
    let (step, side) = (random.one_of(&[10, 15, 30, 45, 90]), count.isqrt().max(2));
    let towns = 2 + random.below(2);
    let mut points: Vec<Point> = Vec::new();
    for index in 0..count {
        let (disc, jitter) =
            (size * random.between(0.0, 1.0).sqrt(), noise * size * random.between(-1.0, 1.0));
        let tail = (size * random.between(0.0, 1.0).powf(-1.5)).min(3.0);
        let in_plane = |x: f64, y: f64| frame.point_at(y.atan2(x), x.hypot(y));
        points.push(match shape {
            Shape::Disc => random.point_from(frame.origin, 2.0 * disc),
            Shape::Tail => random.point_from(frame.origin, tail),
            Shape::Street => in_plane(size * random.between(-1.0, 1.0), jitter),
            Shape::Ring => frame.point_at(random.between(0.0, sweep), size + jitter),
            Shape::Hub if index == 0 => frame.origin,
            Shape::Hub => frame.point_at(TAU * index as f64 / (count - 1) as f64, size),
            Shape::Graticule => {
                let mut line = |most: usize| (step * random.below(2 * most / step + 1)) as f64 - most as f64;
                at(line(90), line(180))
            }
            Shape::Lattice => {
                let [x, y] = [index % side, index / side].map(|line| size * line as f64 / side as f64);
                in_plane(x, y)
            }
            Shape::Towns => random.point_from(middles[index % towns], 0.1 * disc),
            Shape::Opposed => random.point_from([frame.origin, frame.origin.antipode()][index % 2], disc),
            Shape::Pairs if index % 2 == 0 => random.point_from(frame.origin, disc),
            Shape::Pairs => points[index - 1].antipode(),
        });
    }
    points
}

fn rounded(point: Point, decimals: i32) -> Point {
    let round = |degrees: f64| (degrees * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals);
    at(round(point.latitude_degrees()), round(point.longitude_degrees()))
}

fn weighed(random: &mut Random, places: &[Point]) -> Vec<Facility> {
    let (kind, heavy_count, heavy) = (random.below(8), 1 + random.below(3), random.magnitude(1.0, 13.0));
    let facility = |(index, &point): (usize, &Point)| {
        let weight = match kind {
            0..=3 => 1.0,
            4 => (1 + random.below(5)) as f64,
            5 => random.between(1e-7, 1.0).powf(-1.2).floor(),
            6 => random.magnitude(-6.0, 6.0),
            _ if index < heavy_count => heavy,
            _ => 1.0,
        };
        Facility::new(point, weight).unwrap()
    };
    places.iter().enumerate().map(facility).collect()
}

fn add_conditions(random: &mut Random, case: &mut Case, size: f64) {
    for _ in 0..random.one_of(&[0, 0, 0, 0, 1, 1, 2]) {
        let facility = random.one_of(&case.facilities).point();
        let away = size * random.between(0.0, 2.0);
        let choices = [facility, facility.antipode(), random.point_from(facility, away), random.point()];
        case.through.push(random.one_of(&choices));
    }
    let half = if let [first, second] = case.through[..] { 0.5 * first.distance(second) } else { 0.0 };
    let mut radius = || {
        let hair = random.one_of(&[0.0, 1.0]) * random.magnitude(-16.0, -6.0);
        let (near, far) = (size * random.between(0.0, 2.0), random.between(0.0, FRAC_PI_2));
        random.one_of(&[half + hair, FRAC_PI_2 - hair, size, near, far, far]).max(half).min(FRAC_PI_2)
    };
    let (one, two) = (radius(), radius());
    let (free, great) = ([0.0, FRAC_PI_2], [FRAC_PI_2; 2]);
    let limited = [[one; 2], [one; 2], [0.0, one], [one, FRAC_PI_2], [one.min(two), one.max(two)]];
    case.radii = random.one_of(&[&[free, free, free, great, great][..], &limited].concat());
    match random.below(4) {
        0 if case.radii == great => case.distance = Distance::Plane,
        1 if case.radii == great => case.altitude = Some(random.altitude()),
        _ => {}
    }
}
