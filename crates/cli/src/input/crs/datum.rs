//! The shift from a system's datum to WGS 84: the one that its definition states, or else EPSG's for each place.

use proj_core::ellipsoid::WGS84;
use proj_core::{AreaOfUse, CrsDef, Datum, Ellipsoid, GeographicCrsDef, SelectionOptions, Transform};
use proj_core::{datum, lookup_datum_code_for_name, lookup_datum_epsg};
use proj4rs::Proj;

use super::wkt::Node;

/// In metres. A shift that is published as no better than this earns a warning.
const ROUGH: f64 = 10.0;

/// In degrees. A shift changes by a few metres at most over so far beyond its area.
const MARGIN: f64 = 1.0;

/// In degrees, about 3 m. WGS 84 itself is no better defined.
const SLIGHT: f64 = 3e-5;

/// A datum that is not listed, but has the ellipsoid of WGS 84 and such a name, is centred on the Earth as that is.
const CENTRED: [&str; 6] = ["wgs", "grs", "etrs", "itrf", "nad83", "unknown"];

/// A datum with another prime meridian, such as "NTF (Paris)", has the shifts of its twin at Greenwich.
#[rustfmt::skip]
const TWINS: [(u32, u32); 14] = [
    (6801, 6149), (6802, 6218), (6803, 6207), (6804, 6257), (6805, 6312), (6806, 6265), (6807, 6275),
    (6810, 6297), (6811, 6304), (6813, 6211), (6816, 6223), (6817, 6273), (6818, 6156), (6820, 6613),
];

/// "MGI 1901 to WGS 84 (14)" is 1.6 km from each of the others that are published for its area.
const OUTLIER: u32 = 9143;

pub enum Shift {
    /// The datum is within a metre or two of WGS 84, or is not on one of the Earth's ellipsoids.
    Needless,
    /// From the datum, and to WGS 84.
    Stated(Box<[Proj; 2]>),
    /// The most accurate come first.
    Published(Vec<Operation>),
    Unknown,
}

pub struct Operation {
    transform: Transform,
    area: AreaOfUse,
    accuracy: f64,
}

impl Shift {
    /// Takes a geographic system, and the semi-axes of its ellipsoid.
    pub fn look_up(base: &Node, [major, minor]: [f64; 2]) -> Self {
        let is_like = |other: Ellipsoid| (major - other.semi_major_axis()).hypot(minor - other.b()) < 1.0;
        let node = base.child(&["DATUM", "ENSEMBLE"]).unwrap_or(base);
        let prefixed = format!("D_{}", node.value(0));
        let names = [node.value(0), &prefixed, base.value(0).trim_start_matches("GCS_")];
        let codes = [node.code()].into_iter().chain(names.map(lookup_datum_code_for_name)).flatten();
        let twins = codes.map(|code| TWINS.iter().find(|own| own.0 == code).map_or(code, |own| own.1));
        let datum = twins.filter_map(lookup_datum_epsg).find(|own| is_like(own.ellipsoid()));
        // The frame of a railway's grid is bent on purpose.
        let is_centred = (datum.is_some() && !node.key().contains("intermediate"))
            || CENTRED.iter().any(|own| base.children.is_empty() || (node.key() + &base.key()).contains(own));
        // Some of Europe's are tied only to ETRS89, which is as good.
        let tied = |to| Some(operations(datum.as_ref()?, to)).filter(|found| !found.is_empty());
        match tied(datum::WGS84).or_else(|| tied(datum::ETRS89)) {
            Some(found) if is_like(WGS84) && found.iter().all(Operation::is_slight) => Self::Needless,
            Some(found) => Self::Published(found),
            None if is_like(WGS84) && is_centred => Self::Needless,
            None => Self::Unknown,
        }
    }

    /// Shifts a longitude and a latitude as it would those of `anchor`. Also says whether that is only rough.
    pub fn apply(&self, place @ [x, y]: [f64; 2], anchor: [f64; 2]) -> Option<([f64; 2], bool)> {
        match self {
            Self::Needless | Self::Unknown => Some((place, false)),
            Self::Stated(ends) => {
                let mut point = (x.to_radians(), y.to_radians(), 0.0);
                proj4rs::transform::transform(&ends[0], &ends[1], &mut point).ok()?;
                Some(([point.0.to_degrees(), point.1.to_degrees()], false))
            }
            Self::Published(all) => {
                // A distance is not negative, so its bits are in its order.
                let best = all.iter().min_by_key(|own| own.distance(anchor).abs().to_bits())?;
                let shifted = best.transform.convert((x - 360.0 * (x / 360.0).round(), y)).ok()?;
                Some((shifted.into(), best.accuracy > ROUGH || best.distance(place) > MARGIN))
            }
        }
    }
}

/// Those that need no grid of corrections, which are too large to carry.
fn operations(from: &Datum, to: Datum) -> Vec<Operation> {
    let [from, to] = [from.clone(), to].map(|own| CrsDef::Geographic(GeographicCrsDef::new(0, own, "")));
    let candidates = proj_core::operation_candidates_between(&from, &to).unwrap_or_default();
    let usable = candidates.into_iter().filter(|own| !own.deprecated && !own.uses_grids).filter_map(|own| {
        let options = SelectionOptions::new().with_operation(own.id.filter(|id| id.0 != OUTLIER)?);
        let transform = Transform::from_crs_defs_with_selection_options(&from, &to, options).ok()?;
        let accuracy = own.accuracy.map_or(f64::MAX, |own| own.meters);
        Some(Operation { transform, area: own.area_of_use?, accuracy })
    });
    let mut found = Vec::from_iter(usable);
    found.sort_by(|one, other| one.accuracy.total_cmp(&other.accuracy));
    found
}

impl Operation {
    /// In degrees, how far a place is outside its area, which may cross the antimeridian.
    fn distance(&self, [x, y]: [f64; 2]) -> f64 {
        let AreaOfUse { west, south, east, north, .. } = self.area;
        let (width, turn) =
            (east - west + if east < west { 360.0 } else { 0.0 }, (x - west).rem_euclid(360.0));
        (turn - width).min(360.0 - turn).max(south - y).max(y - north).max(0.0)
    }

    fn is_slight(&self) -> bool {
        let (x, y) = (self.area.west, self.area.south.midpoint(self.area.north));
        let moved = |(east, north): (f64, f64)| ((east - x) * y.to_radians().cos()).hypot(north - y);
        self.transform.convert((x, y)).is_ok_and(|to| moved(to) < SLIGHT)
    }
}
