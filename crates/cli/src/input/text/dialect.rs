//! Finds the separator by trying each on the first rows and keeping the one that reads best.

use super::records::Records;
use crate::input::Request;
use crate::input::cells::angle::strip_word;
use crate::input::columns::position::Position;
use crate::input::columns::{Heading, Layout, SAMPLE_ROWS};
use crate::input::error::{Refusal, Result};
use crate::input::record::{Record, Separator};
use crate::input::stream::blocks::Block;

/// A tie goes to the earlier. Commas come late because they also occur in numbers and names.
const DELIMITERS: [u8; 4] = [b'\t', b';', b'|', b','];

const COMMA: Separator = Separator::Delimiter(b',');

/// Of a run of comments, only so many of the last can hold the header.
const COMMENTS_KEPT: usize = 64;

struct Attempt {
    layout: Result<Layout>,
    score: Score,
    /// Whether the rows are so even that empty cells must be real, and not runs of padding.
    is_conclusive: bool,
}

/// Compared field by field, in this order.
#[derive(Default, PartialEq, PartialOrd)]
struct Score {
    names_coordinates: bool,
    readable_rows: usize,
    has_data: bool,
    fits_header: bool,
    has_columns: bool,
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
    if candidates == [COMMA, Separator::Blanks]
        && let Some(layout) = bare_layout(head, request)
    {
        return Ok(layout);
    }
    let mut best: Option<Attempt> = None;
    let is_only_delimiter = candidates.iter().filter(|separator| !separator.is_aligned()).count() == 1;
    for separator in candidates {
        if separator.is_aligned() && best.as_ref().is_some_and(|best| best.is_conclusive) {
            break;
        }
        let Some(attempt) = attempt(head, separator, request, is_only_delimiter) else { continue };
        if best.as_ref().is_none_or(|best| attempt.score > best.score) {
            best = Some(attempt);
        }
    }
    best.ok_or_else(|| {
        Refusal("the columns cannot be told apart; pass --delimiter, --lat and --lon".to_owned())
    })?
    .layout
}

/// The layout of a CSV file with no columns but named coordinates and a weight. Later rows cannot
/// change it, and in a batch of small files sampling them would cost more than reading them.
fn bare_layout(head: &Block, request: Request) -> Option<Layout> {
    let mut lines = head.text.lines();
    let (header, first) = (lines.next()?, lines.next()?);
    let is_plain = first.bytes().all(|byte| byte.is_ascii_digit() || b"-.,".contains(&byte));
    let width = header.split(',').count();
    if !is_plain || width > 3 || first.split(',').count() != width {
        return None;
    }
    let sample = [(header, 0), (first, 1)]
        .map(|(text, index)| Record { line: head.first_line + index, ..Records::split_line(text, COMMA) });
    let heading = Heading::find(&sample, COMMA, request.args);
    let layout = Layout::new(&heading, &heading.rows(&sample), COMMA, request).ok()?;
    let Position::Angles(angles) = &layout.position else { return None };
    let is_bare = heading.names_coordinates
        && !heading.is_comment
        && angles.iter().all(|angle| angle.is_plain() && !angle.may_be_hours)
        && width == 2 + usize::from(layout.weight.is_some())
        && layout.shape.holds_only_numbers();
    is_bare.then_some(layout)
}

fn attempt(head: &Block, separator: Separator, request: Request, is_only_delimiter: bool) -> Option<Attempt> {
    let sample = match sample(head, separator) {
        Ok(sample) => sample,
        Err(refusal) => {
            let score = Score { has_data: true, ..Score::default() };
            return Some(Attempt { layout: Err(refusal), score, is_conclusive: false });
        }
    };
    let heading = Heading::find(&sample, separator, request.args);
    let rows = heading.rows(&sample);
    let layout = Layout::new(&heading, &rows, separator, request);
    if request.args.lat.is_none() && layout.as_ref().is_ok_and(|layout| is_unsplit(layout, &rows)) {
        return None;
    }
    let width = heading.names.len().max(rows.first().map_or(0, |row| row.cells.len()));
    let is_even = rows.iter().all(|row| row.cells.len() == width);
    // No other separator will be tried, so the rows need not be read for a score.
    if is_only_delimiter && !separator.is_aligned() && heading.names_coordinates && is_even && width > 1 {
        return Some(Attempt { layout, score: Score::default(), is_conclusive: true });
    }
    let score = Score {
        names_coordinates: heading.names_coordinates,
        readable_rows: layout.as_ref().map_or(0, |layout| layout.count_readable(&rows)),
        has_data: heading.has_data,
        fits_header: is_even && [0, width].contains(&heading.names.len()),
        has_columns: width > 1,
    };
    let reads_well = score.names_coordinates || 2 * score.readable_rows > rows.len();
    // With no header, a title may be a row that this separator failed to split.
    let is_conclusive =
        reads_well && is_even && score.has_columns && (heading.line.is_some() || heading.first_line == 0);
    Some(Attempt { layout, score, is_conclusive })
}

/// Whether a "pair in one cell" is only two columns under the wrong separator.
fn is_unsplit(layout: &Layout, rows: &[&Record]) -> bool {
    let is_quoted_pair = |row: &&Record| layout.separator == COMMA && row.raw.trim_start().starts_with('"');
    matches!(layout.position, Position::Pair(..))
        && (layout.separator == Separator::Blanks
            || 2 * rows.iter().filter(|row| row.cells.len() > 1 || is_quoted_pair(row)).count() <= rows.len())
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
