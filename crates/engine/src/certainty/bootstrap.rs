//! A confidence region, from the best circles or arcs of resamples.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use girdle_geom::{Circle, CoveringArc, Point};

use super::cloud::{Cloud, Ellipse, SAME_CIRCLE, has_gap, interval};
use super::course::{ArcConfidence, Course};
use super::curvature::may_be_folded_girdle;
use super::resample::Units;
use super::trials::{Trials, unless_stopped};
use crate::api::{ArcProblem, ConcentricProblem, Error, Method, Objective, Problem, Settings};
use crate::solve::{ConcentricSolution, Control, check};

/// The degrees of freedom that a circle takes.
const OF_A_CIRCLE: usize = 3;

/// How to resample. Start from `Bootstrap::default()` and set fields.
///
/// A resample draws as many facilities as there are, with replacement and with equal chances. Each keeps its
/// weight, so a weight says how much one observation counts, and not how many observations there were. With
/// [`Problem::resampled_by`], and for concentric circles, it draws whole groups in the same way.
///
/// ```
/// # use girdle_engine::*;
/// let place = |k: i32| Point::from_degrees(f64::from(50 + k * 7 % 5), f64::from(9 * k)).unwrap();
/// let facilities = (0..30).map(|k| Facility::new(place(k), 1.0)).collect::<Result<Vec<_>, _>>()?;
/// let (problem, settings) = (Problem::new(&facilities, Objective::Squares), Settings::default());
/// let circle = solve(&problem, &settings)?.circle;
///
/// let mut bootstrap = Bootstrap::default();
/// bootstrap.resamples = 100;
/// let confidence = bootstrap.run(&problem, &settings, circle, Control::default())?.unwrap();
/// assert!(confidence.center.contains(Point::NORTH_POLE) && confidence.is_one_cloud);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bootstrap {
    /// How many resamples to solve: from 10 to a million, and 1,000 by default.
    pub resamples: usize,
    /// The confidence level: between 0 and 1, and 0.95 by default.
    pub level: f64,
    /// With the default method, the result depends on this and not on the threads.
    pub seed: u64,
}

/// How sure a circle is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Confidence {
    /// Where the true centre is, at the confidence level.
    pub center: Ellipse,
    /// The least and the greatest radius, likewise. It passes π/2 where the circle may bend either way. For
    /// axes it ends at π/2 where the cone cannot be told from a great circle.
    pub radius: [f64; 2],
    /// If not, the resamples fall into separate groups or scatter widely, and an ellipse describes them badly.
    pub is_one_cloud: bool,
    /// How many resamples have no proof, as when the gaps are finer than rounding allows.
    pub unproven: usize,
    /// For an arc, where it runs. That says more than the centre and the radius, which are far off and unsure when it is
    /// nearly straight, so [`Confidence::is_one_cloud`] is then about this alone.
    pub arc: Option<ArcConfidence>,
    /// How many groups there were to draw, if groups were to be drawn.
    pub groups: Option<usize>,
    /// Whether they were drawn whole. Fewer than five show nothing of how groups vary, so single facilities are then drawn
    /// instead, and the region is too small if those share their errors.
    pub draws_groups: bool,
}

impl Default for Bootstrap {
    fn default() -> Self {
        Self { resamples: 1000, level: 0.95, seed: 0 }
    }
}

impl Bootstrap {
    /// Checks all that does not depend on the facilities.
    ///
    /// # Errors
    /// Those of [`check`], if a field is out of range, if the method proves nothing, and for any objective but
    /// [`Objective::Minisum`] and [`Objective::Squares`].
    pub fn check(&self, problem: &Problem, settings: &Settings) -> Result<(), Error> {
        check(problem, settings)?;
        self.check_own(problem, settings)
    }

    /// [`Bootstrap::check`] for an arc.
    ///
    /// # Errors
    /// The same, with those of [`ArcProblem::check`].
    pub fn check_arc(&self, problem: &ArcProblem, settings: &Settings) -> Result<(), Error> {
        problem.check(settings)?;
        self.check_own(&problem.problem, settings)
    }

    fn check_own(&self, problem: &Problem, settings: &Settings) -> Result<(), Error> {
        Err(Error::Bootstrap(match problem.objective {
            Objective::Minimax => {
                "a minimax circle rests on the few most extreme facilities, and no resample can hold one that is \
                 more extreme, so the region would be wrong however many there are; use minisum or squares"
            }
            Objective::Coverage | Objective::Quantile => {
                "a circle that counts the facilities in a band settles only as the cube root of their number, and \
                 resamples do not vary as such a circle does; use minisum or squares"
            }
            _ if problem.has_obstacles() => {
                "resamples pile up against an obstacle or jump to its other side, so no region would hold its level"
            }
            _ if !problem.centers.is_empty() => "it gives a region for the centre, which is fixed",
            _ if settings.method == Method::Weiszfeld => {
                "each resample needs a proof, and weiszfeld gives none"
            }
            _ if !(10..=1_000_000).contains(&self.resamples) => "it takes from 10 to 1,000,000 resamples",
            _ if !(self.level > 0.0 && self.level < 1.0) => {
                "the confidence level must be above 0 and below 100%"
            }
            Objective::Minisum | Objective::Squares => return Ok(()),
        }))
    }

    /// Solves the resamples in the current rayon pool, and gives the region round `best`, which is the problem's
    /// own best circle. It is `None` if the time limit, which is for all of them together, or the control's flag
    /// came first. Progress counts the resamples.
    ///
    /// # Errors
    /// Those of [`Bootstrap::check`] and of [`solve`](crate::solve), and with fewer than five facilities.
    pub fn run(
        &self,
        problem: &Problem,
        settings: &Settings,
        best: Circle,
        control: Control,
    ) -> Result<Option<Confidence>, Error> {
        self.check(problem, settings)?;
        let units = Units::new(problem.facilities, problem.resampled_by, 1)?;
        let trials = Trials::new(problem, settings, control, self.seed, self.resamples);
        let can_turn_over = radius_limits(problem)[1] == FRAC_PI_2 && !problem.axial;
        let circles = trials.run(0..self.resamples, |random| {
            let facilities = units.resample(random)?.0;
            let circle = trials.solve(&Problem { facilities: &facilities, ..problem.clone() })?.circle;
            Ok(restated(circle, best, problem.axial, can_turn_over))
        });
        Ok(unless_stopped(circles)?
            .map(|circles| self.region(problem, best, circles, can_turn_over, (&units, &trials))))
    }

    /// [`Bootstrap::run`] for an arc. Each resample has the same length, ends and points to pass through.
    ///
    /// # Errors
    /// Those of [`Bootstrap::check_arc`] and of [`ArcProblem::solve`], and with fewer than five facilities.
    pub fn run_arc(
        &self,
        problem: &ArcProblem,
        settings: &Settings,
        best: CoveringArc,
        control: Control,
    ) -> Result<Option<Confidence>, Error> {
        self.check_arc(problem, settings)?;
        let (whole, pin) = (&problem.problem, problem.ends.first().copied());
        let units = Units::new(whole.facilities, whole.resampled_by, 1)?;
        let trials = Trials::new(whole, settings, control, self.seed, self.resamples);
        let courses = trials.run(0..self.resamples, |random| {
            let facilities = units.resample(random)?.0;
            let drawn = ArcProblem {
                problem: Problem { facilities: &facilities, ..whole.clone() },
                ..problem.clone()
            };
            Ok(Course::like(trials.solve_arc(&drawn)?.arc, best, pin))
        });
        Ok(unless_stopped(courses)?.map(|courses| {
            let longest = problem.max_lengths.iter().copied().fold(f64::INFINITY, f64::min);
            let (arc, is_one_cloud) = ArcConfidence::new(
                best,
                &courses,
                longest,
                self.level,
                self.widening(whole.objective, &units, OF_A_CIRCLE),
            );
            let can_turn_over = radius_limits(whole)[1] == FRAC_PI_2
                || courses.iter().any(|course| course.circle.1 > FRAC_PI_2);
            let circles = courses.iter().map(|course| course.circle).collect();
            Confidence {
                arc: Some(arc),
                is_one_cloud,
                ..self.region(whole, best.circle(), circles, can_turn_over, (&units, &trials))
            }
        }))
    }

    /// [`Bootstrap::check`] for concentric circles.
    ///
    /// # Errors
    /// The same, with those of [`ConcentricProblem::check`].
    pub fn check_concentric(&self, problem: &ConcentricProblem, settings: &Settings) -> Result<(), Error> {
        problem.check(settings)?;
        self.check_own(&problem.problem, settings)
    }

    /// [`Bootstrap::run`] for concentric circles, which draws whole groups. One of a single facility says nothing, and is never
    /// drawn. The range of the radius is that of the first ring, about each resample's centre.
    ///
    /// # Errors
    /// Those of [`Bootstrap::check_concentric`] and of [`ConcentricProblem::solve`], and with fewer than five facilities.
    pub fn run_concentric(
        &self,
        problem: &ConcentricProblem,
        settings: &Settings,
        best: &ConcentricSolution,
        control: Control,
    ) -> Result<Option<Confidence>, Error> {
        self.check_concentric(problem, settings)?;
        let (Problem { facilities, objective, .. }, groups) =
            (problem.problem.clone(), problem.checked_groups()?);
        let units = Units::new(facilities, Some(groups), 2)?;
        let trials = Trials::new(&problem.problem, settings, control, self.seed, self.resamples);
        let first = best.rings.first().ok_or(Error::NoFacilities)?;
        let (members, labels): (Vec<_>, Vec<_>) =
            facilities.iter().zip(groups).filter(|(_, group)| **group == first.group).unzip();
        let circles = trials.run(0..self.resamples, |random| {
            let (drawn, indices) = units.resample(random)?;
            let groups: Vec<_> = indices.into_iter().map(|index| groups[index]).collect();
            let pole = trials.solve_concentric(&ConcentricProblem::new(&drawn, &groups, objective))?.center;
            let center = if pole.distance(best.center) > FRAC_PI_2 { pole.antipode() } else { pole };
            Ok((
                center,
                ConcentricProblem::new(&members, &labels, objective).evaluate(center)?.rings[0].radius,
            ))
        });
        Ok(unless_stopped(circles)?.map(|circles| {
            let (centers, mut radii): (Vec<_>, Vec<_>) = circles.into_iter().unzip();
            radii.sort_by(f64::total_cmp);
            // Each group that is drawn whole brings its own radius, so the fit takes only the centre from them.
            let fitted = if units.are_groups() { 2 } else { 2 + best.rings.len() };
            let (cloud, widening) =
                (Cloud::new(best.center, &centers), self.widening(objective, &units, fitted));
            let size = best.rings.iter().map(|ring| ring.radius.min(PI - ring.radius)).fold(0.0, f64::max);
            let is_scattered = cloud.ellipse(self.level, 1.0).major > size.clamp(SAME_CIRCLE, FRAC_PI_4);
            Confidence {
                center: cloud.ellipse(self.level, widening),
                radius: interval(&radii, first.radius, self.level, widening).map(|end| end.clamp(0.0, PI)),
                is_one_cloud: !(is_scattered || cloud.is_split()),
                unproven: trials.unproven(),
                arc: None,
                groups: units.groups,
                draws_groups: units.are_groups(),
            }
        }))
    }

    /// The circles are centres and radii, stated as `best` is.
    fn region(
        &self,
        problem: &Problem,
        best: Circle,
        circles: Vec<(Point, f64)>,
        can_turn_over: bool,
        (units, trials): (&Units, &Trials),
    ) -> Confidence {
        let [least, most] = radius_limits(problem);
        let (centers, mut radii): (Vec<_>, Vec<_>) = circles.into_iter().unzip();
        radii.sort_by(f64::total_cmp);

        let (cloud, widening) =
            (Cloud::new(best.center(), &centers), self.widening(problem.objective, units, OF_A_CIRCLE));
        let tail = (1.0 - self.level) / 2.0;
        let [below, above] = interval(&radii, best.radius(), self.level, widening);
        let allowed = |radius: f64| {
            radius.clamp(
                least.min(best.radius()),
                if can_turn_over { PI - least } else { most }.max(best.radius()),
            )
        };

        // Every resample of a girdle of axes is folded into a cone as the girdle was, so none shows that it may be one.
        let may_be_great = most == FRAC_PI_2 && may_be_folded_girdle(problem, best, tail);

        // A centre that is less sure than the circle is large could be on either side of the data.
        let widest = if least < most { best.radius().min(FRAC_PI_4) } else { FRAC_PI_4 };
        let is_scattered = cloud.ellipse(self.level, 1.0).major > widest.max(SAME_CIRCLE);
        Confidence {
            center: cloud.ellipse(self.level, widening),
            radius: [allowed(below), if may_be_great { FRAC_PI_2 } else { allowed(above) }],
            is_one_cloud: !(is_scattered || cloud.is_split() || has_gap(&radii)),
            unproven: trials.unproven(),
            arc: None,
            groups: units.groups,
            draws_groups: units.are_groups(),
        }
    }

    /// By least squares, resamples vary less than samples do, since the fit took some degrees of freedom, and their
    /// spread is itself an estimate. This is the ratio of Hotelling's radius to the normal one, which makes up for both.
    /// A minisum circle jumps from facility to facility as a median does, so its resamples vary enough as they are.
    fn widening(&self, objective: Objective, units: &Units, fitted: usize) -> f64 {
        if objective != Objective::Squares {
            return 1.0;
        }
        let freedom = units.count.saturating_sub(fitted).max(1) as f64;
        let normal = -2.0 * (-self.level).ln_1p();
        let ratio = normal / freedom;
        (units.count as f64 / freedom * if ratio > 0.0 { ratio.exp_m1() / ratio } else { 1.0 }).sqrt()
    }
}

fn radius_limits(problem: &Problem) -> [f64; 2] {
    [
        problem.min_radii.iter().copied().fold(0.0, f64::max),
        problem.max_radii.iter().copied().fold(FRAC_PI_2, f64::min),
    ]
}

/// A circle's centre and radius, from whichever of its two centres makes it more like `best`.
fn restated(circle: Circle, best: Circle, is_axial: bool, can_turn_over: bool) -> (Point, f64) {
    let own = (circle.center(), circle.radius());
    let opposite = (own.0.antipode(), if is_axial { own.1 } else { PI - own.1 });
    let unlikeness =
        |(center, radius): (Point, f64)| best.center().distance(center).hypot(radius - best.radius());
    if (is_axial || can_turn_over) && unlikeness(opposite) < unlikeness(own) { opposite } else { own }
}
