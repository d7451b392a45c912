//! `girdle solve`.

use std::path::PathBuf;

use super::delivery::{self, OutputArgs};
use crate::failure::Failure;
use crate::request::{CertaintyArgs, MapArgs, Objective, Request, ThreadArgs};
use crate::run::Ending;
use crate::terminal::Console;

fn examples() -> String {
    let [_, objective] = Objective::EXAMPLES;
    format!(
        "Examples:
  girdle solve cities.csv --weight population --map cities.svg
  girdle solve stations.csv --objective {objective} --circle great -o result.json
  girdle solve towns.csv --objective coverage --within 100km --weight population
  girdle solve towns.csv --objective coverage --within 10km --max-length 400km --from Madrid
  girdle solve towns.csv --max-length 400km --circle great --circles 3 --existing rail.geojson
  girdle solve towns.csv --radius 40km --through -33.9,18.4
  girdle solve towns.csv --max-radius 40km --enclose Paris --clearance 10km
  girdle solve towns.csv --max-length 400km --avoid parks.gpkg
  girdle solve tracks.csv --concentric track --objective squares --bootstrap 1000
  girdle solve bedding.csv --objective squares --bootstrap 1000 --test-great --map net.svg
  girdle solve big.csv --time-limit 8h --checkpoint big.checkpoint"
    )
}

/// Find the best circle or arc for the facilities in a file, and prove that it is the best
#[derive(clap::Args)]
#[command(after_help = examples())]
pub struct Args {
    #[command(flatten)]
    request: Request,

    #[command(flatten)]
    certainty: CertaintyArgs,

    #[command(flatten)]
    threads: ThreadArgs,

    /// Save progress here, and resume from here; it is removed when the solve finishes
    #[arg(long, value_name = "FILE", help_heading = "Search")]
    checkpoint: Option<PathBuf>,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    map: MapArgs,
}

impl Args {
    pub fn into_parts(self) -> (Request, ThreadArgs, OutputArgs) {
        let mut request = Request { checkpoint: self.checkpoint, map: self.map, ..self.request };
        request.question.certainty = self.certainty;
        (request, self.threads, self.output)
    }

    pub fn run(self, console: &Console) -> Result<Ending, Failure> {
        let (request, threads, output) = self.into_parts();
        delivery::answer(&request, &threads, &output, console)
    }
}
