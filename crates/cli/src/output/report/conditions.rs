//! What an answer had to meet, and how it stands to that.

use std::f64::consts::TAU;

use super::fields::{Conditions, Contact};
use crate::output::fit::Fit;
use crate::request::{LatLon, Length, SAME_PLACE, ShapeSet, Task};

/// `is_compared` if the user's own arc sets the length of the best.
pub fn asked(task: &Task, is_compared: bool) -> Option<Conditions> {
    let Task { question, scale, places, .. } = task;
    let printed = |length: Length| scale.convert(length, scale.unit());
    let [radius, min_radius, max_radius] = question.limits().map(|limit| limit.map(printed));
    let through = places.through.iter().filter(|_| !question.is_through_own()).map(|place| place.wrapped());
    let [center, from, to] = [places.center, places.from, places.to]
        .map(|place| place.filter(|_| !question.has_own).map(LatLon::wrapped));
    let own_length = task.max_length().filter(|_| is_compared).map(|length| scale.length(length));
    let count = |set: &ShapeSet| Some(set.shapes.iter().len()).filter(|&count| count > 0);
    let conditions = Conditions {
        radius,
        min_radius,
        max_radius,
        through: through.collect(),
        altitude: question.conditions.altitude.map(printed),
        within: task.within(),
        share: question.conditions.share,
        max_length: question.conditions.max_length.map(printed).or(own_length),
        from,
        to,
        circles: question.several(),
        concentric: question.is_concentric(),
        center,
        avoid: count(&task.avoided),
        enclose: count(&task.enclosed),
        clearance: question.conditions.clearance.map(printed),
    };
    (conditions != Conditions::default()).then_some(conditions)
}

pub fn contacts(task: &Task, fit: &Fit) -> Vec<Contact> {
    let contact = |&(part, girdle_engine::Contact { obstacle, distance, is_broken, .. }): &(usize, _)| {
        let ((role, origin), circle) = (task.origin_of(obstacle), (fit.parts.len() > 1).then_some(part + 1));
        Contact { role, origin, circle, distance: task.scale.length(distance), broken: is_broken }
    };
    fit.contacts.iter().map(contact).collect()
}

/// The options that the user's own circle or arc does not meet.
pub fn broken(task: &Task, fit: &Fit) -> Vec<String> {
    let Some(part) = fit.main().filter(|_| task.own.is_some()) else { return Vec::new() };
    let (arc, [_, least, greatest]) =
        (part.covering_arc(), task.question.limits().map(|limit| Some(task.radius(limit?))));
    let miss =
        |&point| if part.is_cut() { arc.distance(point) } else { arc.circle().distance(part.end_of(point)) };
    let longest = task.question.conditions.max_length.map(|limit| task.scale.radians(limit));
    let length = if part.is_cut() { arc.length() } else { TAU * part.radius().sin() };
    let mut options: Vec<_> =
        contacts(task, fit).iter().filter(|own| own.broken).map(|own| format!("--{}", own.role)).collect();
    options.dedup();
    let others = [
        ("--min-radius", least.is_some_and(|least| part.radius() < least - SAME_PLACE)),
        ("--max-radius", greatest.is_some_and(|greatest| part.radius() > greatest + SAME_PLACE)),
        ("--through", task.through.iter().any(|point| miss(point) > SAME_PLACE)),
        ("--max-length", longest.is_some_and(|longest| length > longest + SAME_PLACE)),
    ];
    options.extend(others.into_iter().filter(|own| own.1).map(|own| own.0.to_owned()));
    options
}
