//! Chooses the view: as close as shows the facilities and their arc, or else the world.

use std::f64::consts::{PI, TAU};

use girdle_geom::Point;
use girdle_geom::internal::{Vector, point_along, vector_of};

use super::projection::{Stereographic, Xy};
use super::view::{Projection, View, WIDTH};

/// In the projection's plane. This is 70 degrees from the centre, where lengths are half as large again.
const WIDEST_REGION: f64 = 1.4;

/// Points within this distance are one place, and get a map of this half-width: about 300 km.
const ONE_PLACE: (f64, f64) = (1e-12, 0.05);

/// In pixels: tall enough for the labels, and short enough to leave room for the legend on a page.
const HEIGHTS: [f64; 2] = [380.0, 620.0];

/// Room for marks and names at the edge.
pub const MARGIN: f64 = 1.16;

/// As shares of the points' reach from their middle. Taking in a centre this near shrinks the map by an eighth, and a
/// pole this near goes in the middle, where the meridians would meet anyway.
const CENTER_WITHIN: f64 = 1.3;
const POLE_WITHIN: f64 = 0.15;

/// A view of all the `points`, and of `center` too if that costs little.
pub fn frame(points: impl Iterator<Item = Point> + Clone, center: Option<Point>) -> View {
    let mean = point_along(points.clone().map(vector_of).sum::<Vector>());
    let Some(region) = mean.map(|mean| recenter(mean, points.clone())) else { return world(points) };
    let reach = reach_of(&region, points.clone());
    if reach > WIDEST_REGION {
        return world(points);
    }

    let is_near = |point: Point, share: f64| region.center().distance(point) <= share * reach;
    let center = center.filter(|&center| is_near(center, CENTER_WITHIN));
    let points = points.chain(center);
    let pole = [Point::NORTH_POLE, Point::NORTH_POLE.antipode()]
        .into_iter()
        .find(|&pole| is_near(pole, POLE_WITHIN));
    let region = match (pole, center) {
        (Some(pole), _) => Stereographic::at(pole),
        (None, Some(_)) => recenter(region.center(), points.clone()),
        (None, None) => region,
    };

    let [low, high] = bounds(&region, points);
    let [across, up] = [0, 1].map(|axis| MARGIN * high[axis].max(-low[axis]));
    let across = if across.max(up) < ONE_PLACE.0 { ONE_PLACE.1 } else { across };
    let zoom = (WIDTH / across).min(HEIGHTS[1] / up) / 2.0;
    let height = (2.0 * up * zoom).clamp(HEIGHTS[0], HEIGHTS[1]).round();
    View { projection: Projection::Region(region), zoom, height }
}

/// Moves from `start` to the middle of the points' bounds, which turn a little as it moves.
fn recenter(start: Point, points: impl Iterator<Item = Point> + Clone) -> Stereographic {
    (0..2).fold(Stereographic::at(start), |region, _| {
        // True distances keep one remote point from throwing the middle past the others.
        let [low, high] =
            bounds(&region, points.clone()).map(|corner| corner.map(|part| 2.0 * (part / 2.0).atan()));
        Stereographic::at(region.invert([0, 1].map(|axis| low[axis].midpoint(high[axis]))))
    })
}

fn bounds(region: &Stereographic, points: impl Iterator<Item = Point>) -> [Xy; 2] {
    points.map(|point| region.project(point)).fold([[f64::MAX; 2], [f64::MIN; 2]], |[low, high], [x, y]| {
        [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
    })
}

fn reach_of(region: &Stereographic, points: impl Iterator<Item = Point>) -> f64 {
    points.map(|point| region.project(point)).map(|[x, y]| x * x + y * y).fold(0.0, f64::max).sqrt()
}

/// The world is cut at the antimeridian, unless that is crowded and another meridian is far less so.
fn world(points: impl Iterator<Item = Point>) -> View {
    const MERIDIANS: usize = 12;
    let spacing = TAU / MERIDIANS as f64;
    // Entry `k` counts the points near the edge of a map that is centred `k` spacings east.
    let mut counts = [0_usize; MERIDIANS];
    for [x, y, _] in points.map(Point::xyz) {
        counts[((y.atan2(x) + PI) / spacing + 0.5) as usize % MERIDIANS] += 1;
    }
    // Among meridians that are as empty, the one farthest from the points puts them in the middle.
    let nearness = |index: usize| {
        let count_at = |step: usize| counts[(index + step) % MERIDIANS] * step.abs_diff(MERIDIANS / 2);
        (0..MERIDIANS).map(count_at).sum::<usize>()
    };
    let emptiest = (0..MERIDIANS).min_by_key(|&index| (counts[index], nearness(index))).unwrap_or(0);
    // That is more than half of what an even spread would put there, and twice what the emptiest has.
    let is_crowded = counts[0] > counts.iter().sum::<usize>() / 25 && counts[0] > 2 * counts[emptiest];
    View::world(if is_crowded { emptiest as f64 * spacing } else { 0.0 })
}
