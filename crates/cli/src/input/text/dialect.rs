//! Finds the separator by trying each on the first rows and keeping the one that reads best.

use super::records::Records;
use crate::input::Request;
use crate::input::cells::angle::strip_word;
use crate::input::columns::{Heading, Layout, SAMPLE_ROWS};
use crate::input::error::{Refusal, Result};
use crate::input::record::{Record, Separator};
use crate::input::stream::blocks::Block;

/// A tie goes to the earlier. Commas come late because they also occur in numbers and names.
const DELIMITERS: [u8; 4] = [b'\t', b';', b'|', b','];

/// Of a run of comments, only so many of the last can hold the header.
const COMMENTS_KEPT: usize = 64;

struct Attempt {
    layout: Result<Layout>,
    /// Whether a header names coordinates, how many rows can be read, and whether any looks like data.
    score: (bool, usize, bool),
    /// Whether the rows are all as wide as the header, so that empty cells are really empty.
    is_regular: bool,
}

/// Works out the layout from the start of the file, and blanks Excel's `sep=` line if there is one.
pub fn sniff(head: &mut Block, request: Request) -> Result<Layout> {
    let declared = take_separator_line(head);
    let is_present = |delimiter: &u8| *delimiter == b',' || head.text.as_bytes().contains(delimiter);
    let candidates = match request.args.delimiter.or(declared) {
        Some(b' ') => vec![Separator::Blanks],
        Some(delimiter) => vec![Separator::Delimiter(delimiter)],
        None => {
            let delimited = DELIMITERS.into_iter().filter(is_present).map(Separator::Delimiter);
            delimited
                .chain(is_present(&b'\t').then_some(Separator::Tabs))
                .chain([Separator::Blanks])
                .collect()
        }
    };
    let mut best: Option<Attempt> = None;
    for separator in candidates {
        if separator.is_aligned() && best.as_ref().is_some_and(|best| best.is_regular) {
            break;
        }
        let attempt = attempt(head, separator, request);
        if best.as_ref().is_none_or(|best| attempt.score > best.score) {
            best = Some(attempt);
        }
    }
    best.ok_or_else(|| Refusal("no delimiter fits; pass --delimiter".to_owned()))?.layout
}

fn attempt(head: &Block, separator: Separator, request: Request) -> Attempt {
    let sample = match sample(head, separator) {
        Ok(sample) => sample,
        Err(refusal) => return Attempt { layout: Err(refusal), score: (false, 0, true), is_regular: false },
    };
    let heading = Heading::find(&sample, separator, request.args);
    let rows = heading.rows(&sample);
    let layout = Layout::new(&heading, &rows, separator, request);
    let readable = layout.as_ref().map_or(0, |layout| layout.count_readable(&rows));
    let width = heading.names.len().max(rows.first().map_or(0, |row| row.cells.len()));
    let is_regular = rows.iter().all(|row| row.cells.len() == width)
        && (heading.names_coordinates || 2 * readable > rows.len());
    Attempt { layout, score: (heading.names_coordinates, readable, heading.has_data), is_regular }
}

fn sample(head: &Block, separator: Separator) -> Result<Vec<Record<'_>>> {
    let mut records = Records::new(&head.text, head.first_line, head.is_last, separator);
    let (mut sample, mut record) = (Vec::new(), Record::default());
    let (mut rows, mut comments) = (0, 0);
    while rows < SAMPLE_ROWS && records.read(&mut record)? {
        if record.is_row() {
            (rows, comments) = (rows + 1, 0);
        } else if comments == COMMENTS_KEPT {
            sample.remove(sample.len() - comments);
        } else {
            comments += 1;
        }
        sample.push(record.clone());
    }
    Ok(sample)
}

fn take_separator_line(head: &mut Block) -> Option<u8> {
    let line = head.text.split('\n').next()?;
    let delimiter = *strip_word(line.trim_start_matches('"'), "sep=")?.as_bytes().first()?;
    let is_usable = delimiter.is_ascii_punctuation() || b"\t ".contains(&delimiter);
    if !is_usable || delimiter == b'"' {
        return None;
    }
    head.text.drain(..line.len());
    Some(delimiter)
}
