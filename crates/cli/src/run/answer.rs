//! From a request to its answer.

use std::sync::Arc;

use super::checkpoint::CheckpointFile;
use super::concentric;
use super::ending::Ending;
use super::host::Host;
use super::shapes;
use super::solve::{Fits, solve};
use crate::failure::Failure;
use crate::input::{self, Table};
use crate::output::Outcome;
use crate::request::{Method, Request, Task};

/// What an [`Outcome`] refers to.
pub struct Solved {
    pub task: Task,
    pub table: Arc<Table>,
    pub fits: Fits,
}

pub struct Answer<'a> {
    pub solved: Solved,
    checkpoint: Option<CheckpointFile<'a>>,
    /// Why the state of a solve that stopped early was not saved. That must not cost the result.
    pub failed_save: Option<Failure>,
}

/// Checks the request, reads its file, and solves or scores, in the current thread pool.
pub fn answer<'a>(request: &'a Request, host: &'a dyn Host) -> Result<Answer<'a>, Failure> {
    answer_from(|| read(request, host), request, host)
}

/// The same for facilities that `read` gives in place of the file.
pub fn answer_from<'a>(
    read: impl FnOnce() -> Result<Table, Failure>,
    request: &'a Request,
    host: &'a dyn Host,
) -> Result<Answer<'a>, Failure> {
    let task = request.task()?;
    check_purpose(request)?;
    let checkpoint =
        request.checkpoint.as_deref().map(|path| CheckpointFile::open(path, host)).transpose()?;

    let task = with_shapes(task, request, host)?;
    let table = read()?;
    let task = input::task_for(&task, &table)?;
    task.note().inspect(|note| host.note(note));
    let watch = |stage| host.watch(&task, &table, stage);
    let fits = solve(&task, &table, request.compare, checkpoint.as_ref(), host.stop_flag(), watch)?;
    let failed_save = checkpoint.as_ref().and_then(CheckpointFile::failure);
    fits.fit.network.as_ref().and_then(concentric::note).inspect(|note| host.note(note));
    let solved = Solved { task, table: Arc::new(table), fits };
    solved.outcome().warnings().iter().for_each(|warning| host.warning(warning));
    Ok(Answer { solved, checkpoint, failed_save })
}

/// Refuses options that would do nothing.
fn check_purpose(request: &Request) -> Result<(), Failure> {
    let Request { question, search, compare, checkpoint, .. } = request;
    let has_through = !question.conditions.through.is_empty() && !question.is_through_own();
    let has_conditions = question.limits().iter().any(Option::is_some) || has_through;
    let only_scores = question.is_evaluation && !compare;
    let why = if only_scores && !question.has_own && question.conditions.radius.is_some() {
        "--radius needs your circle's --center or, to bind the best circle, --compare"
    } else if only_scores && !question.has_own && !question.obstacle_options().is_empty() {
        "--avoid and --enclose do not bind what exists, so they need your own circle or arc, or --compare"
    } else if only_scores && question.several().is_some() {
        "--circles says how many to locate, so it needs --compare"
    } else if only_scores && has_conditions {
        "--min-radius, --max-radius and --through bind only the best circle, so they need --compare"
    } else if only_scores && question.conditions.max_length.is_some() {
        "--max-length binds only the best arc, so it needs --compare"
    } else if only_scores && question.certainty.is_asked() {
        "--bootstrap and --test-great are about the best circle, so they need --compare"
    } else if checkpoint.is_some() && search.method == Method::Weiszfeld {
        "--checkpoint needs --method branch, enumerate or grid"
    } else {
        return Ok(());
    };
    Err(Failure::Refused(why.to_owned()))
}

/// Reads a request's files of shapes into its task.
pub fn with_shapes(task: Task, request: &Request, host: &dyn Host) -> Result<Task, Failure> {
    let Request { question, map, geometries, input, .. } = request;
    task.with_shapes(shapes::read((&question.conditions, map), geometries, input, host)?)
}

/// Reads a request's file, and passes on what the reader has to say.
pub fn read(request: &Request, host: &dyn Host) -> Result<Table, Failure> {
    let table = input::read(&request.file, &request.reading(), None)?;
    host.pass_on_messages(&table);
    Ok(table)
}

impl Solved {
    pub fn outcome(&self) -> Outcome<'_> {
        self.fits.outcome(&self.task, &self.table)
    }
}

impl Answer<'_> {
    /// Call this once the user has the result. Only then is a finished search's checkpoint needless.
    pub fn was_delivered(&self) {
        if let (Some(file), Ending::Finished) = (&self.checkpoint, self.solved.fits.ending()) {
            file.remove();
        }
    }
}
