//! Chooses the columns that give the position: by the flags, by the header or by their content.

use super::names::{self, Family};
use super::pairs::{self, NamedPair};
use super::position::{self, AngleColumns, Position, Scratch};
use super::sample::Sample;
use super::spans::{self, Spans};
use super::{angles, field_choice, field_names, field_review, rivals, units};
use crate::input::cells::angle::{self, Axis, Notation};
use crate::input::cells::flaw::Flaw;
use crate::input::cells::{number, pair, wkt};
use crate::input::error::{CRS_ADVICE, Result, listed, refuse};
use crate::input::evidence::Evidence;
use crate::request::{AngleUnit, Order};

/// Two spellings of one position agree this well, in degrees, if one is rounded to whole seconds.
const SAME_PLACE: f64 = 3e-4;

/// Vectors lie on a sphere if their lengths agree to this share, which allows for the Earth's flattening.
const SAME_LENGTH: f64 = 0.01;

/// Their z must also vary by this share of the length, since places at one great height have like lengths too.
const LEAST_Z_RANGE: f64 = 0.1;

/// So many ways to read the position are compared, and listed if they differ.
const MOST_CANDIDATES: usize = 20;

struct Candidate {
    position: Position,
    /// The columns for `--lat` and `--lon`.
    columns: [usize; 2],
    /// What a header that names latitude or right ascension says besides, such as "pickup".
    qualifier: Option<String>,
}

/// `declared` are the columns that the format gives, and `lettered` those that letters show.
pub fn choose(sample: &Sample, declared: Option<[usize; 2]>, lettered: Option<Spans>) -> Result<Position> {
    if let Some(orientation) = field_choice::by_flags(sample)? {
        return Ok(Position::Orientation(orientation));
    }
    let select = |flag, wanted: &Option<String>| {
        wanted.as_ref().map(|wanted| sample.header.select_parts(flag, wanted)).transpose()
    };
    let flagged = match (select("--lat", &sample.args.lat)?, select("--lon", &sample.args.lon)?) {
        (Some(latitude), Some(longitude)) => Some([latitude, longitude]),
        (Some(latitude), None) => {
            Some([latitude.clone(), vec![partner(sample, latitude[0], Axis::Longitude)?]])
        }
        (None, Some(longitude)) => Some([vec![partner(sample, longitude[0], Axis::Latitude)?], longitude]),
        (None, None) => None,
    };
    let position = match (flagged, declared, lettered) {
        (Some([latitude, longitude]), ..) if latitude == longitude => one_cell(sample, latitude[0]),
        (Some(cells), ..) => {
            let mut angles = angles::assemble(sample, [cells[0][0], cells[1][0]]);
            for (angle, cells) in angles.iter_mut().zip(cells).filter(|(_, cells)| cells.len() > 1) {
                angle.parts = cells[1..].to_vec();
            }
            Position::Angles(angles::with_units(sample, angles))
        }
        (_, Some([column, other]), _) if column == other => Position::Geometry(column),
        (_, Some(columns), _) => Position::Angles(angles::with_units(sample, columns.map(AngleColumns::at))),
        (_, _, Some(spans)) => of_spans(sample, &spans),
        _ => without_flags(sample)?,
    };
    check_units(sample, &position)?;
    Ok(position)
}

fn check_units(sample: &Sample, position: &Position) -> Result<()> {
    let header = sample.header;
    let starts = match (position, sample.args.angle_unit) {
        (Position::Orientation(_), _) => return Ok(()),
        (Position::Geometry(_) | Position::Vector(_), Some(AngleUnit::Rad | AngleUnit::Hours)) => {
            refuse!("--angle-unit does not apply to a geometry or a vector")
        }
        (_, Some(AngleUnit::Hours)) if position.is_unordered() => {
            refuse!("no header shows which column is in hours; pass --order lonlat or --order latlon")
        }
        (_, Some(_)) => Vec::new(),
        (Position::Angles(angles), None) => angles.iter().map(|angle| angle.start).collect(),
        (other, None) => other.columns(),
    };
    for column in starts {
        let name = header.name(column);
        let is_packed = || sample.positions(position).any(|[first, _]| first.notation == Notation::Packed);
        if let Some(unit) = units::foreign_unit(name).filter(|_| !is_packed()) {
            refuse!("{} is in {unit}; convert it to decimal degrees", header.describe(column));
        }
        let is_geographic = || names::axis_name(name).is_some_and(|name| name.family != Family::Sky);
        if units::stated(name) == Some(AngleUnit::Hours) && is_geographic() {
            refuse!(
                "{} may be in hours; pass --angle-unit hours or --angle-unit deg",
                header.describe(column)
            );
        }
    }
    if let Position::Angles([latitude, longitude]) = position
        && longitude.side.is_none()
        && units::is_east_or_west(header.name(longitude.start), header.name(latitude.start))
    {
        refuse!("the header of {} {}", header.describe(longitude.start), Flaw::EastOrWest);
    }
    Ok(())
}

/// The other coordinate's column, when a flag gives only one.
fn partner(sample: &Sample, given: usize, axis: Axis) -> Result<usize> {
    let paired = pairs::any(sample.header.names).into_iter().find_map(|pair| match axis {
        Axis::Latitude => (pair.longitude == given).then_some(pair.latitude),
        Axis::Longitude => (pair.latitude == given).then_some(pair.longitude),
    });
    let named = sample.header.columns_where(|name| {
        names::axis_name(name).is_some_and(|name| name.axis == axis && name.is_whole_word)
    });
    match (paired, &named[..]) {
        (Some(column), _) | (None, &[column]) if column != given => Ok(column),
        _ => refuse!("pass both --lat and --lon, since the header does not show the other column"),
    }
}

fn without_flags(sample: &Sample) -> Result<Position> {
    let planar = if sample.is_projected { pairs::planar(sample.header.names) } else { Vec::new() };
    let mut candidates: Vec<_> = planar.iter().map(|pair| of_pair(sample, pair)).collect();
    if candidates.is_empty() && sample.is_projected {
        candidates.extend(of_cells(sample, |_, text| spans::is_geometry(text)));
    }
    if candidates.is_empty() {
        candidates = self::candidates(sample)?;
    }
    if !candidates.iter().any(|candidate| is_usable(sample, candidate)) {
        candidates.extend(fallback_candidates(sample));
    }
    if candidates.iter().any(|candidate| is_usable(sample, candidate)) {
        candidates.retain(|candidate| is_usable(sample, candidate));
    } else {
        candidates.truncate(1);
    }
    // Darwin Core, as GBIF exports it, keeps what the collector wrote beside the checked position.
    let is_verbatim = |candidate: &Candidate| {
        names::has_word(&names::words(sample.header.name(candidate.columns[0])), &["verbatim"])
    };
    if candidates.len() > 1 && !candidates.iter().all(is_verbatim) {
        candidates.retain(|candidate| !is_verbatim(candidate));
    }
    let Some((first, others)) = candidates.split_first() else { return unnamed(sample) };
    if others.iter().all(|other| is_copy(sample, first, other)) {
        return Ok(first.position.clone());
    }
    let flags = candidates.iter().map(|candidate| format!("\n  {}", sample.flags(candidate.columns)));
    refuse!("several sets of columns could be the coordinates; choose one:{}", flags.collect::<String>())
}

fn of_pair(sample: &Sample, pair: &NamedPair) -> Candidate {
    let columns = [pair.latitude, pair.longitude];
    let qualifier = (pair.family != Family::Gis).then(|| format!("{:?} {}", pair.family, pair.qualifier));
    Candidate {
        position: Position::Angles(angles::with_units(sample, angles::assemble(sample, columns))),
        columns,
        qualifier,
    }
}

/// The columns whose cells each hold a whole position, by a test of a header and a cell.
fn of_cells(sample: &Sample, holds_both: impl Fn(&str, &str) -> bool) -> impl Iterator<Item = Candidate> {
    // A column of plain numbers holds no pair, whatever its header says.
    let is_numbers = |column| sample.texts(column).all(|text| number::parse_plain(text).is_some());
    (0..sample.header.names.len())
        .filter(move |&column| {
            !is_numbers(column)
                && sample.is_mostly(column, |text| holds_both(sample.header.name(column), text))
        })
        .map(|column| Candidate { position: one_cell(sample, column), columns: [column; 2], qualifier: None })
        .take(MOST_CANDIDATES)
}

fn candidates(sample: &Sample) -> Result<Vec<Candidate>> {
    let pairs = pairs::usual(sample.header.names);
    let mut candidates = Vec::new();
    for pair in pairs.iter().take(MOST_CANDIDATES) {
        let mut candidate = of_pair(sample, pair);
        if pair.family == Family::Gis
            && let Some(vector) = vector(sample, candidate.columns, pairs.len() == 1)?
        {
            candidate.position = vector;
        }
        candidates.push(candidate);
    }
    // A packed pair is a coarser copy of any columns beside it.
    let is_full_pair =
        |text: &str| pair::parse(text).is_ok_and(|[first, _]| first.notation != Notation::Packed);
    candidates.extend(of_cells(sample, |name, text| {
        wkt::is_evident(text)
            || (is_full_pair(text) && names::names_pair(name) && angle::parse(text).is_err())
            || (pairs.is_empty()
                && is_full_pair(text)
                && (pair::is_evident(text) || names::pair_order(name).is_some()))
    }));
    Ok(candidates)
}

/// These are no rivals to the others.
fn fallback_candidates(sample: &Sample) -> Vec<Candidate> {
    let pairs = pairs::galactic(sample.header.names);
    let holds_both = |name: &str, text: &str| {
        let is_named_pair = || {
            names::implied_order(name).is_some() && pair::parse(text).is_ok() && angle::parse(text).is_err()
        };
        spans::is_geometry(text) || pair::is_evident(text) || is_named_pair()
    };
    let pairs = pairs.iter().take(MOST_CANDIDATES).map(|pair| of_pair(sample, pair));
    pairs.chain(of_cells(sample, holds_both)).collect()
}

/// X and Y in metres are no rival to latitude and longitude, and neither are columns of words.
fn is_usable(sample: &Sample, candidate: &Candidate) -> bool {
    let mut scratch = Scratch::default();
    sample.rows.iter().any(|row| match candidate.qualifier {
        Some(_) => candidate
            .columns
            .iter()
            .all(|&column| row.cell(column).text.contains(|character: char| character.is_ascii_digit())),
        None if sample.is_projected => {
            candidate.position.read_raw(row, &mut scratch).is_ok() && !scratch.positions.is_empty()
        }
        None => candidate.position.read(row, &mut scratch).is_ok() && !scratch.positions.is_empty(),
    })
}

/// Whether the second candidate only spells the first one's positions in another way.
fn is_copy(sample: &Sample, first: &Candidate, second: &Candidate) -> bool {
    if second.qualifier.is_some() && first.qualifier != second.qualifier {
        return false;
    }
    let (mut one, mut other) = (Scratch::default(), Scratch::default());
    let mut agreements = sample.rows.iter().filter_map(|row| {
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
fn vector(sample: &Sample, [y, x]: [usize; 2], is_only_pair: bool) -> Result<Option<Position>> {
    let z_name = sample.header.name(x).to_lowercase().replace('x', "z");
    let &[z] = &sample.header.columns_where(|name| name.to_lowercase() == z_name)[..] else {
        return Ok(None);
    };
    let vectors: Vec<_> =
        sample.rows.iter().filter_map(|row| position::read_xyz(row, [x, y, z]).ok()).collect();
    let Some(&first) = vectors.first() else { return Ok(None) };
    if 2 * vectors.iter().filter(|&&vector| position::is_unit(vector)).count() >= vectors.len() {
        return Ok(Some(Position::Vector([x, y, z])));
    }
    let radius = position::length(first);
    let is_small = vectors.iter().flatten().all(|part| part.abs() <= 2.0);
    let is_on_a_sphere =
        vectors.iter().all(|&vector| (position::length(vector) / radius - 1.0).abs() < SAME_LENGTH)
            && vectors.iter().any(|vector| (vector[2] - first[2]).abs() > LEAST_Z_RANGE * radius);
    if is_only_pair && (is_small || is_on_a_sphere) {
        refuse!(
            "x, y and z look like vectors, but not unit vectors; scale them to length 1, or pass {} if \
             they are degrees and a height",
            sample.flags([y, x])
        );
    }
    Ok(None)
}

/// No header names a position.
fn unnamed(sample: &Sample) -> Result<Position> {
    if let Some(orientation) = field_choice::by_header(sample)? {
        return Ok(Position::Orientation(orientation));
    }
    by_content(sample).map_err(|refusal| {
        let by_look = || field_review::by_look(sample, 0..sample.header.width.min(spans::SEARCHED_COLUMNS));
        let mut evidence = Evidence::default();
        let by_name = || sample.header.names.iter().find_map(|name| field_names::convention_of(name));
        let lone = || by_name().map(|convention| convention.flags().join(" and "));
        evidence.orientation_flags = field_review::unused(sample).or_else(by_look).or_else(lone);
        evidence.explain(refusal)
    })
}

fn by_content(sample: &Sample) -> Result<Position> {
    let names = sample.header.names;
    if sample.rows.is_empty() {
        refuse!("no facilities: there are no rows of data under {}", listed(names));
    }
    let spans = spans::usual_spans(sample.rows);
    let Some(spans) =
        spans.filter(|spans| names.is_empty() || spans.has_letters || sample.args.order.is_some())
    else {
        let is_planar = names.iter().any(|name| units::is_projected(name));
        if is_planar && !sample.is_projected {
            refuse!("the columns {} are projected; {CRS_ADVICE}", listed(names));
        }
        let advice = if names.len() > 1 { "" } else { ", or --delimiter if the columns were not told apart" };
        let is_large = |column| {
            sample
                .is_mostly(column, |text| number::parse(text).is_some_and(|number| number.value.abs() > 1e3))
        };
        let may_be_planar =
            !sample.is_projected && pairs::planar(names).iter().any(|pair| is_large(pair.latitude));
        let advice = if may_be_planar { ", or --crs if they are projected" } else { advice };
        refuse!(
            "no latitude and longitude among the columns {}; pass --lat and --lon{advice}",
            listed(names)
        );
    };
    rivals::check_plausible(sample, &spans)?;
    Ok(of_spans(sample, &spans))
}

fn of_spans(sample: &Sample, spans: &Spans) -> Position {
    if spans.is_one_cell() {
        return one_cell(sample, spans.start());
    }
    let mut angles = [&spans.first, &spans.second]
        .map(|span| AngleColumns { parts: span.clone().skip(1).collect(), ..AngleColumns::at(span.start) });
    if sample.order() == Some(Order::LonLat) {
        angles.reverse();
    }
    let angles = angles::with_units(sample, angles);
    if sample.order().is_some() { Position::Angles(angles) } else { Position::Unordered(angles) }
}

fn one_cell(sample: &Sample, column: usize) -> Position {
    if sample.is_mostly(column, spans::is_geometry) {
        return Position::Geometry(column);
    }
    // Maps copy "lat, lon", but square brackets come from JSON, where either order is common.
    let is_usual = !sample.header.names.is_empty() && !sample.is_mostly(column, |text| text.starts_with('['));
    let order = stated_order(sample, column).or(is_usual.then_some(Order::LatLon));
    let units = [Axis::Latitude, Axis::Longitude].map(|axis| {
        let at = usize::from(order != Some(Order::LonLat));
        let written = sample.texts(column).filter_map(|text| Some(pair::parse(text).ok()?[at]));
        angles::unit(sample, column, axis, written)
    });
    Position::Pair(column, order, units)
}

/// The order of a pair in one cell, if a flag or its header gives it.
pub fn stated_order(sample: &Sample, column: usize) -> Option<Order> {
    sample.args.order.or_else(|| names::implied_order(sample.header.name(column))).or(sample.order())
}
