//! Pairs the columns whose headers name the two angles of an orientation.

use super::names::{self, has_word, words};
use crate::request::Convention;

/// Pairing takes quadratic time, and this many already force a choice by flags.
const MOST_ANGLES: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    DipDirection,
    /// The letters of the way that a plane dips.
    Side,
    Strike,
    Dip,
    Trend,
    Plunge,
    Declination,
    Inclination,
    /// It may be any of the other azimuths.
    Azimuth,
}

/// Each name is up to three words, run together. An earlier role comes before a later one.
#[rustfmt::skip]
const NAMES: [(Role, &[&str]); 9] = [
    (Role::DipDirection, &[
        "dipdirection", "dipdirections", "dipdir", "dipdirn", "dipdirect", "dipdirecti", "ddir", "dipazimuth",
        "dipazimut", "dipazim", "dipazi", "dipaz", "directionofdip", "azimuthofdip", "fallrichtung",
        "einfallsrichtung", "immersione",
    ]),
    (Role::Side, &["dipquadrant", "dipquad", "dipside", "dipsense", "dipoctant"]),
    (Role::Strike, &["strike", "strikes", "strikeazimuth", "strikedirection", "strikedir", "stk", "streichen", "rumbo"]),
    (Role::Dip, &["dip", "dips", "dipangle", "fallen", "fallwinkel", "einfallen", "pendage", "buzamiento", "manteo"]),
    (Role::Trend, &["trend", "trends", "plungedirection", "plungedir", "plungeazimuth", "plungeaz"]),
    (Role::Plunge, &["plunge", "plunges", "plg", "plongement"]),
    (Role::Declination, &["dec", "decl", "declination", "déclinaison", "deklination", "declinación", "declinazione"]),
    (Role::Inclination, &["inc", "incl", "inclination", "inclinaison", "inklination", "inclinación", "inclinazione"]),
    (Role::Azimuth, &["azimuth", "azimut", "azim", "azi", "az", "bearing", "direction"]),
];

/// These count only as a whole header, in capitals.
const INITIALS: [(Role, &str); 3] =
    [(Role::DipDirection, "DD"), (Role::Declination, "D"), (Role::Inclination, "I")];

/// Words that do not tell one pair of columns from another.
#[rustfmt::skip]
const FILLERS: &[&str] = &[
    "deg", "degs", "degree", "degrees", "rad", "radian", "radians", "º", "in", "of", "angle", "amount", "value",
    "rhr", "right", "hand", "rule", "true", "0", "90", "360", "dir",
];

/// An azimuth, a slope, and what they make. An azimuth beside a dip could be a strike, a dip direction or a trend.
const PAIRINGS: [(Role, Role, Option<Convention>); 7] = [
    (Role::DipDirection, Role::Dip, Some(Convention::DipDirectionDip)),
    (Role::Strike, Role::Dip, Some(Convention::StrikeDip)),
    (Role::Azimuth, Role::Dip, None),
    (Role::Trend, Role::Plunge, Some(Convention::TrendPlunge)),
    (Role::Azimuth, Role::Plunge, Some(Convention::TrendPlunge)),
    (Role::Declination, Role::Inclination, Some(Convention::DeclinationInclination)),
    (Role::Azimuth, Role::Inclination, None),
];

/// Columns whose headers belong together.
#[derive(Clone, Copy)]
pub struct NamedSet {
    /// `None` if the header leaves it open.
    pub convention: Option<Convention>,
    /// The azimuth and the slope, which are in one column under a header such as `strike/dip`.
    pub columns: [usize; 2],
}

/// A header's role, and what else it says, such as "bedding".
pub fn role(header: &str) -> Option<(Role, String)> {
    let words = words(header);
    let named = |role, taken: std::ops::Range<usize>, glued: &str| {
        let mut others = [&words[..taken.start], &words[taken.end..]].concat();
        others.retain(|word| !FILLERS.contains(&word.as_str()));
        let is_other_thing = names::is_derived(&others) || has_word(&others, &["slip"]);
        (!is_other_thing).then(|| (role, others.concat() + glued))
    };
    for length in (1..=3).rev() {
        let runs: Vec<_> = words.windows(length).map(<[String]>::concat).collect();
        for (role, list) in NAMES {
            if let Some(at) = runs.iter().position(|run| list.contains(&run.as_str())) {
                return named(role, at..at + length, "");
            }
        }
    }
    let is_initial = |letters: &str| header.starts_with(letters) && words[0] == letters.to_lowercase();
    if let Some(&(role, _)) = INITIALS.iter().find(|(_, letters)| is_initial(letters)) {
        return named(role, 0..1, "").filter(|(_, qualifier)| qualifier.is_empty());
    }
    // Paleomagnetists glue on a letter for the frame, as in `gdec` and `incs`.
    words.iter().enumerate().filter(|(_, word)| word.len() <= 5).find_map(|(at, word)| {
        [(Role::Declination, "dec"), (Role::Inclination, "inc")].into_iter().find_map(|(role, name)| {
            named(role, at..at + 1, word.strip_prefix(name).or(word.strip_suffix(name))?)
        })
    })
}

/// The convention that the header of an azimuth settles alone.
pub fn convention_of(header: &str) -> Option<Convention> {
    PAIRINGS.iter().find(|pairing| role(header).is_some_and(|(own, _)| own == pairing.0))?.2
}

/// The roles in a header such as `dip/dip direction`.
fn halves(header: &str) -> Option<[Role; 2]> {
    let (first, second) = header.split_once('/')?;
    Some([role(first)?.0, role(second)?.0])
}

pub fn is_slope_first(header: &str) -> bool {
    matches!(halves(header), Some([Role::Dip | Role::Plunge | Role::Inclination, _]))
}

/// Every pair of columns that could hold orientations, by their headers alone. Of those that share a slope, the
/// surest comes first.
pub fn sets(header: &[String]) -> Vec<NamedSet> {
    let (mut sets, mut named) = (Vec::new(), Vec::new());
    for (column, name) in header.iter().enumerate() {
        let is_named_so =
            |&&(one, other, _): &&_| [Some([one, other]), Some([other, one])].contains(&halves(name));
        match PAIRINGS.iter().find(is_named_so) {
            Some(&(.., convention)) => sets.push(NamedSet { convention, columns: [column; 2] }),
            None => named.extend(role(name).map(|(role, qualifier)| (column, role, qualifier))),
        }
    }
    named.truncate(MOST_ANGLES);
    let with = |wanted: Role| named.iter().filter(move |(_, role, _)| *role == wanted);
    let is_sky = || header.iter().any(|name| names::names_ascension(name));
    for (azimuth, slope, convention) in PAIRINGS {
        // "Strike" goes with "Dip of bedding", but `dec` does not go with `zinc`.
        let is_lone = azimuth != Role::Declination && with(azimuth).count() == 1 && with(slope).count() == 1;
        for (of_slope, _, own) in with(slope).filter(|_| azimuth != Role::Declination || !is_sky()) {
            let matching = with(azimuth)
                .filter(|(.., other)| own == other || (is_lone && (own.is_empty() || other.is_empty())));
            sets.extend(matching.map(|&(column, ..)| NamedSet { convention, columns: [column, *of_slope] }));
        }
    }
    sets.truncate(MOST_ANGLES);
    sets
}
