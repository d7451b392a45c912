//! Which circle or arc is wanted, in the words that the options and the JSON result share.

use std::path::PathBuf;

use clap::Args;
use clap::builder::ArgPredicate::IsPresent;

use super::certainty::CertaintyArgs;
use super::choice::choice;
use super::objectives::Objective;
use super::obstacle::Given;
use super::place::{LatLon, Origin, Place, Places};
use super::subgrouping::Subgrouping;
use super::units::Length;
use super::values;
use crate::failure::Failure;

/// An objective, and the circles that it is minimised over.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Problem")]
pub struct Question {
    /// What to minimise
    #[arg(long, value_enum, default_value_t)]
    pub objective: Objective,

    /// Which circles are allowed
    #[arg(long, value_enum, default_value_t, default_value_if("altitude", IsPresent, "great"))]
    pub circle: CircleKind,

    #[command(flatten)]
    pub conditions: Conditions,

    /// Whether what the user has is to be scored: what exists, a circle or an arc of their own, or both.
    #[arg(skip)]
    pub is_evaluation: bool,

    /// Whether the user's own circle or arc is to be scored. The centre, the radius and the ends among the conditions are then its own.
    #[arg(skip)]
    pub has_own: bool,

    #[arg(skip)]
    pub certainty: CertaintyArgs,
}

/// The part of a question that all the jobs of a batch have in common.
#[derive(Args, Clone, Debug)]
pub struct Conditions {
    /// How far coverage reaches; with minisum or squares, a farther facility counts as if it were this far
    #[arg(long, value_name = "LEN", allow_hyphen_values = true)]
    pub within: Option<Length>,

    /// The share of the weight that a quantile must reach, such as 50% or 0.5
    #[arg(long, value_parser = values::share, allow_hyphen_values = true)]
    pub share: Option<f64>,

    /// How distance is measured
    #[arg(long, value_enum, default_value_t, default_value_if("altitude", IsPresent, "slant"))]
    pub distance: Distance,

    /// Locate a circular orbit this high; it implies --circle great and --distance slant
    #[arg(long, value_name = "LEN", allow_hyphen_values = true)]
    pub altitude: Option<Length>,

    /// Fix the radius, such as 500km or 12deg; 0 locates a point
    #[arg(long, value_name = "LEN", allow_hyphen_values = true)]
    pub radius: Option<Length>,

    /// Allow no smaller radius
    #[arg(long, value_name = "LEN", allow_hyphen_values = true)]
    pub min_radius: Option<Length>,

    /// Allow no larger radius
    #[arg(long, value_name = "LEN", allow_hyphen_values = true)]
    pub max_radius: Option<Length>,

    /// Pass through this place, which is LAT,LON or the name of a facility; once or twice
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    pub through: Vec<Place>,

    /// Fix the centre at this place, and find the radius
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    pub center: Option<Place>,

    /// Keep what is built out of this place, or a file's points, lines and polygons; it may be repeated
    #[arg(long, value_name = "PLACE|SHAPES", allow_hyphen_values = true, value_parser = Given::parser())]
    pub avoid: Vec<Given>,

    /// Go round this place, or a file's shapes; it may be repeated
    #[arg(long, value_name = "PLACE|SHAPES", allow_hyphen_values = true, value_parser = Given::parser())]
    pub enclose: Vec<Given>,

    /// Stay at least this far from whatever is avoided or enclosed [default: 0]
    #[arg(long, value_name = "LEN", allow_hyphen_values = true)]
    pub clearance: Option<Length>,

    /// Locate an arc of at most this length, and measure distances to that arc alone
    #[arg(long, value_name = "LEN", allow_hyphen_values = true)]
    pub max_length: Option<Length>,

    /// Locate an arc with an end at this place
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    pub from: Option<Place>,

    /// The same for its other end; one place for both closes a ring
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    pub to: Option<Place>,

    /// Locate up to K circles or arcs; each facility counts its nearest [default: 1]
    #[arg(long, value_name = "K", allow_hyphen_values = true, value_parser = values::count)]
    pub circles: Option<u64>,

    /// A file of points, lines or polygons that are built already, and serve facilities too; it may be repeated
    #[arg(long, value_name = "SHAPES")]
    pub existing: Vec<PathBuf>,

    /// Locate one centre, with a radius for each value in COL or, without COL, for each segment, line or track
    #[arg(long, value_name = "COL")]
    pub concentric: Option<Option<String>>,
}

impl Conditions {
    /// Every file of shapes.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.existing.iter().chain(Given::files(&self.avoid)).chain(Given::files(&self.enclose))
    }

    /// For one of several objectives: without what is meant for the others alone.
    pub fn for_one_of(&self, objectives: &[Objective], own: Objective) -> Self {
        Self {
            within: self.within.filter(|_| own.keeps(objectives, |profile| profile.within)),
            share: self.share.filter(|_| own.keeps(objectives, |profile| profile.share)),
            ..self.clone()
        }
    }
}

impl Question {
    /// The fixed, least and greatest radius. The radius of the user's own circle is no condition.
    pub fn limits(&self) -> [Option<Length>; 3] {
        let Conditions { radius, min_radius, max_radius, .. } = self.conditions;
        [radius.filter(|_| !self.has_own), min_radius, max_radius]
    }

    /// Those of the options that ask for an arc which were given.
    pub fn arc_options(&self) -> Vec<&'static str> {
        let Conditions { max_length, from, to, .. } = &self.conditions;
        let options =
            [("--max-length", max_length.is_some()), ("--from", from.is_some()), ("--to", to.is_some())];
        options.into_iter().filter_map(|(option, is_given)| is_given.then_some(option)).collect()
    }

    /// Whether the search is for an arc.
    pub fn is_arc(&self) -> bool {
        !self.arc_options().is_empty()
    }

    /// The most circles or arcs that the search may locate, if that is more than one.
    pub fn several(&self) -> Option<usize> {
        self.conditions.circles.filter(|&most| most > 1).map(|most| most.try_into().unwrap_or(usize::MAX))
    }

    /// Those of the options that ask for a network which were given.
    pub fn network_options(&self) -> Vec<&'static str> {
        let options =
            [("--circles", self.several().is_some()), ("--existing", !self.conditions.existing.is_empty())];
        options.into_iter().filter_map(|(option, is_given)| is_given.then_some(option)).collect()
    }

    /// Those of the options for obstacles which were given.
    pub fn obstacle_options(&self) -> Vec<&'static str> {
        let options = [("--avoid", &self.conditions.avoid), ("--enclose", &self.conditions.enclose)];
        options.into_iter().filter_map(|(option, given)| given.first().map(|_| option)).collect()
    }

    /// Whether facilities may be served by more than one thing.
    pub fn is_network(&self) -> bool {
        !self.network_options().is_empty()
    }

    pub fn is_concentric(&self) -> bool {
        self.conditions.concentric.is_some()
    }

    /// How the rows are to be grouped, if they are.
    pub fn subgrouping(&self) -> Option<Subgrouping> {
        Subgrouping::of(&self.conditions.concentric, &self.certainty.resample_by)
    }

    /// Whether `--through` gives the bend of the user's own arc, and so is no condition.
    pub fn is_through_own(&self) -> bool {
        self.has_own && self.conditions.center.is_none()
    }

    /// The places that a circle or an arc is tied to.
    pub fn pinned_places(&self) -> impl Iterator<Item = &Place> {
        let Conditions { center, through, from, to, .. } = &self.conditions;
        center.iter().chain(from).chain(to).chain(through)
    }

    /// Every place that was given.
    pub fn given_places(&self) -> impl Iterator<Item = &Place> {
        self.pinned_places()
            .chain(Given::places(&self.conditions.avoid))
            .chain(Given::places(&self.conditions.enclose))
    }

    /// `find` tells where a name is, if that is known yet, or why it is nowhere.
    pub fn places(&self, find: impl Fn(&str) -> Result<Option<LatLon>, String>) -> Result<Places, Failure> {
        let locate = |option: &str, place: Option<&Place>| match place {
            None => Ok(None),
            Some(Place::At(position)) => Ok(Some(*position)),
            Some(Place::Named(name)) => {
                find(name).map_err(|why| Failure::Refused(format!("{option}: {why}")))
            }
        };
        let obstacles = |option: &str, given| {
            let origin = |place: &Place| {
                let name = if let Place::Named(name) = place { Some(name.as_str()) } else { None };
                let found =
                    locate(&format!("{option}: there is no such file, and as a facility"), Some(place));
                found.map(|found| found.map(|at| Origin::of_place(at, name))).transpose()
            };
            Given::places(given).filter_map(origin).collect::<Result<_, _>>()
        };
        let Conditions { center, through, from, to, avoid, enclose, .. } = &self.conditions;
        let through = through.iter().filter_map(|place| locate("--through", Some(place)).transpose());
        Ok(Places {
            center: locate("--center", center.as_ref())?,
            from: locate("--from", from.as_ref())?,
            to: locate("--to", to.as_ref())?,
            through: through.collect::<Result<_, _>>()?,
            avoided: obstacles("--avoid", avoid)?,
            enclosed: obstacles("--enclose", enclose)?,
        })
    }
}

choice! {
    /// Which circles are allowed.
    CircleKind {
        /// Circles of any radius
        Any,
        /// Great circles only
        Great,
    }
}

choice! {
    /// How a facility's distance is measured.
    Distance {
        /// Along the sphere
        Arc,
        /// Straight to a great circle's plane
        Plane,
        /// Straight to the nearest point of an orbit at --altitude
        Slant,
    }
}

impl From<Distance> for girdle_engine::Distance {
    fn from(distance: Distance) -> Self {
        match distance {
            // The engine takes an orbit as an altitude above the arc.
            Distance::Arc | Distance::Slant => Self::Arc,
            Distance::Plane => Self::Plane,
        }
    }
}
