//! Reads facilities from the files that people have. A file is read exactly or refused.
//!
//! Bytes become blocks of text (`stream`), and a format's reader (`text`, `xlsx`, `geojson` or
//! `tsplib`) turns those into rows. Tables get their meaning from `columns` and their values from
//! `cells`. `collector` then settles what only the whole file can show, and makes the [`Table`].

mod cells;
mod collector;
mod columns;
mod error;
mod evidence;
mod findings;
mod format;
mod geojson;
mod labels;
mod limits;
mod place;
mod problem;
mod record;
mod rows;
mod segments;
mod stream;
mod stretch;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod tsplib;
mod xlsx;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub use error::InputError;
pub use table::{Group, Table};

use crate::request::InputArgs;
use error::{Refusal, Result, refuse};
use format::TextFormat;
use stream::blocks::{BLOCK_BYTES, Blocks};
use stream::encoding::Decoder;
use stream::source::{Hashed, Source};

/// What the caller asked for.
#[derive(Clone, Copy)]
struct Request<'a> {
    args: &'a InputArgs,
    group_by: Option<&'a str>,
}

/// Reads a file, or standard input if `path` is `-`. Large text is parsed on the current thread pool.
///
/// `group_by` names a column, a GeoJSON property or `segment`, for [`Table::groups`].
pub fn read(path: &Path, args: &InputArgs, group_by: Option<&str>) -> std::result::Result<Table, InputError> {
    let request = Request { args, group_by };
    let is_stdin = path == Path::new("-");
    let table =
        if is_stdin { read_stream(io::stdin(), request, BLOCK_BYTES) } else { read_file(path, request) };
    table.map_err(|Refusal(message)| {
        let file = if is_stdin { "standard input".into() } else { path.to_string_lossy() };
        InputError { file: error::escaped(&file, usize::MAX), message }
    })
}

fn read_file(path: &Path, request: Request) -> Result<Table> {
    let file = File::open(path).map_err(|error| Refusal(format!("cannot be opened: {error}")))?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        refuse!("this is a directory, not a file");
    }
    limits::check_size(metadata.len())?;
    read_stream(file, request, BLOCK_BYTES)
}

fn read_stream(stream: impl Read + Send, request: Request, block_bytes: usize) -> Result<Table> {
    let mut hashed = Hashed::new(stream);
    let source = Source::new(Box::new(&mut hashed))?.decompressed()?;
    format::refuse_foreign(&source.head)?;
    let mut table = if format::is_zip(&source.head) {
        xlsx::read(source.into_reader(), request)?
    } else {
        read_text(source, request, block_bytes)?
    };
    table.digest = hashed.digest();
    Ok(table)
}

fn read_text(source: Source, request: Request, block_bytes: usize) -> Result<Table> {
    let (decoder, source) = Decoder::new(source, request.args.encoding.as_deref())?;
    let format = format::of_text(&source.head)?;
    let block_bytes = if source.is_short { block_bytes.min(source.head.len() + 1) } else { block_bytes };
    let mut blocks = Blocks::new(source.into_reader(), decoder, block_bytes);
    let mut table = match format {
        TextFormat::Table => text::read(&mut blocks, request),
        TextFormat::GeoJson => geojson::read(&mut blocks, request),
        TextFormat::Tsplib => tsplib::read(&mut blocks, request),
    }?;
    table.notes.extend(blocks.decoder.note());
    if request.args.sheet.is_some() {
        table.notes.push("--sheet was not used, since this is not a workbook".to_owned());
    }
    Ok(table)
}
