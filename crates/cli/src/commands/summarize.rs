//! `girdle summarize`.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::suffix::warn_unless_apt;
use crate::failure::Failure;
use crate::output::number::{count, counted, readable};
use crate::output::{Status, escape, shown, tabular};
use crate::results::{self, Entry, State};
use crate::run::Ending;
use crate::terminal::{Console, Sink, by_suffix, check_destinations, write_to};

const EXAMPLES: &str = "\
Examples:
  girdle summarize results.jsonl
  girdle summarize part-*.jsonl --format csv --output all.csv";

/// Merge batch results into one table, and name the jobs that failed or stopped early
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Results files of `girdle batch`; - is standard input
    #[arg(required = true, value_name = "RESULTS")]
    files: Vec<PathBuf>,

    /// Form of the table [default: csv if --output ends in .csv, and otherwise text]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// Write the table here, not to standard output
    #[arg(long, short, value_name = "FILE", default_value = "-", hide_default_value = true)]
    output: PathBuf,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    #[value(alias = "table")]
    Text,
    Csv,
}

/// The text table starts with these, so that a job's settings are together and each unit follows its figures.
#[rustfmt::skip]
const TEXT_FIRST: [&str; 20] = [
    "file", "group", "objective", "circle", "within", "max_length", "share", "circles", "method", "status",
    "facilities", "center_lat", "center_lon", "radius", "arc_length", "units", "value", "existing_value",
    "value_units", "covered_weight",
];
/// It leaves these out, to fit a screen. Unfinished jobs are detailed below it.
const CSV_ONLY: [&str; 5] = ["lower_bound", "gap", "covered_gap", "seconds", "error"];

impl Args {
    pub fn run(self, console: &Console) -> Result<Ending, Failure> {
        let inputs: Vec<_> = self.files.iter().map(PathBuf::as_path).collect();
        check_destinations(&inputs, &[("--output", &self.output)])?;
        let jobs = merge(&inputs, console)?;
        let mut columns = results::columns(jobs.iter());
        let format = self.format.or_else(|| by_suffix(&self.output));
        if format.is_none() {
            warn_unless_apt(console, ("--output", &self.output), "a text table", |_| {
                Some("for a spreadsheet or a program, pass --format csv and end the name in .csv")
            });
        }
        match format {
            None | Some(Format::Text) => {
                // A bounded job is finished, and says little without its gap.
                let shows_gaps = jobs.iter().any(|job| job.status == "bounded");
                columns.retain(|(heading, _)| {
                    !CSV_ONLY.contains(heading) || shows_gaps && heading.ends_with("gap")
                });
                columns.sort_by_key(|(heading, _)| {
                    TEXT_FIRST.iter().take_while(|first| *first != heading).count()
                });
                write_to(&self.output, |Sink { out, .. }| {
                    tabular::write_aligned(out, &columns, &jobs)?;
                    writeln!(out, "{}{}", if jobs.is_empty() { "" } else { "\n" }, status_lines(&jobs))
                })?;
            }
            Some(Format::Csv) => {
                write_to(&self.output, |sink| {
                    tabular::write_csv(sink.out, &columns, &jobs, sink.is_terminal)
                })?;
                console.unless_quiet(status_lines(&jobs));
            }
        }
        Ok(Ending::Finished)
    }
}

/// The latest line for each job, in an order that does not depend on how the work was split.
fn merge(paths: &[&Path], console: &Console) -> Result<Vec<Entry>, Failure> {
    let mut timeline = Vec::new();
    for &path in paths {
        let contents = if path == Path::new("-") {
            results::read(std::io::stdin(), path)?
        } else {
            let file =
                File::open(path).map_err(|error| Failure::Refused(format!("{}: {error}", shown(path))))?;
            results::read(file, path)?
        };
        if contents.is_torn {
            console.note(format_args!("{}: left out a last line that is cut short", shown(path)));
        }
        // Within a file the later line is the later result, whatever the clocks said.
        let mut time = String::new();
        for entry in contents.entries {
            if entry.job.ended > time {
                time.clone_from(&entry.job.ended);
            }
            timeline.push((time.clone(), entry));
        }
    }
    timeline.sort_by(|first, second| first.0.cmp(&second.0));
    let mut jobs = results::current(timeline.into_iter().map(|(_, entry)| entry).collect());
    jobs.sort_by_cached_key(|job| {
        let problem = [&job.objective, &job.circle, &job.method].map(String::clone);
        // No setting is negative, so its bits are ordered as it is.
        let settings = job.settings().map(|all| all.map(|setting| setting.map(f64::to_bits)));
        (
            natural_order(&job.file),
            job.group.as_deref().map(natural_order),
            problem,
            settings,
            job.job.options.clone(),
        )
    });
    Ok(jobs)
}

/// A key that puts `part-9` before `part-10`: each run of digits is led by its length.
fn natural_order(text: &str) -> Vec<u8> {
    let mut key = Vec::new();
    for run in text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            key.extend([b'0', u8::try_from(run.len()).unwrap_or(u8::MAX)]);
        }
        key.extend(run);
    }
    key
}

/// The counts, and a line for each job that needs attention.
fn status_lines(jobs: &[Entry]) -> String {
    let with = |state| count(jobs.iter().filter(|job| job.state() == state).count() as u64);
    let mut text =
        format!("{}: {} finished", counted(jobs.len() as u64, "job", "jobs"), with(State::Finished));
    if jobs.iter().any(|job| job.state() != State::Finished) {
        text += &format!(", {} stopped early, {} failed", with(State::StoppedEarly), with(State::Failed));
    }
    for job in jobs.iter().filter(|job| job.state() != State::Finished) {
        let group = job.group.as_ref().map(|group| format!(", group {group}")).unwrap_or_default();
        let detail = match (&job.error, job.cut_short, job.covered_gap().or(job.gap)) {
            (Some(error), ..) => format!("failed: {}", error.lines().next().unwrap_or_default()),
            (None, Some(cut), _) => {
                let proof =
                    if cut.search_status == Status::Optimal { "proven optimal" } else { "not proven" };
                format!("{} during {}; the circle is {proof}", job.status, cut.parts())
            }
            (None, None, Some(gap)) => format!("{} with a gap of {gap:.1e}", job.status),
            (None, None, None) => format!("{} with no bound", job.status),
        };
        let band = job.conditions.as_ref().zip(job.units).map(|(asked, unit)| {
            let length = |name, length: Option<f64>| Some(format!(", {name} {} {unit}", readable(length?)));
            let share = asked.share.map(|share| format!(", share {}", readable(share)));
            let circles = asked.circles.map(|most| format!(", {most} circles"));
            [length("within", asked.within), length("at most", asked.max_length), share, circles]
                .into_iter()
                .flatten()
                .collect::<String>()
        });
        let line = format!(
            "{}{group}, {} {}{}: {detail}",
            job.file,
            job.objective,
            job.circle,
            band.unwrap_or_default()
        );
        text += &format!("\n  {}", escape::terminal(&line));
    }
    text
}
