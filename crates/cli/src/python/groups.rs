//! One request, answered for each group of a table.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Barrier;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use girdle_engine::Progress;
use parking_lot::Mutex;
use pyo3::prelude::*;

use super::answer::Answer;
use super::arguments;
use super::call::{Call, Caller, ProgressFields};
use super::columns::Table;
use super::facilities;
use crate::failure::Failure;
use crate::input::{Gazetteer, Group};
use crate::output::number;
use crate::request::Request;
use crate::run::{self, Host, Solved};
use crate::terminal::clock;

/// As often as a single solve reports.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

#[derive(IntoPyObject)]
pub enum GroupResult {
    Solved(Answer),
    Failed(String),
}

/// Each group's name and outcome, in order of first appearance.
type GroupResults = Vec<(String, GroupResult)>;

/// Answers `girdle solve` for each value of a column of the table, or else of the file.
#[pyfunction]
pub fn solve_groups<'py>(
    py: Python<'py>,
    arguments: Vec<OsString>,
    table: Option<Table<'py>>,
    geometries: HashMap<PathBuf, String>,
    group_by: String,
    warn: Bound<'py, PyAny>,
    progress: Option<Bound<'py, PyAny>>,
) -> PyResult<(GroupResults, Vec<String>)> {
    let (request, threads) = arguments::parse(py, arguments)?;
    let request = Request { geometries, ..request };
    let columns = table.map(Table::copy).transpose()?;
    let stop = request.input.stop.clone();
    Call { threads, stop, warn: Some(warn), progress, has_checkpoint: false }.run(py, move |caller| {
        let task = run::with_shapes(request.task()?, &request, caller)?;
        let whole = facilities::read(columns, &request, Some(&group_by), caller)?;
        let task = task.for_kind(whole.kind())?;
        task.note().inspect(|note| caller.note(note));
        run::check_room_to_search(&task, &whole)?;
        let (groups, gazetteer) = (whole.groups(), Gazetteer::new(&task.question, &whole));
        gazetteer.check(&task)?;
        let (counter, warnings) = (GroupProgress::new(groups.len(), caller), Mutex::new(BTreeMap::new()));
        let solve = |group: &Group| -> Result<_, Failure> {
            let (task, table) = (gazetteer.locate(&task, Some(group))?, whole.select(group));
            let watch = |_: &Progress| counter.add(0);
            let fits = run::solve(&task, &table, false, None, caller.stop_flag(), |_| Box::new(watch))?;
            let solved = Solved { task, table: table.into(), fits };
            for warning in solved.outcome().warnings() {
                *warnings.lock().entry(warning).or_insert(0) += 1;
            }
            let report = solved.outcome().report()?;
            Ok(Answer::new(solved, report, threads))
        };
        let outcomes = for_each(&groups, caller.stop_flag(), |group| {
            let solved = solve(group);
            counter.add(1);
            solved.map_or_else(|failure| GroupResult::Failed(failure.to_string()), GroupResult::Solved)
        });
        for (warning, count) in warnings.into_inner() {
            caller.warning(&format!("in {} of the groups, {warning}", number::count(count)));
        }
        Ok((outcomes, caller.notes()))
    })
}

/// Each thread takes the largest group that is left, and when there are none it helps the others. With a
/// task for each group, a thread could start one while it waits inside another, whose clock would run on.
fn for_each(
    groups: &[Group],
    stop: &AtomicBool,
    solve: impl Fn(&Group) -> GroupResult + Sync,
) -> GroupResults {
    let mut order: Vec<_> = (0..groups.len()).collect();
    order.sort_by_key(|&index| Reverse(groups[index].facilities));
    let (next, all_started) = (AtomicUsize::new(0), Barrier::new(rayon::current_num_threads()));
    let shares = rayon::broadcast(|_| {
        // A thread that came late could find itself starting its loop inside another's solve.
        all_started.wait();
        let taken = std::iter::from_fn(|| order.get(next.fetch_add(1, Ordering::Relaxed)));
        let wanted = taken.take_while(|_| !stop.load(Ordering::Relaxed));
        wanted.map(|&index| (index, solve(&groups[index]))).collect::<Vec<_>>()
    });
    let mut finished: Vec<_> = shares.into_iter().flatten().collect();
    finished.sort_by_key(|&(index, _)| index);
    finished.into_iter().map(|(index, outcome)| (groups[index].name.clone(), outcome)).collect()
}

/// Counts the groups that are done, and tells the caller now and then.
struct GroupProgress<'a, T> {
    caller: &'a Caller<T>,
    total: u64,
    start: Instant,
    done_and_last_report: Mutex<(u64, Instant)>,
}

impl<'a, T> GroupProgress<'a, T> {
    fn new(total: usize, caller: &'a Caller<T>) -> Self {
        let start = Instant::now();
        Self { caller, total: total as u64, start, done_and_last_report: Mutex::new((0, start)) }
    }

    fn add(&self, groups: u64) {
        let (done, last_report) = &mut *self.done_and_last_report.lock();
        *done += groups;
        if last_report.elapsed() >= PROGRESS_INTERVAL || *done == self.total {
            *last_report = Instant::now();
            self.caller.report(|| self.fields(*done));
        }
    }

    fn fields(&self, done: u64) -> ProgressFields {
        let seconds = self.start.elapsed().as_secs_f64();
        let groups = number::counted(self.total, "group", "groups");
        let text = format!("{}  {} of {groups}", clock(seconds), number::count(done));
        ProgressFields { seconds, done, total: Some(self.total), text, ..ProgressFields::default() }
    }
}
