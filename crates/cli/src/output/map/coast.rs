//! Natural Earth's land, in the format that `assets/README.md` describes.

use std::f64::consts::PI;

use girdle_geom::Point;

/// For the whole world.
pub const COARSE: &[u8] = include_bytes!("../../../assets/land-110m.bin");
/// For a region.
pub const FINE: &[u8] = include_bytes!("../../../assets/land-50m.bin");

pub const CREDIT: &str = "Coastlines from Natural Earth.";

/// The data is off by a few kilometres. On a map narrower than this angle, 100 km, that would put
/// facilities in the sea.
pub const NARROWEST_MAP: f64 = 0.0157;

const RADIANS_PER_STEP: f64 = PI / 32768.0;

/// A shore that runs anticlockwise round an island, a continent or a lake.
pub struct Ring {
    /// The centre and radius of a cap that holds it.
    pub cap: (Point, f64),
    positions: &'static [[u8; 4]],
}

impl Ring {
    pub fn points(&self) -> Vec<Point> {
        self.positions.iter().map(|&position| point(position)).collect()
    }
}

pub fn rings(land: &'static [u8]) -> impl Iterator<Item = Ring> {
    let (mut pairs, _) = land.as_chunks::<4>();
    std::iter::from_fn(move || {
        let (&[size, center], rest) = pairs.split_first_chunk()?;
        let [count, radius] = pair(size);
        let (positions, rest) = rest.split_at_checked(count as usize)?;
        pairs = rest;
        Some(Ring { cap: (point(center), f64::from(radius) * RADIANS_PER_STEP), positions })
    })
}

fn pair([a, b, c, d]: [u8; 4]) -> [i16; 2] {
    [i16::from_le_bytes([a, b]), i16::from_le_bytes([c, d])]
}

fn point(position: [u8; 4]) -> Point {
    let [(sin_lon, cos_lon), (sin_lat, cos_lat)] =
        pair(position).map(|steps| (f64::from(steps) * RADIANS_PER_STEP).sin_cos());
    Point::from_xyz([cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]).unwrap_or(Point::NORTH_POLE)
}
