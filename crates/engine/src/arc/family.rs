//! The allowed arcs, as families that each have five coordinates or fewer.
//!
//! A longer arc never scores worse, so each is *full*, which is as long as it may be, or is *stopped* by obstacles at its free ends.
//! Curvature is signed, so that it passes smoothly through the great circle. It ends where an arc closes, and circles that are built
//! whole are searched as rings.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

use girdle_geom::Point;
use girdle_geom::internal::{Frame, vector_of};

use super::conditions::{Conditions, ring_radius};
use super::pencil::{Pencil, cotangent};
use super::pose::Axes;
use super::region::{AXES, HEADING};
use crate::api::Error;
use crate::model::Radii;

/// An arc that is stopped any sooner is within rounding of one this long, and well within the obstacles' leeway.
const SHORTEST_STOPPED: f64 = 1e-14;

const NONE: [f64; 2] = [0.0; 2];

#[derive(Clone, Copy, Debug)]
pub(super) struct Family {
    /// At the origin of its chart.
    pub axes: Axes,
    pub kind: Kind,
    pub ranges: [[f64; 2]; AXES],
    /// Whether the arc starts at the origin.
    pub starts_there: bool,
    pub is_stopped: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    /// The middle lies on one face of a cube.
    Free,
    /// The origin is the centre.
    Centered,
    /// The arc passes through the origin.
    Pinned,
    /// It passes through a second point too, and goes on.
    Through(Pencil),
    /// It starts at the origin and ends at the second point.
    Between(Pencil),
}

/// There are none if only rings are allowed. The first face of the cube lies about `center`.
pub(super) fn families(conditions: &Conditions, center: Point) -> Result<Vec<Family>, Error> {
    let full = conditions.has_full_arcs().then(|| alike(conditions, center, false));
    let stopped = conditions.has_stopped_arcs().then(|| alike(conditions, center, true));
    let families: Vec<_> = full.into_iter().chain(stopped).flatten().collect();
    if families.is_empty() && conditions.rings.is_none() {
        return Err(Error::Infeasible(why_none(conditions)));
    }
    Ok(families)
}

/// The full ones, or the stopped ones.
fn alike(conditions: &Conditions, center: Point, is_stopped: bool) -> Vec<Family> {
    let Conditions { radii, length, ref pins, ends, .. } = *conditions;
    let (half, lengths) = (0.5 * length, [if is_stopped { SHORTEST_STOPPED } else { length }, length]);
    let open = Radii { least: radii.least.max(ring_radius(lengths[0])), ..radii };
    let [gentlest, steepest] = [open.greatest, open.least].map(cotangent);
    // An arc is the same backwards, with the opposite curvature. So half of the headings or one sign is enough.
    let (headings, curvatures) =
        if gentlest > 0.0 { ([0.0, TAU], [gentlest, steepest]) } else { ([0.0, PI], [-steepest, steepest]) };
    let family = |axes, kind, [along, across, heading, curvature]: [[f64; 2]; 4]| Family {
        axes,
        kind,
        ranges: [along, across, heading, curvature, lengths],
        starts_there: ends > 0,
        is_stopped,
    };
    let past_pin = |along| if ends > 0 { NONE } else { along };
    let at_pin = |axes, headings, curvatures| {
        family(axes, Kind::Pinned, [past_pin([-half, half]), NONE, headings, curvatures])
    };
    let pencils = |first, second, radii, kind: fn(Pencil) -> Kind| -> Vec<Family> {
        let families = |pencil: Pencil| {
            let headings = pencil.allowed_angles(radii, length).into_iter().flat_map(both_signs);
            headings.map(move |heading| {
                family(pencil.axes, kind(pencil), [past_pin([0.0, half]), NONE, heading, NONE])
            })
        };
        Pencil::both(first, second).into_iter().flat_map(families).collect()
    };

    match (&pins[..], ends, conditions.center) {
        ([], _, None) => {
            let ranges = [[-FRAC_PI_4, FRAC_PI_4], [-FRAC_PI_4, FRAC_PI_4], headings, curvatures];
            faces(center).map(|axes| family(axes, Kind::Free, ranges)).collect()
        }
        ([], _, Some(center)) => {
            vec![family(
                Axes::of(Frame::at(center)),
                Kind::Centered,
                [NONE, [open.least, open.greatest], [0.0, TAU], NONE],
            )]
        }
        (&[pin], _, Some(center)) => {
            let (point, normal) = (vector_of(pin), vector_of(Frame::at(pin).towards(center, FRAC_PI_2)));
            let axes = Axes { point, tangent: normal.cross(&point), normal };
            let ways = [at_pin(axes, NONE, [gentlest; 2]), at_pin(axes.reversed(), NONE, [-gentlest; 2])];
            ways[..=ends].to_vec()
        }
        (&[pin], 0, _) => vec![at_pin(Axes::of(Frame::at(pin)), headings, curvatures)],
        (&[pin], ..) => {
            let of_sign = |curvatures| at_pin(Axes::of(Frame::at(pin)), [0.0, TAU], curvatures);
            both_signs([gentlest, steepest]).into_iter().map(of_sign).collect()
        }
        // Each point in turn is the one that the arc runs less far past.
        (&[one, other], 0, _) => {
            [pencils(one, other, open, Kind::Through), pencils(other, one, open, Kind::Through)].concat()
        }
        (&[start, other], 1, _) => pencils(start, other, open, Kind::Through),
        (&[start, end], ..) => pencils(start, end, radii, Kind::Between),
        (&[start, one, other], 1, _) => {
            let [one_first, other_first] =
                [other, one].map(|last| pencils(start, last, radii, Kind::Through));
            [via(one_first, start, one), via(other_first, start, other)].concat()
        }
        (&[start, end, other, ..], ..) => via(pencils(start, end, radii, Kind::Between), start, other),
    }
}

fn faces(center: Point) -> impl Iterator<Item = Axes> {
    let Axes { point, tangent, normal } = Axes::of(Frame::at(center));
    [(point, tangent), (tangent, normal), (normal, point)].into_iter().flat_map(|(point, tangent)| {
        [point, -point].map(|point| Axes { point, tangent, normal: point.cross(&tangent) })
    })
}

/// The ranges of the numbers whose sizes are in one.
fn both_signs([least, greatest]: [f64; 2]) -> Vec<[f64; 2]> {
    if least > 0.0 { vec![[least, greatest], [-greatest, -least]] } else { vec![[-greatest, greatest]] }
}

/// Those arcs of some pencils from `start` that meet a point on the way to their second.
fn via(mut families: Vec<Family>, start: Point, point: Point) -> Vec<Family> {
    families.retain_mut(|Family { kind, ranges, .. }| {
        if let Kind::Through(pencil) | Kind::Between(pencil) = kind {
            let ([least, greatest], via) = (ranges[HEADING], pencil.angles_via(start, point));
            ranges[HEADING] = [least.max(via[0]), greatest.min(via[1])];
        }
        ranges[HEADING][0] <= ranges[HEADING][1]
    });
    families
}

fn why_none(Conditions { pins, length, radii, ends, is_closed, .. }: &Conditions) -> &'static str {
    let pairs = pins.iter().flat_map(|one| pins.iter().map(|other| one.distance(*other)));
    let apart = pairs.fold(0.0, f64::max);
    match pins.len() {
        _ if *is_closed => "both ends are at one place, and no allowed ring through it is short enough",
        2 if apart > *length && *ends == 2 => "the ends are farther apart than the arc's greatest length",
        _ if apart > *length => {
            "the points that the arc must meet are farther apart than its greatest length"
        }
        _ if apart > 2.0 * radii.greatest => "the points are farther apart than the largest diameter allowed",
        2 => "every arc between the two points that has an allowed radius is too long",
        _ => "the three points fix a circle, and its radius is not allowed or its arc is too long",
    }
}
