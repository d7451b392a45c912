//! The ways in which a row can give its position, and how each is read.

use crate::input::cells::angle::{self, Angle, Axis};
use crate::input::cells::{number, pair, wkt};
use crate::input::problem::Problem;
use crate::input::record::{CellKind, Record};
use crate::request::Order;

/// Rounding each part to three decimals changes a unit vector's length by at most 0.00087.
const UNIT_TOLERANCE: f64 = 1e-3;

/// A problem, and the column that has it.
pub type Fault = (usize, Problem);

#[derive(Clone, Debug)]
pub enum Position {
    /// Latitude and longitude.
    Angles([AngleColumns; 2]),
    /// Two angles whose order the whole file must show.
    Unordered([AngleColumns; 2]),
    /// Both angles in one cell. With no order, the whole file must show it.
    Pair(usize, Option<Order>),
    Wkt(usize),
    Vector([usize; 3]),
}

/// The cells that make one angle.
#[derive(Clone, Debug, Default)]
pub struct AngleColumns {
    pub start: usize,
    /// How many more cells, of minutes, seconds or a letter, are read with the first as one text.
    pub extra: usize,
    /// A column of hemisphere letters, which a sign may repeat but not contradict.
    pub letters: Option<usize>,
    /// Whether the header counts southwards or westwards.
    pub is_reversed: bool,
    /// Whether it is a right ascension, for which 12:30:00 usually means hours.
    pub may_be_hours: bool,
}

/// Space that is reused from row to row.
#[derive(Default)]
pub struct Scratch {
    /// What the last row gave: latitude and longitude, or two angles as written if unordered.
    pub positions: Vec<[Angle; 2]>,
    /// Whether those are the vertices of lines or polygons.
    pub are_vertices: bool,
    text: String,
}

impl Position {
    pub fn is_unordered(&self) -> bool {
        matches!(self, Self::Unordered(_) | Self::Pair(_, None))
    }

    /// Every column that is read.
    pub fn columns(&self) -> Vec<usize> {
        match self {
            Self::Angles(angles) | Self::Unordered(angles) => angles
                .iter()
                .flat_map(|angle| (angle.start..=angle.start + angle.extra).chain(angle.letters))
                .collect(),
            Self::Pair(column, _) | Self::Wkt(column) => vec![*column],
            Self::Vector(columns) => columns.to_vec(),
        }
    }

    /// The value that starts in a column, for a message.
    pub fn text_at(&self, row: &Record, column: usize) -> String {
        let extra = match self {
            Self::Angles(angles) | Self::Unordered(angles) => {
                angles.iter().find(|angle| angle.start == column).map_or(0, |angle| angle.extra)
            }
            _ => 0,
        };
        row.joined(column..column + extra + 1)
    }

    /// Reads and checks a row's positions into `scratch`.
    #[inline]
    pub fn read(&self, row: &Record, scratch: &mut Scratch) -> Result<(), Fault> {
        scratch.positions.clear();
        let (mut angles, mut columns) = match self {
            Self::Angles([first, second]) | Self::Unordered([first, second]) => (
                [first.read(row, &mut scratch.text)?, second.read(row, &mut scratch.text)?],
                [first.start, second.start],
            ),
            &Self::Pair(column, order) => {
                (read_pair(row, column, order).map_err(|problem| (column, problem))?, [column; 2])
            }
            &Self::Wkt(column) => return read_wkt(row, column, scratch).map_err(|problem| (column, problem)),
            &Self::Vector(columns) => (read_vector(row, columns)?, [columns[0]; 2]),
        };
        scratch.positions.push(angles);
        if self.is_unordered() && looks_like_lon_lat(angles) {
            angles.reverse();
            columns.reverse();
        }
        angle::check(angles).map_err(|(which, problem)| (columns[which], problem))
    }
}

/// Picks the order in which a pair is valid, if it is in either.
#[inline]
pub fn looks_like_lon_lat([first, second]: [Angle; 2]) -> bool {
    match (first.axis, second.axis) {
        (Some(axis), _) => axis == Axis::Longitude,
        (_, Some(axis)) => axis == Axis::Latitude,
        _ => first.degrees.abs() > second.degrees.abs(),
    }
}

impl AngleColumns {
    pub fn at(start: usize) -> Self {
        Self { start, ..Self::default() }
    }

    /// Whether a plain number in the first cell is the angle.
    pub fn is_plain(&self) -> bool {
        self.extra == 0 && self.letters.is_none() && !self.is_reversed
    }

    #[inline]
    fn read(&self, row: &Record, buffer: &mut String) -> Result<Angle, Fault> {
        let cell = row.cell(self.start);
        let here = |problem| (self.start, problem);
        let mut text = cell.value().map_err(here)?;
        if self.extra > 0 {
            buffer.clear();
            for column in self.start..=self.start + self.extra {
                buffer.push_str(row.cell(column).value().map_err(|problem| (column, problem))?);
                buffer.push(' ');
            }
            text = buffer.trim_end();
        }
        let mut angle = angle::parse(text).map_err(here)?;
        if cell.kind == CellKind::Number {
            angle.mark = None;
        }
        if self.may_be_hours && number::parse(text).is_none() && !text.contains(['°', 'd']) {
            return Err(here(Problem::MaybeHours));
        }
        if let Some(column) = self.letters {
            let letter = row.cell(column).value().map_err(|problem| (column, problem))?;
            let problem =
                if angle::is_east_or_west(letter) { Problem::EastOrWest } else { Problem::NotAHemisphere };
            let (axis, side) = angle::hemisphere(letter).ok_or((column, problem))?;
            let has_side = angle.degrees < 0.0 || angle.axis.is_some();
            if has_side && angle.degrees * side < 0.0 {
                return Err(here(Problem::SignAndLetter));
            }
            // NMEA writes 0 degrees 30 minutes as 0030.0, with the letter in the next cell.
            if text.bytes().take_while(u8::is_ascii_digit).count() > 3 {
                return Err(here(Problem::Packed));
            }
            angle = Angle { degrees: angle.degrees.copysign(side), axis: angle.axis.or(Some(axis)), ..angle };
        } else if self.is_reversed && angle.axis.is_none() {
            if angle.degrees < 0.0 {
                return Err(here(Problem::SignAndHeader));
            }
            angle.degrees = -angle.degrees;
        }
        Ok(angle)
    }
}

fn read_pair(row: &Record, column: usize, order: Option<Order>) -> Result<[Angle; 2], Problem> {
    let [first, second] = pair::parse(row.cell(column).value()?)?;
    let is_reversed = match (order, first.axis) {
        (None, _) => false,
        (_, Some(axis)) => axis == Axis::Longitude,
        (Some(order), None) => order == Order::LonLat,
    };
    Ok(if is_reversed { [second, first] } else { [first, second] })
}

/// An empty cell is how GIS programs export a null geometry.
fn read_wkt(row: &Record, column: usize, scratch: &mut Scratch) -> Result<(), Problem> {
    scratch.are_vertices = match row.cell(column).value() {
        Err(Problem::Missing) if column < row.cells.len() || row.raw.is_empty() => false,
        text => wkt::parse(text?, &mut scratch.positions)?,
    };
    scratch.positions.iter().try_for_each(|&angles| angle::check(angles).map_err(|(_, problem)| problem))
}

pub fn read_xyz(row: &Record, columns: [usize; 3]) -> Result<[f64; 3], Fault> {
    let [x, y, z] = columns.map(|column| {
        let number = row.cell(column).value().and_then(|text| number::parse(text).ok_or(Problem::NotANumber));
        number.map(|number| number.value).map_err(|problem| (column, problem))
    });
    Ok([x?, y?, z?])
}

pub fn length([x, y, z]: [f64; 3]) -> f64 {
    (x * x + y * y + z * z).sqrt()
}

pub fn is_unit(vector: [f64; 3]) -> bool {
    (length(vector) - 1.0).abs() <= UNIT_TOLERANCE
}

fn read_vector(row: &Record, columns: [usize; 3]) -> Result<[Angle; 2], Fault> {
    let vector = read_xyz(row, columns)?;
    let point = girdle_geom::Point::from_xyz(vector).ok().filter(|_| is_unit(vector));
    let point = point.ok_or((columns[0], Problem::NotUnit))?;
    let mark = angle::parse(row.cell(columns[0]).text).ok().and_then(|angle| angle.mark);
    let mark = mark.filter(|_| row.cell(columns[0]).kind != CellKind::Number);
    Ok([point.latitude_degrees(), point.longitude_degrees()].map(|degrees| Angle {
        degrees,
        axis: None,
        mark,
    }))
}
