//! `girdle evaluate`.

use std::f64::consts::FRAC_PI_2;
use std::path::PathBuf;

use girdle_engine::{Circle, Control, Point};

use crate::failure::Failure;
use crate::output::{Outcome, OutputArgs};
use crate::request::{
    CircleKind, InputArgs, LatLon, ProblemArgs, Question, SearchArgs, ThreadArgs, UnitArgs,
};
use crate::run::{Ending, Task, point, pool};
use crate::terminal::{Console, progress, signals};

const EXAMPLES: &str = "\
Examples:
  girdle evaluate towns.csv --center -33.9,18.4 --radius 40km --residuals misses.csv
  girdle evaluate track.csv --center 21.2,52.7 --circle great --compare
  girdle evaluate towns.csv --center -33.9,18.4 --radius 40km --compare --max-radius 50km";

/// Score a circle that you already have, and compare it with the best one
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("radius", |arg| arg.help("The radius of your circle").help_heading("Your circle")))]
#[command(mut_args(only_with_compare))]
pub struct Args {
    /// The facilities; - is standard input
    file: PathBuf,

    /// The centre of your circle, or with --circle great its pole
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    #[arg(help_heading = "Your circle")]
    center: LatLon,

    /// Also solve, and say how much the best circle saves
    #[arg(long, help_heading = "Your circle")]
    compare: bool,

    #[command(flatten)]
    problem: ProblemArgs,

    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    threads: ThreadArgs,

    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    units: UnitArgs,

    #[command(flatten)]
    output: OutputArgs,
}

/// Conditions bind the best circle, and mean nothing without it.
fn only_with_compare(argument: clap::Arg) -> clap::Arg {
    match argument.get_id().as_str() {
        "min_radius" | "max_radius" | "through" => {
            argument.requires("compare").help_heading("Conditions on the best circle, for --compare")
        }
        _ => argument,
    }
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Ending, Failure> {
        let question = Question { center: Some(self.center), ..self.problem.question(&self.search) };
        let task = Task::new(question, &self.search, &self.units)?;
        let circle = own_circle(&task, point(self.center)?)?;
        self.output.check(&self.file, &[])?;

        pool::join_global(self.threads.threads)?;
        let table = super::read(&self.file, &self.input, console)?;
        signals::defer();
        let own = girdle_engine::evaluate(&task.problem(table.facilities()), circle)?;
        let best =
            self.compare.then(|| progress::solve(&task, &table, Control::default(), console)).transpose()?;
        self.output.write(&Outcome { best: best.as_ref(), ..task.outcome(&table, &own) })?;
        Ok(best.map_or(Ending::Finished, |best| best.status.into()))
    }
}

fn own_circle(task: &Task, center: Point) -> Result<Circle, Failure> {
    let refuse = |why: &str| Failure::Refused(why.to_owned());
    match (task.question.circle, task.question.radius.map(|radius| task.radius(radius))) {
        (CircleKind::Great, None | Some(FRAC_PI_2)) => Ok(Circle::great(center)),
        (CircleKind::Great, Some(_)) => Err(refuse("--circle great replaces --radius; give one of the two")),
        (CircleKind::Any, None) => Err(refuse("give your circle's --radius, or --circle great")),
        (CircleKind::Any, Some(radius)) => Circle::new(center, radius)
            .map_err(|_| refuse("--radius is more than half the circumference (180 degrees)")),
    }
}
