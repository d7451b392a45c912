use girdle_geom::Circle;
use girdle_geom::kernel::{self, BLOCKS_PER_SUM, LANES, Lanes};

use crate::objective::Goal;
use crate::passes;
use crate::problem::Problem;
use crate::side::Side;
use crate::solution::Support;

const MOST_LISTED: usize = 16;

/// The facilities that fix a circle of this (scaled) value.
pub(crate) fn support(problem: &Problem, goal: Goal, circle: Circle, value: f64) -> Vec<Support> {
    let (instance, sites) = (goal.instance, &goal.instance.sites);
    let is_active = |miss, weight| goal.rules.is_support(sites, value, miss, weight);
    let view = instance.view(circle.center());
    let active = |blocks: std::ops::Range<usize>| {
        let mut distances = [Lanes::default(); BLOCKS_PER_SUM];
        let mut places = Vec::new();
        for start in blocks.clone().step_by(BLOCKS_PER_SUM) {
            let part = start..blocks.end.min(start + BLOCKS_PER_SUM);
            kernel::distances(&view, &sites.blocks[part.clone()], &mut distances);
            let miss =
                |place: usize| (distances.as_flattened()[place - start * LANES] - circle.radius()).abs();
            places.extend(sites.places(part).filter(|&place| is_active(miss(place), sites.get(place).1)));
        }
        places
    };
    let first_listed = |mut places: Vec<usize>| {
        places.sort_unstable_by_key(|&place| sites.index(place));
        places.truncate(MOST_LISTED);
        places
    };
    let merge = |first, second| first_listed(passes::append(first, second));
    let places = passes::merge(sites.blocks.len(), |blocks| first_listed(active(blocks)), merge);
    let describe = |place| {
        let miss = problem.distance.signed(circle, sites.get(place).0);
        let side = Side::of(miss);
        Support { index: sites.index(place), side, distance: if side == Side::On { 0.0 } else { miss.abs() } }
    };
    places.into_iter().map(describe).collect()
}
