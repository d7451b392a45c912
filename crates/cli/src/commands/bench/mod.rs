//! `girdle bench`: how the time of one solve falls with more threads.

mod measure;
mod plot;

use std::io::{self, Write};
use std::path::PathBuf;

use serde::Serialize;

use self::measure::{Measurement, Timing};
use crate::commands;
use crate::failure::Failure;
use crate::output::number::{count, counted, readable, significant};
use crate::output::tabular::{self, Cell, Column};
use crate::output::{check_destinations, escape, shown, write_to};
use crate::request::{
    CircleKind, InputArgs, Method, Objective, ProblemArgs, SearchArgs, Unit, UnitArgs, values,
};
use crate::run::{Ending, Task, pool};
use crate::terminal::Console;

const EXAMPLES: &str = "\
Examples:
  girdle bench big.csv --threads 1,2,4,8 --plot scaling.svg
  girdle bench small.csv --objective minimax --method enumerate --repeats 9 --format csv";

/// Time one solve on several numbers of threads
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The facilities; - is standard input
    file: PathBuf,

    /// The thread counts, such as 1,2,4 [default: the powers of two up to the cores, and the cores]
    #[arg(long, value_name = "N", value_delimiter = ',', value_parser = values::threads, help_heading = "Bench")]
    threads: Vec<usize>,

    /// Timed solves for each thread count
    #[arg(long, value_name = "N", default_value = "5", value_parser = values::count, help_heading = "Bench")]
    repeats: u64,

    /// Form of the result
    #[arg(long, value_enum, default_value = "text", help_heading = "Bench")]
    format: Format,

    /// Write the result here, not to standard output
    #[arg(long, value_name = "FILE", default_value = "-", hide_default_value = true, help_heading = "Bench")]
    output: PathBuf,

    /// Draw the speed-up in this .svg file
    #[arg(long, value_name = "FILE", help_heading = "Bench")]
    plot: Option<PathBuf>,

    #[command(flatten)]
    problem: ProblemArgs,

    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    units: UnitArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    #[value(alias = "table")]
    Text,
    Csv,
    Json,
}

/// The JSON result.
#[derive(Serialize)]
struct Scaling {
    schema: u32,
    file: String,
    objective: Objective,
    circle: CircleKind,
    method: Method,
    facilities: usize,
    units: Unit,
    value: f64,
    cores: usize,
    simd: &'static str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
    runs: Vec<Timing>,
}

const COLUMNS: [Column<Timing>; 7] = [
    ("threads", |run| whole(run.threads as u64)),
    ("repeats", |run| whole(run.seconds.len() as u64)),
    ("median_seconds", |run| Cell::number(Some(run.median_seconds), |time| significant(time, 3))),
    ("speedup", |run| Cell::number(Some(run.speedup), |ratio| format!("{ratio:.2}"))),
    ("efficiency", |run| Cell::number(Some(run.efficiency), |part| format!("{:.0}%", 100.0 * part))),
    ("cells", |run| whole(run.cells)),
    ("candidates", |run| whole(run.candidates)),
];

fn whole(number: u64) -> Cell {
    Cell::Number { exact: number as f64, readable: count(number) }
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Ending, Failure> {
        let task = Task::new(self.problem.question(&self.search), &self.search, &self.units)?;
        self.check_destinations()?;
        let (cores, thread_counts) = (pool::cores(), self.thread_counts());
        if let Some(most) = thread_counts.last().filter(|&&most| most > cores) {
            let cores = counted(cores as u64, "core", "cores");
            console
                .warning(format_args!("{most} threads exceed the {cores} here, so expect no gain from them"));
        }

        pool::join_global(None)?;
        let table = commands::read(&self.file, &self.input, console)?;
        let Measurement { ending, first, runs } =
            measure::measure(&task, &table, &thread_counts, self.repeats, console)?;
        if ending != Ending::Finished {
            console.warning("a solve stopped early; only the solves that finished before it are reported");
        }
        let Some(first) = first else { return Ok(ending) };
        let scaling = Scaling {
            schema: 1,
            file: self.file.to_string_lossy().into_owned(),
            objective: task.question.objective,
            circle: task.question.circle,
            method: task.question.method,
            facilities: table.facilities().len(),
            units: task.scale.unit(),
            value: task.scale.value(first.value, task.question.objective.into()),
            cores,
            simd: first.stats.simd,
            warnings: table.warnings().to_vec(),
            runs,
        };
        write_to(&self.output, |out| scaling.write(out, self.format))?;
        if let Some(path) = &self.plot {
            write_to(path, |out| plot::write(out, &scaling))?;
        }
        Ok(ending)
    }

    fn check_destinations(&self) -> Result<(), Failure> {
        let mut outputs = vec![("--output", self.output.as_path())];
        if let Some(plot) = &self.plot {
            if !plot.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("svg")) {
                return Err(Failure::Refused(format!("--plot {} must end in .svg", shown(plot))));
            }
            outputs.push(("--plot", plot));
        }
        Ok(check_destinations(&[&self.file], &outputs)?)
    }

    /// Rising, and each once.
    fn thread_counts(&self) -> Vec<usize> {
        let mut counts = self.threads.clone();
        if counts.is_empty() {
            let cores = pool::cores();
            counts.extend((0..=cores.ilog2()).map(|power| 1 << power).chain([cores]));
        }
        counts.sort_unstable();
        counts.dedup();
        counts
    }
}

impl Scaling {
    fn subject(&self) -> String {
        let Self { objective, circle, method, .. } = self;
        let facilities = counted(self.facilities as u64, "facility", "facilities");
        format!("{facilities}, {objective}, {circle} circle, method {method}")
    }

    fn machine(&self) -> String {
        format!("{} with {}", counted(self.cores as u64, "core", "cores"), self.simd)
    }

    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        match format {
            Format::Text => {
                writeln!(out, "{}: {}\n{}\n", escape::terminal(&self.file), self.subject(), self.machine())?;
                tabular::write_aligned(out, &COLUMNS, &self.runs)?;
                let power = if self.objective == Objective::Squares { "²" } else { "" };
                writeln!(out, "\nEvery run found the value {} {}{power}.", readable(self.value), self.units)
            }
            Format::Csv => tabular::write_csv(out, &COLUMNS, &self.runs),
            Format::Json => writeln!(out, "{}", escape::json(&serde_json::to_string_pretty(self)?)),
        }
    }
}
