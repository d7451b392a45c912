use std::fmt::Display;

use super::obstacle::Obstacle;
use super::settings::Method;
use super::status::Status;

pub(crate) const MOST_FACILITIES: usize = 1 << 30;

/// Why a problem could not be posed. Reaching a limit is a [`Status`](crate::Status), not an error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is nothing to fit.
    #[error("there are no facilities")]
    NoFacilities,
    /// There are more facilities than the engine can number.
    #[error("there are more than {MOST_FACILITIES} facilities")]
    TooManyFacilities,
    /// A weight is not a positive, finite number.
    #[error("weight {0} is not a positive, finite number")]
    Weight(f64),
    /// The weights are so large that the objective would overflow.
    #[error("the weights add up to more than 1e280; divide them all by one factor")]
    WeightOverflow,
    /// A radius limit is not from 0 to π/2.
    #[error("a radius must be from 0 to a quarter of the circumference (90 degrees)")]
    RadiusOutOfRange,
    /// No circle meets every condition. The text says why.
    #[error("no circle meets the conditions: {0}")]
    Infeasible(&'static str),
    /// Obstacles leave nothing that meets the other conditions.
    #[error("no circle or arc meets the conditions; in the way: {}", list(obstacles))]
    Obstructed {
        /// Those in the way, or some of them.
        obstacles: Vec<Obstacle>,
        /// Whether these alone leave nothing. Otherwise there were too many to name, or the search was stopped.
        are_enough: bool,
    },
    /// The search among obstacles was stopped in this way before it had found anything that is allowed.
    #[error("the search stopped before it found anything that keeps clear of the obstacles")]
    Unanswered(Status),
    /// Something was asked that obstacles do not allow. The text says why.
    #[error("the obstacles do not suit the problem: {0}")]
    Obstacles(&'static str),
    /// More than two points to pass through.
    #[error("a circle can be made to pass through at most two points")]
    TooManyThroughPoints,
    /// Plane distance was asked for with circles that are not great circles.
    #[error("plane distance is defined only for great circles")]
    PlaneNeedsGreatCircle,
    /// An orbit's altitude is out of range.
    #[error("an altitude must be from 0 to 1e9 times the sphere's radius")]
    Altitude,
    /// Something was asked that an orbit does not allow. The text says why.
    #[error("this is no orbit: {0}")]
    Orbit(&'static str),
    /// Something was asked that an [`ArcProblem`](crate::ArcProblem) does not allow. The text says why.
    #[error("no arc can be located: {0}")]
    Arc(&'static str),
    /// Something was asked that a [`NetworkProblem`](crate::NetworkProblem) does not allow. The text says why.
    #[error("no network can be located: {0}")]
    Network(&'static str),
    /// Something was asked that a [`ConcentricProblem`](crate::ConcentricProblem) does not allow. The text says why.
    #[error("no concentric circles can be located: {0}")]
    Concentric(&'static str),
    /// The distance that [`Problem::within`](crate::Problem::within) sets is missing, unwanted or out of range.
    #[error("the distance to be within does not suit the problem: {0}")]
    Within(&'static str),
    /// The share that [`Problem::share`](crate::Problem::share) sets is missing, unwanted or out of range.
    #[error("the share does not suit the problem: {0}")]
    Share(&'static str),
    /// A [`Bootstrap`](crate::Bootstrap) would not be valid. The text says why.
    #[error("the bootstrap is not valid here: {0}")]
    Bootstrap(&'static str),
    /// A [`GreatCircleTest`](crate::GreatCircleTest) would not be valid. The text says why.
    #[error("the test for a great circle is not valid here: {0}")]
    GreatCircleTest(&'static str),
    /// A gap is negative or not finite, or the relative gap is 1 or more.
    #[error("a gap must be finite and not negative, and a relative gap must be below 1")]
    Gap,
    /// The method cannot solve this problem.
    #[error("method {method} does not apply to this problem; these do: {}", list(applicable))]
    MethodDoesNotApply {
        /// The method that was asked for.
        method: Method,
        /// The methods that can solve the problem.
        applicable: Vec<Method>,
    },
    /// The environment variable `GIRDLE_SIMD` has this value, which names no instruction set.
    #[error("GIRDLE_SIMD is {0:?}; it must be avx512, avx2, neon, sse4.2, sse2 or portable")]
    SimdLevel(&'static str),
    /// The checkpoint belongs to other facilities, conditions or settings.
    #[error("the checkpoint was made for other data or other options")]
    ForeignCheckpoint,
    /// The checkpoint was written in a format that this release does not know.
    #[error("the checkpoint has format version {0}, which needs a newer release")]
    CheckpointVersion(u32),
    /// The checkpoint's content is not a state that a solve can be in.
    #[error("the checkpoint is damaged")]
    DamagedCheckpoint,
}

impl Error {
    /// As a search gives it, which does not know which obstacles are to blame.
    pub(crate) const OBSTRUCTED: Self = Self::Obstructed { obstacles: Vec::new(), are_enough: false };
}

/// Refuses any method but the default, for a problem that no other solves.
pub(crate) fn check_branch(method: Method) -> Result<(), Error> {
    match method {
        Method::Branch => Ok(()),
        method => Err(Error::MethodDoesNotApply { method, applicable: vec![Method::Branch] }),
    }
}

fn list(items: &[impl Display]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}
