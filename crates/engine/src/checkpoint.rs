//! The saved form of an unfinished solve. Every release must read what earlier ones wrote, so the
//! names and meanings here, and the fingerprint, change only together with [`VERSION`] and a migration.

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3;

use crate::error::Error;
use crate::methods::SavedSearch;
use crate::objective::Goal;
use crate::problem::{Distance, Problem};
use crate::search::Snapshot;
use crate::settings::Settings;

const VERSION: u32 = 1;

/// The state of an unfinished solve. Store it with a self-describing serde format that keeps floats
/// exact, and add a checksum: a proof that resumes from altered numbers is no proof.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Checkpoint {
    version: u32,
    fingerprint: String,
    state: State,
}

type State = Snapshot<SavedSearch>;

impl Checkpoint {
    pub(crate) fn new(fingerprint: u128, state: State) -> Self {
        Self { version: VERSION, fingerprint: format!("{fingerprint:032x}"), state }
    }

    pub(crate) fn state_for(&self, fingerprint: u128) -> Result<&State, Error> {
        if self.version != VERSION {
            return Err(Error::CheckpointVersion(self.version));
        }
        if self.fingerprint == format!("{fingerprint:032x}") {
            Ok(&self.state)
        } else {
            Err(Error::ForeignCheckpoint)
        }
    }
}

/// A hash of all that a saved search depends on.
pub(crate) fn fingerprint(problem: &Problem, goal: Goal, settings: &Settings) -> u128 {
    let mut hasher = Xxh3::new();
    let objective = goal.rules.name();
    let distance = match problem.distance {
        Distance::Arc => "arc",
        Distance::Plane => "plane",
    };
    hasher.update(format!("{objective} {distance} {} {}", settings.method, problem.through.len()).as_bytes());
    let mut add =
        |numbers: [f64; 4]| hasher.update(numbers.map(|number| (number + 0.0).to_le_bytes()).as_flattened());
    let radii = goal.instance.domain.radii;
    add([radii.least, radii.greatest, settings.relative_gap(), settings.absolute_gap]);
    let through = problem.through.iter().map(|&point| (point, 0.0));
    for (point, weight) in through.chain(problem.facilities.iter().map(|f| (f.point(), f.weight()))) {
        let [x, y, z] = point.xyz();
        add([x, y, z, weight]);
    }
    hasher.digest128()
}
