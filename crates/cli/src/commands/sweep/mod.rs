//! `girdle sweep`.

mod table;

use std::io;
use std::path::{Path, PathBuf};

use super::delivery::{check_binary, check_map_options, map_kind};
use super::suffix::warn_unless_apt;
use crate::failure::Failure;
use crate::input;
use crate::output::{Document, Sweep, SweepDocument, shown};
use crate::request::{CertaintyArgs, Listed, Lists, MapArgs, Request, ThreadArgs};
use crate::run::{self, Ending, pool};
use crate::terminal::{Console, Sink, by_suffix, check_destinations, write_to};
use table::Table;

const EXAMPLES: &str = "\
Examples:
  girdle sweep towns.csv --max-length 200km,400km,600km --circle great --plot curve.svg
  girdle sweep towns.csv --objective coverage --within 5km,10km --radius 50km..200km --steps 4
  girdle sweep towns.csv --radius 0 --circles 1..5 --map depots.html";

/// Solve every value of a list or a range, and show what each step gains
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    request: Listed<Request>,

    #[command(flatten)]
    certainty: CertaintyArgs,

    #[command(flatten)]
    threads: ThreadArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    map: MapArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// Form of the results [default: by the suffix of --output, and otherwise text]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// Write the results here, not to standard output
    #[arg(long, short, value_name = "FILE", default_value = "-", hide_default_value = true)]
    output: PathBuf,

    /// Draw the curves (.svg), with any gap, and mark where the route jumps
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,

    /// Draw the routes together (.svg), or on a page where each can be chosen (.html)
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Csv,
    Json,
    Geojson,
    Gpkg,
}

/// A picture, after its option and its path.
pub type Wanted<'a> = (&'static str, &'a Path, SweepDocument);

impl OutputArgs {
    pub fn pictures(&self) -> Result<Vec<Wanted<'_>>, Failure> {
        let mut pictures = Vec::new();
        if let Some(path) = self.plot.as_deref() {
            if !matches!(map_kind(path), Ok(Document::Figure)) {
                return Err(Failure::Refused(format!("--plot {} must end in .svg", shown(path))));
            }
            pictures.push(("--plot", path, SweepDocument::Plot));
        }
        if let Some(path) = self.map.as_deref() {
            let is_page = matches!(map_kind(path)?, Document::Page);
            pictures.push(("--map", path, if is_page { SweepDocument::Page } else { SweepDocument::Figure }));
        }
        Ok(pictures)
    }

    /// Refuses facilities that no one map shows for every route.
    pub fn suited(&self, table: input::Table) -> Result<input::Table, Failure> {
        if self.map.is_some() && (table.kind().is_axial || table.kind().convention.is_some()) {
            let why = "a sweep's --map shows routes on the ground, so it does not go with axes or orientations; \
                       `girdle batch --output-dir` draws each point";
            return Err(Failure::Refused(why.to_owned()));
        }
        Ok(table)
    }
}

impl Args {
    pub fn into_parts(self) -> (Request, Lists, ThreadArgs, OutputArgs) {
        let mut request = Request { map: self.map, ..self.request.rest };
        request.question.certainty = self.certainty;
        (request, self.request.lists, self.threads, self.output)
    }

    pub fn run(self, console: &Console) -> Result<Ending, Failure> {
        let (request, lists, threads, wanted) = self.into_parts();
        let (pictures, path) = (wanted.pictures()?, wanted.output.as_path());
        let is_titled_plot = wanted.plot.is_some() && request.map.overlay.is_empty();
        check_map_options(&request.map, wanted.map.is_some() || is_titled_plot, "--map FILE.svg")?;
        let others = pictures.iter().map(|&(option, path, _)| (option, path));
        check_destinations(
            &request.inputs(),
            &[("--output", path)].into_iter().chain(others).collect::<Vec<_>>(),
        )?;
        let format = wanted.format.or_else(|| by_suffix(path)).unwrap_or_else(|| {
            let advice = "pass --format csv, json, geojson or gpkg, or for a picture --plot or --map";
            warn_unless_apt(console, ("--output", path), "a text table", |_| Some(advice));
            Format::Text
        });
        if let Format::Gpkg = format {
            check_binary(path)?;
        }

        pool::join_global(threads.threads)?;
        let swept = run::sweep(|| wanted.suited(run::read(&request, console)?), &request, &lists, console)?;
        let (sweep, file) = (swept.sweep(), request.file.to_string_lossy());
        let mut written = write_to(path, |sink| write(sink, format, &sweep, &file));
        if written.is_err() && path != Path::new("-") {
            // The solves may have taken hours.
            let _ = write_to(Path::new("-"), |sink| write(sink, Format::Json, &sweep, &file));
        }
        for (_, path, picture) in pictures {
            written = written.and(write_to(path, |sink| picture.write(sink.out, &sweep)));
        }
        written?;
        match &swept.failure {
            Some(failure) => Err(Failure::Unfinished(failure.to_string())),
            None => Ok(swept.ending),
        }
    }
}

fn write(Sink { out, is_terminal }: Sink, format: Format, sweep: &Sweep, file: &str) -> io::Result<()> {
    match format {
        Format::Text => Table::new(sweep, file)?.write_text(out),
        Format::Csv => Table::new(sweep, file)?.write_csv(out, is_terminal),
        Format::Json => SweepDocument::Json.write(out, sweep),
        Format::Geojson => SweepDocument::Geojson.write(out, sweep),
        Format::Gpkg => SweepDocument::Geopackage.write(out, sweep),
    }
}
