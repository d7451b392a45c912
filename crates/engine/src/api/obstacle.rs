//! Obstacles, as an answer or an error names them.

use std::fmt;

/// One of the shapes that a problem avoids or encloses. Each kind is numbered from 0, in the order that they were given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Obstacle {
    /// From [`Problem::avoid`](crate::Problem::avoid).
    Avoided(usize),
    /// From [`Problem::enclose`](crate::Problem::enclose).
    Enclosed(usize),
}

/// An obstacle that a line touches, or comes too near to.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contact {
    /// Which it is.
    pub obstacle: Obstacle,
    /// How far it is from the line, which is 0 if they meet. It is negative for one that should be enclosed and reaches outside.
    pub distance: f64,
    /// Whether the line breaks the condition, by more than rounding.
    pub is_broken: bool,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Avoided(number) => write!(formatter, "avoided shape {number}"),
            Self::Enclosed(number) => write!(formatter, "enclosed shape {number}"),
        }
    }
}
