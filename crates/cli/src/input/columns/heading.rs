//! Finds the header among titles, comments and data, or finds that there is none.

use super::headerless::{self, Spans};
use super::{comments, names, units};
use crate::input::cells::{angle, number, wkt};
use crate::input::record::{Record, Separator};
use crate::request::InputArgs;

/// Words that make a line a sentence about columns, and not a list of them.
const PROSE: &[&str] =
    &["and", "of", "the", "are", "is", "from", "to", "for", "with", "by", "not", "then", "vs"];

/// Names that mark a row as the header, though they are not those of a latitude and a longitude.
const USUAL_NAMES: &[&str] =
    &["weight", "w", "name", "id", "wkt", "geom", "geometry", "the_geom", "coordinates", "location"];

const COMMENT_MARKS: [&str; 5] = ["%", "%%", "//", "!", ";"];

#[derive(Clone, Default)]
pub struct Heading {
    /// Empty if there is no header.
    pub names: Vec<String>,
    /// The line of the header.
    pub line: Option<u32>,
    /// The line of a row of units under the header.
    pub units_line: Option<u32>,
    /// Data starts on this line or later.
    pub first_line: u32,
    pub is_comment: bool,
    pub names_coordinates: bool,
    pub has_data: bool,
}

impl Heading {
    pub fn find(sample: &[Record], separator: Separator, args: &InputArgs) -> Self {
        let rows: Vec<_> = sample.iter().filter(|record| record.is_row()).collect();
        let mut heading = Self::named(&rows, separator, args)
            .unwrap_or_else(|| Self::by_content(sample, &rows, separator, args));
        if let (Some(_), Some(next)) = (heading.line, heading.rows(sample).first()) {
            heading.take_units(next);
            heading.pass_rule(next);
            heading.make_room_for_row_names(&heading.rows(sample));
        }
        heading
    }

    /// The rows of data in a sample.
    pub fn rows<'s, 'a>(&self, sample: &'s [Record<'a>]) -> Vec<&'s Record<'a>> {
        sample.iter().filter(|record| record.is_row() && record.line >= self.first_line).collect()
    }

    fn at(record: &Record, names: Vec<String>) -> Self {
        Self {
            names,
            line: Some(record.line),
            first_line: record.line + 1,
            has_data: true,
            ..Self::default()
        }
    }

    /// The row that names coordinates. A title may do so too, so it is the last such before data.
    fn named(rows: &[&Record], separator: Separator, args: &InputArgs) -> Option<Self> {
        let mut found = None;
        for row in rows {
            let is_fraction = |text: &str| text.contains(['.', ',']) && number::parse(text).is_some();
            let names =
                (!row.cells.iter().any(|cell| is_fraction(cell.text))).then(|| names_in(row, separator));
            match names.filter(|names| names_coordinates(names, separator, args)) {
                Some(names) => found = Some(Self { names_coordinates: true, ..Self::at(row, names) }),
                None if found.is_some()
                    && row.cells.iter().filter(|cell| looks_like_value(cell.text)).count() > 1 =>
                {
                    break;
                }
                None => {}
            }
        }
        found
    }

    /// Looks for the first row of data, and then at what comes before it.
    fn by_content(sample: &[Record], rows: &[&Record], separator: Separator, args: &InputArgs) -> Self {
        let commented = |data: &[&Record]| {
            let (comment, names) = comments::find_header(sample, data, separator, args)?;
            Some(Self { is_comment: true, names_coordinates: true, ..Self::at(comment, names) })
        };
        let Some(spans) = Spans::by_number(args).or_else(|| headerless::usual_spans(rows)) else {
            let first = rows.first().map(|row| Self::at(row, names_in(row, separator)));
            return commented(rows).unwrap_or(Self { has_data: false, ..first.unwrap_or_default() });
        };
        let width = headerless::usual_width(rows);
        let first_data = rows.iter().position(|row| is_data(row, &spans, width));
        let (titles, data) = rows.split_at(first_data.unwrap_or(rows.len()));
        if let Some(row) = header_among(titles, &spans, width, separator) {
            return Self::at(row, names_in(row, separator));
        }
        let first_line = titles.last().map_or(0, |title| title.line + 1);
        commented(data).unwrap_or(Self { first_line, has_data: true, ..Self::default() })
    }

    /// Between blanks, `lat lon` may head `40 26 N 79 58 W`. This gives each such cell a name.
    pub fn spread_over_angles(&mut self, rows: &[&Record], separator: Separator) -> Option<Spans> {
        let width = headerless::usual_width(rows);
        if separator != Separator::Blanks || self.names.is_empty() || self.names.len() >= width {
            return None;
        }
        let spans = headerless::usual_spans(rows).filter(|spans| spans.first.len() > 1)?;
        let (start, extra) = (spans.start(), spans.first.len() - 1);
        if self.names.len() + 2 * extra != width || self.names.len() < start + 2 {
            return None;
        }
        for at in [start + 2, start + 1] {
            self.names.splice(at..at, vec![String::new(); extra]);
        }
        Some(spans)
    }

    /// Markdown and database clients draw a line under the header.
    fn pass_rule(&mut self, row: &Record) {
        let text = row.display();
        if text.contains("---") && text.chars().all(|character| "-+|: \t".contains(character)) {
            self.first_line = row.line + 1;
        }
    }

    /// R's `write.table` and a printed pandas frame number their rows, and give that column no name.
    fn make_room_for_row_names(&mut self, rows: &[&Record]) {
        let number_of = |row: &Record| row.cell(0).text.parse::<usize>().ok();
        let is_numbered = |row: &&Record| {
            row.cells.len() == self.names.len() + 1
                && number_of(row).is_some()
                && row.cells.last().is_some_and(|cell| !cell.text.is_empty())
        };
        if self.is_comment || rows.len() < 2 || !rows.iter().all(is_numbered) {
            return;
        }
        // R quotes them, and pandas counts from 0. Any other extra cell could as well be the last.
        let are_names = rows.iter().all(|row| row.raw.starts_with('"'))
            || rows.iter().enumerate().all(|(index, row)| number_of(row) == Some(index));
        // Whole numbers could be a grid, with a column after it that the header leaves out.
        let has_fraction =
            |column: usize| rows.iter().any(|row| row.cell(column + 1).text.contains(['.', ',']));
        let fits = |pair: &names::NamedPair| has_fraction(pair.latitude) && has_fraction(pair.longitude);
        if are_names && names::pairs(&self.names).iter().any(fits) {
            self.names.insert(0, String::new());
        }
    }

    /// Joins a row of units, such as `degrees_north,degrees_east`, to the header.
    fn take_units(&mut self, row: &Record) {
        // In `33.3,South,70.5,West` the words are data.
        if row.cells.iter().filter(|cell| number::parse(cell.text).is_some()).count() > 1
            && !row.cells.iter().any(|cell| cell.text.contains("deg") || cell.text.contains('°'))
        {
            return;
        }
        let has_units = |pair: &names::NamedPair| {
            [pair.latitude, pair.longitude].iter().all(|&column| units::is_unit(row.cell(column).text))
        };
        for pair in names::pairs(&self.names).iter().filter(|pair| has_units(pair)) {
            for column in [pair.latitude, pair.longitude] {
                self.names[column] = format!("{} ({})", self.names[column], row.cell(column).text);
            }
            (self.units_line, self.first_line) = (Some(row.line), row.line + 1);
        }
    }
}

/// A damaged first row counts as data, so that it is reported and not passed over as a title.
fn is_data(row: &Record, spans: &Spans, width: usize) -> bool {
    let is_value = |column: usize| looks_like_value(row.cell(column).text);
    let is_sentence =
        row.cells.len() != width && !spans.columns().all(is_value) && row.display().contains(' ');
    spans.fit(row) || has_two_numbers(row) || (spans.columns().any(is_value) && !is_sentence)
}

/// The header among the rows before the data, when none of them names a latitude and a longitude.
fn header_among<'s, 'a>(
    titles: &[&'s Record<'a>],
    spans: &Spans,
    width: usize,
    separator: Separator,
) -> Option<&'s Record<'a>> {
    let is_name = |text: &str| !text.is_empty() && !units::is_unit(text);
    let heads_spans = |row: &Record| {
        (row.cells.len() == width || !separator.is_aligned())
            && spans.columns().all(|column| is_name(row.cell(column).text))
    };
    let has_usual_name = |row: &Record| {
        row.cells.iter().any(|cell| USUAL_NAMES.iter().any(|name| cell.text.eq_ignore_ascii_case(name)))
    };
    if let Some(row) =
        titles.iter().rfind(|row| has_usual_name(row) && (row.cells.len() == width || heads_spans(row)))
    {
        return Some(row);
    }
    // A first row with words for coordinates looks like a header too, so the earlier is taken.
    let last = titles.iter().rposition(|row| heads_spans(row))?;
    let earlier =
        titles[..last].iter().rev().take_while(|row| heads_spans(row) && row.cells.len() == width).count();
    Some(titles[last - earlier])
}

/// The names in a row. Between blanks, a unit in brackets belongs to the name before it.
pub fn names_in(record: &Record, separator: Separator) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    let mut is_open = false;
    for text in record.texts() {
        // Other programs' comment marks head no column.
        if separator == Separator::Blanks && names.is_empty() && COMMENT_MARKS.contains(&text.as_str()) {
            continue;
        }
        match names.last_mut() {
            Some(name) if separator == Separator::Blanks && (is_open || text.starts_with(['(', '['])) => {
                is_open = !text.contains([')', ']']);
                name.push(' ');
                name.push_str(&text);
            }
            _ => {
                is_open = text.contains(['(', '[']) && !text.contains([')', ']']);
                names.push(text);
            }
        }
    }
    names
}

pub fn names_coordinates(names: &[String], separator: Separator, args: &InputArgs) -> bool {
    let mut asked =
        [&args.lat, &args.lon].into_iter().flatten().filter(|flag| !number::is_digits(flag)).peekable();
    let has_asked = asked.peek().is_some()
        && asked.all(|flag| names.iter().any(|name| super::select::is_called(name, flag)));
    !is_prose(names, separator) && (has_asked || !names::pairs(names).is_empty())
}

fn is_prose(names: &[String], separator: Separator) -> bool {
    // After the coordinates, a word such as "from" may well name a column.
    let last_axis = || names.iter().rposition(|name| names::axis_name(name).is_some()).unwrap_or(0);
    separator == Separator::Blanks
        && names[..last_axis()].iter().any(|name| PROSE.contains(&name.to_lowercase().as_str()))
}

/// Whether a row has two numbers side by side, whatever separates them.
fn has_two_numbers(row: &Record) -> bool {
    let text = row.display();
    let words: Vec<_> = text.split([' ', '\t', ',', ';', '|']).filter(|word| !word.is_empty()).collect();
    words.windows(2).enumerate().any(|(index, pair)| {
        pair.iter().all(|word| number::parse(word).is_some())
            && (index == 0 || pair.iter().all(|word| word.contains('.')))
    })
}

pub fn looks_like_value(text: &str) -> bool {
    let digits = number::split_sign(text).1.trim_start_matches('.');
    digits.starts_with(|first: char| first.is_ascii_digit())
        || number::is_numeric(text)
        || angle::parse(text).is_ok()
        || wkt::is_evident(text)
}
