//! Curves as a GIS draws them: straight in longitude and latitude, and never across the antimeridian.

use std::f64::consts::FRAC_PI_4;

use girdle_geom::Point;

use crate::output::curve::{Curve, Step};

/// Longitude and latitude, in degrees.
pub type Position = [f64; 2];

/// A position in degrees is rounded by up to 5e-16 radians, so no line can be much truer than this.
const FINEST_TOLERANCE: f64 = 1e-14;

/// A line along the antimeridian wavers across it by rounding. Within this many degrees it is on it.
const ON_ANTIMERIDIAN_WITHIN: f64 = 1e-11;

/// In degrees: far more than rounding moves a longitude, except at a pole, where any is right.
const SAME_LONGITUDE: f64 = 1e-6;

/// Beside a pole a short step can span half of all longitudes, and readers would have to guess which
/// half. Longer steps than this many degrees are divided.
pub(super) const WIDEST_STEP: f64 = 45.0;

/// Positions such that the straight steps between them stay within `tolerance` radians of the curve.
pub fn follow(curve: &Curve, tolerance: f64) -> Vec<Position> {
    let tolerance = tolerance.max(FINEST_TOLERANCE);
    let strays = |step: &Step| {
        let [from, to] = step.ends.map(position);
        // The middle alone would miss a step that crosses the curve there.
        [0.5, 0.25, 0.75].into_iter().any(|share| {
            let [lon, lat] = between(from, to, share);
            Point::from_degrees(lat, lon).is_ok_and(|drawn| curve.distance(drawn) > tolerance)
        })
    };
    curve.sample(FRAC_PI_4, strays).into_iter().map(position).collect()
}

/// Makes a line start at exactly `start`, which it may miss by rounding. At a pole that can be a
/// different longitude, and the line must still leave along its own.
pub fn start_at(line: &mut Vec<Position>, start: Position) {
    if eastward(line[0][0], start[0]).abs() < SAME_LONGITUDE {
        line[0] = start
    } else {
        line.insert(0, start)
    }
}

/// The parts of a line through two or more positions. Each part has two or more.
pub fn cut_at_antimeridian(positions: &[Position]) -> Vec<Vec<Position>> {
    let mut parts = Vec::new();
    let mut part = vec![positions[0]];
    for step in positions.windows(2) {
        let pieces = (eastward(step[0][0], step[1][0]).abs() / WIDEST_STEP).ceil() as u32;
        let inner = (1..pieces).map(|piece| between(step[0], step[1], f64::from(piece) / f64::from(pieces)));
        for next in inner.chain([step[1]]) {
            parts.extend(extend(&mut part, next));
        }
    }
    parts.push(part);
    parts
}

/// Adds a position to a part. If that crosses the antimeridian, returns the finished part and starts
/// the next in its place.
fn extend(part: &mut Vec<Position>, [lon, lat]: Position) -> Option<Vec<Position>> {
    let [last_lon, last_lat] = part[part.len() - 1];
    let edge = 180_f64.copysign(last_lon);
    let (before, after) = (180.0 - last_lon.abs(), 180.0 - lon.abs());
    if (lon - last_lon).abs() <= 180.0 {
        part.push([lon, lat]);
        return None;
    }
    if after <= ON_ANTIMERIDIAN_WITHIN {
        part.push([edge, lat]);
        return None;
    }
    let crossing = last_lat + (lat - last_lat) * before / (before + after);
    if before > 0.0 {
        part.push([edge, crossing]);
    }
    let finished = std::mem::replace(part, vec![[-edge, crossing], [lon, lat]]);
    (finished.len() > 1).then_some(finished)
}

fn position(point: Point) -> Position {
    [point.longitude_degrees(), point.latitude_degrees()]
}

/// The change in longitude by the shorter way round.
fn eastward(from: f64, to: f64) -> f64 {
    wrap(to - from)
}

fn wrap(lon: f64) -> f64 {
    if lon.abs() > 180.0 { lon - 360_f64.copysign(lon) } else { lon }
}

fn between(from: Position, to: Position, share: f64) -> Position {
    [wrap(from[0] + share * eastward(from[0], to[0])), from[1] + share * (to[1] - from[1])]
}
