use std::ops::Range;

use girdle_geom::Circle;
use girdle_geom::kernel::{self, Block, LANES, Lanes};

use crate::objective::Goal;
use crate::passes;
use crate::problem::Problem;
use crate::side::Side;
use crate::solution::Support;

const MOST_LISTED: usize = 16;

/// The facilities that fix a circle of this (scaled) value. Each of those at one place is judged alone.
pub(crate) fn support(problem: &Problem, goal: Goal, circle: Circle, value: f64) -> Vec<Support> {
    let (facilities, sites) = (problem.facilities, &goal.instance.sites);
    let view = goal.instance.view(circle.center());
    let in_block = |block: usize| {
        let indices = block * LANES..facilities.len().min((block + 1) * LANES);
        let points = Block::new(facilities[indices.clone()].iter().map(|facility| (facility.point(), 1.0)));
        let mut distances = [Lanes::default()];
        kernel::distances(&view, [&points], &mut distances);
        indices.filter(move |&index| {
            let miss = (distances[0][index % LANES] - circle.radius()).abs();
            goal.rules.is_support(sites, value, miss, facilities[index].weight() / sites.weight_unit)
        })
    };
    let first_few = |blocks: Range<usize>| blocks.flat_map(in_block).take(MOST_LISTED).collect();
    let describe = |index: usize| {
        let point = facilities[index].point();
        let distance = problem.signed_distance(circle, point).abs();
        Support {
            index,
            side: Side::of(circle.signed_distance(point)),
            distance: if distance <= Side::ON_WITHIN { 0.0 } else { distance },
        }
    };
    let indices = passes::merge(facilities.len().div_ceil(LANES), first_few, passes::append);
    indices.into_iter().take(MOST_LISTED).map(describe).collect()
}
