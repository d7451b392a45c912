//! What a reader finds besides good rows: bad ones, and things worth a note.

use crate::input::cells::flaw::{Flaw, Suspicion};
use crate::input::error::{counted, quoted};
use crate::input::evidence::Evidence;

pub const MISSING_ADVICE: &str = "pass --missing 0,0 to leave such rows out, or --missing none to keep them";

/// How many bad rows are described. The rest are counted.
const FAULTS_KEPT: usize = 100;

/// How many lines a note names.
const LINES_KEPT: usize = 5;

/// Something that is no error, but must not pass in silence.
#[derive(Clone, Copy)]
pub enum Remark {
    ZeroWeight,
    Placeholder,
    NullGeometry,
    Vertices,
    Title,
    RepeatedHeader,
    CommentedRow,
    MarkedRow,
    RowsInQuotes,
    Origin,
    RoughShift,
    NoSide,
}

/// For each [`Remark`]: what was done, what is counted, and how to tell those things.
const REMARKS: [(&str, &str, &str); 12] = [
    ("left out", "row", "with zero weight"),
    ("left out", "row", "at a position that --missing names"),
    ("left out", "row", "with a null or empty geometry"),
    ("took the vertices of", "shape", "made of lines or polygons, less each ring's closing one"),
    ("passed over", "title row", "before the data"),
    ("passed over", "repeated header", "among the data"),
    ("left out", "row", "commented out with #"),
    ("read", "row", "starting with # or > as data"),
    ("read", "row", "with a quoted cell whose lines look like rows"),
    ("used", "row", "at exactly 0,0, which often stands for an unknown position"),
    (
        "converted",
        "row",
        "where the datum's shift to WGS 84 is rough, so positions may be off by up to 500 m",
    ),
    ("took the right-hand rule for", "plane", "with no letter after the dip"),
];

/// The last remarks are guesses, and these settle them.
const REMEDIES: [&str; 4] = [
    "check for a stray quote",
    MISSING_ADVICE,
    "to give a better one, pass --crs with a PROJ string that has +towgs84",
    "add the side, as in 45NW, or name the columns with --strike and --dip",
];

#[derive(Clone, Default)]
struct Occurrences {
    count: usize,
    lines: Vec<u32>,
}

#[derive(Clone, Default)]
pub struct Findings {
    pub bad_rows: usize,
    /// How many of them have each flaw.
    pub flaws: Vec<(Flaw, usize)>,
    faults: Vec<(u32, String)>,
    occurrences: [Occurrences; REMARKS.len()],
}

impl Findings {
    /// Records a bad row. `locate` gives the place within the row, which may be empty, and the value.
    #[cold]
    pub fn fault(&mut self, line: u32, flaw: Flaw, locate: impl FnOnce() -> (String, String)) {
        self.bad_rows += 1;
        self.tally((flaw, 1));
        if self.faults.len() < FAULTS_KEPT {
            let (place, value) = locate();
            let place = if place.is_empty() { place } else { format!(", {place}") };
            let value = if value.is_empty() { value } else { format!("{} ", quoted(&value)) };
            self.faults.push((line, format!("{place}: {value}{flaw}")));
        }
    }

    fn tally(&mut self, (flaw, count): (Flaw, usize)) {
        match self.flaws.iter_mut().find(|(known, _)| *known == flaw) {
            Some((_, total)) => *total += count,
            None => self.flaws.push((flaw, count)),
        }
    }

    pub fn count_flawed(&self, matches: impl Fn(Flaw) -> bool) -> usize {
        self.flaws.iter().filter(|(flaw, _)| matches(*flaw)).map(|(_, count)| count).sum()
    }

    pub fn count_suspected(&self, matches: impl Fn(Suspicion) -> bool) -> usize {
        self.count_flawed(|flaw| flaw.suspicion().is_some_and(&matches))
    }

    pub fn count(&self, remark: Remark) -> usize {
        self.occurrences[remark as usize].count
    }

    pub fn remark(&mut self, line: u32, remark: Remark) {
        let found = &mut self.occurrences[remark as usize];
        found.count += 1;
        if found.lines.len() < LINES_KEPT {
            found.lines.push(line);
        }
    }

    /// Adds the findings of a later stretch of the file.
    pub fn absorb(&mut self, later: Self) {
        self.bad_rows += later.bad_rows;
        later.flaws.into_iter().for_each(|counted| self.tally(counted));
        self.faults.extend(later.faults);
        self.faults.truncate(FAULTS_KEPT);
        for (found, later) in self.occurrences.iter_mut().zip(later.occurrences) {
            found.count += later.count;
            found.lines.extend(later.lines);
            found.lines.truncate(LINES_KEPT);
        }
    }

    /// One line for each of the first bad rows.
    pub fn describe_faults(&self, noun: &str, most: usize) -> Vec<String> {
        self.faults.iter().take(most).map(|(line, fault)| format!("{noun} {line}{fault}")).collect()
    }

    pub fn report_remarks(&self, noun: &str, evidence: &mut Evidence) {
        let made = self.occurrences.iter().zip(REMARKS).enumerate().filter(|(_, (found, _))| found.count > 0);
        for (index, (found, (verb, thing, detail))) in made {
            let mut lines: Vec<_> = found.lines.iter().map(u32::to_string).collect();
            lines.dedup();
            let plural = if lines.len() > 1 { "s" } else { "" };
            let more = if found.count > LINES_KEPT { ", ..." } else { "" };
            let (count, lines) = (counted(found.count, thing), lines.join(", "));
            let fact = format!("{verb} {count} {detail} ({noun}{plural} {lines}{more})");
            match index.checked_sub(Remark::RowsInQuotes as usize) {
                Some(guess) => evidence.doubt(fact, REMEDIES[guess]),
                None => evidence.note(fact),
            }
        }
    }
}
