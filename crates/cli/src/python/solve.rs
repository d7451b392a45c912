//! One request, answered.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;

use super::answer::Answer;
use super::arguments;
use super::call::Call;
use super::columns::Table;
use super::facilities;
use crate::request::Request;
use crate::run::{self, Host};
use crate::terminal::check_destinations;

/// Answers `girdle solve` or `girdle evaluate`, for the table if there is one and otherwise for the file.
/// The notes come with the answer.
#[pyfunction]
pub fn solve<'py>(
    py: Python<'py>,
    arguments: Vec<OsString>,
    table: Option<Table<'py>>,
    geometries: HashMap<PathBuf, String>,
    warn: Bound<'py, PyAny>,
    progress: Option<Bound<'py, PyAny>>,
) -> PyResult<(Answer, Vec<String>)> {
    let (request, threads) = arguments::parse(py, arguments)?;
    let request = Request { geometries, ..request };
    let columns = table.map(Table::copy).transpose()?;
    let (stop, has_checkpoint) = (request.input.stop.clone(), request.checkpoint.is_some());
    Call { threads, stop, warn: Some(warn), progress, has_checkpoint }.run(py, move |caller| {
        if let Some(path) = &request.checkpoint {
            check_destinations(&request.inputs(), &[("--checkpoint", path)])?;
        }
        let read = || facilities::read(columns, &request, None, caller);
        let answer = run::answer_from(read, &request, caller)?;
        let report = answer.solved.outcome().report()?;
        if let Some(failure) = &answer.failed_save {
            caller.warning(&failure.to_string());
        }
        if !caller.is_stopped() {
            answer.was_delivered();
        }
        Ok((Answer::new(answer.solved, report, threads), caller.notes()))
    })
}
