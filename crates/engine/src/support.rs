use girdle_geom::Circle;

use crate::covered::Covered;
use crate::measure::fold_misses;
use crate::objective::{Goal, Hold};
use crate::passes;
use crate::problem::Problem;
use crate::side::Side;
use crate::solution::Support;

const MOST_LISTED: usize = 16;

/// The facilities that fix a circle of this (scaled) value. Each of those at one place is judged alone.
pub(crate) fn support(
    problem: &Problem,
    goal: Goal,
    circle: Circle,
    value: f64,
    covered: Option<&Covered>,
) -> Vec<Support> {
    let (facilities, sites) = (problem.facilities, &goal.instance.sites);
    let view = goal.instance.view(circle.center());
    let (hold, view) = match (goal.rules.hold(sites, value), covered) {
        (None, _) => return Vec::new(),
        // A circle that only has to cover its facilities is fixed by the farthest, whatever their weights.
        (Some(Hold::Reaching(_)), Some(covered)) => {
            (Hold::Missing(covered.farthest_on_ground), view.on_ground())
        }
        (Some(hold), _) => (hold, view),
    };
    let is_support = |index: usize, miss: f64| match hold {
        Hold::Missing(most) => (miss <= most) & (miss >= most - Side::ON_WITHIN),
        Hold::Reaching(least) => {
            facilities[index].weight() / sites.weight_unit * (miss + Side::ON_WITHIN) >= least
        }
    };
    let add = |indices: &mut Vec<usize>, index, miss| {
        if is_support(index, miss) && indices.len() < MOST_LISTED {
            indices.push(index);
        }
    };
    let describe = |index: usize| {
        let point = facilities[index].point();
        let distance = problem.signed_distance(circle, point).abs();
        Support {
            index,
            side: Side::of(circle.signed_distance(problem.counted_end(circle, point))),
            distance: if distance <= Side::ON_WITHIN { 0.0 } else { distance },
        }
    };
    let indices = fold_misses(facilities, &view, circle.radius(), add, passes::append);
    indices.into_iter().take(MOST_LISTED).map(describe).collect()
}
