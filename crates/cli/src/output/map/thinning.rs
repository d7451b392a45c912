//! Chooses the facilities to draw when there are too many for a file of modest size.

use girdle_engine::Facility;

use super::projection::Xy;
use super::view::WIDTH;

/// With their names cut to [`LONGEST_NAME`](super::scene::LONGEST_NAME), this many take under 9 MB
/// even if every character needs a six-byte escape.
pub const MOST_SHOWN: usize = 20_000;

/// The side of a square tile in pixels. The tallest view has under 9,000 tiles.
const TILE: f64 = 8.0;

pub const RULE: &str = "those that are named or fix the circle, the heaviest in each small square of the map, \
                        and an even sample of the rest";

/// The indices to draw, in order. The tiles keep every outlier in sight, and the sample shows where
/// the facilities are dense.
pub fn choose(
    facilities: &[Facility],
    height: f64,
    pixel: impl Fn(usize) -> Xy,
    always: impl Iterator<Item = usize>,
) -> Vec<usize> {
    if facilities.len() <= MOST_SHOWN {
        return (0..facilities.len()).collect();
    }
    let [across, down] = [WIDTH, height].map(|pixels| (pixels / TILE) as usize + 1);
    let mut tiles: Vec<Option<usize>> = vec![None; across * down];
    for (index, facility) in facilities.iter().enumerate() {
        let [x, y] = pixel(index).map(|pixels| (pixels / TILE) as usize);
        let heaviest = &mut tiles[y.min(down - 1) * across + x.min(across - 1)];
        if heaviest.is_none_or(|other| facilities[other].weight() < facility.weight()) {
            *heaviest = Some(index);
        }
    }
    let mut shown: Vec<usize> = tiles.into_iter().flatten().chain(always).collect();

    // Steps of the golden ratio spread evenly, and fall in with no period that the rows may have.
    let golden = (5_f64.sqrt() - 1.0) / 2.0;
    let sample = 0..MOST_SHOWN.saturating_sub(shown.len());
    shown.extend(sample.map(|step| ((step as f64 * golden).fract() * facilities.len() as f64) as usize));
    shown.sort_unstable();
    shown.dedup();
    shown
}
