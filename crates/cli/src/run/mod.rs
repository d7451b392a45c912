//! Checks a request and carries it out.

mod answer;
mod assess;
mod checkpoint;
mod concentric;
mod ending;
pub mod existing;
mod found;
mod freedom;
mod host;
mod parts;
pub mod pool;
mod room;
mod solve;
mod sweep;

#[cfg(feature = "python")]
pub use answer::{Solved, answer_from};
pub use answer::{answer, read, with_existing};
pub use ending::Ending;
pub use found::Found;
pub use host::{Host, OnProgress, Stage};
pub use parts::fit_of;
pub use room::check_room_to_search;
#[cfg(feature = "python")]
pub use solve::Fits;
pub use solve::solve;
pub use sweep::sweep;
