//! `girdle batch`: many solves, each on disk as soon as it ends.

mod args;
mod counts;
mod finished;
mod folder;
mod plan;
mod queue;
mod runner;
mod shard;
mod variant;

use std::path::Path;

pub use self::args::Args;
use self::finished::Finished;
use self::folder::Folder;
use self::plan::Plan;
use super::suffix::{Expected, warn_unless_apt};
use crate::failure::Failure;
use crate::results::Journal;
use crate::run::{Ending, pool};
use crate::terminal::Console;

impl Args {
    pub fn run(self, console: &Console) -> Result<Ending, Failure> {
        if self.output == Path::new("-") {
            return Err(Failure::Refused(
                "--output must name the file that the batch resumes from".to_owned(),
            ));
        }
        warn_unless_apt(console, ("--output", &self.output), "a JSON result on each line", |expected| {
            (expected != Expected::Json)
                .then_some("for a table, run `girdle summarize` on it with --output FILE.csv")
        });
        let plan = Plan::new(&self, console)?;
        let (journal, entries) = Journal::open(&self.output, console)?;
        plan.folder.iter().try_for_each(Folder::create)?;
        let pool = pool::separate(self.threads.threads)?;
        runner::run(&plan, &Finished::among(entries), &journal, &pool, console)
    }
}
