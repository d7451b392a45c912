//! Options, resolved and checked: everything about a solve but its facilities.

mod checks;

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use girdle_engine::{
    ArcProblem, ConcentricProblem, Facility, NetworkProblem, Obstacle, Point, Problem, Settings,
};

use super::input::InputArgs;
use super::map::MapExtras;
use super::objectives::Quantity;
use super::obstacle::Role;
use super::orientation::{Convention, Kind};
use super::own::{Own, Shape};
use super::place::{LatLon, Origin, Places};
use super::question::{CircleKind, Conditions, Question};
use super::search::{Method, SearchArgs};
use super::shapes::{ShapeFiles, ShapeSet};
use super::units::{Length, Scale, UnitArgs};
use crate::failure::Failure;

/// Converting a length to an angle takes a few roundings. A radius this near to 90 degrees means 90.
const RIGHT_ANGLE_WITHIN: f64 = 4.0 * f64::EPSILON;

#[derive(Clone)]
pub struct Task {
    pub question: Question,
    pub kind: Kind,
    pub method: Method,
    pub settings: Settings,
    pub scale: Scale,
    pub places: Places,
    /// Where a search must have its centre, what it must pass through, and where it must end.
    pub center: Option<Point>,
    pub through: Vec<Point>,
    pub ends: Vec<Point>,
    /// What is to be scored.
    pub own: Option<Shape>,
    /// These are empty until [`Task::with_shapes`].
    pub existing: Option<Arc<ShapeSet>>,
    pub map: MapExtras,
    /// Those of files, and then the places.
    pub avoided: Arc<ShapeSet>,
    pub enclosed: Arc<ShapeSet>,
    files: ShapeFiles,
    search: SearchArgs,
    units: UnitArgs,
}

impl Task {
    /// Refuses options that no input could make right. What a bare length means depends on the file, so this is
    /// only the task for the likeliest kind of data that the options suit: see [`Task::for_kind`].
    pub fn before_reading(
        question: &Question,
        search: &SearchArgs,
        units: &UnitArgs,
        input: &InputArgs,
    ) -> Result<Self, Failure> {
        let flagged = input.flagged_orientation().map_err(|why| Failure::Refused(why.to_owned()))?;
        let places = question.places(|_| Ok(None))?;
        let task = |convention| {
            Self::new(question, search, units, input.orientation.kind(convention), places.clone())
        };
        let others = [Convention::TrendPlunge, Convention::DeclinationInclination];
        match flagged {
            Some(flagged) => task(Some(flagged.convention)),
            None if input.asks_for_positions() => task(None),
            None => task(None).or_else(|failure| {
                others.into_iter().find_map(|other| task(Some(other)).ok()).ok_or(failure)
            }),
        }
    }

    /// The same options, for what the file turned out to hold.
    pub fn for_kind(&self, kind: Kind) -> Result<Self, Failure> {
        if kind == self.kind {
            Ok(self.clone())
        } else {
            self.again(&self.question, kind, self.places.clone())
        }
    }

    /// The same options, once the places that they name have been found.
    pub fn at(&self, places: Places) -> Result<Self, Failure> {
        if places.count() == self.places.count() {
            Ok(self.clone())
        } else {
            self.again(&self.question, self.kind, places)
        }
    }

    /// The same options, once their files of shapes have been read.
    pub fn with_shapes(self, files: ShapeFiles) -> Result<Self, Failure> {
        if files.map.overlay.is_some() && self.kind.convention.is_some() {
            let why = "--overlay gives shapes on the ground, so it does not go with orientations";
            return Err(Failure::Refused(why.to_owned()));
        }
        let avoided = files.avoided.with_places(&self.places.avoided)?;
        let enclosed = files.enclosed.with_places(&self.places.enclosed)?;
        Ok(Self {
            existing: files.existing.clone(),
            map: files.map.clone(),
            avoided,
            enclosed,
            files,
            ..self
        })
    }

    pub fn files(&self) -> &ShapeFiles {
        &self.files
    }

    /// The same with other numbers among its conditions.
    pub fn under(&self, conditions: Conditions) -> Result<Self, Failure> {
        self.again(&Question { conditions, ..self.question.clone() }, self.kind, self.places.clone())
    }

    fn again(&self, question: &Question, kind: Kind, places: Places) -> Result<Self, Failure> {
        Self::new(question, &self.search, &self.units, kind, places)?.with_shapes(self.files.clone())
    }

    fn new(
        question: &Question,
        search: &SearchArgs,
        units: &UnitArgs,
        kind: Kind,
        places: Places,
    ) -> Result<Self, Failure> {
        let scale = units.scale(kind)?;
        let mut settings = Settings::default();
        settings.method = search.method.into();
        settings.gap = search.gap;
        settings.absolute_gap = scale.radians(search.abs_gap);
        settings.time_limit = search.time_limit;
        let through = places.through.iter().copied().filter(|_| !question.is_through_own());
        let through = through.map(LatLon::point).collect::<Result<_, _>>()?;
        let ends =
            places.ends().filter(|_| !question.has_own).map(LatLon::point).collect::<Result<_, _>>()?;
        let center = places.center.filter(|_| !question.has_own).map(LatLon::point).transpose()?;
        let mut task = Self {
            question: question.clone(),
            kind,
            method: search.method,
            settings,
            scale,
            places,
            center,
            through,
            ends,
            own: None,
            existing: None,
            map: MapExtras::default(),
            avoided: Arc::default(),
            enclosed: Arc::default(),
            files: ShapeFiles::default(),
            search: search.clone(),
            units: units.clone(),
        };
        task.check()?;
        let radius = question.conditions.radius.map(|radius| task.radius(radius));
        task.own = Own { question, places: &task.places, radius, scale, is_axial: kind.is_axial }.shape()?;
        Ok(task)
    }

    /// A radius in radians.
    pub fn radius(&self, length: Length) -> f64 {
        let radians = self.scale.radians(length);
        if (radians - FRAC_PI_2).abs() <= RIGHT_ANGLE_WITHIN { FRAC_PI_2 } else { radians }
    }

    /// The least and the greatest radius that the conditions allow, in radians.
    pub fn radius_range(&self) -> [f64; 2] {
        let [fixed, least, greatest] =
            self.question.limits().map(|limit| limit.map(|limit| self.radius(limit)));
        let fixed = if self.question.circle == CircleKind::Great { Some(FRAC_PI_2) } else { fixed };
        [fixed.or(least).unwrap_or(0.0), fixed.or(greatest).unwrap_or(FRAC_PI_2)]
    }

    /// Whether the facilities are places on the Earth.
    pub fn is_on_earth(&self) -> bool {
        self.scale.is_earth() && !self.kind.is_celestial && self.kind.convention.is_none()
    }

    /// What to say of options that do not suit the data.
    pub fn note(&self) -> Option<&'static str> {
        let is_earthly = self.units.units.is_none() && self.scale.is_earth();
        (self.kind.is_celestial && is_earthly).then_some(
            "these are sky coordinates, but lengths are in km as on the Earth; pass --units deg for angles",
        )
    }

    pub fn problem<'a>(&self, facilities: &'a [Facility]) -> Problem<'a> {
        let problem = self.signed_problem(facilities);
        if self.kind.is_axial { problem.axial() } else { problem }
    }

    /// The problem as it would be if the ends of an axis were told apart.
    pub fn signed_problem<'a>(&self, facilities: &'a [Facility]) -> Problem<'a> {
        let Question { objective, circle, conditions, .. } = &self.question;
        let mut problem =
            Problem::new(facilities, objective.profile().engine).distance(conditions.distance.into());
        if *circle == CircleKind::Great {
            problem = problem.great_circle();
        }
        if let Some(altitude) = conditions.altitude {
            problem = problem.altitude(self.scale.radians(altitude));
        }
        if let Some(within) = conditions.within {
            problem = problem.within(self.scale.radians(within));
        }
        if let Some(share) = conditions.share {
            problem = problem.share(share);
        }
        let setters = [Problem::radius, Problem::min_radius, Problem::max_radius];
        for (impose, limit) in setters.into_iter().zip(self.question.limits()) {
            if let Some(limit) = limit {
                problem = impose(problem, self.radius(limit));
            }
        }
        problem =
            problem.avoid(&self.avoided.shapes).enclose(&self.enclosed.shapes).clearance(self.clearance());
        self.through
            .iter()
            .copied()
            .fold(self.center.into_iter().fold(problem, Problem::centered_at), Problem::through)
    }

    /// In radians.
    pub fn clearance(&self) -> f64 {
        self.question.conditions.clearance.map_or(0.0, |clearance| self.scale.radians(clearance))
    }

    /// The option that gave an obstacle, and where it comes from.
    pub fn origin_of(&self, obstacle: Obstacle) -> (Role, Origin) {
        let (role, all, number) = match obstacle {
            Obstacle::Enclosed(number) => (Role::Enclose, &self.enclosed, number),
            Obstacle::Avoided(number) => (Role::Avoid, &self.avoided, number),
        };
        (role, all.origins.get(number).cloned().unwrap_or_default())
    }

    pub fn concentric_problem<'a>(
        &self,
        facilities: &'a [Facility],
        groups: &'a [usize],
    ) -> ConcentricProblem<'a> {
        ConcentricProblem::new(facilities, groups, self.question.objective.profile().engine)
    }

    pub fn arc_problem<'a>(&self, facilities: &'a [Facility]) -> ArcProblem<'a> {
        self.arc_of(self.problem(facilities))
    }

    /// The conditions on an arc, added to those on its circle.
    pub fn arc_of<'a>(&self, problem: Problem<'a>) -> ArcProblem<'a> {
        let problem = self.max_length().into_iter().fold(ArcProblem::new(problem), ArcProblem::max_length);
        self.ends.iter().copied().fold(problem, ArcProblem::ending_at)
    }

    pub fn network_problem<'a>(&'a self, facilities: &'a [Facility]) -> NetworkProblem<'a> {
        let problem = if self.question.is_arc() {
            NetworkProblem::of_arcs(self.arc_problem(facilities))
        } else {
            NetworkProblem::of_circles(self.problem(facilities))
        };
        let problem = problem.count(self.question.several().unwrap_or(1));
        self.existing.iter().map(|existing| &existing.shapes).fold(problem, NetworkProblem::beside)
    }

    /// In radians. Unless a length is given, the user's own arc is compared with the best that is no longer.
    pub fn max_length(&self) -> Option<f64> {
        match (self.question.conditions.max_length, self.own) {
            (Some(limit), _) => Some(self.scale.radians(limit)),
            (None, Some(Shape::Arc(own))) => Some(own.length()),
            (None, _) => None,
        }
    }

    /// The objective's value, or a bound on it, in the printed unit or its square. Rounding is
    /// monotone, so a bound stays on its side of the value.
    pub fn printed(&self, value: f64) -> f64 {
        let once = self.scale.length(value);
        match self.question.objective.profile().quantity {
            Quantity::WeightedLength | Quantity::Length => once,
            Quantity::WeightedSquare => self.scale.length(once),
            Quantity::Weight => value,
        }
    }

    /// The distance that `--within` gives, in the printed unit.
    pub fn within(&self) -> Option<f64> {
        self.question.conditions.within.map(|within| self.scale.convert(within, self.scale.unit()))
    }
}
