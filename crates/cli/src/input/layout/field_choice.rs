//! Chooses the columns of orientations, by the flags or by the header.

use super::field_names::{self, NamedSet, Role};
use super::orientation::Orientation;
use super::sample::Sample;
use super::{names, spans, units};
use crate::input::cells::compass;
use crate::input::cells::flaw::Flaw;
use crate::input::error::{Refusal, Result, refuse};
use crate::request::{AngleUnit, Convention, Placeholder};

/// So many ways to read the orientations are listed.
const MOST_LISTED: usize = 20;

/// What a column of letters may be called, if they are the sides of the dips.
const SIDE_WORDS: &[&str] = &["quadrant", "quad", "octant", "dir", "direction", "side", "towards"];

pub fn by_flags(sample: &Sample) -> Result<Option<Orientation>> {
    let flagged = sample.args.flagged_orientation().map_err(|why| Refusal(why.to_owned()))?;
    let Some(flagged) = flagged else { return Ok(None) };
    let select =
        |which: usize| sample.header.select(flagged.convention.flags()[which], flagged.columns[which]);
    let mut orientation = assemble(sample, flagged.convention, [select(0)?, select(1)?]);
    if let Some(side) = flagged.side {
        orientation.side = Some(sample.header.select("--dip-direction", side)?);
    }
    check_headers(sample, &orientation)?;
    Ok(Some(orientation))
}

/// For a table in which no header names a position. `None` if it has no orientations, or may have positions.
pub fn by_header(sample: &Sample) -> Result<Option<Orientation>> {
    let sets = sets(sample);
    let is_elsewhere = |column| sets.iter().all(|set| !set.columns.contains(&column));
    let has_letters = |spans: spans::Spans| spans.has_letters && spans.columns().all(is_elsewhere);
    if sets.is_empty()
        || sample.args.asks_for_positions()
        || sample.header.names.iter().any(|name| units::is_projected(name))
        || spans::usual_spans(sample.rows).is_some_and(has_letters)
    {
        return Ok(None);
    }
    let &[NamedSet { convention: Some(convention), columns }] = &sets[..] else {
        let choices: String = choices(sample, &sets).iter().map(|flags| format!("\n  {flags}")).collect();
        refuse!("the orientations could be read in several ways; choose one:{choices}");
    };
    let mut orientation = assemble(sample, convention, columns);
    orientation.expects_side = convention == Convention::StrikeDip && expects_side(sample, &orientation);
    check_headers(sample, &orientation)?;
    Ok(Some(orientation))
}

/// The sets that the header names, one for each slope, and only those with numbers if any has them.
pub fn sets(sample: &Sample) -> Vec<NamedSet> {
    let mut sets = field_names::sets(sample.header.names);
    if sets.iter().any(|set| has_numbers(sample, set)) {
        sets.retain(|set| has_numbers(sample, set));
    }
    let is_surest = |set: &&NamedSet| {
        let first = sets.iter().find(|other| other.columns[1] == set.columns[1]);
        first.is_some_and(|first| first.convention == set.convention)
    };
    sets.iter().filter(is_surest).copied().collect()
}

pub fn has_numbers(sample: &Sample, set: &NamedSet) -> bool {
    let has_digit = |text: &str| text.contains(|character: char| character.is_ascii_digit());
    set.columns.iter().all(|&column| sample.is_mostly(column, has_digit))
}

/// The flags for each way to read the sets.
pub fn choices(sample: &Sample, sets: &[NamedSet]) -> Vec<String> {
    use Convention::{DeclinationInclination, DipDirectionDip, StrikeDip, TrendPlunge};
    const OPEN: [Convention; 4] = [DipDirectionDip, StrikeDip, TrendPlunge, DeclinationInclination];
    let is_dip = |column| field_names::role(sample.header.name(column)).is_some_and(|own| own.0 == Role::Dip);
    let ways = sets.iter().flat_map(|set| {
        let open = &OPEN[..4 - usize::from(is_dip(set.columns[1]))];
        let conventions = if set.convention.is_some() { set.convention.as_slice() } else { open };
        conventions.iter().map(|&convention| flags(sample, convention, set.columns))
    });
    ways.take(MOST_LISTED).collect()
}

pub fn flags(sample: &Sample, convention: Convention, columns: [usize; 2]) -> String {
    let ([first, second], [azimuth, slope]) = (convention.flags(), columns.map(|at| sample.flag_value(at)));
    format!("{first} {azimuth} {second} {slope}")
}

pub fn assemble(sample: &Sample, convention: Convention, columns: [usize; 2]) -> Orientation {
    let (header, args) = (sample.header, sample.args);
    let unit = |column| args.angle_unit.or_else(|| units::stated(header.name(column)));
    let place = |placeholder: &Placeholder| match *placeholder {
        Placeholder::At(place) => Some(place),
        Placeholder::None => None,
    };
    let sets = if convention.is_of_planes() { field_names::sets(header.names) } else { Vec::new() };
    let is_twin = |&NamedSet { convention: other, columns: [azimuth, dip] }: &NamedSet| {
        other.is_some_and(|own| own != convention && own.is_of_planes())
            && dip == columns[1]
            && azimuth != columns[0]
    };
    Orientation {
        twin: sets.into_iter().find(is_twin).map(|set| set.columns[0]),
        convention,
        columns,
        is_slope_first: field_names::is_slope_first(header.name(columns[0])),
        side: (convention == Convention::StrikeDip).then(|| side_column(sample, columns)).flatten(),
        in_radians: columns.map(|column| unit(column) == Some(AngleUnit::Rad)),
        expects_side: false,
        placeholders: args.missing.iter().filter_map(place).collect(),
    }
}

/// A column of letters that its header ties to the dip, or that follows the dip with a fitting name or none.
fn side_column(sample: &Sample, columns @ [_, dip]: [usize; 2]) -> Option<usize> {
    let header = sample.header;
    let own = field_names::role(header.name(dip)).map(|(_, qualifier)| qualifier).unwrap_or_default();
    let is_tied = |column: usize| {
        let (role, qualifier) = field_names::role(header.name(column))?;
        let is_words = sample.is_mostly(column, |text| compass::azimuth(text).is_err());
        Some(qualifier == own && (role == Role::Side || (role == Role::DipDirection && is_words)))
    };
    let is_beside = |&column: &usize| {
        let words = names::words(header.name(column));
        (words.is_empty() || names::has_word(&words, SIDE_WORDS)) && holds_points(sample, column)
    };
    let mut free = (0..header.names.len()).filter(|column| !columns.contains(column));
    free.find(|&column| is_tied(column) == Some(true)).or(Some(dip + 1).filter(is_beside))
}

pub fn holds_points(sample: &Sample, column: usize) -> bool {
    sample.is_mostly(column, |text| compass::point(text) != Err(Flaw::NotACompassPoint))
}

/// Notebooks that give the side of the dip, or take every bearing from north, follow no hand's rule.
fn expects_side(sample: &Sample, orientation: &Orientation) -> bool {
    let mut strikes = sample.rows.iter().filter_map(|row| orientation.text(row, 0).ok());
    let has_side = |row| orientation.written(row).is_ok_and(|written| written.side.is_some());
    sample.rows.iter().copied().any(has_side) || strikes.all(|strike| strike.starts_with(['N', 'n']))
}

fn check_headers(sample: &Sample, orientation: &Orientation) -> Result<()> {
    if sample.args.angle_unit == Some(AngleUnit::Hours) {
        refuse!("--angle-unit hours does not apply to orientations");
    }
    for column in orientation.columns {
        let (name, shown) = (sample.header.name(column), sample.header.describe(column));
        let words = names::words(name);
        let is_gradient = name.contains('%') || names::has_word(&words, &["percent", "pct"]);
        if let Some(unit) = units::foreign_unit(name).or(is_gradient.then_some("per cent")) {
            refuse!("{shown} is in {unit}; convert it to decimal degrees");
        }
        let is_left_handed = names::has_word(&words, &["lhr"]) || words.concat().contains("lefthand");
        if is_left_handed && orientation.convention == Convention::StrikeDip && orientation.side.is_none() {
            refuse!("{shown} follows the left-hand rule; add 180 degrees to it, or give the dip directions");
        }
    }
    Ok(())
}
