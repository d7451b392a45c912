//! Decides which coordinate system a table's positions are in, and converts them.

use std::sync::Arc;

use super::heading::Heading;
use super::position::{Position, Scratch};
use super::sample::Sample;
use super::units;
use crate::input::cells::angle::Angle;
use crate::input::cells::flaw::{Fault, Flaw};
use crate::input::crs::System;
use crate::input::error::{Refusal, Result, refuse};
use crate::input::evidence::Evidence;
use crate::request::{AngleUnit, InputArgs};

pub struct Conversion {
    pub system: Arc<System>,
    basis: Basis,
}

/// What gives the system.
#[derive(Clone, Copy, PartialEq)]
enum Basis {
    Flag,
    File,
    /// The first geometry names it, so every other must too.
    Rows,
}

impl Conversion {
    /// What `--crs` gives, or else the file. The system of a layer's geometry is not that of its columns.
    pub fn declared(heading: &Heading, args: &InputArgs) -> Result<Option<Self>> {
        let is_bypassed = heading.is_keyed && heading.position.is_some() && args.names_position();
        Ok(match (&args.crs, &heading.system) {
            (Some(flag), _) => {
                let system =
                    System::new(flag).map_err(|Refusal(cause)| Refusal(format!("--crs: {cause}")))?;
                Some(Self { system: system.into(), basis: Basis::Flag })
            }
            (_, Some(spelling)) if !is_bypassed => {
                Some(Self { system: System::new(spelling)?.into(), basis: Basis::File })
            }
            _ => None,
        })
    }

    /// Gives the conversion that the rows need, if they need one.
    pub fn settle(
        declared: Option<Self>,
        sample: &Sample,
        heading: &Heading,
        position: &Position,
        evidence: &mut Evidence,
    ) -> Result<Option<Self>> {
        if position.convention().is_some() {
            return Ok(None);
        }
        let (mut scratch, args) = (Scratch::default(), sample.args);
        let mut first = sample
            .rows
            .iter()
            .filter(|row| position.read_raw(row, &mut scratch).is_ok() && !scratch.positions.is_empty());
        let own = first.next().and_then(|row| scratch.system(row)).map(str::to_owned);
        let overruled = own.as_ref().or(heading.system.as_ref()).filter(|_| args.crs.is_some());
        let conversion = match (declared, &own) {
            (Some(declared), Some(own))
                if declared.basis == Basis::Flag || declared.system.is_spelled(own) =>
            {
                declared
            }
            (_, Some(own)) => Self { system: System::new(own)?.into(), basis: Basis::Rows },
            (Some(declared), None) => declared,
            (None, None) => return Ok(None),
        };
        let system = &conversion.system;
        system.describe(evidence);
        if overruled.is_some_and(|spelling| !system.is_spelled(spelling)) {
            evidence.note("--crs overrides another system, which the file declares");
        }
        if system.is_projected() {
            if args.angle_unit.is_some_and(|unit| unit != AngleUnit::Deg) {
                refuse!("--angle-unit does not apply to projected coordinates");
            }
            for column in position.columns() {
                let stated = units::length(sample.header.name(column));
                if let Some((unit, _)) =
                    stated.filter(|(_, metres)| (metres / system.metres_per_unit() - 1.0).abs() > 0.01)
                {
                    refuse!(
                        "{} is in {unit}, but {} is not; pass --crs with a PROJ string that has +units={unit}",
                        sample.header.describe(column),
                        system.title()
                    );
                }
            }
            conversion.review_plane(sample, position, overruled.is_some(), evidence);
        } else if !system.is_plain() && position.is_unordered() {
            refuse!("no header shows which coordinate comes first; pass --order latlon or --order lonlat");
        }
        Ok((!system.is_plain() || overruled.is_some()).then_some(conversion))
    }

    fn review_plane(
        &self,
        sample: &Sample,
        position: &Position,
        is_confirmed: bool,
        evidence: &mut Evidence,
    ) {
        let mut scratch = Scratch::default();
        let first_vertex =
            |row| position.read_raw(row, &mut scratch).ok().and_then(|()| scratch.positions.first().map(xy));
        let places: Vec<_> = sample.rows.iter().copied().filter_map(first_vertex).collect();
        if places.is_empty() {
            return;
        }
        if places.iter().flatten().all(|part| part.abs() < 1000.0) && !is_confirmed {
            evidence.doubt(
                format_args!(
                    "the coordinates are taken to be in {}, but are all below 1,000",
                    self.system.title()
                ),
                "pass --crs EPSG:4326 if they are degrees, or --crs with the system that they are in",
            );
        } else if let Position::Angles([y, x]) = position
            && !sample.is_flagged()
            && sample.header.name(x.start).contains(['x', 'X'])
            && places.iter().all(|&place| self.system.could_be_swapped(place))
        {
            evidence.doubt(
                format_args!(
                    "{} is taken for the easting, but in this system X may be the northing",
                    sample.header.describe(x.start)
                ),
                format_args!(
                    "pass {} to confirm it, or {}",
                    sample.flags([y.start, x.start]),
                    sample.flags([x.start, y.start])
                ),
            );
        }
    }

    /// Whether a row that names this system, or none, belongs with the others.
    pub fn admits(&self, own: Option<&str>) -> bool {
        self.basis == Basis::Flag || own.map_or(self.basis == Basis::File, |own| self.system.is_spelled(own))
    }

    /// A position that `--missing` names is left as it is, so that it can be told later.
    pub fn apply(&self, scratch: &mut Scratch, column: usize, args: &InputArgs) -> Result<(), Fault> {
        (scratch.was_at_origin, scratch.is_rough) = (false, false);
        for angles in scratch.positions.iter_mut().filter(|_| !self.system.is_plain()) {
            let raw @ [x, y] = xy(angles);
            if !args.is_missing(y, x) {
                let (degrees @ [longitude, latitude], is_rough) =
                    self.system.to_degrees(raw, raw).ok_or((column, Flaw::OffTheMap))?;
                scratch.is_rough |= is_rough;
                (angles[0].degrees, angles[1].degrees) = (latitude, longitude);
                scratch.was_at_origin |= raw == [0.0; 2] && degrees != raw && args.missing.is_empty();
            }
        }
        Ok(())
    }
}

fn xy([y, x]: &[Angle; 2]) -> [f64; 2] {
    [x.degrees, y.degrees]
}
