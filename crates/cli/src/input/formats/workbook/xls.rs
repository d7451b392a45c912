//! Excel's older xls, which is read whole.

use std::io::{Cursor, Read};

use calamine::{Data, Reader, SheetType, SheetVisible, Xls, XlsError};

use super::biff::BookScan;
use super::hemispheres;
use super::sheet::{CellBudget, Sheet, check_held, text_of};
use crate::input::error::{Refusal, Result, damaged, refuse};
use crate::input::limits;
use crate::input::rows::record::KeptRecord;

pub const THING: &str = "the xls workbook";

const LOCKED: &str =
    "this is a workbook with a password, or another kind of document; save it as xlsx or CSV";

pub fn open(bytes: &[u8]) -> Result<(Vec<Sheet>, Vec<Vec<KeptRecord>>)> {
    let mut scan = scan(bytes)?;
    check_held(scan.held)?;
    limits::check_room(scan.held)?;
    let mut parser = Xls::new(Cursor::new(bytes)).map_err(|error| match error {
        XlsError::Password => Refusal(LOCKED.to_owned()),
        error => damaged(THING, error),
    })?;
    let (mut sheets, mut all, mut budget) = (Vec::new(), Vec::new(), CellBudget::default());
    for (about, found) in parser.sheets_metadata().to_vec().into_iter().zip(&mut scan.sheets) {
        let (grid, mut rows) =
            (parser.worksheet_range(&about.name).map_err(|error| damaged(THING, error))?, Vec::new());
        let (top, left) = grid.start().unwrap_or_default();
        for (index, cells) in (top..).zip(grid.rows()) {
            let mut row = KeptRecord { line: index + 1, ..KeptRecord::default() };
            for (column, value) in (left..).zip(cells).filter(|(_, value)| **value != Data::Empty) {
                let flips = found.flipped.get(&[index, column]).copied().unwrap_or_default();
                budget.add(&mut row, column as usize, hemispheres::apply(flips, text_of(value)))?;
            }
            budget.hold(row, &mut rows)?;
        }
        let is_visible = about.typ == SheetType::WorkSheet && about.visible == SheetVisible::Visible;
        found.hidden_rows.sort_unstable();
        let hidden_rows = std::mem::take(&mut found.hidden_rows);
        sheets.push(Sheet { name: about.name, is_visible, hidden_rows });
        all.push(rows);
    }
    Ok((sheets, all))
}

fn scan(bytes: &[u8]) -> Result<BookScan> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(|error| damaged(THING, error))?;
    let Ok(stream) = file.open_stream("Workbook").or_else(|_| file.open_stream("Book")) else {
        refuse!("{LOCKED}")
    };
    let mut records = Vec::new();
    limits::check_room(4 * bytes.len())?;
    stream.take(bytes.len() as u64).read_to_end(&mut records).map_err(|error| damaged(THING, error))?;
    match BookScan::of(&records) {
        Some(scan) if scan.is_locked => refuse!("{LOCKED}"),
        scan => scan.ok_or_else(|| damaged(THING, "its records do not fit together")),
    }
}
