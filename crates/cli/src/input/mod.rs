//! Reads facilities from a file.

mod args;
mod error;
mod labels;
mod table;

use std::io::Read;
use std::path::Path;

use girdle_engine::Facility;
use girdle_geom::Point;

pub use args::InputArgs;
pub use error::InputError;
pub use table::Table;

/// Reads a file, or standard input if `path` is `-`.
pub fn read(path: &Path, args: &InputArgs, group_by: Option<&str>) -> Result<Table, InputError> {
    read_delimited(path, args, group_by)
        .map_err(|error| InputError { file: path.display().to_string(), message: error.to_string() })
}

fn read_delimited(path: &Path, args: &InputArgs, group_by: Option<&str>) -> anyhow::Result<Table> {
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        std::io::stdin().read_to_end(&mut bytes)?;
    } else {
        bytes = std::fs::read(path)?;
    }
    let mut reader = csv::ReaderBuilder::new().delimiter(args.delimiter.unwrap_or(b',')).from_reader(&*bytes);
    let header = reader.headers()?.clone();
    let find = |flag: Option<&str>, usual: &str| {
        let wanted = flag.unwrap_or(usual);
        match header.iter().position(|name| name.eq_ignore_ascii_case(wanted)) {
            None if flag.is_some() => Err(anyhow::anyhow!("no column {wanted:?}")),
            found => Ok(found),
        }
    };
    let (Some(lat), Some(lon)) = (find(args.lat.as_deref(), "lat")?, find(args.lon.as_deref(), "lon")?)
    else {
        anyhow::bail!("no lat and lon columns");
    };
    let (weight, name) = (find(args.weight.as_deref(), "weight")?, find(args.name.as_deref(), "name")?);
    let group = find(group_by, "")?;
    let mut table = Table { digest: xxhash_rust::xxh3::xxh3_128(&bytes), ..Table::default() };
    for record in reader.records() {
        let record = record?;
        let row = record.position().map_or(0, csv::Position::line);
        let number = |column: usize| {
            record[column].parse::<f64>().map_err(|_| anyhow::anyhow!("line {row}: not a number"))
        };
        let (latitude, longitude) = (number(lat)?, number(lon)?);
        let index = table.facilities.len();
        table.names.set_from(index, name.map_or("", |column| &record[column]));
        table.groups.set_from(index, group.map_or("", |column| &record[column]));
        let point = Point::from_degrees(latitude, longitude)?;
        table.facilities.push(Facility::new(point, weight.map_or(Ok(1.0), number)?)?);
        table.sources.push(table::Source { row, latitude, longitude });
    }
    anyhow::ensure!(!table.facilities.is_empty(), "no facilities");
    Ok(table)
}
