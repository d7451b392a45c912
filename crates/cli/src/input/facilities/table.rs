//! The facilities of one file, and where each came from.

use std::collections::{BTreeMap, HashMap};
use std::mem::take;
use std::ops::Range;
use std::sync::OnceLock;

use girdle_engine::Facility;
use girdle_geom::Point;
use parking_lot::Mutex;
use rayon::prelude::*;

use super::compact::{LastBits, Lines};
use super::labels::RowLabels;
use crate::input::error::{Refusal, Result};
use crate::input::evidence::Evidence;
use crate::input::limits;
use crate::request::{Kind, Mark, ShapeSet};

/// Fewer rows than this are not worth handing to another thread.
const ROWS_PER_TASK: usize = 1024;

/// What was read. The index that its methods take is an index into [`Table::facilities`].
#[derive(Clone, Debug, Default)]
pub struct Table {
    facilities: Vec<Facility>,
    kind: Kind,
    last_bits: Vec<LastBits>,
    /// The angles that a vector and its last bits cannot restore.
    odd_degrees: BTreeMap<usize, [f64; 2]>,
    /// Kept as the threads made them, because joining them would be a serial copy.
    sections: Vec<Section>,
    pub(in crate::input) evidence: Evidence,
    skipped: usize,
    pub(super) kept_names: Vec<String>,
    subgroups: OnceLock<Subgroups>,
    pub(in crate::input) digest: u128,
    /// If these were asked for, there are no facilities.
    pub(in crate::input) shapes: ShapeSet,
}

/// The lines and labels of a stretch of the table, whose rows they count from its start.
#[derive(Clone, Debug)]
struct Section {
    rows: Range<usize>,
    lines: Lines,
    labels: RowLabels,
}

/// The groups within one problem, in order of first appearance.
#[derive(Clone, Debug, Default)]
pub struct Subgroups {
    /// Each facility's, as an index into the names.
    pub numbers: Vec<usize>,
    pub names: Vec<String>,
}

/// The rows of a table that share a label. [`Table::select`] copies them out.
pub struct Group {
    pub name: String,
    /// How many rows it has.
    pub facilities: usize,
    runs: Vec<Range<usize>>,
}

/// The rows of one stretch of the file.
#[derive(Clone, Debug, Default)]
pub struct Part {
    pub rows: Vec<Row>,
    pub labels: RowLabels,
}

/// A facility as the file gave it.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub line: u32,
    pub latitude: f64,
    pub longitude: f64,
    pub weight: f64,
    /// The mark in the weight, if it was taken as decimal but could separate thousands.
    pub doubt: Option<Mark>,
}

impl Group {
    /// Whether the facility with this index in the whole table is one of its own.
    pub fn contains(&self, index: usize) -> bool {
        let run = self.runs.partition_point(|run| run.end <= index);
        self.runs.get(run).is_some_and(|run| run.contains(&index))
    }
}

impl Part {
    pub fn bytes(&self) -> usize {
        self.rows.len() * size_of::<Row>() + self.labels.bytes()
    }

    pub fn without(&self, is_unwanted: impl Fn(&Row) -> bool) -> Self {
        let mut rest = Self::default();
        for (index, row) in self.rows.iter().enumerate().filter(|(_, row)| !is_unwanted(row)) {
            rest.labels.copy_from(rest.rows.len(), &self.labels, index);
            rest.rows.push(*row);
        }
        rest
    }
}

impl Row {
    fn facility(&self) -> Option<Facility> {
        Facility::new(Point::from_degrees(self.latitude, self.longitude).ok()?, self.weight).ok()
    }

    fn degrees(&self) -> [f64; 2] {
        let Self { latitude, longitude, .. } = *self;
        [latitude, if longitude.abs() > 180.0 { longitude - 360_f64.copysign(longitude) } else { longitude }]
    }
}

impl Table {
    /// Adds rows as unit vectors, on the current thread pool if there are many. On two cores that saves a fifth of the
    /// time to load 3 million rows of CSV with `--missing`, where every row waits for the end of the file.
    pub(super) fn extend(&mut self, parts: Vec<Part>) -> Result<()> {
        let (mut end, mut rows) = (self.facilities.len(), Vec::new());
        for Part { rows: own, labels } in parts {
            let lines = Lines::new(own.iter().map(|row| row.line));
            self.sections.push(Section { rows: end..end + own.len(), lines, labels });
            end += own.len();
            rows.push(own);
        }
        make_room(&mut self.facilities, end)?;
        make_room(&mut self.last_bits, end)?;
        let converted = self.convert(&rows, self.facilities.len()..end);
        converted.ok_or_else(|| Refusal("a row is not a valid facility".to_owned()))
    }

    /// With what the whole file has shown.
    pub(super) fn completed(mut self, kind: Kind, evidence: Evidence, skipped: usize) -> Self {
        self.facilities.shrink_to_fit();
        self.last_bits.shrink_to_fit();
        Self { kind, evidence, skipped, ..self }
    }

    /// Takes the rows of the last sections. Collecting into an `Option` would build the lists in pieces and copy them, so
    /// what is unusual is noted on the side.
    fn convert(&mut self, parts: &[Vec<Row>], indices: Range<usize>) -> Option<()> {
        let filler = Facility::new(Point::NORTH_POLE, 1.0).ok()?;
        let (failed, odd_degrees) = (OnceLock::new(), Mutex::new(&mut self.odd_degrees));
        let sections = &self.sections[self.sections.len() - parts.len()..];
        let convert = |section: &mut usize, index: usize| {
            if !sections[*section].rows.contains(&index) {
                *section = sections.partition_point(|section| section.rows.end <= index);
            }
            let row = &parts[*section][index - sections[*section].rows.start];
            if LastBits::loses(row.degrees()) {
                odd_degrees.lock().insert(index, row.degrees());
            }
            (row.facility().unwrap_or_else(|| *failed.get_or_init(|| filler)), LastBits::new(row.degrees()))
        };
        let (mut lists, tasks) =
            ((take(&mut self.facilities), take(&mut self.last_bits)), indices.len() / ROWS_PER_TASK);
        if tasks < 2 {
            let mut section = 0;
            lists.extend(indices.map(|index| convert(&mut section, index)));
        } else {
            let converted = indices.into_par_iter().with_min_len(ROWS_PER_TASK).map_with(0, convert);
            lists.par_extend(converted);
        }
        (self.facilities, self.last_bits) = lists;
        failed.get().is_none().then_some(())
    }

    fn section_of(&self, index: usize) -> &Section {
        &self.sections[self.sections.partition_point(|section| section.rows.end <= index)]
    }

    /// The labels of a facility's section, and its row among them.
    pub(super) fn labels_of(&self, index: usize) -> (&RowLabels, usize) {
        let section = self.section_of(index);
        (&section.labels, index - section.rows.start)
    }

    /// The rows that were used, in the file's order. There is at least one.
    pub fn facilities(&self) -> &[Facility] {
        &self.facilities
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The line in the file, or the row in the sheet, counted from 1.
    pub fn row(&self, index: usize) -> u64 {
        let section = self.section_of(index);
        section.lines.get(index - section.rows.start).into()
    }

    /// The facility's name, if it has one. It may hold any characters.
    pub fn name(&self, index: usize) -> Option<&str> {
        let (labels, row) = self.labels_of(index);
        Some(labels.names.get(row)).filter(|name| !name.is_empty())
    }

    /// The headers of the columns that `--keep` names.
    pub fn kept_names(&self) -> &[String] {
        &self.kept_names
    }

    /// The facility's text in each of those columns. It may be empty, or hold any characters.
    pub fn kept(&self, index: usize) -> impl Iterator<Item = &str> {
        let (labels, row) = self.labels_of(index);
        labels.kept(row)
    }

    /// Degrees as they were read, or the plunge and trend of an orientation, with the longitude brought into -180..=180.
    pub fn lat_lon(&self, index: usize) -> (f64, f64) {
        let restored = || self.last_bits[index].degrees(self.facilities[index].point());
        self.odd_degrees.get(&index).copied().unwrap_or_else(restored).into()
    }

    /// What was decided or left out, one line each, for standard error.
    pub fn notes(&self) -> &[String] {
        self.evidence.notes()
    }

    /// The guesses that could be wrong, each with the way to settle it.
    pub fn warnings(&self) -> &[String] {
        self.evidence.warnings()
    }

    /// How many rows `--skip-invalid` and `--missing` left out.
    pub fn skipped(&self) -> usize {
        self.skipped
    }

    /// A hash of the input's bytes and those of its side files, if it was asked for.
    pub fn digest(&self) -> u128 {
        self.digest
    }

    /// The groups, in order of first appearance; one unnamed group if none was asked for.
    pub fn groups(&self) -> Vec<Group> {
        let mut groups = Vec::new();
        let mut positions = HashMap::new();
        for section in &self.sections {
            for (rows, label) in section.labels.groups.runs(section.rows.len()) {
                let position = *positions.entry(label).or_insert_with(|| {
                    groups.push(Group { name: label.to_owned(), facilities: 0, runs: Vec::new() });
                    groups.len() - 1
                });
                groups[position].facilities += rows.len();
                groups[position].runs.push(section.rows.start + rows.start..section.rows.start + rows.end);
            }
        }
        groups
    }

    /// There is one with no name if none were asked for.
    pub fn subgroups(&self) -> &Subgroups {
        self.subgroups.get_or_init(|| {
            let (mut found, mut numbers) = (Subgroups::default(), HashMap::new());
            for (rows, label) in
                self.sections.iter().flat_map(|own| own.labels.subgroups.runs(own.rows.len()))
            {
                let number = *numbers.entry(label).or_insert_with(|| {
                    found.names.push(label.to_owned());
                    found.names.len() - 1
                });
                found.numbers.extend(rows.map(|_| number));
            }
            found
        })
    }

    /// A copy of one of this table's groups, with the file's digest, warnings and count of skipped rows.
    pub fn select(&self, group: &Group) -> Self {
        let (mut labels, mut odd_degrees) = (RowLabels::default(), BTreeMap::new());
        for (position, index) in group.runs.iter().cloned().flatten().enumerate() {
            let (own, row) = self.labels_of(index);
            labels.copy_from(position, own, row);
            odd_degrees.extend(self.odd_degrees.get(&index).map(|&degrees| (position, degrees)));
        }
        let (mut facilities, mut last_bits) =
            (Vec::with_capacity(group.facilities), Vec::with_capacity(group.facilities));
        for rows in &group.runs {
            facilities.extend_from_slice(&self.facilities[rows.clone()]);
            last_bits.extend_from_slice(&self.last_bits[rows.clone()]);
        }
        let lines = Lines::new(group.runs.iter().cloned().flatten().map(|index| self.row(index) as u32));
        Self {
            facilities,
            last_bits,
            odd_degrees,
            sections: vec![Section { rows: 0..group.facilities, lines, labels }],
            kept_names: self.kept_names.clone(),
            evidence: self.evidence.without_notes(),
            shapes: ShapeSet::default(),
            subgroups: OnceLock::new(),
            ..*self
        }
    }
}

/// Grows a list by a quarter at least. Twice the room might pass a limit that the list itself would not.
fn make_room<T>(list: &mut Vec<T>, length: usize) -> Result<()> {
    if length > list.capacity() {
        let more = (length - list.len()).max(list.len() / 4);
        limits::reserve(size_of_val(&list[..]), list.try_reserve_exact(more))?;
    }
    Ok(())
}
