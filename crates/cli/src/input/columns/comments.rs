//! Finds a header in the comments before the data, where GMT tables keep theirs.

use super::heading::{looks_like_value, names_coordinates, names_in};
use super::{headerless, names};
use crate::input::record::{Record, RecordKind, Separator};
use crate::input::text::records::Records;
use crate::request::InputArgs;

/// The last comment that lists the data's columns, as `# lon lat depth` does, and its names.
pub fn find_header<'s, 'a>(
    sample: &'s [Record<'a>],
    data: &[&Record],
    separator: Separator,
    args: &InputArgs,
) -> Option<(&'s Record<'a>, Vec<String>)> {
    let data_line = data.first().map_or(u32::MAX, |row| row.line);
    let mut comments =
        sample.iter().rev().filter(|record| record.kind == RecordKind::Comment && record.line < data_line);
    comments.find_map(|comment| {
        let text = without_label(comment.raw.trim_start().trim_start_matches('#'));
        // A comment need not use the data's separator.
        let splits = [
            (text, separator),
            (text.trim_start(), separator),
            (text, Separator::Delimiter(b',')),
            (text, Separator::Blanks),
        ];
        splits.into_iter().find_map(|(text, own)| {
            let names = names_in(&Records::split_line(text, own), own);
            let is_header = names_coordinates(&names, own, args) && fits(&names, data);
            is_header.then_some((comment, names))
        })
    })
}

/// A label such as "Columns:" heads no column.
fn without_label(text: &str) -> &str {
    let is_label = |label: &str| {
        !label.contains(['(', '[', '\t', ',']) && names::axis_of(&names::words(label)).is_none()
    };
    text.split_once(':').filter(|(label, _)| is_label(label)).map_or(text, |(_, list)| list)
}

/// A list must name every column, unless both it and the data start with the coordinates.
fn fits(names: &[String], data: &[&Record]) -> bool {
    if names.iter().take(3).any(|name| looks_like_value(name)) {
        return false;
    }
    let width = headerless::usual_width(data);
    if data.is_empty() || names.len() == width {
        return true;
    }
    // In "# lat lon" above three columns, the # may head a column of row numbers.
    let may_be_numbered = names.len() + 1 == width && headerless::is_index(data, 0);
    names::pairs(names).iter().any(|pair| pair.latitude.max(pair.longitude) == 1)
        && headerless::usual_spans(data).is_some_and(|spans| spans.start() == 0)
        && !may_be_numbered
}
