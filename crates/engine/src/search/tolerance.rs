use crate::error::Error;
use crate::objective::Goal;
use crate::settings::Settings;

/// The finest gaps that the rounding margins of the bounds leave room to prove.
const FINEST: Tolerance = Tolerance { relative: 2e-13, absolute: 7e-14 };

/// A search aims inside the gap, since stating its circle in normal form rounds the value again.
const AIM: f64 = 0.9;

/// The gaps that count as optimal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerance {
    pub relative: f64,
    pub absolute: f64,
}

impl Tolerance {
    pub fn new(settings: &Settings) -> Result<Self, Error> {
        let (relative, absolute) = (settings.relative_gap(), settings.absolute_gap);
        let valid = (0.0..1.0).contains(&relative) && (0.0..f64::INFINITY).contains(&absolute);
        if valid { Ok(Self { relative, absolute }) } else { Err(Error::Gap) }
    }

    /// Whether `bound` proves `value` optimal.
    pub fn is_met(self, goal: Goal, value: f64, bound: f64) -> bool {
        value - bound <= self.allowance(goal, value)
    }

    /// The bound that a search must prove, given a circle of this value. It never rises as the value
    /// falls, so what an earlier target cut away stays cut.
    pub fn target(self, goal: Goal, value: f64) -> f64 {
        (value - (AIM * self.allowance(goal, value)).max(FINEST.allowance(goal, value))).max(0.0)
    }

    fn allowance(self, goal: Goal, value: f64) -> f64 {
        (self.relative * value).max(goal.worth_of(self.absolute, value))
    }
}
