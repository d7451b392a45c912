//! Looks over the columns that were chosen for whatever speaks for another reading.

use super::heading::Heading;
use super::names::Family;
use super::orientation::turn_between;
use super::pairs::{self, NamedPair};
use super::position::{AngleColumns, Position, Scratch, Unit};
use super::sample::Sample;
use super::{angles, describe, field_choice, field_review, names, rivals, spans, units};
use crate::input::cells::angle::{Angle, Notation};
use crate::input::cells::{compass, number};
use crate::input::crs::System;
use crate::input::error::{Result, quoted, refuse};
use crate::input::evidence::Evidence;
use crate::input::rows::record::Record;
use crate::request::Order;

/// In degrees. Properties are often rounded, even to one decimal, or from another gazetteer.
const SAME_TOWN: f64 = 0.1;

pub struct Review<'a> {
    pub sample: &'a Sample<'a>,
    pub heading: &'a Heading,
    pub position: &'a Position,
    pub weight: Option<usize>,
    pub name: Option<usize>,
    pub wants_shapes: bool,
}

impl Review<'_> {
    pub fn evidence(&self) -> Evidence {
        let mut evidence = Evidence::default();
        evidence.note(describe::columns(self.sample, self.position, [self.weight, self.name]));
        if !self.sample.is_flagged() {
            self.review_header(&mut evidence);
        }
        self.review_weight(&mut evidence);
        if let Position::Orientation(orientation) = self.position {
            field_review::review(self.sample, self.heading, orientation, &mut evidence);
            return evidence;
        }
        self.review_orientations(&mut evidence);
        if let (Position::Angles(angles), None) = (self.position, self.heading.position)
            && !self.sample.is_projected
        {
            self.review_neighbours(angles, &mut evidence);
        }
        if matches!(self.position, Position::Geometry(_)) && self.sample.args.order == Some(Order::LatLon) {
            evidence.note("--order was not used, since a geometry has its longitude first");
        }
        self.review_spelling(&mut evidence);
        evidence
    }

    /// Whoever measures orientations notes where, and most likely does not want a circle through the outcrops.
    fn review_orientations(&self, evidence: &mut Evidence) {
        let sample = self.sample;
        let is_settled = sample.is_flagged() || sample.args.orientation.positions;
        let Some(flags) = (!is_settled).then(|| field_review::unused(sample)).flatten() else { return };
        evidence.doubt(
            "the file has orientations too, but its positions are fitted",
            format_args!("pass {flags} to fit the orientations, or --positions to confirm it"),
        );
    }

    /// Columns that no full header names were found by their look.
    fn review_header(&self, evidence: &mut Evidence) {
        let Self { sample, heading, position, .. } = *self;
        let (Position::Angles(angles) | Position::Unordered(angles)) = position else { return };
        let starts = [angles[0].start, angles[1].start];
        if heading.is_spread {
            let guess = "the header is narrower than the rows, so they are read as degrees and minutes";
            let [latitude, longitude] = angles.each_ref().map(AngleColumns::flag_value);
            let remedy =
                format!("pass --lat {latitude} --lon {longitude} to confirm it, or other column numbers");
            return evidence.doubt(guess, remedy);
        }
        let start = starts[0].min(starts[1]);
        if !heading.names_coordinates && !sample.is_projected && angles[0].parts.is_empty() {
            self.review_compass(start, evidence);
        }
        let is_partial = heading.is_comment && heading.names.len() < sample.header.width;
        let is_lettered = || sample.positions(position).next().is_some_and(|[first, _]| first.axis.is_some());
        if (heading.names_coordinates && !is_partial) || is_lettered() {
            return;
        }
        let rival = rivals::find(sample, start, is_partial, &[self.weight, self.name]);
        let other_reading = match (&rival, &heading.passed_over) {
            (Some(rival), _) => Some(format!("columns {} and {} could be", rival.start + 1, rival.start + 2)),
            (_, Some((line, text))) => {
                Some(format!("line {line}, {}, may name them otherwise", quoted(text)))
            }
            _ => (is_partial && spans::are_sexagesimal(sample.rows, start, 1))
                .then(|| "they could be degrees and minutes".to_owned()),
        };
        if let Some(other) = other_reading {
            let (first, second) = (start + 1, start + 2);
            let guess = format!("columns {first} and {second} are taken for the coordinates, but {other}");
            evidence.doubt(guess, rivals::advice(rival.as_ref()));
        }
        let is_numbering = |row: &&&Record| {
            row.cells.iter().enumerate().all(|(column, cell)| cell.text.parse() == Ok(column))
        };
        if let Some(first) = sample.rows.first().filter(is_numbering).filter(|_| heading.names.is_empty()) {
            let guess = format_args!("the first row, {}, is read as data", quoted(&first.display()));
            evidence.doubt(guess, "remove it if it numbers the columns, or else pass --lat and --lon");
        }
    }

    /// A dip's side looks like a hemisphere, but a strike has none, and is often padded to three digits.
    fn review_compass(&self, start: usize, evidence: &mut Evidence) {
        let sample = self.sample;
        let Some(flags) = field_review::by_look(sample, start..start + 2) else { return };
        let has_letter = |column| sample.texts(column).flat_map(compass::slope).any(|own| own.1.is_some());
        let is_bare = |column| sample.texts(column).all(number::is_numeric);
        let is_padded = sample.texts(start).all(|text| text.len() == 3 && number::is_digits(text))
            && sample.texts(start).any(|text| text.starts_with('0'));
        let has_side = (is_bare(start) && has_letter(start + 1)) || (has_letter(start) && is_bare(start + 1));
        if has_side || (is_bare(start + 1) && (is_padded || field_choice::holds_points(sample, start + 2))) {
            let guess = "the rows are read as positions, but are written like strikes and dips";
            evidence.doubt(guess, format_args!("pass {flags} if they are, or else --lat and --lon"));
        } else {
            evidence.orientation_flags = Some(flags);
        }
    }

    /// A layer's points must agree with any latitude and longitude among their properties.
    pub fn check_geometry(&self, system: Option<&System>, evidence: &mut Evidence) -> Result<()> {
        let sample = self.sample;
        let is_plain = |pair: &NamedPair| pair.family == Family::Geographic && pair.qualifier.is_empty();
        let is_open = self.heading.position.is_some() && !sample.args.orientation.positions;
        let names = if is_open && !sample.is_flagged() { sample.header.names } else { &[] };
        let Some(pair) = pairs::usual(names).into_iter().find(is_plain) else { return Ok(()) };
        let columns = [pair.latitude, pair.longitude];
        let stated = Position::Angles(angles::with_units(sample, angles::assemble(sample, columns)));
        let mut scratch = Scratch::default();
        let compared = Vec::from_iter(sample.rows.iter().filter_map(|row| {
            let &[xy] = &row.geometry?.vertices[..] else { return None };
            let ([x, y], _) = system.map_or(Some((xy, false)), |system| system.to_degrees(xy, xy))?;
            stated.read(row, &mut scratch).ok()?;
            let [north, east] = scratch.positions[0].map(|angle| angle.degrees);
            let gap = (north - y).abs().max(turn_between(east, x) * y.to_radians().cos());
            let is_round = north.fract() == 0.0 && east.fract() == 0.0;
            ([north, east] != [0.0; 2]).then_some((row.line, gap > if is_round { 1.0 } else { SAME_TOWN }))
        }));
        let lines = Vec::from_iter(compared.iter().filter(|(_, is_apart)| *is_apart).map(|(line, _)| line));
        let Some(line) = lines.first() else { return Ok(()) };
        let [north, east] = columns.map(|column| sample.header.describe(column));
        let fact = format!("the geometry disagrees with {north} and {east}, first in row {line}");
        let remedy = format!("pass {} if it is swapped or wrong, or else --positions", sample.flags(columns));
        if 2 * lines.len() > compared.len() && !self.wants_shapes {
            refuse!("{fact}; {remedy}");
        }
        evidence.doubt(fact, remedy);
        Ok(())
    }

    /// A comment that leaves some columns of numbers out does not show which it names.
    fn review_weight(&self, evidence: &mut Evidence) {
        let (sample, named) = (self.sample, self.heading.names.len());
        if let Some(column) = self.weight.filter(|_| self.heading.is_comment && sample.args.weight.is_none())
            && sample.is_mostly(named, number::is_numeric)
            && !(column..named).any(|later| sample.is_mostly(later, |text| !number::is_numeric(text)))
        {
            let guess = format_args!(
                "column {} is taken for the weight, but the header is narrower than the rows",
                column + 1
            );
            evidence.doubt(guess, "pass --weight with a column number");
        }
    }

    /// Columns that were not used may still belong to the coordinates.
    fn review_neighbours(&self, angles @ [latitude, longitude]: &[AngleColumns; 2], evidence: &mut Evidence) {
        let (sample, header) = (self.sample, self.sample.header);
        let order = if latitude.start < longitude.start { Order::LatLon } else { Order::LonLat };
        if sample.args.order.is_some_and(|asked| asked != order) {
            evidence
                .note("--order was not used, since the columns are named; --lat and --lon override a header");
        }
        let mut used = self.position.columns();
        used.extend(self.weight);
        let lacks_minutes = |angle: &AngleColumns| {
            let next = angle.start + 1;
            angle.parts.is_empty()
                && !used.contains(&next)
                && !names::is_derived(&names::words(header.name(next)))
                && angles::continues(sample, angle.start, next)
                && sample.is_whole(angle.start)
        };
        // Two columns of minutes are named alike, in any language.
        let are_alike = || {
            let [one, other] = angles.each_ref().map(|angle| names::words(header.name(angle.start + 1)));
            let ends = |words: &[String]| words.concat().chars().next_back();
            one == other
                || one.iter().any(|word| other.contains(word))
                || (ends(&one) == ends(&other) && one.concat().len() == other.concat().len())
        };
        if sample.args.angle_unit.is_none() && angles.iter().all(lacks_minutes) && are_alike() {
            let [north, east] = angles.each_ref().map(|angle| {
                let has_seconds = angles.iter().all(|angle| {
                    !used.contains(&(angle.start + 2))
                        && angles::continues(sample, angle.start + 1, angle.start + 2)
                });
                let parts = (1..=1 + usize::from(has_seconds)).map(|offset| angle.start + offset).collect();
                AngleColumns { parts, ..AngleColumns::at(angle.start) }.flag_value()
            });
            let [one, other] = angles.each_ref().map(|angle| header.describe(angle.start + 1));
            evidence.doubt(
                format_args!("the degrees are whole, and {one} and {other} may be their minutes"),
                format_args!("pass --lat {north} --lon {east} if so, or else --angle-unit deg"),
            );
        }
        let is_side = |column: &usize| !used.contains(column) && names::names_side(header.name(*column));
        if let Some(column) = (0..header.names.len()).find(is_side) {
            let unused = format!("{} was not used", header.describe(column));
            if sample.positions(self.position).flatten().any(|angle| angle.degrees < 0.0) {
                evidence.note(unused + "; the coordinates' own signs or letters give the hemisphere");
            } else {
                evidence.doubt(unused, "give each coordinate a sign, or a column of N and S or of E and W");
            }
        }
        for angle in angles.iter().filter(|_| !sample.is_flagged()) {
            if let Some(other) =
                units::opposite(header.names, angle.start).filter(|other| !used.contains(other))
            {
                let guess = format_args!(
                    "{} was used, and not {}",
                    header.describe(angle.start),
                    header.describe(other)
                );
                evidence.doubt(guess, "pass --lat and --lon");
            }
        }
    }

    fn review_spelling(&self, evidence: &mut Evidence) {
        let positions = || self.sample.positions(self.position);
        let Some(first) = positions().next() else { return };
        if first[0].notation == Notation::Packed {
            evidence.note("angles such as 4230N are read as degrees and minutes run together");
        }
        let is_bare = |angle: Angle| {
            angle.axis.is_some() && angle.notation == Notation::Decimal && angle.mark.is_none()
        };
        if self.sample.args.angle_unit.is_none()
            && positions().flatten().all(is_bare)
            && positions().flatten().any(|angle| angle.degrees.abs() > 180.0)
        {
            evidence.doubt(
                "whole numbers beyond 180 beside E or W are read as degrees, but storm tracks write tenths so",
                "put in the decimal points, or pass --angle-unit deg",
            );
        }
    }

    /// Whether the longitudes would be as good in hours, if they all turn out to be small.
    pub fn may_be_hours(&self) -> bool {
        let (unit, latitude) = match self.position {
            Position::Angles([latitude, longitude]) => (longitude.unit, latitude.start),
            &Position::Pair(column, _, [_, unit]) => (unit, column),
            _ => return false,
        };
        let notations = || self.sample.positions(self.position).map(|[_, longitude]| longitude.notation);
        // Astronomers write the plus of a declination.
        let looks_like_sky = || {
            !self.heading.names_coordinates
                && self.sample.texts(latitude).any(|text| text.starts_with('+'))
                && notations().all(|notation| notation == Notation::Parts)
        };
        match unit {
            Unit::Ascension { is_sexagesimal } => {
                !is_sexagesimal && notations().any(|notation| notation == Notation::Decimal)
            }
            _ => self.sample.args.angle_unit.is_none() && unit == Unit::Degrees && looks_like_sky(),
        }
    }

    /// Whether nothing says that the angles are degrees.
    pub fn may_be_radians(&self) -> bool {
        let (Position::Angles(angles) | Position::Unordered(angles)) = self.position else { return false };
        let is_unstated =
            |angle: &AngleColumns| units::stated(self.sample.header.name(angle.start)).is_none();
        let is_bare = |angle: Angle| angle.axis.is_none() && angle.notation == Notation::Decimal;
        self.sample.args.angle_unit.is_none()
            && self.heading.position.is_none()
            && angles.iter().all(is_unstated)
            && self.sample.positions(self.position).take(1).flatten().all(is_bare)
    }
}
