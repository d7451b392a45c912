//! `girdle bench`: how the time of one solve falls with more threads.

mod ceiling;
mod critical_path;
mod measure;
mod plot;
mod scaling;

use std::path::PathBuf;

use self::measure::Measurement;
use self::scaling::{Format, Scaling};
use super::suffix::warn_unless_apt;
use crate::failure::Failure;
use crate::input;
use crate::output::number::counted;
use crate::output::shown;
use crate::request::{Request, values};
use crate::run::{self, Ending, pool};
use crate::terminal::{Console, by_suffix, check_destinations, write_to};

const EXAMPLES: &str = "\
Examples:
  girdle bench big.csv --threads 1,2,4,8 --plot scaling.svg
  girdle bench small.csv --circle great --method enumerate --repeats 9 -o times.csv";

/// Time one solve on several numbers of threads
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The thread counts, such as 1,2,4 [default: the powers of two up to the cores, and the cores]
    #[arg(long, value_name = "N", value_delimiter = ',', value_parser = values::threads, help_heading = "Bench")]
    threads: Vec<usize>,

    /// Timed solves for each thread count
    #[arg(long, value_name = "N", default_value = "5", value_parser = values::count, help_heading = "Bench")]
    repeats: u64,

    /// Form of the result [default: by the suffix of --output, and otherwise text]
    #[arg(long, value_enum, help_heading = "Bench")]
    format: Option<Format>,

    /// Write the result here, not to standard output
    #[arg(long, short, value_name = "FILE", default_value = "-", hide_default_value = true)]
    #[arg(help_heading = "Bench")]
    output: PathBuf,

    /// Draw the speed-up in this .svg file
    #[arg(long, value_name = "FILE", help_heading = "Bench")]
    plot: Option<PathBuf>,

    /// For the project's own benchmarks
    #[arg(long, hide = true)]
    critical_path: bool,

    #[command(flatten)]
    request: Request,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Ending, Failure> {
        let request = &self.request;
        let task = request.task()?;
        self.check_destinations()?;
        if self.format.or_else(|| by_suffix(&self.output)).is_none() {
            warn_unless_apt(console, ("--output", &self.output), "a text table", |_| {
                Some("pass --format csv or --format json, or --plot FILE.svg for a picture")
            });
        }
        if self.critical_path {
            let times = critical_path::measure(request, task, console)?;
            write_to(&self.output, |sink| writeln!(sink.out, "{times}"))?;
            return Ok(Ending::Finished);
        }
        let (cores, thread_counts) = (pool::cores(), self.thread_counts());
        if let Some(most) = thread_counts.last().filter(|&&most| most > cores) {
            let cores = counted(cores as u64, "core", "cores");
            console
                .warning(format_args!("{most} threads exceed the {cores} here, so expect no gain from them"));
        }

        let readers = pool::separate(None)?;
        let task = readers.install(|| run::with_shapes(task, request, console))?;
        let table = readers.install(|| run::read(request, console))?;
        drop(readers);
        let task = input::task_for(&task, &table)?;
        let Measurement { ending, first, runs } =
            measure::measure(&task, &table, &thread_counts, self.repeats, console)?;
        if ending != Ending::Finished {
            console.warning("a solve stopped early; only the solves that finished before it are reported");
        }
        let Some(first) = first else { return Ok(ending) };
        let first = run::fit_of(&task, &table, first);
        let scaling = Scaling {
            schema: 1,
            file: request.file.to_string_lossy().into_owned(),
            objective: task.question.objective,
            circle: task.question.circle,
            method: task.method,
            facilities: table.facilities().len(),
            units: task.scale.unit(),
            value: task.printed(first.value),
            is_exact: first.is_exact,
            cores,
            simd: first.stats.simd,
            warnings: table.warnings().to_vec(),
            advice: scaling::advice(&runs),
            runs,
        };
        scaling.advice.iter().for_each(|advice| console.note(advice));
        let format = self.format.or_else(|| by_suffix(&self.output)).unwrap_or(Format::Text);
        write_to(&self.output, |sink| scaling.write(sink, format))?;
        if let Some(path) = &self.plot {
            write_to(path, |sink| plot::write(sink.out, &scaling))?;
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
        check_destinations(&self.request.inputs(), &outputs)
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
