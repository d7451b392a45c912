//! What obstacles and a fixed centre have to do with an answer, or with the lack of one.

use std::f64::consts::FRAC_PI_2;

use girdle_engine::{Contact, Error, Line, Shape, Status};

use crate::failure::Failure;
use crate::output::number::counted;
use crate::output::{Fit, Part, called};
use crate::request::{LatLon, Role, SAME_PLACE, Task};

/// Each with the index of its part.
pub fn contacts(task: &Task, parts: &[Part]) -> Vec<(usize, Contact)> {
    if task.question.obstacle_options().is_empty() {
        return Vec::new();
    }
    let of_part = |(number, part): (usize, &Part)| {
        let arc = part.covering_arc();
        let line = if part.is_cut() { Line::Arc(arc) } else { Line::Circle(arc.circle()) };
        task.problem(&[]).contacts(line).into_iter().map(move |contact| (number, contact))
    };
    parts.iter().enumerate().flat_map(of_part).collect()
}

/// An error of a search, with obstacles by their names.
pub fn failure(task: &Task, error: Error) -> Failure {
    let noun = if task.question.is_arc() { "arc" } else { "circle" };
    match error {
        Error::Obstructed { obstacles, .. } if obstacles.is_empty() => {
            Failure::Refused(format!("no {noun} meets the conditions: the obstacles leave no room"))
        }
        Error::Obstructed { obstacles, are_enough } => {
            let origins: Vec<_> = obstacles.into_iter().map(|obstacle| task.origin_of(obstacle)).collect();
            let clause = |(role, verb): (Role, &str)| {
                let names: Vec<_> =
                    origins.iter().filter(|own| own.0 == role).map(|own| called(&own.1)).collect();
                (!names.is_empty()).then(|| format!("{verb} {}", names.join(" and ")))
            };
            let clauses: Vec<_> = [(Role::Enclose, "go round"), (Role::Avoid, "avoid")]
                .into_iter()
                .filter_map(clause)
                .collect();
            let by = task
                .question
                .conditions
                .clearance
                .map(|own| format!(" with --clearance {own}"))
                .unwrap_or_default();
            let more = if are_enough { "" } else { ", and more obstacles besides" };
            Failure::Refused(format!(
                "no {noun} meets the conditions: none that meets the others can {}{by}{more}",
                clauses.join(", and ")
            ))
        }
        Error::Unanswered(status) => {
            let why = if status == Status::TimeLimit {
                "the time limit came"
            } else {
                "the search was interrupted"
            };
            Failure::Unfinished(format!(
                "{why} before any {noun} was found that keeps clear of the obstacles"
            ))
        }
        other => other.into(),
    }
}

/// Where a condition does not do what the user is likely to expect.
pub fn warnings(task: &Task, fit: &Fit) -> Vec<String> {
    let points = task.avoided.shapes.iter().filter(|shape| matches!(shape, Shape::Point(_))).count() as u64;
    let of_points = (points > 0 && task.clearance() == 0.0).then(|| {
        let points = counted(points, "point", "points");
        format!("--avoid has {points}, which any line can pass as closely as it likes; give a --clearance")
    });
    let is_held = task.radius_range()[0] < FRAC_PI_2
        && fit.parts.iter().any(|part| part.radius() > FRAC_PI_2 - SAME_PLACE);
    let of_center = task.center.filter(|_| is_held && !task.kind.is_axial).map(|center| {
        let LatLon { lat, lon } = center.antipode().into();
        format!("the radius stops at 90 degrees; for a larger circle about the same axis, pass --center {lat:.6},{lon:.6}")
    });
    of_points.into_iter().chain(of_center).collect()
}
