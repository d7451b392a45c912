//! How far a cell moves its arc.
//!
//! Let the arc's frame at `s` move by `a` along `T` and `n` along `N`, and turn by `φ`. Lengths along the arc are kept, so
//! `a' = κ n`, `φ = n' + κ a` and `φ' = κ̇ - n`. Hence `n'' = κ̇ - ω² n`, and with the values at the reference,
//!
//! ```text
//! n = n₀ C + n₀' S + κ̇ V,    n₀' = φ₀ - κ a₀
//! ```

use super::view::ArcView;
use crate::internal::ROUNDOFF;

/// Every distance to an arc is lowered by this. The anchor's frame has been through five turns of 5u each. Its ends have been
/// through a product of up to 2π, and between two pins through an arctangent and a chord that are good to 6u of a length that
/// is at most 2π too: 72u in all. Seeing a point from there is as for a circle (32u) with two more turns (16u), and choosing
/// between an end and the circle may add 24u. The rest is for comparing distances.
pub const ARC_MARGIN: f64 = 160.0 * ROUNDOFF;

/// The error of a row's change, per unit of the greatest that it has in its cell. Its slope goes through a sum (64u) in three
/// parts, and a step may cross the whole cell, which makes 384u. The rest covers the rates, and the bounds on them.
pub(super) const RATE_ERROR: f64 = 512.0 * ROUNDOFF;

/// Bounds on sizes, over all the paths into a cell. Along each, `n₀` is constant, `ȧ₀ = -φ₀ n₀` and `φ̇₀ = a₀ n₀`, as
/// when the reference goes round a fixed point on its normal.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rates {
    /// `a₀`.
    pub along: f64,
    /// `n₀`.
    pub across: f64,
    /// `φ₀`.
    pub turn: f64,
    /// `κ̇`.
    pub bend: f64,
    /// `κ̈`.
    pub bend_change: f64,
    /// The least and the greatest `κ`, with their signs.
    pub curvatures: [f64; 2],
    /// Of each end along the circle, which is steady.
    pub slide: f64,
    /// The joint rate of two steady rotations about axes at a right angle, which carry all the rest with them. They
    /// accelerate a point along the sphere by at most its square.
    pub drift: f64,
    /// The `|s|` of the start, the middle and the end.
    pub offsets: [f64; 3],
    /// Half of the arc's greatest length.
    pub half_length: f64,
    /// Whether the reference is the start, and both ends stay where they are. `slide` is then the end's alone.
    pub has_fixed_ends: bool,
    /// Whether the centre stays where it is. Every miss of the whole circle then changes by `n₀` alone, even at the centre.
    pub has_fixed_center: bool,
}

/// Bounds on what a cell does to one place on its arc, such as an end.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PlaceMotion {
    pub along: f64,
    pub across: f64,
    pub turn: f64,
    /// How far it strays from its first-order step, in the chart that keeps distances from where it began.
    pub along_error: f64,
    pub across_error: f64,
    /// And in any direction, besides.
    pub error: f64,
}

/// What the kernels need of some [`Rates`].
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    pub(super) rates: Rates,
    /// The greatest `|κ|`.
    pub steepest: f64,
    /// The least and the greatest `ω`.
    pub(super) frequencies: [f64; 2],
    /// `n₀'`.
    pub(super) slope: f64,
    pub(super) ends: [PlaceMotion; 2],
    pub(super) middle: PlaceMotion,
    /// No arc of the cell strays farther from the anchor, nor the anchor from it.
    pub reach: f64,
    /// No place moves farther that keeps its length from the reference.
    pub aside: f64,
}

/// A cell as seen from its anchor.
#[derive(Clone, Copy, Debug)]
pub struct ArcCell {
    /// The anchor.
    pub view: ArcView,
    /// The rest.
    pub motion: Motion,
    /// What every distance is lowered by. A proof needs at least [`ARC_MARGIN`].
    pub margin: f64,
}

impl Motion {
    /// The bounds that follow from these.
    pub fn new(rates: Rates) -> Self {
        let Rates { along, across, turn, bend, slide, drift, offsets: [start, middle, end], .. } = rates;
        let [least, greatest] = rates.curvatures;
        let (gentlest, steepest) = (least.max(-greatest).max(0.0), greatest.max(-least));
        let frequencies = [gentlest, steepest].map(|curvature| (1.0 + curvature * curvature).sqrt());
        let slope = turn + steepest * along;
        let aside = |offset: f64| {
            // A place stays within its offset of the reference.
            let own =
                (turn * offset.min(2.0 / frequencies[0]) + 0.5 * bend * offset * offset).min(2.0 * offset);
            along + across + drift + own
        };
        let moved = |offset: f64| aside(offset) + slide;
        let (still, reach) = (PlaceMotion::default(), moved(start.max(end)));
        let aside = aside(start.max(end)) * (1.0 + RATE_ERROR);
        let mut motion =
            Self { rates, steepest, frequencies, slope, ends: [still; 2], middle: still, reach, aside };
        if rates.has_fixed_ends {
            // By symmetry, the end turns as the start does, and the plane between them stays.
            motion.ends = [PlaceMotion { turn, ..still }; 2];
        } else {
            (motion.ends, motion.middle) = ([start, end].map(|end| motion.at(end)), motion.at(middle));
            motion.reach = reach.min(moved(middle) + rates.half_length);
        }
        Self { reach: motion.reach * (1.0 + RATE_ERROR), ..motion }
    }

    /// How far the arc's middle can move.
    pub fn of_middle(&self) -> f64 {
        self.middle.along + self.middle.across
    }

    /// For a place that slides with the ends, and is never farther than `s` from the reference.
    fn at(&self, s: f64) -> PlaceMotion {
        let Rates { along: a0, across: n0, turn: phi0, bend, bend_change, slide, drift, .. } = self.rates;
        let (curvature, slope, [lowest, highest]) = (self.steepest, self.slope, self.frequencies);
        let [s2, s3, s4, s5] = [s * s / 2.0, s.powi(3) / 6.0, s.powi(4) / 24.0, s.powi(5) / 120.0];
        let (sine, versine) = (s.min(1.0 / lowest), s2.min(2.0 / (lowest * lowest)));
        let across = n0 + slope * sine + bend * versine;
        let swept = n0 * sine + slope * versine + bend * s3;
        let along = a0 + curvature * swept + slide;
        let turn = phi0 + bend * s + swept + curvature * slide;

        // The derivatives of C, S and V by ω² are at most s²/2, s³/6 and s⁴/24.
        let slope_change = a0 * (n0 + bend) + curvature * phi0 * n0;
        let stiffening = 2.0 * curvature * bend;
        let across_change =
            slope_change * sine + bend_change * versine + stiffening * (n0 * s2 + slope * s3 + bend * s4);
        let swept_change =
            slope_change * versine + bend_change * s3 + stiffening * (n0 * s3 + slope * s4 + bend * s5);
        let across_change = across_change + slide * (slope + (bend + highest * highest * n0) * sine);
        let along_change = phi0 * n0 + bend * swept + curvature * (swept_change + across * slide);
        // The frame turns under the velocity.
        let along_error = 0.5 * (along_change + across * turn) + along * turn * turn / 6.0;
        let across_error = 0.5 * (across_change + along * turn) + across * turn * turn / 6.0;

        // The same for the reference's rigid motion, and then the place's own in that frame, which `κ` moves by at most s²/2,
        // and accelerates by s³/3. On a bent arc this loses less, but it does not see that a slide is straight.
        // A rotation at the rate Ω accelerates a point by Ω² sin 2γ / 2, which changes by at most Ω² for each unit of the chord.
        let (shift, chord) = (a0 + n0, s.min(2.0 / lowest));
        let rigid = phi0 * (2.0 * n0 + a0) + chord * (phi0 * (phi0 + n0) + shift * (shift + n0));
        let own = bend * (2.0 * bend * s3 + 2.0 * slide * s) + curvature * slide * slide + bend_change * s2;
        let error = 0.5 * (rigid + own) + (phi0 + shift * chord) * (bend * s2 + slide);

        // The drift accelerates by its square, and turns the rest by itself.
        let shared = drift * (0.5 * drift + along + across) + RATE_ERROR * (along + across + drift);
        let motion = PlaceMotion {
            along: along + drift,
            across: across + drift,
            turn: turn + drift,
            ..PlaceMotion::default()
        };
        if 2.0 * along_error < error {
            PlaceMotion { along_error, across_error, error: 2.0 * shared, ..motion }
        } else {
            PlaceMotion { error: error + 2.0 * shared, ..motion }
        }
    }
}
