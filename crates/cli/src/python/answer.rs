//! A result that stays in Rust, and makes its documents when they are asked for.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::call::{Call, Caller};
use super::errors::raised;
use super::layers;
use super::residuals::Residuals;
use crate::failure::Failure;
use crate::output::file::{Draft, cannot_write};
use crate::output::{Document, Documents, Report};
use crate::run::Solved;

const SUFFIXES: [(&str, Document); 8] = [
    ("svg", Document::Figure),
    ("html", Document::Page),
    ("htm", Document::Page),
    ("geojson", Document::Geojson),
    ("gpkg", Document::Geopackage),
    ("json", Document::Json),
    ("csv", Document::Residuals),
    ("txt", Document::Text),
];

#[pyclass(frozen, module = "girdle._native")]
pub struct Answer {
    held: Arc<(Solved, Report)>,
    threads: Option<usize>,
}

impl Answer {
    pub fn new(solved: Solved, report: Report, threads: Option<usize>) -> Self {
        Self { held: Arc::new((solved, report)), threads }
    }

    pub fn solved(&self) -> &Solved {
        &self.held.0
    }

    fn with_documents<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Documents, &Caller<T>) -> Result<T, Failure> + Send + 'static,
    ) -> PyResult<T> {
        let held = self.held.clone();
        Call { threads: self.threads, ..Call::default() }.run(py, move |caller| {
            let (solved, report) = &*held;
            work(&Documents { outcome: solved.outcome(), report }, caller)
        })
    }
}

#[pymethods]
impl Answer {
    /// The JSON result.
    pub fn json(&self) -> PyResult<String> {
        serde_json::to_string(&self.held.1).map_err(|error| PyValueError::new_err(error.to_string()))
    }

    /// The unit of the value, for a table.
    fn value_units(&self) -> String {
        let Report { objective, units, total_weight, facilities, .. } = self.held.1;
        objective.profile().value_units(units, total_weight != facilities as f64)
    }

    /// The circles as a list of GeoJSON geometries.
    fn circles(&self, py: Python<'_>) -> PyResult<String> {
        self.with_documents(py, |documents, _| {
            serde_json::to_string(&documents.circles()).map_err(unfinished)
        })
    }

    /// `Layers` in `_layers.py`, as JSON.
    fn layers(&self, py: Python<'_>) -> PyResult<String> {
        self.with_documents(py, |documents, _| Ok(layers::to_json(documents)))
    }

    /// What `save` would write to a file of this name.
    fn document(&self, py: Python<'_>, path: PathBuf) -> PyResult<String> {
        let document = by_suffix(&path).map_err(|failure| raised(py, failure))?;
        self.with_documents(py, move |documents, _| {
            let mut text = Vec::new();
            documents.write(document, &mut text, false).map_err(unfinished)?;
            String::from_utf8(text).map_err(unfinished)
        })
    }

    /// Writes a document whole or not at all.
    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let document = by_suffix(&path).map_err(|failure| raised(py, failure))?;
        self.with_documents(py, move |documents, caller| {
            document.check(&path)?;
            save(&path, caller, |out| documents.write(document, out, false))
        })
    }

    fn residuals<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let count = self.solved().table.facilities().len();
        let residuals = self.with_documents(py, move |documents, caller| {
            Ok(Residuals::new(documents, count, || caller.is_stopped()))
        })?;
        residuals.into_dict(py)
    }
}

/// Writes a file whole or not at all.
pub fn save<T>(
    path: &Path,
    caller: &Caller<T>,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let write = || {
        let mut draft = Draft::of(path)?;
        let mut out = BufWriter::with_capacity(1 << 16, UntilStopped(&mut draft, caller));
        content(&mut out)?;
        out.flush()?;
        drop(out);
        draft.commit()
    };
    write().map_err(|cause| cannot_write(path, &cause))
}

fn by_suffix(path: &Path) -> Result<Document, Failure> {
    let own = path.extension().unwrap_or_default();
    let found = SUFFIXES.iter().find(|(suffix, _)| own.eq_ignore_ascii_case(suffix));
    found.map(|&(_, document)| document).ok_or_else(|| {
        let suffixes = SUFFIXES.map(|(suffix, _)| suffix).join(", .");
        Failure::Refused(format!("{path:?} must end in one of .{suffixes}"))
    })
}

fn unfinished(error: impl ToString) -> Failure {
    Failure::Unfinished(error.to_string())
}

/// A draft that fails once its writer has been interrupted, so that the old file stays.
struct UntilStopped<'a, T>(&'a mut Draft, &'a Caller<T>);

impl<T> Write for UntilStopped<'_, T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.1.is_stopped() { Err(io::Error::other("interrupted")) } else { self.0.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
