//! The result as an RFC 7946 feature collection, one feature a line.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::fit::Part;
use super::format::escape;
use super::geometry::{Geometry, line, lines, outline};
use super::layers::{self, Layer};
use super::report::{Outcome, Report};
use super::residuals::{Residual, write_in_order};
use crate::request::LatLon;

/// Half of the promise, as the error is tested at three places on a step and may peak between them.
const CONNECTION_TOLERANCE: f64 = 5e-4;

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature<T> {
    properties: Properties<T>,
    geometry: Option<Geometry>,
}

#[derive(Serialize)]
struct Properties<T> {
    role: &'static str,
    #[serde(flatten)]
    rest: T,
}

#[derive(Serialize)]
struct Connection {
    row: u64,
    distance: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    circle: Option<usize>,
}

/// The properties of a part, with its number if it is in a network.
#[derive(Serialize)]
struct Numbered<T> {
    #[serde(skip_serializing_if = "Option::is_none")]
    number: Option<usize>,
    #[serde(flatten)]
    rest: T,
}

/// The same with the name of its group, if it has one.
#[derive(Serialize)]
struct Named<'a, T> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(flatten)]
    rest: T,
}

pub fn write(out: &mut dyn Write, outcome: &Outcome, report: &Report) -> io::Result<()> {
    write!(out, r#"{{"type":"FeatureCollection","features":["#)?;
    let numbered = |index: usize| outcome.fit.network.as_ref().map(|_| index + 1);
    // The first feature holds the whole result, even if that has no circle.
    let first = outcome.fit.main().map(lines).map(|[whole, _]| whole);
    write!(
        out,
        "\n{}",
        feature("circle", Numbered { number: first.as_ref().and(numbered(0)), rest: report }, first)?
    )?;
    for (index, part) in outcome.fit.parts.iter().enumerate() {
        let ([whole, arc], center, number) = (lines(part), outcome.center(part), numbered(index));
        if index > 0 {
            write_feature(out, "circle", Numbered { number, rest: report.circles.get(index) }, whole)?;
        }
        let name = report.circles.get(index).and_then(|member| member.name.as_deref());
        write_feature(out, "arc", Numbered { number, rest: Named { name, rest: outcome.arc(part) } }, arc)?;
        if index == 0 || outcome.fit.shared_center().is_none() {
            write_feature(
                out,
                "center",
                Numbered { number, rest: center },
                Geometry::Point([center.lon, center.lat]),
            )?;
        }
    }
    if let Some(antipode) = report.antipode {
        write_feature(out, "antipode", antipode, Geometry::Point([antipode.lon, antipode.lat]))?;
    }
    for shape in outcome.task.existing.iter().flat_map(|existing| existing.shapes.iter()) {
        write_feature(out, "existing", json!({}), outline(shape))?;
    }
    for (role, set) in [("avoided", &outcome.task.avoided), ("enclosed", &outcome.task.enclosed)] {
        for (shape, origin) in set.shapes.iter().zip(&set.origins) {
            write_feature(out, role, json!({ "name": origin.name }), outline(shape))?;
        }
    }
    let kept = &outcome.kept_headers();
    write_in_order(out, report.facilities, |buffer, mut indices| {
        indices.try_for_each(|index| write_facility(buffer, outcome, kept, index))
    })?;
    for corridor in layers::corridors(outcome) {
        write_feature(out, "corridor", corridor.fields, corridor.geometry)?;
    }
    writeln!(out, "\n]}}")
}

/// Each feature's role is the name of its layer.
pub fn write_layers(out: &mut dyn Write, layers: &[Layer]) -> io::Result<()> {
    write!(out, r#"{{"type":"FeatureCollection","features":["#)?;
    let all = layers.iter().flat_map(|layer| layer.features().map(|own| (layer.name, own)));
    for (index, (role, own)) in all.enumerate() {
        write!(
            out,
            "{}\n{}",
            if index > 0 { "," } else { "" },
            feature(role, own.fields, Some(own.geometry))?
        )?;
    }
    writeln!(out, "\n]}}")
}

fn write_facility(out: &mut dyn Write, outcome: &Outcome, kept: &[String], index: usize) -> io::Result<()> {
    let residual = Residual::new(outcome, index);
    let connection = outcome.connection(index);
    let way = connection.curve();
    // A line far longer than the radius would need countless points to stay within a part of it.
    let size = connection.part().map_or(way.length(), Part::radius).clamp(way.length() / 100.0, way.length());
    let mut positions = line::follow(&way, CONNECTION_TOLERANCE * size);
    let LatLon { lat, lon } = outcome.end_in_degrees(index);
    line::start_at(&mut positions, [lon, lat]);
    let place =
        if [lon, lat] == [residual.lon, residual.lat] { positions[0] } else { [residual.lon, residual.lat] };

    write_feature(
        out,
        "facility",
        layers::of_facility(outcome, &residual, kept, index),
        Geometry::Point(place),
    )?;
    write_feature(
        out,
        "connection",
        Connection { row: residual.row, distance: residual.distance, circle: residual.circle },
        Geometry::line(&positions),
    )
}

/// For any feature but the first.
fn write_feature(
    out: &mut dyn Write,
    role: &'static str,
    rest: impl Serialize,
    at: Geometry,
) -> io::Result<()> {
    write!(out, ",\n{}", feature(role, rest, Some(at))?)
}

fn feature(role: &'static str, rest: impl Serialize, geometry: Option<Geometry>) -> io::Result<String> {
    let feature = serde_json::to_string(&Feature { properties: Properties { role, rest }, geometry })?;
    Ok(escape::json(&feature).into())
}
