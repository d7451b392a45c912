//! From a task to its fits. No writer need tell the kinds of problem apart.

use std::sync::atomic::AtomicBool;

use girdle_engine::Control;

use super::assess::assess;
use super::checkpoint::CheckpointFile;
use super::concentric::check_groups;
use super::ending::Ending;
use super::found::Found;
use super::host::{OnProgress, Stage};
use super::obstacles;
use super::parts::fit_of;
use super::room::{check_room_to_score, check_room_to_search};
use crate::failure::Failure;
use crate::input::Table;
use crate::output::{Certainty, Fit, Outcome};
use crate::request::Task;

/// What an [`Outcome`] adds to its task and its table.
pub struct Fits {
    pub fit: Fit,
    pub best: Option<Fit>,
    pub certainty: Certainty,
}

/// Searches, or scores the task's own circle, arc or network and searches only to `compare`.
pub fn solve<'a>(
    task: &Task,
    table: &Table,
    compare: bool,
    checkpoint: Option<&CheckpointFile>,
    stop: &AtomicBool,
    watch: impl Fn(Stage) -> OnProgress<'a>,
) -> Result<Fits, Failure> {
    check_groups(task, table)?;
    let search = || search(task, table, Control::default(), checkpoint, stop, &watch);
    if !task.question.is_evaluation {
        return search();
    }
    check_room_to_score(task, table)?;
    let own = match task.places.center.filter(|_| task.question.is_concentric()) {
        Some(center) => Found::about(task, table, center.point()?)?,
        None => Found::by_scoring(task, table.facilities(), task.own.as_slice())?,
    };
    let fit = fit_of(task, table, own);
    let (best, certainty) = compare.then(search).transpose()?.map(|best| (best.fit, best.certainty)).unzip();
    Ok(Fits { fit, best, certainty: certainty.unwrap_or_default() })
}

/// A checkpoint's control takes the place of `control`.
pub(super) fn search<'a>(
    task: &Task,
    table: &Table,
    control: Control,
    checkpoint: Option<&CheckpointFile>,
    stop: &AtomicBool,
    watch: &impl Fn(Stage) -> OnProgress<'a>,
) -> Result<Fits, Failure> {
    check_room_to_search(task, table)?;
    let run = |control: Control| {
        Found::by_search(task, table, control.on_progress(&watch(Stage::Search)).cancel_on(stop))
    };
    let mut found = match checkpoint {
        Some(file) => file.around(run, |error| obstacles::failure(task, error))?,
        None => run(control).map_err(|error| obstacles::failure(task, error))?,
    };
    let certainty = assess(task, table, &mut found, stop, watch)?;
    Ok(Fits { fit: fit_of(task, table, found), best: None, certainty })
}

impl Fits {
    pub fn outcome<'a>(&'a self, task: &'a Task, table: &'a Table) -> Outcome<'a> {
        Outcome { task, table, fit: &self.fit, best: self.best.as_ref(), certainty: &self.certainty }
    }

    pub fn ending(&self) -> Ending {
        self.best.as_ref().unwrap_or(&self.fit).status.into()
    }
}
