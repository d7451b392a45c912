//! The command line, as it is typed.

use clap::{CommandFactory, Parser, Subcommand};

use super::{batch, bench, evaluate, generate, manual, solve, summarize, sweep};
use crate::failure::Failure;
use crate::run::Ending;
use crate::terminal::Console;

const AFTER_HELP: &str = "\
Examples:
  girdle solve cities.csv --weight population --map cities.svg
  girdle evaluate cities.csv --center 48.1,11.6 --radius 300km --compare
  girdle sweep cities.csv --objective coverage --within 10km..100km --plot curve.svg
  girdle batch data/*.csv --circle any,great -o results.jsonl

Exit codes:
  0              finished
  1              could not finish: a failed write, or a batch with failed jobs
  2              bad options or bad input
  3              the time limit came first; the result is printed
  129, 130, 143  SIGHUP, SIGINT or SIGTERM; the result is printed";

/// Find the best circle for weighted places on a sphere, and prove that it is the best
#[derive(Parser)]
#[command(name = "girdle", version, max_term_width = 100, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,

    /// Show no progress and no notes
    #[arg(long, short, global = true)]
    pub quiet: bool,
}

// Only the chosen command's options are built, which shortens every start.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Find the best circle
    Solve(solve::Args),
    /// Score a circle that you already have
    Evaluate(evaluate::Args),
    /// Solve every value of a list, and show what each step gains
    Sweep(sweep::Args),
    /// Solve many files, groups and problems; run it again to resume
    Batch(batch::Args),
    /// Merge batch results into one table
    Summarize(summarize::Args),
    /// Measure how a solve scales with threads
    Bench(bench::Args),
    /// Write a reproducible instance as CSV
    Generate(generate::Args),
    /// Print the JSON Schema of a result, or of a batch's line
    Schema {
        /// What it describes
        #[arg(value_enum, default_value = "result")]
        of: manual::Subject,
    },
    /// Print completions for a shell
    #[command(after_help = "Example:\n  girdle completions fish > ~/.config/fish/completions/girdle.fish")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  girdle man | man -l -")]
    Man,
}

impl Command {
    pub fn run(self, console: &Console) -> Result<Ending, Failure> {
        match self {
            Self::Solve(args) => args.run(console),
            Self::Evaluate(args) => args.run(console),
            Self::Sweep(args) => args.run(console),
            Self::Batch(args) => args.run(console),
            Self::Summarize(args) => args.run(console),
            Self::Bench(args) => args.run(console),
            Self::Generate(args) => args.run(console),
            Self::Schema { of } => manual::schema(of),
            Self::Completions { shell } => manual::completions(Cli::command(), shell),
            Self::Man => manual::man(Cli::command()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_argument_tree_is_consistent_and_every_option_has_help() {
        let mut tree = Cli::command();
        tree.build();
        for argument in tree.get_subcommands().flat_map(clap::Command::get_arguments) {
            assert!(argument.get_help().is_some(), "{}", argument.get_id());
        }
        tree.debug_assert();
    }
}
