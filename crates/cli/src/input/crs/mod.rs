//! Coordinate systems, and how their positions become degrees on WGS 84.

mod datum;
mod definition;
mod projection;
mod projjson;
mod wkt;

use proj4rs::Proj;

use super::error::{Refusal, Result, TITLE_LENGTH, escaped, quoted, refuse};
use super::evidence::Evidence;
use datum::Shift;
use definition::Definition;

/// A PROJ string is repeated whole, so that it can be pasted. Real ones are shorter than this.
const PROJ_STRING_LENGTH: usize = 400;

/// In metres. No map of the Earth reaches so far, zone prefixes and false origins included.
const FARTHEST: f64 = 1e8;

/// In metres. Other bodies have no datum to shift.
const EARTH_RADIUS: f64 = 6_371_000.0;

/// The terms of a PROJ string that give the datum, the others that are used, and those that say nothing of a position.
/// The parser would pass over any other.
const DATUM_TERMS: &str = "datum ellps a b rf f es e R towgs84";
const OTHER_TERMS: &str = "proj units to_meter pm axis lat_0 lat_1 lat_2 lat_ts lon_0 lon_1 lon_2 lonc x_0 y_0 k k_0 k0 zone \
    south alpha gamma azi tilt h sweep approx czech geoc guam hyperbolic no_off no_rot no_uoff over R_A R_V R_a R_g R_h";
const IDLE_TERMS: &str = "no_defs type wktext title lon_wrap geoidgrids init geoid_crs vunits vto_meter";

pub struct System {
    definition: Definition,
    source: Proj,
    /// It has no datum, so nothing is shifted on the way to it.
    angles: Proj,
    shift: Shift,
}

impl System {
    /// Takes a code such as `EPSG:27700`, well-known text, PROJJSON or a PROJ string.
    pub fn new(spelling: &str) -> Result<Self> {
        definition::of(spelling.trim()).and_then(Self::of).map_err(|Refusal(cause)| {
            Refusal(format!(
                "the coordinate system {} is not one that can be converted, as {cause}; pass --crs with an EPSG code \
                 or a PROJ string for it, or convert the file with ogr2ogr -t_srs EPSG:4326",
                quoted(&definition::name_in(spelling))
            ))
        })
    }

    fn of(mut definition: Definition) -> Result<Self> {
        let (mut all, mut datum, mut has_grids) = (String::new(), "+proj=longlat".to_owned(), false);
        for term in definition.proj.split_whitespace().map(|term| term.trim_start_matches('+')) {
            let (key, value) = term.split_once('=').unwrap_or((term, ""));
            let is_among = |terms: &str| terms.split(' ').any(|own| own == key);
            // The parser would open a file of corrections for this datum.
            let is_nad27 = key == "datum" && value.eq_ignore_ascii_case("NAD27");
            if is_nad27 {
                definition.base.values = vec!["North American Datum 1927".into()];
            }
            let term = format!(" +{}", if is_nad27 { "ellps=clrk66" } else { term });
            match key {
                "nadgrids" => has_grids = value != "@null",
                _ if is_among(DATUM_TERMS) => (all, datum) = (all + &term, datum + &term),
                _ if is_among(OTHER_TERMS) => all += &term,
                _ if is_among(IDLE_TERMS) => {}
                _ => refuse!("its term {} is not known", quoted(term.trim())),
            }
        }
        let parsed = |text: &str| {
            Proj::from_proj_string(text).map_err(|error| Refusal(format!("it is not supported ({error})")))
        };
        let (source, own, wgs84) = (parsed(&all)?, parsed(&datum)?, parsed("+proj=longlat +datum=WGS84")?);
        if !source.has_inverse() || source.is_geocent() {
            refuse!("it is not a map from which places can be read");
        }
        // Zeros shift nothing, unless the ellipsoid is another. A sphere only stands in for that of WGS 84.
        let (major, minor) = own.ellipse_parameters();
        let terms = datum.split_once("+towgs84=").and_then(|(_, rest)| rest.split(' ').next());
        let is_zero = terms.is_none_or(|terms| terms.split(',').all(|term| term.parse() == Ok(0.0)));
        let is_stated = terms.is_some() || datum.contains("+datum");
        let stated = Shift::Stated([own, wgs84].into());
        let is_idle =
            stated.apply([45.0; 2], [45.0; 2]).is_some_and(|([x, y], _)| (x - 45.0).hypot(y - 45.0) < 1e-8);
        let shift = match is_stated {
            _ if is_zero && (major == minor || (major / EARTH_RADIUS - 1.0).abs() > 0.01) => Shift::Needless,
            true if is_idle => Shift::Needless,
            true => stated,
            false if has_grids && definition.base.values.is_empty() => Shift::Unknown,
            false => Shift::look_up(&definition.base, [major, minor]),
        };
        let (angles, proj) = (parsed("+proj=longlat")?, all.trim_start().to_owned());
        Ok(Self { definition: Definition { proj, ..definition }, source, angles, shift })
    }

    pub fn title(&self) -> String {
        escaped(&self.definition.title, TITLE_LENGTH)
    }

    pub fn is_projected(&self) -> bool {
        !self.source.is_latlong()
    }

    pub fn metres_per_unit(&self) -> f64 {
        self.source.to_meter()
    }

    fn is_shifted(&self) -> bool {
        matches!(self.shift, Shift::Stated(_) | Shift::Published(_))
    }

    /// Whether its positions are used as they stand.
    pub fn is_plain(&self) -> bool {
        let is_usual = self.source.from_greenwich() == 0.0 && self.source.is_normalized_axis();
        is_usual && !self.is_projected() && !self.is_shifted() && self.definition.angle_unit.is_none()
    }

    /// Whether a system of this spelling converts alike.
    pub fn is_spelled(&self, spelling: &str) -> bool {
        let origin = [self.source.false_easting(), self.source.false_northing()];
        let probe = if self.is_projected() {
            origin.map(|part| (part + 1e5) / self.metres_per_unit())
        } else {
            [10.0; 2]
        };
        let place = |system: &Self| system.to_degrees(probe, probe).map_or([f64::MAX; 2], |(place, _)| place);
        let (own, other) = (place(self), Self::new(spelling).map(|other| place(&other)));
        other.is_ok_and(|[x, y]| (x - own[0]).hypot(y - own[1]) < 1e-7)
    }

    /// Whether surveyors call its northing X, and a position could be meant so.
    pub fn could_be_swapped(&self, [_, y]: [f64; 2]) -> bool {
        /// In metres, how far the eastings of such a grid stray from its middle.
        const HALF_WIDTH: f64 = 5e5;
        self.definition.is_northing_first
            && (y * self.source.to_meter() - self.source.false_easting()).abs() < HALF_WIDTH
    }

    /// The longitude and the latitude of a position, unless it is off the map, and whether its datum's shift is rough.
    /// That is the one for `anchor`, since an edge must not jump from one shift to another.
    pub fn to_degrees(&self, position: [f64; 2], anchor: [f64; 2]) -> Option<([f64; 2], bool)> {
        let place = self.unshifted(position)?;
        let is_own = anchor == position || !self.is_shifted();
        self.shift.apply(place, if is_own { place } else { self.unshifted(anchor)? })
    }

    fn unshifted(&self, position: [f64; 2]) -> Option<[f64; 2]> {
        let [x, y] = match self.is_projected() {
            true => Some(position)
                .filter(|_| position.iter().all(|part| part.abs() * self.source.to_meter() < FARTHEST))?,
            false => Some(position.map(|part| part * self.definition.angle_unit.unwrap_or(1.0)))
                .filter(|[x, y]| x.abs() <= 360.0 && y.abs() <= 90.0)?
                .map(f64::to_radians),
        };
        let mut point = (x, y, 0.0);
        proj4rs::transform::transform(&self.source, &self.angles, &mut point).ok()?;
        let (longitude, latitude) = (point.0.to_degrees(), point.1.to_degrees());
        (longitude.abs() <= 360.0 && latitude.abs() < 90.0 + 1e-9)
            .then_some([longitude, latitude.clamp(-90.0, 90.0)])
    }

    pub fn describe(&self, evidence: &mut Evidence) {
        let (title, proj) = (self.title(), escaped(&self.definition.proj, PROJ_STRING_LENGTH));
        let verb =
            if self.is_plain() { "the coordinates are degrees in" } else { "converted the coordinates from" };
        let shifted = if self.is_shifted() { ", with its datum shift to WGS 84" } else { "" };
        evidence.note(format!("{verb} {title}{shifted}"));
        if matches!(self.shift, Shift::Unknown) {
            let guess = format!("the shift from the datum of {title} to WGS 84 is not known");
            let remedy = format!("to give one, pass --crs \"{proj} +towgs84=DX,DY,DZ\"");
            evidence.doubt(guess + ", so positions may be off by up to 3 km", remedy);
        }
    }
}

/// Whether positions in a system are degrees that need no conversion.
pub fn is_plain(spelling: &str) -> bool {
    System::new(spelling).is_ok_and(|system| system.is_plain())
}

/// Of several spellings of one system. A code may be a private one, so any that can be used will do.
pub fn first_usable(spellings: &[String]) -> Option<String> {
    spellings.iter().find(|spelling| System::new(spelling).is_ok()).or(spellings.last()).cloned()
}
