//! The shortest arc that covers every footpoint: the circle less the widest gap between footpoints.
//!
//! Nothing is sorted. Directions from the centre fall into buckets that keep only their extremes, which
//! shows every gap that is wider than a bucket.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use girdle_engine::Facility;
use girdle_geom::internal::{Frame, vector_of};
use girdle_geom::{Circle, Point};
use rayon::prelude::*;

use super::curve::Curve;

/// A facility this near to the centre or its antipode has no direction beyond rounding. Every point of
/// the circle is as near to it as any other, so it never lengthens the arc.
const ON_AXIS_WITHIN: f64 = 1e-14;

/// Facilities for one task: enough to hide the cost of handing it to another thread.
const SMALLEST_SHARE: usize = 1 << 15;

/// An arc that runs anticlockwise round the circle's centre.
#[derive(Clone, Copy, Debug)]
pub struct CoveringArc {
    /// At the centre, with its first tangent towards the start of the arc.
    frame: Frame,
    radius: f64,
    angle: f64,
}

impl CoveringArc {
    pub fn new(circle: Circle, facilities: &[Facility]) -> Self {
        let frame = Frame::at(circle.center());
        let gap = if circle.radius() > 0.0 { widest_gap(&frame, facilities) } else { None };
        let Gap { end, width } = gap.unwrap_or(Gap { end: 0.0, width: TAU });
        let (sin, cos) = end.sin_cos();
        let frame = Frame { first: frame.tangent([cos, sin]), second: frame.tangent([-sin, cos]), ..frame };
        Self { frame, radius: circle.radius(), angle: (TAU - width).max(0.0) }
    }

    /// The angle that the arc spans at the centre.
    pub fn angle(&self) -> f64 {
        self.angle
    }

    pub fn length(&self) -> f64 {
        self.length_to(self.angle)
    }

    /// The length of the circle from the start of the arc to `angle`.
    pub fn length_to(&self, angle: f64) -> f64 {
        angle * self.radius.sin()
    }

    /// The point of the circle at `angle` from the start of the arc.
    pub fn point_at(&self, angle: f64) -> Point {
        self.frame.point_at(angle, self.radius)
    }

    pub fn curve(&self) -> Curve {
        Curve { frame: self.frame, radius: self.radius, angles: [0.0, self.angle] }
    }

    /// The rest of the circle, from the end of the arc round to its start.
    pub fn remainder(&self) -> Curve {
        Curve { angles: [self.angle, TAU], ..self.curve() }
    }

    /// The shortest way from one of its facilities to that facility's footpoint.
    pub fn connection(&self, facility: Point) -> Curve {
        let angle = direction(&self.frame, facility).map_or(0.0, |[x, y]| y.atan2(x));
        Curve::ray(&self.frame, angle, [self.frame.origin.distance(facility), self.radius])
    }

    /// The angle from the start of the arc to the footpoint of one of its facilities.
    pub fn angle_to(&self, facility: Point) -> f64 {
        let Some([x, y]) = direction(&self.frame, facility) else { return 0.0 };
        // Wrapping in the middle of the gap keeps a footpoint that rounds past an end at that end.
        let angle = y.atan2(x);
        let angle = if angle < self.angle / 2.0 - PI { angle + TAU } else { angle };
        angle.clamp(0.0, self.angle) + 0.0
    }
}

fn direction(frame: &Frame, point: Point) -> Option<[f64; 2]> {
    let [x, y, _] = frame.local(vector_of(point));
    (x.abs() + y.abs() > ON_AXIS_WITHIN).then_some([x, y])
}

/// Angles between which no footpoint lies.
#[derive(Clone, Copy)]
struct Gap {
    end: f64,
    width: f64,
}

/// `None` if no facility has a direction.
fn widest_gap(frame: &Frame, facilities: &[Facility]) -> Option<Gap> {
    // A bucket spans at most 8 / count radians, and some gap is at least 2π / n, so `enough` never
    // hides the widest. Scattered facilities leave a gap about ln n times that, which far fewer show.
    let enough = facilities.len() * 4 / 3 + 1;
    let few = (facilities.len() / 8).max(1024).min(enough);
    let gap = Buckets::fill(few, frame, facilities).widest_gap()?;
    if few == enough || gap.width >= 8.0 / few as f64 {
        return Some(gap);
    }
    Buckets::fill(enough, frame, facilities).widest_gap()
}

/// The least and the greatest key in each of some equal ranges. Keys are not negative, so their bits
/// are ordered as they are, and compare without a branch.
struct Buckets(Vec<[u64; 2]>);

impl Buckets {
    const EMPTY: [u64; 2] = [u64::MAX, 0];

    fn fill(count: usize, frame: &Frame, facilities: &[Facility]) -> Self {
        // Each share has buckets of its own, so it must be large enough to be worth them.
        let smallest_share = SMALLEST_SHARE.max(2 * count);
        if facilities.len() >= 2 * smallest_share && rayon::current_num_threads() > 1 {
            let share = smallest_share.max(facilities.len().div_ceil(rayon::current_num_threads()));
            let shares = facilities.par_chunks(share).map(|share| Self::fill_alone(count, frame, share));
            return shares.reduce_with(Self::merge).unwrap_or(Self(Vec::new()));
        }
        Self::fill_alone(count, frame, facilities)
    }

    fn fill_alone(count: usize, frame: &Frame, facilities: &[Facility]) -> Self {
        let mut buckets = vec![Self::EMPTY; count];
        let per_key = count as f64 / 4.0;
        for key in facilities.iter().filter_map(|facility| direction(frame, facility.point())).map(key_of) {
            let bucket = &mut buckets[((key * per_key) as u32 as usize).min(count - 1)];
            *bucket = [bucket[0].min(key.to_bits()), bucket[1].max(key.to_bits())];
        }
        Self(buckets)
    }

    fn merge(mut self, other: Self) -> Self {
        for (bucket, [least, greatest]) in self.0.iter_mut().zip(other.0) {
            *bucket = [bucket[0].min(least), bucket[1].max(greatest)];
        }
        self
    }

    /// The widest gap that is not inside one bucket.
    fn widest_gap(self) -> Option<Gap> {
        let occupied = self.0.into_iter().filter(|&bucket| bucket != Self::EMPTY);
        let mut occupied = occupied.map(|bucket| bucket.map(f64::from_bits));
        let [first, mut last] = occupied.next()?;
        let mut widest = Gap { end: 0.0, width: 0.0 };
        for [least, greatest] in occupied {
            if 2.0 * (least - last) > widest.width {
                let end = angle_of(least);
                let width = end - angle_of(last);
                if width > widest.width {
                    widest = Gap { end, width };
                }
            }
            last = greatest;
        }
        let around = Gap { end: angle_of(first), width: TAU - (angle_of(last) - angle_of(first)) };
        Some(if around.width >= widest.width { around } else { widest })
    }
}

/// A stand-in for the angle that needs no arctangent: the position, from 0 to 4, along the square
/// |x| + |y| = 1. The angle grows between once and twice as fast.
fn key_of([x, y]: [f64; 2]) -> f64 {
    let across = x / (x.abs() + y.abs());
    2.0 - (1.0 + across).copysign(y)
}

fn angle_of(key: f64) -> f64 {
    let (quadrant, within) = (key.floor(), key.fract());
    quadrant * FRAC_PI_2 + within.atan2(1.0 - within)
}

#[cfg(test)]
mod tests {
    use rand::rngs::ChaCha8Rng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    fn arc_through(angles: &[f64], random: &mut ChaCha8Rng) -> (CoveringArc, Vec<Facility>) {
        let center =
            Point::from_degrees(random.random_range(-90.0..90.0), random.random_range(-180.0..180.0));
        let circle = Circle::new(center.unwrap(), 0.7).unwrap();
        let frame = Frame::at(circle.center());
        let facility =
            |&angle| Facility::new(frame.point_at(angle, random.random_range(0.1..3.0)), 1.0).unwrap();
        let facilities: Vec<_> = angles.iter().map(facility).collect();
        (CoveringArc::new(circle, &facilities), facilities)
    }

    fn angle_by_sorting(angles: &[f64]) -> f64 {
        let mut sorted: Vec<_> = angles.iter().map(|angle| angle.rem_euclid(TAU)).collect();
        sorted.sort_by(f64::total_cmp);
        sorted.push(sorted[0] + TAU);
        TAU - sorted.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max)
    }

    #[test]
    fn buckets_find_the_arc_that_sorting_does() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let counts = (1..=40).cycle().take(400).chain([800, 5000, 9000, 2 * SMALLEST_SHARE + 5000]);
        for count in counts {
            let (start, spacing) = (random.random_range(0.0..TAU), TAU / count as f64);
            // Scattered, in a short arc, and so even that only the finest buckets show the widest gap.
            for (step, scatter) in [(0.0, TAU), (0.0, 0.01), (spacing, spacing / 100.0), (spacing, 0.0)] {
                let angle = |index| start + step * index as f64 + scatter * random.random::<f64>();
                let angles: Vec<_> = (0..count).map(angle).collect();
                let (arc, facilities) = arc_through(&angles, &mut random);
                assert!(
                    (arc.angle() - angle_by_sorting(&angles)).abs() < 1e-13,
                    "{count}, {step}, {scatter}"
                );
                for point in facilities.iter().map(Facility::point) {
                    let foot = arc.frame.towards(point, arc.radius);
                    assert!(arc.point_at(arc.angle_to(point)).distance(foot) < 1e-13);
                }
            }
        }
    }

    #[test]
    fn the_center_and_its_antipode_do_not_lengthen_the_arc() {
        let places = [(90.0, 0.0), (50.0, 100.0), (-90.0, 0.0), (70.0, 130.0)];
        let facilities =
            places.map(|(lat, lon)| Facility::new(Point::from_degrees(lat, lon).unwrap(), 1.0).unwrap());
        let circle = Circle::new(Point::NORTH_POLE, 0.5).unwrap();
        let arc = CoveringArc::new(circle, &facilities);
        assert!((arc.angle().to_degrees() - 30.0).abs() < 1e-12);
        assert_eq!(arc.angle_to(Point::NORTH_POLE), 0.0);
        assert_eq!(CoveringArc::new(circle, &facilities[..1]).length(), 0.0);
    }
}
