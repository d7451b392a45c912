//! Geometry for Shapely and GeoPandas.

use girdle_geom::internal::{Frame, arc_from};
use pyo3::prelude::*;
use serde_json::{Map, Value, json};

use super::errors::raised;
use crate::output::{Curve, Documents, Field, Geometry, Layer};
use crate::request::LatLon;

/// Each layer but that of the facilities, as its geometries and its columns with their pandas types.
pub fn to_json(documents: &Documents) -> String {
    let layer = |layer: &Layer| {
        let features: Vec<_> = layer.features().collect();
        let column = |(place, (name, first)): (usize, &(_, Field))| {
            let values: Vec<_> = features.iter().map(|feature| &feature.fields.0[place].1).collect();
            (format!("{name}"), json!([pandas_type(first), values]))
        };
        let columns: Map<_, _> = features[0].fields.0.iter().enumerate().map(column).collect();
        let geometries: Vec<_> = features.iter().map(|feature| &feature.geometry).collect();
        (layer.name.to_owned(), json!([geometries, columns]))
    };
    let layers = Value::Object(documents.layers().iter().map(layer).collect());
    json!([documents.outcome.task.is_on_earth(), layers]).to_string()
}

fn pandas_type(field: &Field) -> &'static str {
    match field {
        Field::Real(_) => "float64",
        Field::Integer(Some(_)) => "int64",
        Field::Integer(None) => "Int64",
        Field::Boolean(_) => "bool",
        Field::Text(_) => "object",
    }
}

/// The GeoJSON geometry of an arc of a result. Places are latitude and longitude, and all are in degrees.
#[pyfunction]
pub fn arc_geometry(
    py: Python<'_>,
    center: (f64, f64),
    radius: f64,
    start: (f64, f64),
    angle: f64,
) -> PyResult<String> {
    let point = |(lat, lon)| LatLon { lat, lon }.point().map_err(|error| raised(py, error.into()));
    let frame = Frame::at(point(center)?);
    let arc = arc_from(&frame, radius.to_radians(), [frame.angle_to(point(start)?), angle.to_radians()]);
    Ok(json!(Geometry::route(&Curve::along(&arc))).to_string())
}
