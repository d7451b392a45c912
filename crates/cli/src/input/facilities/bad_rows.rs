//! Weighs the bad rows against the good. A few are slips, and can be skipped. Many speak against the
//! way the whole file is read, and then the rest would be misread.

use super::findings::Findings;
use crate::input::cells::flaw::{Flaw, Suspicion};
use crate::input::error::{Refusal, Result, counted};
use crate::input::evidence::Evidence;
use crate::input::layout::context::Context;
use crate::request::InputArgs;

/// Beside so many good rows, one bad row is a slip and says nothing of the layout.
const LONG_FILE_ROWS: usize = 20;

/// How many bad rows a refusal describes.
const FAULTS_SHOWN: usize = 10;

/// After so many bad rows a file is refused whatever follows, unless they are to be skipped.
pub const FAULTS_ENOUGH: usize = 1000;

const PROJECTED: &str = "the values look like projected coordinates in metres, not degrees; \
     pass --crs with their coordinate system, such as --crs EPSG:32632";

pub struct BadRows<'a> {
    pub findings: &'a Findings,
    pub context: &'a Context,
    pub args: &'a InputArgs,
    pub good: usize,
    /// How many good rows would be bad if their coordinates were swapped.
    pub unswappable: usize,
}

impl BadRows<'_> {
    /// Refuses the file, or records what was skipped.
    pub fn judge(&self, evidence: &mut Evidence) -> Result<()> {
        let (findings, bad) = (self.findings, self.findings.bad_rows);
        let is_flagged = self.args.position_columns().count() > 1;
        let misfits = findings.count_flawed(Flaw::is_misfit);
        let is_hopeless =
            self.good == 0 || self.swapped() > self.good || (misfits > self.good && !is_flagged);
        if !self.args.skip_invalid || is_hopeless {
            return Err(self.refusal(evidence));
        }
        let faults = findings.describe_faults(self.context.separator.row_noun(), usize::MAX);
        let listed = if faults.len() < bad {
            format!(", of which the first {} are", faults.len())
        } else {
            String::new()
        };
        evidence.note(format!("skipped {}{listed}:", counted(bad, "bad row")));
        faults.iter().for_each(|fault| evidence.note(format!("  {fault}")));
        let skipped = format!("skipped {bad} of {} rows", bad + self.good);
        match self.objection() {
            Some(remedy) => evidence.doubt(skipped, remedy),
            None if bad > self.good && !is_flagged => evidence.doubt(skipped, self.check_columns()),
            None => {}
        }
        self.cause().into_iter().for_each(|cause| evidence.note(cause));
        Ok(())
    }

    /// `evidence` is what is known so far. While it holds a guess, that is the thing to settle first.
    pub fn refusal(&self, evidence: &Evidence) -> Refusal {
        let bad = self.findings.bad_rows;
        let count = match bad {
            FAULTS_ENOUGH.. => Some(format!("at least {FAULTS_ENOUGH} bad rows, of which the first are:")),
            _ if bad > FAULTS_SHOWN => Some(format!("{bad} bad rows, of which the first are:")),
            _ => (bad > 1).then(|| format!("{bad} bad rows:")),
        };
        let faults = self.findings.describe_faults(self.context.separator.row_noun(), FAULTS_SHOWN);
        let cause = self.cause();
        let advice = match self.objection() {
            Some(_) if cause.is_some() && !self.args.skip_invalid => None,
            None if self.good > 0 && evidence.warnings().is_empty() => {
                Some("pass --skip-invalid to leave bad rows out".to_owned())
            }
            objection => objection,
        };
        let lines: Vec<_> =
            count.into_iter().chain(faults).chain(cause.map(str::to_owned)).chain(advice).collect();
        Refusal(lines.join("\n  "))
    }

    fn swapped(&self) -> usize {
        self.findings.count_suspected(|suspicion| suspicion == Suspicion::Swapped)
    }

    /// What to do, if skipping the bad rows could leave a misread file or lose good rows.
    fn objection(&self) -> Option<String> {
        let (findings, swapped) = (self.findings, self.swapped());
        let are_many = |rows: usize| rows > usize::from(self.good >= LONG_FILE_ROWS);
        let out_of_range = findings.count_suspected(|suspicion| suspicion != Suspicion::Placeholder);
        if let Some(unit) = self.context.converted_from.filter(|_| are_many(out_of_range)) {
            Some(format!("the angles were read as {unit}; pass --angle-unit deg if they are degrees"))
        } else if are_many(swapped) && swapped > self.unswappable {
            Some(format!("latitude and longitude may be swapped; {}", self.context.swap_advice))
        } else if let Some(remedy) = findings.flaws.iter().find_map(|(flaw, _)| flaw.remedy()) {
            Some(remedy.to_owned())
        } else if findings.bad_rows - findings.count_flawed(Flaw::is_gap) > self.good {
            Some(format!("most rows do not fit, so the others may be misread too; {}", self.check_columns()))
        } else {
            None
        }
    }

    fn check_columns(&self) -> String {
        let [first, second] = match self.context.kind.convention {
            Some(convention) => convention.flags(),
            None if self.context.has_columns => ["--lat", "--lon"],
            None => return "check the file".to_owned(),
        };
        format!("check the columns, and pass {first} and {second}")
    }

    /// The cause that most of the positions out of range point to, if there is one.
    fn cause(&self) -> Option<&'static str> {
        let explain = |suspicion| match suspicion {
            Suspicion::Tenths => {
                Some("the values may be tenths of a degree, as in storm tracks; put in the decimal points")
            }
            Suspicion::Packed => Some(
                "the values may be degrees and minutes run together, which are read only with a hemisphere letter, as in 4230.5N",
            ),
            Suspicion::LostMark => Some(
                "the values look as if a spreadsheet has lost their decimal marks; export them again from their source",
            ),
            Suspicion::Large { is_whole: true, fits_a_grid } if self.context.names_angles => {
                Some(if fits_a_grid {
                    "the values may have lost their decimal marks, or be projected; convert them to degrees, or pass --crs"
                } else {
                    "the values may have lost their decimal marks; convert them to degrees"
                })
            }
            Suspicion::Large { fits_a_grid: true, .. } => Some(PROJECTED),
            _ => None,
        };
        if self.context.converted_from.is_some() {
            return None;
        }
        let most = self.findings.count_suspected(|suspicion| suspicion != Suspicion::Placeholder) / 2;
        let mut causes = self.findings.flaws.iter().filter_map(|(flaw, _)| explain(flaw.suspicion()?));
        causes.find(|&cause| self.findings.count_suspected(|other| explain(other) == Some(cause)) > most)
    }
}
