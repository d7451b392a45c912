//! Finds the separator by trying each on the first rows and keeping the one that reads best.

use super::ecsv;
use crate::input::bytes::blocks::Block;
use crate::input::cells::angle::{self, strip_word};
use crate::input::cells::wkt;
use crate::input::error::{Result, refuse};
use crate::input::layout::position::{Position, Unit};
use crate::input::layout::{Heading, Layout, SAMPLE_ROWS};
use crate::input::options::Options;
use crate::input::rows::fixed::Fields;
use crate::input::rows::record::{Record, Separator};
use crate::input::rows::split::Records;

/// A tie goes to the earlier. Commas come late because they also occur in numbers and names.
const DELIMITERS: [u8; 4] = [b'\t', b';', b'|', b','];

const COMMA: Separator = Separator::Delimiter(b',');

/// Of a run of comments, only so many of the last can hold the header.
const COMMENTS_KEPT: usize = 64;

/// How a text is cut into cells, and what they mean.
pub struct Dialect<'a> {
    pub layout: Layout<'a>,
    pub fields: Option<Fields>,
}

struct Attempt<'a> {
    layout: Result<Layout<'a>>,
    fields: Option<Fields>,
    score: Score,
    /// Whether every row has the same number of cells, and more than one.
    is_even: bool,
    /// Whether the rows are so even that empty cells must be real, and not runs of padding.
    is_conclusive: bool,
}

/// Compared field by field, in this order.
#[derive(Default, PartialEq, PartialOrd)]
struct Score {
    names_coordinates: bool,
    /// A header over even rows of data is no accident, even if it names no coordinates.
    heads_a_table: bool,
    readable_rows: usize,
    has_data: bool,
    fits_header: bool,
    has_columns: bool,
}

/// Works out the layout from the start of the file, and blanks Excel's `sep=` line if there is one.
pub fn sniff<'a>(head: &mut Block, options: Options<'a>) -> Result<Dialect<'a>> {
    let declared = take_separator_line(head);
    let is_present = |delimiter: &u8| match delimiter {
        b',' => true,
        // That of `SRID=3857;POINT (1 2)` must not part a geometry from its system.
        b';' => head.text.match_indices(';').any(|(at, _)| !wkt::ends_with_srid(&head.text[..at])),
        _ => head.text.as_bytes().contains(delimiter),
    };
    let candidates = match options.args.delimiter.or(declared) {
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
        && let Some(layout) = bare_layout(head, options)
    {
        return Ok(Dialect { layout, fields: None });
    }
    let is_only_delimiter = candidates.iter().filter(|separator| !separator.is_aligned()).count() == 1;
    let trial = Trial { head, options, units: ecsv::units(&head.text), is_only_delimiter };
    let (mut best, mut has_even_delimiter) = (None::<Attempt>, false);
    for separator in candidates {
        if separator.is_aligned() && best.as_ref().is_some_and(|best| best.is_conclusive) {
            break;
        }
        let Some(attempt) = trial.attempt(separator) else { continue };
        has_even_delimiter |= attempt.is_even && !separator.is_aligned() && separator != COMMA;
        if best.as_ref().is_none_or(|best| attempt.score > best.score) {
            best = Some(attempt);
        }
    }
    let Some(Attempt { layout, fields, .. }) = best else {
        refuse!("the columns cannot be told apart; pass --delimiter, --lat and --lon");
    };
    let mut layout = layout?;
    let is_found_by_look = !layout.heading.names_coordinates && !layout.position.columns().contains(&0);
    if has_even_delimiter && layout.separator == Separator::Blanks && is_found_by_look {
        let guess = "the rows are split at spaces, though a delimiter splits them evenly too";
        layout
            .context
            .evidence
            .doubt(guess, "pass --delimiter space, or that delimiter with --lat and --lon");
    }
    Ok(Dialect { layout, fields })
}

/// The layout of a CSV file with no columns but named coordinates and a weight. Later rows cannot
/// change it, and in a batch of small files sampling them would cost more than reading them.
fn bare_layout<'a>(head: &Block, options: Options<'a>) -> Option<Layout<'a>> {
    let mut lines = head.text.lines();
    let (header, first) = (lines.next()?, lines.next()?);
    let is_plain = first.bytes().all(|byte| byte.is_ascii_digit() || b"-.,".contains(&byte));
    let width = header.split(',').count();
    if !is_plain || width > 3 || first.split(',').count() != width {
        return None;
    }
    let sample = [(header, 0), (first, 1)]
        .map(|(text, index)| Record { line: head.first_line + index, ..Records::split_line(text, COMMA) });
    let heading = Heading::find(&sample, COMMA, options.args);
    let layout = Layout::new(&heading, &heading.rows(&sample), COMMA, options).ok()?;
    let Position::Angles(angles) = &layout.position else { return None };
    let is_bare = heading.names_coordinates
        && options.args.crs.is_none()
        && !heading.is_comment
        && angles.iter().all(|angle| angle.is_one_number() && angle.unit == Unit::Degrees)
        && width == 2 + usize::from(layout.weight.is_some())
        && layout.shape.holds_only_numbers();
    is_bare.then_some(layout)
}

struct Trial<'h, 'a> {
    head: &'h Block,
    options: Options<'a>,
    /// The units that the file declares, by the names of their columns.
    units: Vec<(String, String)>,
    is_only_delimiter: bool,
}

impl<'a> Trial<'_, 'a> {
    fn attempt(&self, separator: Separator) -> Option<Attempt<'a>> {
        let mut sample = match sample(self.head, separator) {
            Ok(sample) => sample,
            Err(refusal) => {
                let score = Score { has_data: true, ..Score::default() };
                return Some(Attempt {
                    layout: Err(refusal),
                    fields: None,
                    score,
                    is_even: false,
                    is_conclusive: false,
                });
            }
        };
        let heading = Heading::find(&sample, separator, self.options.args);
        let rows = heading.rows(&sample);
        let fields = (separator == Separator::Blanks).then(|| Fields::find(&rows)).flatten();
        let changes_nothing = fields.as_ref().is_none_or(|fields| fields.agree_with(&rows));
        let plain = self.judge(heading, &sample, separator, None);
        if changes_nothing {
            return plain.map(|plain| Attempt { fields, ..plain });
        }
        fields.iter().for_each(|fields| sample.iter_mut().for_each(|record| fields.line_up(record)));
        let lined_up =
            self.judge(Heading::find(&sample, separator, self.options.args), &sample, separator, fields);
        // Rows that read as well without it keep the numbers of their columns.
        let merit = |attempt: &Option<Attempt>| {
            attempt.as_ref().map(|Attempt { score, .. }| {
                (score.names_coordinates, score.heads_a_table, score.readable_rows)
            })
        };
        if merit(&lined_up) > merit(&plain) { lined_up } else { plain }
    }

    fn judge(
        &self,
        mut heading: Heading,
        sample: &[Record],
        separator: Separator,
        fields: Option<Fields>,
    ) -> Option<Attempt<'a>> {
        self.units.iter().for_each(|(name, unit)| heading.declare_unit(name, unit));
        let rows = heading.rows(sample);
        let layout = Layout::new(&heading, &rows, separator, self.options);
        if self.options.args.lat.is_none() && layout.as_ref().is_ok_and(|layout| is_unsplit(layout, &rows)) {
            return None;
        }
        let width = heading.names.len().max(rows.first().map_or(0, |row| row.cells.len()));
        let is_alike = rows.iter().all(|row| row.cells.len() == width);
        let is_even = is_alike && width > 1;
        // No other separator will be tried, so the rows need not be read for a score.
        if self.is_only_delimiter && !separator.is_aligned() && heading.names_coordinates && is_even {
            return Some(Attempt { layout, fields, score: Score::default(), is_even, is_conclusive: true });
        }
        let has_firm_cells = !separator.is_aligned() || fields.is_some();
        // Whole geometries bear a separator out, though their system may be refused.
        let has_geometry = |row: &&&Record| {
            row.cells
                .iter()
                .any(|cell| wkt::is_evident(cell.text) && cell.text.ends_with(')') && cell.text.contains(';'))
        };
        let score = Score {
            names_coordinates: heading.names_coordinates,
            heads_a_table: has_firm_cells && heads_a_table(&heading, &rows, separator),
            readable_rows: layout.as_ref().map_or_else(
                |_| rows.iter().filter(has_geometry).count(),
                |layout| layout.count_readable(&rows),
            ),
            has_data: heading.has_data,
            fits_header: is_alike && [0, width].contains(&heading.names.len()),
            has_columns: width > 1,
        };
        let reads_well = score.names_coordinates || 2 * score.readable_rows > rows.len();
        // With no header, a title may be a row that this separator failed to split.
        let is_conclusive = reads_well && is_even && (heading.line.is_some() || heading.first_line == 0);
        Some(Attempt { layout, fields, score, is_even, is_conclusive })
    }
}

/// Whether a header that names no coordinates stands over its rows. Commas are common in titles too.
fn heads_a_table(heading: &Heading, rows: &[&Record], separator: Separator) -> bool {
    let (names, is_strict) = (&heading.names, matches!(separator, COMMA | Separator::Blanks));
    let fits = |row: &&&Record| if is_strict { row.cells.len() == names.len() } else { row.cells.len() > 1 };
    let has_number = || names.iter().flat_map(|name| name.split(' ')).any(|word| angle::parse(word).is_ok());
    !heading.names_coordinates
        && names.iter().filter(|name| !name.is_empty()).count() > 1
        && 2 * rows.iter().filter(fits).count() > rows.len()
        && (heading.has_data || !(is_strict || has_number()))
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
