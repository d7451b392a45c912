//! The great circle at one weighted distance `g` from three points, signed to lie on one side of it.
//!
//! Its pole solves `x·b = sin(g/w)` for all three, and has length 1. An optimum also needs the pole
//! between them, which holds at the one `g` where the triangle of the `b / sin(g/w)` touches the sphere.

use std::f64::consts::FRAC_PI_2;

use fearless_simd::Simd;

use super::ball::{Ball, Balls};
use super::double::Double;
use super::real::{Mask, Real, Wide};
use super::roots::{Equation, Placed, Side};
use super::site::{Site, direction, leeways, positions};
use super::tuples::{Candidate, Member};
use crate::Point;

/// Each array has an entry for each point, or for the side of the triangle opposite it.
pub(super) struct Triple<R: Real> {
    points: [Balls<R>; 3],
    leeways: [Ball<R>; 3],
    crosses: [Balls<R>; 3],
    /// The squared cosine of half the side.
    slacks: [Ball<R>; 3],
    /// The sum of the crosses, made from differences so that close points keep their digits.
    normal: Balls<R>,
    volume: Ball<R>,
}

impl<R: Real> Triple<R> {
    /// `x · volume / g`, which keeps its digits as `g` nears zero.
    #[inline(always)]
    fn pole(&self, value: Ball<R>) -> Balls<R> {
        let [first, second, third] = self.leeways;
        let [first, second, third] = [rise(first, value), rise(second, value), rise(third, value)];
        let tilt = self.crosses[1].times(second - first).plus(&self.crosses[2].times(third - first));
        self.normal.times(first).plus(&tilt)
    }

    /// The side of the root, and the lanes that certainly have no root here.
    #[inline(always)]
    fn compare(&self, value: Ball<R>, pole: &Balls<R>) -> (Side, Mask) {
        let scaled = pole.times(value);
        let excess = scaled.dot(&scaled) - self.volume.squared();
        let mut face = Side { below: excess.negative(), above: excess.positive() };
        let mut edges = Side { below: Mask::MAX, above: 0 };
        for at in 0..3 {
            let share = pole.dot(&self.crosses[at]);
            face = Side { below: face.below | share.negative(), above: face.above & share.positive() };
            let angle = (value * (self.leeways[(at + 1) % 3] + self.leeways[(at + 2) % 3])).scaled(0.5);
            let clearance = self.slacks[at] - (angle * angle.sinc()).squared();
            edges =
                Side { below: edges.below & clearance.positive(), above: edges.above | clearance.negative() };
        }
        let side = Side { below: face.below & edges.below, above: face.above | edges.above };
        (side, face.below | excess.positive() | edges.above)
    }
}

/// `sin(g/w) / g`.
#[inline(always)]
fn rise<R: Real>(leeway: Ball<R>, value: Ball<R>) -> Ball<R> {
    leeway * (leeway * value).sinc()
}

fn members([first, _, second, opposite]: Candidate) -> [Member; 3] {
    [first, second, Member { sign: -opposite.sign, ..opposite }]
}

impl<R: Real> Equation<R> for Triple<R> {
    #[inline(always)]
    fn new<'a>(like: R, sites: &[Site], candidate: impl Fn(usize) -> &'a Candidate) -> Self {
        let member = |at: usize| {
            let candidate = &candidate;
            move |lane| members(*candidate(lane))[at]
        };
        let [a, b, c]: [Balls<R>; 3] = [
            positions(like, sites, member(0)),
            positions(like, sites, member(1)),
            positions(like, sites, member(2)),
        ];
        let (sums, crosses) = ([b.plus(&c), c.plus(&a), a.plus(&b)], [b.cross(&c), c.cross(&a), a.cross(&b)]);
        let mut slacks = [Ball::exact(like); 3];
        for (slack, sum) in slacks.iter_mut().zip(&sums) {
            *slack = sum.dot(sum).scaled(0.25);
        }
        let leeways = [
            leeways(like, sites, member(0)),
            leeways(like, sites, member(1)),
            leeways(like, sites, member(2)),
        ];
        let normal = b.minus(&a).cross(&c.minus(&a));
        Self { points: [a, b, c], leeways, crosses, slacks, normal, volume: a.dot(&normal).abs() }
    }

    fn ceiling(sites: &[Site], candidate: &Candidate) -> f64 {
        FRAC_PI_2 * candidate.iter().map(|member| sites[member.index].weight).fold(f64::INFINITY, f64::min)
    }

    #[inline(always)]
    fn side(&self, value: Ball<R>) -> Side {
        self.compare(value, &self.pole(value)).0
    }

    #[inline(always)]
    fn survivors(&self, value: Ball<R>, witnesses: &[Site], mut alive: Mask) -> Mask {
        let pole = self.pole(value);
        alive &= !self.compare(value, &pole).1;
        for witness in witnesses {
            if alive == 0 {
                break;
            }
            let leeway = value.like(witness.leeway());
            let (position, rise) = (witness.position(value.middle), rise(leeway, value));
            let by_pole = (pole.dot(&position).abs() - self.volume * rise).positive();
            // The pole lies between the points, which places it even if they are too close to solve for.
            let (mut all_above, mut all_below, limit) = (Mask::MAX, Mask::MAX, rise * value);
            for point in &self.points {
                let height = point.dot(&position);
                all_above &= (height - limit).positive();
                all_below &= (height + limit).negative();
            }
            alive &= !((by_pole | all_above | all_below) & (leeway * value).within_quarter_turn());
        }
        alive
    }
}

impl Placed for Triple<Double> {
    type Fast<S: Simd> = Triple<Wide<S>>;

    fn center(&self, value: Ball<Double>) -> Option<Point> {
        direction(&self.pole(value))
    }
}
