//! Files that appear whole or not at all.

mod draft;
mod paths;
mod unnamed;

pub use draft::Draft;
pub use paths::{cannot_write, resolve, sync_directory_of};
