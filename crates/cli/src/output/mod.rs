//! Everything that is written about a result.

mod arc;
mod curve;
mod destination;
pub mod escape;
mod geojson;
mod map;
pub mod number;
mod outcome;
mod report;
mod residuals;
mod summary;
pub mod tabular;
mod text;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
pub use destination::{OutputError, check_destinations, shown, write_to};
pub use outcome::Outcome;
pub use report::{Report, schema};
use summary::Summary;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Geojson,
}

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// Form of the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Write the result here, not to standard output
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Write a CSV row for each facility: its side, distance and footpoint
    #[arg(long, value_name = "FILE")]
    residuals: Option<PathBuf>,

    /// Draw a figure (.svg) or an interactive globe (.html)
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
}

impl OutputArgs {
    /// Call this before the long work. `others` are more `(option, path)` that the command will write,
    /// such as a checkpoint.
    pub fn check(&self, input: &Path, others: &[(&str, &Path)]) -> Result<(), OutputError> {
        self.map.as_deref().map(map::Kind::of).transpose()?;
        let own = [("--output", &self.output), ("--residuals", &self.residuals), ("--map", &self.map)];
        let own = own.into_iter().filter_map(|(option, path)| Some((option, path.as_deref()?)));
        check_destinations(&[input], &own.chain(others.iter().copied()).collect::<Vec<_>>())
    }

    /// Writes everything that was asked for, the result first. One failure does not stop the rest.
    pub fn write(&self, outcome: &Outcome) -> Result<(), OutputError> {
        let arc = outcome.covering_arc();
        let report = outcome.report_with(&arc);
        if !report.value.is_finite() {
            let advice = "divide the weights by a common factor";
            return Err(OutputError::Refused(format!("the value overflows in {}: {advice}", report.units)));
        }
        let summary = Summary::new(outcome, &report);
        let standard_output = Path::new("-");

        let result = write_to(self.output.as_deref().unwrap_or(standard_output), |out| match self.format {
            Format::Text => text::write(out, &report, &summary),
            Format::Json => write_json(out, &report),
            Format::Geojson => geojson::write(out, outcome, &report, &arc),
        });
        if result.is_err() && self.output.is_some() {
            // The solve may have taken hours. The first failure is the one to report.
            let _ = write_to(standard_output, |out| write_json(out, &report));
        }
        let residuals = self.residuals.as_deref().map_or(Ok(()), |path| {
            write_to(path, |out| residuals::write(out, outcome, &arc, destination::may_be_terminal(path)))
        });
        let map = self.map.as_deref().map_or(Ok(()), |path| {
            let kind = map::Kind::of(path)?;
            write_to(path, |out| kind.write(out, &map::Scene::new(*outcome, &report, &summary, &arc)))
        });
        result.and(residuals).and(map)
    }
}

fn write_json(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    writeln!(out, "{}", escape::json(&serde_json::to_string_pretty(report)?))
}
