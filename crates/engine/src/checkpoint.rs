//! The saved form of an unfinished solve. Every release must read what earlier ones wrote, so the
//! names and meanings here, and the fingerprint, change only together with [`VERSION`] and a migration.

use girdle_geom::Point;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3;

use crate::incumbent::Scored;
use crate::instance::Instance;
use crate::methods::SavedSearch;
use crate::{Distance, Error, Objective, Problem, Settings};

const VERSION: u32 = 1;

/// The state of an unfinished solve. Store it with a self-describing serde format that keeps floats
/// exact, and add a checksum: a proof that resumes from altered numbers is no proof.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Checkpoint {
    version: u32,
    fingerprint: String,
    state: State,
}

/// Values are in the sites' scaled units, and always finite.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct State {
    center: [f64; 3],
    radius: f64,
    value: f64,
    pub search: SavedSearch,
}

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

impl State {
    pub fn new(best: Scored, search: SavedSearch) -> Self {
        Self { center: best.center.xyz(), radius: best.radius, value: best.value, search }
    }

    /// The incumbent, if it is an allowed circle with the value that it claims.
    pub fn best(&self, instance: &Instance) -> Result<Scored, Error> {
        const ROUNDING: f64 = 1e-12;
        let center = Point::from_xyz(self.center).map_err(|_| Error::DamagedCheckpoint)?;
        let domain = &instance.domain;
        let radius = domain.forced_radius(center).unwrap_or(domain.radii.clamp(self.radius));
        let value = instance.score(center, radius).value;
        let is_sound = domain.nearest_center(center).distance(center) <= ROUNDING
            && (radius - self.radius).abs() <= ROUNDING
            && (value - self.value).abs() <= instance.worth_of(ROUNDING, value)
            && self.value >= 0.0;
        if is_sound {
            Ok(Scored { center, radius, value: self.value })
        } else {
            Err(Error::DamagedCheckpoint)
        }
    }
}

/// A hash of all that a saved search depends on.
pub(crate) fn fingerprint(problem: &Problem, instance: &Instance, settings: &Settings) -> u128 {
    let mut hasher = Xxh3::new();
    let objective = match problem.objective {
        Objective::Minisum => "minisum",
        Objective::Minimax => "minimax",
        Objective::Squares => "squares",
    };
    let distance = match problem.distance {
        Distance::Arc => "arc",
        Distance::Plane => "plane",
    };
    hasher.update(format!("{objective} {distance} {} {}", settings.method, problem.through.len()).as_bytes());
    let mut add =
        |numbers: [f64; 4]| hasher.update(numbers.map(|number| (number + 0.0).to_le_bytes()).as_flattened());
    let radii = instance.domain.radii;
    add([radii.least, radii.greatest, settings.relative_gap(), settings.absolute_gap]);
    let through = problem.through.iter().map(|&point| (point, 0.0));
    for (point, weight) in through.chain(problem.facilities.iter().map(|f| (f.point(), f.weight()))) {
        let [x, y, z] = point.xyz();
        add([x, y, z, weight]);
    }
    hasher.digest128()
}
