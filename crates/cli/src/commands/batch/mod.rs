//! `girdle batch`: many solves, each on disk as soon as it ends.

mod finished;
mod plan;
mod queue;
mod runner;
mod shard;
mod tally;

use std::path::{Path, PathBuf};

use self::finished::Finished;
use self::plan::Plan;
use self::shard::Shard;
use crate::failure::Failure;
use crate::request::{CircleKind, ConditionArgs, InputArgs, Objective, SearchArgs, ThreadArgs, UnitArgs};
use crate::results::Journal;
use crate::run::{Ending, pool};
use crate::terminal::Console;

const EXAMPLES: &str = "\
Examples:
  girdle batch data/*.csv --objective minisum,minimax --circle any,great --output results.jsonl
  girdle batch cities.csv --group-by country --time-limit 10m --output countries.jsonl
  girdle batch faults/*.txt --group-by segment --shard 3/8 --output part-3.jsonl";

/// Solve every combination of files, groups and problems; run it again to resume
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The files of facilities
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The results file, one JSON result a line. Jobs that it holds as finished are not run again
    #[arg(long, value_name = "FILE", help_heading = "Batch")]
    output: PathBuf,

    /// One job for each value of this column or GeoJSON property, or `segment` for GMT segments
    #[arg(long, value_name = "COL", help_heading = "Batch")]
    group_by: Option<String>,

    /// Run only part K of N, with K from 1
    #[arg(long, value_name = "K/N", default_value = "1/1", help_heading = "Batch")]
    shard: Shard,

    /// What to minimise; a list such as minisum,minimax
    #[arg(long, value_enum, value_delimiter = ',', default_value = "minisum", help_heading = "Problem")]
    objective: Vec<Objective>,

    /// Which circles are allowed; a list such as any,great
    #[arg(long, value_enum, value_delimiter = ',', default_value = "any", help_heading = "Problem")]
    circle: Vec<CircleKind>,

    #[command(flatten, next_help_heading = "Problem")]
    conditions: ConditionArgs,

    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    threads: ThreadArgs,

    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    units: UnitArgs,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Ending, Failure> {
        if self.output == Path::new("-") {
            return Err(Failure::Refused(
                "--output must name the file that the batch resumes from".to_owned(),
            ));
        }
        let plan = Plan::new(&self, console)?;
        let (journal, entries) = Journal::open(&self.output, console)?;
        let pool = pool::separate(self.threads.threads)?;
        runner::run(&plan, &Finished::among(entries), &journal, &pool, console)
    }
}
