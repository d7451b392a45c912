//! The entry points: check a problem, run its search, and state what the result proves.

mod arc;
mod circle;
mod concentric;
mod control;
mod covered;
mod measure;
mod network;
mod network_solution;
mod obstruction;
mod session;
mod solution;
mod statement;
mod support;
#[cfg(test)]
mod tests;

pub use circle::{check, evaluate, solve, solve_with};
pub use concentric::{ConcentricSolution, Ring};
pub use control::Control;
pub use covered::Covered;
pub use network_solution::{Baseline, Member, NetworkSolution};
pub use solution::{ArcSolution, Solution, Stats, Support};
