//! Chooses the columns that give the position: by the flags, by the header or by their content.

use super::headerless::{self, Spans};
use super::names::{self, Family};
use super::position::{self, AngleColumns, Position, Scratch};
use super::select::Header;
use super::{parts, units};
use crate::input::cells::angle::{self, Axis};
use crate::input::cells::{number, pair, wkt};
use crate::input::error::{Result, listed, quoted, refuse};
use crate::input::problem::Problem;
use crate::input::record::Record;
use crate::request::{InputArgs, Order};

/// Two spellings of one position agree this well, in degrees, if one is rounded to whole seconds.
const SAME_PLACE: f64 = 3e-4;

/// So many ways to read the position are compared, and listed if they differ.
const MOST_CANDIDATES: usize = 20;

pub struct Chooser<'a> {
    pub header: Header<'a>,
    pub rows: &'a [&'a Record<'a>],
    pub args: &'a InputArgs,
}

struct Candidate {
    position: Position,
    /// The columns for `--lat` and `--lon`.
    columns: [usize; 2],
    /// What a header that names latitude or right ascension says besides, such as "pickup".
    qualifier: Option<String>,
}

impl Chooser<'_> {
    pub fn choose(&self) -> Result<Position> {
        let select = |flag, wanted: &Option<String>| {
            wanted.as_ref().map(|wanted| self.header.select(flag, wanted)).transpose()
        };
        let position = match (select("--lat", &self.args.lat)?, select("--lon", &self.args.lon)?) {
            (Some(latitude), Some(longitude)) if latitude == longitude => self.one_cell(latitude),
            (Some(latitude), Some(longitude)) => self.angles(latitude, longitude),
            (Some(latitude), None) => self.angles(latitude, self.partner(latitude, Axis::Longitude)?),
            (None, Some(longitude)) => self.angles(self.partner(longitude, Axis::Latitude)?, longitude),
            (None, None) => self.unaided()?,
        };
        let starts = match &position {
            Position::Angles(angles) => angles.iter().map(|angle| angle.start).collect(),
            other => other.columns(),
        };
        for column in starts {
            if let Some(unit) = units::foreign_unit(self.header.name(column)) {
                refuse!("{} is in {unit}; convert it to decimal degrees", self.header.describe(column));
            }
        }
        if let Position::Angles([latitude, longitude]) = &position
            && longitude.letters.is_none()
            && units::is_east_or_west(self.header.name(longitude.start), self.header.name(latitude.start))
        {
            let column = self.header.describe(longitude.start);
            refuse!("the header of {column} {}", Problem::EastOrWest);
        }
        Ok(position)
    }

    /// The other coordinate's column, when a flag gives only one.
    fn partner(&self, given: usize, axis: Axis) -> Result<usize> {
        let paired = names::pairs(self.header.names).into_iter().find_map(|pair| match axis {
            Axis::Latitude => (pair.longitude == given).then_some(pair.latitude),
            Axis::Longitude => (pair.latitude == given).then_some(pair.longitude),
        });
        let named = self.header.columns_where(|name| {
            names::axis_name(name).is_some_and(|name| name.axis == axis && name.is_whole_word)
        });
        match (paired, &named[..]) {
            (Some(column), _) | (None, &[column]) if column != given => Ok(column),
            _ => refuse!("pass both --lat and --lon, since the header does not show the other column"),
        }
    }

    fn unaided(&self) -> Result<Position> {
        let mut candidates = if self.header.names.is_empty() { Vec::new() } else { self.candidates()? };
        if candidates.iter().any(|candidate| self.is_usable(candidate)) {
            candidates.retain(|candidate| self.is_usable(candidate));
        } else {
            candidates.truncate(1);
        }
        // Darwin Core, as GBIF exports it, keeps what the collector wrote beside the checked position.
        let is_verbatim = |candidate: &Candidate| {
            names::has_word(&names::words(self.header.name(candidate.columns[0])), &["verbatim"])
        };
        if candidates.len() > 1 && !candidates.iter().all(is_verbatim) {
            candidates.retain(|candidate| !is_verbatim(candidate));
        }
        let Some((first, others)) = candidates.split_first() else { return self.by_content() };
        if others.iter().all(|other| self.is_copy(first, other)) {
            return Ok(first.position.clone());
        }
        let flags = candidates.iter().map(|candidate| {
            let [latitude, longitude] = candidate.columns.map(|column| self.flag_value(column));
            format!("\n  --lat {latitude} --lon {longitude}")
        });
        refuse!("several sets of columns could be the coordinates; choose one:{}", flags.collect::<String>())
    }

    /// How a flag would name the column.
    pub fn flag_value(&self, column: usize) -> String {
        let name = self.header.name(column);
        if name.is_empty() || self.header.select("", name).ok() != Some(column) {
            (column + 1).to_string()
        } else if name.chars().all(|character| character.is_alphanumeric() || character == '_') {
            name.to_owned()
        } else {
            quoted(name)
        }
    }

    fn candidates(&self) -> Result<Vec<Candidate>> {
        let pairs = names::pairs(self.header.names);
        let mut candidates = Vec::new();
        for pair in pairs.iter().take(MOST_CANDIDATES) {
            let columns = [pair.latitude, pair.longitude];
            let vector =
                if pair.family == Family::Gis { self.vector(columns, pairs.len() == 1)? } else { None };
            let position = vector.unwrap_or_else(|| self.angles(pair.latitude, pair.longitude));
            let qualifier =
                (pair.family != Family::Gis).then(|| format!("{:?} {}", pair.family, pair.qualifier));
            candidates.push(Candidate { position, columns, qualifier });
        }
        for column in 0..self.header.names.len() {
            // A column of plain numbers holds no pair, whatever its header says.
            if self.rows.iter().all(|row| number::parse_plain(row.cell(column).text).is_some()) {
                continue;
            }
            let is_named = names::names_pair(self.header.name(column));
            let names_both = names::pair_order(self.header.name(column)).is_some();
            let holds_both = |text: &str| {
                wkt::is_evident(text)
                    || (is_named && pair::parse(text).is_ok() && angle::parse(text).is_err())
                    || (pairs.is_empty()
                        && (pair::is_evident(text) || (names_both && pair::parse(text).is_ok())))
            };
            if candidates.len() < MOST_CANDIDATES && self.is_mostly(column, holds_both) {
                candidates.push(Candidate {
                    position: self.one_cell(column),
                    columns: [column; 2],
                    qualifier: None,
                });
            }
        }
        Ok(candidates)
    }

    /// Whether at least half of a column's filled cells, and at least one, pass a test.
    fn is_mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        const ENOUGH: usize = 16;
        let filled =
            self.rows.iter().map(|row| row.cell(column).text).filter(|text| !text.is_empty()).take(ENOUGH);
        let (passed, total) =
            filled.fold((0, 0), |(passed, total), text| (passed + usize::from(test(text)), total + 1));
        passed > 0 && 2 * passed >= total
    }

    /// X and Y in metres are no rival to latitude and longitude, and neither are columns of words.
    fn is_usable(&self, candidate: &Candidate) -> bool {
        let mut scratch = Scratch::default();
        self.rows.iter().any(|row| match candidate.qualifier {
            Some(_) => candidate
                .columns
                .iter()
                .all(|&column| row.cell(column).text.contains(|character: char| character.is_ascii_digit())),
            None => candidate.position.read(row, &mut scratch).is_ok() && !scratch.positions.is_empty(),
        })
    }

    /// Whether the second candidate only spells the first one's positions in another way.
    fn is_copy(&self, first: &Candidate, second: &Candidate) -> bool {
        if second.qualifier.is_some() && first.qualifier != second.qualifier {
            return false;
        }
        let (mut one, mut other) = (Scratch::default(), Scratch::default());
        let mut agreements = self.rows.iter().filter_map(|row| {
            first.position.read(row, &mut one).ok()?;
            second.position.read(row, &mut other).ok()?;
            let ([a, b], [c, d]) = (*one.positions.first()?, *other.positions.first()?);
            let near = |x: angle::Angle, y: angle::Angle| {
                ((x.degrees - y.degrees + 180.0).rem_euclid(360.0) - 180.0).abs() <= SAME_PLACE
            };
            let is_same = (near(a, c) && near(b, d))
                || (matches!(second.position, Position::Pair(..)) && near(a, d) && near(b, c));
            Some(is_same && other.positions.len() == 1)
        });
        agreements.next() == Some(true) && agreements.all(|is_same| is_same)
    }

    /// `x`, `y` and `z` are a direction if they have length 1, and otherwise Z is a height.
    fn vector(&self, [y, x]: [usize; 2], is_only_pair: bool) -> Result<Option<Position>> {
        let z_name = self.header.name(x).to_lowercase().replace('x', "z");
        let &[z] = &self.header.columns_where(|name| name.to_lowercase() == z_name)[..] else {
            return Ok(None);
        };
        let vectors: Vec<_> =
            self.rows.iter().filter_map(|row| position::read_xyz(row, [x, y, z]).ok()).collect();
        let Some(&first) = vectors.first() else { return Ok(None) };
        if 2 * vectors.iter().filter(|&&vector| position::is_unit(vector)).count() >= vectors.len() {
            return Ok(Some(Position::Vector([x, y, z])));
        }
        let radius = position::length(first);
        let is_small = vectors.iter().flatten().all(|part| part.abs() <= 2.0);
        let is_on_a_sphere =
            vectors.iter().all(|&vector| (position::length(vector) / radius - 1.0).abs() < 0.01)
                && vectors.iter().any(|vector| (vector[2] - first[2]).abs() > 0.1 * radius);
        if is_only_pair && (is_small || is_on_a_sphere) {
            refuse!(
                "x, y and z look like vectors, but not unit vectors; scale them to length 1, or pass \
                 --lat {} --lon {} if they are degrees and a height",
                self.flag_value(y),
                self.flag_value(x)
            );
        }
        Ok(None)
    }

    fn one_cell(&self, column: usize) -> Position {
        if self.is_mostly(column, wkt::is_evident) {
            return Position::Wkt(column);
        }
        // Maps copy "lat, lon", but square brackets come from JSON, where either order is common.
        let is_usual = !self.header.names.is_empty() && !self.is_mostly(column, |text| text.starts_with('['));
        let order = self.args.order.or(names::implied_order(self.header.name(column)));
        Position::Pair(column, order.or(is_usual.then_some(Order::LatLon)))
    }

    fn angles(&self, latitude: usize, longitude: usize) -> Position {
        let axes = [(latitude, longitude, Axis::Latitude), (longitude, latitude, Axis::Longitude)];
        let unnamed = |start| parts::unnamed_after(self.header, self.rows, start);
        let unnamed_parts = unnamed(latitude).min(unnamed(longitude));
        let mut angles = axes.map(|(start, other, axis)| {
            let words = names::words(self.header.name(start));
            let is_sky = names::axis_of(&words).is_some_and(|name| name.family == Family::Sky);
            AngleColumns {
                start,
                extra: parts::named_after(self.header.names, start).max(unnamed_parts),
                letters: None,
                is_reversed: units::is_reversed(self.header.name(start), self.header.name(other), axis),
                may_be_hours: is_sky
                    && axis == Axis::Longitude
                    && !names::has_word(&words, &["deg", "degrees", "dms"]),
            }
        });
        let holds_letters = |column: usize, axis| {
            self.is_mostly(column, |text| {
                angle::hemisphere(text).is_some_and(|found| found.0 == axis)
                    || (axis == Axis::Longitude && angle::is_east_or_west(text))
            })
        };
        let beside = |angle: &AngleColumns, axis| {
            [Some(angle.start + angle.extra + 1), angle.start.checked_sub(1)]
                .into_iter()
                .flatten()
                .find(|&column| holds_letters(column, axis))
        };
        // A lone column of N and S may be a wind direction, so it needs a header that ties it in.
        let both_beside = beside(&angles[0], Axis::Latitude).zip(beside(&angles[1], Axis::Longitude));
        let after = angles.iter().map(|angle| angle.start + angle.extra + 1).max().unwrap_or(0);
        let both_beside = both_beside.or_else(|| {
            let columns = if latitude < longitude { (after, after + 1) } else { (after + 1, after) };
            (holds_letters(columns.0, Axis::Latitude) && holds_letters(columns.1, Axis::Longitude))
                .then_some(columns)
        });
        let named = |axis| {
            let is_tied = |column: usize| names::names_hemisphere(self.header.name(column));
            let mut others =
                (0..self.header.names.len()).filter(|column| ![latitude, longitude].contains(column));
            others.find(|&column| holds_letters(column, axis) && is_tied(column))
        };
        angles[0].letters = both_beside.map(|columns| columns.0).or_else(|| named(Axis::Latitude));
        angles[1].letters = both_beside.map(|columns| columns.1).or_else(|| named(Axis::Longitude));
        Position::Angles(angles)
    }

    fn by_content(&self) -> Result<Position> {
        let names = self.header.names;
        if self.rows.is_empty() {
            refuse!("no facilities: there are no rows of data under {}", listed(names));
        }
        let spans = headerless::usual_spans(self.rows);
        let Some(spans) =
            spans.filter(|spans| names.is_empty() || spans.has_letters || self.args.order.is_some())
        else {
            if names.iter().any(|name| units::is_projected(name)) {
                refuse!(
                    "the columns {} are projected; convert them to degrees, \
                     for example with ogr2ogr -t_srs EPSG:4326",
                    listed(names)
                );
            }
            let advice =
                if names.len() > 1 { "" } else { ", or --delimiter if the columns were not told apart" };
            refuse!(
                "no latitude and longitude among the columns {}; pass --lat and --lon{advice}",
                listed(names)
            );
        };
        headerless::check_plausible(self.rows, &spans, self.args)?;
        Ok(self.of_spans(&spans))
    }

    pub fn of_spans(&self, spans: &Spans) -> Position {
        if spans.is_one_cell() {
            return self.one_cell(spans.start());
        }
        let [first, second] = [&spans.first, &spans.second]
            .map(|span| AngleColumns { extra: span.len() - 1, ..AngleColumns::at(span.start) });
        match self.args.order {
            None => Position::Unordered([first, second]),
            Some(Order::LatLon) => Position::Angles([first, second]),
            Some(Order::LonLat) => Position::Angles([second, first]),
        }
    }
}
