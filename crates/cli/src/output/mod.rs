//! Everything that is written about a result.

mod arc;
mod destination;
pub mod escape;
pub mod number;
mod outcome;
mod question;
mod report;
mod summary;
mod text;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
pub use destination::{OutputError, check_destinations, write_to};
pub use outcome::Outcome;
pub use question::{CircleKind, Distance, LatLon, Method, Objective, Question};
pub use report::{Report, Status, schema};
use summary::Summary;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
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
}

impl OutputArgs {
    /// Call this before the long work. `others` are more `(option, path)` that the command will write,
    /// such as a checkpoint.
    pub fn check(&self, input: &Path, others: &[(&str, &Path)]) -> Result<(), OutputError> {
        let own = [("--output", &self.output)];
        let own = own.into_iter().filter_map(|(option, path)| Some((option, path.as_deref()?)));
        check_destinations(&[input], &own.chain(others.iter().copied()).collect::<Vec<_>>())
    }

    /// Writes everything that was asked for. One failure does not stop the rest.
    pub fn write(&self, outcome: &Outcome) -> Result<(), OutputError> {
        let report = outcome.report();
        write_to(self.output.as_deref().unwrap_or(Path::new("-")), |out| match self.format {
            Format::Text => text::write(out, &report, &Summary::new(outcome, &report)),
            Format::Json => write_json(out, &report),
        })
    }
}

fn write_json(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    writeln!(out, "{}", escape::json(&serde_json::to_string_pretty(report)?))
}
