//! The circle at one weighted distance `g` from four points: 0 and 2 outside, 1 and 3 inside.
//!
//! Seen from point 0, the centre lies in a direction `n` at a distance `R`, and a point that is `δ`
//! farther from it gives one linear equation in `(n, cot R)`. Three of those fix the centre, and
//! `|n| = 1` fixes `g`. An optimum also needs the four to alternate around the centre. By Casey's
//! theorem that holds only where `t₀₂t₁₃ = t₀₁t₂₃ + t₀₃t₁₂`, and that equation has one root.

use std::f64::consts::PI;

use fearless_simd::Simd;

use super::ball::{Ball, Balls};
use super::double::Double;
use super::real::{Mask, Real, Wide};
use super::roots::{Equation, Placed, Side};
use super::site::{Site, direction, leeways, positions, unit_vector};
use super::tuples::Candidate;
use crate::Point;

/// Entry `k` of each array is about point `k + 1`, or about the two points that are neither it nor 0.
pub(super) struct Quadruple<R: Real> {
    anchor: Anchor<R>,
    sightings: [Balls<R>; 3],
    /// How fast the point's distance from the centre parts from the anchor's as `g` grows.
    slopes: [Ball<R>; 3],
    /// `1 - cos` of the distance between the other two.
    far_versines: [Ball<R>; 3],
}

/// Point 0, with two tangents there.
struct Anchor<R: Real> {
    position: Balls<R>,
    tangents: [Balls<R>; 2],
    leeway: Ball<R>,
}

/// A point's equation `row · (n, cot R) + g · rise = 0`.
#[derive(Clone, Copy)]
struct Condition<R: Real> {
    /// Its last part is `-2t²` between the point and the anchor.
    row: Balls<R>,
    /// `sin δ / g`.
    rise: Ball<R>,
    /// `1 - cos δ`.
    versine: Ball<R>,
}

/// The solution of the three equations: `(n, cot R) = g · center / volume`.
struct Solved<R: Real> {
    center: Balls<R>,
    volume: Ball<R>,
    side: Side,
    /// The lanes that certainly have no root here.
    rootless: Mask,
}

impl<R: Real> Anchor<R> {
    /// A point's parts along the tangents, and `1 - cos` of its distance.
    #[inline(always)]
    fn sight(&self, point: &Balls<R>) -> Balls<R> {
        let chord = point.minus(&self.position);
        Balls([chord.dot(&self.tangents[0]), chord.dot(&self.tangents[1]), chord.dot(&chord).scaled(0.5)])
    }
}

impl<R: Real> Condition<R> {
    #[inline(always)]
    fn new(Balls([x, y, distance_versine]): Balls<R>, slope: Ball<R>, value: Ball<R>) -> Self {
        let half = (slope * value).scaled(0.5);
        let sinc = half.sinc();
        let versine = (half * sinc).squared().scaled(2.0);
        Self { row: Balls([x, y, versine - distance_versine]), rise: slope * sinc * half.cos(), versine }
    }
}

/// Cramer's rule, in two forms. The plain one keeps the digits of points near the anchor, and the one
/// by differences those of three points near each other.
#[inline(always)]
fn cramer<R: Real>([a, b, c]: &[Condition<R>; 3]) -> (Balls<R>, Ball<R>) {
    let crosses = [b.row.cross(&c.row), c.row.cross(&a.row), a.row.cross(&b.row)];
    let normal = b.row.minus(&a.row).cross(&c.row.minus(&a.row));
    let plain = crosses[0].times(a.rise).plus(&crosses[1].times(b.rise)).plus(&crosses[2].times(c.rise));
    let tilt = crosses[1].times(b.rise - a.rise).plus(&crosses[2].times(c.rise - a.rise));
    let mut center = normal.times(a.rise).plus(&tilt);
    for (part, plain) in center.0.iter_mut().zip(plain.0) {
        *part = -part.or_narrower(plain);
    }
    (center, a.row.dot(&crosses[0]).or_narrower(a.row.dot(&normal)))
}

impl<R: Real> Quadruple<R> {
    #[inline(always)]
    fn solve(&self, value: Ball<R>) -> Solved<R> {
        let zero = value.like(0.0);
        let mut conditions = [Condition { row: Balls([zero; 3]), rise: zero, versine: zero }; 3];
        let mut products = [zero; 3];
        let mut tangents = Side { below: Mask::MAX, above: 0 };
        for at in 0..3 {
            conditions[at] = Condition::new(self.sightings[at], self.slopes[at], value);
            let half = ((self.slopes[(at + 1) % 3] - self.slopes[(at + 2) % 3]) * value).scaled(0.5);
            let far = self.far_versines[at] - (half * half.sinc()).squared().scaled(2.0);
            let near = -conditions[at].row.0[2];
            // No two distances from a centre differ by more than the distance between their points.
            tangents.below &= near.positive() & far.positive();
            tangents.above |= near.negative() | far.negative();
            products[at] = near * far;
        }
        let (center, volume) = cramer(&conditions);
        // The diagonals' product passes the sum of the other two just where both obtuseness and excess are
        // positive. The excess has two forms of one sign: the first keeps its digits as `g` nears zero,
        // and the second where three points are close together and the fourth is far.
        let obtuseness = products[1] - products[0] - products[2];
        let by_center = (value * center.0[0]).squared() + (value * center.0[1]).squared() - volume.squared();
        let by_products = obtuseness.squared() - (products[0] * products[2]).scaled(4.0);
        let falls_short = obtuseness.negative() | by_center.negative() | by_products.negative();
        let has_excess = by_center.positive() | by_products.positive();
        let side = Side {
            below: tangents.below & falls_short,
            above: tangents.above | obtuseness.positive() & has_excess,
        };
        let rootless = tangents.above | falls_short | has_excess;
        Solved { center, volume, side, rootless }
    }
}

#[inline(always)]
fn tangent<R: Real>(like: R, coordinate: impl Fn(usize, usize) -> Double) -> Balls<R> {
    /// The site's own error, carried through the formula, and the formula's.
    const ERROR: f64 = 24.0 * Double::ROUNDOFF;
    let mut tangent = unit_vector(like, coordinate);
    for part in &mut tangent.0 {
        part.radius = part.radius + part.radius.like(ERROR);
    }
    tangent
}

impl<R: Real> Equation<R> for Quadruple<R> {
    #[inline(always)]
    fn new<'a>(like: R, sites: &[Site], candidate: impl Fn(usize) -> &'a Candidate) -> Self {
        let member = |at: usize| {
            let candidate = &candidate;
            move |lane| candidate(lane)[at]
        };
        let frame = |lane| &sites[candidate(lane)[0].index].tangents;
        let anchor = Anchor {
            position: positions(like, sites, member(0)),
            tangents: [
                tangent(like, |lane, axis| frame(lane)[0][axis]),
                tangent(like, |lane, axis| frame(lane)[1][axis]),
            ],
            leeway: leeways(like, sites, member(0)),
        };
        let points: [Balls<R>; 3] = [
            positions(like, sites, member(1)),
            positions(like, sites, member(2)),
            positions(like, sites, member(3)),
        ];
        let (mut sightings, mut slopes, mut far_versines) = (points, [anchor.leeway; 3], [anchor.leeway; 3]);
        for at in 0..3 {
            sightings[at] = anchor.sight(&points[at]);
            let leeway = leeways(like, sites, member(at + 1));
            slopes[at] = if at == 1 { leeway } else { -leeway } - anchor.leeway;
            let chord = points[(at + 1) % 3].minus(&points[(at + 2) % 3]);
            far_versines[at] = chord.dot(&chord).scaled(0.5);
        }
        Self { anchor, sightings, slopes, far_versines }
    }

    fn ceiling(sites: &[Site], candidate: &Candidate) -> f64 {
        let [first, second, third, fourth] = candidate.map(|member| sites[member.index].leeway());
        PI / (first.max(third) + second.max(fourth))
    }

    #[inline(always)]
    fn side(&self, value: Ball<R>) -> Side {
        self.solve(value).side
    }

    #[inline(always)]
    fn survivors(&self, value: Ball<R>, witnesses: &[Site], alive: Mask) -> Mask {
        let Solved { center, volume, rootless, .. } = self.solve(value);
        let alive = alive & !rootless;
        // Near `g = 0` the volume's sign may be in doubt, so both signs are followed.
        let mut by_sign = [alive & !volume.negative(), alive & !volume.positive()];
        let sine_of_radius = center.0[0].hypot(center.0[1]);
        for witness in witnesses {
            if by_sign == [0; 2] {
                break;
            }
            let sighting = self.anchor.sight(&witness.position(value.middle));
            for outwards in [1.0, -1.0] {
                let slope = value.like(outwards * witness.leeway()) - self.anchor.leeway;
                let limit = Condition::new(sighting, slope, value);
                let (height, allowance) = (center.dot(&limit.row), volume.abs() * limit.rise);
                // A limit past the centre or its antipode binds nothing. It has `sin(R + δ) < 0`.
                let straight = sine_of_radius * (value.like(1.0) - limit.versine).rough();
                let bent = (center.0[2] * limit.rise * value).rough();
                let in_range = (slope * value).scaled(0.5).within_quarter_turn();
                for (alive, sign) in by_sign.iter_mut().zip([1.0, -1.0]) {
                    let is_beyond = (height.scaled(sign) + allowance).scaled(outwards).negative();
                    *alive &= !(in_range & is_beyond & (straight + bent.scaled(sign)).positive());
                }
            }
        }
        by_sign[0] | by_sign[1]
    }
}

impl Placed for Quadruple<Double> {
    type Fast<S: Simd> = Quadruple<Wide<S>>;

    fn center(&self, value: Ball<Double>) -> Option<Point> {
        // The other sign of the volume gives the antipode, which is a centre of the same circles.
        let (Balls([x, y, z]), anchor) = (self.solve(value).center, &self.anchor);
        let along = anchor.tangents[0].times(x).plus(&anchor.tangents[1].times(y));
        direction(&along.plus(&anchor.position.times(z)))
    }
}
