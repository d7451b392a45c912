//! The obstacles in a result.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::request::{Origin, Role};

/// An obstacle that a circle or an arc touches, or comes too near to.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Contact {
    pub role: Role,
    #[serde(flatten)]
    pub origin: Origin,
    /// Where there are several circles, the number from 1 of the one in question.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub circle: Option<usize>,
    /// How far apart they are, which is 0 if they meet. It is negative where something to enclose reaches outside.
    pub distance: f64,
    /// Whether that breaks the condition.
    pub broken: bool,
}
