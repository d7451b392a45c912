//! Options, resolved and checked: everything about a solve but its facilities.

use std::f64::consts::FRAC_PI_2;

use girdle_engine::{Control, Facility, Point, Problem, Settings, Solution};

use crate::failure::Failure;
use crate::input::Table;
use crate::output::Outcome;
use crate::request::{CircleKind, LatLon, Length, Question, Scale, SearchArgs, UnitArgs};

/// Converting a length to an angle takes a few roundings. A radius this near to 90 degrees means 90.
const RIGHT_ANGLE_WITHIN: f64 = 4.0 * f64::EPSILON;

pub struct Task {
    pub question: Question,
    pub settings: Settings,
    pub scale: Scale,
    through: Vec<Point>,
}

impl Task {
    /// Refuses options that no input could make right.
    pub fn new(question: Question, search: &SearchArgs, units: &UnitArgs) -> Result<Self, Failure> {
        let scale = units.scale()?;
        let mut settings = Settings::default();
        settings.method = question.method.into();
        settings.gap = search.gap;
        settings.absolute_gap = scale.radians(search.abs_gap);
        settings.time_limit = search.time_limit;
        let through = question.through.iter().copied().map(point).collect::<Result<_, _>>()?;
        let task = Self { question, settings, scale, through };
        task.check_radii()?;
        girdle_engine::check(&task.problem(&[]), &task.settings)?;
        Ok(task)
    }

    /// The engine would refuse these too, but cannot name the option.
    fn check_radii(&self) -> Result<(), Failure> {
        for (option, limit) in ["--radius", "--min-radius", "--max-radius"].into_iter().zip(self.limits()) {
            if let Some(limit) = limit.filter(|&limit| self.radius(limit) > FRAC_PI_2) {
                let (most, unit) = (self.scale.length(FRAC_PI_2), self.scale.unit());
                return Err(Failure::Refused(format!(
                    "{option} {limit} is more than 90 degrees ({most} {unit}), the radius of a great circle"
                )));
            }
            let is_too_small = |&limit: &Length| option != "--min-radius" && self.radius(limit) < FRAC_PI_2;
            if let (CircleKind::Great, Some(limit)) = (self.question.circle, limit.filter(is_too_small)) {
                return Err(Failure::Refused(format!(
                    "no circle meets the conditions: {option} {limit} rules out --circle great, whose radius is 90 degrees"
                )));
            }
        }
        Ok(())
    }

    /// The fixed, least and greatest radius. The radius of the user's own circle is no condition.
    pub fn limits(&self) -> [Option<Length>; 3] {
        let Question { center, radius, min_radius, max_radius, .. } = self.question;
        [radius.filter(|_| center.is_none()), min_radius, max_radius]
    }

    /// A radius in radians.
    pub fn radius(&self, length: Length) -> f64 {
        let radians = self.scale.radians(length);
        if (radians - FRAC_PI_2).abs() <= RIGHT_ANGLE_WITHIN { FRAC_PI_2 } else { radians }
    }

    pub fn problem<'a>(&self, facilities: &'a [Facility]) -> Problem<'a> {
        let Question { objective, distance, circle, .. } = self.question;
        let mut problem = Problem::new(facilities, objective.into()).distance(distance.into());
        if circle == CircleKind::Great {
            problem = problem.great_circle();
        }
        let conditions = [Problem::radius, Problem::min_radius, Problem::max_radius];
        for (impose, limit) in conditions.into_iter().zip(self.limits()) {
            if let Some(limit) = limit {
                problem = impose(problem, self.radius(limit));
            }
        }
        self.through.iter().copied().fold(problem, Problem::through)
    }

    pub fn solve(&self, table: &Table, control: Control) -> Result<Solution, girdle_engine::Error> {
        girdle_engine::solve_with(&self.problem(table.facilities()), &self.settings, control)
    }

    pub fn outcome<'a>(&'a self, table: &'a Table, solution: &'a Solution) -> Outcome<'a> {
        Outcome { table, question: &self.question, solution, scale: self.scale, best: None }
    }
}

pub fn point(place: LatLon) -> Result<Point, Failure> {
    place.point().map_err(|error| Failure::Refused(error.to_string()))
}
