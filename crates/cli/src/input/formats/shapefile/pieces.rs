//! Copies shapes and their rows out of the files in pieces, which any thread can parse.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8};

use super::dbf::{Dbf, Field};
use super::shapes::{self, Shapes};
use crate::input::bytes::blocks::BLOCK_BYTES;
use crate::input::error::{Result, damaged};
use crate::input::facilities::intake::Rows;
use crate::input::facilities::parallel::Held;
use crate::input::rows::record::KeptRecord;

pub struct Pieces<'a> {
    pub shapes: Shapes,
    pub dbf: Option<Dbf>,
    pub stem: &'a str,
    /// How many rows so far were marked as deleted.
    pub deleted: usize,
}

pub struct Piece {
    bytes: Vec<u8>,
    entries: Vec<Entry>,
    encoding: &'static Encoding,
}

struct Entry {
    number: u32,
    /// Its row follows it.
    shape: Range<usize>,
    is_kept: bool,
}

impl Pieces<'_> {
    /// The next piece, if there is one.
    pub fn read(&mut self) -> Result<Option<Piece>> {
        let (mut bytes, mut entries) = (Vec::new(), Vec::new());
        while let start @ ..BLOCK_BYTES = bytes.len() {
            let has_shape = self.shapes.read(&mut bytes)?;
            if self.dbf.as_ref().is_some_and(|dbf| has_shape != (dbf.rows_left > 0)) {
                let cause = format!("{}.dbf does not have one row for each shape", self.stem);
                return Err(damaged("the shapefile", cause));
            }
            if !has_shape {
                break;
            }
            let shape = start..bytes.len();
            let is_kept = self.dbf.as_mut().map_or(Ok(true), |dbf| dbf.read(&mut bytes))?;
            self.deleted += usize::from(!is_kept);
            entries.push(Entry { number: self.shapes.count, shape, is_kept });
        }
        let encoding = self.dbf.as_ref().map_or(UTF_8, Dbf::encoding);
        Ok((!entries.is_empty()).then_some(Piece { bytes, entries, encoding }))
    }
}

impl Held for Piece {
    fn bytes(&self) -> usize {
        // A vertex's row is about three times as large as the vertex.
        3 * self.bytes.len()
    }
}

impl Piece {
    pub fn fill(&self, fields: &[Field], rows: &mut Rows) -> Result<()> {
        let used = rows.reader().map(|reader| reader.layout.used_columns());
        let is_needed = |(column, _): &(usize, _)| used.as_ref().is_none_or(|used| used.contains(column));
        let (needed, mut row) =
            (Vec::from_iter(fields.iter().enumerate().filter(is_needed)), KeptRecord::default());
        for Entry { number, shape, is_kept } in &self.entries {
            shapes::parse(&self.bytes[shape.clone()], *number, row.geometry.get_or_insert_default())?;
            if *is_kept {
                let cell = |&(column, field): &(usize, &Field)| {
                    field
                        .cell(&self.bytes[shape.end..], self.encoding)
                        .map(|(text, kind)| (column, text, kind))
                };
                row.line = *number;
                row.cells.clear();
                row.cells.extend(needed.iter().filter_map(cell));
                rows.push(&row.record())?;
            }
        }
        Ok(())
    }
}
