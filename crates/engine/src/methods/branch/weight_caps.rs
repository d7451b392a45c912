//! Weight caps for data in which a few facilities outweigh all the rest.
//!
//! Such facilities pin the centre to a valley and leave the light ones to choose a place along it. A cut
//! with the true weights narrows a cell to the valley, but its slack is in proportion to the heavy
//! weights and hides the light ones. A second cut with the heavy weights capped sees along the valley.

use crate::objective::Goal;
use crate::passes;

/// A tier is at least this many times as heavy as all that is below it.
const STEP: f64 = 64.0;

/// Scaled weights lie between 2⁻³³³ and 2, and those below this many octaves are lost in rounding.
const OCTAVES: usize = 64;

/// The caps, largest first. Most data has none.
pub(super) fn weight_caps(Goal { instance, rules }: Goal) -> Vec<f64> {
    let sites = &instance.sites;
    let aggregate = rules.aggregate();
    let combine = |a, b| aggregate.combine(a, b);
    let tally = |blocks| {
        let mut octaves = [0.0; OCTAVES];
        for (_, weight) in sites.places(blocks).map(|place| sites.get(place)) {
            let octave = (((1.0_f64.to_bits() >> 52) - (weight.to_bits() >> 52)) as usize).min(OCTAVES - 1);
            octaves[octave] = combine(octaves[octave], weight);
        }
        octaves
    };
    let octaves =
        passes::merge(sites.blocks.len(), tally, |a, b| std::array::from_fn(|at| combine(a[at], b[at])));

    let mut caps = Vec::new();
    let mut lighter = 0.0;
    for (octave, &weight) in octaves.iter().enumerate().rev().filter(|(_, weight)| **weight > 0.0) {
        if lighter > 0.0 && 0.5_f64.powi(octave as i32) > STEP * lighter {
            caps.insert(0, 4.0 * lighter);
        }
        lighter = combine(lighter, weight);
    }
    caps
}
