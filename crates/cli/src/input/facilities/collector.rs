//! Joins the stretches of a file in order, and makes a table or a refusal of them.

use super::bad_rows::{BadRows, FAULTS_ENOUGH};
use super::compact::LastBits;
use super::findings::Remark;
use super::placeholders;
use super::segments::Segments;
use super::shapes;
use super::statistics::RowStatistics;
use super::stretch::Stretch;
use super::table::{Part, Row, Table};
use crate::input::cells::flaw::Flaw;
use crate::input::cells::geometry::Run;
use crate::input::error::{Result, refuse};
use crate::input::evidence::Evidence;
use crate::input::layout::context::{Context, OrderBasis};
use crate::input::limits;
use crate::request::{InputArgs, Order, Placeholder};

/// Memory is checked whenever the rows have grown by so much.
const BYTES_PER_CHECK: usize = 8 * limits::MIB;

/// Rows are converted once there are so many for each thread, or for four.
const WAITING_PER_THREAD: usize = 4096;

/// A row of totals may round its angles to one decimal, and its weight to three digits.
const TOTAL_DEGREES_TOLERANCE: f64 = 0.051;
const TOTAL_WEIGHT_TOLERANCE: f64 = 0.005;

pub struct Collector<'a> {
    args: &'a InputArgs,
    pub context: Context,
    /// The first rows, once nothing can change them, and what they showed.
    table: Table,
    statistics: RowStatistics,
    /// The other rows.
    parts: Vec<Part>,
    count: usize,
    bytes: usize,
    /// Everything but the rows.
    whole: Stretch,
    segments: Segments,
}

impl<'a> Collector<'a> {
    pub fn new(args: &'a InputArgs, context: Context) -> Self {
        let (table, statistics, parts, count, bytes, whole, segments) = Default::default();
        Self { args, context, table, statistics, parts, count, bytes, whole, segments }
    }

    /// Takes the next stretch. Fails as soon as the file is sure to be refused.
    pub fn absorb(&mut self, mut stretch: Stretch) -> Result<()> {
        if self.args.stop.load(std::sync::atomic::Ordering::Relaxed) {
            refuse!("reading was interrupted");
        }
        let Context { groups_by_segment, subgroups_by_segment, .. } = self.context;
        if groups_by_segment || subgroups_by_segment {
            let part = &mut stretch.part;
            let labels = self.segments.label(part.rows.len(), &stretch.segments);
            if subgroups_by_segment {
                part.labels.subgroups = labels.clone();
            }
            if groups_by_segment {
                part.labels.groups = labels;
            }
        }
        self.whole.runs.extend(stretch.runs.iter().map(|&run| Run { start: self.count + run.start, ..run }));
        let checks = self.bytes / BYTES_PER_CHECK;
        self.count += stretch.part.rows.len();
        self.bytes += stretch.part.bytes() + size_of_val(&stretch.runs[..]);
        limits::check_count(self.count)?;
        let waiting = self.count - self.table.facilities().len();
        if self.bytes / BYTES_PER_CHECK > checks {
            limits::check_memory(self.bytes, waiting * size_of::<(girdle_engine::Facility, LastBits)>())?;
        }
        if !stretch.part.rows.is_empty() {
            // The newest part waits, since its last row may be a total.
            if waiting > WAITING_PER_THREAD * rayon::current_num_threads().max(4) && self.are_rows_final() {
                self.convert()?;
            }
            stretch.part.rows.shrink_to_fit();
            self.parts.push(stretch.part);
        }
        self.whole.findings.absorb(stretch.findings);
        self.whole.order.absorb(&stretch.order);
        self.whole.marks.absorb(stretch.marks);
        self.whole.last_total = stretch.last_total.or(self.whole.last_total.take());
        if self.whole.findings.bad_rows >= FAULTS_ENOUGH && !self.args.skip_invalid {
            return Err(self.context.evidence.explain(self.bad_rows().refusal(&self.context.evidence)));
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Table> {
        let mut evidence = std::mem::take(&mut self.context.evidence);
        self.settle(&mut evidence).map_err(|refusal| evidence.explain(refusal))?;
        let findings = &self.whole.findings;
        let skipped = findings.bad_rows + findings.count(Remark::Placeholder);
        self.table.kept_names = self.context.kept_names;
        Ok(self.table.completed(self.context.kind, evidence, skipped))
    }

    /// Whether the rows so far will stay as they are, whatever follows.
    fn are_rows_final(&self) -> bool {
        self.context.order != OrderBasis::Open
            && self.args.missing.is_empty()
            && !self.context.wants_shapes
            && !self.whole.marks.has_doubts()
    }

    /// Moves the waiting rows into the table. Their memory then serves the next rows.
    fn convert(&mut self) -> Result<()> {
        self.statistics = self.statistics.with(&self.parts);
        self.table.extend(std::mem::take(&mut self.parts))
    }

    /// Decides what only the whole file can show.
    fn settle(&mut self, evidence: &mut Evidence) -> Result<()> {
        let noun = self.context.separator.row_noun();
        let thousands = self.whole.marks.thousands_mark(self.args.decimal, self.context.separator);
        if let Ok(Some((mark, note))) = &thousands {
            // The weight has three decimals, so rounding recovers its digits exactly.
            let doubted = self.rows_mut().filter(|row| row.doubt == Some(*mark));
            doubted.for_each(|row| row.weight = (row.weight * 1000.0).round());
            evidence.note(note);
        }
        self.reject_closing_total();
        if self.whole.findings.bad_rows > 0 {
            self.bad_rows().judge(evidence)?;
        }
        self.check_any_rows()?;
        if self.context.groups_by_segment && !self.segments.any_marked {
            refuse!("--group-by segment: there is no column of that name, and no line starts with >");
        }
        match self.args.subgrouping.as_ref().filter(|_| self.context.subgroups_by_segment) {
            Some(asked) if self.context.groups_by_segment => {
                refuse!("--group-by segment makes a job of each segment, so {} needs a column", asked.flag)
            }
            Some(asked) if !self.segments.any_marked => refuse!("{}", asked.refusal()),
            _ => {}
        }
        thousands?;
        self.put_in_order(evidence)?;
        if self.context.wants_shapes {
            return self.draw(evidence);
        }
        // Orientations were compared with the placeholders as they were written, and 0,0 is a line like any other.
        let are_places = self.context.kind.convention.is_none();
        if are_places {
            self.leave_out_placeholders();
            self.check_any_rows()?;
        }
        self.convert()?;
        self.review_values(are_places, evidence);
        self.whole.findings.report_remarks(noun, evidence);
        Ok(())
    }

    /// Makes shapes of the rows, which have all waited.
    fn draw(&mut self, evidence: &mut Evidence) -> Result<()> {
        let noun = self.context.separator.row_noun();
        if self.args.missing.iter().any(|placeholder| *placeholder != Placeholder::None) {
            refuse!("--missing does not apply to shapes");
        }
        if self.context.system.is_none() && self.whole.runs.is_empty() {
            self.review_values(true, evidence);
        }
        self.whole.findings.report_remarks(noun, evidence);
        let parts = std::mem::take(&mut self.parts);
        let rows = parts
            .iter()
            .flat_map(|part| part.rows.iter().zip(0..).map(|(row, at)| (*row, part.labels.names.get(at))));
        self.table.shapes = shapes::draw(rows, &self.whole.runs, &self.context, self.args, evidence)?;
        Ok(())
    }

    fn review_values(&self, are_places: bool, evidence: &mut Evidence) {
        let statistics = self.statistics.with(&self.parts);
        if are_places && !self.args.missing.contains(&Placeholder::None) {
            placeholders::review_origin(&statistics, self.count, self.context.separator.row_noun(), evidence);
        }
        placeholders::review_unit(&statistics, &self.context, evidence);
    }

    /// Those that wait.
    fn rows(&self) -> impl Iterator<Item = &Row> + Clone {
        self.parts.iter().flat_map(|part| &part.rows)
    }

    fn rows_mut(&mut self) -> impl Iterator<Item = &mut Row> {
        self.parts.iter_mut().flat_map(|part| &mut part.rows)
    }

    fn bad_rows(&self) -> BadRows<'_> {
        let unswappable = self.statistics.with(&self.parts).unswappable;
        BadRows {
            findings: &self.whole.findings,
            context: &self.context,
            args: self.args,
            good: self.count,
            unswappable,
        }
    }

    fn check_any_rows(&self) -> Result<()> {
        if self.count > 0 {
            return Ok(());
        }
        let mut remarks = Evidence::default();
        self.whole.findings.report_remarks(self.context.separator.row_noun(), &mut remarks);
        match remarks.notes() {
            [] => refuse!("no facilities: there are no rows of data"),
            notes => refuse!("no facilities: {}", notes.join("; ")),
        }
    }

    fn put_in_order(&mut self, evidence: &mut Evidence) -> Result<()> {
        match self.context.order {
            OrderBasis::Stated => {}
            OrderBasis::Assumed => self.whole.order.check_assumed(evidence),
            OrderBasis::Open if !self.whole.runs.is_empty() && self.whole.order.is_empty() => {
                evidence.note("the order is longitude, latitude, as it is in GMT's segments");
                self.rows_mut().for_each(|row| std::mem::swap(&mut row.latitude, &mut row.longitude));
            }
            OrderBasis::Open => {
                let pairs = self.rows().map(|row| [row.latitude, row.longitude]);
                if self.whole.order.decide(pairs, self.context.separator.row_noun(), evidence)?
                    == Order::LonLat
                {
                    self.rows_mut().for_each(|row| std::mem::swap(&mut row.latitude, &mut row.longitude));
                }
            }
        }
        Ok(())
    }

    fn leave_out_placeholders(&mut self) {
        let is_placeholder = |row: &Row| self.args.is_missing(row.latitude, row.longitude);
        for part in self.parts.iter_mut().filter(|_| !self.args.missing.is_empty()) {
            for row in part.rows.iter().filter(|row| is_placeholder(row)) {
                self.whole.findings.remark(row.line, Remark::Placeholder);
                self.count -= 1;
            }
            *part = part.without(is_placeholder);
        }
        self.parts.retain(|part| !part.rows.is_empty());
    }

    /// A last row called "Total" may be a filling station, so its numbers have to bear the name out.
    fn reject_closing_total(&mut self) {
        let Some((line, label)) = self.whole.last_total.take() else { return };
        let others = self.count.saturating_sub(1);
        let is_called_total = |row: &mut Row| row.line == line && others > 1;
        let Some(last) = self.parts.last_mut().and_then(|part| part.rows.pop_if(is_called_total)) else {
            return;
        };
        let sums = self.statistics.with(&self.parts).sums;
        let sums_up = |sum: f64, value: f64, tolerance: f64| {
            [sum, sum / others as f64].map(|summary| (value - summary).abs() <= tolerance)
        };
        let [latitudes, longitudes] = [(sums[0], last.latitude), (sums[1], last.longitude)]
            .map(|(sum, angle)| sums_up(sum, angle, TOTAL_DEGREES_TOLERANCE));
        let is_summary = (latitudes[0] && longitudes[0])
            || (latitudes[1] && longitudes[1])
            || sums_up(sums[2], last.weight, TOTAL_WEIGHT_TOLERANCE * last.weight)[0];
        if is_summary {
            self.count -= 1;
            self.whole.findings.fault(line, Flaw::Totals, || (String::new(), label));
        } else if let Some(part) = self.parts.last_mut() {
            part.rows.push(last);
        }
    }
}
