//! Turns a fit in radians into a report in the user's terms.

use std::borrow::Cow;
use std::f64::consts::FRAC_PI_2;

use girdle_geom::Point;
use rayon::prelude::*;

use super::certainty::Certainty;
use super::fields::{
    Arc, Bounds, Comparison, Confidence, Covered, Existing, Member, Orientation, Report, Stats, Support,
};
use super::{conditions, edge, orientation};
use crate::failure::Failure;
use crate::input::Table;
use crate::output::fit::{Connection, Fit, Part, Share};
use crate::output::format::escape;
use crate::request::{LatLon, Length, PointName, Subgrouping, Task, Typical, Unit};

/// In characters.
const LONGEST_LABEL: usize = 32;

/// As a share: the roundings on the way from a length to an angle at a centre, and back.
const SAME_LENGTH: f64 = 1e-14;

/// Everything that is known about one request.
#[derive(Clone, Copy)]
pub struct Outcome<'a> {
    pub task: &'a Task,
    pub table: &'a Table,
    /// The user's own circle if there is one, and otherwise the best.
    pub fit: &'a Fit,
    /// For `evaluate --compare`: the best, to set beside the user's.
    pub best: Option<&'a Fit>,
    /// How sure the best is.
    pub certainty: &'a Certainty,
}

impl<'a> Outcome<'a> {
    /// The fit that had to meet the conditions.
    pub fn solved(&self) -> &'a Fit {
        self.best.unwrap_or(self.fit)
    }

    pub fn connection(&self, index: usize) -> Connection<'a> {
        self.fit.connection(index, self.table.facilities()[index].point())
    }

    /// The index of the facility that is nearest to a point.
    pub fn nearest_to(&self, point: Point) -> usize {
        let distances = self.table.facilities().par_iter().map(|facility| facility.point().distance(point));
        distances
            .enumerate()
            .min_by(|first, second| first.1.total_cmp(&second.1).then(first.0.cmp(&second.0)))
            .map_or(0, |(index, _)| index)
    }

    /// A facility's name, cut short after `longest` characters.
    pub fn name(&self, index: usize, longest: usize) -> Option<Cow<'a, str>> {
        Some(escape::shortened(self.table.name(index)?, longest))
    }

    /// Its name, or else its row.
    pub fn label(&self, index: usize) -> Cow<'a, str> {
        self.name(index, LONGEST_LABEL).unwrap_or_else(|| format!("row {}", self.table.row(index)).into())
    }

    /// Doubts about the answer. Those about the input are the table's.
    pub fn warnings(&self) -> Vec<String> {
        let best = self.solved();
        let has_blank = |_: &Subgrouping| self.table.subgroups().names.iter().any(String::is_empty);
        let blank = self.task.question.subgrouping().filter(has_blank).map(|Subgrouping { flag, .. }| {
            format!("the rows with no value in the column of {flag} are taken as one group; fill them in or remove them")
        });
        let doubts = blank
            .into_iter()
            .chain(best.freedom.clone())
            .chain(best.looseness.clone())
            .chain(best.remarks.clone());
        doubts.chain(self.certainty.warnings(self.task, best.noun())).collect()
    }

    /// The end of a facility that is served, in degrees. They are the file's own unless it gave the other end.
    pub fn end_in_degrees(&self, index: usize) -> LatLon {
        let (end, (lat, lon)) = (self.connection(index).end, self.table.lat_lon(index));
        if end == self.table.facilities()[index].point() { LatLon { lat, lon } } else { end.into() }
    }

    /// The JSON result.
    pub fn report(&self) -> Result<Report, Failure> {
        let Self { task, table, fit, .. } = *self;
        let Task { question, scale, .. } = task;
        let (value, typical) = (task.printed(fit.value), question.objective.profile().typical);
        let existing = self.existing();
        if !value.is_finite() || existing.is_some_and(|existing| !existing.value.is_finite()) {
            let advice = "divide the weights by a common factor";
            return Err(Failure::Refused(format!("the value overflows in {}: {advice}", scale.unit())));
        }
        let mean = fit.value / fit.total_weight;
        let (radius_deg, radius) = fit.main().map(|part| self.radius(part)).unzip();
        let sets = task.existing.iter().chain([&task.avoided, &task.enclosed]);
        let of_shapes: &[String] = &sets.flat_map(|set| set.warnings.clone()).collect::<Vec<_>>();
        Ok(Report {
            schema: 1,
            objective: question.objective,
            circle: question.circle,
            method: task.method,
            distance_type: question.conditions.distance,
            axial: task.kind.is_axial,
            conditions: conditions::asked(task, self.best.is_some()),
            status: fit.status.into(),
            point: self.point_name(),
            center: fit.main().map(|part| self.center(part)),
            antipode: self.antipode(fit),
            orientation: self.orientation(fit, 0),
            radius_deg,
            units: scale.unit(),
            radius,
            value,
            lower_bound: self.lower_bound(fit),
            gap: fit.gap,
            mean_distance: (typical == Typical::Mean).then(|| scale.length(mean)),
            rms_distance: (typical == Typical::RootMeanSquare).then(|| scale.length(mean.sqrt())),
            arc_bounds: fit
                .arc_bounds
                .map(|[lower, upper]| Bounds { lower: task.printed(lower), upper: task.printed(upper) }),
            covered: self.covered(fit),
            arc: fit.main().map(|part| self.arc(part)),
            arc_only: fit.is_cut(),
            circles: self.members(fit),
            existing,
            contacts: conditions::contacts(task, fit),
            broken: conditions::broken(task, fit),
            confidence: self.confidence().filter(|_| self.best.is_none()),
            great_circle_test: self.certainty.test(),
            cut_short: self.certainty.cut_short(task),
            compare: self.best.and_then(|best| self.comparison(best)),
            facilities: table.facilities().len(),
            skipped: table.skipped(),
            warnings: [of_shapes, table.warnings(), &self.warnings()].concat(),
            total_weight: fit.total_weight,
            sphere_radius_km: scale.sphere_radius_km(),
            support: fit.support.iter().map(|support| self.support(support)).collect(),
            stats: Stats {
                threads: fit.stats.threads,
                seconds: fit.stats.elapsed.as_secs_f64(),
                cells: fit.stats.cells,
                candidates: fit.stats.candidates,
                simd: fit.stats.simd.to_owned(),
            },
        })
    }

    fn lower_bound(&self, fit: &Fit) -> Option<f64> {
        fit.lower_bound.map(|bound| self.task.printed(bound.min(fit.value)))
    }

    fn covered(&self, fit: &Fit) -> Option<Covered> {
        let covered = fit.covered.as_ref()?;
        let &girdle_engine::Covered { facilities, weight, share, farthest, upper_bound, .. } = covered;
        let farthest = self.task.scale.length(farthest);
        let edge = edge::of(self.task, self.table, fit);
        Some(Covered { facilities, weight, share, farthest, upper_bound, gap: covered.gap(), edge })
    }

    /// A trip through a unit vector changes the last digits, so a centre that the user wrote is echoed.
    pub fn center(&self, part: &Part) -> LatLon {
        let places = &self.task.places;
        let mut given = places.center.iter().chain(&places.through);
        let echo = given.find(|place| place.point() == Ok(part.center()));
        // An arc's centre has been through a few turns.
        let echo = echo.or(places
            .center
            .as_ref()
            .filter(|place| self.task.center.is_some() && place.is_at(part.center())));
        echo.map_or_else(|| part.center().into(), |place| place.wrapped())
    }

    /// The other pole of a centre that the parts share.
    pub fn antipode(&self, fit: &Fit) -> Option<LatLon> {
        let LatLon { lat, lon } = fit.shared_center().and(fit.main()).map(|part| self.center(part))?;
        Some(LatLon { lat: 0.0 - lat, lon: if lon > 0.0 { lon - 180.0 } else { lon + 180.0 } })
    }

    fn confidence(&self) -> Option<Confidence> {
        self.certainty.confidence(self.task, self.solved().shared_center())
    }

    /// Of the part with this index. In a network, its tensor is that of its own measurements.
    fn orientation(&self, fit: &Fit, part: usize) -> Option<Orientation> {
        let (convention, circle) = (self.task.kind.convention?, fit.parts.get(part)?);
        let all = self.table.facilities().iter().enumerate();
        let own =
            all.filter(|&(index, _)| fit.network.is_none() || fit.serves(part, index)).map(|(_, own)| own);
        Some(orientation::of(convention, self.center(circle), circle.radius() == FRAC_PI_2, own))
    }

    /// There are none unless several were asked for.
    fn members(&self, fit: &Fit) -> Vec<Member> {
        let is_several =
            self.task.question.several().is_some() && fit.status != girdle_engine::Status::Evaluated;
        let members = fit.shares().iter().filter(|_| is_several || fit.shared_center().is_some());
        let member = |(index, (part, member)): (usize, (&Part, &Share))| {
            let (radius_deg, radius) = self.radius(part);
            Member {
                name: member.name.clone(),
                center: self.center(part),
                orientation: self.orientation(fit, index),
                radius_deg,
                radius,
                arc: self.arc(part),
                facilities: member.facilities,
                weight: member.weight,
                sole_weight: member.sole_weight,
                rms_distance: member.rms_distance.map(|rms| self.task.scale.length(rms)),
            }
        };
        fit.parts.iter().zip(members).enumerate().map(member).collect()
    }

    /// Nothing that is added can do harm, so only rounding could make a gain negative.
    fn existing(&self) -> Option<Existing> {
        let Self { task, fit, .. } = *self;
        let baseline = fit.network.as_ref()?.baseline.as_ref()?;
        let value = task.printed(baseline.value);
        let saving = (value - task.printed(fit.value)).max(0.0);
        // A quantile's band narrows with what is added, so its weights do not compare.
        let covered_weight = baseline.covered_weight.filter(|_| task.within().is_some());
        Some(Existing {
            shapes: task.existing.as_ref()?.shapes.iter().len(),
            value,
            saving,
            relative_saving: if value > 0.0 { saving / value } else { 0.0 },
            covered_weight,
            added_weight: fit
                .covered
                .as_ref()
                .zip(covered_weight)
                .map(|(now, before)| (now.weight - before).max(0.0)),
        })
    }

    /// In degrees and in the printed unit. A radius that the user wrote is echoed too.
    pub fn radius(&self, part: &Part) -> (f64, f64) {
        let (asked, scale) = (&self.task.question.conditions, self.task.scale);
        let mut given = [asked.radius, asked.min_radius, asked.max_radius].into_iter().flatten();
        let (degrees, length) = match given.find(|&given| scale.radians(given) == part.radius()) {
            Some(given) => (scale.convert(given, Unit::Deg), scale.convert(given, scale.unit())),
            None => (part.radius().to_degrees(), scale.length(part.radius())),
        };
        let most = if part.radius() > FRAC_PI_2 { 180.0 } else { 90.0 };
        // A great circle about its southern pole is a rounding smaller.
        (
            if (FRAC_PI_2.next_down()..=FRAC_PI_2).contains(&part.radius()) {
                90.0
            } else {
                degrees.min(most)
            },
            length,
        )
    }

    /// So are its ends, and a length that only rounding tells from the limit.
    pub fn arc(&self, part: &Part) -> Arc {
        let (arc, Task { places, scale, .. }) = (part.arc(), self.task);
        let [start, end] = arc.angles.map(|angle| {
            let end = arc.point_at(angle);
            places
                .ends()
                .find(|place| part.is_cut() && place.is_at(end))
                .map_or_else(|| end.into(), LatLon::wrapped)
        });
        let is_reached =
            |&limit: &Length| (scale.radians(limit) - arc.length()).abs() <= SAME_LENGTH * arc.length();
        let limit = self.task.question.conditions.max_length.filter(is_reached);
        let length = limit.map_or(scale.length(arc.length()), |limit| scale.convert(limit, scale.unit()));
        Arc { start, end, length, angle_deg: arc.angle().to_degrees() }
    }

    fn point_name(&self) -> Option<PointName> {
        let Task { question, scale, .. } = self.task;
        let mut limits = [question.conditions.radius, question.conditions.max_radius].into_iter().flatten();
        let is_alone = !question.has_own && !question.is_network();
        let is_placed = !question.conditions.through.is_empty() || question.conditions.center.is_some();
        let is_free = is_alone && !question.is_arc() && !is_placed && question.obstacle_options().is_empty();
        let is_point = is_free && limits.any(|limit| scale.radians(limit) == 0.0);
        is_point.then_some(question.objective.profile().point)
    }

    fn comparison(&self, best: &Fit) -> Option<Comparison> {
        let main = best.main()?;
        let (radius_deg, radius) = self.radius(main);
        let (own, value) = (self.task.printed(self.fit.value), self.task.printed(best.value));
        Some(Comparison {
            status: best.status.into(),
            center: self.center(main),
            antipode: self.antipode(best),
            center_distance: best.shared_center().zip(self.fit.shared_center()).map(|(best, own)| {
                self.task.scale.length(own.distance(best).min(own.distance(best.antipode())))
            }),
            orientation: self.orientation(best, 0),
            radius_deg,
            radius,
            value,
            lower_bound: self.lower_bound(best),
            covered: self.covered(best),
            confidence: self.confidence(),
            arc: main.is_cut().then(|| self.arc(main)),
            circles: self.members(best),
            contacts: conditions::contacts(self.task, best),
            saving: own - value,
            relative_saving: if own > 0.0 { (own - value) / own } else { 0.0 },
        })
    }

    fn support(&self, support: &girdle_engine::Support) -> Support {
        let (lat, lon) = self.table.lat_lon(support.index);
        Support {
            row: self.table.row(support.index),
            name: self.table.name(support.index).map(str::to_owned),
            lat,
            lon,
            weight: self.table.facilities()[support.index].weight(),
            side: self.connection(support.index).side().into(),
            distance: self.task.scale.length(support.distance),
        }
    }
}
