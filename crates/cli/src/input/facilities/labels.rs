//! A text for each row, without an allocation for each row.

use std::ops::Range;

/// Rows in a run share one copy of their text, as the vertices of a named line do.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Labels {
    text: String,
    runs: Vec<Run>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Run {
    first_row: usize,
    text_start: usize,
}

impl Labels {
    /// Gives `label` to every row from `first_row` on. Calls come in order of rows.
    pub fn set_from(&mut self, first_row: usize, label: &str) {
        let current = self.runs.last().map_or("", |run| &self.text[run.text_start..]);
        // An empty text has a dangling address, on which a vectorised comparison is very slow.
        let is_same = if label.is_empty() { current.is_empty() } else { current == label };
        if !is_same {
            self.runs.push(Run { first_row, text_start: self.text.len() });
            self.text.push_str(label);
        }
    }

    /// The runs that make up the first `count` rows, each with its label. None is empty.
    pub fn runs(&self, count: usize) -> impl Iterator<Item = (Range<usize>, &str)> {
        let starts = self.runs.iter().map(move |run| run.first_row.min(count));
        let bounds = std::iter::once(0).chain(starts.clone()).zip(starts.chain([count]));
        bounds.filter(|(start, end)| start < end).map(|(start, end)| (start..end, self.get(start)))
    }

    pub fn bytes(&self) -> usize {
        self.text.capacity() + self.runs.capacity() * size_of::<Run>()
    }

    /// The label of a row. It is empty if none was set.
    pub fn get(&self, row: usize) -> &str {
        let next = self.runs.partition_point(|run| run.first_row <= row);
        let Some(run) = next.checked_sub(1).map(|index| self.runs[index]) else { return "" };
        &self.text[run.text_start..self.runs.get(next).map_or(self.text.len(), |run| run.text_start)]
    }
}

/// All the labels of some rows.
#[derive(Clone, Debug, Default)]
pub struct RowLabels {
    pub names: Labels,
    pub groups: Labels,
    pub subgroups: Labels,
    /// The columns of `--keep`.
    kept: Vec<Labels>,
}

impl RowLabels {
    pub fn bytes(&self) -> usize {
        [&self.names, &self.groups, &self.subgroups].into_iter().chain(&self.kept).map(Labels::bytes).sum()
    }

    pub fn keep_from(&mut self, first_row: usize, column: usize, text: &str) {
        self.kept.resize_with(self.kept.len().max(column + 1), Labels::default);
        self.kept[column].set_from(first_row, text);
    }

    pub fn kept(&self, row: usize) -> impl Iterator<Item = &str> {
        self.kept.iter().map(move |column| column.get(row))
    }

    pub fn copy_from(&mut self, first_row: usize, other: &Self, row: usize) {
        self.names.set_from(first_row, other.names.get(row));
        self.groups.set_from(first_row, other.groups.get(row));
        self.subgroups.set_from(first_row, other.subgroups.get(row));
        other.kept(row).enumerate().for_each(|(column, text)| self.keep_from(first_row, column, text));
    }
}
