//! Chooses the facilities that a map names.

use std::cmp::Reverse;

use super::projection::Xy;
use crate::output::report::Outcome;

/// Of the facilities that are served. More names would hide the map.
const MOST_NAMED: usize = 16;

/// In pixels. A facility that is nearer than this to a heavier one with a name is taken for its suburb.
const SPACING: f64 = 28.0;

/// As a share of the heaviest that is served: a lighter one is not worth a name for its weight.
const LIGHTEST_NAMED: f64 = 0.01;

/// Whether any of the answers serves the facility with this index.
pub fn is_served(answers: &[Outcome], index: usize) -> bool {
    answers.iter().any(|answer| answer.fit.is_covered(index) != Some(false))
}

/// Their indices, the most important first: the heaviest that are served, then those that fix the answer, and the nearest to each
/// end of an arc.
pub fn choose(answers: &[Outcome], has_unequal_weights: bool, pixel: impl Fn(usize) -> Xy) -> Vec<usize> {
    let Outcome { table, fit, .. } = answers[0];
    let weight = |index: usize| table.facilities()[index].weight();
    let mut served: Vec<_> = (0..table.facilities().len())
        .filter(|&index| is_served(answers, index) && table.name(index).is_some())
        .collect();
    let heaviest = served.iter().map(|&index| weight(index)).fold(0.0, f64::max);
    // Among equals, none stands out.
    let are_ranked = has_unequal_weights || served.len() <= MOST_NAMED;
    served.retain(|&index| are_ranked && weight(index) >= LIGHTEST_NAMED * heaviest);
    served.sort_by_key(|&index| Reverse(weight(index).to_bits()));

    let mut named: Vec<(usize, Xy)> = Vec::new();
    let add_if_apart = |named: &mut Vec<(usize, Xy)>, index, spacing: f64| {
        let [x, y] = pixel(index);
        if named.iter().all(|&(other, at)| other != index && (at[0] - x).hypot(at[1] - y) >= spacing) {
            named.push((index, [x, y]));
        }
    };
    for index in served {
        if named.len() < MOST_NAMED {
            add_if_apart(&mut named, index, SPACING);
        }
    }
    // Whoever happens to be at the edge of a band, or at its end, matters less than those.
    if named.is_empty() || !has_unequal_weights || fit.covered.is_none() {
        let arcs = fit.parts.iter().filter(|part| part.is_cut()).map(|part| part.arc().waypoints());
        let ends = arcs.flat_map(|[start, _, end]| [start, end].map(|end| answers[0].nearest_to(end)));
        let fixing = fit.support.iter().map(|support| support.index);
        fixing
            .chain(ends)
            .filter(|_| answers.len() == 1)
            .for_each(|index| add_if_apart(&mut named, index, 0.0));
    }
    named.into_iter().map(|(index, _)| index).collect()
}
