//! The `girdle` command: read a file, call the engine, write the result.

mod args;
mod batch;
mod bench;
mod checkpoint;
mod columns;
mod commands;
mod console;
mod exit;
mod input;
mod output;
mod pool;
mod progress;
mod results;
mod signals;
mod task;
mod units;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    signals::install();
    let args::Cli { command, quiet } = args::Cli::parse();
    let console = console::Console::new(quiet);
    exit::code(command.run(&console), &console)
}
