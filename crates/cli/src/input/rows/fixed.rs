//! Lists whose columns are lined up with spaces. In them a name may have several words and a cell
//! may be blank, so a word belongs to the column that it stands in.

use std::ops::Range;

use super::record::{Cell, Record, RecordKind};
use crate::input::cells::{angle, number};

/// Nobody lines up wider rows.
const WIDEST: usize = 1024;

#[derive(Clone)]
pub struct Fields(Vec<Field>);

#[derive(Clone)]
struct Field {
    /// In characters from the start of the line.
    extent: Range<usize>,
    has_words: bool,
    /// Whether nearly every row has one number here. Rows without it are not lined up.
    is_anchor: bool,
}

/// Where each word of a row stands, in characters.
fn extents<'r>(row: &'r Record) -> impl Iterator<Item = Range<usize>> + 'r {
    let (mut byte, mut character) = (0, 0);
    let mut advance = move |to: usize| {
        character += row.raw[std::mem::replace(&mut byte, to)..to].chars().count();
        character
    };
    row.cells.iter().map(move |&cell| advance(row.offset(cell))..advance(row.offset(cell) + cell.text.len()))
}

fn can_line_up(row: &Record) -> bool {
    row.kind == RecordKind::Row
        && row.raw.len() <= WIDEST
        && !row.raw.contains('\t')
        && !row.raw.contains(" \"")
        && !row.raw.starts_with('"')
}

impl Fields {
    /// The columns of rows that were split at blanks, if they line up and some hold words or gaps.
    pub fn find(rows: &[&Record]) -> Option<Self> {
        let is_padded = rows.iter().any(|row| row.raw.trim().contains("  "));
        if rows.len() < 2 || !is_padded || !rows.iter().all(|row| can_line_up(row)) {
            return None;
        }
        let is_value = |text| {
            number::is_numeric(text)
                || angle::parse(text).is_ok()
                || angle::hemisphere(text).is_some() && text.len() == 1
        };
        let mut words: Vec<_> = (0..rows.len())
            .flat_map(|index| {
                extents(rows[index])
                    .zip(&rows[index].cells)
                    .map(move |(extent, cell)| (extent, index, cell.text))
            })
            .collect();
        words.sort_by_key(|(extent, ..)| extent.start);
        let (mut fields, mut rest): (Vec<Field>, _) = (Vec::new(), &words[..]);
        while let Some((first, ..)) = rest.first() {
            let (mut extent, mut counts, mut has_words) = (first.clone(), vec![0; rows.len()], false);
            while let Some(((next, row, text), after)) =
                rest.split_first().filter(|(word, _)| word.0.start <= extent.end)
            {
                (extent.end, rest) = (extent.end.max(next.end), after);
                counts[*row] += 1;
                has_words |= !is_value(text);
            }
            let is_anchor =
                !has_words && 10 * counts.iter().filter(|&&count| count == 1).count() >= 9 * rows.len();
            match fields.last_mut() {
                // The spaces inside names line up by chance.
                Some(last) if last.has_words && has_words && last.extent.end + 1 == extent.start => {
                    last.extent.end = extent.end
                }
                _ => fields.push(Field { extent, has_words, is_anchor }),
            }
        }
        let anchors = fields.iter().filter(|field| field.is_anchor).count();
        (2..fields.len()).contains(&anchors).then_some(Self(fields))
    }

    /// Whether splitting at blanks gives the same cells.
    pub fn agree_with(&self, rows: &[&Record]) -> bool {
        rows.iter().all(|row| {
            self.cells_of(row).is_none_or(|cells| {
                cells.iter().map(|cell| cell.text).eq(row.cells.iter().map(|cell| cell.text))
            })
        })
    }

    /// Puts the words of a row into their columns, if it is lined up.
    pub fn line_up(&self, row: &mut Record) {
        if let Some(cells) = self.cells_of(row) {
            row.cells = cells;
        }
    }

    fn cells_of<'a>(&self, row: &Record<'a>) -> Option<Vec<Cell<'a>>> {
        let fields = &self.0;
        // A header with a word for each column need not stand over them, and a plain row needs no help.
        let starts_as_number = |cell: &Cell| {
            cell.text.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first))
        };
        let has_own_places =
            || fields.iter().zip(&row.cells).all(|(field, cell)| field.has_words != starts_as_number(cell));
        let is_plain =
            row.cells.len() == fields.len() && (has_own_places() || !row.cells.iter().any(starts_as_number));
        if is_plain || !can_line_up(row) {
            return None;
        }
        let (mut cells, mut column) = (vec![Cell::plain(&row.raw[..0]); fields.len()], 0);
        for (extent, &word) in extents(row).zip(&row.cells) {
            // Names grow to the right and numbers to the left, so a gap goes to the name before it.
            let is_past = |at: usize| {
                let edge =
                    if fields[at].has_words { fields[at + 1].extent.start } else { fields[at].extent.end };
                extent.start.midpoint(extent.end) >= edge
            };
            while column + 1 < fields.len() && is_past(column) {
                column += 1;
            }
            let is_first = cells[column].text.is_empty();
            if !is_first && !fields[column].has_words {
                return None;
            }
            let start = row.offset(if is_first { word } else { cells[column] });
            cells[column] = Cell::plain(&row.raw[start..row.offset(word) + word.text.len()]);
        }
        fields
            .iter()
            .zip(&cells)
            .all(|(field, cell)| !field.is_anchor || !cell.text.is_empty())
            .then_some(cells)
    }
}
