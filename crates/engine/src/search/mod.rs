//! What the searches share: their job, the incumbent, the monitor and the cell queue. It knows no method, and no kind of
//! answer.

mod dive;
mod drive;
mod first;
mod frontier;
mod incumbent;
mod job;
mod memory;
mod monitor;
mod queue;
mod saved;
mod task;
mod tolerance;
mod workers;

pub(crate) use dive::{BYTES_PER_CAP, Dive, Node};
pub(crate) use drive::{Finish, search};
pub(crate) use first::{ANY_GAP, any_allowed};
pub(crate) use incumbent::{Candidate, Incumbent};
pub(crate) use job::{Job, Outcome};
pub(crate) use memory::{Reusable, Spares};
pub(crate) use monitor::{Flag, Monitor, Standing};
pub(crate) use queue::{Queue, SavedQueue};
pub(crate) use saved::{Saves, Snapshot};
pub(crate) use task::{Brancher, IncumbentView, TaskContext};
pub(crate) use tolerance::Tolerance;
