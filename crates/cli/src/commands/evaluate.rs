//! `girdle evaluate`.

use super::delivery::{self, OutputArgs};
use crate::failure::Failure;
use crate::request::{CertaintyArgs, Conditions, MapArgs, Request, ThreadArgs};
use crate::run::Ending;
use crate::terminal::Console;

const OWN: &str = "Your circle or arc";
const CONDITIONS: &str = "Conditions on the best one, for --compare";

const EXAMPLES: &str = "\
Examples:
  girdle evaluate towns.csv --center -33.9,18.4 --radius 40km --residuals misses.csv
  girdle evaluate track.csv --center 21.2,52.7 --circle great --compare
  girdle evaluate towns.csv --center -33.9,18.4 --radius 40km --compare --max-radius 50km
  girdle evaluate towns.csv --from Madrid --through Zaragoza --to Barcelona --compare
  girdle evaluate towns.csv --existing rail.geojson --objective coverage --within 10km
  girdle evaluate towns.csv --from Madrid --to Barcelona --avoid parks.gpkg --clearance 2km
  girdle evaluate tracks.csv --concentric track --center 62,-35 --compare";

/// Score a circle, an arc or a network that you already have, and compare it with the best one
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_args(reworded))]
pub struct Args {
    /// Also solve, and say how much the best one saves
    #[arg(long, help_heading = OWN)]
    compare: bool,

    #[command(flatten)]
    request: Request,

    #[command(flatten)]
    certainty: CertaintyArgs,

    #[command(flatten)]
    threads: ThreadArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    map: MapArgs,
}

/// Some conditions of `solve` describe what is scored. The others bind the best one, and mean nothing without it.
fn reworded(argument: clap::Arg) -> clap::Arg {
    match argument.get_id().as_str() {
        "center" => argument
            .help("The centre of your circle, or with --circle great its pole; an arc runs anticlockwise round it")
            .required_unless_present_any(["from", "to", "existing"])
            .help_heading(OWN),
        "avoid" | "enclose" | "clearance" => argument.help_heading("Conditions to check yours against, which bind the best one too"),
        "radius" => argument.help("The radius of your circle").help_heading(OWN),
        "from" => argument.help("Where your arc starts: LAT,LON or the name of a facility").help_heading(OWN),
        "to" => argument
            .help("Where it ends; it takes the shortest way, unless --through or --center bends it")
            .help_heading(OWN),
        "through" => argument
            .help("A place on your arc or, with --center, one that the best must pass through")
            .help_heading(OWN),
        "max_length" => {
            argument.help("Allow no longer arc [default: the length of yours]").help_heading(CONDITIONS)
        }
        "existing" => argument
            .help("A file of points, lines or polygons to score, alone or with your circle or arc; it may be repeated")
            .help_heading(OWN),
        "concentric" => argument
            .help("Score your --center, with the best radius for each value in COL or each segment, line or track")
            .help_heading(OWN),
        "min_radius" | "max_radius" | "circles" => argument.help_heading(CONDITIONS),
        "bootstrap" | "resample_by" | "confidence" | "test_great" | "seed" => {
            argument.help_heading("Uncertainty of the best one, for --compare")
        }
        _ => argument,
    }
}

impl Args {
    pub fn into_parts(self) -> (Request, ThreadArgs, OutputArgs) {
        let mut request = Request { compare: self.compare, map: self.map, ..self.request };
        let question = &mut request.question;
        let Conditions { center, from, to, .. } = &question.conditions;
        question.has_own = center.is_some() || from.is_some() || to.is_some();
        (question.is_evaluation, question.certainty) = (true, self.certainty);
        (request, self.threads, self.output)
    }

    pub fn run(self, console: &Console) -> Result<Ending, Failure> {
        let (request, threads, output) = self.into_parts();
        delivery::answer(&request, &threads, &output, console)
    }
}
