//! Finds the header among titles, comments and data, or finds that there is none.

use super::headerless::{self, Spans};
use super::names;
use crate::input::args::InputArgs;
use crate::input::cells::{number, wkt};
use crate::input::record::{Record, RecordKind, Separator};
use crate::input::text::records::Records;

/// Words that make a line a sentence about columns, and not a list of them.
const PROSE: &[&str] =
    &["and", "of", "the", "are", "is", "from", "to", "for", "with", "by", "not", "then", "vs"];

/// Names that mark a row as the header, though they are not those of a latitude and a longitude.
const USUAL_NAMES: &[&str] =
    &["weight", "w", "name", "id", "wkt", "geom", "geometry", "the_geom", "coordinates", "location"];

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
                    && row.cells.iter().filter(|cell| starts_like_number(cell.text)).count() > 1 =>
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
        let Some(spans) = Spans::by_number(args).or_else(|| headerless::usual_spans(rows)) else {
            let first = rows.first().map(|row| Self::at(row, names_in(row, separator)));
            let commented = || Self::commented(sample, rows, None, separator, args);
            return commented().unwrap_or(Self { has_data: false, ..first.unwrap_or_default() });
        };
        let width = headerless::usual_width(rows);
        // A damaged first row must be reported, and not passed over as a title.
        let is_data = |row: &&Record| {
            let is_value = |column: usize| starts_like_number(row.cell(column).text);
            let has_words =
                row.cells.len() != width && !spans.columns().all(is_value) && row.display().contains(' ');
            spans.fit(row) || has_two_numbers(row) || (spans.columns().any(is_value) && !has_words)
        };
        let (titles, data) = rows.split_at(rows.iter().position(is_data).unwrap_or(rows.len()));
        let is_header = |row: &&&Record| {
            let is_as_wide = row.cells.len() == width || !separator.is_aligned();
            is_as_wide
                && spans
                    .columns()
                    .all(|column| !row.cell(column).text.is_empty() && !names::is_unit(row.cell(column).text))
        };
        let has_usual_name = |row: &&&Record| {
            let is_usual = |text: &str| USUAL_NAMES.iter().any(|name| text.eq_ignore_ascii_case(name));
            (row.cells.len() == width || is_header(row)) && row.cells.iter().any(|cell| is_usual(cell.text))
        };
        // A first row with words for coordinates looks like a header too, so the earlier is taken.
        let earliest =
            titles.iter().rev().skip_while(|row| !is_header(row)).take_while(is_header).enumerate();
        let earliest = earliest.filter(|(index, row)| *index == 0 || row.cells.len() == width).last();
        if let Some(row) = titles.iter().rfind(has_usual_name).or(earliest.map(|(_, row)| row)) {
            return Self::at(row, names_in(row, separator));
        }
        Self::commented(sample, data, Some(&spans), separator, args).unwrap_or_else(|| Self {
            first_line: titles.last().map_or(0, |title| title.line + 1),
            has_data: true,
            ..Self::default()
        })
    }

    /// The last comment before the data that lists its columns, as `# lon lat depth` does.
    fn commented(
        sample: &[Record],
        data: &[&Record],
        spans: Option<&Spans>,
        separator: Separator,
        args: &InputArgs,
    ) -> Option<Self> {
        let data_line = data.first().map_or(u32::MAX, |row| row.line);
        let width = headerless::usual_width(data);
        let fits = |names: &Vec<String>| {
            let starts_alike = || {
                let is_at_spans = |pair: &names::NamedPair| {
                    spans.is_some_and(|spans| spans.start() == 0) && pair.latitude + pair.longitude == 1
                };
                // In "# lat lon" above three columns, the # may head a column of row numbers.
                names::pairs(names).iter().any(is_at_spans)
                    && !(names.len() + 1 == width && headerless::is_index(data, 0))
            };
            let has_values = names.iter().take(3).any(|name| starts_like_number(name));
            !has_values
                && names_coordinates(names, separator, args)
                && (names.len() == width || data.is_empty() || starts_alike())
        };
        let comments = sample
            .iter()
            .rev()
            .filter(|record| record.kind == RecordKind::Comment && record.line < data_line);
        comments.into_iter().find_map(|comment| {
            let text = comment.raw.trim_start().trim_start_matches('#');
            // A label such as "Columns:" heads no column.
            let text = text
                .split_once(':')
                .filter(|(label, _)| {
                    names::pairs(&names::words(label)).is_empty()
                        && !label.contains(['(', '[', '\t', ','])
                        && names::axis_name(label).is_none()
                })
                .map_or(text, |(_, list)| list);
            let splits = [
                (text, separator),
                (text.trim_start(), separator),
                (text, Separator::Delimiter(b',')),
                (text, Separator::Blanks),
            ];
            let readings = splits.map(|(text, separator)| {
                (names_in(&Records::split_line(text, separator), separator), separator)
            });
            let (names, _) =
                readings.into_iter().find(|(names, own)| fits(names) && !is_prose(names, *own))?;
            Some(Self { is_comment: true, names_coordinates: true, ..Self::at(comment, names) })
        })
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

    /// Joins a row of units, such as `degrees_north,degrees_east`, to the header.
    fn take_units(&mut self, row: &Record) {
        let has_units = |pair: &names::NamedPair| {
            [pair.latitude, pair.longitude].iter().all(|&column| names::is_unit(row.cell(column).text))
        };
        for pair in names::pairs(&self.names).iter().filter(|pair| has_units(pair)) {
            for column in [pair.latitude, pair.longitude] {
                self.names[column] = format!("{} ({})", self.names[column], row.cell(column).text);
            }
            (self.units_line, self.first_line) = (Some(row.line), row.line + 1);
        }
    }
}

/// The names in a row. Between blanks, a unit in brackets belongs to the name before it.
fn names_in(record: &Record, separator: Separator) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    let mut is_open = false;
    for text in record.texts() {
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

fn names_coordinates(names: &[String], separator: Separator, args: &InputArgs) -> bool {
    let mut asked =
        [&args.lat, &args.lon].into_iter().flatten().filter(|flag| !number::is_digits(flag)).peekable();
    let has_asked = asked.peek().is_some()
        && asked.all(|flag| names.iter().any(|name| super::select::is_called(name, flag)));
    !is_prose(names, separator) && (has_asked || !names::pairs(names).is_empty())
}

fn is_prose(names: &[String], separator: Separator) -> bool {
    // Two of these words are also common names of columns, but only after the coordinates.
    let last_axis = names.iter().rposition(|name| names::axis_name(name).is_some()).unwrap_or(0);
    separator == Separator::Blanks
        && names[..last_axis].iter().any(|name| PROSE.contains(&name.to_lowercase().as_str()))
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

fn starts_like_number(text: &str) -> bool {
    let digits = number::split_sign(text).1.trim_start_matches('.');
    digits.starts_with(|first: char| first.is_ascii_digit())
        || number::is_numeric(text)
        || wkt::is_evident(text)
}
