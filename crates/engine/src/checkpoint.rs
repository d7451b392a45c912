use serde::{Deserialize, Serialize};

/// The state of an unfinished solve. Store it with any serde format that keeps floats exact.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Checkpoint {
    version: u32,
}
