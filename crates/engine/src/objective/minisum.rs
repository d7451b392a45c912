//! Minisum: `w |e| >= λ e` for any `|λ| <= w`. The best radius is the weighted median distance.

use std::cell::RefCell;
use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::Add;

use girdle_geom::internal::vector_of;
use girdle_geom::kernel::{Multipliers, Pass, Points, Window};

use super::Probe;
use crate::passes::{self, BLOCKS_PER_THREAD};

const SIGNS: Multipliers = Multipliers::Signs { dead_zone: 0.0 };

thread_local! {
    static WINDOW: RefCell<Window> = RefCell::default();
}

pub(super) fn pass(probe: &Probe, blocks: &[impl Points]) -> Pass {
    let (radius, multipliers) = match probe.forced_radius() {
        Some(radius) => (radius, SIGNS),
        None => {
            let (median, balanced) = median(probe, blocks);
            let radius = probe.instance.domain.radii.clamp(median);
            (radius, if radius == median { balanced } else { SIGNS })
        }
    };
    Pass { radius, reach: probe.reach, weight_cap: probe.weight_cap, multipliers }
}

fn median(probe: &Probe, blocks: &[impl Points]) -> (f64, Multipliers) {
    // A chord resolves distances poorly near π, so look from whichever end is nearer the median.
    let center = probe.view.frame.origin;
    let from_antipode = match probe.likely_radii {
        Some([least, greatest]) if least > FRAC_PI_2 || greatest < FRAC_PI_2 => least > FRAC_PI_2,
        _ => vector_of(center).dot(&vector_of(probe.instance.sites.cap.center)) < 0.0,
    };
    let origin = if from_antipode { center.antipode() } else { center };
    let turn = |angle: f64| if from_antipode { PI - angle } else { angle };

    let level = probe.view.level;
    let median_within = |keys: [f64; 2]| {
        let range = keys[0].min(keys[1])..=keys[0].max(keys[1]);
        let fill = |window: &mut Window, blocks| window.fill(level, blocks, origin, &range, probe.weight_cap);
        if blocks.len() <= BLOCKS_PER_THREAD {
            return WINDOW.with_borrow_mut(|window| {
                fill(window, blocks);
                window.median(level)
            });
        }
        let part = |range| {
            let mut window = Window::default();
            fill(&mut window, &blocks[range]);
            window
        };
        passes::merge(blocks.len(), part, Window::add).median(level)
    };
    let squared_chord = |radius: f64| (2.0 * (0.5 * turn(radius).clamp(0.0, PI)).sin()).powi(2);
    let hinted = probe.likely_radii.and_then(|radii| median_within(radii.map(squared_chord)));
    let Some(split) = hinted.or_else(|| median_within([0.0, f64::INFINITY])) else {
        return (FRAC_PI_2, SIGNS);
    };
    let beyond = if from_antipode { -1.0 } else { 1.0 };
    let radius = turn(2.0 * (0.5 * split.key.sqrt()).min(1.0).asin());
    (radius, Multipliers::Median { origin, key: split.key, beyond, tied: beyond * split.tied })
}
