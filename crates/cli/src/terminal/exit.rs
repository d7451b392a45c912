//! The one place where the end of a command becomes an exit code.

use super::console::Console;
use super::signals;
use crate::failure::Failure;
use crate::run::Ending;

/// Reports a failure, and gives the exit code.
pub fn code(result: Result<Ending, Failure>, console: &Console) -> u8 {
    console.clear_status();
    if let Err(failure @ (Failure::Refused(_) | Failure::Unfinished(_))) = &result {
        console.error(failure);
    }
    match result {
        Err(Failure::Unfinished(_)) => 1,
        Err(Failure::Refused(_)) => 2,
        Ok(Ending::Finished) | Err(Failure::ClosedPipe) => signals::received().unwrap_or(0),
        Ok(Ending::TimeLimit) => signals::received().unwrap_or(3),
        Ok(Ending::Interrupted) => signals::received().unwrap_or(130),
    }
}
