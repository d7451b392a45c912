//! Rows and columns of results, aligned for people or as CSV.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::escape;

/// A cell. In CSV, numbers keep every digit.
pub enum Cell {
    Empty,
    Text(String),
    /// The text marks only those that are true.
    Flag(bool),
    Number {
        exact: f64,
        readable: String,
    },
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
    columns: &[(&str, impl Fn(&Row) -> Cell)],
    rows: &[Row],
    to_terminal: bool,
) -> io::Result<()> {
    // In memory first, because the crate's errors hide a closed pipe.
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(columns.iter().map(|(heading, _)| heading))?;
    for row in rows {
        table.write_record(columns.iter().map(|(_, cell)| match cell(row) {
            Cell::Empty => String::new(),
            Cell::Flag(flag) => flag.to_string(),
            Cell::Text(text) => escape::csv_cell(&text, to_terminal).into_owned(),
            Cell::Number { exact, .. } => format!("{exact:?}").trim_end_matches(".0").to_owned(),
        }))?;
    }
    out.write_all(&table.into_inner().map_err(csv::IntoInnerError::into_error)?)
}

/// A column's heading, and then its cells.
pub struct Texts {
    pub cells: Vec<String>,
    pub is_number: bool,
}

/// The lines of a table. Text goes to the left and numbers to the right.
pub fn aligned(columns: &[Texts]) -> Vec<String> {
    let mut lines = vec![String::new(); columns.first().map_or(0, |column| column.cells.len())];
    for Texts { cells, is_number } in columns {
        let width = cells.iter().map(|text| text.width()).max().unwrap_or(0);
        for (line, text) in lines.iter_mut().zip(cells) {
            let padding = " ".repeat(width - text.width());
            line.extend(if *is_number { [&padding, text, "  "] } else { [text, &padding, "  "] });
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}

/// A column with nothing in it is left out.
pub fn write_aligned<Row>(
    out: &mut dyn Write,
    columns: &[(&str, impl Fn(&Row) -> Cell)],
    rows: &[Row],
) -> io::Result<()> {
    let texts = columns.iter().filter_map(|(heading, cell)| {
        let (mut cells, mut is_number) = (vec![heading.to_string()], false);
        cells.extend(rows.iter().map(|row| match cell(row) {
            Cell::Empty | Cell::Flag(false) => String::new(),
            Cell::Flag(true) => "yes".to_owned(),
            Cell::Text(text) => escape::terminal(&text).into_owned(),
            Cell::Number { readable, .. } => {
                is_number = true;
                readable
            }
        }));
        cells[1..].iter().any(|text| !text.is_empty()).then_some(Texts { cells, is_number })
    });
    aligned(&texts.collect::<Vec<_>>()).iter().try_for_each(|line| writeln!(out, "{line}"))
}
