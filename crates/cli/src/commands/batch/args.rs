//! The options of a batch.

use std::path::PathBuf;

use super::folder::FileKind;
use super::shard::Shard;
use crate::request::{
    CertaintyArgs, CircleKind, Conditions, InputArgs, Listed, MapArgs, Objective, SearchArgs, ThreadArgs,
    UnitArgs,
};

fn examples() -> String {
    let [first, second] = Objective::EXAMPLES;
    format!(
        "Examples:
  girdle batch data/*.csv --objective {first},{second} --circle any,great --output results.jsonl
  girdle batch cities.csv --group-by country --time-limit 10m --output countries.jsonl
  girdle batch towns.csv --max-length 100km..1000km --output-dir maps --output lengths.jsonl
  girdle batch faults/*.txt --group-by segment --shard 3/8 --output part-3.jsonl"
    )
}

/// Solve every combination of files, groups and problems; run it again to resume
#[derive(clap::Args)]
#[command(after_help = examples())]
pub struct Args {
    /// The files of facilities
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// The results file, one JSON result a line. Jobs that it holds as finished are not run again
    #[arg(long, short, value_name = "FILE", help_heading = "Batch")]
    pub output: PathBuf,

    /// One job for each value of this column or property, or `segment` for GMT segments
    #[arg(long, value_name = "COL", help_heading = "Batch")]
    pub group_by: Option<String>,

    /// Run only part K of N, with K from 1
    #[arg(long, value_name = "K/N", default_value = "1/1", help_heading = "Batch")]
    pub shard: Shard,

    /// Write each job's map and layers into this folder
    #[arg(long, value_name = "DIR", help_heading = "Batch")]
    pub output_dir: Option<PathBuf>,

    /// Which files each job gets there; a list with commas [default: svg,gpkg]
    #[arg(
        long,
        value_enum,
        value_name = "KINDS",
        value_delimiter = ',',
        requires = "output_dir",
        help_heading = "Batch"
    )]
    pub save: Vec<FileKind>,

    /// What to minimise; a list with commas
    #[arg(long, value_enum, value_delimiter = ',', default_values_t = [Objective::default()])]
    #[arg(help_heading = "Problem")]
    pub objective: Vec<Objective>,

    /// Which circles are allowed; a list such as any,great
    #[arg(long, value_enum, value_delimiter = ',', default_value = "any", help_heading = "Problem")]
    #[arg(default_value_if("altitude", clap::builder::ArgPredicate::IsPresent, "great"))]
    pub circle: Vec<CircleKind>,

    #[command(flatten, next_help_heading = "Problem")]
    pub conditions: Listed<Conditions>,

    #[command(flatten)]
    pub certainty: CertaintyArgs,

    #[command(flatten)]
    pub search: SearchArgs,

    #[command(flatten)]
    pub threads: ThreadArgs,

    #[command(flatten)]
    pub input: InputArgs,

    #[command(flatten)]
    pub units: UnitArgs,

    #[command(flatten)]
    pub map: MapArgs,
}
