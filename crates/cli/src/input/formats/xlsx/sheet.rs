//! The rows of a sheet, one at a time. A whole sheet as a grid could be huge for two far-apart cells.

use std::io::Cursor;
use std::ops::ControlFlow;

use calamine::{DataRef, Xlsx};

use super::archive::{Archive, damaged};
use super::letters;
use crate::input::cells::angle::Axis;
use crate::input::error::{Refusal, Result, refuse};
use crate::input::limits;
use crate::input::rows::record::{CellKind, KeptRecord, trim};

/// The rows of a sample are held whole, so memory is checked whenever so much text has been read.
const BYTES_PER_CHECK: u64 = 8 << 20;

pub type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// Calls `visit` with each row that is not blank, until it breaks.
pub fn for_each_row(
    workbook: &mut Workbook,
    archive: &Archive,
    sheet: &str,
    mut visit: impl FnMut(&KeptRecord) -> Result<ControlFlow<()>>,
) -> Result<()> {
    let mut turned = turned_cells(workbook, sheet)?.into_iter().peekable();
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut row, mut text_bytes) = (KeptRecord::default(), 0);
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let (line, column) = (cell.pos.0.saturating_add(1).min(u32::MAX - 1), cell.pos.1 as usize);
        let is_placeholder =
            cell.value == DataRef::Empty || (archive.awaits_calculation && cell.value == DataRef::Float(0.0));
        let (text, mut kind) = match cell.formula {
            Some(_) if is_placeholder => ("=...".to_owned(), CellKind::Uncalculated),
            _ => text_of(&cell.value),
        };
        if let Some((_, turns)) =
            turned.next_if(|(place, _)| *place == cell.pos).filter(|_| kind == CellKind::Number)
        {
            kind = turns[usize::from(text.starts_with('-'))].map_or(kind, CellKind::Turned);
        }
        if text.is_empty() {
            continue;
        }
        // Many cells can share one long string.
        text_bytes += text.len() as u64;
        limits::check_size(text_bytes)?;
        if text_bytes % BYTES_PER_CHECK < text.len() as u64 {
            limits::check_memory(0, 0)?;
        }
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

/// A cell's row and column, and what its format does to the sign.
type Turned = ((u32, u32), [Option<Axis>; 2]);

/// The cells whose formats show a hemisphere. The parser gives styles only in a pass of their own.
fn turned_cells(workbook: &mut Workbook, sheet: &str) -> Result<Vec<Turned>> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
    let turns: Vec<_> = formats
        .map(|format| format.map_or([None; 2], |format| letters::turns(&format.format_code)))
        .collect();
    let mut cells = Vec::new();
    if turns.iter().any(|turns| *turns != [None; 2]) {
        while let Some((row, column, style)) = reader.next_style_id().map_err(damaged)? {
            cells.try_reserve(1).map_err(|_| Refusal(limits::NO_MEMORY.into()))?;
            cells.extend(
                turns.get(style).filter(|turns| **turns != [None; 2]).map(|&turns| ((row, column), turns)),
            );
        }
    }
    Ok(cells)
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
