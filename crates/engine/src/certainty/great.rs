//! Whether a small circle fits significantly better than a great one.

use std::f64::consts::{FRAC_PI_2, TAU};

use girdle_geom::Point;
use girdle_geom::internal::Frame;
use rand::RngExt;
use rand::rngs::ChaCha8Rng;

use super::curvature::{Curvature, f_tail, follows_f};
use super::trials::{Halt, Trials, unless_stopped};
use crate::api::{Distance, Error, Facility, Method, Objective, Problem, Settings};
use crate::solve::{Control, Solution, check};

/// A mean square distance below this is all rounding.
const EXACT: f64 = 1e-26;

/// Once so many simulated girdles are as extreme as the data, more would not make it significant (Besag and
/// Clifford, 1991). The p-value is then good to about a seventh of itself.
const ENOUGH_AS_EXTREME: usize = 50;

/// So many simulations run between two looks at that count.
const ROUND: usize = 100;

/// The test of Gray, Geiser and Geiser (1980). Start from `GreatCircleTest::default()` and set fields.
///
/// Its statistic is `(n − 3)(great − small) / small`, of the least sums of squares of great circles and of all
/// circles. It assumes that each facility's error across the circle is normal, with a variance of one over its
/// weight times a common factor. For signed facilities that spread well along the circle, the statistic then follows
/// F(1, n − 3). Otherwise true girdles are simulated: a small circle can turn to suit the scatter of one or two
/// clusters, and axes on both sides of a great circle fit a wide cone better still.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct GreatCircleTest {
    /// The most girdles to simulate: 999 by default, which gives p-values down to 0.001.
    pub simulations: usize,
    /// With the default method, the result depends on this and not on the threads.
    pub seed: u64,
}

/// What a [`GreatCircleTest`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Significance {
    /// It is 0 if a great circle fits exactly, and finite even if only a small one does.
    pub statistic: f64,
    /// The chance of so large a statistic if the facilities lie about a great circle.
    pub p_value: f64,
    /// How many girdles were simulated for that, or 0 if it is from the F distribution.
    pub simulations: usize,
    /// That of the best of all circles. Unless it is determined, the test judges only the shape of the scatter.
    pub curvature: Option<Curvature>,
    /// How many solves have no proof, as when the gaps are finer than rounding allows.
    pub unproven: usize,
}

impl Default for GreatCircleTest {
    fn default() -> Self {
        Self { simulations: 999, seed: 0 }
    }
}

impl GreatCircleTest {
    /// Checks all that does not depend on the facilities.
    ///
    /// # Errors
    /// Those of [`check`], and unless the problem is plain least squares by arc distance, over great circles or
    /// over all, for [`Method::Branch`].
    pub fn check(&self, problem: &Problem, settings: &Settings) -> Result<(), Error> {
        check(problem, settings)?;
        let limits_radius =
            problem.min_radii.iter().chain(&problem.max_radii).any(|&limit| limit != FRAC_PI_2);
        let why = if problem.objective != Objective::Squares || problem.within.is_some() {
            "it compares plain sums of squares"
        } else if problem.distance != Distance::Arc || problem.altitude.is_some() {
            "it compares distances along the sphere"
        } else if limits_radius || problem.is_tied_to_places() {
            "it compares the best of all circles with the best great one, so there can be no conditions"
        } else if settings.method != Method::Branch {
            "only method branch proves both sums closely enough"
        } else if self.simulations == 0 {
            "it takes at least one simulation"
        } else {
            return Ok(());
        };
        Err(Error::GreatCircleTest(why))
    }

    /// Solves both problems, and any simulated ones, in the current rayon pool. The result is `None` if the time
    /// limit, which is for all of them together, or the control's flag came first. Progress counts the simulations.
    ///
    /// # Errors
    /// Those of [`GreatCircleTest::check`] and of [`solve`](crate::solve), and with fewer than four facilities.
    pub fn run(
        &self,
        problem: &Problem,
        settings: &Settings,
        control: Control,
    ) -> Result<Option<Significance>, Error> {
        self.check(problem, settings)?;
        if problem.facilities.len() < 4 {
            return Err(Error::GreatCircleTest("it needs at least 4 facilities"));
        }
        let simulates = problem.axial || !follows_f(problem.facilities);
        let total = if simulates { self.simulations } else { 0 };
        let trials = Trials::new(problem, settings, control, self.seed, total);
        unless_stopped(self.compare(problem, &trials, simulates))
    }

    fn compare(&self, problem: &Problem, trials: &Trials, simulates: bool) -> Result<Significance, Halt> {
        let freedom = (problem.facilities.len() - 3) as f64;
        let any = Problem { min_radii: Vec::new(), max_radii: Vec::new(), ..problem.clone() };
        let statistic_of = |facilities: &[Facility]| -> Result<_, Halt> {
            let any = Problem { facilities, ..any.clone() };
            let (small, great) = (trials.solve(&any)?, trials.solve(&any.great_circle())?);
            let gain = (mean_square(&great) - mean_square(&small)).max(0.0);
            Ok((freedom * gain / mean_square(&small), small.circle, great))
        };
        let (statistic, small, great) = statistic_of(problem.facilities)?;
        let (p_value, simulations) = if simulates && statistic > 0.0 {
            let is_as_extreme =
                |random: &mut _| Ok(statistic_of(&girdle_like(problem, &great, random)?)?.0 >= statistic);
            self.simulate(trials, is_as_extreme)?
        } else {
            (f_tail(statistic, freedom), 0)
        };
        let curvature = Curvature::of(&any, small);
        Ok(Significance { statistic, p_value, simulations, curvature, unproven: trials.unproven() })
    }

    /// The p-value, and how many simulations it rests on.
    fn simulate(
        &self,
        trials: &Trials,
        is_as_extreme: impl Fn(&mut ChaCha8Rng) -> Result<bool, Halt> + Sync,
    ) -> Result<(f64, usize), Halt> {
        let mut count = 0;
        for first in (0..self.simulations).step_by(ROUND) {
            let verdicts = trials.run(first..first + ROUND.min(self.simulations - first), &is_as_extreme)?;
            for (done, verdict) in (first + 1..).zip(verdicts) {
                count += usize::from(verdict);
                if count == ENOUGH_AS_EXTREME {
                    return Ok((count as f64 / done as f64, done));
                }
            }
        }
        Ok(((count + 1) as f64 / (self.simulations + 1) as f64, self.simulations))
    }
}

fn mean_square(solution: &Solution) -> f64 {
    (solution.value / solution.total_weight).max(EXACT)
}

/// Facilities at the same places along their best great circle, with new normal errors across it. These leave that
/// circle the best and its sum of squares the same, since the statistic of clusters depends on both.
fn girdle_like(problem: &Problem, great: &Solution, random: &mut ChaCha8Rng) -> Result<Vec<Facility>, Error> {
    let (frame, facilities) = (Frame::at(great.circle.center()), problem.facilities);
    let place =
        |facility: &Facility| if problem.axial { one_end(facility.point()) } else { facility.point() };
    let root_share =
        |facility: &Facility| (facility.weight() / great.total_weight).sqrt().max(f64::MIN_POSITIVE);
    let normal = |_| (-2.0 * (-random.random::<f64>()).ln_1p()).sqrt() * (TAU * random.random::<f64>()).cos();
    let mut errors: Vec<_> = facilities.iter().map(normal).collect();

    // What a tilt of the circle about either of two axes adds to the errors.
    let [first, mut second]: [Vec<_>; 2] = [f64::cos, f64::sin].map(|wave| {
        facilities
            .iter()
            .map(|facility| root_share(facility) * wave(frame.angle_to(place(facility))))
            .collect()
    });
    remove_part(&mut second, &first);
    remove_part(&mut errors, &first);
    remove_part(&mut errors, &second);

    let size = (mean_square(great) / dot(&errors, &errors).max(f64::MIN_POSITIVE)).sqrt();
    let simulated = |(facility, error): (&Facility, f64)| {
        // A light facility's error may go round the sphere, but must stay finite.
        let error = error * (size / root_share(facility)).min(1e6);
        Facility::new(frame.towards(place(facility), FRAC_PI_2 + error), facility.weight())
    };
    facilities.iter().zip(errors).map(simulated).collect()
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

/// Leaves what is orthogonal to a direction.
fn remove_part(vector: &mut [f64], direction: &[f64]) {
    let part = dot(vector, direction) / dot(direction, direction).max(f64::MIN_POSITIVE);
    vector.iter_mut().zip(direction).for_each(|(own, along)| *own -= part * along);
}

/// The same end of an axis, whichever was given.
fn one_end(point: Point) -> Point {
    if point.xyz() < [0.0; 3] { point.antipode() } else { point }
}
