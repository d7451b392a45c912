//! The commands that fit in one file each.

pub mod evaluate;
pub mod generate;
pub mod manual;
pub mod solve;
pub mod summarize;

use std::path::Path;

use crate::console::Console;
use crate::exit::Failure;
use crate::input::{self, InputArgs, Table};

/// Reads a command's one file, and passes on what the reader has to say.
pub fn read(path: &Path, args: &InputArgs, console: &Console) -> Result<Table, Failure> {
    let table = input::read(path, args, None)?;
    table.notes().iter().for_each(|note| console.note(note));
    Ok(table)
}
