//! How far a sum can fall below its expansion within a cell.

use girdle_geom::internal::Chart;
use girdle_geom::kernel::{DISTANCE_ERROR, Expansion, Stiffness};

use super::compact::{CHART_ERROR, Compact};
use crate::model::Radii;
use crate::passes::SUM_ERROR;

/// At a step `x` into the cell, the sum lies above its tangent plane by at least both `-of_plane` and
/// `½ xᵀ hessian x - bowl |x|²/δ² - of_curve`.
#[derive(Clone, Copy)]
pub(super) struct Slack {
    pub of_plane: f64,
    pub of_curve: f64,
    pub hessian: [f64; 3],
    pub bowl: f64,
}

impl Slack {
    /// For distances along the sphere, and an orbit's.
    pub fn of_arcs(
        chart: &Chart,
        sum: &Expansion,
        compacts: &[Option<Compact>],
        radius: f64,
        radii: Radii,
    ) -> Self {
        let remainder = least(compacts, |compact| (sum.rough_mass == 0.0).then(|| compact.remainder(sum)));
        let is_compact = remainder < sum.remainder + sum.tip_slack;
        let (of_curve, bowl) = if is_compact { (remainder, 0.0) } else { (sum.tip_slack, sum.remainder) };
        let of_plane = sum.plain_slack.min(least(compacts, |compact| Some(compact.slack(sum))));
        let slack = Self { of_plane, of_curve, hessian: sum.hessian, bowl }.flattened(chart);
        match stiffening(chart, sum, compacts, radius, radii) {
            Some((form, loss)) => {
                let hessian = [0, 1, 2].map(|part| slack.hessian[part] + 2.0 * form[part]);
                Self { of_curve: of_curve + loss, hessian, ..slack }.flattened(chart)
            }
            None => slack,
        }
    }

    /// `Σ λ e` is linear in the centre's vector: at a step `x` it is `linear cos|x| + gradient·x sin|x|/|x|`.
    pub fn of_planes(chart: &Chart, sum: &Expansion) -> Self {
        let (bend, squared_reach) = (sum.linear.max(0.0), chart.reach.powi(2));
        let of_curve = squared_reach * chart.range(sum.gradient).1 / 6.0;
        Self {
            of_plane: 0.5 * bend * squared_reach + of_curve,
            of_curve,
            hessian: [-bend, 0.0, -bend],
            bowl: 0.0,
        }
    }

    /// The Hessian with the bowl in it, where that costs nothing at the anchor and cancels against what bends upwards.
    pub fn lowered_hessian(&self, chart: &Chart) -> [f64; 3] {
        let ([xx, xy, yy], bend) = (self.hessian, 2.0 * self.bowl / chart.reach.powi(2));
        [xx - bend, xy, yy - bend]
    }

    /// Takes the plane under the curve, if that is higher.
    fn flattened(self, chart: &Chart) -> Self {
        let hessian = self.lowered_hessian(chart);
        let dip = 0.5 * chart.deepest_dip(hessian) + misplacement(chart, hessian);
        Self { of_plane: self.of_plane.min(dip + self.of_curve), ..self }
    }
}

/// Infinite if none of them gives a bound.
fn least(compacts: &[Option<Compact>], bound: impl Fn(&Compact) -> Option<f64>) -> f64 {
    compacts.iter().flatten().filter_map(bound).fold(f64::INFINITY, f64::min)
}

/// What the chart's misplaced corners can cost on the slope that a Hessian adds.
pub(super) fn misplacement(chart: &Chart, hessian: [f64; 3]) -> f64 {
    chart.span * hessian.iter().map(|part| 2.0 * part.abs()).sum::<f64>() * CHART_ERROR
}

/// For terms that bend upwards, whose `Σ w Δ²` offsets the concavity of `Σ λ e`, and along a valley cancels it.
/// It is at least `xᵀ form x - loss`.
fn stiffening(
    chart: &Chart,
    sum: &Expansion,
    compacts: &[Option<Compact>],
    radius: f64,
    radii: Radii,
) -> Option<([f64; 3], f64)> {
    let Stiffness { weight, pull, mut form, bending, cluster_bending, twist } = sum.stiffness;
    if weight == 0.0 {
        return None;
    }
    let noise = DISTANCE_ERROR * weight.sqrt();
    let (mut bend, mut by_terms) = (bending.sqrt(), 2.0 * chart.reach * (twist + DISTANCE_ERROR * weight));
    // Leaving a limit by `t` gains `|Σ λ| t` and takes at most `2 t Σ w |Δ|` off `Σ w Δ²`, so a firm
    // push holds the radius there. Otherwise it may follow the mean change of the distances.
    let firm = 2.01 * (weight * chart.reach + (weight * bending).sqrt()) + SUM_ERROR * sum.mass;
    let is_held =
        (radius == radii.greatest && sum.balance > firm) || (radius == radii.least && sum.balance < -firm);
    if !is_held && !radii.is_fixed() {
        // That takes off `(Σ w Δ)² / Σ w`, where `Σ w Δ` is `-pull·x` to within `bend √Σ w`.
        let ([x, y], (back, ahead), unsure) = (pull, chart.range(pull), bend + noise);
        form = [form[0] - x * x / weight, form[1] - x * y / weight, form[2] - y * y / weight];
        by_terms += unsure * (unsure + 2.0 * ahead.max(-back) / weight.sqrt());
        // It may then follow what they share of their bend too.
        bend = bend.min(least(compacts, |compact| compact.relative_bend(weight)) + cluster_bending.sqrt());
    }
    let rounding = 8.0 * SUM_ERROR * weight * chart.span.powi(2);
    // By the triangle inequality, `Σ w Δ²` is at least `(√form - bend)²`.
    let greatest_form = chart.deepest_dip(form.map(|part| -part)) + rounding;
    Some((form, by_terms.min(2.0 * greatest_form.sqrt() * (bend + noise)) + rounding))
}
