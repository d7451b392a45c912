//! The linear conditions that obstacles put on a step into a cell.

use super::region::{ALL_STEPS, Coordinates};
use super::simplex::{Plane, Simplex};

/// Each takes a few pivots to come in.
const WALLS_PER_SOLVE: usize = 16;

#[derive(Default)]
pub(super) struct Walls {
    /// None is above 0 at the step of an allowed arc.
    pub planes: Vec<Plane>,
    /// An arc is likely to be allowed where each is this far below.
    doubts: Vec<f64>,
    /// The step that is deepest within them, once they are [closed](Self::close). With none, it is the middle.
    pub inner: Coordinates,
    /// If an obstacle matters to the cell: how far from the reference that is, or 0 for one beside the arc.
    pub lever: Option<f64>,
    /// Whether one may stop an end.
    pub may_stop: bool,
}

impl Walls {
    /// One that no step comes near is left out.
    pub fn add(&mut self, plane: Plane, doubt: f64) {
        if plane.height + plane.rise() + doubt > 0.0 {
            self.planes.push(plane);
            self.doubts.push(doubt);
        }
    }

    pub fn reach_to(&mut self, lever: f64) {
        self.lever = Some(self.lever.map_or(lever, |own| own.max(lever)));
    }

    /// The least and the greatest step that may be within them. `None` if none is.
    pub fn close(&mut self) -> Option<[Coordinates; 2]> {
        let steepest = self.planes.iter().max_by(|one, other| one.rise().total_cmp(&other.rise()));
        let Some(mut simplex) = steepest.copied().map(Simplex::new) else { return Some(ALL_STEPS) };
        (0..self.planes.len().div_ceil(WALLS_PER_SOLVE)).for_each(|_| simplex.solve(&self.planes, &[]));
        self.inner = simplex.step();
        let mut steps = ALL_STEPS;
        for plane in self.planes.iter().copied().chain(simplex.mean()) {
            if plane.least() > 0.0 {
                return None;
            }
            plane.narrow(0.0, &mut steps);
        }
        Some(steps)
    }

    /// A step, moved towards the inner one until its arc is likely to be allowed. That loses only what the doubts do.
    pub fn safe(&self, step: Coordinates) -> Coordinates {
        let needed = |(plane, doubt): (&Plane, &f64)| {
            let (excess, fall) = (plane.at(&step) + doubt, plane.at(&step) - plane.at(&self.inner));
            if excess > 0.0 && fall > 0.0 { (excess / fall).min(1.0) } else { 0.0 }
        };
        let share = self.planes.iter().zip(&self.doubts).map(needed).fold(0.0, f64::max);
        std::array::from_fn(|axis| step[axis] + share * (self.inner[axis] - step[axis]))
    }
}
