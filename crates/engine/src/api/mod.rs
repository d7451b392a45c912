//! What goes into a solve, and the words in which every layer above answers.

mod arc_problem;
mod concentric_problem;
mod error;
mod network_problem;
mod obstacle;
mod problem;
mod settings;
mod side;
mod status;

pub use arc_problem::ArcProblem;
pub use concentric_problem::ConcentricProblem;
pub use error::Error;
pub(crate) use error::{MOST_FACILITIES, check_branch};
pub use network_problem::{Line, NetworkProblem};
pub use obstacle::{Contact, Obstacle};
pub use problem::{Distance, Facility, Objective, Problem};
pub use settings::{Method, Settings};
pub use side::Side;
pub(crate) use status::relative_gap;
pub use status::{Progress, Status};
