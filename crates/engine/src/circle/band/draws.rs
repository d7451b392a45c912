//! A first incumbent from circles through random triples. No bound depends on it.
//!
//! The best circle lies in a narrow valley that the search reaches last, and until then a poor incumbent leaves every
//! window and active set too long. The draws are seeded, so they are the same in every run.

use girdle_geom::kernel::{Block, HalfWidths, LANES};
use girdle_geom::{Circle, Point};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::trial::cost_on;
use crate::model::{Scored, Sites};
use crate::objective::{Band, Goal};
use crate::parallel::passes;

// No bound depends on these. They keep the draws to a small part of the search that they shorten.

/// The most points to draw from. So many tell a circle's share of the weight to about 1%.
const MOST_POINTS: usize = 8192;
/// With the most points, this is expected to draw a triple on a circle that holds a 25th of them.
const DRAWS_PER_POINT: usize = 2;

/// Fewer are drawn once so many are expected to fall on any circle that could beat the incumbent.
const HITS: f64 = 16.0;

/// The first round is scored on this many points, which is enough to tell a circle that holds a few percent.
const FEWEST_POINTS: usize = 128;
/// Each later round has more points and fewer circles by these factors, so it costs half of the one before.
const MORE_POINTS: usize = 4;
const FEWER_CIRCLES: usize = 8;
/// Three rounds leave one circle of so many.
const DRAWS_PER_FINALIST: usize = FEWER_CIRCLES.pow(3);

/// A finalist climbs by so many draws at a time. Nearly all of them are good, so few are needed.
const REDRAWS: usize = 128;
/// They are from the points within this many half-widths of it. Those just beyond its band let it move.
const NEAR: f64 = 1.3;
/// Each climb takes a pass over all the points, and the search improves on the last in any case.
const MOST_CLIMBS: usize = 8;

/// A quantile's band narrows with its value. If to this share, other circles may now win, so the draws are made again.
const NARROWER: f64 = 0.75;
/// On an exact fit it would narrow for ever.
const MOST_RUNS: usize = 4;

/// No worse a circle than `best`.
pub(super) fn improve(goal: Goal, band: &dyn Band, mut best: Scored) -> Scored {
    // With fewer degrees of freedom, the search itself is as quick.
    if goal.instance.domain.freedom() < 3 || best.value.is_infinite() {
        return best;
    }
    let (points, random) = (by_weight(&goal.instance.sites), &mut ChaCha8Rng::seed_from_u64(0));
    for _ in 0..MOST_RUNS {
        let ransac = Ransac { goal, band, half_width: band.trial_width(best.value) };
        if let Some(winner) = ransac.winner(best, &points, random) {
            best = best.min(goal.score(winner.center, winner.radius));
        }
        if band.trial_width(best.value) >= NARROWER * ransac.half_width {
            break;
        }
    }
    best
}

/// Facilities at even steps of weight along the curve, so that each counts alike. A heavy one is there many times.
fn by_weight(sites: &Sites) -> Vec<Point> {
    let count = sites.count.min(MOST_POINTS);
    let (mut points, mut passed) = (Vec::with_capacity(count), 0.0);
    for (point, weight) in (0..sites.count).map(|place| sites.get(place)) {
        passed += weight;
        points.resize((passed / sites.total_weight * count as f64 + 0.5) as usize, point);
    }
    points
}

/// Its circles' values are their costs on some of the points.
struct Ransac<'a> {
    goal: Goal<'a>,
    band: &'a dyn Band,
    half_width: f64,
}

impl Ransac<'_> {
    fn winner(&self, best: Scored, points: &[Point], random: &mut ChaCha8Rng) -> Option<Scored> {
        let all = blocks(points.iter());
        let most = self.band.graded_cost(self.half_width).unwrap_or(1.0) * points.len() as f64;
        let share = 1.0 - self.scored(best, &all).value / most;
        let draws = (DRAWS_PER_POINT * points.len()).min((HITS / share.max(0.0).powi(3)).ceil() as usize);
        let mut circles: Vec<_> = (0..draws).filter_map(|_| self.draw(points, random)).collect();
        let (finalists, mut count) = (draws.div_ceil(DRAWS_PER_FINALIST), FEWEST_POINTS);
        while circles.len() > finalists {
            let round = blocks(points.iter().step_by(points.len().div_ceil(count)));
            circles.iter_mut().for_each(|circle| *circle = self.scored(*circle, &round));
            circles.sort_by(|a, b| a.value.total_cmp(&b.value));
            let kept = finalists.max(circles.len() / FEWER_CIRCLES);
            circles = circles.into_iter().filter(|circle| self.is_allowed(circle)).take(kept).collect();
            count *= MORE_POINTS;
        }
        circles.into_iter().map(|circle| self.climb(circle, points, &all, random)).reduce(Scored::min)
    }

    /// Draws again from the points near a circle, for as long as that finds a better one.
    fn climb(&self, start: Scored, points: &[Point], all: &[Block], random: &mut ChaCha8Rng) -> Scored {
        let mut best = self.scored(start, all);
        for _ in 0..MOST_CLIMBS {
            let view = self.goal.instance.view(best.center);
            let distances = passes::distances(&view, all.len(), |block| &all[block]);
            let is_near =
                |(_, distance): &(_, &f64)| (*distance - best.radius).abs() <= NEAR * self.half_width;
            let near: Vec<Point> = points
                .iter()
                .copied()
                .zip(distances.as_flattened())
                .filter(is_near)
                .map(|(point, _)| point)
                .collect();
            let round = blocks(near.iter());
            let draws = (0..REDRAWS).filter_map(|_| self.draw(&near, random));
            let better = |best: Scored, circle| {
                if best.min(circle) == best || !self.is_allowed(&circle) { best } else { circle }
            };
            let found = draws
                .map(|circle| self.scored(circle, &round))
                .reduce(better)
                .filter(|circle| self.is_allowed(circle));
            match found.map(|circle| self.scored(circle, all)) {
                Some(found) if found.value < best.value => best = found,
                _ => break,
            }
        }
        best
    }

    fn draw(&self, points: &[Point], random: &mut ChaCha8Rng) -> Option<Scored> {
        points.get(2)?;
        let [first, second, third] = [0; 3].map(|_| points[random.random_range(0..points.len())]);
        let circle = Circle::through_three(first, second, third)?;
        let radius = self.goal.instance.domain.radii.clamp(circle.radius());
        Some(Scored { center: circle.center(), radius, value: 0.0 })
    }

    fn is_allowed(&self, circle: &Scored) -> bool {
        !self.goal.instance.domain.is_blocked(circle.center, circle.radius)
    }

    fn scored(&self, circle: Scored, blocks: &[Block]) -> Scored {
        let value = cost_on(
            self.goal,
            self.band,
            blocks,
            circle.center,
            circle.radius,
            HalfWidths::same(self.half_width),
        );
        Scored { value, ..circle }
    }
}

fn blocks<'a>(points: impl Iterator<Item = &'a Point>) -> Vec<Block> {
    let weighted: Vec<_> = points.map(|&point| (point, 1.0)).collect();
    weighted.chunks(LANES).map(|chunk| Block::new(chunk.iter().copied())).collect()
}
