//! TSPLIB instances of type `GEO`, whose nodes are latitude and longitude as degrees.minutes.

use crate::input::bytes::blocks::Blocks;
use crate::input::cells::number;
use crate::input::error::{Result, quoted, refuse};
use crate::input::facilities::intake::{self, Intake};
use crate::input::facilities::table::Table;
use crate::input::layout::Heading;
use crate::input::limits;
use crate::input::options::Options;
use crate::input::rows::record::{Cell, Record, Separator, trim};
use crate::request::AngleUnit;

#[derive(Default)]
struct Instance {
    is_geo: bool,
    dimension: Option<usize>,
    nodes: usize,
    is_in_nodes: bool,
    has_ended: bool,
}

pub fn read(blocks: &mut Blocks, options: Options) -> Result<Table> {
    let args = options.args;
    let names_column = args.names_position() || args.weight.is_some() || args.name.is_some();
    if names_column || args.angle_unit.is_some_and(|unit| unit != AngleUnit::Deg) {
        refuse!("a TSPLIB instance has no columns or orientations for flags to name, and no --angle-unit");
    }
    if let Some(flag) =
        args.subgrouping.as_ref().map(|own| own.flag).or(options.group_by.and(Some("--group-by")))
    {
        refuse!("a TSPLIB instance has no groups for {flag}");
    }
    intake::read(options, Separator::Delimiter(b','), |intake| {
        intake.heading = Some(Heading::declared(["name", "", ""].map(str::to_owned).into(), Some([1, 2])));
        intake
            .evidence
            .note("TSPLIB GEO nodes: latitude and longitude as degrees.minutes, named by their numbers");
        let mut instance = Instance::default();
        blocks.for_each_line(|line, text| instance.read_line(line, trim(text), intake))?;
        instance.check_type()?;
        match (instance.dimension, instance.nodes) {
            (Some(dimension), nodes) if dimension != nodes => {
                refuse!("DIMENSION is {dimension}, but there are {nodes} nodes; the file may be cut short")
            }
            _ => Ok(()),
        }
    })
}

impl Instance {
    fn check_type(&self) -> Result<()> {
        if !self.is_geo {
            refuse!(
                "this TSPLIB instance does not say EDGE_WEIGHT_TYPE: GEO, so its nodes may not be degrees"
            );
        }
        Ok(())
    }

    fn read_line(&mut self, line: u32, text: &str, intake: &mut Intake) -> Result<()> {
        let (key, value) = text.split_once(':').map_or((text, ""), |(key, value)| (key.trim(), value.trim()));
        match key {
            "" => {}
            _ if self.has_ended => refuse!("line {line}: {} comes after EOF", quoted(text)),
            "EOF" => self.has_ended = true,
            "EDGE_WEIGHT_TYPE" if value == "GEO" => self.is_geo = true,
            "EDGE_WEIGHT_TYPE" => refuse!(
                "line {line}: this TSPLIB instance has EDGE_WEIGHT_TYPE {}; only GEO instances hold latitudes \
                 and longitudes in degrees",
                quoted(value)
            ),
            "DIMENSION" => {
                let Ok(dimension) = value.parse() else {
                    refuse!("line {line}: {} is not a count", quoted(value))
                };
                limits::check_count(dimension)?;
                self.dimension = Some(dimension);
            }
            "NODE_COORD_SECTION" => {
                self.check_type()?;
                self.is_in_nodes = true;
            }
            _ if key.ends_with("_SECTION") => self.is_in_nodes = false,
            _ if self.is_in_nodes => {
                self.nodes += 1;
                read_node(line, text, intake)?;
            }
            _ => {}
        }
        Ok(())
    }
}

fn read_node(line: u32, raw: &str, intake: &mut Intake) -> Result<()> {
    let mut cells: Vec<_> = raw.split_whitespace().take(limits::COLUMNS).map(Cell::plain).collect();
    let angles = [1, 2].map(|column| Some(degrees_and_minutes(cells.get(column)?.text)?.to_string()));
    for (cell, degrees) in cells.iter_mut().skip(1).zip(&angles) {
        cell.text = degrees.as_deref().unwrap_or(cell.text);
    }
    intake.push(&Record { line, raw, cells, ..Record::default() })
}

/// The degrees truncate towards zero. Minutes of 60 or more carry over, as in TSPLIB's own formula:
/// the published instance ali535 has such entries.
fn degrees_and_minutes(text: &str) -> Option<f64> {
    let value = number::parse_plain(text)?;
    // Rounding to a billionth of a minute removes the error of the binary fraction.
    let minutes = (value.fract() * 1e11).round() / 1e9;
    Some((value.trunc() * 60.0 + minutes) / 60.0)
}
