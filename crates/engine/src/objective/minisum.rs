//! Minisum: `w |e| >= λ e` for any `|λ| <= w`. The best radius is the weighted median distance.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::{Add, RangeInclusive};

use girdle_geom::Point;
use girdle_geom::internal::vector_of;
use girdle_geom::kernel::{Multipliers, Pass, Points, Split, Window};

use super::Probe;
use crate::passes::{self, BLOCKS_PER_THREAD};

const SIGNS: Multipliers = Multipliers::Signs { dead_zone: 0.0 };

/// The squared chord of about 162 degrees, past which an angle loses more than three bits in it.
const LONGEST_SHARP_KEY: f64 = 3.9;

thread_local! {
    static WINDOW: RefCell<Window> = RefCell::default();
}

pub(super) fn pass(probe: &Probe, blocks: &[impl Points]) -> Pass {
    let (radius, multipliers) =
        probe.forced_radius().map_or_else(|| best_radius(probe, blocks), |radius| (radius, SIGNS));
    Pass { radius, reach: probe.reach, weight_cap: probe.weight_cap, multipliers }
}

/// Looks for the median among the likely radii, and then ever farther to the side where it lies.
fn best_radius(probe: &Probe, blocks: &[impl Points]) -> (f64, Multipliers) {
    let radii = probe.instance.domain.radii;
    let mut range = probe.likely_radii.unwrap_or([0.0, PI]).map(|radius| radii.clamp(radius));
    let mut widening = 8.0;
    // The range reaches both limits within three misses, and then nothing can miss.
    loop {
        let step = widening * (range[1] - range[0]).max(f64::EPSILON);
        match median_within(probe, blocks, range) {
            Ok((median, balanced)) if radii.clamp(median) == median => return (median, balanced),
            Ok((median, _)) => return (radii.clamp(median), SIGNS),
            Err(Ordering::Less) if range[0] == radii.least => return (radii.least, SIGNS),
            Err(Ordering::Greater) if range[1] == radii.greatest => return (radii.greatest, SIGNS),
            Err(Ordering::Less) => range[0] = radii.clamp(range[0] - step),
            Err(_) => range[1] = radii.clamp(range[1] + step),
        }
        widening = f64::INFINITY;
    }
}

/// The median and its multipliers, or on which side of the range it lies.
fn median_within(
    probe: &Probe,
    blocks: &[impl Points],
    radii: [f64; 2],
) -> Result<(f64, Multipliers), Ordering> {
    let center = probe.view.frame.origin;
    let look = |from_antipode: bool, radii: [f64; 2]| {
        let (origin, beyond) = if from_antipode { (center.antipode(), -1.0) } else { (center, 1.0) };
        let turn = |angle: f64| if from_antipode { PI - angle } else { angle };
        let keys = radii.map(|radius| squared_chord(turn(radius)));
        let split = select(probe, blocks, origin, keys[0].min(keys[1])..=keys[0].max(keys[1]));
        let split = split.map_err(|side| if from_antipode { side.reverse() } else { side })?;
        let radius = turn(2.0 * (0.5 * split.key.sqrt()).min(1.0).asin());
        Ok((radius, Multipliers::Median { origin, key: split.key, beyond, tied: beyond * split.tied }))
    };
    // A chord resolves distances poorly near π, so look from whichever end is nearer the median.
    let from_antipode = radii[0] > FRAC_PI_2
        || (radii[1] > FRAC_PI_2 && vector_of(center).dot(&vector_of(probe.instance.sites.cap.center)) < 0.0);
    match look(from_antipode, radii) {
        Ok((_, Multipliers::Median { key, .. })) if key > LONGEST_SHARP_KEY => {
            look(!from_antipode, [0.0, PI])
        }
        found => found,
    }
}

fn squared_chord(angle: f64) -> f64 {
    if angle < PI { (2.0 * (0.5 * angle).sin()).powi(2) } else { f64::INFINITY }
}

fn select(
    probe: &Probe,
    blocks: &[impl Points],
    origin: Point,
    keys: RangeInclusive<f64>,
) -> Result<Split, Ordering> {
    let level = probe.view.level;
    if blocks.len() <= BLOCKS_PER_THREAD {
        return WINDOW.with_borrow_mut(|window| {
            window.fill(level, blocks, origin, &keys, probe.weight_cap);
            window.median(level)
        });
    }
    let part = |range| {
        let mut window = Window::default();
        window.fill(level, &blocks[range], origin, &keys, probe.weight_cap);
        window
    };
    passes::merge(blocks.len(), part, Window::add).median(level)
}
