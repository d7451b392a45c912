//! What a map must take in.

use std::f64::consts::{FRAC_PI_2, PI};

use girdle_geom::Point;
use girdle_geom::internal::{point_along, vector_of};

use super::naming::is_served;
use super::scene::Scene;
use crate::output::curve::Curve;
use crate::output::report::Outcome;

/// A pole that is farther than this many times the facilities' extent would leave them a speck, and is left off the map.
const FARTHEST_POLE: f64 = 30.0;

/// Between points this far apart round a circle, it bulges by 0.5% of its radius, well within a map's margin.
const FRAMING_STEP: f64 = PI / 16.0;

/// Facilities are remote, like a country's far islands, if they are at most this share by number and by weight, and lie beyond
/// a gap: this many times as far from the middle as all the others.
const MOST_REMOTE: f64 = 0.15;
const REMOTE_FROM: f64 = 1.5;

/// What is built, its band, and the facilities. Some that are not served are left out, where they would leave the rest small.
pub fn points(scene: &Scene) -> Vec<Point> {
    let count = scene.report.facilities;
    let is_near = mainland(scene);
    // A line across a country is seen in its country, and not as a speck on the world.
    let reach = |answer: &Outcome| {
        let longest = answer.fit.parts.iter().map(|part| part.arc().length()).fold(0.0, f64::max);
        if answer.fit.is_cut() { longest + 2.0 * half_width(answer) } else { f64::INFINITY }
    };
    let reaches: Vec<_> = scene.answers.iter().map(|answer| (answer, reach(answer))).collect();
    let is_in_reach = |index| {
        reaches.iter().rev().any(|&(answer, reach)| answer.connection(index).signed_distance().abs() <= reach)
    };
    let wanted =
        (0..count).filter(|&index| is_served(&scene.answers, index) || is_near(index) && is_in_reach(index));
    let best =
        scene.best().filter(|part| part.is_cut()).flat_map(|part| part.arc().sample(FRAMING_STEP, |_| false));
    let others = scene
        .answers
        .iter()
        .flat_map(built)
        .chain(best)
        .chain(poles(scene))
        .chain(scene.through.iter().copied());
    wanted.map(|index| scene.point(index)).chain(others).collect()
}

fn half_width(answer: &Outcome) -> f64 {
    answer.fit.covered.as_ref().map_or(0.0, |covered| covered.half_width)
}

/// Points along each arc, and round the edge of its band unless that dwarfs whom it serves.
fn built(answer: &Outcome) -> Vec<Point> {
    let width = half_width(answer)
        .min(answer.fit.covered.as_ref().map_or(0.0, |covered| 2.0 * covered.farthest))
        .min(FRAC_PI_2);
    let routes = answer.fit.parts.iter().flat_map(|part| part.arc().sample(FRAMING_STEP, |_| false));
    let around = |point| {
        if width > 0.0 { Curve::around(point, width).sample(PI / 4.0, |_| false) } else { vec![point] }
    };
    routes.flat_map(around).collect()
}

/// Tells by its index whether a facility is not remote.
fn mainland(scene: &Scene) -> impl Fn(usize) -> bool {
    let facilities = if scene.fit.covered.is_some() { 0..scene.report.facilities } else { 0..0 };
    let middle = point_along(facilities.clone().map(|index| vector_of(scene.point(index))).sum())
        .unwrap_or(Point::NORTH_POLE);
    let distance = move |index| middle.distance(scene.point(index));
    let mut all: Vec<_> = facilities.map(|index| (distance(index), scene.weight(index))).collect();
    all.sort_unstable_by(|one, other| other.0.total_cmp(&one.0));
    let (mut weight, mut reach) = (0.0, f64::INFINITY);
    for pair in all.windows(2).take((MOST_REMOTE * all.len() as f64) as usize) {
        weight += pair[0].1;
        if weight <= MOST_REMOTE * scene.fit.total_weight && pair[0].0 > REMOTE_FROM * pair[1].0 {
            reach = pair[1].0;
        }
    }
    move |index| distance(index) <= reach
}

/// The nearer pole of each shared centre, and its confidence region.
fn poles(scene: &Scene) -> Vec<Point> {
    if scene.fit.shared_center().is_none() {
        return Vec::new();
    }
    let facilities = scene.outcome.table.facilities();
    let distance = |point: Point| point.distance(facilities[0].point());
    let extent = facilities.iter().map(|own| distance(own.point())).fold(0.0, f64::max);
    let outlines = scene.regions().into_iter().flat_map(|(_, region)| region.outline());
    scene
        .poles()
        .chain(outlines)
        .filter(|&point| distance(point) <= FRAC_PI_2.min(FARTHEST_POLE * extent))
        .collect()
}
