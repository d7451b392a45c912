//! The columns of a table of results.

use super::entry::Entry;
use crate::output::number::{count, fixed, readable, rounded_down, significant};
use crate::output::tabular::{Cell, Column};
use crate::request::Unit;

const COLUMNS: [Column<Entry>; 16] = [
    ("file", |job| Cell::text(Some(&job.file))),
    ("group", |job| Cell::text(job.group.as_deref())),
    ("objective", |job| Cell::text(Some(&job.objective))),
    ("circle", |job| Cell::text(Some(&job.circle))),
    ("method", |job| Cell::text(Some(&job.method))),
    ("status", |job| Cell::text(Some(&job.status))),
    ("facilities", |job| Cell::number(job.facilities.map(|all| all as f64), |all| count(all as u64))),
    ("center_lat", |job| Cell::number(job.center.map(|center| center.lat), |lat| fixed(lat, 6))),
    ("center_lon", |job| Cell::number(job.center.map(|center| center.lon), |lon| fixed(lon, 6))),
    ("radius", |job| Cell::number(job.radius, readable)),
    ("value", |job| Cell::number(job.value, readable)),
    ("units", |job| Cell::text(job.units.map(Unit::symbol))),
    ("lower_bound", |job| Cell::number(job.lower_bound, rounded_down)),
    ("gap", |job| Cell::number(job.gap, |gap| format!("{gap:.1e}"))),
    ("seconds", |job| Cell::number(job.stats.map(|stats| stats.seconds), |time| significant(time, 2))),
    ("error", |job| Cell::text(job.error.as_deref())),
];

/// Each of these is added if any job has it.
const FURTHER_COLUMNS: [Column<Entry>; 22] = [
    ("trend", |job| degrees(job.orientation.map(|axis| axis.trend))),
    ("plunge", |job| degrees(job.orientation.map(|axis| axis.plunge))),
    ("strike", |job| degrees(job.orientation.and_then(|plane| plane.strike))),
    ("dip", |job| degrees(job.orientation.and_then(|plane| plane.dip))),
    ("major_deg", |job| degrees(job.confidence.map(|region| region.center.major_deg))),
    ("minor_deg", |job| degrees(job.confidence.map(|region| region.center.minor_deg))),
    ("radius_low_deg", |job| degrees(job.confidence.map(|region| region.radius_deg[0]))),
    ("radius_high_deg", |job| degrees(job.confidence.map(|region| region.radius_deg[1]))),
    ("p_value", |job| Cell::number(job.great_circle_test.map(|test| test.p_value), |p| significant(p, 3))),
    ("within", |job| Cell::number(job.conditions.as_ref().and_then(|asked| asked.within), readable)),
    ("max_length", |job| Cell::number(job.conditions.as_ref().and_then(|asked| asked.max_length), readable)),
    ("share", |job| Cell::number(job.conditions.as_ref().and_then(|asked| asked.share), readable)),
    ("circles", |job| {
        Cell::number(job.conditions.as_ref().and_then(|asked| Some(asked.circles? as f64)), readable)
    }),
    ("covered_weight", |job| Cell::number(job.covered.map(|covered| covered.weight), readable)),
    ("covered_share", |job| Cell::number(job.covered.map(|covered| covered.share), readable)),
    ("arc_length", |job| Cell::number(job.arc_length(), readable)),
    ("covered_gap", |job| Cell::number(job.covered_gap(), |gap| format!("{gap:.1e}"))),
    ("mad_deg", |job| degrees(job.orientation.and_then(|plane| plane.mad_deg))),
    ("start_major_deg", |job| degrees(job.confidence.and_then(|region| Some(region.arc?.start.major_deg)))),
    ("end_major_deg", |job| degrees(job.confidence.and_then(|region| Some(region.arc?.end.major_deg)))),
    ("value_units", |job| Cell::text(job.value_units().as_deref())),
    ("existing_value", |job| Cell::number(job.existing.map(|existing| existing.value), readable)),
];

fn degrees(angle: Option<f64>) -> Cell {
    Cell::number(angle, |angle| significant(angle, 4))
}

/// Those that every table has, and those that any of these jobs has.
pub fn columns<'a>(jobs: impl Iterator<Item = &'a Entry> + Clone) -> Vec<Column<Entry>> {
    let is_filled = |(_, cell): &Column<Entry>| jobs.clone().any(|job| !matches!(cell(job), Cell::Empty));
    COLUMNS.into_iter().chain(FURTHER_COLUMNS.into_iter().filter(is_filled)).collect()
}
