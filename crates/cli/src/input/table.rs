//! The facilities of one file, and where each came from.

use std::collections::HashMap;

use girdle_engine::Facility;

use super::labels::Labels;

/// What was read. Index `i` in every method is an index into [`Table::facilities`].
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub(super) facilities: Vec<Facility>,
    pub(super) sources: Vec<Source>,
    pub(super) names: Labels,
    pub(super) groups: Labels,
    pub(super) notes: Vec<String>,
    pub(super) skipped: usize,
    pub(super) digest: u128,
}

/// A facility as the file gave it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Source {
    pub row: u64,
    pub latitude: f64,
    pub longitude: f64,
}

impl Table {
    /// The rows that were used, in the file's order. There is at least one.
    pub fn facilities(&self) -> &[Facility] {
        &self.facilities
    }

    /// The line in the file, or the row in the sheet, counted from 1.
    pub fn row(&self, index: usize) -> u64 {
        self.sources[index].row
    }

    /// The facility's name, if it has one. It may hold any characters.
    pub fn name(&self, index: usize) -> Option<&str> {
        Some(self.names.get(index)).filter(|name| !name.is_empty())
    }

    /// Degrees as they were read, with the longitude brought into -180..=180.
    pub fn lat_lon(&self, index: usize) -> (f64, f64) {
        let Source { latitude, longitude, .. } = self.sources[index];
        (latitude, if longitude.abs() > 180.0 { longitude - 360_f64.copysign(longitude) } else { longitude })
    }

    /// What was decided or left out, one line each, for standard error.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// How many bad rows `--skip-invalid` left out.
    pub fn skipped(&self) -> usize {
        self.skipped
    }

    /// A hash of the input's bytes.
    pub fn digest(&self) -> u128 {
        self.digest
    }

    /// One table for each group, in order of first appearance; one unnamed group if none was asked
    /// for. Each has the file's digest and count of skipped rows, and no notes.
    pub fn into_groups(self) -> Vec<(String, Self)> {
        let mut groups = Vec::new();
        let mut positions = HashMap::new();
        for (index, (&facility, &source)) in self.facilities.iter().zip(&self.sources).enumerate() {
            let label = self.groups.get(index);
            let position = *positions.entry(label).or_insert_with(|| {
                let empty = Self { skipped: self.skipped, digest: self.digest, ..Self::default() };
                groups.push((label.to_owned(), empty));
                groups.len() - 1
            });
            let table = &mut groups[position].1;
            table.names.set_from(table.facilities.len(), self.names.get(index));
            table.facilities.push(facility);
            table.sources.push(source);
        }
        groups
    }
}
