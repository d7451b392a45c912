//! Reads facilities and shapes from the files that people have: bytes, then rows, then facilities.
//!
//! Each module uses only those below it. The rule that they all follow is in `evidence`.
//!
//! | Module | Job |
//! |---|---|
//! | `formats` | Each format yields a header and rows. |
//! | `columns` | So do columns that are held in memory. |
//! | `facilities` | Reads the rows, and settles what only the whole file can show. |
//! | `layout` | Decides what the columns mean, from the header and the first rows. |
//! | `rows` | Rows of cells, and how text is cut into them. |
//! | `cells` | The angles, numbers and geometry that one cell can hold. |
//! | `crs` | Coordinate systems, and their conversion to degrees. |
//! | `bytes` | Decompresses and decodes a stream into blocks of text. |

mod bytes;
mod cells;
#[cfg(any(test, feature = "python"))]
pub mod columns;
mod crs;
mod error;
mod evidence;
mod facilities;
mod formats;
mod gazetteer;
mod layout;
mod limits;
mod options;
mod panics;
mod place;
mod rows;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub use error::InputError;
pub use evidence::Evidence;
pub use facilities::table::{Group, Subgroups, Table};
pub use gazetteer::{Gazetteer, task_for};
#[cfg(feature = "python")]
pub use place::is_position;

use crate::failure::Failure;
use crate::request::{InputArgs, ShapeSet};
use bytes::blocks::BLOCK_BYTES;
use bytes::source::{Metered, Source};
use bytes::stored::Location;
use error::{Refusal, Result, refuse};
use options::Options;

/// Reads a file, or standard input if `path` is `-`. Large files are parsed on the current thread pool.
///
/// `group_by` names a column, a property or `segment`, for [`Table::groups`].
pub fn read(path: &Path, args: &InputArgs, group_by: Option<&str>) -> Result<Table, InputError> {
    read_named(path, Options::new(args, group_by), false)
}

/// The same with a [`Table::digest`], for which even the columns that are not needed must be read.
pub fn read_with_digest(path: &Path, args: &InputArgs, group_by: Option<&str>) -> Result<Table, InputError> {
    read_named(path, Options::new(args, group_by), true)
}

fn read_named(path: &Path, options: Options, wants_digest: bool) -> Result<Table, InputError> {
    let location = Location { path: None, digest: wants_digest.then_some(0) };
    let is_stdin = path == Path::new("-");
    let table = if is_stdin {
        read_stream(io::stdin(), location, options, BLOCK_BYTES)
    } else {
        read_file(path, location, options)
    };
    let file = if is_stdin { "standard input".into() } else { path.to_string_lossy() };
    table.map_err(|refusal| named(refusal, &file, options))
}

/// Reads a file of points, lines or polygons, or standard input if `path` is `-`. There is at least one shape.
pub fn read_shapes(path: &Path, args: &InputArgs) -> Result<(ShapeSet, Evidence), InputError> {
    let table = read_named(path, Options { args, group_by: None, wants_shapes: true }, true)?;
    Ok((ShapeSet { digests: vec![table.digest], ..table.shapes }, table.evidence))
}

/// The same for GeoJSON or any other format in memory. Messages call it `name`.
pub fn shapes_in(bytes: &[u8], name: &str, args: &InputArgs) -> Result<(ShapeSet, Evidence), InputError> {
    let options = Options { args, group_by: None, wants_shapes: true };
    let table = read_stream(bytes, Location::default(), options, BLOCK_BYTES);
    table.map(|table| (table.shapes, table.evidence)).map_err(|refusal| named(refusal, name, options))
}

fn named(Refusal(message): Refusal, file: &str, options: Options) -> InputError {
    let message = if options.wants_shapes { message.replace("no facilities", "no shapes") } else { message };
    InputError { file: error::escaped(file, usize::MAX), message }
}

/// Fails if so many bytes cannot be had beside a table's own.
pub fn check_room_to_solve(bytes: usize) -> Result<(), Failure> {
    let room = if bytes < limits::MIB { Ok(()) } else { limits::check_memory(bytes, bytes) };
    room.map_err(|error| Failure::Refused(error.to_string()))
}

fn read_file(path: &Path, location: Location, options: Options) -> Result<Table> {
    let file = File::open(path).map_err(|error| Refusal(format!("cannot be opened: {error}")))?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        refuse!("this is a directory, not a file");
    }
    limits::check_size(metadata.len())?;
    let location = Location { path: metadata.is_file().then_some(path), ..location };
    read_stream(file, location, options, BLOCK_BYTES)
}

fn read_stream(
    stream: impl Read + Send,
    mut location: Location,
    options: Options,
    block_bytes: usize,
) -> Result<Table> {
    let mut hashed = Metered::new(stream, "the file", location.digest.is_some());
    let source = Source::new(Box::new(&mut hashed))?.decompressed()?;
    let mut table = formats::read(source, &mut location, options, block_bytes)?;
    table.digest = hashed.digest() ^ location.digest.unwrap_or(0);
    Ok(table)
}
