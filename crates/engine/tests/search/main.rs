//! The default search, through the public API.

mod awkward;
mod cases;
mod conditions;
mod control;
mod properties;

use std::time::Duration;

use cases::Case;
use girdle_engine::{Settings, Solution, Status, solve};

/// Solves, and checks all that a proven solution says about itself.
fn prove(case: &Case) -> Solution {
    // Only turns a hang into a failure.
    let mut settings = Settings::default();
    settings.time_limit = Some(Duration::from_secs(120));
    let solution = solve(&case.problem(), &settings).unwrap();
    let Solution { circle, value, .. } = solution;
    assert_eq!(solution.status, Status::Optimal, "{solution:?}");
    assert!(case.allows(circle), "{circle:?} against {:?} and {:?}", case.radii, case.through);
    assert!(
        (case.score(circle.center(), circle.radius()) - value).abs() <= case.rounding(value, 2e-15),
        "{solution:?}"
    );
    assert!((0.0..=gap(case, value)).contains(&(value - solution.lower_bound.unwrap())), "{solution:?}");
    solution
}

/// The default gaps at this value.
fn gap(case: &Case, value: f64) -> f64 {
    (1e-9 * value).max(case.rounding(value, 1e-13))
}
