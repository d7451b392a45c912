//! Turns a relaxation into a plane that lies below the objective over a whole cell.

use girdle_geom::Point;
use girdle_geom::internal::{Chart, Polygon, Vector, vector_of};
use girdle_geom::kernel::{
    self, Block, DISTANCE_ERROR, Expansion, Fold, Gauge, Multipliers, Pass, Viewpoint,
};
use nalgebra::Vector2;

use super::compact::{CHART_ERROR, Compact};
use super::slack::{Slack, misplacement};
use super::split::{Split, is_thick};
use crate::bounds::{Relaxation, Strays};
use crate::model::{Cap, Limit, Radii, Way};
use crate::parallel::passes::SUM_ERROR;

/// A concave minorant that stands less above the plane than this share of the plane's rise would clip little more,
/// and takes several times as long to clip by.
const LEAST_MINORANT_GAIN: f64 = 0.05;

/// The share of an orbit's shortfall that a typical step meets, as measured on rings and uniform data. Few steps go to the
/// cell's edge, or straight towards a facility.
const TYPICAL_SHORTFALL: f64 = 0.15;

/// The share of the slack that makes the bend, and not the length of a cell, the thing to halve. A quarter is enough, since
/// halving across the bend takes three quarters off its slack, and halving the length may take nothing.
const BENT: f64 = 0.25;
/// The same for axes that change their ends. Their slack is of first order, so halving takes off only half.
const FOLDED: f64 = 0.5;

/// At a tangent step `x` from the anchor into the cell, the objective is at least `height + gradient·x`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut {
    height: f64,
    pub gradient: [f64; 2],
    /// The objective is at least this much over the whole cell.
    pub bound: f64,
    /// How much of the height was lost to the cell's size.
    pub slack: f64,
    /// An estimate of how much was lost to clusters.
    pub cluster_error: f64,
    pub curve: Curve,
    /// A curve that bends upwards in no direction. An exact cut does the same with no slack.
    minorant: Option<Curve>,
    /// About the most that the curve loses to the cell's size.
    pub remainder: f64,
    /// The sum's own, without the curve's share of the remainder.
    hessian: [f64; 3],
    fold: Fold,
}

/// The objective is also at least `height + gradient·x + ½ xᵀ hessian x`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Curve {
    pub height: f64,
    /// In the anchor's tangents.
    pub hessian: [f64; 3],
}

impl Cut {
    /// The height that the cut would have over a cell of no size.
    pub fn level(&self) -> f64 {
        self.height + self.slack
    }

    /// Whether nothing but the cell's size keeps it from ruling out the anchor.
    pub fn is_held_by_slack(&self, target: f64) -> bool {
        self.height < target && target <= self.level()
    }
}

/// A cell as seen from the centre at which the objective was relaxed.
#[derive(Clone, Copy)]
pub(crate) struct Anchor<'a> {
    pub view: &'a Viewpoint,
    pub chart: &'a Chart,
}

impl Anchor<'_> {
    /// The cut for circles with these radii that pass through the pivot, if there is one.
    pub fn cut(&self, relaxation: &Relaxation, radii: Radii, pivot: Option<Point>) -> Cut {
        // The pivot's miss is zero, so any multiplier will do: here the one that cancels the radius.
        let pivot = pivot.map(|pivot| (Limit { point: Some(pivot), offset: 0.0 }, -relaxation.sum.balance));
        let radius_slack = match pivot {
            Some(_) => SUM_ERROR * relaxation.sum.mass * self.chart.reach,
            None => radius_slack(&relaxation.sum, relaxation.radius, radii),
        };
        self.cut_with(relaxation, radii, pivot, radius_slack)
    }

    /// The cut for a radius at its limit, where the centres lie on a ring about the pivot. The pivot's
    /// multiplier cancels the slope across that ring, so that the ring's own curvature costs nothing.
    pub fn cut_along_ring(&self, relaxation: &Relaxation, radii: Radii, pivot: Point) -> Cut {
        let Relaxation { radius, sum, .. } = *relaxation;
        let [first, second] = self.term(pivot, 1.0, radius).gradient;
        let multiplier = -(sum.gradient[0] * first + sum.gradient[1] * second);
        self.cut_with_limit(relaxation, radii, Limit { point: Some(pivot), offset: 0.0 }, multiplier)
    }

    /// The cut for circles whose radii lie one way from a limit. It cancels the radius as a pivot does, if the objective pushes
    /// against it.
    pub fn cut_beyond(&self, relaxation: &Relaxation, radii: Radii, limit: Limit, way: Way) -> Cut {
        let multiplier = way.sign() * (-way.sign() * relaxation.sum.balance).max(0.0);
        self.cut_with_limit(relaxation, radii, limit, multiplier)
    }

    /// It adds a multiple of the limit less the radius, which must be no more than 0 for the circles in question.
    fn cut_with_limit(&self, relaxation: &Relaxation, radii: Radii, limit: Limit, multiplier: f64) -> Cut {
        let Relaxation { radius, sum, .. } = *relaxation;
        let whole = Expansion { balance: sum.balance + multiplier, mass: sum.mass + multiplier.abs(), ..sum };
        self.cut_with(relaxation, radii, Some((limit, multiplier)), radius_slack(&whole, radius, radii))
    }

    /// At least the part of a polygon where a lower limit is not above an upper one.
    pub fn clip_between(&self, limits: [Limit; 2], polygon: &Polygon) -> Option<Polygon> {
        self.clip(&self.cut_between(limits)?, polygon, 0.0)
    }

    /// The cut for how far the one is above the other, whose margin keeps the centres at which they are equal. `None` if it always is.
    pub fn cut_between(&self, [lower, upper]: [Limit; 2]) -> Option<Cut> {
        let (view, excess) = (self.view.on_ground().signed(), lower.offset - upper.offset);
        let anchor = Anchor { view: &view, ..*self };
        let (sum, cap) = match (lower.point, upper.point) {
            (None, None) => {
                (Expansion { linear: excess.next_down(), ..Expansion::default() }, Cap::at(view.frame.origin))
            }
            _ if lower.is_always_above(upper) => return None,
            (Some(point), None) => (anchor.term(point, 1.0, -excess), Cap::at(point)),
            (None, Some(point)) => (anchor.term(point, -1.0, excess), Cap::at(point)),
            (Some(one), Some(other)) => {
                // Both terms are small from there, and so is their rounding.
                let base = view.frame.origin.distance(other);
                (
                    anchor.term(one, 1.0, base - excess) + anchor.term(other, -1.0, base),
                    Cap::of_pair(one, other),
                )
            }
        };
        Some(anchor.cut(&Relaxation::new(0.0, sum, cap), Radii::fixed(0.0), None))
    }

    /// The cut for a sum along the sphere in which no radius is left, less a constant.
    pub fn cut_of_sum(&self, sum: &Expansion, constant: f64) -> Cut {
        self.cut_below(sum, Slack::of_arcs(self.chart, sum, &[], 0.0, Radii::ANY), constant, 0.0)
    }

    fn cut_with(
        &self,
        relaxation: &Relaxation,
        radii: Radii,
        limit: Option<(Limit, f64)>,
        radius_slack: f64,
    ) -> Cut {
        let Relaxation { radius, mut sum, constant, cap, core, .. } = *relaxation;
        let pivot = limit.and_then(|(limit, multiplier)| Some((limit.point?, multiplier, limit.offset)));
        if let Some((pivot, multiplier, offset)) = pivot {
            let term = self.term(pivot, multiplier, radius - offset);
            sum = Expansion {
                cubic: sum.cubic.map(|cubic| cubic.with_remainder(term.remainder)),
                ..sum + term
            };
        }
        let compact = |cap: Cap, strays| {
            let cap = if self.view.is_axial { cap.of_nearer_ends(self.view.frame.origin) } else { cap };
            let cap = pivot.map_or(cap, |(pivot, ..)| cap.including(pivot));
            Compact::new(self.view, self.chart, cap, strays).filter(|_| sum.concavity == 0.0)
        };
        let loss = match self.view.gauge {
            Gauge::Arc | Gauge::Slant(_) => {
                // Strays may be near enough for all the data to be compact, and then the wider cap is the better.
                let compacts =
                    [compact(cap, Strays::default()), core.and_then(|(core, strays)| compact(core, strays))];
                Slack::of_arcs(self.chart, &sum, &compacts, radius, radii)
            }
            Gauge::Plane => Slack::of_planes(self.chart, &sum),
        };
        let cut = self.cut_below(&sum, loss, constant, radius_slack);
        Cut { minorant: cut.minorant.filter(|_| relaxation.exact_cut.is_none()), ..cut }
    }

    fn cut_below(&self, sum: &Expansion, loss: Slack, constant: f64, radius_slack: f64) -> Cut {
        let [slack, of_curve, of_minorant] = [loss.of_plane, loss.of_curve, loss.of_minorant]
            .map(|loss| loss + sum.fold.slack() * (1.0 + SUM_ERROR));
        let Chart { reach, span, .. } = *self.chart;
        // The gradient and the curvature terms are sums too, each of size `mass · reach` or a few times that.
        let margin = sum.mass * (DISTANCE_ERROR + CHART_ERROR + 8.0 * SUM_ERROR * span)
            + SUM_ERROR * (2.0 * sum.value + 2.0 * constant + sum.cluster_slack);
        let level = sum.linear + sum.cluster_gain - constant - radius_slack - sum.cluster_slack - margin;
        // A step on the sphere is no longer than in the chart, and no miss moves farther than the centre.
        let steepest =
            sum.mass + sum.concavity * reach + sum.cluster_gradient[0].abs() + sum.cluster_gradient[1].abs();
        let bound = level - (slack - self.chart.range(sum.slope()).0).min(steepest * reach);
        Cut {
            height: level - slack,
            gradient: sum.slope(),
            bound,
            slack,
            cluster_error: sum.cluster_excess + sum.cluster_slack,
            curve: Curve { height: level - of_curve, hessian: loss.lowered_hessian(self.chart) },
            minorant: Some(Curve { height: level - of_minorant, hessian: loss.minorant }),
            hessian: loss.hessian,
            remainder: of_curve + loss.quadratic_loss + TYPICAL_SHORTFALL * sum.shortfall,
            fold: sum.fold,
        }
    }

    /// `multiplier · (distance to point - radius)`. The point is no axis.
    pub fn term(&self, point: Point, multiplier: f64, radius: f64) -> Expansion {
        let (reach, corners) = (self.chart.reach, self.chart.corners());
        let pass =
            Pass { radius, reach, corners, weight_cap: f64::INFINITY, multipliers: Multipliers::Given };
        kernel::expand(&self.view.signed(), &pass, &[Block::new([(point, multiplier)])])
    }

    /// The part of the cell that might score less than `target`.
    pub fn clip(&self, cut: &Cut, polygon: &Polygon, target: f64) -> Option<Polygon> {
        if cut.bound >= target {
            return None;
        }
        let frame = &self.view.frame;
        let normal = frame.tangent(cut.gradient) - vector_of(frame.origin) * self.climb(cut.height, target);
        let kept = polygon.clip(normal)?;
        match cut.minorant.filter(|minorant| {
            minorant.height - cut.height > LEAST_MINORANT_GAIN * self.chart.range(cut.gradient).1
        }) {
            Some(minorant) => self.clip_by_minorant(minorant, cut.gradient, &kept, target),
            None => Some(kept),
        }
    }

    /// A plane is lowered everywhere by what the sum loses at the worst corner, and a concave minorant only by what it loses on the
    /// spot. The centres at which it reaches the target form a convex set.
    fn clip_by_minorant(
        &self,
        minorant: Curve,
        [by_x, by_y]: [f64; 2],
        polygon: &Polygon,
        target: f64,
    ) -> Option<Polygon> {
        let [xx, xy, yy] = minorant.hessian;
        // A step is no shorter in the chart, so the minorant falls no less there.
        let climb = self.climb(minorant.height - misplacement(self.chart, minorant.hessian), target);
        let fall = (xx.abs() + yy.abs()) * self.chart.span * (1.0 + self.chart.span);
        polygon.clip_where_convex(climb.abs() + by_x.abs() + by_y.abs() + fall, |center| {
            let [x, y, up] = self.view.frame.local(center);
            climb * up - by_x * x - by_y * y - (0.5 * (xx * x * x + yy * y * y) + xy * x * y) / up
        })
    }

    /// A climb takes a longer step in the chart than on the sphere, by `span / atan(span)` at most.
    fn climb(&self, height: f64, target: f64) -> f64 {
        let climb = target - height;
        if climb > 0.0 { climb * (1.0 + self.chart.span.powi(2) / 3.0) } else { climb }
    }

    /// How to halve what a cut has left of a cell.
    pub fn split(&self, cut: &Cut, polygon: &Polygon, has_no_slack: bool) -> Split {
        let bend = || self.steepest_bend(cut, has_no_slack).filter(|_| is_thick(polygon));
        Split {
            uphill: self.view.frame.tangent(cut.gradient),
            ..Split::across(self.across_fold(cut).or_else(bend))
        }
    }

    /// The direction to the axis that loses most by changing its end within the cell, if such axes make much of the slack.
    pub fn across_fold(&self, cut: &Cut) -> Option<Vector> {
        let (slack, towards) = (cut.fold.slack(), cut.fold.towards);
        (slack > FOLDED * cut.slack && self.chart.can_be_sliced(towards))
            .then(|| self.view.frame.tangent(towards))
    }

    /// The direction in which the cut bends down, if the cell's width that way is what holds it back. That
    /// is when it makes much of the slack or, for a bound that `has_no_slack`, more of a fall than the length.
    pub fn steepest_bend(&self, cut: &Cut, has_no_slack: bool) -> Option<Vector> {
        let [xx, xy, yy] = cut.hessian;
        let least = 0.5 * (xx + yy) - (0.25 * (xx - yy).powi(2) + xy * xy).sqrt();
        let across =
            Vector2::from(if xx > yy { [xy, least - xx] } else { [least - yy, xy] }).try_normalize(0.0)?;
        let fall = |direction: Vector2<f64>, bend: f64| {
            let (back, ahead) = self.chart.range(direction.into());
            let slope = if has_no_slack { direction.dot(&Vector2::from(cut.gradient)).abs() } else { 0.0 };
            ahead.max(-back) * (slope + 0.5 * bend * ahead.max(-back))
        };
        let rival = if has_no_slack {
            fall(Vector2::new(-across.y, across.x), (xx + yy - least).abs())
        } else {
            BENT * cut.slack
        };
        (least < 0.0 && fall(across, -least) > rival).then(|| self.view.frame.tangent(across.into()))
    }
}

/// How much `-r Σ λ` can fall as the radius leaves this one. `Σ λ` may be off by the rounding of its sum.
pub(super) fn radius_slack(sum: &Expansion, radius: f64, radii: Radii) -> f64 {
    let (up, down, unsure) = (radii.greatest - radius, radii.least - radius, SUM_ERROR * sum.mass);
    ((sum.balance + unsure) * up).max((sum.balance - unsure) * down).max(0.0)
}
