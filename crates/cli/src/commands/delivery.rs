//! What `solve` and `evaluate` share: they answer one request, and write the answer where it is wanted.

use std::io::{IsTerminal, stdout};
use std::path::{Path, PathBuf};

use super::suffix::{Expected, rename_to_csv, warn_unless_apt};
use crate::failure::Failure;
use crate::output::{Document, Documents, Outcome, check_geopackage, shown};
use crate::request::{MapArgs, Request, ThreadArgs};
use crate::run::{self, Ending, pool};
use crate::terminal::{Console, Delivery, by_suffix, check_destinations, write_to};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Geojson,
    Gpkg,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum MapFormat {
    Svg,
    #[value(alias = "htm")]
    Html,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// Form of the result [default: by the suffix of --output, and otherwise text]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// Write the result here, not to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Write a CSV row for each facility: its side, distance and footpoint
    #[arg(long, value_name = "FILE")]
    residuals: Option<PathBuf>,

    /// Draw a figure (.svg) or an interactive page (.html): a map, or for orientations a stereonet
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
}

/// A document, and where it goes.
struct Output<'a> {
    option: &'static str,
    path: &'a Path,
    document: Document,
}

impl OutputArgs {
    /// The result comes first.
    fn outputs(&self) -> Result<Vec<Output<'_>>, Failure> {
        let path = self.output.as_deref().unwrap_or(Path::new("-"));
        let document = match self.format.or_else(|| by_suffix(path)) {
            None | Some(Format::Text) => Document::Text,
            Some(Format::Json) => Document::Json,
            Some(Format::Geojson) => Document::Geojson,
            Some(Format::Gpkg) => check_binary(path).map(|()| Document::Geopackage)?,
        };
        let mut outputs = vec![Output { option: "--output", path, document }];
        if let Some(path) = &self.residuals {
            outputs.push(Output { option: "--residuals", path, document: Document::Residuals });
        }
        if let Some(path) = &self.map {
            outputs.push(Output { option: "--map", path, document: map_kind(path)? });
        }
        Ok(outputs)
    }

    fn warn_of_suffixes(&self, console: &Console) {
        let is_text_by_default = |path: &&Path| self.format.or_else(|| by_suffix(path)).is_none();
        if let Some(path) = self.output.as_deref().filter(is_text_by_default) {
            warn_unless_apt(console, ("--output", path), "the text summary", |expected| {
                Some(advice(expected))
            });
        }
        if let Some(path) = &self.residuals {
            warn_unless_apt(console, ("--residuals", path), "CSV", |expected| match expected {
                Expected::Gis => Some(advice(expected)),
                _ => rename_to_csv(expected),
            });
        }
    }
}

/// For a GeoPackage.
pub fn check_binary(path: &Path) -> Result<(), Failure> {
    if path == Path::new("-") && stdout().is_terminal() {
        return Err(Failure::Refused("a GeoPackage is no text; pass --output FILE.gpkg".to_owned()));
    }
    check_geopackage(path)
}

pub fn map_kind(path: &Path) -> Result<Document, Failure> {
    match by_suffix(path) {
        Some(MapFormat::Svg) => Ok(Document::Figure),
        Some(MapFormat::Html) => Ok(Document::Page),
        None => Err(Failure::Refused(format!("--map {} must end in .svg or .html", shown(path)))),
    }
}

/// Refuses options that would do nothing. `remedy` asks for a map.
pub fn check_map_options(map: &MapArgs, has_map: bool, remedy: &str) -> Result<(), Failure> {
    match map.option() {
        Some(option) if !has_map => {
            Err(Failure::Refused(format!("{option} is for a map, so it needs {remedy}")))
        }
        _ => Ok(()),
    }
}

fn advice(expected: Expected) -> &'static str {
    match expected {
        Expected::Csv | Expected::Table => "for a table of the facilities, pass --residuals FILE.csv",
        Expected::Json => "for a program to read, pass --format json",
        Expected::Gis => "for a GIS, pass --format geojson or gpkg, and end the name of --output likewise",
        Expected::Picture => "for a picture, pass --map FILE.svg or --map FILE.html",
    }
}

pub fn answer(
    request: &Request,
    threads: &ThreadArgs,
    wanted: &OutputArgs,
    console: &Console,
) -> Result<Ending, Failure> {
    let outputs = wanted.outputs()?;
    check_map_options(&request.map, wanted.map.is_some(), "--map FILE.svg")?;
    let mut destinations: Vec<_> = outputs.iter().map(|output| (output.option, output.path)).collect();
    destinations.extend(request.checkpoint.as_deref().map(|path| ("--checkpoint", path)));
    check_destinations(&request.inputs(), &destinations)?;
    wanted.warn_of_suffixes(console);

    pool::join_global(threads.threads)?;
    let answer = run::answer(request, console)?;
    let written = deliver(answer.solved.outcome(), &outputs);
    if let (Some(failure), Err(_)) = (&answer.failed_save, &written) {
        console.error(failure);
    }
    if written? == Delivery::Whole {
        answer.was_delivered();
    }
    let ending = answer.solved.fits.ending();
    answer.failed_save.map_or(Ok(ending), Err)
}

/// One failure does not stop the rest, and the first is the one to report.
fn deliver(outcome: Outcome, outputs: &[Output]) -> Result<Delivery, Failure> {
    let documents = Documents { outcome, report: &outcome.report()? };
    let write = |path, document| write_to(path, |sink| documents.write(document, sink.out, sink.is_terminal));
    let mut all = Ok(Delivery::Whole);
    for (index, &Output { path, document, .. }) in outputs.iter().enumerate() {
        let written = write(path, document);
        if index == 0 && written.is_err() && path != Path::new("-") {
            // The solve may have taken hours.
            let _ = write(Path::new("-"), Document::Json);
        }
        all = all.and_then(|earlier| Ok(written?.min(earlier)));
    }
    all
}
