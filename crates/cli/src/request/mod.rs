//! What was asked, as plain data with units, and the [`Task`] that checking it gives.

mod certainty;
mod choice;
mod input;
mod lists;
mod map;
mod objectives;
mod obstacle;
mod orientation;
mod own;
mod place;
mod question;
mod search;
mod setting;
mod shapes;
mod subgrouping;
mod task;
mod units;
pub mod values;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub use certainty::CertaintyArgs;
pub use input::{AngleUnit, HiddenRows, InputArgs, Mark, Order, Placeholder};
pub use lists::{Grid, Listed, Lists, as_flags};
pub use map::{MapArgs, MapExtras};
pub use objectives::{Need, Objective, PointName, Profile, Quantity, Typical, Wording};
pub use obstacle::{Given, Role};
pub use orientation::{Convention, Kind};
pub use own::Shape;
#[cfg(feature = "python")]
pub use place::Places;
pub use place::{LatLon, Origin, Place, SAME_PLACE};
pub use question::{CircleKind, Conditions, Distance, Question};
pub use search::{Method, SearchArgs, ThreadArgs};
pub use setting::{Parameter, Setting};
pub use shapes::{ShapeFiles, ShapeSet};
pub use subgrouping::Subgrouping;
pub use task::Task;
pub use units::{Length, Scale, Unit, UnitArgs};

use crate::failure::Failure;

/// One question about one file. The fields that clap skips are flags of a single command.
#[derive(clap::Args)]
pub struct Request {
    /// The facilities; - is standard input
    pub file: PathBuf,

    #[command(flatten)]
    pub question: Question,

    #[command(flatten)]
    pub search: SearchArgs,

    #[command(flatten)]
    pub input: InputArgs,

    #[command(flatten)]
    pub units: UnitArgs,

    /// Whether to solve even though the question has a circle or an arc to score.
    #[arg(skip)]
    pub compare: bool,

    /// Where to save the search, and to resume it from.
    #[arg(skip)]
    pub checkpoint: Option<PathBuf>,

    #[arg(skip)]
    pub map: MapArgs,

    /// The GeoJSON of those names of shapes that are not files.
    #[arg(skip)]
    pub geometries: HashMap<PathBuf, String>,
}

impl Request {
    /// See [`Task::before_reading`].
    pub fn task(&self) -> Result<Task, Failure> {
        self.task_under(self.question.conditions.clone())
    }

    /// The same with other conditions.
    pub fn task_under(&self, conditions: Conditions) -> Result<Task, Failure> {
        if self.inputs().iter().filter(|&&path| path == Path::new("-")).count() > 1 {
            return Err(Failure::Refused(
                "standard input can be read only once, so give the shapes in a file".to_owned(),
            ));
        }
        let question = Question { conditions, ..self.question.clone() };
        Task::before_reading(&question, &self.search, &self.units, &self.input)
    }

    /// How to read the facilities, with the groups that the question needs.
    pub fn reading(&self) -> InputArgs {
        InputArgs { subgrouping: self.question.subgrouping(), ..self.input.clone() }
    }

    /// Every file that is read.
    pub fn inputs(&self) -> Vec<&Path> {
        let shapes = self.question.conditions.files().chain(&self.map.overlay);
        [&self.file].into_iter().chain(shapes).map(PathBuf::as_path).collect()
    }
}
