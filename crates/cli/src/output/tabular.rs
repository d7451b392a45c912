//! Rows and columns of results, aligned for people or as CSV.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::escape;

/// A cell. In CSV, numbers keep every digit.
pub enum Cell {
    Empty,
    Text(String),
    Number { exact: f64, readable: String },
}

impl Cell {
    pub fn text(text: Option<&str>) -> Self {
        text.map_or(Self::Empty, |text| Self::Text(text.to_owned()))
    }

    pub fn number(number: Option<f64>, readable: impl FnOnce(f64) -> String) -> Self {
        number.map_or(Self::Empty, |exact| Self::Number { exact, readable: readable(exact) })
    }
}

/// A heading, and how to get that column's cell from a row.
pub type Column<Row> = (&'static str, fn(&Row) -> Cell);

pub fn write_csv<Row>(
    out: &mut dyn Write,
    columns: &[Column<Row>],
    rows: &[Row],
    to_terminal: bool,
) -> io::Result<()> {
    // In memory first, because the crate's errors hide a closed pipe.
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(columns.iter().map(|(heading, _)| heading))?;
    for row in rows {
        table.write_record(columns.iter().map(|(_, cell)| match cell(row) {
            Cell::Empty => String::new(),
            Cell::Text(text) => escape::csv_cell(&text, to_terminal).into_owned(),
            Cell::Number { exact, .. } => format!("{exact:?}").trim_end_matches(".0").to_owned(),
        }))?;
    }
    out.write_all(&table.into_inner().map_err(csv::IntoInnerError::into_error)?)
}

/// Text goes to the left and numbers to the right. A column with nothing in it is left out.
pub fn write_aligned<Row>(out: &mut dyn Write, columns: &[Column<Row>], rows: &[Row]) -> io::Result<()> {
    let mut lines = vec![String::new(); rows.len() + 1];
    for (heading, cell) in columns {
        let mut is_numeric = false;
        let mut texts = vec![(*heading).to_owned()];
        texts.extend(rows.iter().map(|row| match cell(row) {
            Cell::Empty => String::new(),
            Cell::Text(text) => escape::terminal(&text).into_owned(),
            Cell::Number { readable, .. } => {
                is_numeric = true;
                readable
            }
        }));
        if texts[1..].iter().all(String::is_empty) {
            continue;
        }
        let width = texts.iter().map(|text| text.width()).max().unwrap_or(0);
        for (line, text) in lines.iter_mut().zip(&texts) {
            let padding = " ".repeat(width - text.width());
            line.extend(if is_numeric { [&padding, text, "  "] } else { [text, &padding, "  "] });
        }
    }
    lines.iter().filter(|line| !line.is_empty()).try_for_each(|line| writeln!(out, "{}", line.trim_end()))
}
