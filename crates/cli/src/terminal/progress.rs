//! Shows how one solve is getting on.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use girdle_engine::{Facility, Method, Progress};

use super::console::{Console, StatusLine, clock};
use crate::input::Table;
use crate::output::{covered_bound_and_gap, number};
use crate::request::{Quantity, Task};
use crate::run::Stage;

/// An enumeration's rate means little before it has run for this long.
const TIME_TO_ESTIMATE: Duration = Duration::from_millis(250);
/// An enumeration with more seconds than this to go is worth a word.
const LONG_SECONDS: f64 = 60.0;

/// Keeps a status line on the screen for as long as it lives.
pub struct ProgressLine<'a> {
    wording: ProgressText<'a>,
    console: &'a Console,
    has_warned: AtomicBool,
}

/// Puts a solve's progress into words.
pub struct ProgressText<'a> {
    task: &'a Task,
    stage: Stage,
    /// For coverage, which is told by the weight that it reaches.
    total_weight: Option<f64>,
    /// Work that came from a checkpoint, and so says nothing about the rate.
    done_before: OnceLock<u64>,
}

impl Drop for ProgressLine<'_> {
    fn drop(&mut self) {
        self.console.clear_status();
    }
}

impl<'a> ProgressLine<'a> {
    pub fn new(task: &'a Task, table: &Table, stage: Stage, console: &'a Console) -> Self {
        Self { wording: ProgressText::new(task, table, stage), console, has_warned: AtomicBool::new(false) }
    }

    pub fn show(&self, progress: &Progress) {
        let seconds_left = self.wording.seconds_left(progress);
        if let Some((seconds, total)) = seconds_left.zip(progress.total)
            && self.wording.stage == Stage::Search
            && seconds > LONG_SECONDS
            && self.wording.task.settings.method == Method::Enumerate
            && !self.has_warned.swap(true, Ordering::Relaxed)
        {
            self.console.note(format_args!(
                "enumerating {} tuples will take about {}; `--method branch` proves the optimum far sooner",
                number::count(total),
                clock(seconds)
            ));
        }
        self.console.status(progress.elapsed, || StatusLine {
            fraction: progress.total.map(|total| progress.done as f64 / total.max(1) as f64),
            text: self.wording.describe(progress),
        });
    }
}

impl<'a> ProgressText<'a> {
    pub fn new(task: &'a Task, table: &Table, stage: Stage) -> Self {
        let is_coverage = task.question.objective.profile().quantity == Quantity::Weight;
        let total_weight = is_coverage.then(|| table.facilities().iter().map(Facility::weight).sum());
        Self { task, stage, total_weight, done_before: OnceLock::new() }
    }

    /// For coverage: how far short of the bound the weight that is reached may be.
    #[cfg(feature = "python")]
    pub fn covered_gap(&self, progress: &Progress) -> Option<f64> {
        let (weight, more) = (self.total_weight? - progress.value, progress.value - progress.lower_bound?);
        weight.is_finite().then(|| covered_bound_and_gap(weight.max(0.0), more).1)
    }

    /// The best so far, the bound and the gap.
    fn figures(&self, value: f64, lower_bound: Option<f64>, gap: Option<f64>) -> [Option<String>; 3] {
        let (best, bound, gap) = match self.total_weight {
            Some(_) if !value.is_finite() => (None, None, None),
            Some(total) => {
                let weight = (total - value).max(0.0);
                let (most, gap) =
                    lower_bound.map(|bound| covered_bound_and_gap(weight, value - bound)).unzip();
                (Some(format!("reaches {}", number::readable(weight))), most.map(number::rounded_up), gap)
            }
            None => {
                let best =
                    value.is_finite().then(|| format!("best {}", number::readable(self.task.printed(value))));
                (best, lower_bound.map(|bound| number::rounded_down(self.task.printed(bound))), gap)
            }
        };
        let gap = gap.filter(|gap| gap.is_finite()).map(|gap| format!("gap {gap:.1e}"));
        [best, bound.map(|bound| format!("bound {bound}")), gap]
    }

    fn seconds_left(&self, progress: &Progress) -> Option<f64> {
        let done_here = progress.done.saturating_sub(*self.done_before.get_or_init(|| progress.done));
        let left = progress.total?.saturating_sub(progress.done);
        (done_here > 0 && progress.elapsed >= TIME_TO_ESTIMATE)
            .then(|| progress.elapsed.as_secs_f64() * left as f64 / done_here as f64)
    }

    /// What matters most comes first, since a narrow terminal cuts off the end.
    pub fn describe(&self, progress: &Progress) -> String {
        let [best, bound, gap] = self.figures(progress.value, progress.lower_bound, progress.gap());
        let parts = [
            Some(clock(progress.elapsed.as_secs_f64())),
            match self.stage {
                Stage::Point(number, all) => Some(format!("point {number} of {all}")),
                _ => self.seconds_left(progress).map(|seconds| format!("{} left", clock(seconds))),
            },
            best,
            bound,
            gap,
            Some(self.work_done(progress)),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join("  ")
    }

    fn work_done(&self, progress: &Progress) -> String {
        let total = progress.total.map(|total| format!(" of {}", number::count(total))).unwrap_or_default();
        let things = match (self.stage, self.task.settings.method) {
            (Stage::Bootstrap, _) => "resamples",
            (Stage::Test, _) => "simulations",
            (_, Method::Enumerate) => "tuples",
            (_, Method::Weiszfeld) => "starts",
            _ => "cells",
        };
        format!("{}{total} {things}", number::count(progress.done))
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;
    use crate::request::Request;

    #[derive(Parser)]
    struct Line {
        #[command(flatten)]
        request: Request,
    }

    #[test]
    fn coverage_is_told_by_the_weight_that_it_reaches() {
        let line = ["girdle", "in.csv", "--objective", "coverage", "--within", "1km"];
        let task = Line::parse_from(line).request.task().unwrap();
        let wording = ProgressText {
            total_weight: Some(10_000.0),
            ..ProgressText::new(&task, &Table::default(), Stage::Search)
        };
        let figures = wording.figures(9900.0, Some(9600.0), Some(0.03));
        assert_eq!(figures.map(Option::unwrap), ["reaches 100", "bound 400", "gap 7.5e-1"]);
    }
}
