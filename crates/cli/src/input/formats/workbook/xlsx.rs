//! Excel's xlsx, whose sheets are read as they stream past.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible};

use super::hemispheres::{self, SignFlips};
use super::parts::{Parts, damaged};
use super::sheet::{CellBudget, Sheet, Visit, Workbook, text_of};
use crate::input::error::Result;
use crate::input::limits;
use crate::input::rows::record::{CellKind, KeptRecord};

pub struct Xlsx<'a> {
    parser: calamine::Xlsx<Cursor<&'a [u8]>>,
    awaits_calculation: bool,
}

pub fn open(bytes: &[u8]) -> Result<(Vec<Sheet>, Xlsx<'_>)> {
    let parts = Parts::read(bytes)?;
    let parser = calamine::Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = parser.sheets_metadata().iter().enumerate().map(|(index, sheet)| Sheet {
        name: sheet.name.clone(),
        is_visible: sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible,
        hidden_rows: parts.hidden_rows(index).to_vec(),
    });
    Ok((sheets.collect(), Xlsx { parser, awaits_calculation: parts.awaits_calculation }))
}

impl Workbook for Xlsx<'_> {
    fn for_each_row(&mut self, sheet: usize, visit: &mut Visit) -> Result<()> {
        let name = self.parser.sheets_metadata()[sheet].name.clone();
        let mut flipped = self.flipped_cells(&name)?.into_iter().peekable();
        let mut reader = self.parser.worksheet_cells_reader(&name).map_err(damaged)?;
        let (mut row, mut budget) = (KeptRecord::default(), CellBudget::default());
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            let line = cell.pos.0.saturating_add(1).min(u32::MAX - 1);
            let is_placeholder = cell.value == DataRef::Empty
                || (self.awaits_calculation && cell.value == DataRef::Float(0.0));
            let content = match cell.formula {
                Some(_) if is_placeholder => ("=...".to_owned(), CellKind::Uncalculated),
                _ => text_of(&cell.value.into()),
            };
            let flips = flipped.next_if(|(place, _)| *place == cell.pos).unwrap_or_default().1;
            if line != row.line && !row.cells.is_empty() {
                if visit(&row)?.is_break() {
                    return Ok(());
                }
                row.cells.clear();
            }
            row.line = line;
            budget.add(&mut row, cell.pos.1 as usize, hemispheres::apply(flips, content))?;
        }
        if row.cells.is_empty() { Ok(()) } else { visit(&row).map(drop) }
    }
}

impl Xlsx<'_> {
    /// The row and the column of each cell whose format shows a hemisphere. The parser gives styles only
    /// in a pass of their own.
    fn flipped_cells(&mut self, sheet: &str) -> Result<Vec<((u32, u32), SignFlips)>> {
        let mut reader = self.parser.worksheet_cells_reader(sheet).map_err(damaged)?;
        let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
        let flips: Vec<_> = formats
            .map(|format| format.map_or([None; 2], |format| hemispheres::flips(&format.format_code)))
            .collect();
        let mut cells = Vec::new();
        if flips.iter().any(|flips| *flips != [None; 2]) {
            while let Some((row, column, style)) = reader.next_style_id().map_err(damaged)? {
                limits::reserve(0, cells.try_reserve(1))?;
                let own = flips.get(style).filter(|flips| **flips != [None; 2]);
                cells.extend(own.map(|&flips| ((row, column), flips)));
            }
        }
        Ok(cells)
    }
}
