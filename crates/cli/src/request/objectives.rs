//! The objectives, and all that the command line knows about each. No other file tells them apart.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::choice::choice;

choice! {
    /// What is minimised.
    Objective {
        /// The weighted sum of distances
        Minisum,
        /// The largest weighted distance
        Minimax,
        /// The weighted sum of squared distances
        Squares,
    }
}

/// A classic point problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum PointName {
    /// The Weber point, which has the least weighted sum of distances.
    WeberPoint,
    /// The weighted minimax centre.
    MinimaxCenter,
    /// The Fréchet mean, which has the least weighted sum of squared distances.
    FrechetMean,
}

/// The distance that a value stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Typical {
    Mean,
    RootMeanSquare,
    /// The facilities that fix the circle are the farthest, and a band round it holds the rest.
    Worst,
}

/// Words for facilities that all have weight 1, and for others.
pub struct Wording {
    pub plain: &'static str,
    pub weighted: &'static str,
}

/// One objective's row of the table.
pub struct Profile {
    pub engine: girdle_engine::Objective,
    /// Whether the value is in the unit of length squared.
    pub is_squared: bool,
    pub typical: Typical,
    /// The end of a result's title.
    pub goal: Wording,
    /// What stands before the value.
    pub label: &'static str,
    /// The answer when the radius is held at 0, for programs and for people.
    pub point: PointName,
    pub point_title: Wording,
}

impl Objective {
    /// For the examples in the help.
    pub const EXAMPLES: [Self; 2] = [Self::Minisum, Self::Minimax];

    pub fn profile(self) -> &'static Profile {
        match self {
            Self::Minisum => &Profile {
                engine: girdle_engine::Objective::Minisum,
                is_squared: false,
                typical: Typical::Mean,
                goal: Wording { plain: "least total distance", weighted: "least total weighted distance" },
                label: "Total distance",
                point: PointName::WeberPoint,
                point_title: Wording { plain: "Weber point", weighted: "Weber point" },
            },
            Self::Minimax => &Profile {
                engine: girdle_engine::Objective::Minimax,
                is_squared: false,
                typical: Typical::Worst,
                goal: Wording {
                    plain: "smallest worst-case distance",
                    weighted: "smallest worst-case weighted distance",
                },
                label: "Worst distance",
                point: PointName::MinimaxCenter,
                point_title: Wording { plain: "Minimax centre", weighted: "Weighted minimax centre" },
            },
            Self::Squares => &Profile {
                engine: girdle_engine::Objective::Squares,
                is_squared: true,
                typical: Typical::RootMeanSquare,
                goal: Wording { plain: "least squares", weighted: "weighted least squares" },
                label: "Sum of squares",
                point: PointName::FrechetMean,
                point_title: Wording { plain: "Fréchet mean", weighted: "Fréchet mean" },
            },
        }
    }
}

impl Profile {
    /// A facility's term in the value.
    pub fn term(&self, weight: f64, distance: f64) -> f64 {
        weight * if self.is_squared { distance * distance } else { distance }
    }

    /// What follows the unit of length in the unit of the value.
    pub fn exponent(&self) -> &'static str {
        if self.is_squared { "²" } else { "" }
    }
}
