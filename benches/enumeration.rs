//! Enumeration beside the paper's plain loops, on one thread.
//!
//! `cargo bench --bench enumeration [-- SECTION...]`, where a section is `plain` or `eliminations`. Many
//! runs take seconds, so they are timed here and not sampled by criterion.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::time::{Duration, Instant};

use girdle_engine::Objective::Minimax;
use girdle_engine::{Facility, Method, Point, Problem, Settings, solve};
use girdle_geom::internal::{Frame, Vector, vector_of};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

/// A short run is repeated for this long, and its best time is kept.
const REPEAT_FOR: Duration = Duration::from_millis(1500);

#[derive(Clone, Copy, Debug)]
enum Shape {
    Uniform,
    Ring,
}

/// How a plain loop scores a candidate.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Scoring {
    /// As the paper states it: every facility's distance.
    EveryDistance,
    /// Every facility's cosine, and the distances of the two extremes.
    EveryCosine,
    /// Until a facility shows that the candidate is no better than the best.
    EarlyExit,
    /// The same, after the paper's test for a fourth facility inside the triangle.
    EmptyTriangles,
}

impl Scoring {
    /// The paper's loop takes minutes, and the same time for every tuple. So one tuple in this many is
    /// scored, and the time is scaled up.
    fn stride(self) -> usize {
        if self == Self::EveryDistance { 23 } else { 1 }
    }
}

fn main() {
    let asked: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let sections: [(&str, fn()); _] = [("plain", plain), ("eliminations", eliminations)];
    // `cargo test --benches` starts this without `--bench`, and wants no measurements.
    let is_measuring = std::env::args().any(|word| word == "--bench");
    for (name, section) in sections {
        if is_measuring && (asked.is_empty() || asked.iter().any(|word| word == name)) {
            println!("\n{name}");
            section();
        }
    }
}

fn plain() {
    type Loop = fn(&[Vector], Scoring) -> f64;
    for (name, count, plain_loop) in
        [("triples", 300, plain_triples as Loop), ("quadruples", 80, plain_quadruples)]
    {
        let facilities = facilities(Shape::Uniform, count);
        let problem = Problem::new(&facilities, Minimax);
        let (ours, best) = enumerate(&if name == "triples" { problem.great_circle() } else { problem });
        for scoring in [Scoring::EveryDistance, Scoring::EveryCosine] {
            let (seconds, value) = timed(|| plain_loop(&vectors(&facilities), scoring));
            let is_whole = scoring.stride() == 1;
            assert!(value > best - 1e-9 && (value < best + 1e-9 || !is_whole), "{value} against {best}");
            let seconds = seconds * scoring.stride() as f64;
            println!(
                "  {count} {name}, {scoring:?}: {seconds:.3} s against {ours:.4} s, {:.0} times",
                seconds / ours
            );
        }
    }
}

fn eliminations() {
    for shape in [Shape::Uniform, Shape::Ring] {
        let facilities = facilities(shape, 150);
        let (ours, best) = enumerate(&Problem::new(&facilities, Minimax).great_circle());
        for scoring in [Scoring::EarlyExit, Scoring::EmptyTriangles] {
            let (seconds, value) = timed(|| plain_triples(&vectors(&facilities), scoring));
            assert!((value - best).abs() < 1e-9, "the plain loop found {value}, not {best}");
            println!("  150 triples, {shape:?}, {scoring:?}: {seconds:.4} s against {ours:.4} s");
        }
    }
}

/// Algorithm 1.
fn plain_triples(points: &[Vector], scoring: Scoring) -> f64 {
    let (mut best, mut best_sine) = (FRAC_PI_2, 1.0);
    for [a, b, c] in triples(points).step_by(scoring.stride()) {
        let is_eliminated = scoring == Scoring::EmptyTriangles && holds_another([a, b, c], points);
        let signs = [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]];
        for [first, second] in signs.into_iter().skip(usize::from(is_eliminated)) {
            let center = (a - b * first).cross(&(a - c * second)).normalize();
            let mut cosines = points.iter().map(|point| center.dot(point));
            let value = match scoring {
                Scoring::EveryDistance => largest(cosines.map(|cosine| (cosine.acos() - FRAC_PI_2).abs())),
                Scoring::EveryCosine => largest(cosines.map(f64::abs)).asin(),
                _ if cosines.any(|cosine| cosine.abs() >= best_sine) => continue,
                _ => largest(points.iter().map(|point| center.dot(point).abs())).asin(),
            };
            if value < best {
                (best, best_sine) = (value, value.sin());
            }
        }
    }
    best
}

/// Algorithm 2.
fn plain_quadruples(points: &[Vector], scoring: Scoring) -> f64 {
    let mut best = FRAC_PI_2;
    for (end, &d) in points.iter().enumerate() {
        let chosen = triples(&points[..end]).step_by(scoring.stride());
        for [a, b, c] in chosen.flat_map(|[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]]) {
            let center = (a - b).cross(&(c - d)).normalize();
            let radius = center.dot(&a).acos().midpoint(center.dot(&c).acos());
            let cosines = points.iter().map(|point| center.dot(point));
            let miss = |cosine: f64| (cosine.acos() - radius).abs();
            best = best.min(if scoring == Scoring::EveryDistance {
                largest(cosines.map(miss))
            } else {
                let (low, high) =
                    cosines.fold((1.0_f64, -1.0_f64), |(low, high), x| (low.min(x), high.max(x)));
                miss(low).max(miss(high))
            });
        }
    }
    best
}

fn holds_another([a, b, c]: [Vector; 3], points: &[Vector]) -> bool {
    let orientation = a.cross(&b).dot(&c).signum();
    let sides = [a.cross(&b), b.cross(&c), c.cross(&a)].map(|side| side * orientation);
    points.iter().any(|point| sides.iter().all(|side| side.dot(point) > 1e-12))
}

fn triples(points: &[Vector]) -> impl Iterator<Item = [Vector; 3]> {
    (0..points.len())
        .flat_map(move |k| (0..k).flat_map(move |j| (0..j).map(move |i| [i, j, k].map(|at| points[at]))))
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, f64::max)
}

/// The seconds taken and the value found.
fn enumerate(problem: &Problem) -> (f64, f64) {
    let mut settings = Settings::default();
    settings.method = Method::Enumerate;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    pool.install(|| timed(|| solve(problem, &settings).unwrap().value))
}

fn timed(run: impl Fn() -> f64) -> (f64, f64) {
    let (began, mut least) = (Instant::now(), f64::INFINITY);
    loop {
        let started = Instant::now();
        let value = std::hint::black_box(run());
        least = least.min(started.elapsed().as_secs_f64());
        if began.elapsed() >= REPEAT_FOR {
            return (least, value);
        }
    }
}

fn facilities(shape: Shape, count: usize) -> Vec<Facility> {
    let mut random = ChaCha8Rng::seed_from_u64(2006);
    let frame = Frame::at(Point::from_degrees(40.0, 20.0).unwrap());
    let facility = |_| {
        let (angle, spread) = (random.random_range(0.0..TAU), random.random_range(-1.0..1.0_f64));
        let distance = match shape {
            Shape::Uniform => spread.acos(),
            Shape::Ring => 1.2 + 0.02 * spread,
        };
        Facility::new(frame.point_at(angle, distance), 1.0).unwrap()
    };
    (0..count).map(facility).collect()
}

fn vectors(facilities: &[Facility]) -> Vec<Vector> {
    facilities.iter().map(|facility| vector_of(facility.point())).collect()
}
