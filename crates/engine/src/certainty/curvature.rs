//! What the facilities can say about how their circle bends, from their moments and with no search.

use std::f64::consts::PI;

use girdle_geom::internal::{Frame, vector_of};
use girdle_geom::{Circle, Point};
use nalgebra::{Matrix3, Vector3};
use statrs::function::beta::checked_beta_reg;
use statrs::function::erf::erfc_inv;

use crate::api::{Facility, Objective, Problem};

/// The customary level.
const LEVEL: f64 = 0.05;

/// The contrast is about 1 for two round clusters and 2 for one, however many facilities they have.
const LEAST_CONTRAST: f64 = 3.0;

/// The statistic is about `contrast / (contrast − 1)` times too large, so from here a level of 5% is at most 6.3%.
const CONTRAST_FOR_F: f64 = 10.0;

/// In radians. Axes that leave no wider gap go all the way round, and are no clusters however they scatter.
const WIDEST_CHANCE_GAP: f64 = 0.4;

/// A fit that resists outliers leaves out what is this many median distances away: four standard deviations.
const OUTLYING: f64 = 6.0;

/// The share of the largest eigenvalue that rounding may add to the others.
const ROUNDING: f64 = 1e-14;

/// Whether the facilities bear out the radius of their best circle. It takes a few passes over them, and no search.
///
/// ```
/// # use girdle_engine::*;
/// let limb = |k: i32| Point::from_degrees(f64::from(k % 5), f64::from(k % 2 * 70 + k / 10)).unwrap();
/// let facilities = (0..50).map(|k| Facility::new(limb(k), 1.0)).collect::<Result<Vec<_>, _>>()?;
/// let problem = Problem::new(&facilities, Objective::Squares);
/// let circle = solve(&problem, &Settings::default())?.circle;
/// assert!(!Curvature::of(&problem, circle).unwrap().is_determined);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curvature {
    /// Whether they spread far enough along the circle, beside their scatter. One or two clusters do not: circles of
    /// any size pass through those, and the shape of the scatter chooses among them.
    pub is_determined: bool,
    /// Whether the circle can be told from a great one, at about the 5% level. Where a
    /// [`GreatCircleTest`](crate::GreatCircleTest) applies, that is more exact.
    pub is_significant: bool,
}

impl Curvature {
    /// For the problem's own best circle. It is `None` if the problem has a greatest radius, a least one that binds or
    /// any other condition, or if fewer than four facilities are near it.
    pub fn of(problem: &Problem, best: Circle) -> Option<Self> {
        let is_bound = problem.min_radii.iter().any(|&least| least >= best.radius());
        if is_bound || !problem.max_radii.is_empty() || problem.is_tied_to_places() {
            return None;
        }
        let ends = near_ends(problem, best);
        let fits = Fits::of(&ends)?;
        if !problem.axial {
            let is_determined = fits.is_determined();
            return Some(Self { is_determined, is_significant: is_determined && fits.beats_great_circle() });
        }
        // A cone that folds a girdle has cut each cluster in two, and four clusters would seem to fix it.
        let (band, gap) = unbroken(ends, fits.pole);
        let whole = Fits::of(&band)?;
        // It may also fold a curved band, which one side of another cone fits better.
        let is_significant = fits.beats_folded_girdle(LEVEL) && whole.best >= 0.99 * fits.best;
        let is_determined = if is_significant {
            fits.is_determined()
        } else {
            whole.is_determined() || gap < WIDEST_CHANCE_GAP
        };
        Some(Self { is_determined, is_significant })
    }
}

/// Whether a girdle of axes could have given this best cone, at a level.
pub(super) fn may_be_folded_girdle(problem: &Problem, best: Circle, level: f64) -> bool {
    problem.axial && !Fits::of(&near_ends(problem, best)).is_some_and(|fits| fits.beats_folded_girdle(level))
}

/// Whether the statistic of signed facilities follows the F distribution closely enough.
pub(super) fn follows_f(facilities: &[Facility]) -> bool {
    Fits::of(facilities).is_some_and(|fits| fits.is_determined() && fits.contrast() >= CONTRAST_FOR_F)
}

/// The chance that F(1, `freedom`) is at least the statistic.
pub(super) fn f_tail(statistic: f64, freedom: f64) -> f64 {
    checked_beta_reg(freedom / 2.0, 0.5, freedom / (freedom + statistic)).unwrap_or(1.0)
}

/// Weighted mean square distances by Taubin's (1991) measure, in which a fit is an eigenvector.
#[derive(Clone, Copy)]
struct Fits {
    best: f64,
    /// That of the best circle of those that are as unlike the best as can be: the second eigenvalue.
    rival: f64,
    great: f64,
    /// The best great circle's.
    pole: Point,
    freedom: f64,
}

impl Fits {
    fn of(facilities: &[Facility]) -> Option<Self> {
        let freedom = facilities.len().checked_sub(3).filter(|&freedom| freedom > 0)? as f64;
        let heaviest = facilities.iter().max_by(|a, b| a.weight().total_cmp(&b.weight()))?;
        let (frame, mut total) = (Frame::at(heaviest.point()), 0.0);
        let (mut sum, mut squares, mut slopes) = (Vector3::zeros(), Matrix3::zeros(), Matrix3::zeros());
        for facility in facilities {
            // Offsets from one of them keep their digits, however small the circle is.
            let chord = vector_of(facility.point()) - vector_of(frame.origin);
            let ([x, y, _], weight) = (frame.local(chord), facility.weight() / heaviest.weight());
            let offset = Vector3::new(x, y, -chord.norm_squared() / 2.0);
            let across = (offset + Vector3::z()).cross_matrix();
            total += weight;
            sum += weight * offset;
            squares += weight * offset * offset.transpose();
            slopes += weight * across * across.transpose();
        }
        let mean = sum / total;
        let scatter = squares / total - mean * mean.transpose();
        let middle = mean + Vector3::z();
        let tensor = (scatter + middle * middle.transpose()).try_symmetric_eigen(f64::EPSILON, 100)?;
        let (least, great) = tensor.eigenvalues.argmin();
        let axis = tensor.eigenvectors.column(least);
        let pole = frame.tangent([axis.x, axis.y]) + vector_of(frame.origin) * axis.z;

        // With all the facilities on one axis there is no inverse, and every circle through them is exact.
        let whitening = (slopes / total).cholesky().and_then(|factor| factor.l().try_inverse());
        let whitened = whitening.map_or_else(Matrix3::zeros, |left| left * scatter * left.transpose());
        let mut values: [f64; 3] = whitened.try_symmetric_eigen(f64::EPSILON, 100)?.eigenvalues.into();
        values.sort_by(f64::total_cmp);
        Some(Self {
            best: values[0].max(ROUNDING * values[2]).max(f64::MIN_POSITIVE),
            rival: values[1],
            great: great / (1.0 - great) - ROUNDING,
            pole: Point::from_xyz(pole.into()).ok()?,
            freedom,
        })
    }

    fn contrast(&self) -> f64 {
        self.rival / self.best
    }

    /// Few facilities need more contrast, as two round clusters then look long by chance (Mauchly's test).
    fn is_determined(&self) -> bool {
        let by_chance = (1.0 - LEVEL.powf(2.0 / self.freedom)).sqrt();
        self.contrast() > LEAST_CONTRAST.max((1.0 + by_chance) / (1.0 - by_chance))
    }

    fn beats_great_circle(&self) -> bool {
        let statistic = self.freedom * (self.great / self.best - 1.0).max(0.0);
        f_tail(statistic * (1.0 - self.contrast().recip()), self.freedom) <= LEVEL
    }

    /// A cone of nearly 90° has the axes of both sides of a girdle on one side. That alone divides the mean square by
    /// π / (π − 2) for normal errors, and by 4 for even ones.
    fn beats_folded_girdle(&self, level: f64) -> bool {
        /// For normal errors, the logarithm of that ratio is higher by about the first over the degrees of freedom,
        /// and its deviation is the second over their root. Both were measured on girdles of 10 to 200 axes.
        const BY_CHANCE: [f64; 2] = [4.5, 1.0];
        let deviations = 2_f64.sqrt() * erfc_inv(2.0 * level);
        let excess = BY_CHANCE[0] / self.freedom + deviations * BY_CHANCE[1] / self.freedom.sqrt();
        self.great / self.best > (PI / (PI - 2.0) * excess.exp()).max(4.0)
    }
}

/// The facilities that the circle describes, each axis at the end that counts.
fn near_ends(problem: &Problem, best: Circle) -> Vec<Facility> {
    let distance = |facility: &Facility| problem.signed_distance(best, facility.point()).abs();
    let all = problem.facilities;
    let mut reach = f64::INFINITY;
    if problem.within.is_some() || !matches!(problem.objective, Objective::Squares | Objective::Minimax) {
        let within = problem.within.unwrap_or(f64::INFINITY);
        let mut distances: Vec<_> = all.iter().map(distance).filter(|&own| own <= within).collect();
        // The circle may pass through three, which say nothing of the scatter.
        let median = (problem.share.unwrap_or(1.0).min(1.0) * distances.len() as f64 + 3.0) as usize / 2;
        if median < distances.len() {
            reach = OUTLYING * *distances.select_nth_unstable_by(median, f64::total_cmp).1;
        }
    }
    let near = all.iter().filter(|facility| distance(facility) <= reach.max(ROUNDING));
    near.map(|facility| facility.moved_to(problem.counted_end(best, facility.point()))).collect()
}

/// Axes at the ends that make one band, which starts and stops at their widest gap round a pole, and that gap.
fn unbroken(mut axes: Vec<Facility>, pole: Point) -> (Vec<Facility>, f64) {
    let frame = Frame::at(pole);
    let mut angles: Vec<_> = axes.iter().map(|axis| frame.angle_to(axis.point()).rem_euclid(PI)).collect();
    angles.sort_unstable_by(f64::total_cmp);
    angles.extend(angles.first().map(|first| first + PI));
    let widest = angles.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    let (cut, gap) = widest.map_or((0.0, PI), |ends| (ends[0].midpoint(ends[1]), ends[1] - ends[0]));
    for axis in axes.iter_mut().filter(|axis| (frame.angle_to(axis.point()) - cut).sin() < 0.0) {
        *axis = axis.moved_to(axis.point().antipode());
    }
    (axes, gap)
}
