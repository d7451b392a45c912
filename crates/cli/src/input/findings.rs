//! What a reader finds besides good rows: bad ones, and things worth a note.

use super::error::{counted, quoted};
use super::problem::{Problem, Suspicion};

/// How many bad rows are described. The rest are counted.
const FAULTS_KEPT: usize = 100;

/// How many lines a note names.
const LINES_KEPT: usize = 5;

const PROJECTED_HINT: &str = "the values look like projected coordinates in metres, not degrees; \
     convert them, for example with ogr2ogr -t_srs EPSG:4326";

/// Something that is no error, but must not pass in silence.
#[derive(Clone, Copy)]
pub enum Remark {
    ZeroWeight,
    NullGeometry,
    Vertices,
    Title,
    RepeatedHeader,
    CommentedRow,
    MarkedRow,
    RowsInQuotes,
}

/// For each [`Remark`]: what was done, what is counted, and how to tell those things.
const REMARKS: [(&str, &str, &str); 8] = [
    ("left out", "row", "with zero weight"),
    ("left out", "row", "with a null or empty geometry"),
    ("took the vertices of", "shape", "made of lines or polygons, less each ring's closing one"),
    ("passed over", "title row", "before the data"),
    ("passed over", "repeated header", "among the data"),
    ("left out", "row", "commented out with #"),
    ("read", "row", "starting with # or > as data"),
    ("read", "row", "with a quoted cell whose lines look like rows; check for a stray quote"),
];

#[derive(Clone, Default)]
struct Tally {
    count: usize,
    lines: Vec<u32>,
}

#[derive(Clone, Default)]
pub struct Findings {
    pub bad_rows: usize,
    pub swapped_rows: usize,
    projected_rows: usize,
    faults: Vec<(u32, String)>,
    tallies: [Tally; REMARKS.len()],
}

impl Findings {
    /// Records a bad row. `locate` gives the place within the row, which may be empty, and the value.
    #[cold]
    pub fn fault(&mut self, line: u32, problem: Problem, locate: impl FnOnce() -> (String, String)) {
        self.bad_rows += 1;
        self.swapped_rows += usize::from(problem.suspicion() == Suspicion::Swapped);
        self.projected_rows += usize::from(problem.suspicion() == Suspicion::Projected);
        if self.faults.len() < FAULTS_KEPT {
            let (place, value) = locate();
            let place = if place.is_empty() { place } else { format!(", {place}") };
            let value = if value.is_empty() { value } else { format!("{} ", quoted(&value)) };
            self.faults.push((line, format!("{place}: {value}{problem}")));
        }
    }

    pub fn remark(&mut self, line: u32, remark: Remark) {
        let tally = &mut self.tallies[remark as usize];
        tally.count += 1;
        if tally.lines.len() < LINES_KEPT {
            tally.lines.push(line);
        }
    }

    /// Adds the findings of a later stretch of the file.
    pub fn absorb(&mut self, later: Self) {
        self.bad_rows += later.bad_rows;
        self.swapped_rows += later.swapped_rows;
        self.projected_rows += later.projected_rows;
        self.faults.extend(later.faults);
        self.faults.truncate(FAULTS_KEPT);
        for (tally, later) in self.tallies.iter_mut().zip(later.tallies) {
            tally.count += later.count;
            tally.lines.extend(later.lines);
            tally.lines.truncate(LINES_KEPT);
        }
    }

    /// One line for each of the first bad rows.
    pub fn describe_faults(&self, noun: &str, most: usize) -> Vec<String> {
        self.faults.iter().take(most).map(|(line, fault)| format!("{noun} {line}{fault}")).collect()
    }

    /// What would explain the bad rows. `swap_advice` says how to swap the columns.
    pub fn hints(&self, swap_advice: &str) -> Vec<String> {
        let swapped =
            (self.swapped_rows > 0).then(|| format!("latitude and longitude may be swapped; {swap_advice}"));
        swapped.into_iter().chain((self.projected_rows > 0).then(|| PROJECTED_HINT.to_owned())).collect()
    }

    pub fn describe_remarks(&self, noun: &str) -> Vec<String> {
        let found = self.tallies.iter().zip(REMARKS).filter(|(tally, _)| tally.count > 0);
        found
            .map(|(tally, (verb, thing, detail))| {
                let mut lines: Vec<_> = tally.lines.iter().map(u32::to_string).collect();
                lines.dedup();
                let plural = if lines.len() > 1 { "s" } else { "" };
                let more = if tally.count > LINES_KEPT { ", ..." } else { "" };
                format!(
                    "{verb} {} {detail} ({noun}{plural} {}{more})",
                    counted(tally.count, thing),
                    lines.join(", ")
                )
            })
            .collect()
    }
}
