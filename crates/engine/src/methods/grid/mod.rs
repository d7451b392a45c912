//! The branch-and-bound of the paper's section 6, over cells of latitude and longitude.

mod cell;
mod interval;

pub(crate) use cell::Cell;

use girdle_geom::internal::ROUNDOFF;
use girdle_geom::kernel::DISTANCE_ERROR;

use super::{Job, Outcome, SavedSearch, trials};
use crate::instance::Instance;
use crate::queue::{self, Brancher, SavedQueue, Scout};
use crate::{Error, passes};
use interval::Intervals;

/// In a smaller cell, rounding is most of what the bound gives away.
const LEAST_REACH: f64 = 64.0 * ROUNDOFF;

/// What a cell costs besides its facilities, counted in facilities.
const WORK_PER_CELL: usize = 64;
/// Work is counted in visits by a SIMD kernel, and the scalar median costs several.
const WORK_PER_FACILITY: usize = 8;

struct Grid<'a> {
    instance: &'a Instance,
}

pub(super) fn run(job: Job) -> Result<Outcome, Error> {
    let instance = job.instance;
    let (first, open) = match job.resume {
        None => {
            let cells = Cell::covering(instance.domain.radii.includes_great());
            (trials::first_circle(job), SavedQueue::fresh(cells))
        }
        Some(state) => {
            let SavedSearch::Grid(saved) = &state.search else { return Err(Error::DamagedCheckpoint) };
            let open = saved.map(|cell| cell.is_valid().then_some(*cell)).whole();
            (state.best(instance)?, open.ok_or(Error::DamagedCheckpoint)?)
        }
    };
    Ok(queue::search(&Grid { instance }, job, first, open))
}

impl Grid<'_> {
    /// Raises the cell's bound, offers the circle about its middle, and returns about what that scores.
    fn assess(&self, cell: &mut Cell, scout: &mut Scout) -> f64 {
        let (instance, center) = (self.instance, cell.middle());
        let blocks = &instance.sites.blocks;
        let distances = passes::distances(&instance.view(center), blocks.len(), |at| &blocks[at]);
        let mut intervals = Intervals::new(instance, &distances.as_flattened()[..instance.sites.count]);
        scout.spend(WORK_PER_CELL + WORK_PER_FACILITY * instance.sites.count);

        cell.bound = cell.bound.max(intervals.bound(cell.reach(center) + DISTANCE_ERROR));
        if cell.bound >= scout.target() {
            return f64::INFINITY;
        }
        let value = intervals.bound(0.0);
        if value < scout.value() {
            scout.offer(instance.best_circle_at(center));
        }
        value
    }
}

impl Brancher for Grid<'_> {
    type Cell = Cell;

    fn bound(cell: &Cell) -> f64 {
        cell.bound
    }

    fn branch(&self, cell: Cell, scout: &mut Scout, children: &mut Vec<Cell>) {
        if cell.extent() < LEAST_REACH {
            return scout.abandon(cell.bound);
        }
        let mut parts: Vec<_> = cell.parts().map(|mut part| (self.assess(&mut part, scout), part)).collect();
        parts.sort_by(|a, b| b.0.total_cmp(&a.0));
        children.extend(parts.into_iter().map(|(_, part)| part).filter(|part| part.bound < scout.target()));
    }

    fn save(queue: SavedQueue<&Cell>) -> SavedSearch {
        SavedSearch::Grid(queue.map(|cell| **cell))
    }
}
