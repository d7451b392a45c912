//! TSPLIB instances of type `GEO`, whose nodes are latitude and longitude as degrees.minutes.

use super::Request;
use super::cells::angle::{self, Angle};
use super::cells::number;
use super::collector::{self, Collector, Context};
use super::error::{Result, quoted, refuse};
use super::problem::Problem;
use super::stream::blocks::Blocks;
use super::stretch::{Stretch, Weight};
use super::table::Table;

#[derive(Default)]
struct Instance {
    is_geo: bool,
    dimension: Option<usize>,
    nodes: usize,
    is_in_nodes: bool,
    has_ended: bool,
}

pub(super) fn read(blocks: &mut Blocks, request: Request) -> Result<Table> {
    let args = request.args;
    if args.lat.is_some()
        || args.lon.is_some()
        || args.weight.is_some()
        || args.name.is_some()
        || request.group_by.is_some()
    {
        refuse!(
            "a TSPLIB instance has no columns for --lat, --lon, --weight, --name or --group-by to choose"
        );
    }
    let note = "TSPLIB GEO nodes: latitude and longitude as degrees.minutes, named by their numbers";
    let mut collector =
        Collector::new(args, Context::fixed("TSPLIB puts latitude first", vec![note.to_owned()]));
    let mut instance = Instance::default();
    for block in blocks {
        let block = block?;
        let mut stretch = Stretch::default();
        for (line, text) in (block.first_line..).zip(block.text.lines()) {
            instance.read_line(line, super::record::trim(text), &mut stretch)?;
        }
        collector.absorb(stretch)?;
    }
    instance.check_type()?;
    if let Some(dimension) = instance.dimension.filter(|&dimension| dimension != instance.nodes) {
        refuse!(
            "DIMENSION is {dimension}, but there are {} nodes; the file may be cut short",
            instance.nodes
        );
    }
    collector.finish()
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

    fn read_line(&mut self, line: u32, text: &str, stretch: &mut Stretch) -> Result<()> {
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
                collector::check_count(dimension)?;
                self.dimension = Some(dimension);
            }
            "NODE_COORD_SECTION" => {
                self.check_type()?;
                self.is_in_nodes = true;
            }
            _ if key.ends_with("_SECTION") => self.is_in_nodes = false,
            _ if self.is_in_nodes => {
                self.nodes += 1;
                read_node(line, text, stretch);
            }
            _ => {}
        }
        Ok(())
    }
}

fn read_node(line: u32, text: &str, stretch: &mut Stretch) {
    let mut words = text.split_whitespace();
    let [Some(node), Some(latitude), Some(longitude), None] = [(); 4].map(|()| words.next()) else {
        let problem = Problem::Width { found: text.split_whitespace().count(), expected: 3 };
        return stretch.findings.fault(line, problem, || (String::new(), text.to_owned()));
    };
    let cells = [latitude, longitude];
    let position = match cells.map(degrees_and_minutes) {
        [None, _] => Err((0, Problem::NotANumber)),
        [_, None] => Err((1, Problem::NotANumber)),
        [Some(latitude), Some(longitude)] => {
            angle::check([latitude, longitude]).map(|()| [latitude, longitude])
        }
    };
    match position {
        Ok(position) => {
            stretch.label(node, "");
            stretch.push(line, &[position], Weight::ONE);
        }
        Err((which, problem)) => stretch
            .findings
            .fault(line, problem, || (format!("column {}", which + 2), cells[which].to_owned())),
    }
}

/// The degrees truncate towards zero. Minutes of 60 or more carry over, as in TSPLIB's own formula:
/// the published instance ali535 has such entries.
fn degrees_and_minutes(text: &str) -> Option<Angle> {
    let value = number::parse_plain(text)?;
    // Rounding to a billionth of a minute removes the error of the binary fraction.
    let minutes = (value.fract() * 1e11).round() / 1e9;
    Some(Angle::from((value.trunc() * 60.0 + minutes) / 60.0))
}
