//! Turns the rows of a table into facilities, once its layout is known.

use std::borrow::Cow;

use super::findings::Remark;
use super::stretch::{Stretch, Weight};
use crate::input::cells::angle::Angle;
use crate::input::cells::flaw::Flaw;
use crate::input::cells::geometry::{Role, Run};
use crate::input::cells::number;
use crate::input::error::{Result, refuse};
use crate::input::layout::context::OrderBasis;
use crate::input::layout::position::{Position, Scratch};
use crate::input::layout::{Heading, Layout, header, pairs};
use crate::input::rows::record::{Record, RecordKind, Separator, trim};
use crate::input::rows::split::Records;

const TOTAL_LABELS: [&str; 10] =
    ["total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "average", "mean", "avg"];

#[inline]
fn is_total(label: &str) -> bool {
    let label = label.strip_suffix(':').unwrap_or(label);
    !label.is_empty() && TOTAL_LABELS.iter().any(|total| label.eq_ignore_ascii_case(total))
}

pub struct RowReader<'a> {
    pub layout: &'a Layout<'a>,
    pub stretch: Stretch,
    scratch: Scratch,
    /// The first column that holds no number that is read, where "Total" would be.
    label_column: usize,
    /// The weight of the last row, if it was good.
    last_weight: Option<Weight>,
    /// Whether the rows are the vertices of a track, and not features of their own.
    is_in_track: bool,
}

impl<'a> RowReader<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let mut numbers = layout.position.columns();
        numbers.extend(layout.weight);
        let is_label = |column: &usize| {
            !numbers.contains(column) && layout.heading.names.get(*column).is_none_or(|name| !name.is_empty())
        };
        let label_column = layout.name.or((0..).find(is_label)).unwrap_or(0);
        let (stretch, scratch, last_weight, is_in_track) = Default::default();
        Self { layout, stretch, scratch, label_column, last_weight, is_in_track }
    }

    /// Takes a record that is not blank. A bad row is recorded; an error is the end of the file.
    #[inline]
    pub fn read(&mut self, record: &Record) -> Result<()> {
        let context = &self.layout.context;
        let is_before_data = record.line < self.layout.heading.first_line;
        match record.kind {
            RecordKind::Row if !is_before_data => return self.read_row(record),
            RecordKind::Comment | RecordKind::Segment if !is_before_data && self.is_marked_row(record) => {
                self.stretch.findings.remark(record.line, Remark::MarkedRow);
                return self.read_row(record);
            }
            RecordKind::Segment if context.groups_by_segment || context.subgroups_by_segment => {
                self.start_segment(&trim(record.raw)[1..])
            }
            RecordKind::Segment if self.layout.options.wants_shapes => self.start_run(Role::Segment),
            RecordKind::Segment => {}
            RecordKind::Run(role) if context.wants_shapes => self.start_run(role),
            RecordKind::Run(_) => {
                self.is_in_track = true;
                self.start_segment(record.raw);
            }
            RecordKind::Comment => self.read_comment(record)?,
            _ if is_before_data => self.read_title(record),
            RecordKind::Unclosed => self.fault(record, None, Flaw::UnclosedQuote),
            RecordKind::Row | RecordKind::Multiline => {
                self.look_inside_quotes(record);
                return self.read_row(record);
            }
        }
        Ok(())
    }

    /// A fast path for a row that differs from the last in nothing but its latitude and longitude, which
    /// are plain numbers. Returns false, and leaves no trace, if the row needs the general path. It halves the time
    /// to load a line of 5 million vertices.
    #[inline]
    pub fn read_next_vertex(&mut self, line: u32, degrees: [f64; 2]) -> bool {
        let angles = degrees.map(Angle::from);
        let weight = self.last_weight.filter(|_| self.layout.position.admits(angles));
        weight.inspect(|&weight| self.stretch.push(line, &[angles], weight)).is_some()
    }

    /// A fast path for a row whose latitude, longitude and weight are stored as numbers. `labels` are its
    /// name and its group. Returns false, and leaves no trace, if the row needs the general path. It saves three
    /// quarters of the time to load 10 million rows of Parquet.
    #[cfg(any(test, feature = "parquet", feature = "python"))]
    #[inline]
    pub fn read_numbers(&mut self, line: u32, [y, x]: [f64; 2], weight: f64, labels: [&str; 2]) -> bool {
        let ([name, group], position) = (labels, &self.layout.position);
        let [north, east] = position.units();
        let (Ok(first), Ok(second)) = (north.convert(y.into()), east.convert(x.into())) else { return false };
        let angles = [first, second];
        let is_plain = position.admits(angles) && !is_total(name);
        let Some(weight) = Weight::stored(weight).filter(|_| is_plain) else { return false };
        if position.is_unordered() {
            self.stretch.order.observe(line, angles);
        }
        if self.layout.name.is_some() || self.layout.group.is_some() {
            self.stretch.label(name, group);
        }
        self.stretch.push(line, &[angles], weight);
        true
    }

    #[inline]
    fn read_row(&mut self, row: &Record) -> Result<()> {
        let layout = self.layout;
        let values = self.read_values(row);
        self.last_weight = values.ok();
        let weight = match values {
            Ok(weight) => weight,
            Err((column, flaw)) => return self.reject(row, column, flaw),
        };
        if let Some(&angles) = self.scratch.positions.first() {
            angles.into_iter().for_each(|angle| self.stretch.marks.observe_angle(angle));
            if layout.context.order != OrderBasis::Stated {
                self.stretch.order.observe(row.line, angles);
            }
        }
        if layout.options.wants_shapes {
            self.keep_outline(row);
        }
        let Scratch { are_vertices, was_at_origin, is_rough, lacks_side, .. } = self.scratch;
        let signs = [are_vertices && !layout.options.wants_shapes, was_at_origin, is_rough, lacks_side];
        for (is_due, remark) in
            signs.into_iter().zip([Remark::Vertices, Remark::Origin, Remark::RoughShift, Remark::NoSide])
        {
            if is_due {
                self.stretch.findings.remark(row.line, remark);
            }
        }
        if self.is_called_total(row) {
            self.stretch.last_total = Some((row.line, row.display().into_owned()));
        }
        if layout.name.is_some() || layout.group.is_some() {
            self.stretch.label(&self.label(row, layout.name), &self.label(row, layout.group));
        }
        for (place, &column) in layout.kept.iter().enumerate() {
            let text = self.label(row, Some(column));
            self.stretch.part.labels.keep_from(self.stretch.part.rows.len(), place, &text);
        }
        if layout.subgroup.is_some() {
            let label = self.label(row, layout.subgroup);
            self.stretch.part.labels.subgroups.set_from(self.stretch.part.rows.len(), &label);
        } else if layout.context.subgroups_by_segment && !self.is_in_track {
            self.start_feature(row);
        }
        self.stretch.push(row.line, &self.scratch.positions, weight);
        Ok(())
    }

    fn start_segment(&mut self, name: &str) {
        self.stretch.segments.push((self.stretch.part.rows.len(), trim(name).to_owned()));
    }

    /// A row with a geometry is a segment of its own.
    fn start_feature(&mut self, row: &Record) {
        if let Position::Geometry(_) = self.layout.position {
            self.start_segment(&match (self.label(row, self.layout.name), row.number) {
                (name, _) if !name.is_empty() => name.into_owned(),
                (_, Some(number)) => format!("feature {number}"),
                (_, None) => format!("{} {}", self.layout.separator.row_noun(), row.line),
            });
        }
    }

    /// Rows that are vertices are joined by great circles, unless they are projected.
    fn start_run(&mut self, role: Role) {
        if role != Role::Segment || !matches!(self.layout.position, Position::Geometry(_)) {
            let (start, is_spherical) = (self.stretch.part.rows.len(), !self.layout.context.is_projected);
            self.stretch.runs.push(Run { start, role, is_spherical });
        }
    }

    /// Notes the runs of a good row, and puts its positions back into the coordinates in which its edges are straight.
    fn keep_outline(&mut self, row: &Record) {
        if self.layout.context.system.is_some() {
            let _ = self.layout.position.read_raw(row, &mut self.scratch);
        }
        if let Position::Geometry(_) = self.layout.position {
            let (own, offset) = (&self.scratch.geometry(row).runs, self.stretch.part.rows.len());
            self.stretch.runs.extend(own.iter().map(|&run| Run { start: offset + run.start, ..run }));
        }
    }

    #[inline]
    fn read_values(&mut self, row: &Record) -> Result<Weight, (Option<usize>, Flaw)> {
        let layout = self.layout;
        layout.shape.check(&row.cells)?;
        layout.read_position(row, &mut self.scratch).map_err(|(column, flaw)| (Some(column), flaw))?;
        match layout.weight {
            Some(column) if !self.scratch.positions.is_empty() => self
                .stretch
                .read_weight(row.line, row.cell(column), layout.options.args.decimal)
                .map_err(|flaw| (Some(column), flaw)),
            _ => Ok(Weight::ONE),
        }
    }

    /// Between blanks, a label in the last column runs to the end of the line.
    #[inline]
    fn label<'r>(&self, row: &Record<'r>, column: Option<usize>) -> Cow<'r, str> {
        let Some(column) = column else { return Cow::Borrowed("") };
        let width = self.layout.shape.width;
        if self.layout.separator == Separator::Blanks && column + 1 == width && row.cells.len() > width {
            return trim(&row.raw[row.offset(row.cells[column])..]).into();
        }
        row.cell(column).label()
    }

    #[inline]
    fn is_called_total(&self, row: &Record) -> bool {
        row.geometry.is_none() && is_total(row.cell(self.label_column).text)
    }

    #[cold]
    fn reject(&mut self, row: &Record, column: Option<usize>, flaw: Flaw) -> Result<()> {
        let Heading { names, is_declared, .. } = &self.layout.heading;
        let has_digits = row.cells.iter().any(|cell| number::parse(cell.text).is_some());
        if flaw == Flaw::Placeholder || self.is_placeholder(row) {
            self.stretch.findings.remark(row.line, Remark::Placeholder);
        } else if !is_declared
            && row.cells.len() == names.len()
            && row.cells.iter().zip(names).all(|(cell, name)| header::is_called(&cell.label(), name))
        {
            self.stretch.findings.remark(row.line, Remark::RepeatedHeader);
        } else if self.is_called_total(row) {
            self.fault(row, None, Flaw::Totals);
        } else {
            if !has_digits && !is_declared {
                self.check_second_header(row.line, &row.texts())?;
            }
            let is_unknown = matches!(flaw, Flaw::NotAnAngle | Flaw::NotAnAzimuth | Flaw::NotANumber)
                && column.is_some_and(|column| number::is_gap(row.cell(column).text));
            self.fault(row, column, if is_unknown { Flaw::Unknown } else { flaw });
        }
        Ok(())
    }

    /// A row at a position that `--missing` names is not bad, whatever its range and its weight.
    fn is_placeholder(&self, row: &Record) -> bool {
        let (layout, args) = (self.layout, self.layout.options.args);
        let [[first, second]] = self.scratch.positions[..] else { return false };
        layout.shape.check(&row.cells).is_ok()
            && layout.position.convention().is_none()
            && (args.is_missing(first.degrees, second.degrees)
                || (layout.position.is_unordered() && args.is_missing(second.degrees, first.degrees)))
    }

    /// Skipping a header whose columns are in another order would misread every row after it.
    fn check_second_header(&self, line: u32, header: &[String]) -> Result<()> {
        let first = &self.layout.heading.names;
        let columns = |header| {
            pairs::usual(header).iter().map(|pair| (pair.latitude, pair.longitude)).collect::<Vec<_>>()
        };
        let is_other = match &self.layout.position {
            Position::Angles([latitude, longitude]) => {
                let found = columns(header);
                !found.is_empty()
                    && !found.contains(&(latitude.start, longitude.start))
                    && found != columns(first)
            }
            // A dip direction may stand where the strike did.
            Position::Orientation(orientation) => {
                let names = |&column: &usize| header.get(column).zip(first.get(column));
                let mut both = orientation.columns.iter().filter_map(names);
                !pairs::any(header).is_empty() && both.any(|(new, old)| !header::is_called(new, old))
            }
            _ => false,
        };
        if is_other {
            let noun = self.layout.separator.row_noun();
            refuse!(
                "{noun} {line} is a second header, with the coordinates in other columns; split the file there"
            );
        }
        Ok(())
    }

    fn fault(&mut self, row: &Record, column: Option<usize>, flaw: Flaw) {
        let Layout { heading, position, .. } = self.layout;
        self.stretch.findings.fault(row.line, flaw, || {
            let noun = if row.geometry.is_some() { "feature" } else { "record" };
            let number = row.number.map(|number| format!("{noun} {number}"));
            let place: Vec<_> =
                number.into_iter().chain(column.map(|column| heading.header(0).describe(column))).collect();
            (
                place.join(", "),
                column.map_or_else(|| row.display().into(), |column| position.text_at(row, column)),
            )
        });
    }

    fn read_title(&mut self, record: &Record) {
        let heading = &self.layout.heading;
        let has_digits = record.cells.iter().any(|cell| cell.text.bytes().any(|byte| byte.is_ascii_digit()));
        if has_digits && self.layout.is_readable(record, &mut self.scratch) {
            let flaw =
                if heading.line == Some(record.line) { Flaw::DataAsHeader } else { Flaw::BeforeHeader };
            self.fault(record, None, flaw);
        } else if heading.line.is_none_or(|header| record.line < header) {
            self.stretch.findings.remark(record.line, Remark::Title);
        }
    }

    /// CSV has no comments, and a name such as "#1 Depot" or ">100 m" may start a row.
    fn is_marked_row(&mut self, record: &Record) -> bool {
        let layout = self.layout;
        let has_plain_header = !layout.heading.names.is_empty() && !layout.heading.is_comment;
        let is_gmt_table = !has_plain_header
            && (layout.separator.is_aligned() || layout.separator == Separator::Delimiter(b'\t'));
        if is_gmt_table || record.cells.len() != layout.shape.width {
            return false;
        }
        let columns = layout.position.columns();
        let is_digit = |character: char| character.is_ascii_digit();
        let has_digits = columns.iter().any(|&column| record.cell(column).text.contains(is_digit));
        let after_mark = &record.cell(0).text[1..];
        match record.kind {
            // A segment's header may hold a comma, as "> -W1p,red" does.
            RecordKind::Segment => {
                // To take it for a bad row, which may be skipped, would join two groups.
                let is_value = has_plain_header
                    && !layout.context.subgroups_by_segment
                    && after_mark.starts_with(|next: char| next.is_alphanumeric() || next == '=');
                !layout.separator.is_aligned()
                    && ((is_value && has_digits) || layout.is_readable(record, &mut self.scratch))
            }
            // A spreadsheet shows a number that is too wide for its column as ####.
            _ if columns.contains(&0) => {
                has_digits && after_mark.starts_with('#') && after_mark.bytes().all(|byte| byte == b'#')
            }
            _ if after_mark.starts_with(is_digit) => true,
            _ => has_digits && !layout.separator.is_aligned() && !after_mark.starts_with([' ', '#']),
        }
    }

    fn read_comment(&mut self, comment: &Record) -> Result<()> {
        let row = Records::split_line(trim(comment.raw).trim_start_matches('#'), self.layout.separator);
        if self.layout.is_readable(&row, &mut self.scratch) {
            self.stretch.findings.remark(comment.line, Remark::CommentedRow);
        } else if comment.line >= self.layout.heading.first_line
            && self.layout.heading.is_comment
            && row.cells.len() == self.layout.shape.width
        {
            self.check_second_header(comment.line, &row.texts())?;
        }
        Ok(())
    }

    /// Two stray quotes make valid CSV out of the rows between them, so this can only be a warning.
    fn look_inside_quotes(&mut self, record: &Record) {
        let (text, mut scratch) = (record.raw.replace('"', ""), Scratch::default());
        let rows = text.lines().map(|line| Records::split_line(line, self.layout.separator));
        let mut readable = rows.filter(|row| {
            self.layout.read_position(row, &mut scratch).is_ok() && !scratch.positions.is_empty()
        });
        if readable.nth(1).is_some() {
            self.stretch.findings.remark(record.line, Remark::RowsInQuotes);
        }
    }
}
