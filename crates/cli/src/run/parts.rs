//! From what the engine found to a fit, which is a list of parts.

use girdle_engine::{Circle, CoveringArc, Facility, Line, Member, NetworkSolution, Status};
use rayon::prelude::*;

use super::concentric;
use super::found::{Built, Found};
use super::{freedom, obstacles};
use crate::input::Table;
use crate::output::{Fit, Nearest, Network, Part, Share};
use crate::request::{Quantity, Task};

/// In radians: 0.6 µm on the Earth, and a few times what twelve decimals of a degree can tell apart.
const EXACT_WITHIN: f64 = 1e-13;

pub fn fit_of(task: &Task, table: &Table, Found { solution, built }: Found) -> Fit {
    let (facilities, circle, is_own) =
        (table.facilities(), solution.circle, solution.status == Status::Evaluated);
    let mut fit = Fit {
        parts: Vec::new(),
        network: None,
        is_exact: false,
        freedom: None,
        looseness: None,
        contacts: Vec::new(),
        remarks: Vec::new(),
        value: solution.value,
        lower_bound: solution.lower_bound,
        gap: solution.gap(),
        arc_bounds: solution.arc_bounds,
        status: solution.status,
        total_weight: solution.total_weight,
        support: solution.support,
        covered: solution.covered,
        stats: solution.stats,
    };
    match built {
        Built::Circle => fit.parts = parts_of(task, facilities, &fit, [(circle, None)]),
        Built::Arc(arc) => fit.parts = parts_of(task, facilities, &fit, [(circle, Some(arc))]),
        Built::Network(found) => {
            let line = |member: &Member| {
                (member.line.circle(), if let Line::Arc(arc) = member.line { Some(arc) } else { None })
            };
            let lines: Vec<_> = found.members.iter().map(line).collect();
            fit.network = Some(network_of(task, facilities, *found));
            fit.parts = parts_of(task, facilities, &fit, lines);
        }
        Built::Concentric(found) => {
            fit.parts = concentric::parts_of(task, table, &found);
            fit.network = Some(concentric::network_of(table, &found));
            if !is_own {
                (fit.freedom, fit.looseness) = (concentric::freedom(&found), concentric::looseness(&found));
            }
        }
    }
    fit.is_exact = is_exact(task, facilities, &fit);
    fit.contacts = obstacles::contacts(task, &fit.parts);
    fit.remarks = obstacles::warnings(task, &fit);
    // A fixed centre or an obstacle may be what fixes the circle.
    let is_held = task.center.is_some() || !(fit.contacts.is_empty() || fit.is_exact);
    if !is_own && fit.shared_center().is_none() && !is_held {
        fit.freedom = freedom::warning(task, facilities, &fit);
    }
    fit
}

/// Each is a circle, and the arc that is cut from it if any is. A whole circle's arc reaches every facility that it serves, and
/// the points that it had to pass through.
fn parts_of(
    task: &Task,
    facilities: &[Facility],
    fit: &Fit,
    lines: impl IntoIterator<Item = (Circle, Option<CoveringArc>)>,
) -> Vec<Part> {
    let through = if fit.status == Status::Evaluated { &[] } else { &task.through[..] };
    let part = |(number, (circle, arc))| {
        let point = |index| match facilities.get(index) {
            Some(facility) => fit.serves(number, index).then(|| Facility::point(facility)),
            None => Some(through[index - facilities.len()]),
        };
        match arc {
            Some(arc) => Part::cut(task, circle, arc),
            None => Part::covering(task, circle, facilities.len() + through.len(), point),
        }
    };
    lines.into_iter().enumerate().map(part).collect()
}

fn network_of(task: &Task, facilities: &[Facility], found: NetworkSolution) -> Network {
    let on_existing = |point| task.existing.as_ref()?.shapes.nearest(point);
    let nearest = |(index, facility): (usize, &Facility)| match found.nearest(index) {
        Some(member) => Nearest::Part(member),
        None => Nearest::Existing(on_existing(facility.point()).unwrap_or(facility.point())),
    };
    let nearest = facilities.par_iter().enumerate().map(nearest).collect();
    let share = |&Member { facilities, weight, sole_weight, .. }: &Member| Share {
        name: None,
        facilities,
        weight,
        sole_weight,
        rms_distance: None,
    };
    Network {
        members: found.members.iter().map(share).collect(),
        baseline: found.existing,
        nearest,
        center: None,
    }
}

/// A weighted value cannot tell: beside a heavy facility, a light one may be far away and add next to nothing.
fn is_exact(task: &Task, facilities: &[Facility], fit: &Fit) -> bool {
    let is_met = |(index, facility): (usize, &Facility)| {
        fit.connection(index, facility.point()).signed_distance().abs() <= EXACT_WITHIN
    };
    match task.question.objective.profile().quantity {
        Quantity::Length => fit.value <= EXACT_WITHIN,
        _ => facilities.iter().enumerate().all(is_met),
    }
}
