//! Minimax: `max w |e| >= Σ λ e` whenever `Σ |λ|/w <= 1`. The best radius balances the worst facility
//! outside against the worst inside, and only those two get multipliers. Any pair would give a true bound.

use std::cell::RefCell;
use std::f64::consts::FRAC_PI_2;

use girdle_geom::kernel::{self, Block, Descent, LANES, Multipliers, Pass, Query, Worst};

use super::{Probe, Relaxation};
use crate::sites::Cap;

/// Each step raises the value, and three or four reach the best radius. Rounding could cycle.
const MOST_STEPS: usize = 64;

thread_local! {
    static DESCENT: RefCell<Descent> = RefCell::default();
}

pub(super) fn relax(probe: &Probe) -> Relaxation {
    let mut work = 0;
    let mut worst = |radius, needs_both_sides| {
        let query = Query { radius, weight_cap: probe.weight_cap, needs_both_sides };
        DESCENT.with_borrow_mut(|descent| {
            let pair = descent.worst(probe.view, query, &probe.instance.sites.blocks, &probe.instance.tiers);
            work += descent.visited * LANES;
            pair
        })
    };
    let (radius, [outside, inside], is_balanced) = match probe.forced_radius() {
        Some(radius) => (radius, worst(radius, false), false),
        None => balance(probe, |radius| worst(radius, true)),
    };
    let scores = [outside.weight * (outside.distance - radius), inside.weight * (radius - inside.distance)];
    let (terms, cap) = if is_balanced {
        let share = outside.weight * inside.weight / (outside.weight + inside.weight);
        (
            Block::new([(outside.point, share), (inside.point, -share)]),
            Cap::of_pair(outside.point, inside.point),
        )
    } else {
        let (worst, sign) = if scores[0] >= scores[1] { (outside, 1.0) } else { (inside, -1.0) };
        (Block::new([(worst.point, sign * worst.weight)]), Cap { center: worst.point, radius: 0.0 })
    };
    let pass =
        Pass { radius, reach: probe.reach, weight_cap: f64::INFINITY, multipliers: Multipliers::Given };
    let mut sum = kernel::expand(probe.view, &pass, &[terms]);
    sum.value = scores[0].max(scores[1]).abs();
    Relaxation { radius, sum, constant: 0.0, cap, work }
}

/// The best allowed radius, the worst pair there, and whether they balance, as they do unless a limit
/// holds the radius.
fn balance(probe: &Probe, mut worst: impl FnMut(f64) -> [Worst; 2]) -> (f64, [Worst; 2], bool) {
    let instance = probe.instance;
    let mut pair = worst(probe.likely_radii.map_or(FRAC_PI_2, |[least, greatest]| 0.5 * (least + greatest)));
    let mut steps = 0;
    loop {
        // From the heavier of the two, whose miss is the smaller and needs the digits.
        let [heavy, light] = if pair[0].weight >= pair[1].weight { pair } else { [pair[1], pair[0]] };
        let free =
            heavy.distance + light.weight / (light.weight + heavy.weight) * (light.distance - heavy.distance);
        let radius = instance.domain.radii.clamp(free);
        // With equal weights the farthest and the nearest facility are the worst at any radius.
        if instance.sites.has_equal_weights {
            return (radius, pair, radius == free);
        }
        let previous = std::mem::replace(&mut pair, worst(radius));
        steps += 1;
        let is_same = |side: usize| {
            (pair[side].distance, pair[side].weight) == (previous[side].distance, previous[side].weight)
        };
        if steps == MOST_STEPS || (is_same(0) && is_same(1)) {
            return (radius, pair, radius == free);
        }
    }
}
