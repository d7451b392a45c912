//! Seeded problems for arcs, and a plain way to make and score allowed arcs that shares no code with the engine's.
#![allow(dead_code)]

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use girdle_engine::{ArcProblem, Circle, CoveringArc, Distance, Point, Settings};
use girdle_geom::internal::{Frame, arc_from};

use super::cases::{Case, Random};

#[derive(Clone, Debug)]
pub struct ArcCase {
    pub case: Case,
    pub length: f64,
    pub ends: Vec<Point>,
}

impl Random {
    /// The same facilities and objective, with any conditions on an arc that leave one.
    pub fn arc_case(&mut self, case: Case) -> ArcCase {
        let first = case.facilities[0].point();
        let spacing = self.one_of(&case.facilities).point().distance(self.one_of(&case.facilities).point());
        let widest =
            case.facilities.iter().map(|facility| facility.point().distance(first)).fold(1e-9, f64::max);
        let size = self.one_of(&[widest, spacing.max(0.01 * widest)]);
        loop {
            let (share, any) = (self.magnitude(-1.0, 0.6), self.magnitude(-3.0, 2.0));
            let length = size * self.one_of(&[share, share, share, 1.0, any]);
            let mut radius = || self.one_of(&[length, size, 1.0]) * self.magnitude(-1.0, 0.5);
            let [one, two] = [radius(), radius()].map(|radius| radius.min(FRAC_PI_2));
            let (free, great) = ([0.0, FRAC_PI_2], [FRAC_PI_2; 2]);
            let radii = self.one_of(&[
                free,
                free,
                free,
                great,
                great,
                great,
                [one; 2],
                [0.0, one],
                [one, FRAC_PI_2],
                [one.min(two), one.max(two)],
            ]);
            let counts =
                [[0, 0], [0, 0], [0, 0], [0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2], [2, 1], [1, 2]];
            let [ends, through] = self.one_of(&counts).map(|count| {
                let pin = |_| {
                    let (facility, away) =
                        (self.one_of(&case.facilities).point(), size.min(length) * self.between(0.0, 1.0));
                    let (near, nearer) =
                        (self.point_from(facility, away), self.point_from(first, 0.4 * away));
                    self.one_of(&[facility, near, nearer])
                };
                (0..count).map(pin).collect::<Vec<_>>()
            });
            let case = Case {
                radii,
                through,
                distance: Distance::Arc,
                altitude: None,
                axial: false,
                ..case.clone()
            };
            let arc = ArcCase { case, length, ends };
            if arc.problem().check(&Settings::default()).is_ok() {
                return arc;
            }
        }
    }

    /// One that is straight or has two pins, and so is quick to solve many times.
    pub fn quick_arc_case(&mut self, case: &Case) -> ArcCase {
        let is_quick =
            |arc: &ArcCase| arc.case.radii[0] == FRAC_PI_2 || arc.ends.len() + arc.case.through.len() > 1;
        std::iter::repeat_with(|| self.arc_case(case.clone())).find(is_quick).unwrap()
    }
}

impl ArcCase {
    pub fn free(case: Case, length: f64) -> Self {
        Self { case, length, ends: Vec::new() }
    }

    pub fn problem(&self) -> ArcProblem<'_> {
        let problem = ArcProblem::new(self.case.problem()).max_length(self.length);
        self.ends.iter().fold(problem, |problem, &end| problem.ending_at(end))
    }

    /// The score if every facility were this much farther from the arc.
    pub fn score_if_farther(&self, arc: &CoveringArc, by: f64) -> f64 {
        self.case.combine(
            self.case.facilities.iter().map(|facility| (arc.distance(facility.point()) + by).max(0.0)),
        )
    }

    /// Whether it meets every condition, to within a length.
    pub fn allows(&self, arc: &CoveringArc, within: f64) -> bool {
        let [least, greatest] = self.case.radii;
        let meets =
            |ends: [Point; 2]| self.ends.iter().zip(ends).all(|(pin, end)| pin.distance(end) <= within);
        (least.min(FRAC_PI_2.next_down())..=greatest + 2e-15).contains(&arc.circle().radius())
            && arc.length() <= self.length + within
            && self.case.through.iter().all(|&point| arc.distance(point) <= within)
            && (meets([arc.start(), arc.end()]) || meets([arc.end(), arc.start()]))
    }

    /// The arc that five numbers suggest: its middle's two coordinates about the first facility, the direction to its
    /// centre, its radius and how it is placed along its pins. Every allowed arc of full length is suggested by some.
    pub fn suggested(&self, [x, y, direction, radius, share]: [f64; 5]) -> Option<CoveringArc> {
        let [least, greatest] = self.case.radii;
        let mut pins: Vec<Point> = self.ends.iter().chain(&self.case.through).copied().collect();
        pins.dedup();
        let radius = (1.0 / radius.abs()).atan().clamp(least, greatest);
        let on_it = pins
            .first()
            .copied()
            .unwrap_or_else(|| Frame::at(self.case.facilities[0].point()).point_at(y.atan2(x), x.hypot(y)));
        let circle = match pins[..] {
            [] | [_] => Circle::new(Frame::at(on_it).point_at(direction, radius), radius).ok()?,
            [one, other] if least == FRAC_PI_2 => Circle::through_two(one, other)?,
            [one, other] => {
                let bisector = Frame::at(Circle::bisector(one, other)?.center());
                let half = 0.5 * one.distance(other);
                let along = ((radius - half).sin() * (radius + half).sin()).sqrt().atan2(radius.cos());
                let center =
                    bisector.point_at(bisector.angle_to(one) + along.copysign(direction.sin()), FRAC_PI_2);
                Circle::new(center, radius).ok()?
            }
            [one, other, third, ..] => Circle::through_three(one, other, third)?,
        };
        let (frame, angle) = (Frame::at(circle.center()), (self.length / circle.radius().sin()).min(TAU));
        let share = (0.5 + 0.6 * (PI * share).sin()).clamp(0.0, 1.0);
        let arc = match self.ends[..] {
            [one, other] if share < 0.5 => CoveringArc::between(circle, one, other),
            [one, other] => CoveringArc::between(circle, other, one),
            [_] => arc_from(&frame, circle.radius(), [frame.angle_to(on_it) - share.round() * angle, angle]),
            _ => arc_from(&frame, circle.radius(), [frame.angle_to(on_it) - share * angle, angle]),
        };
        self.allows(&arc, 4e-15).then_some(arc)
    }

    /// The best of many random arcs, after a pattern search from the best few.
    pub fn brute_force(&self, random: &mut Random) -> Option<CoveringArc> {
        let frame = Frame::at(self.case.facilities[0].point());
        let size = self.length.min(1.0);
        let value =
            |numbers| self.suggested(numbers).map_or(f64::INFINITY, |arc| self.score_if_farther(&arc, 0.0));
        let start = |_| {
            let (facility, away) =
                (random.one_of(&self.case.facilities).point(), size * random.between(0.0, 0.7));
            let place = random.point_from(facility, away);
            let ((sin, cos), far) = (frame.angle_to(place).sin_cos(), frame.origin.distance(place));
            let radius = 1.0 / (size * random.magnitude(-1.0, 1.5)).min(1.5).tan();
            let numbers = [far * cos, far * sin, random.between(0.0, TAU), radius, random.between(-1.0, 1.0)];
            (value(numbers), numbers)
        };
        let mut starts: Vec<_> = (0..400).map(start).collect();
        starts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let descend = |(mut least, mut numbers): (f64, [f64; 5])| {
            let (mut step, scales) = (0.1, [size, size, 1.0, 1.0 / size, 1.0]);
            for _ in 0..400 {
                let trial =
                    std::array::from_fn(|at| numbers[at] + step * scales[at] * random.between(-1.0, 1.0));
                let found = value(trial);
                (least, numbers, step) =
                    if found < least { (found, trial, 1.5 * step) } else { (least, numbers, 0.92 * step) };
            }
            (least, numbers)
        };
        let best = starts.into_iter().take(4).map(descend).min_by(|a, b| a.0.total_cmp(&b.0))?;
        self.suggested(best.1)
    }
}
