//! Checks a request and carries it out.

mod answer;
mod assess;
mod checkpoint;
mod concentric;
mod ending;
mod found;
mod freedom;
mod host;
mod obstacles;
mod parts;
pub mod pool;
mod room;
pub mod shapes;
mod solve;
mod sweep;

#[cfg(feature = "python")]
pub use answer::{Solved, answer_from};
pub use answer::{answer, read, with_shapes};
pub use ending::Ending;
pub use found::Found;
pub use host::{Host, OnProgress, Stage};
pub use parts::fit_of;
pub use room::check_room_to_search;
#[cfg(feature = "python")]
pub use solve::Fits;
pub use solve::solve;
pub use sweep::sweep;
