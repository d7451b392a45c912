//! A convex function below the objective over one region, and its least value there by Kelley's cutting planes.

use girdle_geom::kernel::arcs::{Cost, Displacement, Evaluation, Row, evaluate_rows};
use girdle_geom::kernel::{LANES, Level};

use super::region::{ALL_STEPS, AXES, Coordinates};
use super::simplex::{Plane, Simplex};
use super::walls::Walls;
use crate::objective::WEIGHT_ERROR;
use crate::parallel::passes::{self, SUM_ERROR};

/// An evaluation takes about this share of the time that making its rows does.
const EVALUATIONS_PER_VISIT: usize = 4;
/// A plane's trip through the simplex costs about as much as making this many rows' lanes.
const WORK_PER_PLANE: usize = 30;

/// The lowest point is known well enough once the doubt about its value is this share of the relaxation's own slack.
const DOUBT_PER_SLACK: f64 = 0.1;

pub(super) struct Relaxation<'a> {
    pub level: Level,
    pub rows: &'a [Row],
    pub cost: Cost,
    /// It is added to their cost.
    pub constant: f64,
    /// What a step to each side of the region does.
    pub displacements: [Displacement; AXES],
}

/// What is asked of a minimisation.
#[derive(Clone, Copy)]
pub(super) struct Aspiration {
    /// Steps at which the function is this high are of no use.
    pub target: f64,
    /// The lowest point is wanted if its arc may score less than this.
    pub to_beat: f64,
    /// Whether any such point will do.
    pub takes_any: bool,
    pub most_planes: usize,
}

pub(super) struct Minimum {
    /// The function is nowhere less within the walls.
    pub bound: f64,
    /// It is below the target only between these steps.
    pub steps: [Coordinates; 2],
    /// The lowest step that was seen, and about what its arc scores.
    pub step: Coordinates,
    pub estimate: f64,
    pub slack: f64,
    pub work: usize,
}

impl Relaxation<'_> {
    /// `planes` is memory to reuse.
    pub fn minimise(&self, wanted: Aspiration, walls: &Walls, planes: &mut Vec<Plane>) -> Minimum {
        let Aspiration { target, to_beat, takes_any, most_planes } = wanted;
        let (mut lowest, first) = self.evaluate(walls.inner);
        // A bound that is not a number proves nothing.
        let (mut simplex, mut bound) = (Simplex::new(first), first.least().max(f64::MIN));
        let (mut step, mut steps) = (walls.inner, ALL_STEPS);
        planes.clear();
        planes.push(first);
        if !walls.planes.is_empty() {
            simplex.solve(planes, &walls.planes);
        }
        while bound < target && planes.len() < most_planes {
            let Evaluation { value, slack, .. } = lowest;
            let is_known = value - bound <= DOUBT_PER_SLACK * slack + 2.0 * WEIGHT_ERROR * value;
            let is_settled = bound + slack >= to_beat || (takes_any && value + slack < to_beat);
            if is_known || (value < target && is_settled) {
                break;
            }
            let (evaluation, plane) = self.evaluate(simplex.step());
            if evaluation.value < value {
                (lowest, step) = (evaluation, simplex.step());
            }
            planes.push(plane);
            simplex.solve(planes, &walls.planes);
            bound = simplex.mean().map_or(bound, |mean| bound.max(mean.least()));
        }
        if bound < target {
            planes.iter().copied().chain(simplex.mean()).for_each(|plane| plane.narrow(target, &mut steps));
        }
        let work = planes.len() * (WORK_PER_PLANE + self.rows.len() * LANES / EVALUATIONS_PER_VISIT);
        Minimum { bound, steps, step, estimate: lowest.value + lowest.slack, slack: lowest.slack, work }
    }

    /// The function at a step, and a plane that touches it there.
    pub fn evaluate(&self, step: Coordinates) -> (Evaluation, Plane) {
        let add = |sum: Displacement, (times, own): (f64, &Displacement)| sum.plus(times, own);
        let moved = step.into_iter().zip(&self.displacements).fold(Displacement::default(), add);
        let of_rows = |rows| evaluate_rows(self.level, rows, &moved, self.cost);
        let sum = match self.cost {
            Cost::Worst => of_rows(self.rows),
            Cost::Sum | Cost::Squares => passes::sum(self.rows.len(), |range| of_rows(&self.rows[range])),
        };
        // Each row allows for the rounding of its own slope. A cap may weigh more than its facilities.
        let slope = self.displacements.each_ref().map(|own| own.dot(&sum.slope) * (1.0 - WEIGHT_ERROR));
        let value = sum.value * (1.0 - WEIGHT_ERROR - SUM_ERROR) + self.constant;
        (Evaluation { value, ..sum }, Plane::through(step, value, slope))
    }
}
