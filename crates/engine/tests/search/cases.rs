//! Seeded problems of many awkward kinds, and a plain way to score them that shares no code with the engine.
#![allow(dead_code)]

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use girdle_engine::{Circle, Distance, Facility, Objective, Point, Problem, Shapes};
use girdle_geom::internal::Frame;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

pub const OBJECTIVES: [Objective; 3] = [Objective::Minisum, Objective::Minimax, Objective::Squares];

/// `0..count`, times `GIRDLE_TEST_SCALE` for a longer hunt.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("GIRDLE_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

pub fn at(latitude: f64, longitude: f64) -> Point {
    Point::from_degrees(latitude, longitude).unwrap()
}

pub fn weighted(rows: &[(f64, f64, f64)]) -> Vec<Facility> {
    rows.iter()
        .map(|&(latitude, longitude, weight)| Facility::new(at(latitude, longitude), weight).unwrap())
        .collect()
}

pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn between(&mut self, least: f64, greatest: f64) -> f64 {
        least + (greatest - least) * self.0.random::<f64>()
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count)
    }

    pub fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Ten to a power between these.
    pub fn magnitude(&mut self, least: f64, greatest: f64) -> f64 {
        10_f64.powf(self.between(least, greatest))
    }

    pub fn point(&mut self) -> Point {
        at(self.between(-1.0, 1.0).asin().to_degrees(), self.between(-180.0, 180.0))
    }

    pub fn point_from(&mut self, origin: Point, distance: f64) -> Point {
        Frame::at(origin).point_at(self.between(0.0, TAU), distance)
    }

    pub fn facilities(&mut self, count: usize) -> Vec<Facility> {
        let (shape, weights) = (self.below(10), self.below(7));
        let (middle, other) = (self.point(), self.point());
        let (size, noise) =
            (self.one_of(&[1.0, 1.0, 0.1, 1e-3, 1e-6, 1e-9]), self.one_of(&[0.3, 0.03, 1e-3, 0.0]));
        let (frame, radius) = (Frame::at(middle), self.between(0.1, FRAC_PI_2));
        let facility = |index: usize| {
            let (disc, jitter) =
                (size * self.between(0.0, 1.0).sqrt(), noise * size * self.between(-1.0, 1.0));
            let point = match shape {
                0 | 1 => self.point(),
                2 => self.point_from(middle, disc),
                3 => self.point_from(middle, size * radius + jitter),
                4 => frame.point_at(disc, radius + jitter),
                5 => frame.point_at(disc, FRAC_PI_2 + jitter),
                6 => self.point_from([middle, other][index % 2], 0.1 * disc),
                7 => self.point_from([middle, middle.antipode()][index % 2], disc),
                8 => self.point_from(if index == 0 { other } else { middle }, disc),
                _ => at(45.0 * self.below(5) as f64 - 90.0, 45.0 * self.below(9) as f64 - 180.0),
            };
            let weight = match weights {
                0..=2 => 1.0,
                3 | 4 => self.magnitude(-1.0, 1.0),
                5 => self.magnitude(-6.0, 6.0),
                _ => {
                    self.magnitude(0.0, 0.5)
                        * if index < 1 + count % 2 { 1e6 * radius / size.sqrt() } else { 1.0 }
                }
            };
            Facility::new(point, weight).unwrap()
        };
        (0..count).map(facility).collect()
    }

    /// From the ground to far beyond the Moon.
    pub fn altitude(&mut self) -> f64 {
        let (low, any) = (self.magnitude(-3.0, 1.0), self.magnitude(-12.0, 4.0));
        self.one_of(&[0.0, low, low, any])
    }

    /// An orbit with any objective, and up to two points to pass over.
    pub fn orbit(&mut self, count: usize) -> Case {
        let mut case = self.case(count).with_radius(FRAC_PI_2);
        (case.distance, case.altitude) = (Distance::Arc, Some(self.altitude()));
        case
    }

    /// The same facilities and conditions under an objective with a band. Its edge often ties with a spacing.
    pub fn banded(&mut self, mut case: Case) -> Case {
        let mut spacing =
            || self.one_of(&case.facilities).point().distance(self.one_of(&case.facilities).point());
        let spacing = [spacing(), spacing(), 1e-3].into_iter().find(|&spacing| spacing > 1e-11).unwrap();
        let (fraction, share) = (self.magnitude(-2.5, 0.0), self.between(0.05, 1.0));
        let within = case.length((spacing * self.one_of(&[fraction, fraction, 0.5, 0.25])).min(1.5));
        case.objective =
            self.one_of(&[Objective::Coverage, Objective::Quantile, Objective::Minisum, Objective::Squares]);
        match case.objective {
            Objective::Quantile => case.share = Some(self.one_of(&[share, share, 0.5, 0.75, 1.0])),
            _ => case.within = Some(within.max(case.altitude.unwrap_or(0.0))),
        }
        case
    }

    /// The same problem for axes, some of them given by their other ends.
    pub fn axial(&mut self, mut case: Case) -> Case {
        let mut end = |point: Point| self.one_of(&[point, point.antipode()]);
        case.facilities =
            case.facilities.iter().flat_map(|one| Facility::new(end(one.point()), one.weight())).collect();
        Case { axial: true, through: case.through.iter().copied().map(end).collect(), ..case }
    }

    /// A case with any objective and any conditions that leave a circle.
    pub fn case(&mut self, count: usize) -> Case {
        let mut case = Case::new(self.facilities(count), self.one_of(&OBJECTIVES));
        let first = case.facilities[0].point();
        let scale = case
            .facilities
            .iter()
            .map(|facility| facility.point().distance(first))
            .fold(1e-7, f64::max)
            .min(1.0);
        let mut radius = || self.one_of(&[scale, 1.0]) * self.between(0.0, FRAC_PI_2);
        let (one, two) = (radius(), radius());
        let fixed = [[FRAC_PI_2; 2], [FRAC_PI_2; 2], [0.0; 2], [one; 2]];
        let limited =
            [[0.0, one], [one, FRAC_PI_2], [one.min(two), one.max(two)], case.radii, case.radii, case.radii];
        case.radii = self.one_of(&[&fixed[..], &limited].concat());
        if case.radii[0] == FRAC_PI_2 && self.below(4) == 0 {
            case.distance = Distance::Plane;
        }
        if self.below(3) == 0 {
            let away = self.one_of(&[0.0, scale, 2.0]) * self.between(0.0, 1.0);
            case.through.push(self.point_from(first, away));
            if self.below(3) == 0 {
                let apart = 2.0 * case.radii[1] * self.one_of(&[scale, 1.0]) * self.between(0.01, 0.99);
                case.through.push(self.point_from(case.through[0], apart));
            }
        }
        case
    }
}

#[derive(Clone, Debug)]
pub struct Case {
    pub facilities: Vec<Facility>,
    pub objective: Objective,
    pub distance: Distance,
    pub altitude: Option<f64>,
    pub within: Option<f64>,
    pub share: Option<f64>,
    pub radii: [f64; 2],
    pub through: Vec<Point>,
    pub axial: bool,
    pub center: Option<Point>,
    pub avoided: Shapes,
    pub enclosed: Shapes,
    pub clearance: f64,
}

impl Case {
    pub fn new(facilities: Vec<Facility>, objective: Objective) -> Self {
        Self {
            facilities,
            objective,
            distance: Distance::Arc,
            altitude: None,
            within: None,
            share: None,
            radii: [0.0, FRAC_PI_2],
            through: Vec::new(),
            axial: false,
            center: None,
            avoided: Shapes::default(),
            enclosed: Shapes::default(),
            clearance: 0.0,
        }
    }

    pub fn with_radius(self, radius: f64) -> Self {
        Self { radii: [radius; 2], ..self }
    }

    pub fn problem(&self) -> Problem<'_> {
        let problem = Problem::new(&self.facilities, self.objective).distance(self.distance);
        let problem = problem.min_radius(self.radii[0]).max_radius(self.radii[1]);
        let problem = self.altitude.into_iter().fold(problem, Problem::altitude);
        let problem = self.within.into_iter().fold(problem, Problem::within);
        let problem = self.share.into_iter().fold(problem, Problem::share);
        let problem = self.center.into_iter().fold(problem, Problem::centered_at);
        let problem = problem.avoid(&self.avoided).enclose(&self.enclosed).clearance(self.clearance);
        let problem = if self.axial { problem.axial() } else { problem };
        self.through.iter().fold(problem, |problem, &point| problem.through(point))
    }

    /// Where a point counts, as seen from a centre.
    pub fn end(&self, point: Point, center: Point) -> Point {
        if self.axial && center.distance(point) > FRAC_PI_2 { point.antipode() } else { point }
    }

    pub fn away(&self, center: Point, point: Point) -> f64 {
        center.distance(self.end(point, center))
    }

    pub fn score(&self, center: Point, radius: f64) -> f64 {
        self.combine(self.facilities.iter().map(|facility| self.away(center, facility.point()) - radius))
    }

    /// With a coverage's distance shorter by this share. Under an orbit a distance hardly grows with the miss, so its
    /// own last bits can decide who is covered.
    pub fn narrowed(&self, share: f64) -> Self {
        let factor = if self.objective == Objective::Coverage { 1.0 - share } else { 1.0 };
        Self { within: self.within.map(|within| within * factor), ..self.clone() }
    }

    /// The score if every facility were this much farther from the circle along the sphere.
    pub fn score_if_farther(&self, center: Point, radius: f64, by: f64) -> f64 {
        let miss = |facility: &Facility| ((self.away(center, facility.point()) - radius).abs() + by).max(0.0);
        self.combine(self.facilities.iter().map(miss))
    }

    /// How far a value may be from the truth if each distance is off by `error`.
    pub fn rounding(&self, value: f64, error: f64) -> f64 {
        let of_error = self.aggregate(self.facilities.iter().map(|_| error));
        let cross = if self.objective == Objective::Squares { 2.0 * (value * of_error).sqrt() } else { 0.0 };
        // An altitude is most of a value, and its own rounding with it.
        let of_altitude = self.altitude.map_or(0.0, |_| error * value);
        of_error + of_altitude + cross + value * f64::EPSILON * (self.facilities.len() as f64).sqrt()
    }

    /// The best value about a centre, over a range of radii, by trisection of a convex function.
    pub fn best_value_at(&self, center: Point, [mut least, mut greatest]: [f64; 2]) -> f64 {
        let distances: Vec<_> =
            self.facilities.iter().map(|facility| self.away(center, facility.point())).collect();
        let score = |radius: f64| self.combine(distances.iter().map(|distance| distance - radius));
        for _ in 0..if least < greatest { 56 } else { 0 } {
            let (middle, step) = (0.5 * (least + greatest), 0.005 * (greatest - least));
            if score(middle - step) < score(middle + step) {
                greatest = middle + step
            } else {
                least = middle - step
            }
        }
        score(least).min(score(greatest))
    }

    /// The value of some allowed circle that `point` suggests, or infinity. Every allowed circle is
    /// suggested by its own centre.
    pub fn value_near(&self, point: Point) -> f64 {
        let [least, greatest] = self.radii;
        match self.through[..] {
            [] => self.best_value_at(point, self.radii),
            [pivot] => {
                let pivot = self.end(pivot, point);
                let radius = pivot.distance(point).clamp(least, greatest);
                self.score(Frame::at(pivot).towards(point, radius), radius)
            }
            [first, second, ..] => {
                let [first, second] = [first, second].map(|one| self.end(one, point));
                let Some(bisector) = Circle::bisector(first, second) else { return f64::INFINITY };
                let center = bisector.footpoint(point);
                let radius = center.distance(first);
                if (least..=greatest).contains(&radius) { self.score(center, radius) } else { f64::INFINITY }
            }
        }
    }

    pub fn allows(&self, circle: Circle) -> bool {
        // A limit that is a right angle but for rounding means a great circle.
        let greatest = if self.radii[1] >= FRAC_PI_2 - 2e-15 { FRAC_PI_2 } else { self.radii[1] };
        (self.radii[0]..=greatest).contains(&circle.radius())
            && self.through.iter().all(|&point| circle.distance(self.end(point, circle.center())) < 1e-14)
    }

    /// The best of a dense grid, of points at every scale around the data and of `hints`, after a
    /// pattern search from the best few.
    pub fn brute_force(&self, random: &mut Random, hints: &[Point]) -> f64 {
        let spiral = |index: i32| {
            Frame::at(Point::NORTH_POLE)
                .point_at(2.399_963 * f64::from(index), (f64::from(index) / 200.0 - 1.0).acos())
        };
        let mut starts: Vec<_> = (0..=400).map(|index| (spiral(index), 0.2)).collect();
        for _ in 0..100 {
            let (origin, distance) =
                (random.one_of(&self.facilities).point(), random.magnitude(-8.0, 0.0) * PI);
            starts.push((random.point_from(origin, distance), 0.3 * distance));
        }
        let mut starts: Vec<_> =
            starts.into_iter().map(|(point, step)| (self.value_near(point), point, step)).collect();
        starts.sort_by(|a, b| a.0.total_cmp(&b.0));
        starts.truncate(4);
        starts.extend(hints.iter().map(|&hint| (self.value_near(hint), hint, 1e-4)));
        let descend = |(mut value, mut point, mut step): (f64, Point, f64)| {
            for _ in 0..300 {
                let trial = random.point_from(point, step);
                let trial_value = self.value_near(trial);
                if trial_value < value {
                    (value, point, step) = (trial_value, trial, 1.5 * step)
                } else {
                    step *= 0.88
                }
            }
            value
        };
        starts.into_iter().map(descend).fold(f64::INFINITY, f64::min)
    }

    /// The distance that a miss along the sphere makes.
    pub fn length(&self, miss: f64) -> f64 {
        match (self.distance, self.altitude) {
            (_, Some(height)) => (height + 2.0 * (0.5 * miss).sin().powi(2)).hypot(miss.sin()),
            (Distance::Plane, _) => miss.abs().sin(),
            _ => miss.abs(),
        }
    }

    pub fn combine(&self, misses: impl Iterator<Item = f64>) -> f64 {
        self.aggregate(misses.map(|miss| self.length(miss)))
    }

    fn aggregate(&self, distances: impl Iterator<Item = f64>) -> f64 {
        let terms =
            self.facilities.iter().zip(distances).map(|(facility, distance)| (facility.weight(), distance));
        let within = self.within.unwrap_or(f64::INFINITY);
        match self.objective {
            Objective::Coverage => accurate_sum(terms.filter(|term| term.1 > within).map(|term| term.0)),
            Objective::Quantile => quantile(terms.collect(), self.share.unwrap()),
            Objective::Minimax => terms.map(|(weight, miss)| weight * miss).fold(0.0, f64::max),
            Objective::Squares => accurate_sum(terms.map(|(weight, miss)| weight * miss.min(within).powi(2))),
            _ => accurate_sum(terms.map(|(weight, miss)| weight * miss.min(within))),
        }
    }
}

/// The least distance that reaches a share of the weights, with the engine's leeway.
fn quantile(mut terms: Vec<(f64, f64)>, share: f64) -> f64 {
    terms.sort_by(|one, other| one.1.total_cmp(&other.1));
    let weight_of = |count: usize| accurate_sum(terms[..count].iter().map(|term| term.0));
    let needed = share * weight_of(terms.len()) * (1.0 - 1e-12);
    let places: Vec<_> = (0..terms.len()).collect();
    terms[places.partition_point(|&place| weight_of(place + 1) < needed)].1
}

/// Kahan's sum. A plain one of many like terms drifts by more than the engine's own error.
fn accurate_sum(terms: impl Iterator<Item = f64>) -> f64 {
    let add = |(sum, excess): (f64, f64), term: f64| {
        let next = sum + (term - excess);
        (next, (next - sum) - (term - excess))
    };
    terms.fold((0.0, 0.0), add).0
}
