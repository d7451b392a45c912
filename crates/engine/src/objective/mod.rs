//! The objectives, one file each. This is the only place that tells them apart.

mod antipodes;
mod eigen;
mod goal;
pub(crate) mod local;
mod minimax;
mod minisum;
mod probe;
mod rules;
mod slide;
mod speck;
mod squares;
mod straddle;

pub(crate) use goal::Goal;
pub(crate) use probe::{Probe, Relaxation};
pub(crate) use rules::Rules;
pub(crate) use slide::Slide;

use crate::problem::Objective;

pub(crate) fn rules(objective: Objective) -> &'static dyn Rules {
    match objective {
        Objective::Minisum => &minisum::Minisum,
        Objective::Minimax => &minimax::Minimax,
        Objective::Squares => &squares::Squares,
    }
}
