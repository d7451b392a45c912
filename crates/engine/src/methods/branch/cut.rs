//! Turns a relaxation into a plane that lies below the objective over a whole cell.

use girdle_geom::Point;
use girdle_geom::internal::{Chart, Polygon, vector_of};
use girdle_geom::kernel::{
    self, Block, DISTANCE_ERROR, Expansion, Gauge, Multipliers, Pass, Stiffness, Viewpoint,
};

use super::compact::{CHART_ERROR, Compact};
use crate::model::{Cap, Radii};
use crate::objective::Relaxation;
use crate::passes::SUM_ERROR;

/// At a tangent step `x` from the anchor into the cell, the objective is at least `height + gradient·x`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    height: f64,
    pub gradient: [f64; 2],
    /// The objective is at least this much over the whole cell.
    pub bound: f64,
    /// How much of the height was lost to the cell's size.
    pub slack: f64,
}

/// A cell as seen from the centre at which the objective was relaxed.
#[derive(Clone, Copy)]
pub(super) struct Anchor<'a> {
    pub view: &'a Viewpoint,
    pub chart: &'a Chart,
}

impl Anchor<'_> {
    /// The cut for circles with these radii that pass through the pivot, if there is one.
    pub fn cut(&self, relaxation: &Relaxation, radii: Radii, pivot: Option<Point>) -> Cut {
        let Relaxation { radius, mut sum, constant, mut cap, .. } = *relaxation;
        // `Σ λ` may be off by the rounding of its sum.
        let unsure = SUM_ERROR * sum.mass;
        let radius_slack = if let Some(pivot) = pivot {
            // The pivot's miss is zero, so any multiplier will do: the one that cancels the radius.
            sum = sum + self.term(pivot, -sum.balance, radius);
            cap = cap.including(pivot);
            unsure * self.chart.reach
        } else {
            let (up, down) = (radii.greatest - radius, radii.least - radius);
            ((sum.balance + unsure) * up).max((sum.balance - unsure) * down).max(0.0)
        };
        let slack = match self.view.gauge {
            Gauge::Arc => self.arc_slack(&sum, cap).min(self.stiffened_slack(&sum, radius, radii)),
            Gauge::Plane => self.plane_slack(&sum),
        };
        let Chart { reach, span, .. } = *self.chart;
        // The gradient and the curvature terms are sums too, each of size `mass · reach` or a few times that.
        let margin = sum.mass * (DISTANCE_ERROR + CHART_ERROR + 8.0 * SUM_ERROR * span)
            + SUM_ERROR * (2.0 * sum.value + 2.0 * constant + sum.cluster_slack);
        let level = sum.linear + sum.cluster_gain - constant - radius_slack - sum.cluster_slack - margin;
        // A step on the sphere is no longer than in the chart, and no miss moves farther than the centre.
        let bound = level - (slack - self.chart.range(sum.gradient).0).min(sum.mass * reach);
        Cut { height: level - slack, gradient: sum.gradient, bound, slack }
    }

    /// `multiplier · (distance to point - radius)`.
    pub fn term(&self, point: Point, multiplier: f64, radius: f64) -> Expansion {
        let reach = self.chart.reach;
        let pass = Pass { radius, reach, weight_cap: f64::INFINITY, multipliers: Multipliers::Given };
        kernel::expand(self.view, &pass, &[Block::new([(point, multiplier)])])
    }

    /// The part of the cell that might score less than `target`.
    pub fn clip(&self, cut: &Cut, polygon: &Polygon, target: f64) -> Option<Polygon> {
        if cut.bound >= target {
            return None;
        }
        // A climb takes a longer step in the chart than on the sphere, by `span / atan(span)` at most.
        let climb = target - cut.height;
        let climb = if climb > 0.0 { climb * (1.0 + self.chart.span.powi(2) / 3.0) } else { climb };
        let frame = &self.view.frame;
        polygon.clip(frame.tangent(cut.gradient) - vector_of(frame.origin) * climb)
    }

    fn arc_slack(&self, sum: &Expansion, cap: Cap) -> f64 {
        let dip = 0.5 * self.chart.deepest_dip(sum.hessian);
        let slack = sum.plain_slack.min(dip + sum.remainder);
        let Some(compact) = Compact::new(self.view, self.chart, cap) else { return slack };
        let remainder = if sum.rough_mass == 0.0 { compact.remainder(sum) } else { f64::INFINITY };
        slack.min(compact.slack(sum)).min(dip + remainder)
    }

    /// For least squares, whose term `Σ w Δ²` offsets the concavity of `Σ λ e`, and along a valley cancels it.
    fn stiffened_slack(&self, sum: &Expansion, radius: f64, radii: Radii) -> f64 {
        let Stiffness { weight, pull, mut form, bending } = sum.stiffness;
        if weight == 0.0 {
            return f64::INFINITY;
        }
        // Leaving a limit by `t` gains `|Σ λ| t` and takes at most `2 t Σ w |Δ|` off `Σ w Δ²`, so a firm
        // push holds the radius there. Otherwise it may follow the mean change of the distances.
        let firm = 2.01 * (weight * self.chart.reach + (weight * bending).sqrt()) + SUM_ERROR * sum.mass;
        let is_held = (radius == radii.greatest && sum.balance > firm)
            || (radius == radii.least && sum.balance < -firm);
        if !is_held && !radii.is_fixed() {
            let [x, y] = pull;
            form = [form[0] - x * x / weight, form[1] - x * y / weight, form[2] - y * y / weight];
        }
        let rounding = 8.0 * SUM_ERROR * weight * self.chart.span.powi(2);
        // By the triangle inequality, `Σ w Δ²` is at least `(√form - bend)²`.
        let bend = bending.sqrt() + DISTANCE_ERROR * weight.sqrt();
        let greatest_form = self.chart.deepest_dip(form.map(|part| -part)) + rounding;
        let hessian = [0, 1, 2].map(|part| sum.hessian[part] + 2.0 * form[part]);
        0.5 * self.chart.deepest_dip(hessian) + sum.remainder + 2.0 * greatest_form.sqrt() * bend + rounding
    }

    /// `Σ λ e` is linear in the centre's vector: at a step `x` it is `linear cos|x| + gradient·x sin|x|/|x|`.
    fn plane_slack(&self, sum: &Expansion) -> f64 {
        let rise = self.chart.range(sum.gradient).1;
        self.chart.reach.powi(2) * (sum.linear.max(0.0) / 2.0 + rise / 6.0)
    }
}
