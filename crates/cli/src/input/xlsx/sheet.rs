//! The rows of a sheet, one at a time. A whole sheet as a grid could be huge for two far-apart cells.

use std::io::Cursor;
use std::ops::ControlFlow;

use calamine::{DataRef, Xlsx};

use super::archive::{Archive, damaged};
use crate::input::error::{Result, refuse};
use crate::input::limits;
use crate::input::record::{Cell, CellKind, Record, trim};

pub type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The filled cells of a row.
#[derive(Clone, Default)]
pub struct SheetRow {
    line: u32,
    cells: Vec<(usize, String, CellKind)>,
}

impl SheetRow {
    pub fn record(&self) -> Record<'_> {
        let width = self.cells.iter().map(|(column, ..)| column + 1).max().unwrap_or(0);
        let mut cells = vec![Cell::default(); width];
        for (column, text, kind) in &self.cells {
            cells[*column] = Cell { text, kind: *kind };
        }
        Record { line: self.line, cells, ..Record::default() }
    }
}

/// Calls `visit` with each row that is not blank, until it breaks.
pub fn for_each_row(
    workbook: &mut Workbook,
    archive: &Archive,
    sheet: &str,
    mut visit: impl FnMut(&SheetRow) -> Result<ControlFlow<()>>,
) -> Result<()> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut row, mut text_bytes) = (SheetRow::default(), 0);
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let (line, column) = (cell.pos.0.saturating_add(1).min(u32::MAX - 1), cell.pos.1 as usize);
        let is_placeholder =
            cell.value == DataRef::Empty || (archive.awaits_calculation && cell.value == DataRef::Float(0.0));
        let (text, kind) = match cell.formula {
            Some(_) if is_placeholder => ("=...".to_owned(), CellKind::Uncalculated),
            _ => text_of(&cell.value),
        };
        if text.is_empty() {
            continue;
        }
        // Many cells can share one long string.
        text_bytes += text.len() as u64;
        limits::check_expansion(archive.bytes.len() as u64, text_bytes)?;
        if line != row.line && !row.cells.is_empty() {
            if visit(&row)?.is_break() {
                return Ok(());
            }
            row.cells.clear();
        }
        if column.max(row.cells.len()) >= limits::COLUMNS {
            refuse!("row {line} has more columns than the limit of {}", limits::COLUMNS);
        }
        row.line = line;
        row.cells.push((column, text, kind));
    }
    if row.cells.is_empty() { Ok(()) } else { visit(&row).map(drop) }
}

fn text_of(value: &DataRef) -> (String, CellKind) {
    match value {
        DataRef::Int(number) => (number.to_string(), CellKind::Number),
        DataRef::Float(number) => (number.to_string(), CellKind::Number),
        DataRef::String(text) => (trim(text).to_owned(), CellKind::Text),
        DataRef::SharedString(text) => (trim(text).to_owned(), CellKind::Text),
        DataRef::Bool(truth) => (truth.to_string().to_uppercase(), CellKind::Text),
        DataRef::Error(error) => (error.to_string(), CellKind::Text),
        DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => (text.clone(), CellKind::Date),
        DataRef::DateTime(moment) => (date_text(moment), CellKind::Date),
        DataRef::Empty => (String::new(), CellKind::Text),
    }
}

/// A date as ISO 8601, so that it can name a facility or a group.
fn date_text(moment: &calamine::ExcelDateTime) -> String {
    /// The serial number of the last day that a spreadsheet shows, 9999-12-31.
    const LAST_DAY: f64 = 2_958_465.0;
    let days = moment.as_f64();
    if moment.is_duration() || !(1.0..=LAST_DAY).contains(&days) {
        let seconds = (days.abs() * 86_400.0).round() as u64;
        return format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    match moment.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
    }
}
