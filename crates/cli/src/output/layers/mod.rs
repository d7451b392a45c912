//! A result as the layers of a GIS.

mod corridor;
mod feature;

use super::curve::Curve;
use super::fit::Part;
use super::geometry::Geometry;
use super::report::{Outcome, Report};
use super::residuals::Residual;
use super::sweep::{Sweep, SweepPoint};
use crate::request::LatLon;
pub use corridor::corridors;
pub use feature::{Feature, Field, Fields, Layer};

/// All but the facilities. One that would be empty is left out.
pub fn of_answer<'a>(outcome: &Outcome<'a>, report: &'a Report) -> Vec<Layer<'a>> {
    let layers = [
        ("route", routes(outcome, report)),
        ("circle", circles(outcome, report)),
        ("corridor", corridors(outcome)),
        ("center", centers(outcome)),
    ];
    layers.into_iter().filter_map(|(name, features)| Layer::of(name, features)).collect()
}

/// `kept` are the headers of the kept columns.
pub fn facilities<'a>(outcome: Outcome<'a>, kept: &'a [String]) -> Layer<'a> {
    Layer::new("facilities", outcome.table.facilities().len(), move |index| {
        let residual = Residual::new(&outcome, index);
        Feature {
            geometry: point(LatLon { lat: residual.lat, lon: residual.lon }.wrapped()),
            fields: of_facility(&outcome, &residual, kept, index),
        }
    })
}

/// The routes and the corridors of all its points.
pub fn of_sweep<'a>(sweep: &'a Sweep<'a>) -> Vec<Layer<'a>> {
    let layer = |name, features: fn(&SweepPoint<'a>) -> Vec<Feature<'a>>| {
        let numbered = sweep.points.iter().enumerate().flat_map(|(index, point)| {
            let first = move || Fields::default().integer("point", index + 1);
            features(point).into_iter().map(move |own| Feature { fields: first().then(own.fields), ..own })
        });
        Layer::of(name, numbered.collect())
    };
    let of_route = |point: &SweepPoint<'a>| {
        let step = Fields::default()
            .real("gain", point.step.map(|step| step.gain))
            .with("jump", Field::Boolean(point.is_jump()));
        routes(&point.outcome, point.report)
            .into_iter()
            .map(|own| Feature { fields: own.fields.then(step.clone()), ..own })
            .collect()
    };
    let of_corridor = |point: &SweepPoint<'a>| {
        let settings = settings(&point.outcome, point.report);
        corridors(&point.outcome)
            .into_iter()
            .map(|own| Feature { fields: own.fields.then(settings.clone()), ..own })
            .collect()
    };
    [layer("route", of_route), layer("corridor", of_corridor)].into_iter().flatten().collect()
}

/// The columns of the residuals.
pub fn of_facility<'a>(
    outcome: &Outcome<'a>,
    residual: &Residual<'a>,
    kept: &'a [String],
    index: usize,
) -> Fields<'a> {
    let mut fields = Fields(Vec::with_capacity(16))
        .with("row", Field::Integer(Some(residual.row as i64)))
        .text("name", residual.name.clone())
        .real("lat", residual.lat)
        .real("lon", residual.lon)
        .real("weight", residual.weight)
        .text("side", Some(residual.side.word()))
        .real("distance", residual.distance)
        .real("weighted_distance", residual.weighted_distance)
        .real("foot_lat", residual.foot_lat)
        .real("foot_lon", residual.foot_lon)
        .real("along", residual.along);
    if let Some(is_covered) = residual.covered {
        fields = fields.with("covered", Field::Boolean(is_covered));
    }
    for (header, text) in kept.iter().zip(outcome.table.kept(index)) {
        fields = fields.with(header, Field::Text((!text.is_empty()).then_some(text.into())));
    }
    if residual.circle.is_some() { fields.integer("circle", residual.circle) } else { fields }
}

fn routes<'a>(outcome: &Outcome<'a>, report: &'a Report) -> Vec<Feature<'a>> {
    let route = |(index, part): (usize, &Part)| {
        let (arc, (facilities, weight)) = (
            outcome.arc(part),
            outcome.fit.served_by(index).unwrap_or((report.facilities, report.total_weight)),
        );
        let fields = identity(report, index)
            .real("length", arc.length)
            .real("angle_deg", arc.angle_deg)
            .real("start_lat", arc.start.lat)
            .real("start_lon", arc.start.lon)
            .real("end_lat", arc.end.lat)
            .real("end_lon", arc.end.lon)
            .integer("facilities", facilities)
            .real("weight", weight);
        Feature { geometry: Geometry::route(&part.arc()), fields: fields.then(result(outcome, report)) }
    };
    outcome.fit.parts.iter().enumerate().map(route).collect()
}

fn circles<'a>(outcome: &Outcome<'a>, report: &'a Report) -> Vec<Feature<'a>> {
    let circle = |(index, part): (usize, &Part)| {
        let (center, (radius_deg, radius)) = (outcome.center(part), outcome.radius(part));
        let fields = identity(report, index)
            .real("center_lat", center.lat)
            .real("center_lon", center.lon)
            .real("radius", radius)
            .real("radius_deg", radius_deg);
        Feature {
            geometry: Geometry::route(&Curve::around(part.center(), part.radius())),
            fields: fields.then(result(outcome, report)),
        }
    };
    outcome.fit.parts.iter().enumerate().map(circle).collect()
}

/// Concentric circles have one.
fn centers<'a>(outcome: &Outcome<'a>) -> Vec<Feature<'a>> {
    let center = |(index, part): (usize, &Part)| {
        let at = outcome.center(part);
        Feature {
            geometry: point(at),
            fields: Fields::default().integer("number", index + 1).real("lat", at.lat).real("lon", at.lon),
        }
    };
    let count = if outcome.fit.shared_center().is_some() { 1 } else { usize::MAX };
    outcome.fit.parts.iter().enumerate().take(count).map(center).collect()
}

fn point(LatLon { lat, lon }: LatLon) -> Geometry {
    Geometry::Point([lon, lat])
}

fn identity(report: &Report, part: usize) -> Fields<'_> {
    Fields::default()
        .integer("number", part + 1)
        .text("name", report.circles.get(part).and_then(|member| member.name.as_deref()))
}

/// What was asked and what is proven, which is about all the parts together.
fn result<'a>(outcome: &Outcome, report: &Report) -> Fields<'a> {
    Fields::default()
        .word("units", report.units)
        .word("objective", report.objective)
        .then(settings(outcome, report))
        .word("status", report.status)
        .real("value", report.value)
        .real("lower_bound", report.lower_bound)
        .real("covered_weight", report.covered.map(|covered| covered.weight))
        .real("covered_share", report.covered.map(|covered| covered.share))
}

fn settings<'a>(outcome: &Outcome, report: &Report) -> Fields<'a> {
    let asked = report.conditions.clone().unwrap_or_default();
    Fields::default()
        .real("within", asked.within)
        .real("max_length", asked.max_length)
        .real("share", asked.share)
        .real("fixed_radius", asked.radius)
        .integer("circles", outcome.task.question.conditions.circles.map(|most| most as usize))
}
