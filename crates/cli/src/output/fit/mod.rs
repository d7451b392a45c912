//! An answer as a list of parts, whichever kind of problem it solves. Lengths are in radians.

mod connection;
mod part;

use girdle_engine::{Baseline, Contact, Covered, Stats, Status, Support};
use girdle_geom::Point;

pub use connection::{Connection, Target};
pub use part::Part;

/// Its parts, its score and its proof. Fields mean what they do in the report.
pub struct Fit {
    /// The first serves the most weight. There is none only where what exists is scored alone.
    pub parts: Vec<Part>,
    /// If there may be several parts, or something exists beside them.
    pub network: Option<Network>,
    pub value: f64,
    pub lower_bound: Option<f64>,
    pub gap: Option<f64>,
    pub arc_bounds: Option<[f64; 2]>,
    pub status: Status,
    pub total_weight: f64,
    pub support: Vec<Support>,
    pub covered: Option<Covered>,
    pub stats: Stats,
    /// Whether it meets every facility that counts, so that its value is all rounding.
    pub is_exact: bool,
    /// The warning that too few facilities leave it free.
    pub freedom: Option<String>,
    /// The warning that they fix it, but hardly.
    pub looseness: Option<String>,
    /// The obstacles that it touches or comes too near to, each with the index of its part.
    pub contacts: Vec<(usize, Contact)>,
    /// The warnings about its conditions.
    pub remarks: Vec<String>,
}

/// How the facilities are shared out.
pub struct Network {
    /// One for each part.
    pub members: Vec<Share>,
    /// What exists, scored alone.
    pub baseline: Option<Baseline>,
    /// One for each facility.
    pub nearest: Vec<Nearest>,
    /// The centre of every part, if they have one in common. A facility then counts at its own group's part, and not the nearest.
    pub center: Option<Point>,
}

/// What one part serves.
pub struct Share {
    /// That of its group, if it is fitted to one.
    pub name: Option<String>,
    pub facilities: usize,
    pub weight: f64,
    pub sole_weight: f64,
    /// Of that group.
    pub rms_distance: Option<f64>,
}

/// What is nearest to a facility.
#[derive(Clone, Copy, PartialEq)]
pub enum Nearest {
    /// The part with this index.
    Part(usize),
    /// This point of what exists.
    Existing(Point),
}

impl Fit {
    /// The part that the report's own fields describe.
    pub fn main(&self) -> Option<&Part> {
        self.parts.first()
    }

    /// One for each part, unless it is a single part with nothing beside it.
    pub fn shares(&self) -> &[Share] {
        self.network.as_ref().map_or(&[], |network| &network.members)
    }

    pub fn shared_center(&self) -> Option<Point> {
        self.network.as_ref()?.center
    }

    /// Whether the parts are arcs alone. They all are, or none is.
    pub fn is_cut(&self) -> bool {
        self.main().is_some_and(Part::is_cut)
    }

    /// Whether it is one part with no extent.
    pub fn is_point(&self) -> bool {
        matches!(&self.parts[..], [only] if only.is_point())
    }

    /// What it is called in a sentence.
    pub fn noun(&self) -> &'static str {
        match &self.parts[..] {
            _ if self.shared_center().is_some() => "centre",
            [only] => only.noun(),
            _ => "network",
        }
    }

    /// How many facilities the part with this index serves, and their weight, where there is a band or a network.
    pub fn served_by(&self, part: usize) -> Option<(usize, f64)> {
        let share = self.shares().get(part).map(|share| (share.facilities, share.weight));
        share.or(self.covered.as_ref().map(|covered| (covered.facilities, covered.weight)))
    }

    /// Whether a part has anything to build. A whole circle that serves nobody has not.
    pub fn is_built(&self, part: usize) -> bool {
        self.parts[part].is_cut() || self.served_by(part).is_none_or(|(facilities, _)| facilities > 0)
    }

    /// Whether the part with the first index is nearest to the facility with the second, and covers it.
    pub fn serves(&self, part: usize, index: usize) -> bool {
        self.nearest(index) == Nearest::Part(part) && self.is_covered(index) != Some(false)
    }

    /// For the facility with this index, which is at `point`.
    pub fn connection(&self, index: usize, point: Point) -> Connection<'_> {
        let (target, end) = match self.nearest(index) {
            Nearest::Part(part) => (Target::Part(part, &self.parts[part]), self.parts[part].end_of(point)),
            Nearest::Existing(foot) => (Target::Existing(foot), point),
        };
        Connection { target, end, is_covered: self.is_covered(index) }
    }

    fn nearest(&self, index: usize) -> Nearest {
        self.network.as_ref().map_or(Nearest::Part(0), |network| network.nearest[index])
    }

    pub fn is_covered(&self, index: usize) -> Option<bool> {
        self.covered.as_ref().map(|covered| covered.contains(index))
    }
}
