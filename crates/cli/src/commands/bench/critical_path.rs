//! The work and the critical path of a solve, from which the benchmarks project speed-ups.

use girdle_engine::{Control, work_and_span};

use crate::failure::Failure;
use crate::input;
use crate::request::{Request, Task};
use crate::run::{self, Found, pool};
use crate::terminal::Console;

/// As JSON, in seconds.
pub fn measure(request: &Request, task: Task, console: &Console) -> Result<serde_json::Value, Failure> {
    pool::join_global(Some(1))?;
    let task = run::with_shapes(task, request, console)?;
    let table = run::read(request, console)?;
    let (task, mut cells) = (input::task_for(&task, &table)?, Ok(0));
    run::check_room_to_search(&task, &table)?;
    let solve =
        || Found::by_search(&task, &table, Control::default()).map(|found| found.solution.stats.cells);
    let (work, span) = work_and_span(|| cells = solve());
    Ok(serde_json::json!({ "work": work.as_secs_f64(), "span": span.as_secs_f64(), "cells": cells? }))
}
