//! One file, and a solve for every point of a grid of settings.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use girdle_engine::{Control, CoveringArc, Settings};

use super::answer::{Solved, with_shapes};
use super::concentric::check_groups;
use super::ending::Ending;
use super::host::{Host, OnProgress, Stage};
use super::solve::search;
use crate::failure::Failure;
use crate::input::{self, Table};
use crate::output::{Report, Sweep};
use crate::request::{Grid, Kind, Lists, Request, Task, as_flags};

pub struct Swept {
    pub grid: Grid,
    /// In the grid's order. Those that failed, or came after a stop, are missing.
    pub points: Vec<SolvedPoint>,
    /// Why the first one failed, if any did. That must not cost the others.
    pub failure: Option<Failure>,
    pub ending: Ending,
}

pub struct SolvedPoint {
    /// Its place in the grid.
    pub index: usize,
    pub solved: Solved,
    pub report: Report,
}

/// Checks every point, reads the facilities once, and solves the points in turn, in the current thread pool.
pub fn sweep(
    read: impl FnOnce() -> Result<Table, Failure>,
    request: &Request,
    lists: &Lists,
    host: &dyn Host,
) -> Result<Swept, Failure> {
    if lists.is_empty() {
        let why =
            "a sweep needs a list or a range for --max-length, --within, --share, --radius or --circles";
        return Err(Failure::Refused(why.to_owned()));
    }
    let common = &request.question.conditions;
    let grid = lists.grid(request.units.scale(Kind::default())?)?;
    let first =
        each(&grid, |point| request.task_under(grid.conditions(common, &grid.points[point])))?.swap_remove(0);
    let first = with_shapes(first, request, host)?;
    let table = Arc::new(read()?);
    let first = input::task_for(&first, &table)?;
    check_groups(&first, &table)?;
    first.note().inspect(|note| host.note(note));
    // What a bare length means depends on the file.
    let grid = lists.grid(first.scale)?;
    let tasks = each(&grid, |point| first.under(grid.conditions(common, &grid.points[point])))?;

    let mut swept = Swept { grid, points: Vec::new(), failure: None, ending: Ending::Finished };
    let started = Instant::now();
    for (index, task) in tasks.into_iter().enumerate() {
        if index > 0 && host.stop_flag().load(Ordering::Relaxed) {
            swept.ending = Ending::Interrupted;
            break;
        }
        match swept.solve(index, task, &table, started, host) {
            Ok(point) => {
                swept.ending = swept.ending.max(point.solved.fits.ending());
                swept.points.push(point);
            }
            Err(failure) => drop(swept.failure.get_or_insert(at(&swept.grid, index, &failure))),
        }
    }
    swept.pass_on_warnings(host);
    match swept.failure {
        Some(failure) if swept.points.is_empty() => Err(failure),
        _ => Ok(swept),
    }
}

/// A task for each point. A refusal names its point, unless it is that of them all.
fn each(grid: &Grid, task: impl Fn(usize) -> Result<Task, Failure>) -> Result<Vec<Task>, Failure> {
    let points = 0..grid.points.len();
    let named = |point, failure: Failure| {
        let is_shared =
            points.clone().all(|other| task(other).is_err_and(|own| own.to_string() == failure.to_string()));
        if is_shared { failure } else { at(grid, point, &failure) }
    };
    points.clone().map(|point| task(point).map_err(|failure| named(point, failure))).collect()
}

fn at(grid: &Grid, point: usize, failure: &Failure) -> Failure {
    let message = format!("with {}: {failure}", as_flags(&grid.points[point]));
    if let Failure::Refused(_) = failure { Failure::Refused(message) } else { Failure::Unfinished(message) }
}

impl Swept {
    fn solve(
        &self,
        index: usize,
        task: Task,
        table: &Arc<Table>,
        started: Instant,
        host: &dyn Host,
    ) -> Result<SolvedPoint, Failure> {
        let watch = |stage| -> OnProgress {
            if stage != Stage::Search {
                return host.watch(&task, table, stage);
            }
            // Each point may be too quick to show, while the whole is not.
            let show = host.watch(&task, table, Stage::Point(index + 1, self.grid.points.len()));
            Box::new(move |&(mut progress)| {
                progress.elapsed = started.elapsed();
                show(&progress);
            })
        };
        let start = self.start_for(index, &task);
        let control = start.iter().fold(Control::default(), Control::start_near);
        let fits = search(&task, table, control, None, host.stop_flag(), &watch)?;
        let solved = Solved { task, table: table.clone(), fits };
        Ok(SolvedPoint { index, report: solved.outcome().report()?, solved })
    }

    /// The arc of the point before on the same curve or, for a curve's first, of the first on the curve before.
    fn start_for(&self, index: usize, task: &Task) -> Option<CoveringArc> {
        // Within a wider gap, a search could settle for its start, and so give another value than it does alone.
        if task.settings.gap.is_some() || task.settings.absolute_gap > Settings::default().absolute_gap {
            return None;
        }
        let per_curve = self.grid.points_per_curve;
        let neighbor = index.checked_sub(if index.is_multiple_of(per_curve) { per_curve } else { 1 })?;
        let point = self.points.iter().rfind(|point| point.index == neighbor)?;
        point.solved.fits.fit.main().filter(|part| part.is_cut()).map(|part| part.covering_arc())
    }

    /// Each once, with the first point that has it.
    fn pass_on_warnings(&self, host: &dyn Host) {
        let mut warned: Vec<(String, usize, usize)> = Vec::new();
        for point in &self.points {
            for warning in point.solved.outcome().warnings() {
                match warned.iter_mut().find(|(known, ..)| *known == warning) {
                    Some((.., others)) => *others += 1,
                    None => warned.push((warning, point.index, 0)),
                }
            }
        }
        for (warning, first, others) in warned {
            let others = if others > 0 { format!(" and at {others} more") } else { String::new() };
            host.warning(&format!("with {}{others}: {warning}", as_flags(&self.grid.points[first])));
        }
    }

    pub fn sweep(&self) -> Sweep<'_> {
        let points = self.points.iter();
        Sweep::new(&self.grid, points.map(|own| (own.index, own.solved.outcome(), &own.report)))
    }
}
