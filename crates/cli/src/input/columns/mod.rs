//! Works out what each column of a table holds, from its first rows.

mod choice;
mod comments;
mod headerless;
mod heading;
pub mod names;
mod parts;
pub mod position;
pub mod select;
mod shape;
mod units;

pub use heading::Heading;

use super::Request;
use super::collector::Context;
use super::error::{Result, quoted, refuse};
use super::record::{Record, Separator};
use crate::request::{InputArgs, Mark, Order};
use choice::Chooser;
use position::{AngleColumns, Position, Scratch};
use select::{Header, is_called};
use shape::Shape;

/// How many rows are looked at. Titles and the header must be among them.
pub const SAMPLE_ROWS: usize = 128;

/// The only names that make a column or a property the weight.
pub const WEIGHT_NAMES: [&str; 2] = ["weight", "w"];

pub struct Layout {
    pub separator: Separator,
    pub heading: Heading,
    pub position: Position,
    pub weight: Option<usize>,
    pub name: Option<usize>,
    pub group: Option<usize>,
    pub groups_by_segment: bool,
    pub shape: Shape,
    pub decimal: Option<Mark>,
    swap_advice: String,
    notes: Vec<String>,
}

impl Layout {
    pub(super) fn new(
        heading: &Heading,
        rows: &[&Record],
        separator: Separator,
        request: Request,
    ) -> Result<Self> {
        if heading.names.is_empty() && rows.is_empty() {
            refuse!("no facilities: there are no rows of data");
        }
        let args = request.args;
        let mut heading = heading.clone();
        let spread =
            heading.spread_over_angles(rows, separator).filter(|_| args.lat.is_none() && args.lon.is_none());
        let width = rows.iter().map(|row| row.cells.len()).fold(heading.names.len(), usize::max);
        let header = Header { names: &heading.names, width };
        let chooser = Chooser { header, rows, args };
        let position = spread.map_or_else(|| chooser.choose(), |spans| Ok(chooser.of_spans(&spans)))?;

        let mut used = position.columns();
        let weight = choose_weight(header, args, &used)?;
        let name = match &args.name {
            Some(wanted) => Some(header.select("--name", wanted)?),
            None => usual_name(header),
        };
        let groups_by_segment = request
            .group_by
            .is_some_and(|wanted| is_called(wanted, "segment") && header.select("", wanted).is_err());
        let group = request
            .group_by
            .filter(|_| !groups_by_segment)
            .map(|wanted| header.select("--group-by", wanted))
            .transpose()?;
        used.extend(weight);
        // A group in the last column takes in any words after it, so it cannot shift.
        used.extend(group.filter(|group| group + 1 < heading.names.len()));

        Ok(Self {
            separator,
            shape: Shape::new(&heading, rows, separator, &used, weight),
            swap_advice: swap_advice(&chooser, &position),
            notes: describe(&chooser, &position, weight, name),
            decimal: args.decimal,
            heading,
            position,
            weight,
            name,
            group,
            groups_by_segment,
        })
    }

    pub fn is_readable(&self, row: &Record, scratch: &mut Scratch) -> bool {
        self.shape.check(&row.cells).is_ok()
            && self.position.read(row, scratch).is_ok()
            && !scratch.positions.is_empty()
    }

    pub fn count_readable(&self, rows: &[&Record]) -> usize {
        let mut scratch = Scratch::default();
        rows.iter().filter(|row| self.is_readable(row, &mut scratch)).count()
    }

    pub fn context(&self) -> Context {
        Context {
            separator: self.separator,
            is_unordered: self.position.is_unordered(),
            groups_by_segment: self.groups_by_segment,
            swap_advice: self.swap_advice.clone(),
            notes: self.notes.clone(),
        }
    }
}

fn choose_weight(header: Header, args: &InputArgs, coordinates: &[usize]) -> Result<Option<usize>> {
    if let Some(wanted) = &args.weight {
        let column = header.select("--weight", wanted)?;
        if coordinates.contains(&column) {
            refuse!("--weight names {}, which holds a coordinate", header.describe(column));
        }
        return Ok(Some(column));
    }
    let mut named =
        header.columns_where(|name| WEIGHT_NAMES.iter().any(|usual| name.eq_ignore_ascii_case(usual)));
    named.retain(|column| !coordinates.contains(column));
    if let [one, other, ..] = named[..] {
        refuse!(
            "{} and {} could both be the weight; pass --weight",
            header.describe(one),
            header.describe(other)
        );
    }
    Ok(named.pop())
}

/// The column called "name", or else the only one with that word, such as "Volcano Name".
fn usual_name(header: Header) -> Option<usize> {
    let exact = header.names.iter().position(|name| name.eq_ignore_ascii_case("name"));
    exact.or_else(|| match header.columns_where(|name| names::has_word(&names::words(name), &["name"]))[..] {
        [column] => Some(column),
        _ => None,
    })
}

fn swap_advice(chooser: &Chooser, position: &Position) -> String {
    match position {
        Position::Angles(_) if chooser.header.names.is_empty() && chooser.args.lat.is_none() => {
            "check --order".to_owned()
        }
        Position::Angles([latitude, longitude]) => {
            format!(
                "if so, pass --lat {} --lon {}",
                chooser.flag_value(longitude.start),
                chooser.flag_value(latitude.start)
            )
        }
        Position::Pair(_, Some(Order::LatLon)) => "if so, pass --order lonlat".to_owned(),
        Position::Pair(_, Some(Order::LonLat)) => "if so, pass --order latlon".to_owned(),
        Position::Wkt(_) => "WKT puts longitude first".to_owned(),
        _ => "check the hemisphere letters".to_owned(),
    }
}

/// The notes that say which columns were used, and what was made of them.
fn describe(
    chooser: &Chooser,
    position: &Position,
    weight: Option<usize>,
    name: Option<usize>,
) -> Vec<String> {
    let header = chooser.header;
    let angle = |angle: &AngleColumns| {
        let mut text = header.describe(angle.start);
        if angle.extra > 0 {
            text += &format!(" to {}", header.describe(angle.start + angle.extra));
        }
        match angle.letters {
            Some(column) => format!("{text} with its hemisphere from {}", header.describe(column)),
            None if angle.is_reversed => format!("{text} negated as its header says"),
            None => text,
        }
    };
    let mut used = match position {
        Position::Angles([latitude, longitude]) => {
            format!("latitude from {}, longitude from {}", angle(latitude), angle(longitude))
        }
        Position::Unordered([first, second]) => {
            format!("coordinates from {} and {}", angle(first), angle(second))
        }
        Position::Pair(column, None) => format!("coordinates from {}", header.describe(*column)),
        Position::Pair(column, Some(Order::LatLon)) => {
            format!("latitude and then longitude from {}", header.describe(*column))
        }
        Position::Pair(column, Some(Order::LonLat)) => {
            format!("longitude and then latitude from {}", header.describe(*column))
        }
        Position::Wkt(column) => format!("WKT geometry from {}", header.describe(*column)),
        Position::Vector(columns) => {
            format!("unit vectors from {}", columns.map(|column| header.describe(column)).join(", "))
        }
    };
    for (role, column) in [("weight", weight), ("name", name)] {
        used.extend(column.map(|column| format!(", {role} from {}", header.describe(column))));
    }
    let mut notes = vec![used];
    let is_numbering =
        |row: &&Record| row.cells.iter().enumerate().all(|(column, cell)| cell.text.parse() == Ok(column));
    if let (true, Some(first)) = (header.names.is_empty(), chooser.rows.first().copied().filter(is_numbering))
    {
        notes.push(format!(
            "the first row, {}, is read as data; remove it if it numbers the columns",
            quoted(&first.display())
        ));
    }
    let coordinates = position.columns();
    let unused = || (0..header.names.len()).filter(|column| !coordinates.contains(column));
    let is_near_miss =
        |&column: &usize| names::has_word(&names::words(header.name(column)), &["weight", "weights", "wt"]);
    if weight.is_none()
        && let Some(column) = unused().find(is_near_miss)
    {
        notes.push(format!(
            "every weight is 1; to use {}, pass --weight {}",
            header.describe(column),
            chooser.flag_value(column)
        ));
    }
    if let Position::Angles([latitude, longitude]) = position {
        let order = if latitude.start < longitude.start { Order::LatLon } else { Order::LonLat };
        if chooser.args.order.is_some_and(|asked| asked != order) {
            notes.push(
                "--order was not used, since the columns are named; --lat and --lon override a header"
                    .to_owned(),
            );
        }
        if let Some(column) = unused().find(|&column| names::names_side(header.name(column))) {
            notes.push(format!(
                "{} was not used; the coordinates' own signs or letters give the hemisphere",
                header.describe(column)
            ));
        }
        let is_small =
            |row: &&Record| row.cell(longitude.start).text.parse().is_ok_and(|value: f64| value <= 24.0);
        if longitude.may_be_hours && chooser.rows.iter().all(is_small) {
            notes.push("right ascension is read as degrees; if it is in hours, multiply it by 15".to_owned());
        }
    }
    notes
}
