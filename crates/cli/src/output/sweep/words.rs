//! A sweep in a planner's words, which its table and its pictures share.

use super::{Sweep, SweepPoint};
use crate::output::fit::Part;
use crate::output::format::number::{count, counted, percent, readable};
use crate::output::report::Outcome;
use crate::output::summary::Summary;
use crate::request::{Parameter, Setting};

impl<'a> Sweep<'a> {
    /// That of the first point, for what they all have in common.
    pub fn summary(&self) -> Summary<'a> {
        Summary::new(self.first().outcome, self.first().report)
    }

    /// Such as "735 facilities: most weight, by greatest length".
    pub fn title(&self) -> String {
        let (summary, first) = (self.summary(), self.first());
        let fixed: String =
            self.grid.fixed.iter().map(|&setting| format!(", {}", first.spelled(setting))).collect();
        let varied: Vec<_> =
            first.settings.iter().rev().map(|setting| first.noun(setting.parameter())).collect();
        let (facilities, goal) =
            (summary.counted(first.report.facilities), summary.choose(&summary.profile.goal));
        format!("Trade-off for {facilities}: {goal}{fixed}, by {}", varied.join(" and "))
    }

    /// For a picture.
    pub fn titles(&self) -> Vec<String> {
        self.first().outcome.task.map.titles(self.title())
    }

    /// What a curve runs along, and its unit.
    pub fn across(&self) -> String {
        match self.parameter() {
            parameter @ (Parameter::Share | Parameter::Circles) => self.first().noun(parameter),
            parameter => format!("{} ({})", self.first().noun(parameter), self.first().report.units),
        }
    }

    /// What a point's level is, and its unit.
    pub fn up(&self) -> String {
        let (Summary { profile, is_weighted, kind, .. }, first) = (self.summary(), self.first());
        match (first.is_coverage(), is_weighted) {
            (true, true) => "weight reached".to_owned(),
            (true, false) => format!("{} reached", kind.nouns()[1]),
            (false, _) => format!(
                "{} ({})",
                profile.label.to_lowercase(),
                profile.value_units(first.report.units, is_weighted)
            ),
        }
    }

    /// Such as "10 points: 9 proven optimal, 1 not proven".
    pub fn proof(&self) -> String {
        let (all, proven) =
            (self.grid.points.len(), self.points.iter().filter(|point| point.is_proven()).count());
        let shares = [
            (proven, "proven optimal"),
            (self.points.len() - proven, "not proven"),
            (all - self.points.len(), "not solved"),
        ];
        let shares: Vec<_> = shares
            .iter()
            .filter(|(number, _)| *number > 0)
            .map(|(number, what)| format!("{} {what}", count(*number as u64)))
            .collect();
        format!("{}: {}", counted(all as u64, "point", "points"), shares.join(", "))
    }
}

impl SweepPoint<'_> {
    /// Such as "within 10 km, up to 400 km".
    pub fn label(&self) -> String {
        self.all_spelled(self.settings)
    }

    /// The same for its whole curve.
    pub fn curve_label(&self) -> String {
        self.all_spelled(&self.settings[..self.settings.len() - 1])
    }

    fn all_spelled(&self, settings: &[Setting]) -> String {
        settings.iter().map(|&setting| self.spelled(setting)).collect::<Vec<_>>().join(", ")
    }

    fn spelled(&self, setting: Setting) -> String {
        let (number, unit) = (setting.number(self.outcome.task.scale), self.report.units);
        match setting {
            Setting::MaxLength(_) => format!("up to {} {unit}", readable(number)),
            Setting::Within(_) => format!("within {} {unit}", readable(number)),
            Setting::Radius(_) => format!("radius {} {unit}", readable(number)),
            Setting::Share(share) => format!("share {}%", readable(100.0 * share)),
            Setting::Circles(most) => counted(most, self.lines()[0], self.lines()[1]),
        }
    }

    fn noun(&self, parameter: Parameter) -> String {
        match parameter {
            Parameter::MaxLength => "greatest length".to_owned(),
            Parameter::Within => "reach".to_owned(),
            Parameter::Share | Parameter::Radius => parameter.name().to_owned(),
            Parameter::Circles => format!("number of {}", self.lines()[1]),
        }
    }

    /// What one, and several, of those are called that `--circles` counts.
    fn lines(&self) -> [&'static str; 2] {
        let is_swept = self.settings.iter().any(|setting| setting.parameter() == Parameter::Radius);
        match self.outcome.task {
            task if task.question.is_arc() => ["arc", "arcs"],
            task if task.radius_range()[1] == 0.0 && !is_swept => ["site", "sites"],
            _ => ["circle", "circles"],
        }
    }

    /// Its level, and for coverage the share of all the weight.
    pub fn score(&self) -> String {
        let share = self
            .report
            .covered
            .filter(|_| self.is_coverage())
            .map(|covered| format!(" ({})", percent(covered.share)));
        readable(self.level()) + &share.unwrap_or_default()
    }

    /// For one part: the names of the two places that tell best where it runs, or of one if it is a point.
    pub fn route(&self) -> Option<String> {
        let [only] = &self.outcome.fit.parts[..] else { return None };
        let mut places = self.chief_places(only).or_else(|| {
            let [start, _, end] = (only.has_ends() || only.is_point()).then(|| only.arc().waypoints())?;
            Some([start, end].map(|end| self.outcome.nearest_to(end)).to_vec())
        })?;
        // The same route should read the same, whichever way it runs.
        places.sort_unstable();
        places.dedup();
        let names =
            places.into_iter().map(|index| self.outcome.table.name(index).map(|_| self.outcome.label(index)));
        Some(names.collect::<Option<Vec<_>>>()?.join(" – "))
    }

    /// With a band and weights: the heaviest facility that it serves, and the heaviest at a distance from that one.
    fn chief_places(&self, part: &Part) -> Option<Vec<usize>> {
        let Outcome { fit, table, .. } = self.outcome;
        let (all, covered) = (table.facilities(), fit.covered.as_ref()?);
        all.iter().find(|other| other.weight() != all[0].weight())?;
        let heaviest = |is_wanted: &dyn Fn(usize) -> bool| {
            let served = (0..all.len()).rev().filter(|&index| fit.serves(0, index) && is_wanted(index));
            served.max_by(|&one, &other| all[one].weight().total_cmp(&all[other].weight()))
        };
        let (first, apart) =
            (heaviest(&|_| true)?, (0.25 * part.arc().length().min(1.0)).max(2.0 * covered.half_width));
        Some(
            [first]
                .into_iter()
                .chain(heaviest(&|index| all[index].point().distance(all[first].point()) > apart))
                .collect(),
        )
    }
}
