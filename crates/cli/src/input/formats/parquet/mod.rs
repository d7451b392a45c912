//! Parquet and GeoParquet. Only the columns that could count are decoded for the first rows, and only those
//! that do count for the rest.

mod chunk;
mod file;
mod geo;

use std::borrow::Cow;

use parquet::column::reader::ColumnReader;
use parquet::schema::types::ColumnDescriptor;

use super::layers;
use crate::input::bytes::stored::Stored;
use crate::input::cells::geometry::Geometry;
use crate::input::error::Result;
use crate::input::facilities::intake::{self, Rows};
use crate::input::facilities::table::Table;
use crate::input::layout::{self, Heading, Layout, SAMPLE_ROWS, pairs};
use crate::input::options::Options;
use crate::input::panics;
use crate::input::rows::record::{Cell, Record, Separator};
use chunk::Chunk;
use file::{File, THING};
use geo::Shapes;

/// A column of so many numbers is as large as a block of text, and stays in a core's cache.
const ROWS_PER_PIECE: usize = 8192;

struct Reading {
    file: File,
    shapes: Option<Shapes>,
    /// For each column of the table, which leaves the geometry out, that of the file.
    columns: Vec<usize>,
}

/// Some rows of the columns that are needed.
struct Piece {
    first_line: u32,
    rows: usize,
    /// By the column of the file.
    chunks: Vec<Option<Chunk>>,
}

struct Pieces<'a> {
    file: &'a File,
    /// The columns that are needed, each with its reader in the current group of rows.
    readers: Vec<(usize, Option<ColumnReader>)>,
    groups_begun: usize,
    left_in_group: usize,
    rows_read: usize,
}

pub fn read(stored: Stored, options: Options) -> Result<Table> {
    let file = File::open(stored)?;
    let about = file.metadata.file_metadata();
    let mut names: Vec<_> = about.schema_descr().columns().iter().map(|column| name_of(column)).collect();
    let shapes = Shapes::find(about)?.filter(|shapes| shapes.is_declared || pairs::usual(&names).is_empty());
    let of_shapes = shapes.as_ref().map_or(Vec::new(), |shapes| shapes.columns.clone());
    let columns: Vec<_> = (0..names.len()).filter(|column| !of_shapes.contains(column)).collect();
    names = columns.iter().map(|&column| std::mem::take(&mut names[column])).collect();
    let reading = Reading { file, shapes, columns };
    intake::read(options, Separator::Grid, |intake| {
        let heading = match &reading.shapes {
            Some(own) => {
                layers::heading(names, own.system.clone(), "the geometry has no coordinate system", intake)
            }
            None => Heading::declared(names, None),
        };
        let may_count = layout::columns_that_may_count(&heading, options);
        let sampled =
            may_count.into_iter().filter_map(|column| reading.columns.get(column)).chain(&of_shapes);
        let readers = sampled.map(|&column| (column, None)).collect();
        let mut pieces =
            Pieces { file: &reading.file, readers, groups_begun: 0, left_in_group: 0, rows_read: 0 };
        intake.heading = Some(heading);
        let fill = |piece: Piece, rows: &mut Rows| reading.fill(&piece, rows);
        while pieces.rows_read < SAMPLE_ROWS
            && let Some(piece) = pieces.read(SAMPLE_ROWS).transpose()
        {
            intake.push_pieces([piece].into_iter(), |_| 0, fill)?;
        }
        pieces.readers.retain(|(own, _)| match reading.columns.binary_search(own) {
            Ok(column) => intake.needs(column),
            Err(_) => intake.needs(reading.columns.len()),
        });
        intake.push_pieces(std::iter::from_fn(|| pieces.read(ROWS_PER_PIECE).transpose()), |_| 0, fill)
    })
}

/// A field of a struct is called `location.lat`, and a list by its own name.
fn name_of(column: &ColumnDescriptor) -> String {
    let is_filler = |part: &str| column.max_rep_level() > 0 && ["list", "element", "item"].contains(&part);
    let parts =
        column.path().parts().iter().enumerate().filter(|(depth, part)| *depth == 0 || !is_filler(part));
    parts.map(|(_, part)| part.trim()).collect::<Vec<_>>().join(".")
}

impl Pieces<'_> {
    fn read(&mut self, most: usize) -> Result<Option<Piece>> {
        let (file, schema) = (self.file, self.file.metadata.file_metadata().schema_descr());
        while self.left_in_group == 0 {
            let Some(group) = file.metadata.row_groups().get(self.groups_begun) else { return Ok(None) };
            (self.groups_begun, self.left_in_group) = (self.groups_begun + 1, group.num_rows() as usize);
            self.readers.iter_mut().for_each(|(_, reader)| *reader = None);
        }
        let (group, rows) = (self.groups_begun - 1, most.min(self.left_in_group));
        let mut chunks: Vec<_> = schema.columns().iter().map(|_| None).collect();
        for (column, reader) in &mut self.readers {
            chunks[*column] = Some(panics::contain(THING, || {
                let opened = reader.take().map_or_else(|| file.column(group, *column), Ok)?;
                Chunk::read(reader.insert(opened), &schema.columns()[*column], rows)
            })?);
        }
        let first_line = self.rows_read as u32 + 1;
        (self.rows_read, self.left_in_group) = (self.rows_read + rows, self.left_in_group - rows);
        Ok(Some(Piece { first_line, rows, chunks }))
    }
}

impl Reading {
    fn fill(&self, piece: &Piece, rows: &mut Rows) -> Result<()> {
        let chunk = |column: usize| piece.chunks[*self.columns.get(column)?].as_ref();
        let of_shapes = self.shapes.iter().flat_map(|shapes| &shapes.columns);
        let of_shapes: Vec<_> = of_shapes.filter_map(|&column| piece.chunks[column].as_ref()).collect();
        let shapes = self.shapes.as_ref().filter(|_| !of_shapes.is_empty());
        let layout = rows.reader().map(|reader| reader.layout);
        let angles = layout.and_then(Layout::number_columns);
        let angles = angles.and_then(|[latitude, longitude]| chunk(latitude).zip(chunk(longitude)));
        let plain_shapes = shapes.filter(|_| layout.is_some_and(Layout::has_plain_geometry));
        let [weight, name, group] = layout.map_or([None; 3], |layout| {
            [layout.weight, layout.name, layout.group].map(|column| column.map(chunk))
        });
        if let Some(reader) = rows.reader() {
            reader.stretch.part.rows.reserve(piece.rows);
        }
        let mut geometry = Geometry::default();
        for (row, line) in (0..piece.rows).zip(piece.first_line..) {
            let degrees = match (angles, plain_shapes) {
                (Some((latitude, longitude)), _) => {
                    latitude.number(row).zip(longitude.number(row)).map(Into::into)
                }
                (_, Some(shapes)) => shapes.point(&of_shapes, row).map(|[x, y]| [y, x]),
                _ => None,
            };
            let label = |chunk: Option<Option<_>>| {
                chunk.flatten().map_or(Cow::Borrowed(""), |chunk| Chunk::cell(chunk, row).0)
            };
            if let Some(reader) = rows.reader()
                && let Some((degrees, weight)) =
                    degrees.zip(weight.map_or(Some(1.0), |chunk| chunk?.number(row)))
                && reader.read_numbers(line, degrees, weight, [&label(name), &label(group)])
            {
                continue;
            }
            shapes.map_or(Ok(()), |shapes| shapes.read(&of_shapes, row, line, &mut geometry))?;
            let texts = (0..self.columns.len()).map(|column| chunk(column).map(|chunk| chunk.cell(row)));
            let texts: Vec<_> = texts.map(Option::unwrap_or_default).collect();
            let cells = texts.iter().map(|(text, kind)| Cell { text, kind: *kind }).collect();
            rows.push(&Record { line, cells, geometry: shapes.map(|_| &geometry), ..Record::default() })?;
        }
        Ok(())
    }
}
