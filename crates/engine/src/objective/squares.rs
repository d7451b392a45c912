//! Least squares: `w e² >= λ e - λ²/(4w)` for any λ, with equality at `λ = 2 w e`, where the constant
//! is the objective's own value. The best radius is the weighted mean distance.

use girdle_geom::kernel::{self, Multipliers, Pass, Points};

use super::Probe;
use crate::passes;

pub(super) fn pass(probe: &Probe, blocks: &[impl Points]) -> Pass {
    let (radius, shift) = probe.forced_radius().map_or_else(|| mean(probe, blocks), |radius| (radius, 0.0));
    let multipliers = Multipliers::Proportional { shift };
    Pass { radius, reach: probe.reach, weight_cap: probe.weight_cap, multipliers }
}

/// The radius that a pass measures from, to the nearest float.
pub(super) fn radius(pass: &Pass) -> f64 {
    match pass.multipliers {
        Multipliers::Proportional { shift } => pass.radius + shift,
        _ => pass.radius,
    }
}

/// The mean as a base among the distances and a shift from it, so that `Σ λ` is zero to within the
/// rounding of the misses and not of the radius.
fn mean(probe: &Probe, blocks: &[impl Points]) -> (f64, f64) {
    let moments = |base: f64| {
        let part = |range| kernel::misses(probe.view, &blocks[range], base, probe.weight_cap);
        let misses = passes::sum(blocks.len(), part);
        (misses.signed / misses.weight, misses.squared / misses.weight)
    };
    let mut base = probe.view.frame.origin.distance(blocks[0].block().point(0));
    let (mut shift, mean_square) = moments(base);
    // If the base was far from all the weight, the shift has lost the digits that matter.
    if shift * shift > 0.99 * mean_square {
        base += shift;
        shift = moments(base).0;
    }
    let allowed = probe.instance.domain.radii.clamp(base + shift);
    if allowed == base + shift { (base, shift) } else { (allowed, 0.0) }
}
