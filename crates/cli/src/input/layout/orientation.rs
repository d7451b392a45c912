//! How a row gives a line, a plane or a direction, and the point of the sphere that stands for it.

use crate::input::cells::angle::{self, Angle, Axis, Notation};
use crate::input::cells::flaw::{Fault, Flaw};
use crate::input::cells::{compass, number};
use crate::input::rows::record::{CellKind, Record};
use crate::request::{Convention, LatLon};

#[derive(Clone, Debug)]
pub struct Orientation {
    pub convention: Convention,
    /// The azimuth and the slope, which is the angle below the horizontal. One cell may hold both.
    pub columns: [usize; 2],
    /// Whether such a cell is like `45/210`.
    pub is_slope_first: bool,
    /// A column that says which way each plane dips.
    pub side: Option<usize>,
    /// A column of strikes beside the dip directions that are used, or the reverse.
    pub twin: Option<usize>,
    pub in_radians: [bool; 2],
    /// Whether the right-hand rule is only a guess, since the file is written as if it did not hold.
    pub expects_side: bool,
    /// The slopes and azimuths that stand for no measurement.
    pub placeholders: Vec<LatLon>,
}

/// A row's angles in degrees, before any check of their range.
pub struct Written {
    pub azimuth: Angle,
    pub slope: Angle,
    /// Roughly the azimuth of the way down.
    pub side: Option<f64>,
}

impl Orientation {
    pub fn used_columns(&self) -> Vec<usize> {
        self.columns.into_iter().chain(self.side).collect()
    }

    /// The plunge and the trend of a line or of a plane's downward pole, and whether its side was guessed.
    pub fn read(&self, row: &Record) -> Result<([Angle; 2], bool), Fault> {
        let Written { azimuth, slope, side } = self.written(row)?;
        let ([of_azimuth, of_slope], is_plane) = (self.columns, self.convention.is_of_planes());
        if self.placeholders.contains(&LatLon { lat: slope.degrees, lon: azimuth.degrees }) {
            return Err((of_slope, Flaw::Placeholder));
        } else if !azimuth.can_be(Axis::Longitude) {
            return Err((of_azimuth, Flaw::Azimuth));
        } else if !slope.can_be(Axis::Latitude) || (slope.degrees < 0.0 && (is_plane || side.is_some())) {
            return Err((of_slope, if is_plane || side.is_some() { Flaw::Dip } else { Flaw::Plunge }));
        }
        let is_strike = self.convention == Convention::StrikeDip;
        let down = azimuth.degrees + if is_strike { 90.0 } else { 0.0 };
        let has_sides = slope.degrees != 0.0 && slope.degrees != 90.0;
        let can_turn = self.convention != Convention::DipDirectionDip;
        let down = match side {
            Some(side) if can_turn && points_towards(side, down + 180.0) => down + 180.0,
            Some(side) if has_sides && !points_towards(side, down) => {
                return Err((self.side.unwrap_or(of_slope), Flaw::WrongSide));
            }
            _ => down,
        };
        let (plunge, trend) =
            if is_plane { (90.0 - slope.degrees, down + 180.0) } else { (slope.degrees, down) };
        let trend = if trend > 360.0 { trend % 360.0 } else { trend };
        let angles = [Angle { degrees: plunge, ..slope }, Angle { degrees: trend, ..azimuth }];
        Ok((angles, self.expects_side && has_sides && side.is_none()))
    }

    pub fn written(&self, row: &Record) -> Result<Written, Fault> {
        let [of_azimuth, of_slope] = self.columns;
        let (slope, side) = self.text(row, 1).and_then(compass::slope).map_err(|flaw| (of_slope, flaw))?;
        let slope = self.in_degrees(row, 1, slope);
        let is_direction = self.convention == Convention::DeclinationInclination;
        if is_direction && side.is_some() {
            return Err((of_slope, Flaw::NotAnAngle));
        }
        // A level plane has no strike, and a plumb line no trend.
        let needs_azimuth = slope.degrees.abs() != if self.convention.is_of_planes() { 0.0 } else { 90.0 };
        let has_twin = || self.twin.is_some_and(|column| compass::azimuth(row.cell(column).text).is_ok());
        let azimuth = match self.text(row, 0) {
            Err(Flaw::Missing) if !needs_azimuth => Ok(0.0.into()),
            text if text.map_or(true, number::is_gap) && has_twin() => Err(Flaw::OtherAzimuth),
            Ok(text) if is_direction => compass::azimuth(text).or_else(|flaw| east_or_west(text).ok_or(flaw)),
            text => text.and_then(compass::azimuth),
        };
        let azimuth = self.in_degrees(row, 0, azimuth.map_err(|flaw| (of_azimuth, flaw))?);
        let side = match self.side.filter(|&column| !row.cell(column).text.is_empty()) {
            Some(column) => Some(read_side(row, column, side).map_err(|flaw| (column, flaw))?),
            None => side,
        };
        Ok(Written { azimuth, slope, side })
    }

    /// The text of the azimuth, 0, or of the slope, 1.
    pub fn text<'a>(&self, row: &Record<'a>, which: usize) -> Result<&'a str, Flaw> {
        let cell = row.cell(self.columns[which]);
        if matches!(cell.kind, CellKind::SignFlipped(_)) {
            return Err(Flaw::LetterInFormat);
        } else if self.columns[0] != self.columns[1] {
            return cell.value();
        }
        let halves: [&str; 2] = cell.value()?.split_once('/').ok_or(Flaw::NotAPair)?.into();
        Ok(halves[which ^ usize::from(self.is_slope_first)].trim())
    }

    fn in_degrees(&self, row: &Record, which: usize, mut angle: Angle) -> Angle {
        if self.in_radians[which] && angle.notation == Notation::Decimal {
            angle.degrees = angle.degrees.to_degrees();
        }
        angle.mark = angle.mark.filter(|_| !row.cell(self.columns[which]).is_stored_number());
        angle
    }
}

/// A declination such as `12.5W`.
fn east_or_west(text: &str) -> Option<Angle> {
    let is_lettered =
        |angle: &Angle| angle.axis == Some(Axis::Longitude) && angle.notation != Notation::Hours;
    angle::parse(text).ok().filter(is_lettered).map(|angle| Angle { axis: None, ..angle })
}

/// The dip's own letter may repeat the column's, but not contradict it.
fn read_side(row: &Record, column: usize, own: Option<f64>) -> Result<f64, Flaw> {
    let text = row.cell(column).value()?;
    let side = compass::azimuth(text).map(|azimuth| azimuth.degrees).or_else(|_| compass::point(text))?;
    if own.is_some_and(|own| turn_between(own, side) > 90.0) { Err(Flaw::WrongSide) } else { Ok(side) }
}

/// One letter names half the compass. Two that are far from the way down, as in `N30E 45NE`, are likelier a slip.
fn points_towards(side: f64, down: f64) -> bool {
    turn_between(side, down) < if side % 90.0 == 0.0 { 90.0 } else { 70.0 }
}

/// From 0 to 180 degrees.
pub fn turn_between(one: f64, other: f64) -> f64 {
    ((one - other + 180.0).rem_euclid(360.0) - 180.0).abs()
}
