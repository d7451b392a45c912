//! How work ends when it has a result.

use girdle_engine::Status;

/// How a command ended after it wrote its results. A later one here outweighs an earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
