//! Areas of the sphere as valid polygons of longitude and latitude.
//!
//! A ring is unrolled, so that it runs on past the antimeridian, and is laid down once for each turn of longitude. The number of
//! times that these wind round a position of the map is then the number of patches that hold it.

use std::f64::consts::{PI, TAU};

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::Solver;
use i_overlay::i_float::int::point::IntPoint;

use super::line::{self, Position, WIDEST_STEP};
use crate::output::curve::Curve;

/// Its outline anticlockwise, and then its holes. Each ends where it starts.
pub type Rings = Vec<Vec<Position>>;

type Contour = Vec<IntPoint<i64>>;

/// Positions are whole steps, of 25 nm on the Earth. A float holds each exactly, so the polygon that is written is the one that was checked.
const STEPS_PER_DEGREE: i64 = 1 << 42;
const POLE: i64 = 90 * STEPS_PER_DEGREE;
const TURN: i64 = 4 * POLE;

/// For all that is within `width` of a curve: a strip along it and a disc round each end, or one disc less another.
pub fn patches(curve: &Curve, width: f64, tolerance: f64) -> Vec<Contour> {
    let area = |edges: &[Curve]| {
        unrolled(&edges.iter().flat_map(|edge| line::follow(edge, tolerance)).collect::<Vec<_>>())
    };
    let disc = |center, radius: f64| match radius {
        ..=0.0 => Vec::new(),
        PI.. => vec![whole_map()],
        _ => area(&[Curve::around(center, radius)]),
    };
    let (Curve { frame, radius, angles: [first, last] }, [start, _, end]) = (*curve, curve.waypoints());
    let [inner, outer] = [radius - width, radius + width].map(|edge| edge.clamp(0.0, PI));
    if curve.angle() >= TAU {
        let hole = disc(frame.origin, inner).into_iter().map(|contour| contour.into_iter().rev().collect());
        return disc(frame.origin, outer).into_iter().chain(hole).collect();
    }
    let mut contours = disc(start, width);
    // The discs alone are true enough for a shorter one, which might be too thin to tell its inside.
    if curve.length() > tolerance {
        contours.extend(area(&[
            Curve { radius: outer, ..*curve },
            Curve::ray(&frame, last, [outer, inner]),
            Curve { frame, radius: inner, angles: [last, first] },
            Curve::ray(&frame, first, [inner, outer]),
        ]));
    }
    contours.extend(disc(end, width));
    contours
}

pub fn union(patches: &[Contour]) -> Vec<Rings> {
    let mut overlay = Overlay::from_subj_and_clip_custom(
        patches,
        &whole_map(),
        IntOverlayOptions::ogc(),
        Solver::default(),
    );
    let polygons = overlay.overlay(OverlayRule::Intersect, FillRule::Positive);
    polygons.iter().map(|polygon| polygon.iter().map(|contour| ring(contour)).collect()).collect()
}

fn whole_map() -> Contour {
    [(-2, -1), (2, -1), (2, 1), (-2, 1)].map(|(x, y)| IntPoint::new(x * POLE, y * POLE)).into()
}

/// Contours that wind once round all that is on the left of a ring, and not round the rest of the map.
fn unrolled(ring: &[Position]) -> Vec<Contour> {
    let mut contour = Contour::new();
    for position in ring.iter().chain(ring.first()) {
        let [x, y] = position.map(|degrees| (degrees * STEPS_PER_DEGREE as f64).round() as i64);
        let last = contour.last().map_or(x, |last| last.x);
        contour.push(IntPoint::new(x + TURN * (last - x + TURN / 2).div_euclid(TURN), y));
    }
    let ends = [contour[contour.len() - 1].x, contour[0].x];
    if ends[0] != ends[1] {
        contour.extend(ends.map(|x| IntPoint::new(x, POLE)));
    }
    // Closed so, it never holds the south pole. If the ring does, this is the rest of the sphere, clockwise.
    let edges = contour.iter().zip(contour.iter().cycle().skip(1));
    let area: i128 = edges.map(|(from, to)| i128::from(from.x - to.x) * i128::from(from.y + to.y)).sum();
    let [west, east] =
        contour.iter().fold([i64::MAX, i64::MIN], |[west, east], at| [west.min(at.x), east.max(at.x)]);
    let [first, last] = [west, east].map(|x| (x + TURN / 2).div_euclid(TURN));
    let turned = |turns: i64| contour.iter().map(|at| IntPoint::new(at.x - turns * TURN, at.y)).collect();
    (first..=last).map(turned).chain((area < 0).then(whole_map)).collect()
}

/// Long edges are divided, so that no reader takes them the other way round the world.
fn ring(contour: &[IntPoint<i64>]) -> Vec<Position> {
    let degrees = |at: &IntPoint<i64>| [at.x, at.y].map(|steps| steps as f64 / STEPS_PER_DEGREE as f64);
    let mut ring = vec![degrees(&contour[0])];
    for to in contour[1..].iter().chain(&contour[..1]).map(degrees) {
        let from = ring[ring.len() - 1];
        let pieces = ((to[0] - from[0]).abs() / WIDEST_STEP).ceil() as u32;
        let shares = (1..pieces).map(|piece| f64::from(piece) / f64::from(pieces));
        ring.extend(shares.map(|share| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))));
        ring.push(to);
    }
    ring
}
