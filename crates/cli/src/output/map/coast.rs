//! Natural Earth's land and borders, in the format that `assets/README.md` describes.

use std::f64::consts::PI;
use std::sync::LazyLock;

use girdle_geom::Point;

use super::markup::Path;
use super::view::View;

/// For the whole world.
pub const COARSE: &[u8] = include_bytes!("../../../assets/land-110m.bin");
/// For a region.
pub const FINE: &[u8] = include_bytes!("../../../assets/land-50m.bin");
/// Those between countries, for a region.
pub const BORDERS: &[u8] = include_bytes!("../../../assets/borders-50m.bin");

pub const CREDIT: &str = "Coastlines from Natural Earth.";
pub const CREDIT_WITH_BORDERS: &str = "Coastlines from Natural Earth, with the borders that it gives.";

/// The data is off by a few kilometres. On a map narrower than this angle, 100 km, that would put
/// facilities in the sea.
pub const NARROWEST_MAP: f64 = 0.0157;

/// In pixels a radian. The fine data is wasted where a pixel is wider than about 15 km.
const FINE_FROM_ZOOM: f64 = 420.0;

const RADIANS_PER_STEP: f64 = PI / 32768.0;

/// The land in view, to be filled by the even-odd rule.
pub fn land(view: &View) -> Path {
    let mut path = Path::default();
    in_view(if view.zoom > FINE_FROM_ZOOM { FINE } else { COARSE }, view)
        .into_iter()
        .for_each(|ring| view.add_area(&mut path, ring));
    path
}

pub fn borders(view: &View) -> Path {
    view.stroke_steps(&in_view(BORDERS, view))
}

fn in_view(file: &[u8], view: &View) -> Vec<Vec<Point>> {
    let ((mut pairs, _), mut lines) = (file.as_chunks::<4>(), Vec::new());
    while let [size, center, rest @ ..] = pairs {
        let [count, radius] = pair(*size);
        let (line, later) = rest.split_at(count as usize);
        if view.may_show(point(*center), f64::from(radius) * RADIANS_PER_STEP) {
            lines.push(line.iter().copied().map(point).collect());
        }
        pairs = later;
    }
    lines
}

fn pair([a, b, c, d]: [u8; 4]) -> [i16; 2] {
    [i16::from_le_bytes([a, b]), i16::from_le_bytes([c, d])]
}

fn point(position: [u8; 4]) -> Point {
    let [(sin_lon, cos_lon), (sin_lat, cos_lat)] = pair(position).map(sin_cos);
    Point::from_xyz([cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]).unwrap_or(Point::NORTH_POLE)
}

/// Adds the angles of the two bytes, which is several times as fast as the library's function.
fn sin_cos(steps: i16) -> (f64, f64) {
    static TABLES: LazyLock<[[(f64, f64); 256]; 2]> = LazyLock::new(|| {
        [1.0, 256.0]
            .map(|steps| std::array::from_fn(|byte| (byte as f64 * steps * RADIANS_PER_STEP).sin_cos()))
    });
    let [low, high] = steps.to_le_bytes().map(usize::from);
    let ((sin_low, cos_low), (sin_high, cos_high)) = (TABLES[0][low], TABLES[1][high]);
    (sin_high * cos_low + cos_high * sin_low, cos_high * cos_low - sin_high * sin_low)
}

#[cfg(test)]
#[test]
fn the_tables_agree_with_the_library() {
    for steps in i16::MIN..=i16::MAX {
        let (found, expected) = (sin_cos(steps), (f64::from(steps) * RADIANS_PER_STEP).sin_cos());
        assert!((found.0 - expected.0).hypot(found.1 - expected.1) < 2e-15, "{steps}");
    }
}
