//! From the obstacles near a cell to its walls.
//!
//! A *run* is a connected stretch of an outline whose footpoints stay on every arc of the cell. No allowed arc crosses it, so all of it
//! lies on one side. If neither side will do, the cell is empty, and if one will, its points make walls. Outlines are followed only as
//! finely as the cell is small, so their corners hardly count.

use std::f64::consts::FRAC_PI_2;
use std::ops::ControlFlow::{self, Break, Continue};

use girdle_geom::Point;
use girdle_geom::internal::{ArcGauge, Frame, ROUNDOFF, Segment, Vector, vector_of};
use girdle_geom::kernel::arcs::Beside;

use super::atlas::{Anchor, Atlas};
use super::barrier::keep_behind;
use super::candidate::ArcGoal;
use super::family::Kind;
use super::region::{CURVATURE, HEADING, NO_STEP};
use super::simplex::Plane;
use super::walls::Walls;
use super::witness::{End, Surveyor, Witness};
use crate::api::Line;
use crate::model::{Obstacles, PROVEN_LEEWAY, Radii, built, chord_of};

// No bound depends on these. Leaving a wall out loses nothing but time.

/// Per unit of how far the cell moves its arc aside: how near an outline matters, how thick a segment may be, and the radius of the
/// smallest outline that can tell anything.
const NEAR: f64 = 2.0;
const THICKEST: f64 = 0.25;
const SMALLEST: f64 = 0.5;

/// The most segments that are looked at beside an arc, and at an end.
const MOST_BESIDE: usize = 512;
const MOST_AT_END: usize = 24;

/// A run that is this many times as long as the cell moves it, and may lie on either side, is asked which side its polygon is on.
const LONG_RUN: f64 = 8.0;
/// That is tried this many times as far from it.
const PROBE_DEPTH: f64 = 4.0;

/// The shares of its length at which an arc is tried for lying within a polygon. There are more than it has coordinates, so they
/// cannot all stay near the outline along a ridge.
const PROBES: [f64; 6] = [0.5, 0.11, 0.27, 0.4, 0.69, 0.87];

const SIDES: [f64; 2] = [1.0, -1.0];

#[derive(Clone, Copy)]
pub(super) struct KeepOut<'a> {
    obstacles: &'a Obstacles,
    atlas: &'a Atlas,
    anchor: &'a Anchor,
    /// The clearance, with a leeway.
    room: f64,
}

/// The avoided outlines near a cell.
pub(super) enum Surroundings {
    Empty,
    /// None is large enough to rule out any of it.
    TooSmall,
    Telling,
}

/// Follows the outlines beside an arc.
struct Runs<'a, 'b> {
    keep_out: KeepOut<'a>,
    surveyor: &'a mut Surveyor<'b>,
    arc: &'a ArcGauge,
    /// The straight distance within which they matter.
    near: f64,
    run: Vec<Witness>,
    /// The outline's own vertices in the run. Its other points may be off the outline by a segment's thickness.
    vertices: Vec<Point>,
    /// The sides of the vertices at which earlier runs end. A ring meets itself at one, and so do the pieces of a line.
    sides: Vec<(Point, f64)>,
    shape: usize,
    /// How many segments and parts of them have been looked at.
    pieces: usize,
}

impl<'a> KeepOut<'a> {
    /// `None` if there are no obstacles.
    pub fn new(arcs: ArcGoal<'a>, anchor: &'a Anchor) -> Option<Self> {
        let obstacles = arcs.conditions.obstacles.as_deref()?;
        Some(Self { obstacles, atlas: arcs.atlas, anchor, room: obstacles.clearance + PROVEN_LEEWAY })
    }

    pub fn with_leeway(self, leeway: f64) -> Self {
        Self { room: self.obstacles.clearance + leeway, ..self }
    }

    /// Whether the start or the end of any arc of the cell may touch an obstacle.
    pub fn may_stop(&self, end: usize) -> bool {
        self.near_end(&End::of(self.anchor, end), 0.0, |_| Break(())).is_break()
    }

    /// For stopped arcs: whether every one of them has an end that is not.
    pub fn could_be_longer(&self) -> bool {
        self.free_ends().any(|end| !self.may_stop(end))
    }

    /// What is near the arcs of the cell.
    pub fn surroundings(&self) -> Surroundings {
        let arc = ArcGauge::new(&self.anchor.pose.arc(Radii::ANY, None));
        let near = (|vector| arc.gap(vector), self.room + self.reach().max(NEAR * self.aside()));
        let has_any = |least_size| {
            self.obstacles.avoided().segments(near, [self.aside(), least_size], |_| Break(())).is_break()
        };
        if has_any(SMALLEST * self.aside() - self.room) {
            Surroundings::Telling
        } else if has_any(0.0) {
            Surroundings::TooSmall
        } else {
            Surroundings::Empty
        }
    }

    /// `None` if no arc of the cell is allowed.
    pub fn walls(self) -> Option<Walls> {
        let displacements = self.atlas.displacements(self.anchor);
        let mut surveyor = Surveyor { anchor: self.anchor, displacements, walls: Walls::default() };
        self.enclose(&mut surveyor)?;
        if self.obstacles.avoids_any() && !self.anchor.stands_for_shorter {
            let arc = ArcGauge::new(&self.anchor.pose.arc(Radii::ANY, None));
            self.pass_outlines(&mut surveyor, &arc)?;
            self.free_ends().try_for_each(|end| self.stop_short(&mut surveyor, End::of(self.anchor, end)))?;
            self.stay_outside(&arc)?;
        }
        Some(surveyor.walls)
    }

    fn free_ends(&self) -> impl Iterator<Item = usize> + use<> {
        let family = self.atlas.family(self.anchor.region.chart);
        if let Kind::Between(_) = family.kind { 0..0 } else { usize::from(family.starts_there)..2 }
    }

    /// No point of the anchor is farther from any arc of the cell.
    fn reach(&self) -> f64 {
        self.anchor.cell.motion.reach + self.anchor.cell.margin
    }

    fn aside(&self) -> f64 {
        self.anchor.cell.motion.aside + self.anchor.cell.margin
    }

    /// The enclosed shapes lie on the side that the arc bends to.
    fn enclose(self, surveyor: &mut Surveyor) -> Option<()> {
        let (enclosed, left) = (self.obstacles.enclosed(), self.anchor.pose.center());
        let farthest = [left, left.antipode()].map(|center| enclosed.farthest(center));
        let [Some(one), Some(other)] = farthest else { return Some(()) };
        let mut witnesses = Vec::from([one, other].map(|point| surveyor.witness(point, self.room)));
        let [least, greatest] = self.anchor.rates.curvatures;
        let may_bend = |side: f64| (side * least).max(side * greatest) >= 0.0;
        let sides: Vec<_> =
            SIDES.into_iter().filter(|&side| may_bend(side) && surveyor.may_pass(&witnesses, side)).collect();
        let change = witnesses.iter().map(|witness| witness.beside.change).fold(0.0, f64::max);
        let is_clear =
            |side: f64| witnesses.iter().all(|own| side * own.beside.miss - NEAR * change > self.room);
        if sides.len() > 1 || !is_clear(*sides.first()?) {
            let reference = self.anchor.pose.axes.point;
            witnesses
                .iter()
                .for_each(|own| surveyor.walls.reach_to((vector_of(own.point) - reference).norm()));
        }
        let &[side] = &sides[..] else { return Some(()) };
        let (center, farthest) = if side > 0.0 { (left, one) } else { (left.antipode(), other) };
        if center.distance(farthest) < FRAC_PI_2 && self.obstacles.encloses_antipode(center) {
            return None;
        }
        let circle = ArcGauge::new(&built(Line::Circle(self.anchor.pose.arc(Radii::ANY, None).circle())));
        let near = (|vector| circle.gap(vector), self.room + NEAR * change);
        let _ = enclosed.segments(near, [THICKEST * change, 0.0], |Segment { edge, thickness, .. }| {
            let points = [edge.0[1], edge.nearest(center.antipode())].into_iter().zip([0.0, thickness]);
            witnesses.extend(points.map(|(point, thickness)| surveyor.witness(point, self.room - thickness)));
            if witnesses.len() < MOST_BESIDE { Continue(()) } else { Break(()) }
        });
        surveyor.pass(&witnesses, side);
        self.bend_to(side, &mut surveyor.walls);
        surveyor.may_pass(&witnesses, side).then_some(())
    }

    /// Shuts out the arcs that bend the other way.
    fn bend_to(self, side: f64, walls: &mut Walls) {
        let (region, [least, greatest]) = (&self.anchor.region, self.anchor.rates.curvatures);
        let (axis, sign) = match self.atlas.kind(region.chart) {
            Kind::Through(pencil) | Kind::Between(pencil) => (HEADING, pencil.curvature_per_sine().signum()),
            Kind::Free | Kind::Centered | Kind::Pinned => (CURVATURE, 1.0),
        };
        let (middle, half_width) = (region.middle()[axis], region.half_widths()[axis]);
        if (side * least).min(side * greatest) < 0.0 && half_width > 0.0 {
            let (mut slope, scale) = (NO_STEP, -side * sign * self.aside());
            slope[axis] = scale;
            walls.add(
                Plane { height: scale * middle / half_width - 4.0 * ROUNDOFF * scale.abs(), slope },
                0.0,
            );
        }
    }

    fn pass_outlines(self, surveyor: &mut Surveyor, arc: &ArcGauge) -> Option<()> {
        let (aside, near) = (self.aside(), self.room + NEAR * self.aside());
        let (run, vertices, sides) = Default::default();
        let mut runs =
            Runs { keep_out: self, surveyor, arc, near, run, vertices, sides, shape: 0, pieces: 0 };
        let sizes = [THICKEST * aside, SMALLEST * aside - self.room];
        let is_empty =
            self.obstacles.avoided().segments((|vector| arc.gap(vector), near), sizes, |segment| {
                let within = self.room - segment.thickness - self.reach();
                if (within > 0.0 && arc.gap_of_edge(segment.edge) < chord_of(within))
                    || runs.follow(segment, segment.edge.0).is_none()
                {
                    return Break(true);
                }
                if runs.pieces < MOST_BESIDE { Continue(()) } else { Break(false) }
            });
        (is_empty != Break(true)).then(|| runs.close())?
    }

    /// Hands over the segments that an end may touch, but for outlines that fit into a ball of radius `least_size`.
    fn near_end(
        self,
        end: &End,
        least_size: f64,
        mut take: impl FnMut(Segment) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (gap, near) = (|vector: Vector| (vector - end.axes.point).norm(), self.room + end.reach);
        self.obstacles.avoided().segments((gap, near), [THICKEST * end.reach, least_size], |segment| {
            if gap(vector_of(segment.edge.nearest(end.point))) <= near + segment.thickness {
                take(segment)
            } else {
                Continue(())
            }
        })
    }

    fn stop_short(self, surveyor: &mut Surveyor, end: End) -> Option<()> {
        let mut segments = Vec::new();
        let _ = self.near_end(&end, SMALLEST * end.reach - self.room, |segment| {
            segments.push(segment);
            if segments.len() < MOST_AT_END { Continue(()) } else { Break(()) }
        });
        if !segments.is_empty() {
            surveyor.walls.may_stop = true;
            surveyor.walls.reach_to(0.0);
        }
        for Segment { edge, thickness, .. } in &segments {
            surveyor.keep_away(&end, edge.nearest(end.point), self.room - thickness)?;
        }
        if self.room < NEAR * end.reach {
            keep_behind(surveyor, &end, &segments, self.room)
        } else {
            Some(())
        }
    }

    /// An arc that lies within a polygon crosses no outline.
    fn stay_outside(self, arc: &ArcGauge) -> Option<()> {
        let avoided = self.obstacles.avoided();
        let is_deep =
            |shape, point| avoided.holds(shape, point) && self.depth(point) + self.room > self.reach();
        let is_within = |shape| PROBES.into_iter().any(|share| is_deep(shape, arc.point_at(share)));
        avoided
            .each_near(arc.ends.iter(), |shape| if is_within(shape) { Break(()) } else { Continue(()) })
            .continue_value()
    }

    /// For a point of a polygon, the radius of a disc round it that is within that too.
    fn depth(self, point: Point) -> f64 {
        self.obstacles.avoided().nearest(point).map_or(0.0, |nearest| nearest.distance(point))
    }
}

impl Runs<'_, '_> {
    /// Adds what is beside the arc of a segment, or of a part of the one between two `vertices`. `None` if nothing is left of the cell.
    fn follow(
        &mut self,
        segment @ Segment { shape, edge, thickness }: Segment,
        vertices: [Point; 2],
    ) -> Option<()> {
        let ([start, end], halves) = (edge.0, edge.halves());
        let (middle, half) = (halves[0].0[1], 0.5 * start.distance(end));
        if self.arc.gap(vector_of(middle)) > self.near + half + thickness {
            return self.close();
        }
        self.surveyor.walls.reach_to(0.0);
        self.pieces += 1;
        let Beside { stays_inside, may_stay_inside, .. } =
            self.keep_out.anchor.cell.beside(middle, half + thickness);
        if !stays_inside {
            let is_long = may_stay_inside && half > self.keep_out.reach() && self.pieces < MOST_BESIDE;
            if !is_long {
                return self.close();
            }
            return halves
                .into_iter()
                .try_for_each(|edge| self.follow(Segment { edge, ..segment }, vertices));
        }
        let (room, center) = (self.keep_out.room - thickness, self.keep_out.anchor.pose.center());
        if self.run.last().is_none_or(|last| last.point != start) {
            self.close()?;
            self.run.push(self.surveyor.witness(start, room));
        }
        let turns = [center, center.antipode()].map(|pole| edge.nearest(pole));
        let points = turns
            .into_iter()
            .filter(|turn| !edge.0.contains(turn))
            .chain(Some(end).filter(|&end| end != start));
        self.run.extend(points.map(|point| self.surveyor.witness(point, room)));
        self.vertices.extend(edge.0.iter().filter(|end| vertices.contains(end)));
        self.shape = shape;
        Some(())
    }

    /// Ends the run. `None` if nothing is left of the cell.
    fn close(&mut self) -> Option<()> {
        let (run, mut joints) = (std::mem::take(&mut self.run), std::mem::take(&mut self.vertices));
        let (Some(&first), Some(&last)) = (run.first(), run.last()) else { return Some(()) };
        let is_long = first.point.distance(last.point) > LONG_RUN * self.keep_out.aside();
        joints.retain(|&vertex| vertex == first.point || vertex == last.point);
        if !self.take_side(&run, &joints)? && is_long {
            [first, last].into_iter().try_for_each(|witness| self.probe_beside(witness))?;
        }
        Some(())
    }

    /// Says whether only one side will do for a run that may meet others at `joints`, or gives `None` if neither will.
    fn take_side(&mut self, run: &[Witness], joints: &[Point]) -> Option<bool> {
        let agrees =
            |side: f64| self.sides.iter().all(|(joint, own)| *own == side || !joints.contains(joint));
        let side = match SIDES.map(|side| self.surveyor.may_pass(run, side) && agrees(side)) {
            [false, false] => return None,
            [true, true] => return Some(false),
            [is_left, _] => SIDES[usize::from(!is_left)],
        };
        self.surveyor.pass(run, side);
        self.sides.extend(joints.iter().map(|&joint| (joint, side)));
        Some(true)
    }

    /// An edge that runs along the arc has no point that is surely on one side. A disc within its polygon has.
    fn probe_beside(&mut self, Witness { point, beside, .. }: Witness) -> Option<()> {
        let (KeepOut { obstacles, anchor, room, .. }, frame) = (self.keep_out, Frame::at(point));
        let way = (PROBE_DEPTH * (beside.change + beside.miss.abs())).min(FRAC_PI_2);
        for center in [anchor.pose.center(), anchor.pose.center().antipode()] {
            let inner = frame.towards(center, way);
            if obstacles.avoided().holds(self.shape, inner) {
                let witness = self.surveyor.witness(inner, room + self.keep_out.depth(inner));
                if witness.beside.stays_inside {
                    self.take_side(&[witness], &[])?;
                }
            }
        }
        Some(())
    }
}
