//! One request, answered for every value of its lists.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;

use super::answer::{Answer, save};
use super::arguments;
use super::call::Call;
use super::columns::Table;
use super::errors::raised;
use super::facilities;
use crate::commands::cli::Command;
use crate::failure::Failure;
use crate::output::SweepPoint;
use crate::request::{Grid, Request};
use crate::run::{self, Host};
use crate::terminal::check_destinations;

/// `Step` in `_native.pyi`.
#[derive(IntoPyObject)]
pub struct Step {
    /// Those that make `girdle solve` answer this point.
    flags: Vec<String>,
    gain: Option<f64>,
    gain_per_unit: Option<f64>,
    jump: bool,
    route: Option<String>,
}

type Points = Vec<(Answer, Step)>;

/// Answers `girdle sweep`, for the table if there is one and otherwise for the file. The notes come with the answers.
#[pyfunction]
pub fn sweep<'py>(
    py: Python<'py>,
    arguments: Vec<OsString>,
    table: Option<Table<'py>>,
    geometries: HashMap<PathBuf, String>,
    warn: Bound<'py, PyAny>,
    progress: Option<Bound<'py, PyAny>>,
) -> PyResult<(Points, Vec<String>)> {
    let Command::Sweep(args) = arguments::command(py, arguments)? else {
        return Err(raised(py, Failure::Refused("expected sweep".to_owned())));
    };
    let (request, lists, threads, output) = args.into_parts();
    let (request, threads) = (Request { geometries, ..request }, threads.threads);
    let columns = table.map(Table::copy).transpose()?;
    let stop = request.input.stop.clone();
    Call { threads, stop, warn: Some(warn), progress, has_checkpoint: false }.run(py, move |caller| {
        let pictures = output.pictures()?;
        check_destinations(
            &request.inputs(),
            &pictures.iter().map(|&(option, path, _)| (option, path)).collect::<Vec<_>>(),
        )?;
        let read = || facilities::read(columns, &request, None, caller);
        let swept = run::sweep(|| output.suited(read()?), &request, &lists, caller)?;
        let sweep = swept.sweep();
        // Neither a point nor a picture that fails may cost the answers.
        let unsaved = pictures
            .into_iter()
            .filter_map(|(_, path, picture)| save(path, caller, |out| picture.write(out, &sweep)).err());
        unsaved.for_each(|failure| caller.warning(&failure.to_string()));
        swept.failure.iter().for_each(|failure| caller.warning(&failure.to_string()));
        let steps: Vec<_> = sweep.points.iter().map(|point| step(&swept.grid, point)).collect();
        let answers = swept.points.into_iter().map(|point| Answer::new(point.solved, point.report, threads));
        Ok((answers.zip(steps).collect(), caller.notes()))
    })
}

fn step(grid: &Grid, point: &SweepPoint) -> Step {
    let settings = grid.fixed.iter().chain(point.settings);
    Step {
        flags: settings
            .map(|setting| format!("{}={}", setting.parameter().flag(), setting.value()))
            .collect(),
        gain: point.step.map(|step| step.gain),
        gain_per_unit: point.step.map(|step| step.gain_per_unit),
        jump: point.is_jump(),
        route: point.route(),
    }
}
