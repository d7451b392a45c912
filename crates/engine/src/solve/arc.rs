//! The entry points for an arc.

use std::time::Instant;

use girdle_geom::CoveringArc;
use girdle_geom::kernel::Level;

use super::control::Control;
use super::obstruction::{check_pins, explained};
use super::session::Session;
use super::solution::ArcSolution;
use super::statement::{conclude, describe};
use crate::api::{ArcProblem, Error, Line, NetworkProblem, Problem, Settings, check_branch};
use crate::arc::{self, Conditions, Job, ScoredArc, value_of};
use crate::checkpoint::{State, arc_fingerprint};
use crate::model::Arrangement;
use crate::network::Family;
use crate::objective::{Aim, Goal, Leeway};
use crate::search::{Candidate, Tolerance};

impl ArcProblem<'_> {
    /// Finds the best arc, in the current rayon pool.
    ///
    /// # Errors
    /// Those of [`ArcProblem::check`], and if there are no facilities or their weights overflow.
    pub fn solve(&self, settings: &Settings) -> Result<ArcSolution, Error> {
        self.solve_with(settings, Control::default())
    }

    /// [`ArcProblem::solve`] with progress reports, cancellation or checkpoints.
    ///
    /// # Errors
    /// Those of [`ArcProblem::solve`], and if the checkpoint to resume from is damaged or belongs to another solve.
    pub fn solve_with(&self, settings: &Settings, control: Control) -> Result<ArcSolution, Error> {
        let started = Instant::now();
        self.check(settings)?;
        let fingerprint = |pinned: &Problem| arc_fingerprint(pinned, self, settings);
        let session = Session { settings, control, started, fingerprint: &fingerprint };
        session.on_saved_points(&self.pinned(), |pinned| self.run(pinned, &session))
    }

    /// Scores a given arc, whether or not it meets the conditions.
    ///
    /// # Errors
    /// If there are no facilities, their weights overflow, the radius limits contradict each other, the distance or the
    /// share does not suit the objective, or the problem is one that no arc answers.
    pub fn evaluate(&self, arc: CoveringArc) -> Result<ArcSolution, Error> {
        let (started, problem) = (Instant::now(), &self.problem);
        Conditions::check_kind(problem)?;
        let aim = Aim::new(problem)?;
        let instance = aim.instance(&problem.unpinned(), Arrangement::AsGiven)?;
        let goal = aim.on(&instance);
        let solution = describe(problem, goal, Line::Arc(arc), value_of(goal, &arc, Leeway::Full), started);
        Ok(ArcSolution { arc, solution })
    }

    /// Checks all that does not depend on the facilities, which may be empty here.
    ///
    /// # Errors
    /// Those of [`check`](crate::check), if the conditions leave no arc, and for axes, an orbit, plane distance or any
    /// method but the default.
    pub fn check(&self, settings: &Settings) -> Result<(), Error> {
        arc::check(&Conditions::new(self)?)?;
        check_pins(&self.pinned())?;
        Tolerance::new(settings)?;
        Aim::new(&self.problem)?;
        Level::chosen().map_err(Error::SimdLevel)?;
        check_branch(settings.method)
    }

    fn start_near(&self, arc: &CoveringArc, goal: Goal) -> Option<ScoredArc> {
        let family = Family::new(&NetworkProblem::of_arcs(self.clone())).ok()?;
        family.arcs_along(*arc).map(|arc| ScoredArc::given(goal, &arc)).reduce(Candidate::min)
    }

    /// `pinned` has the facilities, and the ends after the points to pass through.
    fn run(&self, pinned: &Problem, session: &Session) -> Result<ArcSolution, Error> {
        let (conditions, tolerance, aim) =
            (Conditions::new(&self.on(pinned))?, Tolerance::new(session.settings)?, Aim::new(pinned)?);
        // The arcs' own conditions take the place of its domain.
        let instance = aim.instance(&pinned.unpinned(), Arrangement::Merged)?;
        let goal = aim.on(&instance);
        let resume = session.control.resume.map(|checkpoint| checkpoint.state.of_arc()).transpose()?;
        let start = session.control.start().and_then(|arc| self.start_near(arc, goal));
        let (outcome, checkpoint) = session.monitor(pinned, goal.value_unit(), |monitor, save| {
            arc::run(
                Job { start, ..Job::new(goal, tolerance, monitor) },
                &conditions,
                resume,
                &|saved, is_last| save(State::Arc(saved), is_last),
            )
            .map_err(|error| explained(error, self, true, &monitor.silent()))
        })?;
        let (arc, value) = (outcome.best, value_of(goal, &outcome.best, Leeway::Full));
        let mut solution = describe(pinned, goal, Line::Arc(arc), value, session.started);
        conclude(&mut solution, goal, tolerance, value, &outcome);
        solution.checkpoint = checkpoint;
        Ok(ArcSolution { arc, solution })
    }
}
