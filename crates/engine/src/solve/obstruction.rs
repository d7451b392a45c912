//! Which obstacles an answer touches, and which leave no answer at all.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::ops::ControlFlow::Continue;

use girdle_geom::internal::{ArcGauge, chosen};
use girdle_geom::{Circle, Point};

use crate::api::{
    ArcProblem, Contact, Distance, Error, Facility, Line, Method, Objective, Obstacle, Problem, Side,
};
use crate::arc::{self, Conditions};
use crate::circle;
use crate::model::{Arrangement, Obstacles, PROVEN_LEEWAY, built, chord_of};
use crate::objective::Aim;
use crate::search::{ANY_GAP, Job, Monitor, Saves};

/// A line touches what it comes within 6 cm of the clearance of, on Earth. A search to the default gap ends nearer than that.
const TOUCHING: f64 = 1e-8;

/// Each obstacle that is named takes two searches. If so many leave a way through, they are named as they stand.
const MOST_NAMED: usize = 24;

impl Problem<'_> {
    /// The obstacles that a line touches, which is to come as near as the clearance allows, and those that it comes nearer to.
    pub fn contacts(&self, line: Line) -> Vec<Contact> {
        self.contacts_within(line, TOUCHING)
    }

    fn contacts_within(&self, line: Line, leeway: f64) -> Vec<Contact> {
        let (obstacles, reach) = (Obstacles::of(self), self.clearance + leeway);
        let (circle, arc) = (line.circle(), ArcGauge::new(&built(line)));
        let (avoided, mut distances) = (obstacles.avoided(), BTreeMap::new());
        let mut note = |obstacle, distance: f64| {
            let least: &mut f64 = distances.entry(obstacle).or_insert(distance);
            *least = least.min(distance);
            Continue::<Infallible>(())
        };
        let _ = avoided.segments((|vector| arc.gap(vector), chord_of(reach)), [0.0; 2], |segment| {
            note(
                Obstacle::Avoided(segment.shape),
                2.0 * (0.5 * arc.gap_of_edge(segment.edge)).min(1.0).asin(),
            )
        });
        let inner = arc.point_at(0.5);
        let _ = avoided.each_near([inner].iter(), |shape| {
            if avoided.holds(shape, inner) { note(Obstacle::Avoided(shape), 0.0) } else { Continue(()) }
        });
        for shape in 0..self.enclosed.iter().len() {
            let (enclosed, center) = (obstacles.enclosed(), circle.center());
            let outlines = enclosed.spans(shape, center).map(|span| span.points[1]);
            let farthest =
                outlines.chain(enclosed.holds(shape, center.antipode()).then(|| center.antipode()));
            let _ = farthest
                .map(|point| -circle.signed_distance(point))
                .try_for_each(|own| note(Obstacle::Enclosed(shape), own));
        }
        let contact = |(obstacle, distance): (Obstacle, f64)| {
            // With no clearance, a line that meets an obstacle has the same distance as one that only just misses it.
            let meets = matches!(obstacle, Obstacle::Avoided(_)) && distance < Side::ON_WITHIN;
            Contact { obstacle, distance, is_broken: meets || distance < self.clearance - Side::ON_WITHIN }
        };
        distances.into_iter().filter(|&(_, distance)| distance <= reach).map(contact).collect()
    }

    /// The same with only these of its obstacles.
    fn among(&self, obstacles: &[Obstacle]) -> Self {
        let numbers = |is_enclosed: bool| {
            obstacles.iter().filter_map(move |&obstacle| match obstacle {
                Obstacle::Avoided(number) => (!is_enclosed).then_some(number),
                Obstacle::Enclosed(number) => is_enclosed.then_some(number),
            })
        };
        Self {
            avoided: chosen(&self.avoided, numbers(false)),
            enclosed: chosen(&self.enclosed, numbers(true)),
            ..self.clone()
        }
    }
}

/// Refuses points to meet that are too near an obstacle. On its very edge, a search would take long to show that.
pub(super) fn check_pins(pinned: &Problem) -> Result<(), Error> {
    if !pinned.has_obstacles() {
        return Ok(());
    }
    let in_the_way = |pin: Point, shapes, name: fn(usize) -> Obstacle| {
        let alone = Problem { avoided: shapes, enclosed: Default::default(), ..pinned.clone() };
        let contacts = alone.contacts_within(Line::Circle(Circle::clamped(pin, 0.0)), PROVEN_LEEWAY);
        let Obstacle::Avoided(number) = contacts.first()?.obstacle else { return None };
        Some(name(number))
    };
    let found = pinned.through.iter().find_map(|&pin| {
        in_the_way(pin, pinned.avoided.clone(), Obstacle::Avoided)
            .or_else(|| in_the_way(pin, pinned.enclosed.clone(), Obstacle::Enclosed))
    });
    found.map_or(Ok(()), |obstacle| Err(Error::Obstructed { obstacles: vec![obstacle], are_enough: true }))
}

/// Names the obstacles in the way of a search that has found them to leave nothing. Any other error stays as it is.
///
/// It adds one obstacle at a time that is in the way of a line that the others allow, and then drops those that it can do without.
pub(super) fn explained(error: Error, each: &ArcProblem, is_arc: bool, monitor: &Monitor) -> Error {
    let Error::Obstructed { obstacles: mut named, .. } = error else { return error };
    let any_line = |named: &[Obstacle]| {
        any_line(&ArcProblem { problem: each.problem.among(named), ..each.clone() }, is_arc, monitor)
    };
    let are_enough = loop {
        let line = match any_line(&named) {
            Ok(line) => line,
            Err(error) => break matches!(error, Error::Obstructed { .. }),
        };
        let contacts =
            each.problem.contacts(line).into_iter().filter(|contact| !named.contains(&contact.obstacle));
        match contacts.min_by(|one, other| one.distance.total_cmp(&other.distance)) {
            Some(contact) if named.len() < MOST_NAMED => named.push(contact.obstacle),
            _ => break false,
        }
    };
    for place in (0..named.len()).rev().filter(|_| are_enough) {
        let others = [&named[..place], &named[place + 1..]].concat();
        if let Err(Error::Obstructed { .. }) = any_line(&others) {
            named = others;
        }
    }
    named.sort_unstable();
    Error::Obstructed { obstacles: named, are_enough }
}

fn any_line(each: &ArcProblem, is_arc: bool, monitor: &Monitor) -> Result<Line, Error> {
    let own = &each.problem;
    let facilities = &own.facilities[..own.facilities.len().min(1)];
    let facilities =
        &facilities.iter().map(|own| Facility::new(own.point(), 1.0)).collect::<Result<Vec<_>, _>>()?;
    let (objective, distance, (altitude, within, share)) =
        (Objective::Minimax, Distance::Arc, Default::default());
    let problem = &Problem { facilities, objective, distance, altitude, within, share, ..own.clone() };
    let aim = Aim::new(problem)?;
    let instance =
        aim.instance(&if is_arc { problem.unpinned() } else { problem.clone() }, Arrangement::Sorted)?;
    let goal = aim.on(&instance);
    if is_arc {
        return Ok(Line::Arc(
            arc::run(Job::new(goal, ANY_GAP, monitor), &Conditions::new(each)?, None, &|_, _| {})?.best,
        ));
    }
    let best = circle::run(Method::Branch, Job::new(goal, ANY_GAP, monitor), None, &Saves(&|_, _| {}))?.best;
    Ok(Line::Circle(instance.domain.circle(best.center, best.radius)))
}
