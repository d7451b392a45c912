//! Bounds from the distance `e` to an arc's whole circle, which is never more than that to the arc.
//!
//! Let `D = cos e - κ sin e`, which is `ω` times the sine of the distance to the centre, and take `n`, `S` and `V` at the
//! footpoint. Then `ė = -n`, and the footpoint moves along the circle at `n' sin e / D`. With `k = κ̇ - ω² n₀`,
//!
//! ```text
//! -ë = n'² sin e / D - (a₀ + κ n₀' V)(n₀' C + 2 k S) + κ n₀ (ω² n₀ - 2 κ̇) S² - κ κ̇² V² + κ̈ V
//! ```
//!
//! A drift is taken as a move of the point. Across that, `-e` curves by `(κ cos e + sin e)/D`, and its rate of change
//! changes by `n'/D`.

use std::f64::consts::FRAC_PI_2;

use fearless_simd::prelude::*;

use super::motion::{ArcCell, RATE_ERROR, Rates};
use super::view::Seen;
use crate::kernel::block::{Register, fill};

/// A bound that is lowered by this is of no use, and yet overflows nothing.
pub(super) const USELESS: f64 = 1e100;

/// Keeps a quotient finite where its divisor is not positive, and it will not be used.
pub(super) const LEAST_DIVISOR: f64 = 1e-100;

/// A bound on `D` that is this share of it is not worth sharpening.
const NEARLY_EXACT: f64 = 0.95;

/// Bounds over a cell, at the footpoints.
pub(super) struct Circular<S: Simd> {
    /// Of `D`. It is not positive if a centre may meet the point.
    pub least_depth: Register<S>,
    per_depth: Register<S>,
    /// Of `|S|` and `V`.
    sine: Register<S>,
    versine: Register<S>,
    /// The most by which `e` changes.
    pub change: Register<S>,
}

impl ArcCell {
    /// For points that miss the anchor's circle by so much.
    #[inline(always)]
    pub(super) fn circular<S: Simd>(&self, simd: S, seen: &Seen<S>, miss: Register<S>) -> Circular<S> {
        let Rates { along, across, turn, bend, drift, .. } = self.motion.rates;
        // In the reference's frame the point is (X, Y, Z), D is the length of (ωX, Z - κY), and S is X/D.
        let (ahead, shift) = (seen.from_center.second.abs(), drift + self.margin);
        let beside = self.view.beside_reference(seen).abs();
        let lever = ahead + beside + (along + across + shift);
        let ahead = ahead + lever.mul_add(turn, beside + (across + shift)).mul_add(turn, along + shift);
        let depth = seen.from_center.sin * self.view.frequency;
        let rough =
            depth - lever.mul_add(turn, along + across + shift).mul_add(self.view.frequency, lever * bend);
        if rough.simd_gt(depth * NEARLY_EXACT).all_true() {
            return self.over_depth(simd, seen, ahead, rough);
        }
        // With that, the rate of D itself gives a sharper bound: it is n (κ cos e + sin e) - κ̇ sin e.
        let change = self.over_depth(simd, seen, ahead, rough).change;
        let farthest = (miss + change).min(1.0);
        let sharp = depth - change.mul_add(farthest + self.motion.steepest, farthest * bend);
        self.over_depth(simd, seen, ahead, rough.max(sharp))
    }

    /// What follows from bounds on `|X|` and `D`.
    #[inline(always)]
    fn over_depth<S: Simd>(
        &self,
        simd: S,
        seen: &Seen<S>,
        ahead: Register<S>,
        least_depth: Register<S>,
    ) -> Circular<S> {
        let (Rates { across, bend, drift, .. }, [lowest, highest]) =
            (self.motion.rates, self.motion.frequencies);
        let per_depth = fill(simd, 1.0) / least_depth.max(LEAST_DIVISOR);
        let sine = (ahead * per_depth).min(1.0 / lowest);
        // If C is positive and cannot reach 0, V = S²/(1 + C) is at most S²/(2 - ω²S²).
        let (square, whole) = (sine * sine, fill(simd, 2.0 / (lowest * lowest)));
        let share = square * (highest * highest);
        let is_in_front = seen.from_center.first.simd_gt(0.0) & share.simd_lt(0.99);
        let versine = is_in_front.select(square * share.mul_add(0.5, 0.5), whole);
        let change = if self.motion.rates.has_fixed_center {
            // The turn and the move along the circle cancel, but for their rounding.
            fill(simd, across + RATE_ERROR * self.motion.rates.along)
        } else {
            sine.mul_add(self.motion.slope, versine.mul_add(bend, across + drift))
        };
        Circular {
            least_depth,
            per_depth,
            sine,
            versine,
            change: change.mul_add(1.0 + RATE_ERROR, self.margin),
        }
    }

    /// `S` and `V` at the footpoints on the anchor.
    #[inline(always)]
    pub(super) fn shares<S: Simd>(&self, simd: S, seen: &Seen<S>) -> [Register<S>; 2] {
        let (per_sine, radius_sin) =
            (fill(simd, 1.0) / seen.from_center.sin.max(LEAST_DIVISOR), self.view.radius.0);
        let (turned_sin, turned_cos) =
            (seen.from_center.second * per_sine, seen.from_center.first.mul_sub(per_sine, 1.0));
        let squared_chord = turned_sin.mul_add(turned_sin, turned_cos * turned_cos);
        [turned_sin * radius_sin, squared_chord * (0.5 * radius_sin * radius_sin)]
    }

    /// The most by which `e` falls below its tangent, and rises above it, given its value at the anchor.
    #[inline(always)]
    pub(super) fn remainders<S: Simd>(
        &self,
        simd: S,
        circular: &Circular<S>,
        miss: Register<S>,
    ) -> [Register<S>; 2] {
        let Rates { along: a0, across: n0, bend, bend_change, drift, curvatures: [least, greatest], .. } =
            self.motion.rates;
        let (steepest, slope, highest) =
            (self.motion.steepest, self.motion.slope, self.motion.frequencies[1]);
        let Circular { least_depth, per_depth, sine, versine, change } = *circular;
        let rounding = change.mul_add(RATE_ERROR, self.margin);
        if self.motion.rates.has_fixed_center {
            return [rounding + RATE_ERROR * a0; 2];
        }
        let (k, shift) = (bend + highest * highest * n0, drift + self.margin);
        let (local_slope, bent) = (sine.mul_add(k, slope), versine * bend);
        let turned = versine.mul_add(steepest * slope, a0) * sine.mul_add(k, local_slope);
        let either_way =
            (sine * sine).mul_add(steepest * n0 * (k + bend), versine.mul_add(bend_change, turned));
        // The margin also covers a footpoint that is found for a point that is off by as much.
        let either_way = (local_slope * per_depth).mul_add(2.0 * shift, either_way + drift * drift);

        let (swing, bent) = (local_slope * local_slope, bent * bent);
        let (inside, outside) = ((miss + change).max(0.0).min(1.0), (change - miss).max(0.0).min(1.0));
        let (left, right) = (greatest.max(0.0), (-least).max(0.0));
        // Beyond a right angle, cos e turns the curvature round.
        let is_far = (miss.abs() + change).simd_gt(FRAC_PI_2);
        let (to_left, to_right) = (
            is_far.select(fill(simd, steepest), fill(simd, left)),
            is_far.select(fill(simd, steepest), fill(simd, right)),
        );
        let below = (inside + to_left)
            .mul_add(drift * drift, swing * inside)
            .mul_add(per_depth, bent.mul_add(right, either_way));
        let above = (outside + to_right)
            .mul_add(drift * drift, swing * outside)
            .mul_add(per_depth, bent.mul_add(left, either_way));
        let (is_sound, useless) = (least_depth.simd_gt(0.0), fill(simd, USELESS));
        [
            is_sound.select(below.mul_add(0.5 + RATE_ERROR, rounding).min(USELESS), useless),
            is_sound.select(above.mul_add(0.5 + RATE_ERROR, rounding).min(USELESS), useless),
        ]
    }
}
