//! An answer as plain data, and back again without a search.

use std::ffi::OsString;
use std::sync::Arc;

use girdle_engine::{Point, Status};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde::{Deserialize, Serialize};

use super::answer::Answer;
use super::arguments;
use super::call::Call;
use super::exact::{ExactArc, ExactPart, ExactShape};
use crate::failure::Failure;
use crate::input::Table;
use crate::output::Fit;
use crate::request::{MapExtras, Origin, Places, ShapeFiles, ShapeSet};
use crate::run::{Fits, Found, Solved, fit_of};

/// A centre as a vector, a radius and a value, all exactly as the engine had them.
type ExactCircle = ([f64; 3], f64, f64);
/// The facilities, the result's circle, the best one if it was compared with that, and the JSON result.
type Pickled = (Vec<u8>, ExactCircle, Option<ExactCircle>, String);

/// What a pickle holds besides, as JSON. One from a release without arcs and names lacks it.
#[derive(Default, Serialize, Deserialize)]
struct Supplement {
    /// A group's table may lack the facility that was named.
    places: Places,
    /// Of the result and of the best one.
    arcs: [Option<ExactArc>; 2],
    /// Every part of each of the two, if it is a network with no one centre. They take the place of its circle and its arc.
    #[serde(default)]
    networks: [Option<Vec<ExactPart>>; 2],
    /// Their files may be gone.
    #[serde(default)]
    existing: Vec<ExactShape>,
    #[serde(default)]
    overlay: Vec<ExactShape>,
    /// Those to avoid and to enclose, but for the places.
    #[serde(default)]
    obstacles: [(Vec<ExactShape>, Vec<Origin>); 2],
}

#[pyfunction]
pub fn pack(py: Python<'_>, answer: &Answer) -> PyResult<(Pickled, String)> {
    let Solved { task, table, fits: Fits { fit, best, .. } } = answer.solved();
    let main = |fit: &Fit| fit.main().map(ExactPart::of);
    let exact = |fit: &Fit| {
        let (center, radius) =
            main(fit).map(|ExactPart(center, radius, _)| (center, radius)).unwrap_or_default();
        (center, radius, fit.value)
    };
    let fits = [Some(fit), best.as_ref()];
    let supplement = Supplement {
        places: task.places.clone(),
        arcs: fits.map(|fit| main(fit?)?.2),
        networks: fits.map(|fit| {
            Some(
                fit.filter(|fit| fit.network.is_some() && fit.shared_center().is_none())?
                    .parts
                    .iter()
                    .map(ExactPart::of)
                    .collect(),
            )
        }),
        existing: task.existing.iter().flat_map(|existing| ExactShape::all_of(&existing.shapes)).collect(),
        overlay: task.map.overlay.iter().flat_map(|shapes| ExactShape::all_of(shapes)).collect(),
        obstacles: [&task.files().avoided, &task.files().enclosed]
            .map(|set| (ExactShape::all_of(&set.shapes), set.origins.clone())),
    };
    let supplement =
        serde_json::to_string(&supplement).map_err(|error| PyValueError::new_err(error.to_string()))?;
    Ok(((py.detach(|| table.pack()), exact(fit), best.as_ref().map(exact), answer.json()?), supplement))
}

/// The arguments are those that the answer was asked for with.
#[pyfunction]
pub fn unpack(
    py: Python<'_>,
    arguments: Vec<OsString>,
    state: Pickled,
    supplement: Option<String>,
) -> PyResult<Answer> {
    let (request, threads) = arguments::parse(py, arguments)?;
    let (facilities, fit, best, json) = state;
    Call { threads, ..Call::default() }.run(py, move |_| {
        let damaged =
            || Failure::Refused("the pickled result is damaged, or from another release".to_owned());
        let report = serde_json::from_str(&json).map_err(|_| damaged())?;
        let table = Table::unpack(&facilities).ok_or_else(damaged)?;
        let task = request.task()?.for_kind(table.kind())?;
        let Supplement { places, arcs, networks, existing, overlay, obstacles } = match supplement {
            Some(json) => serde_json::from_str(&json).map_err(|_| damaged())?,
            None => Supplement { places: task.places.clone(), ..Supplement::default() },
        };
        let set = |(exact, origins): (Vec<ExactShape>, _)| -> Result<_, Failure> {
            let mut set = ShapeSet { origins, ..ShapeSet::default() };
            exact.into_iter().try_for_each(|shape| shape.add_to(&mut set.shapes))?;
            Ok(Arc::new(set))
        };
        let [existing, overlay] = [existing, overlay]
            .map(|exact| (!exact.is_empty()).then(|| set((exact, Vec::new()))).transpose());
        let map = MapExtras {
            title: request.map.title.clone(),
            overlay: overlay?.map(|set| Arc::new(set.shapes.clone())),
        };
        let [avoided, enclosed] = obstacles.map(set);
        let task = task.at(places)?.with_shapes(ShapeFiles {
            existing: existing?,
            avoided: avoided?,
            enclosed: enclosed?,
            map,
        })?;
        let scored = |(center, radius, value): ExactCircle,
                      which: usize,
                      is_own: bool|
         -> Result<_, Failure> {
            let mut found = match &networks[which] {
                _ if task.question.is_concentric() => Found::about(&task, &table, Point::from_xyz(center)?)?,
                Some(parts) => {
                    let shapes = parts.iter().map(|part| part.shape()).collect::<Result<Vec<_>, _>>()?;
                    Found::as_network(&task, table.facilities(), &shapes)?
                }
                None => Found::by_scoring(
                    &task,
                    table.facilities(),
                    &[ExactPart(center, radius, arcs[which]).shape()?],
                )?,
            };
            (found.solution.value, found.solution.status) =
                (value, if is_own { Status::Evaluated } else { Status::Heuristic });
            Ok(fit_of(&task, &table, found))
        };
        let fit = scored(fit, 0, task.question.is_evaluation)?;
        let best = best.map(|best| scored(best, 1, false)).transpose()?;
        // The documents take the proof, the confidence region and the test from the report.
        let fits = Fits { fit, best, certainty: Default::default() };
        Ok(Answer::new(Solved { task, table: table.into(), fits }, report, threads))
    })
}
