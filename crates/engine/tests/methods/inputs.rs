//! Seeded inputs of every awkward kind, and the problems to pose on them.

use std::f64::consts::{FRAC_PI_2, TAU};

use girdle_engine::{Distance, Facility, Method, Objective, Point, Problem, Settings, Solution, solve};
use girdle_geom::internal::Frame;
use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Uniform,
    /// From a few millimetres to a continent.
    Patch,
    /// Up to a hundred thousand times as long as it is wide.
    Street,
    /// A small or a great circle, with noise down to rounding.
    Ring,
    /// Round degrees, full of duplicates, antipodes, shared great circles and shared bisectors.
    Graticule,
    /// Copies and antipodes of a few places, moved by next to nothing.
    Twins,
    /// A ring with facilities at its centre and at the antipode.
    Hub,
}

#[derive(Clone, Copy, Debug)]
pub enum Weights {
    Equal,
    Small,
    Close,
    /// Over twelve orders of magnitude.
    Wide,
}

pub const SHAPES: [Shape; 7] =
    [Shape::Uniform, Shape::Patch, Shape::Street, Shape::Ring, Shape::Graticule, Shape::Twins, Shape::Hub];
pub const WEIGHTS: [Weights; 4] = [Weights::Equal, Weights::Small, Weights::Close, Weights::Wide];

pub fn facilities(shape: Shape, weights: Weights, count: usize, seed: u64) -> Vec<Facility> {
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let weigh = |random: &mut ChaCha8Rng| match weights {
        Weights::Equal => 1.0,
        Weights::Small => f64::from(random.random_range(1..4)),
        Weights::Close => 1.0 + power(random, -12.0, 0.5),
        Weights::Wide => power(random, -5.0, 7.0),
    };
    points(shape, count, random)
        .into_iter()
        .map(|point| Facility::new(point, weigh(random)).unwrap())
        .collect()
}

fn points(shape: Shape, count: usize, random: &mut ChaCha8Rng) -> Vec<Point> {
    let frame = Frame::at(anywhere(random));
    let (size, thinness, noise) =
        (power(random, -9.0, 0.0), power(random, -5.0, -1.0), power(random, -16.0, -1.0));
    let radius = if random.random() { FRAC_PI_2 } else { power(random, -3.0, 0.19) };
    let step = *[15, 30, 45, 90].choose(random).unwrap();
    let originals: Vec<_> = (0..count.div_ceil(2)).map(|_| anywhere(random)).collect();
    let point = |index| {
        let (angle, spread) = (random.random_range(0.0..TAU), random.random_range(-1.0..1.0));
        match shape {
            Shape::Uniform => anywhere(random),
            Shape::Patch => frame.point_at(angle, size * spread),
            Shape::Street => {
                let along = Frame::at(frame.point_at(0.0, size.sqrt() * spread));
                along.point_at(angle, size.sqrt() * thinness)
            }
            Shape::Hub if index < 2 => [frame.origin, frame.origin.antipode()][index],
            Shape::Ring | Shape::Hub => frame.point_at(angle, radius + noise * spread),
            Shape::Graticule => {
                let mut round = |most: i32| f64::from(step * random.random_range(-most / step..=most / step));
                Point::from_degrees(round(90), round(180)).unwrap()
            }
            Shape::Twins => {
                let twin =
                    Frame::at(*originals.choose(random).unwrap()).point_at(angle, power(random, -17.0, -8.0));
                if spread > 0.5 { twin.antipode() } else { twin }
            }
        }
    };
    (0..count).map(point).collect()
}

fn anywhere(random: &mut ChaCha8Rng) -> Point {
    Point::from_degrees(
        random.random_range(-1.0..1.0_f64).asin().to_degrees(),
        random.random_range(-180.0..180.0),
    )
    .unwrap()
}

fn power(random: &mut ChaCha8Rng, least: f64, greatest: f64) -> f64 {
    10_f64.powf(random.random_range(least..greatest))
}

/// Facilities from latitudes, longitudes and weights.
pub fn listed(rows: &[(f64, f64, f64)]) -> Vec<Facility> {
    let facility =
        |&(latitude, longitude, weight)| Facility::new(place(latitude, longitude), weight).unwrap();
    rows.iter().map(facility).collect()
}

pub fn place(latitude: f64, longitude: f64) -> Point {
    Point::from_degrees(latitude, longitude).unwrap()
}

/// Every problem that enumeration solves with proof.
pub fn exact_problems(facilities: &[Facility]) -> [(&'static str, Objective, Problem<'_>); 5] {
    let great = |objective| Problem::new(facilities, objective).great_circle();
    let (minimax, minisum) = (Objective::Minimax, Objective::Minisum);
    [
        ("minimax great", minimax, great(minimax)),
        ("minimax any", minimax, Problem::new(facilities, minimax)),
        ("minisum great", minisum, great(minisum)),
        ("minimax plane", minimax, great(minimax).distance(Distance::Plane)),
        ("minisum plane", minisum, great(minisum).distance(Distance::Plane)),
    ]
}

pub fn settings(method: Method) -> Settings {
    let mut settings = Settings::default();
    settings.method = method;
    settings
}

pub fn solved(problem: &Problem, method: Method) -> Solution {
    solve(problem, &settings(method)).unwrap()
}
