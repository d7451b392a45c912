//! Finds a header in the comments before the data, where GMT tables keep theirs.

use super::lists::{self, looks_like_value, names_coordinates, names_in};
use super::spans::{self, Spans};
use super::{names, pairs};
use crate::input::rows::record::{Record, RecordKind, Separator};
use crate::input::rows::split::Records;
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

/// The last comment, if it lists the data's columns but names no coordinates. A title can have as
/// many words, so the list must be set out as one, or name other things where the position is.
pub fn find_list<'s, 'a>(
    sample: &'s [Record<'a>],
    data: &[&Record],
    spans: &Spans,
) -> Option<&'s Record<'a>> {
    #[rustfmt::skip]
    const QUANTITIES: &[&str] = &[
        "time", "t", "date", "year", "day", "age", "step", "depth", "height", "elevation", "distance",
        "dist", "temp", "temperature", "pressure", "salinity", "speed", "mag", "azimuth", "strike", "dip",
        "trend", "plunge", "id", "index", "value", "easting", "northing", "u", "v", "z",
    ];
    let is_wordy = |record: &&Record| record.raw.contains(char::is_alphabetic);
    let before = sample.iter().take_while(|record| data.first().is_some_and(|row| record.line < row.line));
    let comment = before.filter(|record| record.kind == RecordKind::Comment).filter(is_wordy).last()?;
    let text = without_label(comment.raw.trim_start().trim_start_matches('#')).trim();
    let is_list = |own: Separator| {
        let names = names_in(&Records::split_line(text, own), own);
        let is_set_out = !comment.raw.contains(':')
            && match own {
                Separator::Blanks => text.contains(['_', '(', '[']) || text.contains("  "),
                _ => !text.contains(", "),
            };
        let is_quantity = |column| {
            names.get(column).is_some_and(|name: &String| QUANTITIES.contains(&name.to_lowercase().as_str()))
        };
        names.len() == spans::usual_width(data)
            && lists::could_be_names(&names, own)
            && !names.iter().any(|name| looks_like_value(name))
            && (is_set_out || spans.columns().any(is_quantity))
    };
    [Separator::Tabs, Separator::Delimiter(b','), Separator::Delimiter(b';'), Separator::Blanks]
        .into_iter()
        .any(is_list)
        .then_some(comment)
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
    let width = spans::usual_width(data);
    if data.is_empty() || names.len() == width {
        return true;
    }
    let is_spread = |pair: &pairs::NamedPair| {
        let start = pair.latitude.min(pair.longitude);
        (1..=2).any(|extra| names.len() + 2 * extra == width && spans::are_sexagesimal(data, start, extra))
    };
    if pairs::any(names).iter().any(is_spread) {
        return true;
    }
    // In "# lat lon" above three columns, the # may head a column of row numbers.
    let may_be_numbered = names.len() + 1 == width && spans::is_index(data, 0);
    pairs::any(names).iter().any(|pair| pair.latitude.max(pair.longitude) == 1)
        && spans::usual_spans(data).is_some_and(|spans| spans.start() == 0)
        && !may_be_numbered
}
