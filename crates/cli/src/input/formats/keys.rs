//! Makes a header and rows of records that each bring their own keys.
//!
//! The keys of the first records are the columns. A later key counts only if it could change the reading.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

use parking_lot::RwLock;

use crate::input::layout::{self, header::is_called};
use crate::input::limits;
use crate::input::options::Options;
use crate::input::rows::record::{Cell, CellKind, trim};

pub struct Property<'a> {
    pub key: Cow<'a, str>,
    pub text: Cow<'a, str>,
    pub kind: CellKind,
}

pub struct Keys<'a> {
    pub names: Vec<String>,
    columns: HashMap<String, usize>,
    wanted: Vec<&'a str>,
    /// The keys that were met in rows and are no columns.
    late: RwLock<BTreeSet<String>>,
}

impl<'a> Keys<'a> {
    pub fn new(options: Options<'a>) -> Self {
        let (names, columns, late) = Default::default();
        Self { names, columns, wanted: layout::wanted_names(options), late }
    }

    /// Makes a column of a key. A name that is wanted has one column, however each record spells it.
    pub fn learn(&mut self, key: &str) {
        if self.columns.contains_key(key) || (self.names.len() >= limits::COLUMNS && !self.is_wanted(key)) {
            return;
        }
        let is_exact = |name: &str| self.wanted.contains(&name);
        let is_twin = |name: &String| is_called(name, key) && !(is_exact(name) && is_exact(key));
        let twin = self.is_wanted(key).then(|| self.names.iter().position(is_twin)).flatten();
        match twin {
            Some(column) if is_exact(key) => self.names[column] = key.to_owned(),
            Some(_) => {}
            None => self.names.push(key.to_owned()),
        }
        self.columns.insert(key.to_owned(), twin.unwrap_or(self.names.len() - 1));
    }

    pub fn is_wanted(&self, key: &str) -> bool {
        self.wanted.iter().any(|wanted| is_called(key, wanted))
    }

    /// Makes columns of the late keys that count. Returns whether there were any.
    pub fn learn_late(&mut self) -> bool {
        let (late, known) = (std::mem::take(self.late.get_mut()), self.columns.len());
        for key in late {
            if self.is_wanted(&key) || layout::may_name_position(&key) {
                self.learn(&key);
            }
        }
        self.columns.len() > known
    }

    pub fn cells<'p>(&self, properties: &'p [Property]) -> Vec<Cell<'p>> {
        let mut cells = vec![Cell::default(); self.names.len()];
        // Backwards, so that the first of two equal keys wins.
        for (index, Property { key, text, kind }) in properties.iter().enumerate().rev() {
            let is_in_place = self.names.get(index).is_some_and(|name| name == key);
            match if is_in_place { Some(index) } else { self.columns.get(&**key).copied() } {
                Some(column)
                    if is_in_place || self.names[column] == *key || cells[column].text.is_empty() =>
                {
                    cells[column] = Cell { text: trim(text), kind: *kind }
                }
                Some(_) => {}
                None => self.note_late(key),
            }
        }
        cells
    }

    fn note_late(&self, key: &str) {
        let is_new =
            |late: &BTreeSet<_>| !late.contains(key) && (late.len() < limits::COLUMNS || self.is_wanted(key));
        if is_new(&self.late.read()) {
            self.late.write().insert(key.to_owned());
        }
    }
}
