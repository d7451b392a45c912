//! A row of cells, from text or from a sheet.

use std::borrow::Cow;

use crate::input::cells::angle::Axis;
use crate::input::cells::flaw::Flaw;
use crate::input::cells::geometry::{Geometry, Role};

#[derive(Clone, Debug, Default)]
pub struct Record<'a> {
    pub line: u32,
    pub kind: RecordKind,
    /// The row as it is in the file. A sheet has none.
    pub raw: &'a str,
    pub cells: Vec<Cell<'a>>,
    /// The geometry that a layer keeps apart from its cells.
    pub geometry: Option<&'a Geometry>,
    /// Its number among the features or records, where many may share a line.
    pub number: Option<u32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RecordKind {
    #[default]
    Row,
    /// A row that a quoted cell carries over several lines.
    Multiline,
    /// A line that starts with `#`. The mark is part of its first cell.
    Comment,
    /// A line that starts with `>`, which in a GMT table starts a segment.
    Segment,
    /// No text, but a format's word on what the next rows make. Only shapes and subgroups need it, and the latter take its
    /// raw text for a name.
    Run(Role),
    /// A line that opens a quote which nothing closes.
    Unclosed,
}

/// A cell, without its quotes and the spaces around it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cell<'a> {
    pub text: &'a str,
    pub kind: CellKind,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CellKind {
    #[default]
    Text,
    /// Text in which every quote is doubled.
    Escaped,
    /// Stored as a number, so its point is certainly decimal.
    Number,
    /// A number that its format shows with the letter of a hemisphere that changes its sign.
    SignFlipped(Axis),
    Date,
    /// A formula that no spreadsheet has worked out yet.
    Uncalculated,
}

/// What tells one cell from the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    /// Each one ends a cell, which may be empty.
    Delimiter(u8),
    /// Runs of tabs that line the columns up.
    Tabs,
    /// Runs of spaces and tabs.
    Blanks,
    /// Nothing: the cells of a sheet cannot shift.
    Grid,
}

impl Separator {
    /// Whether an empty cell leaves no trace, so that later cells move left.
    pub fn is_aligned(self) -> bool {
        matches!(self, Self::Tabs | Self::Blanks)
    }

    /// What users call the thing that a row's number counts.
    pub fn row_noun(self) -> &'static str {
        if self == Self::Grid { "row" } else { "line" }
    }
}

impl<'a> Record<'a> {
    /// The cell in a column, or an empty one if the row is shorter.
    #[inline]
    pub fn cell(&self, column: usize) -> Cell<'a> {
        self.cells.get(column).copied().unwrap_or_default()
    }

    /// Whether it is neither a comment nor the start of a segment.
    pub fn is_row(&self) -> bool {
        !matches!(self.kind, RecordKind::Comment | RecordKind::Segment | RecordKind::Run(_))
    }

    /// Where a cell of text starts in the raw row.
    pub fn offset(&self, cell: Cell) -> usize {
        cell.text.as_ptr().addr() - self.raw.as_ptr().addr()
    }

    pub fn texts(&self) -> Vec<String> {
        self.cells.iter().map(|cell| cell.label().into_owned()).collect()
    }

    /// Some cells, with spaces between them.
    pub fn joined(&self, columns: impl Iterator<Item = usize>) -> String {
        columns.map(|column| self.cell(column).label()).collect::<Vec<_>>().join(" ")
    }

    /// The whole row, for a message.
    pub fn display(&self) -> Cow<'a, str> {
        if !self.raw.is_empty() {
            return trim(self.raw).into();
        }
        let filled: Vec<_> =
            self.cells.iter().map(|cell| cell.text).filter(|text| !text.is_empty()).collect();
        filled.join(", ").into()
    }
}

/// A record that outlives the text that it came from.
#[derive(Clone, Default)]
pub struct KeptRecord {
    pub line: u32,
    pub kind: RecordKind,
    pub raw: String,
    /// The column, the text and the kind of each cell. Empty ones may be left out.
    pub cells: Vec<(usize, String, CellKind)>,
    pub geometry: Option<Geometry>,
    pub number: Option<u32>,
}

impl KeptRecord {
    pub fn new(record: &Record) -> Self {
        let cells =
            record.cells.iter().enumerate().map(|(column, cell)| (column, cell.text.into(), cell.kind));
        let Record { line, kind, raw, geometry, number, .. } = *record;
        Self { line, kind, raw: raw.to_owned(), cells: cells.collect(), geometry: geometry.cloned(), number }
    }

    pub fn record(&self) -> Record<'_> {
        let width = self.cells.iter().map(|(column, ..)| column + 1).max().unwrap_or(0);
        let mut cells = vec![Cell::default(); width];
        for (column, text, kind) in &self.cells {
            cells[*column] = Cell { text, kind: *kind };
        }
        let Self { line, kind, number, .. } = *self;
        Record { line, kind, raw: &self.raw, cells, geometry: self.geometry.as_ref(), number }
    }
}

impl<'a> Cell<'a> {
    #[inline]
    pub fn plain(text: &'a str) -> Self {
        Self { text: trim(text), kind: CellKind::Text }
    }

    #[inline]
    pub fn is_stored_number(self) -> bool {
        matches!(self.kind, CellKind::Number | CellKind::SignFlipped(_))
    }

    /// The text as its author meant it.
    #[inline]
    pub fn label(self) -> Cow<'a, str> {
        if self.kind == CellKind::Escaped { self.text.replace("\"\"", "\"").into() } else { self.text.into() }
    }

    /// The text, if it may be read as a number.
    #[inline]
    pub fn value(self) -> Result<&'a str, Flaw> {
        match self.kind {
            CellKind::Date => Err(Flaw::Date),
            CellKind::Uncalculated => Err(Flaw::Uncalculated),
            _ if self.text.is_empty() => Err(Flaw::Missing),
            _ => Ok(self.text),
        }
    }
}

/// Strips spaces, and the invisible marks that pasting and joining files leave behind.
#[inline]
pub fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] | [] => text,
        _ => text.trim_matches(|character: char| character.is_whitespace() || is_invisible(character)),
    }
}

/// A logger's padding, the end-of-file mark of DOS, marks of no width or of direction, and the byte-order mark.
fn is_invisible(character: char) -> bool {
    matches!(character, '\0' | '\u{1a}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{feff}')
}
