//! Says how orientations were read, and looks for whatever speaks for another reading.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::ops::Range;

use super::field_names::{self, NamedSet};
use super::header::Header;
use super::heading::Heading;
use super::orientation::{Orientation, Written, turn_between};
use super::sample::Sample;
use super::{field_choice, lists, spans, units};
use crate::input::cells::compass;
use crate::input::evidence::Evidence;
use crate::request::Convention;

/// A strike and a dip direction of one plane are at right angles to within so many degrees.
const ROUNDING: f64 = 5.0;

/// For a table that is read by position: the flags that would read its orientations instead, if it has any.
pub fn unused(sample: &Sample) -> Option<String> {
    let mut sets = field_choice::sets(sample);
    sets.retain(|set| field_choice::has_numbers(sample, set));
    Some(field_choice::choices(sample, &sets).join(" or ")).filter(|flags| !flags.is_empty())
}

/// The flags that would read the values of two of these columns as orientations, whatever they are called.
pub fn by_look(sample: &Sample, columns: Range<usize>) -> Option<String> {
    let pairs = columns.clone().flat_map(|at| [[at, at + 1], [at + 1, at], [at; 2]]);
    let fits = |pair: &[usize; 2]| {
        let orientation = field_choice::assemble(sample, Convention::TrendPlunge, *pair);
        let is_in_range =
            |own: Written| (0.0..=360.0).contains(&own.azimuth.degrees) && own.slope.degrees.abs() <= 90.0;
        let misfits = sample.rows.iter().filter(|row| !orientation.written(row).is_ok_and(is_in_range));
        10 * misfits.take(1 + sample.rows.len() / 10).count() <= sample.rows.len()
    };
    let has_role = |&&column: &&usize| field_names::role(sample.header.name(column)).is_some();
    let rank = |pair: &[usize; 2]| {
        (2 - pair.iter().filter(has_role).count(), spans::is_index(sample.rows, pair[0].min(pair[1])))
    };
    let columns =
        pairs.filter(|pair| pair.iter().all(|at| columns.contains(at))).filter(fits).min_by_key(rank)?;
    // The first row may have been taken for a header. Numbers would show that it is none.
    let is_data = sample.header.names.iter().any(|name| lists::looks_like_value(name));
    let header = Header { names: if is_data { &[] } else { sample.header.names }, ..sample.header };
    let set = NamedSet { convention: field_names::convention_of(header.name(columns[0])), columns };
    Some(field_choice::choices(&Sample { header, ..*sample }, &[set]).join(" or "))
}

pub fn review(sample: &Sample, heading: &Heading, orientation: &Orientation, evidence: &mut Evidence) {
    let Orientation { convention, columns, .. } = *orientation;
    let kind = sample.args.orientation.kind(Some(convention));
    evidence.note(match (convention.is_of_planes(), kind.is_axial) {
        (true, true) => {
            "the planes are fitted by their poles, as axes with no sense; --signed takes the downward pole"
        }
        (true, false) => "the planes are fitted by their downward poles",
        (false, true) => "the measurements are axes, so either end will do; --signed tells the ends apart",
        (false, false) => {
            "the measurements are signed, and positive downwards; --axial makes both ends the same"
        }
    });
    review_unit(sample, orientation, evidence);
    review_twin(sample, orientation, evidence);
    if sample.is_flagged() {
        return;
    }
    let (flags, next) = (field_choice::flags(sample, convention, columns), columns[1] + 1);
    if convention == Convention::StrikeDip
        && orientation.side.is_none()
        && field_choice::holds_points(sample, next)
    {
        evidence.doubt(
            format_args!("{} has points of the compass, but was not used", sample.header.describe(next)),
            format_args!(
                "pass {flags}, with --dip-direction {} if the planes dip that way",
                sample.flag_value(next)
            ),
        );
    }
    let is_partial = heading.is_comment && heading.names.len() < sample.header.width;
    if is_partial && spans::are_sexagesimal(sample.rows, columns[0].min(columns[1]), 1) {
        let guess = "the header is narrower than the rows, which could be in degrees and minutes";
        evidence.doubt(guess, format_args!("convert them if so, or else pass {flags}"));
    }
}

fn review_unit(sample: &Sample, orientation: &Orientation, evidence: &mut Evidence) {
    let is_unstated = |&column: &usize| units::stated(sample.header.name(column)).is_none();
    let mut rows = sample.rows.iter().filter_map(|row| orientation.written(row).ok());
    let is_small =
        |Written { azimuth, slope, .. }| azimuth.degrees.abs() <= TAU && slope.degrees.abs() <= FRAC_PI_2;
    if sample.args.angle_unit.is_none()
        && orientation.columns.iter().all(is_unstated)
        && rows.clone().all(is_small)
        && rows.any(|written| written.slope.degrees.fract() != 0.0)
    {
        evidence.doubt(units::MAY_BE_RADIANS, units::RADIANS_ADVICE);
    }
}

/// Where planes have both a strike and a dip direction, the one that was not used must bear the other out.
fn review_twin(sample: &Sample, orientation: &Orientation, evidence: &mut Evidence) {
    let Orientation { convention, columns: [used, dip], .. } = *orientation;
    let is_strike = convention == Convention::StrikeDip;
    // Naming the dip direction settles it, as that needs no rule.
    let is_open = if is_strike { orientation.side.is_none() } else { !sample.is_flagged() };
    let Some(other) = orientation.twin.filter(|_| is_open) else { return };
    let disagrees = |row| {
        let ([plunge, trend], _) = orientation.read(row).ok()?;
        let turn = turn_between(trend.degrees + 180.0, compass::azimuth(row.cell(other).text).ok()?.degrees);
        let error = if is_strike { turn } else { (turn - 90.0).abs() };
        (error > ROUNDING && plunge.degrees != 0.0 && plunge.degrees != 90.0).then_some(row.line)
    };
    if let Some(line) = sample.rows.iter().copied().find_map(disagrees) {
        let [shown, unused] = [used, other].map(|column| sample.header.describe(column));
        let direction = if is_strike { other } else { used };
        evidence.doubt(
            format_args!("{shown} was used, but {unused} disagrees with it, first in row {line}"),
            format_args!(
                "pass {} if the dip directions are right",
                field_choice::flags(sample, Convention::DipDirectionDip, [direction, dip])
            ),
        );
    }
}
