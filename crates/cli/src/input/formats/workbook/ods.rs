//! OpenDocument spreadsheets. All the sheets are in one stream of XML, so they are read whole.
//!
//! A row or a cell may stand for a million like it, so only those that are filled are kept.

use std::collections::HashSet;

use super::hemispheres;
use super::sheet::{CellBudget, Sheet};
use crate::input::bytes::blocks::Blocks;
use crate::input::error::{Result, refuse};
use crate::input::formats::xml::walk::{Step, walk};
use crate::input::limits;
use crate::input::rows::record::{CellKind, KeptRecord, trim};

#[derive(Default)]
struct Reading {
    sheets: Vec<Sheet>,
    rows: Vec<Vec<KeptRecord>>,
    budget: CellBudget,
    /// The name of the last style, and those of the styles that hide a sheet.
    style: String,
    hiding_styles: HashSet<String>,
    /// The row that is open, how many it stands for, and whether they are hidden.
    row: KeptRecord,
    height: u32,
    is_hidden: bool,
    column: usize,
    cell: Option<Cell>,
}

#[derive(Default)]
struct Cell {
    depth: usize,
    width: usize,
    /// What is stored, where that is not the text that is shown.
    value: Option<(String, CellKind)>,
    has_formula: bool,
    shown: String,
    is_in_paragraph: bool,
}

pub fn open(content: Blocks) -> Result<(Vec<Sheet>, Vec<Vec<KeptRecord>>)> {
    let mut reading = Reading::default();
    walk(content, |step| reading.step(step))?;
    Ok((reading.sheets, reading.rows))
}

impl Reading {
    fn step(&mut self, step: &Step) -> Result<()> {
        if let Some(cell) = self.cell.take_if(|cell| cell.depth == step.depth) {
            return self.close_cell(cell);
        }
        if let Some(cell) = &mut self.cell {
            return cell.step(step);
        }
        let attribute = |name| step.attribute(name).unwrap_or_default();
        match (step.opens(), step.name) {
            (true, "style") => self.style = attribute("name").into(),
            (true, "table-properties")
                if attribute("display") == "false" && self.hiding_styles.len() < limits::LAYERS =>
            {
                self.hiding_styles.insert(self.style.clone());
            }
            (true, "table") if self.sheets.len() == limits::LAYERS => {
                refuse!("there are more sheets than the limit of {}", limits::LAYERS)
            }
            (true, "table") => {
                let is_visible = !self.hiding_styles.contains(&*attribute("style-name"));
                self.sheets.push(Sheet { name: attribute("name").into(), is_visible, ..Sheet::default() });
                self.rows.push(Vec::new());
                self.row.line = 1;
            }
            (true, "table-row") => {
                self.height = attribute("number-rows-repeated").parse().unwrap_or(1);
                (self.is_hidden, self.column) =
                    (matches!(&*attribute("visibility"), "collapse" | "filter"), 0);
            }
            (false, "table-row") => self.close_row()?,
            (true, "table-cell" | "covered-table-cell") => self.cell = Some(Cell::open(step)),
            _ => {}
        }
        Ok(())
    }

    fn close_cell(&mut self, cell: Cell) -> Result<()> {
        let shown = trim(&cell.shown);
        let content = match cell.value {
            // A number that is shown with its minus needs no letter to give the sign.
            Some(number) if shown.contains(char::is_alphabetic) && !shown.contains(['-', '−']) => {
                hemispheres::apply(hemispheres::flips(&format!("{shown};{shown}")), number)
            }
            Some(value) => value,
            None if cell.has_formula && shown.is_empty() => ("=...".to_owned(), CellKind::Uncalculated),
            None => (shown.to_owned(), CellKind::Text),
        };
        let columns = self.column..self.column.saturating_add(cell.width);
        self.column = columns.end;
        columns
            .take_while(|_| !content.0.is_empty())
            .try_for_each(|column| self.budget.add(&mut self.row, column, content.clone()))
    }

    fn close_row(&mut self) -> Result<()> {
        let (cells, lines) =
            (std::mem::take(&mut self.row.cells), self.row.line..self.row.line.saturating_add(self.height));
        self.row.line = lines.end;
        let Some((sheet, rows)) = self.sheets.last_mut().zip(self.rows.last_mut()) else { return Ok(()) };
        for line in lines.clone().take_while(|_| !cells.is_empty()) {
            limits::check_count(lines.end as usize)?;
            let mut row = KeptRecord { line, ..KeptRecord::default() };
            cells.iter().try_for_each(|(column, text, kind)| {
                self.budget.add(&mut row, *column, (text.clone(), *kind))
            })?;
            self.budget.hold(row, rows)?;
            sheet.hidden_rows.extend(self.is_hidden.then_some(line));
        }
        Ok(())
    }
}

impl Cell {
    fn open(step: &Step) -> Self {
        let (mut cell, mut is_text) = (Self { depth: step.depth, width: 1, ..Self::default() }, false);
        for (name, value) in step.attributes() {
            match name {
                "number-columns-repeated" => cell.width = value.parse().unwrap_or(1),
                "formula" => cell.has_formula = true,
                "value-type" => is_text |= value == "string" || value == "error",
                "value" => cell.value = Some((value.into(), CellKind::Number)),
                "date-value" | "time-value" => {
                    cell.value = Some((value.replace("T00:00:00", ""), CellKind::Date))
                }
                _ => {}
            }
        }
        Self { value: cell.value.filter(|_| !is_text), has_formula: cell.has_formula && !is_text, ..cell }
    }

    /// Only the cell's own paragraphs count, and not those of a comment or a drawing.
    fn step(&mut self, step: &Step) -> Result<()> {
        if self.is_in_paragraph {
            self.shown.push_str(step.text);
        }
        match step.name {
            "p" if step.depth == self.depth + 1 => {
                self.is_in_paragraph = step.opens();
                self.shown.extend((!step.opens()).then_some('\n'));
            }
            "s" | "tab" | "line-break" if self.is_in_paragraph && step.opens() => self.shown.push(' '),
            _ => {}
        }
        if self.shown.len() > limits::LINE_BYTES {
            refuse!("a text in the workbook {}", limits::too_long());
        }
        Ok(())
    }
}
