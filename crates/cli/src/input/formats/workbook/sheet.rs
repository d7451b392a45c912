//! A sheet of any kind of workbook, as rows. A whole sheet as a grid could be huge for two far-apart cells.

use std::ops::ControlFlow;

use calamine::{Data, ExcelDateTime};

use crate::input::error::{Result, refuse};
use crate::input::limits;
use crate::input::rows::record::{CellKind, KeptRecord, trim};

/// Rows may be held, so memory is checked whenever so much has been read.
const BYTES_PER_CHECK: u64 = 8 << 20;

/// What holding a cell takes beside its text.
const BYTES_PER_CELL: u64 = 64;

#[derive(Default)]
pub struct Sheet {
    pub name: String,
    pub is_visible: bool,
    /// Their numbers, in order.
    pub hidden_rows: Vec<u32>,
}

/// Takes each row that is not blank, until it breaks.
pub type Visit<'a> = dyn FnMut(&KeptRecord) -> Result<ControlFlow<()>> + 'a;

pub trait Workbook {
    fn for_each_row(&mut self, sheet: usize, visit: &mut Visit) -> Result<()>;
}

/// The rows of each sheet, for a format that has to be read whole.
impl Workbook for Vec<Vec<KeptRecord>> {
    fn for_each_row(&mut self, sheet: usize, visit: &mut Visit) -> Result<()> {
        for row in &self[sheet] {
            if visit(row)?.is_break() {
                break;
            }
        }
        Ok(())
    }
}

/// Counts the cells against the limits, since many can share one long text.
#[derive(Default)]
pub struct CellBudget {
    text_bytes: u64,
    /// What they would take if they were all held.
    bytes: u64,
}

impl CellBudget {
    pub fn add(
        &mut self,
        row: &mut KeptRecord,
        column: usize,
        (text, kind): (String, CellKind),
    ) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        if column.max(row.cells.len()) >= limits::COLUMNS {
            refuse!("row {} has more columns than the limit of {}", row.line, limits::COLUMNS);
        }
        let bytes = text.len() as u64 + BYTES_PER_CELL;
        (self.text_bytes, self.bytes) = (self.text_bytes + text.len() as u64, self.bytes + bytes);
        limits::check_size(self.text_bytes)?;
        if self.bytes % BYTES_PER_CHECK < bytes {
            limits::check_memory(0, 0)?;
        }
        row.cells.push((column, text, kind));
        Ok(())
    }

    /// Keeps a row, unless it is blank.
    pub fn hold(&mut self, mut row: KeptRecord, rows: &mut Vec<KeptRecord>) -> Result<()> {
        if !row.cells.is_empty() {
            self.bytes += size_of::<KeptRecord>() as u64;
            check_held(self.bytes as usize)?;
            limits::reserve(self.bytes as usize, rows.try_reserve(1))?;
            row.cells.shrink_to_fit();
            rows.push(row);
        }
        Ok(())
    }
}

pub fn check_held(bytes: usize) -> Result<()> {
    if bytes > limits::HELD_BYTES {
        refuse!(
            "the sheets take more memory than the limit of {} MiB; save one as CSV",
            limits::HELD_BYTES >> 20
        );
    }
    Ok(())
}

pub fn text_of(value: &Data) -> (String, CellKind) {
    match value {
        Data::Int(_) | Data::Float(_) => (value.to_string(), CellKind::Number),
        Data::Bool(truth) => (truth.to_string().to_uppercase(), CellKind::Text),
        Data::DateTimeIso(text) | Data::DurationIso(text) => (text.clone(), CellKind::Date),
        Data::DateTime(moment) => (date_text(moment), CellKind::Date),
        _ => (trim(&value.to_string()).to_owned(), CellKind::Text),
    }
}

/// A date as ISO 8601, so that it can name a facility or a group.
fn date_text(moment: &ExcelDateTime) -> String {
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
