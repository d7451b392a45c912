//! The ways in which a row can give its position, and how each is read.

use super::orientation::Orientation;
use crate::input::cells::angle::{self, Angle, Axis, Notation};
use crate::input::cells::flaw::{Fault, Flaw};
use crate::input::cells::geometry::Geometry;
use crate::input::cells::{geojson, number, pair, wkt};
use crate::input::crs;
use crate::input::rows::record::{Cell, CellKind, Record};
use crate::request::{Convention, Order};

/// Rounding each part to three decimals changes a unit vector's length by at most 0.00087.
const UNIT_TOLERANCE: f64 = 1e-3;

#[derive(Clone, Debug)]
pub enum Position {
    /// Latitude and longitude.
    Angles([AngleColumns; 2]),
    /// Two angles whose order the whole file must show.
    Unordered([AngleColumns; 2]),
    /// Both angles in one cell. With no order, the whole file must show it.
    Pair(usize, Option<Order>, [Unit; 2]),
    /// The row's own geometry, or else WKT or GeoJSON in a cell.
    Geometry(usize),
    Vector([usize; 3]),
    /// A line, a plane or a direction, whose plunge stands for a latitude and whose trend for a longitude.
    Orientation(Orientation),
}

/// The cells that make one angle.
#[derive(Clone, Debug, Default)]
pub struct AngleColumns {
    pub start: usize,
    /// More cells, of minutes, seconds or a letter, that are read with the first as one text.
    pub parts: Vec<usize>,
    /// A column of hemisphere letters or signs, which the angle may repeat but not contradict.
    pub side: Option<usize>,
    /// Whether that column holds minus signs only, and leaves the plus out.
    pub is_plus_implied: bool,
    /// Whether the header counts southwards or westwards.
    pub is_reversed: bool,
    pub unit: Unit,
}

/// The unit of the angles in a column that do not carry their own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Unit {
    #[default]
    Degrees,
    Radians,
    Hours,
    /// A right ascension with no unit. By custom `12:30:00` is in hours and `12.5` in degrees.
    Ascension {
        is_sexagesimal: bool,
    },
}

/// Space that is reused from row to row.
#[derive(Default)]
pub struct Scratch {
    /// What the last row gave: latitude and longitude, or two angles as written if unordered.
    pub positions: Vec<[Angle; 2]>,
    /// Whether those are the vertices of lines or polygons.
    pub are_vertices: bool,
    /// Whether one of them was 0,0 before it was converted.
    pub was_at_origin: bool,
    /// Whether the shift of its datum is only roughly known there.
    pub is_rough: bool,
    /// Whether the right-hand rule had to stand in for a letter.
    pub lacks_side: bool,
    text: String,
    geometry: Geometry,
    /// The last coordinate system that a row named, and whether the row could be used.
    verdict: Option<(String, bool)>,
}

impl Scratch {
    /// The last row's own, or the one in its cell.
    pub fn geometry<'a>(&'a self, row: &Record<'a>) -> &'a Geometry {
        row.geometry.unwrap_or(&self.geometry)
    }

    /// The coordinate system that the last row named.
    pub fn system<'a>(&'a self, row: &Record<'a>) -> Option<&'a str> {
        self.geometry(row).system.as_deref()
    }

    /// Checks that system. Understanding one is slow, and most rows repeat the last.
    pub fn check_system(&mut self, row: &Record, admits: impl Fn(Option<&str>) -> bool) -> Result<(), Flaw> {
        let is_admitted = match (self.system(row), &self.verdict) {
            (None, _) => self.positions.is_empty() || admits(None),
            (Some(own), Some((last, verdict))) if own == last => *verdict,
            (Some(own), _) => {
                let verdict = (own.to_owned(), admits(Some(own)));
                self.verdict.insert(verdict).1
            }
        };
        if is_admitted { Ok(()) } else { Err(Flaw::ForeignSystem) }
    }
}

impl Position {
    pub fn is_unordered(&self) -> bool {
        matches!(self, Self::Unordered(_) | Self::Pair(_, None, _))
    }

    pub fn convention(&self) -> Option<Convention> {
        if let Self::Orientation(orientation) = self { Some(orientation.convention) } else { None }
    }

    #[inline]
    pub fn units(&self) -> [Unit; 2] {
        match self {
            Self::Angles(angles) | Self::Unordered(angles) => [angles[0].unit, angles[1].unit],
            Self::Pair(.., units) => *units,
            _ => Default::default(),
        }
    }

    /// Whether two angles are in range, in an order that they may have.
    #[inline]
    pub fn admits(&self, [first, second]: [Angle; 2]) -> bool {
        let fits = |north: Angle, east: Angle| north.can_be(Axis::Latitude) & east.can_be(Axis::Longitude);
        fits(first, second) | (self.is_unordered() & fits(second, first))
    }

    /// Every column that is read.
    pub fn columns(&self) -> Vec<usize> {
        match self {
            Self::Angles(angles) | Self::Unordered(angles) => {
                angles.iter().flat_map(|angle| angle.cells().chain(angle.side)).collect()
            }
            Self::Pair(column, ..) | Self::Geometry(column) => vec![*column],
            Self::Vector(columns) => columns.to_vec(),
            Self::Orientation(orientation) => orientation.used_columns(),
        }
    }

    /// The value that starts in a column, for a message.
    pub fn text_at(&self, row: &Record, column: usize) -> String {
        if let Some(geometry) = row.geometry.filter(|_| self.columns() == [column]) {
            let stray =
                || geometry.vertices.iter().find(|&&[x, y]| angle::check([y.into(), x.into()]).is_err());
            let value = geometry.fault.as_ref().map(|(_, value)| value.clone());
            return value.or_else(|| stray().map(|[x, y]| format!("{x} {y}"))).unwrap_or_default();
        }
        let (Self::Angles(angles) | Self::Unordered(angles)) = self else {
            return row.cell(column).label().into();
        };
        let angle = angles.iter().find(|angle| angle.start == column);
        row.joined(angle.unwrap_or(&AngleColumns::at(column)).cells())
    }

    /// Reads and checks a row's positions into `scratch`, as degrees.
    #[inline]
    pub fn read(&self, row: &Record, scratch: &mut Scratch) -> Result<(), Fault> {
        self.read_raw(row, scratch)?;
        if let &Self::Geometry(column) = self {
            scratch.check_system(row, |own| own.is_none_or(crs::is_plain)).map_err(|flaw| (column, flaw))?;
        }
        self.check(scratch)
    }

    /// Reads them in whatever coordinate system they are.
    #[inline]
    pub fn read_raw(&self, row: &Record, scratch: &mut Scratch) -> Result<(), Fault> {
        scratch.positions.clear();
        let angles = match self {
            Self::Angles([first, second]) | Self::Unordered([first, second]) => {
                [first.read(row, &mut scratch.text)?, second.read(row, &mut scratch.text)?]
            }
            &Self::Pair(column, order, units) => {
                read_pair(row, column, order, units).map_err(|flaw| (column, flaw))?
            }
            &Self::Geometry(column) => {
                return read_geometry(row, column, scratch).map_err(|flaw| (column, flaw));
            }
            &Self::Vector(columns) => read_vector(row, columns)?,
            Self::Orientation(orientation) => {
                let (angles, lacks_side) = orientation.read(row)?;
                scratch.lacks_side = lacks_side;
                angles
            }
        };
        scratch.positions.push(angles);
        Ok(())
    }

    #[inline]
    pub fn check(&self, scratch: &Scratch) -> Result<(), Fault> {
        scratch.positions.iter().try_for_each(|&angles @ [first, second]| {
            let is_reversed = self.is_unordered() && looks_like_lon_lat(angles);
            angle::check(if is_reversed { [second, first] } else { angles })
                .map_err(|(which, flaw)| (self.start(which ^ usize::from(is_reversed)), flaw))
        })
    }

    /// The first column of the first coordinate, 0, or of the second, 1.
    pub fn start(&self, which: usize) -> usize {
        match self {
            Self::Angles(angles) | Self::Unordered(angles) => angles[which].start,
            Self::Pair(column, ..) | Self::Geometry(column) | Self::Vector([column, ..]) => *column,
            Self::Orientation(orientation) => orientation.columns[1 - which],
        }
    }
}

/// Picks the order in which a pair is valid, if it is in either.
#[inline]
fn looks_like_lon_lat([first, second]: [Angle; 2]) -> bool {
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

    /// The columns that are read as one text.
    pub fn cells(&self) -> impl Iterator<Item = usize> {
        [self.start].into_iter().chain(self.parts.iter().copied())
    }

    /// Those columns as `--lat` or `--lon` takes them.
    pub fn flag_value(&self) -> String {
        self.cells().map(|column| (column + 1).to_string()).collect::<Vec<_>>().join("+")
    }

    /// Whether a plain number in the first cell is the angle in its unit.
    pub fn is_one_number(&self) -> bool {
        self.parts.is_empty() && self.side.is_none() && !self.is_reversed
    }

    #[inline]
    fn read(&self, row: &Record, buffer: &mut String) -> Result<Angle, Fault> {
        let cell = row.cell(self.start);
        let here = |flaw| (self.start, flaw);
        let mut text = cell.value().map_err(here)?;
        if !self.parts.is_empty() {
            buffer.clear();
            for column in self.cells() {
                buffer.extend([row.cell(column).value().map_err(|flaw| (column, flaw))?, " "]);
            }
            text = buffer.trim_end();
        }
        let mut angle = angle::parse(text).map_err(here)?;
        if let CellKind::SignFlipped(axis) = cell.kind {
            (angle.degrees, angle.axis) = (-angle.degrees, Some(axis));
        }
        if let Some(column) = self.side {
            let is_plus = self.is_plus_implied && row.cell(column).text.is_empty();
            let (axis, side) = if is_plus { Ok((None, 1.0)) } else { read_side(row.cell(column)) }
                .map_err(|flaw| (column, flaw))?;
            if (angle.degrees < 0.0 || angle.axis.is_some()) && angle.degrees * side < 0.0 {
                return Err(here(Flaw::SignAndLetter));
            }
            // NMEA writes 0 degrees 30 minutes as 0030.0, with the letter in the next cell.
            if let Some(axis) = axis.filter(|_| angle.axis.is_none() && angle::is_packed(text)) {
                angle = angle::read_packed(text, axis).map_err(here)?;
            }
            angle = Angle { degrees: angle.degrees.copysign(side), axis: angle.axis.or(axis), ..angle };
        } else if self.is_reversed && angle.axis.is_none() {
            if angle.degrees < 0.0 {
                return Err(here(Flaw::SignAndHeader));
            }
            angle.degrees = -angle.degrees;
        }
        if cell.is_stored_number() {
            angle.mark = None;
        }
        self.unit.convert(angle).map_err(here)
    }
}

impl Unit {
    /// Its name, unless it is degrees.
    pub fn name(self) -> Option<&'static str> {
        match self {
            Self::Radians => Some("radians"),
            Self::Hours | Self::Ascension { is_sexagesimal: true } => Some("hours"),
            Self::Degrees | Self::Ascension { is_sexagesimal: false } => None,
        }
    }

    #[inline]
    pub fn convert(self, angle: Angle) -> Result<Angle, Flaw> {
        let degrees = match (self, angle.notation) {
            (Self::Degrees, _) | (Self::Ascension { is_sexagesimal: false }, Notation::Decimal) => {
                angle.degrees
            }
            (Self::Radians, Notation::Decimal) => angle.degrees.to_degrees(),
            (Self::Radians, Notation::Parts) => return Err(Flaw::NotANumber),
            (Self::Hours, Notation::Decimal)
            | (Self::Hours | Self::Ascension { is_sexagesimal: true }, Notation::Parts) => {
                15.0 * angle.degrees
            }
            (Self::Ascension { .. }, Notation::Decimal | Notation::Parts) => {
                return Err(Flaw::HoursOrDegrees);
            }
            _ => angle.degrees,
        };
        Ok(Angle { degrees, ..angle })
    }
}

/// The axis, if it is a letter, and the sign.
fn read_side(cell: Cell) -> Result<(Option<Axis>, f64), Flaw> {
    let text = cell.value()?;
    let flaw = if angle::is_east_or_west(text) { Flaw::EastOrWest } else { Flaw::NotAHemisphere };
    let letter = angle::hemisphere(text).map(|(axis, side)| (Some(axis), side));
    letter.or_else(|| Some((None, angle::sign(text)?))).ok_or(flaw)
}

fn read_pair(
    row: &Record,
    column: usize,
    order: Option<Order>,
    units: [Unit; 2],
) -> Result<[Angle; 2], Flaw> {
    let [first, second] = pair::parse(row.cell(column).value()?)?;
    let is_reversed = match (order, first.axis) {
        (None, _) => false,
        (_, Some(axis)) => axis == Axis::Longitude,
        (Some(order), None) => order == Order::LonLat,
    };
    let [latitude, longitude] = if is_reversed { [second, first] } else { [first, second] };
    Ok([units[0].convert(latitude)?, units[1].convert(longitude)?])
}

/// An empty cell is how GIS programs export a null geometry.
fn read_geometry(row: &Record, column: usize, scratch: &mut Scratch) -> Result<(), Flaw> {
    let (cell, parsed) = (row.cell(column), &mut scratch.geometry);
    parsed.clear();
    match cell.value() {
        Err(Flaw::Missing) if column < row.cells.len() || row.raw.is_empty() => {}
        Ok(text) if text.starts_with('{') => geojson::parse(&cell.label(), parsed),
        text => wkt::parse(text?, parsed),
    }
    let geometry = row.geometry.unwrap_or(parsed);
    if let Some((flaw, _)) = geometry.fault {
        return Err(flaw);
    }
    scratch.are_vertices = !geometry.runs.is_empty() && !geometry.vertices.is_empty();
    scratch.positions.extend(geometry.vertices.iter().map(|&[x, y]| [y.into(), x.into()]));
    Ok(())
}

pub fn read_xyz(row: &Record, columns: [usize; 3]) -> Result<[f64; 3], Fault> {
    let [x, y, z] = columns.map(|column| {
        let number = row.cell(column).value().and_then(|text| number::parse(text).ok_or(Flaw::NotANumber));
        number.map(|number| number.value).map_err(|flaw| (column, flaw))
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
    let point = point.ok_or((columns[0], Flaw::NotUnit))?;
    let mark = angle::parse(row.cell(columns[0]).text).ok().and_then(|angle| angle.mark);
    let mark = mark.filter(|_| !row.cell(columns[0]).is_stored_number());
    Ok([point.latitude_degrees(), point.longitude_degrees()].map(|degrees| Angle { mark, ..degrees.into() }))
}
