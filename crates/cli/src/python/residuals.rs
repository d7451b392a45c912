//! The residuals as columns. They are the fields that a row serialises, so they follow the CSV file's.

use std::collections::HashMap;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList, PyString};
use rayon::prelude::*;
use serde_json::{Map, Value};

use crate::output::Documents;

/// Enough to hide the cost of handing them to another thread.
const ROWS_PER_TASK: usize = 1 << 14;

/// Some rows of one column. Only one of the lists is used.
#[derive(Clone, Default)]
struct Piece {
    floats: Vec<u8>,
    texts: Vec<Option<String>>,
}

pub struct Residuals {
    /// It shows the name and the type of each column.
    first_row: Map<String, Value>,
    /// For each task, a piece of every column.
    tasks: Vec<Vec<Piece>>,
}

impl Residuals {
    /// Once `is_stopped`, rows are left out.
    pub fn new(documents: &Documents, count: usize, is_stopped: impl Fn() -> bool + Sync) -> Self {
        let (table, headers) = (documents.outcome.table, documents.outcome.kept_headers());
        let row = |index| match serde_json::to_value(documents.residual(index)) {
            Ok(Value::Object(mut fields)) => {
                let circle = fields.shift_remove_entry("circle");
                let kept = table.kept(index).map(|text| Some(text).filter(|text| !text.is_empty()).into());
                fields.extend(headers.iter().cloned().zip(kept).chain(circle));
                fields
            }
            _ => unreachable!("a residual is a struct of numbers and texts"),
        };
        let mut first_row = row(0);
        // It is null for a facility that is nearest to what exists.
        first_row.insert("along".to_owned(), 0.0.into());
        let task = |start: usize| {
            let mut pieces = vec![Piece::default(); first_row.len()];
            for index in (start..count.min(start + ROWS_PER_TASK)).take_while(|_| !is_stopped()) {
                for ((piece, first), cell) in
                    pieces.iter_mut().zip(first_row.values()).zip(row(index).into_values())
                {
                    match numpy_type(first) {
                        Some(_) => piece.floats.extend(float(&cell).to_ne_bytes()),
                        None => piece.texts.push(serde_json::from_value(cell).ok()),
                    }
                }
            }
            pieces
        };
        let tasks = (0..count).into_par_iter().step_by(ROWS_PER_TASK).map(task).collect();
        Self { first_row, tasks }
    }

    /// Each column as a list of texts, or as its NumPy type and the bytes of its values as floats.
    pub fn into_dict(self, py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
        let columns = PyDict::new(py);
        for (column, (name, first)) in self.first_row.iter().enumerate() {
            py.check_signals()?;
            let pieces = self.tasks.iter().map(|pieces| &pieces[column]);
            if let Some(kind) = numpy_type(first) {
                let floats = pieces.map(|piece| &piece.floats[..]).collect::<Vec<_>>().concat();
                columns.set_item(name, (kind, PyBytes::new(py, &floats)))?;
            } else {
                let (texts, mut made) = (PyList::empty(py), HashMap::new());
                for text in pieces.flat_map(|piece| &piece.texts) {
                    py.check_signals()?;
                    let shared = |text| made.entry(text).or_insert_with(|| PyString::new(py, text)).clone();
                    texts.append(text.as_deref().map(shared))?;
                }
                columns.set_item(name, texts)?;
            }
        }
        Ok(columns)
    }
}

fn numpy_type(cell: &Value) -> Option<&'static str> {
    match cell {
        Value::Number(number) => Some(if number.is_f64() { "float64" } else { "int64" }),
        Value::Bool(_) => Some("bool"),
        _ => None,
    }
}

fn float(cell: &Value) -> f64 {
    cell.as_bool().map(f64::from).or(cell.as_f64()).unwrap_or(f64::NAN)
}
