//! Options, resolved and checked: everything about a solve but its facilities.

use std::f64::consts::FRAC_PI_2;

use girdle_engine::{Circle, Control, Facility, Point, Problem, Settings, Solution};

use super::place::LatLon;
use super::question::{CircleKind, Distance, Question};
use super::search::{Method, SearchArgs};
use super::units::{Length, Scale, UnitArgs};
use crate::failure::Failure;

/// Converting a length to an angle takes a few roundings. A radius this near to 90 degrees means 90.
const RIGHT_ANGLE_WITHIN: f64 = 4.0 * f64::EPSILON;

pub struct Task {
    pub question: Question,
    pub method: Method,
    pub settings: Settings,
    pub scale: Scale,
    pub through: Vec<Point>,
    /// The problem without facilities, which is enough to measure distances.
    pub measure: Problem<'static>,
}

impl Task {
    /// Refuses options that no input could make right.
    pub fn new(question: Question, search: &SearchArgs, units: &UnitArgs) -> Result<Self, Failure> {
        let scale = units.scale()?;
        let mut settings = Settings::default();
        settings.method = search.method.into();
        settings.gap = search.gap;
        settings.absolute_gap = scale.radians(search.abs_gap);
        settings.time_limit = search.time_limit;
        let through =
            question.conditions.through.iter().copied().map(LatLon::point).collect::<Result<_, _>>()?;
        let measure = Problem::new(&[], Default::default());
        let task = Self { question, method: search.method, settings, scale, through, measure };
        task.check_orbit()?;
        task.check_radii()?;
        let measure = task.problem(&[]);
        girdle_engine::check(&measure, &task.settings)?;
        Ok(Self { measure, ..task })
    }

    fn check_orbit(&self) -> Result<(), Failure> {
        let Question { circle, conditions, .. } = &self.question;
        let is_smaller = |radius| self.radius(radius) != FRAC_PI_2;
        let why = match (conditions.altitude, conditions.distance) {
            (None, Distance::Slant) => "--distance slant needs an orbit's --altitude, such as 500km",
            (None, _) => return Ok(()),
            (Some(_), Distance::Arc | Distance::Plane) => {
                "--altitude measures straight to the orbit, so leave out --distance"
            }
            _ if *circle == CircleKind::Any => {
                "an orbit lies above a great circle, so --altitude rules out --circle any"
            }
            _ if [conditions.radius, conditions.max_radius].into_iter().flatten().any(is_smaller) => {
                "an orbit lies above a great circle, so --altitude leaves no choice of radius"
            }
            _ => return Ok(()),
        };
        Err(Failure::Refused(why.to_owned()))
    }

    /// The engine would refuse these too, but cannot name the option.
    fn check_radii(&self) -> Result<(), Failure> {
        for (option, limit) in
            ["--radius", "--min-radius", "--max-radius"].into_iter().zip(self.question.limits())
        {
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

    /// The circle to score, if the question has one.
    pub fn own_circle(&self) -> Result<Option<Circle>, Failure> {
        let Some(center) = self.question.center.map(LatLon::point).transpose()? else { return Ok(None) };
        let radius = self.question.conditions.radius.map(|radius| self.radius(radius));
        let circle = match (self.question.circle, radius) {
            (CircleKind::Great, None | Some(FRAC_PI_2)) => Ok(Circle::great(center)),
            (CircleKind::Great, Some(_)) => Err("--circle great replaces --radius; give one of the two"),
            (CircleKind::Any, None) => Err("give your circle's --radius, or --circle great"),
            (CircleKind::Any, Some(radius)) => Circle::new(center, radius)
                .map_err(|_| "--radius is more than half the circumference (180 degrees)"),
        };
        circle.map(Some).map_err(|why| Failure::Refused(why.to_owned()))
    }

    /// A radius in radians.
    pub fn radius(&self, length: Length) -> f64 {
        let radians = self.scale.radians(length);
        if (radians - FRAC_PI_2).abs() <= RIGHT_ANGLE_WITHIN { FRAC_PI_2 } else { radians }
    }

    pub fn problem<'a>(&self, facilities: &'a [Facility]) -> Problem<'a> {
        let Question { objective, circle, conditions, .. } = &self.question;
        let mut problem =
            Problem::new(facilities, objective.profile().engine).distance(conditions.distance.into());
        if *circle == CircleKind::Great {
            problem = problem.great_circle();
        }
        if let Some(altitude) = conditions.altitude {
            problem = problem.altitude(self.scale.radians(altitude));
        }
        let setters = [Problem::radius, Problem::min_radius, Problem::max_radius];
        for (impose, limit) in setters.into_iter().zip(self.question.limits()) {
            if let Some(limit) = limit {
                problem = impose(problem, self.radius(limit));
            }
        }
        self.through.iter().copied().fold(problem, Problem::through)
    }

    pub fn solve(&self, facilities: &[Facility], control: Control) -> Result<Solution, girdle_engine::Error> {
        girdle_engine::solve_with(&self.problem(facilities), &self.settings, control)
    }

    /// The objective's value, or a bound on it, in the printed unit or its square. Rounding is
    /// monotone, so a bound stays on its side of the value.
    pub fn printed(&self, value: f64) -> f64 {
        let once = self.scale.length(value);
        if self.question.objective.profile().is_squared { self.scale.length(once) } else { once }
    }
}
