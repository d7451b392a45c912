//! The forms that a result can be written in.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::format::escape;
use super::layers::{self, Layer};
use super::map::{self, Medium};
use super::report::{Outcome, Report};
use super::summary::{Summary, text};
use super::sweep::Sweep;
use super::{geojson, residuals};
use crate::failure::Failure;

#[derive(Clone, Copy)]
pub enum Document {
    Text,
    Json,
    Geojson,
    Geopackage,
    Residuals,
    Figure,
    Page,
}

/// The same for a sweep, besides its table.
#[derive(Clone, Copy)]
pub enum SweepDocument {
    Json,
    Geojson,
    Geopackage,
    Plot,
    Figure,
    Page,
}

/// What all the documents about one outcome share.
#[derive(Clone, Copy)]
pub struct Documents<'a> {
    pub outcome: Outcome<'a>,
    /// The outcome's own. It may have been made earlier, even by another process.
    pub report: &'a Report,
}

impl Document {
    /// Refuses a path that does not suit it.
    pub fn check(self, path: &Path) -> Result<(), Failure> {
        if let Self::Geopackage = self { check_geopackage(path) } else { Ok(()) }
    }
}

impl Documents<'_> {
    pub fn write(&self, document: Document, out: &mut dyn Write, to_terminal: bool) -> io::Result<()> {
        let Self { outcome, report } = *self;
        match document {
            Document::Text => text::write(out, &Summary::new(outcome, report)),
            Document::Json => writeln!(out, "{}", escape::json(&serde_json::to_string_pretty(report)?)),
            Document::Geojson => geojson::write(out, &outcome, report),
            Document::Geopackage => {
                let kept = outcome.kept_headers();
                let mut layers = layers::of_answer(&outcome, report);
                layers.push(layers::facilities(outcome, &kept));
                write_geopackage(out, &layers, outcome)
            }
            Document::Residuals => residuals::write(out, &outcome, to_terminal),
            Document::Figure => map::write(out, Medium::Svg, &Summary::new(outcome, report)),
            Document::Page => map::write(out, Medium::Html, &Summary::new(outcome, report)),
        }
    }

    /// Each whole circle, or the arc that is cut from it, as a GeoJSON geometry.
    #[cfg(feature = "python")]
    pub fn circles(&self) -> impl serde::Serialize {
        self.outcome.fit.parts.iter().map(super::geometry::lines).map(|[whole, _]| whole).collect::<Vec<_>>()
    }

    /// All but that of the facilities.
    #[cfg(feature = "python")]
    pub fn layers(&self) -> Vec<Layer<'_>> {
        layers::of_answer(&self.outcome, self.report)
    }

    #[cfg(feature = "python")]
    pub fn residual(&self, index: usize) -> impl serde::Serialize {
        residuals::Residual::new(&self.outcome, index)
    }
}

impl SweepDocument {
    pub fn write(self, out: &mut dyn Write, sweep: &Sweep) -> io::Result<()> {
        match self {
            Self::Json => {
                let reports: Vec<_> = sweep.points.iter().map(|point| point.report).collect();
                writeln!(out, "{}", escape::json(&serde_json::to_string_pretty(&reports)?))
            }
            Self::Geojson => geojson::write_layers(out, &layers::of_sweep(sweep)),
            Self::Geopackage => write_geopackage(out, &layers::of_sweep(sweep), sweep.first().outcome),
            Self::Plot => map::write_plot(out, sweep),
            Self::Figure => map::write_routes(out, Medium::Svg, sweep),
            Self::Page => map::write_routes(out, Medium::Html, sweep),
        }
    }
}

const NO_GEOPACKAGE: &str =
    "a GeoPackage needs a build of girdle with the Cargo feature \"geopackage\"; GeoJSON does not";

/// Refuses a path that a GeoPackage cannot be written to. SQLite would apply an old file's journal to the new one, and ruin it.
pub fn check_geopackage(path: &Path) -> Result<(), Failure> {
    if cfg!(not(feature = "geopackage")) {
        return Err(Failure::Refused(NO_GEOPACKAGE.to_owned()));
    }
    let Ok(real) = super::file::resolve(path) else { return Ok(()) };
    let journals = ["-wal", "-journal"].map(|end| {
        let mut name = real.clone().into_os_string();
        name.push(end);
        PathBuf::from(name)
    });
    match journals.iter().find(|journal| journal.metadata().is_ok_and(|own| own.len() > 0)) {
        Some(journal) => Err(Failure::Unfinished(format!(
            "cannot write {}: another program has it open, or left {} behind; close it first",
            escape::shown(path),
            escape::shown(journal)
        ))),
        None => Ok(()),
    }
}

#[cfg(feature = "geopackage")]
fn write_geopackage(out: &mut dyn Write, layers: &[Layer], outcome: Outcome) -> io::Result<()> {
    super::geopackage::write(out, layers, outcome.task.is_on_earth())
}

#[cfg(not(feature = "geopackage"))]
fn write_geopackage(_: &mut dyn Write, _: &[Layer], _: Outcome) -> io::Result<()> {
    Err(io::Error::other(NO_GEOPACKAGE))
}
