//! `girdle solve`.

use std::path::PathBuf;

use girdle_engine::{Control, Method};

use crate::checkpoint::CheckpointFile;
use crate::failure::Failure;
use crate::output::OutputArgs;
use crate::request::{InputArgs, ProblemArgs, SearchArgs, ThreadArgs, UnitArgs};
use crate::run::{Ending, Task, pool};
use crate::terminal::{Console, progress};

const EXAMPLES: &str = "\
Examples:
  girdle solve cities.csv --weight population --map cities.svg
  girdle solve stations.csv --objective minimax --circle great --format json
  girdle solve towns.csv --radius 40km --through -33.9,18.4
  girdle solve big.csv --time-limit 8h --checkpoint big.checkpoint";

/// Find the best circle for the facilities in a file, and prove that it is the best
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The facilities; - is standard input
    file: PathBuf,

    #[command(flatten)]
    problem: ProblemArgs,

    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    threads: ThreadArgs,

    /// Save progress here, and resume from here; it is removed when the solve finishes
    #[arg(long, value_name = "FILE", help_heading = "Search")]
    checkpoint: Option<PathBuf>,

    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    units: UnitArgs,

    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Ending, Failure> {
        let task = Task::new(self.problem.question(&self.search), &self.search, &self.units)?;
        let checkpoint = self.checkpoint.as_deref();
        if checkpoint.is_some() && task.settings.method == Method::Weiszfeld {
            return Err(Failure::Refused("--checkpoint needs --method branch, enumerate or grid".to_owned()));
        }
        self.output.check(&self.file, checkpoint.map(|path| ("--checkpoint", path)).as_slice())?;
        let checkpoint = checkpoint.map(|path| CheckpointFile::open(path, console)).transpose()?;

        pool::join_global(self.threads.threads)?;
        let table = super::read(&self.file, &self.input, console)?;
        let solve = |control: Control| progress::solve(&task, &table, control, console);
        let solution = match &checkpoint {
            Some(file) => file.around(solve)?,
            None => solve(Control::default())?,
        };

        // The state goes first, as a scheduler's SIGKILL may be close behind. A failure to save it
        // must not cost the result.
        let state = checkpoint.as_ref().zip(solution.checkpoint.as_ref());
        let saved = state.map_or(Ok(()), |(file, state)| file.save_last(state));
        let written = self.output.write(&task.outcome(&table, &solution));
        if let (Err(failure), Err(_)) = (&saved, &written) {
            console.error(failure);
        }
        written?;
        saved?;
        let ending = Ending::from(solution.status);
        if let Some(file) = checkpoint.filter(|_| ending == Ending::Finished) {
            file.remove();
        }
        Ok(ending)
    }
}
