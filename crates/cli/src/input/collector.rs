//! Gathers what a format's reader finds, in the file's order, and makes a table or a refusal of it.

use super::error::{Refusal, Result, counted, refuse};
use super::limits;
use super::problem::Problem;
use super::record::Separator;
use super::segments::Segments;
use super::stretch::Stretch;
use super::table::{Part, Row, Table};
use crate::request::{InputArgs, Order};

/// How many bad rows a refusal describes.
const FAULTS_SHOWN: usize = 10;

/// After so many bad rows the file will be refused whatever follows, so reading stops.
const FAULTS_ENOUGH: usize = 1000;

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
