//! How a command ends, and the one place where that becomes an exit code.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::ExitCode;

use girdle_engine::Status;

use crate::console::Console;
use crate::input::InputError;
use crate::output::{OutputError, shown};
use crate::signals;
use crate::units::UnitError;

/// How a command ended after it wrote its results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Finished,
    TimeLimit,
    Interrupted,
}

impl From<Status> for Ending {
    fn from(status: Status) -> Self {
        match status {
            Status::TimeLimit => Self::TimeLimit,
            Status::Interrupted => Self::Interrupted,
            _ => Self::Finished,
        }
    }
}

/// Why a command did not do its job. Users' text in a message is already escaped.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// Bad options or bad input.
    #[error("{0}")]
    Refused(String),
    /// The work was sound, but could not be completed.
    #[error("{0}")]
    Unfinished(String),
    /// Whoever was reading the output has had enough.
    #[error("the output was closed")]
    ClosedPipe,
}

impl Failure {
    pub fn writing(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Unfinished(format!("cannot write {}: {error}", shown(path))),
        }
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::Refused(error.to_string())
    }
}

impl From<UnitError> for Failure {
    fn from(error: UnitError) -> Self {
        Self::Refused(error.to_string())
    }
}

impl From<OutputError> for Failure {
    fn from(error: OutputError) -> Self {
        match error {
            OutputError::Refused(message) => Self::Refused(message),
            failed => Self::Unfinished(failed.to_string()),
        }
    }
}

impl From<girdle_engine::Error> for Failure {
    fn from(error: girdle_engine::Error) -> Self {
        let hint = match error {
            girdle_engine::Error::PlaneNeedsGreatCircle => "; --distance plane needs --circle great",
            girdle_engine::Error::TooManyThroughPoints => "; give --through once or twice",
            _ => "",
        };
        Self::Refused(format!("{error}{hint}"))
    }
}

/// Reports a failure, and gives the exit code.
pub fn code(result: Result<Ending, Failure>, console: &Console) -> ExitCode {
    console.clear_status();
    if let Err(failure @ (Failure::Refused(_) | Failure::Unfinished(_))) = &result {
        console.error(failure);
    }
    ExitCode::from(match result {
        Err(Failure::Unfinished(_)) => 1,
        Err(Failure::Refused(_)) => 2,
        Ok(Ending::Finished) | Err(Failure::ClosedPipe) => signals::received().unwrap_or(0),
        Ok(Ending::TimeLimit) => signals::received().unwrap_or(3),
        Ok(Ending::Interrupted) => signals::received().unwrap_or(130),
    })
}
