use std::ops::Range;

use girdle_geom::Circle;
use girdle_geom::kernel::{self, BLOCKS_PER_SUM, Block, LANES, Lanes};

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
    let first_few = |blocks: Range<usize>| {
        let (mut points, mut distances) = (Vec::new(), [Lanes::default(); BLOCKS_PER_SUM]);
        let (mut indices, end) = (Vec::new(), facilities.len().min(blocks.end * LANES));
        for start in (blocks.start * LANES..end).step_by(BLOCKS_PER_SUM * LANES) {
            let part = &facilities[start..end.min(start + BLOCKS_PER_SUM * LANES)];
            points.clear();
            points.extend(part.chunks(LANES).map(|block| Block::new(block.iter().map(|f| (f.point(), 1.0)))));
            kernel::distances(&view, &points, &mut distances);
            for (index, (facility, distance)) in (start..).zip(part.iter().zip(distances.as_flattened())) {
                let (miss, weight) =
                    ((distance - circle.radius()).abs(), facility.weight() / sites.weight_unit);
                if indices.len() < MOST_LISTED && goal.rules.is_support(sites, value, miss, weight) {
                    indices.push(index);
                }
            }
        }
        indices
    };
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
