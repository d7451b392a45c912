//! The options that every solving command shares.

use std::time::Duration;

use clap::Args;

use super::question::{CircleKind, Distance, LatLon, Method, Objective, Question};
use super::units::Length;
use super::values;

/// One problem.
#[derive(Args)]
#[command(next_help_heading = "Problem")]
pub struct ProblemArgs {
    /// What to minimise
    #[arg(long, value_enum, default_value_t)]
    objective: Objective,

    /// Which circles are allowed
    #[arg(long, value_enum, default_value_t)]
    circle: CircleKind,

    #[command(flatten)]
    conditions: ConditionArgs,
}

impl ProblemArgs {
    pub fn question(&self, search: &SearchArgs) -> Question {
        self.conditions.question(self.objective, self.circle, search)
    }
}

/// The part of a problem that all the jobs of a batch have in common.
#[derive(Args)]
pub struct ConditionArgs {
    /// How distance is measured
    #[arg(long, value_enum, default_value_t)]
    distance: Distance,

    /// Fix the radius, such as 500km or 12deg; 0 locates a point
    #[arg(long, value_name = "LEN", allow_hyphen_values = true)]
    radius: Option<Length>,

    /// Allow no smaller radius
    #[arg(long, value_name = "LEN", allow_hyphen_values = true)]
    min_radius: Option<Length>,

    /// Allow no larger radius
    #[arg(long, value_name = "LEN", allow_hyphen_values = true)]
    max_radius: Option<Length>,

    /// Make the circle pass through this point; once or twice
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    through: Vec<LatLon>,
}

impl ConditionArgs {
    pub fn question(&self, objective: Objective, circle: CircleKind, search: &SearchArgs) -> Question {
        let Self { distance, radius, min_radius, max_radius, .. } = *self;
        let (method, through) = (search.method, self.through.clone());
        Question {
            objective,
            circle,
            method,
            distance,
            center: None,
            radius,
            min_radius,
            max_radius,
            through,
        }
    }
}

/// How to solve, and when to stop.
#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct SearchArgs {
    /// How to solve
    #[arg(long, value_enum, default_value_t)]
    method: Method,

    /// Relative gap that counts as optimal [default: 1e-9, or 1e-3 for grid]
    #[arg(long, value_name = "X", allow_hyphen_values = true, value_parser = values::relative_gap)]
    pub gap: Option<f64>,

    /// Absolute gap that also counts, per unit of weight
    #[arg(long, value_name = "LEN", allow_hyphen_values = true, default_value = "1e-13rad")]
    pub abs_gap: Length,

    /// Stop a solve after this long (90s, 10m, 8h) and report its best circle and bound
    #[arg(long, value_name = "TIME", allow_hyphen_values = true, value_parser = values::duration)]
    pub time_limit: Option<Duration>,
}

/// One size of pool.
#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct ThreadArgs {
    /// Worker threads [default: the cores this process may use]
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = values::threads)]
    pub threads: Option<usize>,
}
