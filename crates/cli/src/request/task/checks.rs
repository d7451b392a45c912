//! Refuses options that contradict each other, in the words of the flags.

use std::f64::consts::FRAC_PI_2;

use clap::ValueEnum;

use super::Task;
use crate::failure::Failure;
use crate::request::objectives::{Need, Objective, Profile};
use crate::request::place::SAME_PLACE;
use crate::request::question::{CircleKind, Distance, Question};
use crate::request::search::Method;
use crate::request::units::Length;

impl Task {
    pub(super) fn check(&self) -> Result<(), Failure> {
        self.check_obstacles()?;
        if self.question.is_concentric() {
            return self.check_concentric();
        }
        self.check_band()?;
        self.check_orbit()?;
        self.check_radii()?;
        if self.question.is_arc() {
            self.check_arc()?;
        }
        if self.question.is_network() {
            self.check_network()?;
        } else if !self.question.is_arc() {
            girdle_engine::check(&self.problem(&[]), &self.settings)?;
        }
        self.check_certainty()
    }

    /// The engine sees them only once their files have been read.
    fn check_obstacles(&self) -> Result<(), Failure> {
        let (Question { conditions, certainty, .. }, options) =
            (&self.question, self.question.obstacle_options().join(" and "));
        let (other, why) = match conditions.clearance {
            Some(_) if options.is_empty() => {
                return Err(Failure::Refused(
                    "--clearance needs something to --avoid or to --enclose".to_owned(),
                ));
            }
            Some(clearance) if self.clearance() >= FRAC_PI_2 => {
                return Err(Failure::Refused(format!(
                    "--clearance {clearance} is 90 degrees or more, which leaves no room"
                )));
            }
            _ if options.is_empty() => return Ok(()),
            _ if self.kind.is_axial || self.kind.convention.is_some() => {
                ("axes or orientations", "obstacles lie on the ground")
            }
            _ if self.question.is_concentric() => ("--concentric", "each group takes its own best radius"),
            _ if self.method != Method::Branch => ("that --method", "only branch knows of obstacles"),
            _ if certainty.test_great => {
                ("--test-great", "that compares the best of all circles with the best great one")
            }
            _ if certainty.bootstrap.is_some() => (
                "--bootstrap",
                "resamples pile up against an obstacle or jump to its other side, so no region would hold its level",
            ),
            _ => return Ok(()),
        };
        Err(Failure::Refused(format!("{options} cannot go with {other}: {why}")))
    }

    fn check_arc(&self) -> Result<(), Failure> {
        let (Question { conditions, certainty, .. }, options) =
            (&self.question, self.question.arc_options().join(" and "));
        let span = if let [from, to] = self.ends[..] { from.distance(to) } else { 0.0 };
        let why = match (conditions.max_length, self.arc_problem(&[]).check(&self.settings)) {
            _ if certainty.test_great => {
                format!("--test-great compares whole circles, so it does not go with {options}")
            }
            (Some(limit), Err(_)) if span > self.scale.radians(limit) + SAME_PLACE => {
                format!(
                    "--from and --to are {} apart, which is farther than --max-length {limit}",
                    self.scale.spelled(span)
                )
            }
            (_, Err(error @ girdle_engine::Error::Arc(_))) => {
                let remedy =
                    if self.kind.is_axial { "; directions take --signed, and not --axial" } else { "" };
                format!("{options}: {error}{remedy}")
            }
            (_, other) => return Ok(other?),
        };
        Err(Failure::Refused(why))
    }

    fn check_network(&self) -> Result<(), Failure> {
        let (Question { conditions, certainty, .. }, options) =
            (&self.question, self.question.network_options().join(" and "));
        let is_on_the_ground = !self.kind.is_axial && self.kind.convention.is_none();
        let why = match self.network_problem(&[]).check(&self.settings) {
            _ if certainty.test_great => {
                format!(
                    "--test-great compares two circles that each serve every facility, so it does not go with {options}"
                )
            }
            _ if certainty.bootstrap.is_some() => {
                format!(
                    "--bootstrap is about one circle that serves every facility, so it does not go with {options}"
                )
            }
            _ if !conditions.existing.is_empty() && !is_on_the_ground => {
                "--existing gives shapes on the ground, so it does not go with axes or orientations"
                    .to_owned()
            }
            Err(error @ girdle_engine::Error::Network(_)) => format!("{options}: {error}"),
            other => return Ok(other?),
        };
        Err(Failure::Refused(why))
    }

    fn check_concentric(&self) -> Result<(), Failure> {
        let Question { objective, circle, conditions, certainty, .. } = &self.question;
        let (of_radius, of_band) = (
            "each group takes its own best radius",
            "every facility counts in full, at its own group's circle",
        );
        let (of_arcs, of_networks) = (self.question.arc_options(), self.question.network_options());
        let conflicts = [
            (conditions.altitude.is_some(), "--altitude", "an orbit lies above one great circle"),
            (*circle == CircleKind::Great, "--circle great", of_radius),
            (
                self.center.is_some(),
                "--center",
                "that leaves nothing to search for, and girdle evaluate gives the radii",
            ),
            (conditions.radius.is_some(), "--radius", of_radius),
            (conditions.min_radius.is_some(), "--min-radius", of_radius),
            (conditions.max_radius.is_some(), "--max-radius", of_radius),
            (
                !conditions.through.is_empty(),
                "--through",
                "it does not say which of the circles must pass there",
            ),
            (
                conditions.distance != Distance::Arc,
                "--distance",
                "only a great circle has another distance than the arc",
            ),
            (conditions.within.is_some(), "--within", of_band),
            (conditions.share.is_some(), "--share", of_band),
            (!of_arcs.is_empty(), &of_arcs.join(" and "), "each group is fitted by a whole circle"),
            (
                !of_networks.is_empty(),
                &of_networks.join(" and "),
                "a facility counts at its own group's circle, and not at the nearest",
            ),
            (
                certainty.test_great,
                "--test-great",
                "that compares two circles that each serve every facility",
            ),
            (
                self.kind.is_axial || self.kind.convention.is_some(),
                "axes or orientations",
                "its radii run to 180 degrees round a place on the ground",
            ),
            (
                certainty.resample_by.is_some() && certainty.resample_by != conditions.concentric,
                "a --resample-by that names other groups",
                "--bootstrap draws the circles' own groups whole",
            ),
        ];
        if let Some((_, option, why)) = conflicts.iter().find(|(is_given, ..)| *is_given) {
            return Err(Failure::Refused(format!("--concentric does not go with {option}: {why}")));
        }
        certainty.check_purpose()?;
        let (problem, settings) = (self.concentric_problem(&[], &[]), &self.settings);
        match certainty
            .resampling()
            .map_or(problem.check(settings), |asked| asked.check_concentric(&problem, settings))
        {
            Err(girdle_engine::Error::Concentric(why)) => {
                Err(Failure::Refused(format!("--concentric does not go with --objective {objective}: {why}")))
            }
            other => Ok(other?),
        }
    }

    fn check_certainty(&self) -> Result<(), Failure> {
        let Self { question: Question { objective, certainty, .. }, settings, .. } = self;
        certainty.check_purpose()?;
        check_need(*objective, "--test-great", certainty.test_great, |profile| profile.test_great)?;
        certainty.test().map(|test| test.check(&self.problem(&[]), settings)).transpose()?;
        Ok(match certainty.resampling() {
            Some(bootstrap) if self.question.is_arc() => {
                bootstrap.check_arc(&self.arc_problem(&[]), settings)
            }
            Some(bootstrap) => bootstrap.check(&self.problem(&[]), settings),
            None => Ok(()),
        }?)
    }

    fn check_band(&self) -> Result<(), Failure> {
        let Question { objective, conditions, .. } = &self.question;
        check_need(*objective, "--within 100km", conditions.within.is_some(), |profile| profile.within)?;
        check_need(*objective, "--share 50%", conditions.share.is_some(), |profile| profile.share)?;
        let radians = |length: Length| self.scale.radians(length);
        let why = match (conditions.within, conditions.altitude) {
            (Some(within), _) if !(f64::MIN_POSITIVE..f64::INFINITY).contains(&radians(within)) => {
                format!("--within must be a length of more than 0, such as 100km, not {within}")
            }
            (Some(within), Some(altitude)) if radians(within) < radians(altitude) => {
                format!(
                    "nothing is --within {within} of an orbit at --altitude {altitude}; give a longer distance"
                )
            }
            _ => return Ok(()),
        };
        Err(Failure::Refused(why))
    }

    fn check_orbit(&self) -> Result<(), Failure> {
        let Question { circle, conditions, .. } = &self.question;
        let is_smaller = |radius| self.radius(radius) != FRAC_PI_2;
        let why = match (conditions.altitude, conditions.distance) {
            (None, Distance::Slant) => "--distance slant needs an orbit's --altitude, such as 500km",
            (None, _) => return Ok(()),
            (Some(_), Distance::Arc | Distance::Plane) => {
                "--altitude measures straight to the orbit, so leave out --distance"
            }
            _ if *circle == CircleKind::Any => {
                "an orbit lies above a great circle, so --altitude rules out --circle any"
            }
            _ if [conditions.radius, conditions.max_radius].into_iter().flatten().any(is_smaller) => {
                "an orbit lies above a great circle, so --altitude leaves no choice of radius"
            }
            _ => return Ok(()),
        };
        Err(Failure::Refused(why.to_owned()))
    }

    /// The engine would refuse these too, but cannot name the option.
    fn check_radii(&self) -> Result<(), Failure> {
        for (option, limit) in
            ["--radius", "--min-radius", "--max-radius"].into_iter().zip(self.question.limits())
        {
            if let Some(limit) = limit.filter(|&limit| self.radius(limit) > FRAC_PI_2) {
                let (most, unit) = (self.scale.length(FRAC_PI_2), self.scale.unit());
                return Err(Failure::Refused(format!(
                    "{option} {limit} is more than 90 degrees ({most} {unit}), the radius of a great circle"
                )));
            }
            let is_too_small = |&limit: &Length| option != "--min-radius" && self.radius(limit) < FRAC_PI_2;
            if let (CircleKind::Great, Some(limit)) = (self.question.circle, limit.filter(is_too_small)) {
                return Err(Failure::Refused(format!(
                    "no circle meets the conditions: {option} {limit} rules out --circle great, whose radius is 90 degrees"
                )));
            }
        }
        Ok(())
    }
}

/// Refuses an option that is missing or unwanted. The example is the option and a value.
fn check_need(
    objective: Objective,
    example: &str,
    is_given: bool,
    need: fn(&Profile) -> Need,
) -> Result<(), Failure> {
    let option = example.split(' ').next().unwrap_or(example);
    let with =
        |wanted| Objective::value_variants().iter().filter(move |other| need(other.profile()) == wanted);
    let why = match (need(objective.profile()), is_given) {
        (Need::Required, false) => {
            format!("--objective {objective} needs {option}, as in --objective {objective} {example}")
        }
        (Need::Unwanted, true) => {
            let takers: Vec<_> =
                with(Need::Required).chain(with(Need::Optional)).map(Objective::to_string).collect();
            let (all, first) = (takers.join(" or "), takers.first().map_or("", String::as_str));
            format!("{option} goes with {all}, not with {objective}, as in --objective {first} {example}")
        }
        _ => return Ok(()),
    };
    Err(Failure::Refused(why))
}
