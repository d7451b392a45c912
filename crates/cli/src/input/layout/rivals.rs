//! Where no header names the coordinates, looks for other columns that would do as well.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::sample::Sample;
use super::spans::{self, SEARCHED_COLUMNS, Spans};
use crate::input::cells::{angle, number};
use crate::input::error::{Result, refuse};

/// In metres. Most of a national grid is farther than this from its axes, and a height or an angle is smaller.
const LEAST_PROJECTED: f64 = 1e4;

/// Six decimals of a degree are 10 cm, so more show no finer position.
const MOST_DECIMALS: usize = 6;

/// What a column of numbers looks like.
#[derive(Clone, Copy)]
struct ColumnProfile {
    /// The most digits after the point.
    decimals: usize,
    /// The size that nine values in ten stay within, so that a slip does not count.
    size: f64,
    /// Whether it is an intensity or a rate, such as 9.1e-05.
    is_tiny: bool,
    /// Whether its values recur, as along the rows of a grid.
    recurs: bool,
}

fn profile(sample: &Sample, column: usize) -> Option<ColumnProfile> {
    let mut values: Vec<_> =
        sample.texts(column).filter_map(|text| Some(angle::parse(text).ok()?.degrees)).collect();
    let count = values.len();
    values.sort_by(|one, other| one.abs().total_cmp(&other.abs()));
    let size = values.get(count * 9 / 10).filter(|_| 2 * count > sample.rows.len())?.abs();
    values.dedup();
    let has_places = |places: &usize| {
        let scaled = values.iter().map(|value| value * 10_f64.powi(*places as i32));
        scaled.map(|value| (value - value.round()).abs()).all(|rest| rest < 1e-6)
    };
    let decimals = (0..MOST_DECIMALS).find(has_places).unwrap_or(MOST_DECIMALS);
    Some(ColumnProfile {
        decimals,
        size,
        is_tiny: size > 0.0 && size < 0.01,
        recurs: 2 * values.len() <= count,
    })
}

fn could_be_position(sample: &Sample, [one, other]: [ColumnProfile; 2]) -> bool {
    if sample.is_projected {
        return one.size.min(other.size) > LEAST_PROJECTED;
    }
    one.size.min(other.size) <= 90.0 && one.size.max(other.size) <= 360.0 && one.is_tiny == other.is_tiny
}

fn shows_order([one, other]: [ColumnProfile; 2]) -> bool {
    one.size.max(other.size) > 90.0
}

/// The two coordinates of a position are written with like precision.
fn decimals([one, other]: [ColumnProfile; 2]) -> usize {
    one.decimals.min(other.decimals)
}

/// Other columns that could be the coordinates.
pub struct Rival {
    pub start: usize,
    /// The flags that choose it, if it is the likelier and its values show its order.
    flags: Option<String>,
}

pub fn advice(rival: Option<&Rival>) -> String {
    match rival.and_then(|rival| rival.flags.as_ref()) {
        Some(flags) => format!("pass --lat and --lon, probably {flags}"),
        None => "pass --lat and --lon with column numbers".to_owned(),
    }
}

/// The best rival to the two columns from `start`. Tables put their position first by custom, so a
/// rival to that has to be the likelier.
pub fn find(
    sample: &Sample,
    start: usize,
    has_partial_header: bool,
    labels: &[Option<usize>],
) -> Option<Rival> {
    let end = sample.header.width.min(start + SEARCHED_COLUMNS);
    if end <= start + 2 {
        return None;
    }
    let free_profile = |column| profile(sample, column).filter(|_| !labels.contains(&Some(column)));
    let profiles: Vec<_> = (start..end).map(free_profile).collect();
    let chosen = [profiles[0]?, profiles[1]?];
    let comes_first = (0..start).all(|column| sample.texts(column).next().is_none());
    // The nodes of a grid are whole too, but they differ, and do not keep to an axis.
    let pairs =
        HashSet::<_>::from_iter(sample.rows.iter().map(|row| [start, start + 1].map(|at| row.cell(at).text)));
    let are_counters = chosen.iter().all(|own| own.decimals == 0)
        && (2 * pairs.len() <= sample.rows.len() || chosen.iter().any(|own| own.size == 0.0 && own.recurs));
    let is_likelier = |rival: [ColumnProfile; 2]| {
        let is_finer =
            decimals(rival) >= decimals(chosen) + 2 || (decimals(chosen) == 0 && decimals(rival) > 0);
        let is_grid = comes_first && chosen.iter().any(|profile| profile.recurs);
        !could_be_position(sample, chosen) || (is_finer && (are_counters || (!is_grid && shows_order(rival))))
    };
    let is_plausible = |rival: [ColumnProfile; 2], column: usize| {
        let stands_out = shows_order(rival) && decimals(rival) > 0;
        match comes_first {
            true => has_partial_header && stands_out && !shows_order(chosen),
            false => decimals(rival) >= decimals(chosen).min(3) || (stands_out && column > start + 1),
        }
    };
    let pairs = profiles.windows(2).zip(start..).skip(1);
    let (rival, start) = pairs
        .filter_map(|(pair, column)| Some(([pair[0]?, pair[1]?], column)))
        .filter(|&(rival, _)| could_be_position(sample, rival) && !rival[0].is_tiny)
        .filter(|&(rival, column)| is_likelier(rival) || is_plausible(rival, column))
        .max_by_key(|&(rival, column)| (shows_order(rival), decimals(rival), Reverse(column)))?;
    let [latitude, longitude] =
        if rival[0].size > 90.0 { [start + 2, start + 1] } else { [start + 1, start + 2] };
    let is_even = sample.rows.iter().all(|row| row.cells.len() == sample.header.width);
    let is_sure = is_even && is_likelier(rival) && shows_order(rival);
    let flags = is_sure.then(|| format!("--lat {latitude} --lon {longitude}"));
    Some(Rival { start, flags })
}

/// Refuses where the first two numbers look like something other than coordinates.
pub fn check_plausible(sample: &Sample, spans: &Spans) -> Result<()> {
    let (rows, args, start) = (sample.rows, sample.args, spans.start());
    let is_third_the_weight = args.weight == Some((start + 3).to_string());
    if spans.has_letters || spans.is_one_cell() || is_third_the_weight {
        return Ok(());
    }
    let all = |column: usize, test: fn(&str) -> bool| rows.iter().all(|row| test(row.cell(column).text));
    let has_colons = |column: usize| all(column, |text| text.contains(':'));
    // Deep in a row, as in a list of postcodes, --order does not say which numbers are meant.
    let is_deep = start > 1 && !spans::is_whole(rows, start + 2);
    let (column, is_asked) = (start + 1, args.order.is_none());
    let (cause, heeds_order) =
        if has_colons(start) && !has_colons(start + 1) && spans::has_angles(rows, start + 2) {
            (format!("column {column} looks like times"), false)
        } else if (is_deep || is_asked) && spans::is_index(rows, start) {
            (format!("column {column} looks like row numbers or codes"), !is_deep)
        } else if is_asked
            && all(start + 3, |text| number::parse(text).is_some())
            && spans::is_whole(rows, start)
            && all(start + 1, number::is_digits)
        {
            let cause = "the whole numbers could be degrees and minutes, or decimals split at their commas";
            (cause.to_owned(), true)
        } else {
            return Ok(());
        };
    let rival = find(sample, start, false, &[]);
    let has_minutes = (1..=2).any(|extra| spans::are_sexagesimal(rows, start, extra));
    let joined = if has_minutes { ", where 1+2 joins degrees and minutes" } else { "" };
    let or_order = if heeds_order && rival.is_none() {
        ", or --order if the first two numbers are the coordinates"
    } else {
        ""
    };
    refuse!("there is no header, and {cause}; {}{joined}{or_order}", advice(rival.as_ref()))
}
