//! A row for each facility: how far it is from the circle or the arc, and where it meets it.

use std::borrow::Cow;
use std::io::{self, Write};

use rayon::prelude::*;
use serde::Serialize;

use super::format::escape;
use super::report::{Outcome, Side};
use crate::request::{LatLon, Task};

const HEADER: &str = "row,name,lat,lon,weight,side,distance,weighted_distance,foot_lat,foot_lon,along";

/// The columns that only some residuals have, and those that a layer has besides.
const OTHER_COLUMNS: [&str; 6] = ["covered", "circle", "role", "fid", "geom", "geometry"];

/// Facilities that one task formats.
const CHUNK: usize = 1024;
/// Enough to even out the threads' shares between two writes.
const CHUNKS_PER_THREAD: usize = 4;

#[derive(Serialize)]
pub struct Residual<'a> {
    pub row: u64,
    pub name: Option<Cow<'a, str>>,
    pub lat: f64,
    pub lon: f64,
    pub weight: f64,
    pub side: Side,
    pub distance: f64,
    /// The facility's term in the objective.
    pub weighted_distance: f64,
    pub foot_lat: f64,
    pub foot_lon: f64,
    /// `None` on what exists.
    pub along: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub covered: Option<bool>,
    /// In a network: the nearest part's number from 1, or 0 for what exists. For concentric circles, that of its group.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub circle: Option<usize>,
}

impl<'a> Residual<'a> {
    pub fn new(outcome: &Outcome<'a>, index: usize) -> Self {
        let Outcome { table, task: task @ Task { scale, question, .. }, .. } = *outcome;
        let facility = table.facilities()[index];
        let (lat, lon) = table.lat_lon(index);
        let connection = outcome.connection(index);
        let (foot, along) = connection.footpoint();
        let foot = LatLon::from(foot);
        let distance = scale.length(connection.signed_distance().abs());
        Self {
            row: table.row(index),
            name: table.name(index).map(Cow::from),
            lat,
            lon,
            weight: facility.weight(),
            side: connection.side().into(),
            distance,
            weighted_distance: question.objective.profile().term(facility.weight(), distance, task.within()),
            foot_lat: foot.lat,
            foot_lon: foot.lon,
            along: along.map(|along| scale.length(along)),
            covered: connection.is_covered,
            circle: outcome.fit.network.as_ref().map(|_| connection.number()),
        }
    }
}

impl Outcome<'_> {
    /// The names under which the kept columns are written. One that is taken, in any case, gets `input_` before it.
    pub fn kept_headers(&self) -> Vec<String> {
        let (names, mut headers) = (self.table.kept_names(), Vec::<String>::new());
        for name in names {
            let is_taken = |header: &String| {
                let mut taken =
                    HEADER.split(',').chain(OTHER_COLUMNS).chain(headers.iter().map(|own| &**own));
                taken.any(|own| own.eq_ignore_ascii_case(header))
                    || (header != name && names.contains(header))
            };
            let mut header = name.clone();
            while is_taken(&header) {
                header.insert_str(0, "input_");
            }
            headers.push(header);
        }
        headers
    }
}

/// A number with a sign is no formula, so it stays as it was written.
fn kept_cell(text: &str, to_terminal: bool) -> Cow<'_, str> {
    if text.parse().is_ok_and(f64::is_finite) { text.into() } else { escape::csv_cell(text, to_terminal) }
}

pub fn write(out: &mut dyn Write, outcome: &Outcome, to_terminal: bool) -> io::Result<()> {
    let (kept, mut header) = (outcome.kept_headers(), Vec::from_iter(HEADER.split(',').map(Cow::from)));
    header.extend(outcome.fit.covered.is_some().then_some("covered".into()));
    header.extend(kept.iter().map(|name| kept_cell(name, to_terminal)));
    header.extend(outcome.fit.network.is_some().then_some("circle".into()));
    let mut line = csv::Writer::from_writer(Vec::new());
    line.serialize(header)?;
    out.write_all(&line.into_inner().map_err(|error| error.into_error())?)?;
    write_in_order(out, outcome.table.facilities().len(), |buffer, indices| {
        let mut rows = csv::WriterBuilder::new().has_headers(false).from_writer(buffer);
        for index in indices {
            let mut residual = Residual::new(outcome, index);
            residual.name = outcome.table.name(index).map(|name| escape::csv_cell(name, to_terminal));
            let kept = Vec::from_iter(outcome.table.kept(index).map(|text| kept_cell(text, to_terminal)));
            let circle = residual.circle.take();
            rows.serialize((residual, kept, circle.as_slice()))?;
        }
        rows.flush()
    })
}

/// Formats the items `0..count` on every thread and writes them in order, holding only a few chunks.
pub fn write_in_order(
    out: &mut dyn Write,
    count: usize,
    format: impl Fn(&mut Vec<u8>, std::ops::Range<usize>) -> io::Result<()> + Sync,
) -> io::Result<()> {
    let mut buffers = vec![Vec::new(); CHUNKS_PER_THREAD * rayon::current_num_threads()];
    for first in (0..count).step_by(CHUNK * buffers.len()) {
        buffers.par_iter_mut().enumerate().try_for_each(|(place, buffer)| {
            let start = first + place * CHUNK;
            buffer.clear();
            if start < count { format(buffer, start..count.min(start + CHUNK)) } else { Ok(()) }
        })?;
        buffers.iter().try_for_each(|buffer| out.write_all(buffer))?;
    }
    Ok(())
}
