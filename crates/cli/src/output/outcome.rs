//! Turns a solution in radians into a report in the user's terms.

use std::f64::consts::FRAC_PI_2;

use girdle_engine::Solution;
use girdle_geom::{Circle, Point};

use super::arc::CoveringArc;
use super::report::{Arc, Bounds, Comparison, Conditions, PointName, Report, Stats, Support};
use crate::input::Table;
use crate::request::{LatLon, Length, Objective, Question, Scale, Unit};

/// Everything that is known about one solve.
#[derive(Clone, Copy)]
pub struct Outcome<'a> {
    pub table: &'a Table,
    pub question: &'a Question,
    pub solution: &'a Solution,
    pub scale: Scale,
    /// For `evaluate --compare`: the best circle, to set beside the user's.
    pub best: Option<&'a Solution>,
}

impl Outcome<'_> {
    /// The JSON result.
    pub fn report(&self) -> Report {
        self.report_with(&self.covering_arc())
    }

    pub(super) fn covering_arc(&self) -> CoveringArc {
        CoveringArc::new(self.solution.circle, self.table.facilities())
    }

    /// In radians, by the problem's measure: positive outside the circle and negative inside.
    pub(super) fn signed_distance(&self, point: Point) -> f64 {
        girdle_engine::Distance::from(self.question.distance).signed(self.solution.circle, point)
    }

    pub(super) fn report_with(&self, arc: &CoveringArc) -> Report {
        let Self { table, question, solution, scale, .. } = *self;
        let mean = solution.value / solution.total_weight;
        let (radius_deg, radius) = self.radius(solution.circle);
        Report {
            schema: 1,
            objective: question.objective,
            circle: question.circle,
            method: question.method,
            distance_type: question.distance,
            conditions: self.conditions(),
            status: solution.status.into(),
            point: self.point_name(),
            center: self.center(solution.circle),
            radius_deg,
            units: scale.unit(),
            radius,
            value: self.value(solution.value),
            lower_bound: self.lower_bound(solution),
            gap: solution.gap(),
            mean_distance: (question.objective == Objective::Minisum).then(|| scale.length(mean)),
            rms_distance: (question.objective == Objective::Squares).then(|| scale.length(mean.sqrt())),
            arc_bounds: solution
                .arc_bounds
                .map(|[lower, upper]| Bounds { lower: self.value(lower), upper: self.value(upper) }),
            arc: Arc {
                start: arc.point_at(0.0).into(),
                end: arc.point_at(arc.angle()).into(),
                length: scale.length(arc.length()),
                angle_deg: arc.angle().to_degrees(),
            },
            compare: self.best.map(|best| self.comparison(best)),
            facilities: table.facilities().len(),
            skipped: table.skipped(),
            warnings: table.warnings().to_vec(),
            total_weight: solution.total_weight,
            sphere_radius_km: scale.sphere_radius_km(),
            support: solution.support.iter().map(|support| self.support(support)).collect(),
            stats: Stats {
                threads: solution.stats.threads,
                seconds: solution.stats.elapsed.as_secs_f64(),
                cells: solution.stats.cells,
                candidates: solution.stats.candidates,
                simd: solution.stats.simd.to_owned(),
            },
        }
    }

    fn value(&self, value: f64) -> f64 {
        self.scale.value(value, self.question.objective.into())
    }

    fn lower_bound(&self, solution: &Solution) -> Option<f64> {
        solution.lower_bound.map(|bound| self.value(bound.min(solution.value)))
    }

    /// A trip through a unit vector changes the last digits, so a centre that the user wrote is echoed.
    fn center(&self, circle: Circle) -> LatLon {
        let mut given = self.question.center.iter().chain(&self.question.through);
        let echo = given.find(|place| place.point() == Ok(circle.center()));
        echo.map_or_else(|| circle.center().into(), |place| place.wrapped())
    }

    /// In degrees and in the printed unit. A radius that the user wrote is echoed too.
    fn radius(&self, circle: Circle) -> (f64, f64) {
        let Self { question, scale, .. } = *self;
        let mut given = [question.radius, question.min_radius, question.max_radius].into_iter().flatten();
        let (degrees, length) = match given.find(|&given| scale.radians(given) == circle.radius()) {
            Some(given) => (scale.convert(given, Unit::Deg), scale.convert(given, scale.unit())),
            None => (circle.radius().to_degrees(), scale.length(circle.radius())),
        };
        (if circle.radius() == FRAC_PI_2 { 90.0 } else { degrees.min(90.0) }, length)
    }

    fn conditions(&self) -> Option<Conditions> {
        let Self { question, scale, .. } = *self;
        let printed = |length: Length| scale.convert(length, scale.unit());
        let conditions = Conditions {
            radius: question.radius.filter(|_| question.center.is_none()).map(printed),
            min_radius: question.min_radius.map(printed),
            max_radius: question.max_radius.map(printed),
            through: question.through.iter().map(|place| place.wrapped()).collect(),
        };
        (conditions != Conditions::default()).then_some(conditions)
    }

    fn point_name(&self) -> Option<PointName> {
        let Self { question, scale, .. } = *self;
        let mut limits = [question.radius, question.max_radius].into_iter().flatten();
        let is_free = question.center.is_none() && question.through.is_empty();
        (is_free && limits.any(|limit| scale.radians(limit) == 0.0)).then_some(match question.objective {
            Objective::Minisum => PointName::WeberPoint,
            Objective::Minimax => PointName::MinimaxCenter,
            Objective::Squares => PointName::FrechetMean,
        })
    }

    fn comparison(&self, best: &Solution) -> Comparison {
        let (radius_deg, radius) = self.radius(best.circle);
        let (own, value) = (self.value(self.solution.value), self.value(best.value));
        Comparison {
            status: best.status.into(),
            center: self.center(best.circle),
            radius_deg,
            radius,
            value,
            lower_bound: self.lower_bound(best),
            saving: own - value,
            relative_saving: if own > 0.0 { (own - value) / own } else { 0.0 },
        }
    }

    fn support(&self, support: &girdle_engine::Support) -> Support {
        let (lat, lon) = self.table.lat_lon(support.index);
        Support {
            row: self.table.row(support.index),
            name: self.table.name(support.index).map(str::to_owned),
            lat,
            lon,
            weight: self.table.facilities()[support.index].weight(),
            side: support.side.into(),
            distance: self.scale.length(support.distance),
        }
    }
}
