//! Finds the column that a flag names.

use crate::input::error::{Result, VALUE_LENGTH, escaped, listed, quoted, refuse};

/// The names of a table's columns, which are empty if it has no header, and how many there are.
#[derive(Clone, Copy)]
pub struct Header<'a> {
    pub names: &'a [String],
    pub width: usize,
    pub is_keyed: bool,
}

/// Whether a name is the one wanted, in any case and however its spaces and lines are broken.
pub fn is_called(name: &str, wanted: &str) -> bool {
    let folded = |text| {
        str::split_whitespace(text).flat_map(|word| word.chars().chain([' '])).flat_map(char::to_lowercase)
    };
    folded(name).eq(folded(wanted))
}

impl Header<'_> {
    pub fn name(&self, column: usize) -> &str {
        self.names.get(column).map_or("", String::as_str)
    }

    /// "column 2 (lon)", or "column 2" with no header.
    pub fn describe(&self, column: usize) -> String {
        match (self.name(column), self.is_keyed) {
            ("", true) => "geometry".to_owned(),
            ("", false) => format!("column {}", column + 1),
            (name, true) => format!("property {}", quoted(name)),
            (name, false) => format!("column {} ({})", column + 1, escaped(name, VALUE_LENGTH)),
        }
    }

    pub fn columns_where(&self, matches: impl Fn(&str) -> bool) -> Vec<usize> {
        (0..self.names.len()).filter(|&column| matches(&self.names[column])).collect()
    }

    /// One column, or several that make one angle, as in `2+3`.
    pub fn select_parts(&self, flag: &str, wanted: &str) -> Result<Vec<usize>> {
        let parts = || wanted.split('+').map(|part| self.select(flag, part)).collect::<Result<_>>();
        self.select(flag, wanted).map(|column| vec![column]).or_else(|whole| parts().map_err(|_| whole))
    }

    /// The columns that `--keep` names, each once. A header may itself hold a comma.
    pub fn select_kept(&self, lists: &[String]) -> Result<Vec<usize>> {
        let mut columns = Vec::new();
        for list in lists {
            let is_whole = self.select("", list).is_ok();
            for wanted in list.split(|mark| mark == ',' && !is_whole) {
                let column = self.select("--keep", wanted.trim())?;
                columns.extend((!columns.contains(&column)).then_some(column));
            }
        }
        Ok(columns)
    }

    /// The header of a column, or else one such as `column_3`.
    pub fn title(&self, column: usize) -> String {
        if self.name(column).is_empty() { format!("column_{}", column + 1) } else { self.name(column).into() }
    }

    /// The column with this header, or else with this number from 1.
    pub fn select(&self, flag: &str, wanted: &str) -> Result<usize> {
        let mut found = self.columns_where(|name| name == wanted);
        if found.is_empty() {
            found = self.columns_where(|name| is_called(name, wanted));
        }
        if found.is_empty() {
            found = self
                .columns_where(|name| name.split_once(" (").is_some_and(|(bare, _)| is_called(bare, wanted)));
        }
        let shown = quoted(wanted);
        match (&found[..], wanted.parse::<usize>()) {
            (&[column], _) => Ok(column),
            (&[one, other, ..], _) => {
                refuse!(
                    "{flag} {shown}: columns {} and {} both have that name; pass a number",
                    one + 1,
                    other + 1
                )
            }
            (_, Ok(number)) if (1..=self.width).contains(&number) => Ok(number - 1),
            _ if self.is_keyed => {
                refuse!(
                    "{flag} {shown}: there is no such property; the properties are {}",
                    listed(self.names)
                )
            }
            (_, Ok(number)) => refuse!("{flag} {number}: the columns are numbered from 1 to {}", self.width),
            _ if self.names.is_empty() => refuse!("{flag} {shown}: there is no header; pass a column number"),
            _ => refuse!("{flag} {shown}: there is no such column; the columns are {}", listed(self.names)),
        }
    }
}
