//! Passes over points for an arc, and for a cell of arcs about it.
//!
//! An arc is the part `s₀ <= s <= s₁` of a circle of signed curvature `κ = cot r`, where `s` is the length from a
//! *reference* point on it. Its frame is the tangent `T`, the normal `N` on the side of the centre, and the point `P`. With
//! `ω = √(1 + κ²)`, three functions of `s` recur: `C = cos ωs`, `S = sin(ωs)/ω` and `V = (1 - C)/ω²`.
//!
//! Every arc of a cell is reached from the one at its middle, the *anchor*, along a straight path in the cell's
//! coordinates that takes unit time. So a bound on a rate is also one on a change.

mod at_end;
mod beside;
mod circular;
mod leverage;
mod model;
mod motion;
mod ranges;
mod view;

pub use beside::Beside;
pub use leverage::Leverage;
pub use model::{Cost, Displacement, Evaluation, Row, evaluate_rows};
pub use motion::{ARC_MARGIN, ArcCell, Motion, Rates};
pub use ranges::Totals;
pub use view::ArcView;
