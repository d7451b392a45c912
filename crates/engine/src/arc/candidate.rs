//! An arc and its value.

use std::f64::consts::TAU;

use girdle_geom::internal::{Frame, arc_from, frame_of, vector_of};
use girdle_geom::kernel::arcs::ArcView;
use girdle_geom::kernel::{Block, Lanes, Level};
use girdle_geom::{Circle, CoveringArc, Point};
use serde::{Deserialize, Serialize};

use super::atlas::Atlas;
use super::conditions::Conditions;
use super::region::{Chart, Coordinates, Region};
use super::trim::trimmed;
use crate::api::{Error, Line};
use crate::model::{CHECKED_LEEWAY, Instance};
use crate::objective::{Goal, Leeway};
use crate::parallel::passes::{self, BLOCKS_PER_THREAD};
use crate::search::Candidate;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
pub(crate) struct ScoredArc {
    pub value: f64,
    pub(super) placement: Placement,
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Placement {
    Charted {
        chart: Chart,
        at: Coordinates,
    },
    /// One that a search for a whole circle gave. `first` is the tangent at its centre towards its start.
    Cut {
        center: [f64; 3],
        first: [f64; 3],
        radius: f64,
        angle: f64,
    },
}

impl Candidate for ScoredArc {
    type Saved = Self;

    fn value(&self) -> f64 {
        self.value
    }

    fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    fn save(&self) -> Self {
        *self
    }
}

impl ScoredArc {
    /// An allowed arc to start a search from.
    pub fn given(goal: Goal, arc: &CoveringArc) -> Self {
        Self { placement: Placement::of(arc), value: value_of(goal, arc, Leeway::Cautious) }
    }
}

impl Placement {
    pub fn of(arc: &CoveringArc) -> Self {
        let (frame, radius) = frame_of(arc);
        Self::Cut { center: frame.origin.xyz(), first: frame.first.into(), radius, angle: arc.angle() }
    }

    pub fn of_ring(circle: Circle) -> Self {
        Self::of(&arc_from(&Frame::at(circle.center()), circle.radius(), [0.0, TAU]))
    }
}

/// An objective over the allowed arcs.
#[derive(Clone, Copy)]
pub(super) struct ArcGoal<'a> {
    pub goal: Goal<'a>,
    pub conditions: &'a Conditions,
    pub atlas: &'a Atlas,
}

impl ArcGoal<'_> {
    /// The objective of an arc, as a search compares it. It is infinite if an obstacle is in the way.
    pub fn score(&self, placement: Placement) -> ScoredArc {
        let arc = self.arc(placement);
        // The search for a circle has made its own check, which rounds in another way.
        let share = if let Placement::Charted { .. } = placement { 1.0 } else { 0.5 };
        let is_clear = self.is_clear(arc, share * CHECKED_LEEWAY);
        ScoredArc {
            placement,
            value: if is_clear { value_of(self.goal, &arc, Leeway::Cautious) } else { f64::INFINITY },
        }
    }

    /// That of the arc at a step into a region.
    pub fn score_step(&self, region: &Region, step: Coordinates) -> ScoredArc {
        self.score(Placement::Charted {
            chart: region.chart,
            at: self.atlas.limited(region.chart, region.at(step)),
        })
    }

    fn is_clear(&self, arc: CoveringArc, leeway: f64) -> bool {
        self.conditions.obstacles.as_ref().is_none_or(|obstacles| obstacles.allow(Line::Arc(arc), leeway))
    }

    pub fn arc(&self, placement: Placement) -> CoveringArc {
        match placement {
            Placement::Charted { chart, at } => {
                self.atlas.allowed_pose(chart, at).arc(self.conditions.radii, self.conditions.inner)
            }
            Placement::Cut { center, first, radius, angle } => {
                let (origin, first) = (Point::from_xyz(center).unwrap_or(Point::NORTH_POLE), first.into());
                arc_from(
                    &Frame { origin, first, second: vector_of(origin).cross(&first) },
                    radius,
                    [0.0, angle],
                )
            }
        }
    }

    /// What each site weighs in the plain objective, if it is within the band of an arc. Without a band, all are.
    pub fn served(&self, arc: &CoveringArc) -> Vec<Option<f64>> {
        let (goal, misses) = (self.goal, misses(self.goal.instance, arc));
        let reach = goal
            .band
            .map_or(f64::INFINITY, |band| band.width_covered_at(goal.value_of(&misses, Leeway::Full)));
        misses.into_iter().enumerate().map(|(place, miss)| goal.weight_within(place, miss, reach)).collect()
    }

    /// The part of an arc that is of use.
    pub fn trimmed(&self, arc: CoveringArc) -> CoveringArc {
        let served = self.served(&arc).into_iter().enumerate().filter(|(_, weight)| weight.is_some());
        trimmed(self.conditions, arc, served.map(|(place, _)| self.goal.instance.sites.get(place).0))
    }

    /// A checkpoint's incumbent, if it is an allowed arc with the value that it claims.
    pub fn restore(&self, saved: ScoredArc) -> Result<ScoredArc, Error> {
        let is_allowed = match saved.placement {
            Placement::Charted { chart, at } => {
                self.atlas.holds(&Region { chart, ranges: at.map(|part| [part; 2]) })
                    && self.is_clear(self.arc(saved.placement), 0.5 * CHECKED_LEEWAY)
            }
            Placement::Cut { center, radius, .. } => {
                let rings = self.conditions.rings.as_ref().zip(Point::from_xyz(center).ok());
                rings.is_some_and(|(rings, center)| {
                    rings.radius_like(center, radius, Goal::SAVED_ROUNDING).is_some()
                        && saved.placement == Placement::of_ring(Circle::clamped(center, radius))
                })
            }
        };
        let value = || value_of(self.goal, &self.arc(saved.placement), Leeway::Full);
        (is_allowed && self.goal.could_have_saved(saved.value, value()))
            .then_some(saved)
            .ok_or(Error::DamagedCheckpoint)
    }
}

pub(crate) fn view_of(arc: &CoveringArc, level: Level) -> ArcView {
    let (frame, radius) = frame_of(arc);
    ArcView::new(level, frame, radius.sin_cos(), [0.0, arc.angle()])
}

pub(crate) fn value_of(goal: Goal, arc: &CoveringArc, leeway: Leeway) -> f64 {
    goal.value_of(&misses(goal.instance, arc), leeway)
}

/// The distance of each lane of some blocks.
pub(crate) fn distances_to(arc: &CoveringArc, level: Level, blocks: &[Block]) -> Vec<f64> {
    let (view, mut distances) = (view_of(arc, level), vec![Lanes::default(); blocks.len()]);
    passes::fill(&mut distances, BLOCKS_PER_THREAD, |start, out| view.distances(&blocks[start..], out));
    distances.into_flattened()
}

/// The distance of each site.
fn misses(Instance { sites, level, .. }: &Instance, arc: &CoveringArc) -> Vec<f64> {
    let mut misses = distances_to(arc, *level, &sites.blocks);
    misses.truncate(sites.count);
    misses
}
