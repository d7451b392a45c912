//! Gathers what a format's reader finds, in the file's order, and makes a table or a refusal of it.

use std::collections::HashSet;

use super::args::{InputArgs, Mark, Order};
use super::cells::angle::Angle;
use super::cells::number::{self, Number, Spelling};
use super::error::{Refusal, Result, counted, refuse};
use super::evidence::{MarkEvidence, OrderEvidence};
use super::findings::{Findings, Remark};
use super::limits;
use super::problem::Problem;
use super::record::{Cell, CellKind, Separator};
use super::table::{Part, Row, Table};

/// How many bad rows a refusal describes.
const FAULTS_SHOWN: usize = 10;

/// After so many bad rows the file will be refused whatever follows, so reading stops.
const FAULTS_ENOUGH: usize = 1000;

/// What one stretch of the file holds.
#[derive(Clone, Default)]
pub struct Stretch {
    pub part: Part,
    pub findings: Findings,
    pub order: OrderEvidence,
    pub marks: MarkEvidence,
    /// The index of each segment's first row, and the segment's header.
    pub segments: Vec<(usize, String)>,
    /// The line and the label of the last row that is called a total.
    pub last_total: Option<(u32, String)>,
}

#[derive(Clone, Copy)]
pub struct Weight {
    value: f64,
    doubt: Option<Mark>,
}

impl Weight {
    pub const ONE: Self = Self { value: 1.0, doubt: None };
}

impl Stretch {
    #[inline]
    pub fn read_weight(
        &mut self,
        line: u32,
        cell: Cell,
        decimal: Option<Mark>,
    ) -> std::result::Result<Weight, Problem> {
        let number = number::parse(cell.value()?).ok_or(Problem::NotANumber)?;
        self.take_weight(line, cell, number, decimal)
    }

    /// Checks the number in a cell, and if it is a weight, notes how it is spelled.
    #[inline]
    pub fn take_weight(
        &mut self,
        line: u32,
        cell: Cell,
        number: Number,
        decimal: Option<Mark>,
    ) -> std::result::Result<Weight, Problem> {
        let doubt = match number.spelling {
            _ if number.value < 0.0 => return Err(Problem::NegativeWeight),
            _ if cell.kind == CellKind::Number => return Ok(Weight { value: number.value, doubt: None }),
            Spelling::Decimal(mark) if decimal == Some(mark.other()) => return Err(Problem::WrongMark),
            Spelling::Doubtful(mark) => Some(mark),
            _ => None,
        };
        self.marks.observe_weight(line, cell.text, number);
        Ok(Weight { value: number.value, doubt })
    }

    /// Adds a facility for each checked position of a row, or notes why there is none.
    #[inline]
    pub fn push(&mut self, line: u32, positions: &[[Angle; 2]], weight: Weight) {
        if positions.is_empty() {
            self.findings.remark(line, Remark::NullGeometry);
        } else if weight.value == 0.0 {
            self.findings.remark(line, Remark::ZeroWeight);
        } else {
            let Weight { value: weight, doubt } = weight;
            for [latitude, longitude] in positions {
                let (latitude, longitude) = (latitude.degrees, longitude.degrees);
                self.part.rows.push(Row { line, latitude, longitude, weight, doubt });
            }
        }
    }

    /// Labels the rows that are pushed next.
    #[inline]
    pub fn label(&mut self, name: &str, group: &str) {
        self.part.names.set_from(self.part.rows.len(), name);
        self.part.groups.set_from(self.part.rows.len(), group);
    }
}

/// What the collector needs to know about the file's layout.
pub struct Context {
    pub separator: Separator,
    /// Whether rows hold their angles as written, for the whole file to put in order.
    pub is_unordered: bool,
    pub groups_by_segment: bool,
    pub swap_advice: String,
    pub notes: Vec<String>,
}

impl Context {
    /// For a format with a fixed order, no segments and, like CSV, a decimal point.
    pub fn fixed(swap_advice: &str, notes: Vec<String>) -> Self {
        let swap_advice = swap_advice.to_owned();
        Self {
            separator: Separator::Delimiter(b','),
            is_unordered: false,
            groups_by_segment: false,
            swap_advice,
            notes,
        }
    }
}

pub struct Collector<'a> {
    args: &'a InputArgs,
    context: Context,
    parts: Vec<Part>,
    count: usize,
    /// Everything but the rows.
    whole: Stretch,
    segments: Segments,
}

impl<'a> Collector<'a> {
    pub fn new(args: &'a InputArgs, context: Context) -> Self {
        Self {
            args,
            context,
            parts: Vec::new(),
            count: 0,
            whole: Stretch::default(),
            segments: Segments::default(),
        }
    }

    /// Takes the next stretch. Fails as soon as the file is sure to be refused.
    pub fn absorb(&mut self, mut stretch: Stretch) -> Result<()> {
        if self.context.groups_by_segment {
            self.segments.label(&mut stretch.part, &stretch.segments);
        }
        self.count += stretch.part.rows.len();
        check_count(self.count)?;
        if !stretch.part.rows.is_empty() {
            stretch.part.rows.shrink_to_fit();
            self.parts.push(stretch.part);
        }
        self.whole.findings.absorb(stretch.findings);
        self.whole.order.absorb(&stretch.order);
        self.whole.marks.absorb(stretch.marks);
        self.whole.last_total = stretch.last_total.or(self.whole.last_total.take());
        if self.whole.findings.bad_rows >= FAULTS_ENOUGH && !self.args.skip_invalid {
            return Err(self.refusal_of_bad_rows());
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Table> {
        let noun = self.context.separator.row_noun();
        let mut notes = std::mem::take(&mut self.context.notes);
        let thousands = self.whole.marks.thousands_mark(self.args.decimal, self.context.separator);
        if let Ok(Some((mark, note))) = &thousands {
            // The weight has three decimals, so rounding recovers its digits exactly.
            let doubted = self.rows_mut().filter(|row| row.doubt == Some(*mark));
            doubted.for_each(|row| row.weight = (row.weight * 1000.0).round());
            notes.push(note.clone());
        }
        self.reject_closing_total();
        self.check_rows()?;
        thousands?;
        if self.context.is_unordered {
            let (order, note) = self.whole.order.decide(noun)?;
            if order == Order::LonLat {
                self.rows_mut().for_each(|row| std::mem::swap(&mut row.latitude, &mut row.longitude));
            }
            notes.push(note);
        }
        let findings = &self.whole.findings;
        notes.extend(findings.describe_remarks(noun));
        if findings.bad_rows > 0 {
            let faults = findings.describe_faults(noun, usize::MAX);
            let listed = if faults.len() < findings.bad_rows {
                format!(", of which the first {} are", faults.len())
            } else {
                String::new()
            };
            notes.push(format!("skipped {}{listed}:", counted(findings.bad_rows, "bad row")));
            notes.extend(faults.iter().map(|fault| format!("  {fault}")));
            notes.extend(findings.hints(&self.context.swap_advice));
        }
        let mut table = Table::new(self.parts)?;
        (table.notes, table.skipped) = (notes, findings.bad_rows);
        Ok(table)
    }

    fn rows_mut(&mut self) -> impl Iterator<Item = &mut Row> {
        self.parts.iter_mut().flat_map(|part| &mut part.rows)
    }

    fn check_rows(&self) -> Result<()> {
        let findings = &self.whole.findings;
        // If most rows are valid only when swapped, the others are swapped too and would be misread.
        let is_beyond_skipping = self.count == 0 || findings.swapped_rows > self.count;
        if findings.bad_rows > 0 && (!self.args.skip_invalid || is_beyond_skipping) {
            return Err(self.refusal_of_bad_rows());
        }
        if self.count == 0 {
            let remarks = findings.describe_remarks(self.context.separator.row_noun());
            refuse!(
                "no facilities: {}",
                if remarks.is_empty() { "there are no rows of data".to_owned() } else { remarks.join("; ") }
            );
        }
        if self.context.groups_by_segment && !self.segments.any_marked {
            refuse!("--group-by segment: there is no column of that name, and no line starts with >");
        }
        Ok(())
    }

    /// A last row called "Total" may be a filling station, so its numbers have to bear the name out.
    fn reject_closing_total(&mut self) {
        let Some((line, label)) = self.whole.last_total.take() else { return };
        let Some(last) = self.parts.last().and_then(|part| part.rows.last()).copied() else { return };
        let others = self.count - 1;
        let sums_up = |value: fn(&Row) -> f64, tolerance: f64| {
            let sum: f64 = self.parts.iter().flat_map(|part| &part.rows).take(others).map(value).sum();
            [sum, sum / others as f64].map(|summary| (value(&last) - summary).abs() <= tolerance)
        };
        // The tolerances allow for rounding to one decimal and to three digits.
        let [latitudes, longitudes] =
            [sums_up(|row| row.latitude, 0.051), sums_up(|row| row.longitude, 0.051)];
        let is_summary = (latitudes[0] && longitudes[0])
            || (latitudes[1] && longitudes[1])
            || sums_up(|row| row.weight, 0.005 * last.weight)[0];
        if last.line == line && others > 1 && is_summary {
            self.parts.last_mut().and_then(|part| part.rows.pop());
            self.count -= 1;
            self.whole.findings.fault(line, Problem::Totals, || (String::new(), label));
        }
    }

    fn refusal_of_bad_rows(&self) -> Refusal {
        let findings = &self.whole.findings;
        let mut lines = findings.describe_faults(self.context.separator.row_noun(), FAULTS_SHOWN);
        if findings.bad_rows >= FAULTS_ENOUGH {
            lines.insert(0, format!("at least {FAULTS_ENOUGH} bad rows, of which the first are:"));
        } else if findings.bad_rows > FAULTS_SHOWN {
            lines.insert(0, format!("{} bad rows, of which the first are:", findings.bad_rows));
        } else if findings.bad_rows > 1 {
            lines.insert(0, format!("{} bad rows:", findings.bad_rows));
        }
        lines.extend(findings.hints(&self.context.swap_advice));
        if !self.args.skip_invalid && findings.swapped_rows <= self.count && self.count > 0 {
            lines.push("pass --skip-invalid to leave bad rows out".to_owned());
        }
        Refusal(lines.join("\n  "))
    }
}

pub fn check_count(facilities: usize) -> Result<()> {
    if facilities > limits::FACILITIES {
        refuse!("there are more facilities than the limit of {}", limits::FACILITIES);
    }
    Ok(())
}

/// Gives each segment a label of its own: its header, or its number if that is empty or taken.
#[derive(Default)]
struct Segments {
    count: usize,
    any_marked: bool,
    current: String,
    taken: HashSet<String>,
}

impl Segments {
    fn label(&mut self, part: &mut Part, starts: &[(usize, String)]) {
        let has_leading_rows = starts.first().map_or(part.rows.len(), |start| start.0) > 0;
        if self.count == 0 && has_leading_rows {
            self.start("");
        }
        part.groups.set_from(0, &self.current);
        for (first_row, header) in starts {
            self.any_marked = true;
            self.start(header);
            part.groups.set_from(*first_row, &self.current);
        }
    }

    fn start(&mut self, header: &str) {
        self.count += 1;
        self.current = if header.is_empty() { format!("segment {}", self.count) } else { header.to_owned() };
        while !self.taken.insert(self.current.clone()) {
            self.current = format!("{} (segment {})", self.current, self.count);
        }
    }
}
