//! From the arguments of `girdle solve` or `girdle evaluate` to a request.

use std::ffi::OsString;
use std::sync::{LazyLock, Mutex, PoisonError};

use clap::error::ContextKind;
use clap::{ArgAction, CommandFactory, FromArgMatches};
use pyo3::prelude::*;

use super::errors::raised;
use crate::commands::cli::{Cli, Command};
use crate::failure::Failure;
use crate::request::Request;

/// Building it takes longer than parsing with it.
static PARSER: LazyLock<Mutex<clap::Command>> =
    LazyLock::new(|| Mutex::new(Cli::command().no_binary_name(true)));

/// The request, and the number of threads if one is given.
pub fn parse(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<(Request, Option<usize>)> {
    let (request, threads, _) = match command(py, arguments)? {
        Command::Solve(args) => args.into_parts(),
        Command::Evaluate(args) => args.into_parts(),
        _ => return Err(raised(py, Failure::Refused("expected solve or evaluate".to_owned()))),
    };
    Ok((request, threads.threads))
}

pub fn command(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<Command> {
    let matches = PARSER.lock().unwrap_or_else(PoisonError::into_inner).try_get_matches_from_mut(arguments);
    let cli = matches.and_then(|mut matches| Cli::from_arg_matches_mut(&mut matches));
    Ok(cli.map_err(|error| raised(py, refusal(&error)))?.command)
}

/// clap's own first paragraph, without the placeholder that follows a flag.
fn refusal(error: &clap::Error) -> Failure {
    let whole = error.render().to_string();
    let mut message = whole.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default().to_owned();
    for context in [ContextKind::InvalidArg, ContextKind::PriorArg] {
        if let Some(usage) = error.get(context).map(ToString::to_string) {
            message = message.replace(&format!("'{usage}'"), usage.split(' ').next().unwrap_or_default());
        }
    }
    Failure::Refused(message)
}

#[derive(IntoPyObject)]
pub struct Flag {
    name: String,
    heading: Option<String>,
    /// What stands for its value in the help, unless it takes none.
    value: Option<String>,
    repeats: bool,
    choices: Vec<String>,
}

/// The long flags of a command.
#[pyfunction]
pub fn flags(command: &str) -> Vec<Flag> {
    let mut tree = Cli::command();
    tree.build();
    let arguments = tree.find_subcommand(command).into_iter().flat_map(clap::Command::get_arguments);
    let flag = |argument: &clap::Arg| {
        let (action, names) = (argument.get_action(), argument.get_value_names().unwrap_or_default());
        let choices = argument.get_possible_values().into_iter();
        Some(Flag {
            name: argument.get_long()?.to_owned(),
            heading: argument.get_help_heading().map(str::to_owned),
            value: action.takes_values().then(|| names.first().map(ToString::to_string).unwrap_or_default()),
            repeats: matches!(action, ArgAction::Append),
            choices: choices.map(|choice| choice.get_name().to_owned()).collect(),
        })
    };
    arguments.filter_map(flag).collect()
}

/// Whether a text is two angles, and so no name.
#[pyfunction]
pub fn is_position(text: &str) -> bool {
    crate::input::is_position(text)
}
