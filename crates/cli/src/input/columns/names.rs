//! What a column's header says: its axis, its unit and its direction.

use super::parts;
use crate::input::cells::angle::{self, Axis};
use crate::request::Order;

const LATITUDES: &[&str] = &[
    "latitude",
    "latitudes",
    "lattitude",
    "latitudine",
    "latitud",
    "lats",
    "lat",
    "breitengrad",
    "breite",
    "breedtegraad",
    "breddegrad",
    "leveysaste",
    "szerokość",
    "enlem",
    "широта",
    "纬度",
    "緯度",
    "위도",
];
const LONGITUDES: &[&str] = &[
    "longitude",
    "longitudes",
    "longtitude",
    "longitudine",
    "longitud",
    "lons",
    "long",
    "lon",
    "lng",
    "längengrad",
    "laengengrad",
    "länge",
    "laenge",
    "lengtegraad",
    "lengdegrad",
    "længdegrad",
    "pituusaste",
    "długość",
    "boylam",
    "долгота",
    "经度",
    "経度",
    "經度",
    "경도",
];
const DECLINATIONS: &[&str] = &["declination", "decl", "dec", "de", "decj", "dej", "decdeg", "dedeg"];
const RIGHT_ASCENSIONS: &[&str] = &["ascension", "ra", "raj", "radeg", "rah"];

/// Words that do not tell one pair of columns from another.
pub const UNITS_AND_FILLERS: &[&str] = &[
    "deg", "degs", "degree", "degrees", "decimal", "dec", "dd", "d", "dms", "ddm", "dm", "grad", "grados",
    "graus", "degrés", "in", "wgs", "84", "epsg", "4326", "x", "y", "ns", "ew", "right", "positive",
    "negative", "º", "h", "hms", "hours",
];

/// Words that make a column something about a coordinate, and not the coordinate.
const DERIVED: &[&str] = &[
    "err",
    "error",
    "errors",
    "sigma",
    "sig",
    "unc",
    "uncertainty",
    "std",
    "stdev",
    "sd",
    "accuracy",
    "precision",
    "delta",
    "diff",
    "offset",
    "resolution",
    "rate",
    "vel",
    "velocity",
    "speed",
    "pm",
    "co",
    "corr",
    "dir",
    "direction",
    "hem",
    "hemi",
    "hemisphere",
    "flag",
    "qc",
];

/// What may stand beside X or Y in the name of a coordinate.
const GIS_WORDS: &[&str] =
    &["point", "coord", "coords", "coordinate", "centroid", "geo", "geometry", "gps", "pos"];

const PAIR_WORDS: &[&str] = &[
    "coordinates",
    "coordinate",
    "coords",
    "coord",
    "location",
    "position",
    "geolocation",
    "geopoint",
    "point",
    "gps",
];

/// Only so many characters of a header are looked at.
const LONGEST_HEADER: usize = 200;

/// Pairing takes quadratic time, and this many already force a choice by flags.
const MOST_AXES: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Geographic,
    Sky,
    Gis,
}

/// Two columns whose headers belong together.
pub struct NamedPair {
    pub latitude: usize,
    pub longitude: usize,
    pub family: Family,
    /// What else both headers say, such as "pickup".
    pub qualifier: String,
}

pub struct AxisName {
    pub axis: Axis,
    pub family: Family,
    qualifier: String,
    /// `startlat` and `flat` count only beside a longitude with the same letters.
    pub is_whole_word: bool,
}

/// The lower-case words of a header, split at punctuation, at digits and in camelCase.
pub fn words(header: &str) -> Vec<String> {
    if (1..=LONGEST_HEADER).contains(&header.len()) && header.bytes().all(|byte| byte.is_ascii_lowercase()) {
        return vec![header.to_owned()];
    }
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    for character in header.chars().take(LONGEST_HEADER) {
        if character.is_alphanumeric() {
            let continues = previous.is_alphanumeric()
                && previous.is_numeric() == character.is_numeric()
                && !(previous.is_lowercase() && character.is_uppercase());
            match words.last_mut() {
                Some(word) if continues => word.extend(character.to_lowercase()),
                _ => words.push(character.to_lowercase().collect()),
            }
        }
        previous = character;
    }
    words
}

pub fn has_word(words: &[String], list: &[&str]) -> bool {
    words.iter().any(|word| list.contains(&word.as_str()))
}

pub fn axis_name(header: &str) -> Option<AxisName> {
    let words = words(header);
    if has_word(&words, DERIVED) || pair_order(header).is_some() { None } else { axis_of(&words) }
}

/// The axis that some word names, whatever the others say.
pub fn axis_of(words: &[String]) -> Option<AxisName> {
    let named = |axis, family, at: usize, rest: &str| {
        let others = words.iter().enumerate().map(|(index, word)| if index == at { rest } else { word });
        let telling = others.filter(|word| {
            !UNITS_AND_FILLERS.contains(word)
                && angle::hemisphere(word).is_none()
                && !angle::is_east_or_west(word)
        });
        Some(AxisName { axis, family, qualifier: telling.collect(), is_whole_word: rest.is_empty() })
    };
    let vocabulary = [
        (LATITUDES, Axis::Latitude, Family::Geographic),
        (LONGITUDES, Axis::Longitude, Family::Geographic),
        (RIGHT_ASCENSIONS, Axis::Longitude, Family::Sky),
        (DECLINATIONS, Axis::Latitude, Family::Sky),
    ];
    for (list, axis, family) in vocabulary {
        if let Some(at) = words.iter().position(|word| list.contains(&word.as_str())) {
            return named(axis, family, at, "");
        }
    }
    for (at, word) in words.iter().enumerate().filter(|(_, word)| !word.starts_with("colat")) {
        for &(list, axis, family) in &vocabulary[..2] {
            if let Some(rest) =
                list.iter().find_map(|name| word.strip_prefix(name).or(word.strip_suffix(name)))
            {
                return named(axis, family, at, rest);
            }
        }
    }
    let mut letters = words.iter().filter(|word| !GIS_WORDS.contains(&word.as_str()));
    let axis = letters.clone().find_map(|word| match word.as_str() {
        "x" | "xcoord" => Some(Axis::Longitude),
        "y" | "ycoord" => Some(Axis::Latitude),
        _ => None,
    })?;
    let is_bare = letters.all(|word| UNITS_AND_FILLERS.contains(&word.as_str()) || word.ends_with("coord"));
    is_bare.then(|| AxisName { axis, family: Family::Gis, qualifier: String::new(), is_whole_word: false })
}

/// Every pair of columns that could hold the coordinates, by their headers alone.
pub fn pairs(header: &[String]) -> Vec<NamedPair> {
    let is_part = |column: usize| {
        (1..=2).any(|back| column >= back && parts::named_after(header, column - back) >= back)
    };
    let named = header.iter().enumerate().filter_map(|(column, name)| Some((column, axis_name(name)?)));
    let (latitudes, mut longitudes): (Vec<_>, Vec<_>) = named
        .take(MOST_AXES)
        .filter(|(column, _)| !is_part(*column))
        .partition(|(_, name)| name.axis == Axis::Latitude);
    let pair = |(latitude, name): &(usize, AxisName), longitude: usize| NamedPair {
        latitude: *latitude,
        longitude,
        family: name.family,
        qualifier: name.qualifier.clone(),
    };
    let fillers = |column: usize| {
        let mut words = words(&header[column]);
        words.retain(|word| UNITS_AND_FILLERS.contains(&word.as_str()));
        words
    };
    let mut pairs = Vec::new();
    for latitude in &latitudes {
        let matches = |(_, other): &(usize, AxisName)| {
            other.family == latitude.1.family && other.qualifier == latitude.1.qualifier
        };
        // `lat_dec` goes with `lon_dec` sooner than with `lon_dms`.
        let is_twin = |other: &(usize, AxisName)| {
            longitudes.len() > 1 && matches(other) && fillers(other.0) == fillers(latitude.0)
        };
        if let Some(at) = longitudes.iter().position(is_twin).or_else(|| longitudes.iter().position(matches))
        {
            pairs.push(pair(latitude, longitudes.remove(at).0));
        }
    }
    // "Latitude" goes with "Longitude (approx.)", but "start_lat" does not go with "end_lon".
    let is_plain = |(_, name): &&(usize, AxisName)| name.is_whole_word && name.family == Family::Geographic;
    if let ([latitude], [longitude]) = (
        &latitudes.iter().filter(is_plain).collect::<Vec<_>>()[..],
        &longitudes.iter().filter(is_plain).collect::<Vec<_>>()[..],
    ) && pairs.iter().all(|pair| pair.family != Family::Geographic)
        && (latitude.1.qualifier.is_empty()
            || longitude.1.qualifier.is_empty()
            || latitude.0.abs_diff(longitude.0) == 1 && has_brackets(&header[latitude.0]))
    {
        pairs.push(pair(latitude, longitude.0));
    }
    pairs.sort_by_key(|pair| pair.family != Family::Geographic);
    pairs
}

fn has_brackets(header: &str) -> bool {
    header.contains(['(', '['])
}

/// The order in a header that names both coordinates, such as "lat, lon" or "lonlat".
pub fn pair_order(header: &str) -> Option<Order> {
    if header.len() < "latlon".len() {
        return None;
    }
    let words = words(header);
    let place = |list: &[&str], other: &[&str]| {
        words.iter().enumerate().find_map(|(at, word)| {
            let is_glued = |rest: Option<&str>| rest.is_some_and(|rest| other.contains(&rest));
            let leads = list.iter().any(|name| word == name || is_glued(word.strip_prefix(name)));
            let follows = list.iter().any(|name| is_glued(word.strip_suffix(name)));
            (leads || follows).then_some((at, follows))
        })
    };
    let (latitude, longitude) = (place(LATITUDES, LONGITUDES)?, place(LONGITUDES, LATITUDES)?);
    Some(if latitude < longitude { Order::LatLon } else { Order::LonLat })
}

/// The order in a header such as "coordinates (x, y)" or "ra, dec".
pub fn implied_order(header: &str) -> Option<Order> {
    let words = words(header);
    let place = |list: &[&str]| words.iter().position(|word| list.contains(&word.as_str()));
    let before =
        |first, second| place(first).zip(place(second)).is_some_and(|(first, second)| first < second);
    let is_longitude_first = has_word(&words, &["xy", "radec"])
        || before(&["x"], &["y"])
        || before(RIGHT_ASCENSIONS, DECLINATIONS);
    pair_order(header).or(is_longitude_first.then_some(Order::LonLat))
}

/// Whether a header suggests one cell with both coordinates.
pub fn names_pair(header: &str) -> bool {
    pair_order(header).is_some() || has_word(&words(header), PAIR_WORDS)
}

/// Whether a header says that its column holds a hemisphere, or the sign of a coordinate.
pub fn names_side(header: &str) -> bool {
    let words = words(header);
    has_word(&words, &["hemisphere"]) || (has_word(&words, &["sign"]) && axis_of(&words).is_some())
}

/// Whether a header suggests the hemisphere letters of a coordinate.
pub fn names_hemisphere(header: &str) -> bool {
    let words = words(header);
    has_word(&words, &["hem", "hemi", "hemisphere"])
        || ["ns", "ew", "we", "eo", "ow", "northsouth", "eastwest"].contains(&words.concat().as_str())
        || axis_of(&words).is_some_and(|name| name.family == Family::Geographic)
}
