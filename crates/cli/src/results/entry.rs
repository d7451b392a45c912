//! A line as it is read back, and which lines still count.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use clap::ValueEnum;
use serde::Deserialize;

use super::line::{Identity, Stamp};
use crate::output::{
    Arc, Conditions, Confidence, Covered, CutShort, Existing, GreatCircleTest, Member, Orientation, Report,
};
use crate::request::{LatLon, Objective, Profile, Quantity, Scale, Unit};

/// The members that resuming and summarising need. Those that a failed job lacks are optional.
#[derive(Debug, Deserialize)]
pub struct Entry {
    pub schema: u64,
    pub job: Stamp,
    pub file: String,
    pub group: Option<String>,
    pub objective: String,
    pub circle: String,
    pub method: String,
    pub status: String,
    pub error: Option<String>,
    pub facilities: Option<u64>,
    pub center: Option<LatLon>,
    pub units: Option<Unit>,
    pub sphere_radius_km: Option<f64>,
    pub total_weight: Option<f64>,
    pub conditions: Option<Conditions>,
    pub covered: Option<Covered>,
    pub arc: Option<Arc>,
    #[serde(default)]
    pub circles: Vec<Member>,
    pub existing: Option<Existing>,
    pub radius: Option<f64>,
    pub value: Option<f64>,
    pub lower_bound: Option<f64>,
    pub gap: Option<f64>,
    pub stats: Option<Stats>,
    pub orientation: Option<Orientation>,
    pub confidence: Option<Confidence>,
    pub great_circle_test: Option<GreatCircleTest>,
    pub cut_short: Option<CutShort>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Stats {
    pub seconds: f64,
}

/// How a job ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Finished,
    StoppedEarly,
    Failed,
}

impl Entry {
    /// For a result that is no job of a batch.
    pub fn of(file: &str, report: &Report) -> serde_json::Result<Self> {
        serde_json::from_str(&Identity { file, group: None, input: None, options: "" }.result_line(report))
    }

    fn profile(&self) -> Option<&'static Profile> {
        Objective::from_str(&self.objective, false).ok().map(Objective::profile)
    }

    pub fn value_units(&self) -> Option<String> {
        let is_weighted = self.total_weight? != self.facilities? as f64;
        Some(self.profile()?.value_units(self.units?, is_weighted))
    }

    /// For coverage: the gap on the weight that is reached.
    pub fn covered_gap(&self) -> Option<f64> {
        let covered =
            self.covered.filter(|_| self.profile().is_some_and(|own| own.quantity == Quantity::Weight))?;
        Some(covered.bound_and_gap(self.value?, self.lower_bound?).1)
    }

    /// The length of all that would be built.
    pub fn arc_length(&self) -> Option<f64> {
        let lengths = self.circles.iter().map(|member| member.arc.length);
        lengths.reduce(|sum, length| sum + length).or(self.arc.map(|arc| arc.length))
    }

    /// The numbers among its conditions, with lengths in radians, so that jobs in different units compare.
    pub fn settings(&self) -> Option<[Option<f64>; 8]> {
        let &Conditions {
            within, max_length, share, circles, radius, min_radius, max_radius, altitude, ..
        } = self.conditions.as_ref()?;
        let per_radian = Scale::new(self.units?, self.sphere_radius_km?).length(1.0);
        let angle = |length: Option<f64>| length.map(|length| length / per_radian);
        Some([
            angle(within),
            angle(max_length),
            share,
            circles.map(|most| most as f64),
            angle(radius),
            angle(min_radius),
            angle(max_radius),
            angle(altitude),
        ])
    }

    pub fn state(&self) -> State {
        match self.status.as_str() {
            "optimal" | "bounded" | "heuristic" => State::Finished,
            "error" => State::Failed,
            _ => State::StoppedEarly,
        }
    }
}

/// Of lines in the order they were written, keeps the latest for each job. Lines about an earlier
/// content of a file go too, as its groups may no longer exist.
pub fn current(mut entries: Vec<Entry>) -> Vec<Entry> {
    let (mut latest_input, mut jobs, mut problems) = (HashMap::new(), HashSet::new(), HashSet::new());
    let mut keep = Vec::with_capacity(entries.len());
    for entry in entries.iter().rev() {
        let file = Path::new(&entry.file);
        let file = file.strip_prefix(".").unwrap_or(file);
        let (series, input) = ((file, &entry.job.options), &entry.job.input);
        // The cure for a file that could not be read is often another option, such as --weight.
        let was_tried_again = !problems.insert((file, &entry.objective, &entry.circle));
        keep.push(
            !(input.is_none() && was_tried_again)
                && *latest_input.entry(series).or_insert(input) == input
                && jobs.insert((series, &entry.group)),
        );
    }
    entries.retain(|_| keep.pop() == Some(true));
    entries
}
