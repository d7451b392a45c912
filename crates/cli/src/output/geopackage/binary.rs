//! A geometry as a GeoPackage stores it: a header with its bounds, and then well-known binary.

use crate::output::geometry::Geometry;
use crate::output::geometry::line::Position;

/// Flags of the header.
const LITTLE_ENDIAN: u8 = 1;
const HAS_BOUNDS: u8 = 2;

/// The types of well-known binary. That of several is 3 more.
const POINT: u32 = 1;
const LINE: u32 = 2;
const POLYGON: u32 = 3;

/// The least and the greatest longitude, and the same of latitude.
pub type Bounds = [f64; 4];

pub const NO_BOUNDS: Bounds = [f64::MAX, f64::MIN, f64::MAX, f64::MIN];

/// Lines and polygons are always written as several, so that a layer's type does not depend on the antimeridian.
pub fn type_name(geometry: &Geometry) -> &'static str {
    match geometry {
        Geometry::Point(_) => "POINT",
        Geometry::LineString(_) | Geometry::MultiLineString(_) => "MULTILINESTRING",
        Geometry::Polygon(_) | Geometry::MultiPolygon(_) => "MULTIPOLYGON",
    }
}

pub fn joined(one: Bounds, other: Bounds) -> Bounds {
    std::array::from_fn(|at| if at % 2 == 0 { one[at].min(other[at]) } else { one[at].max(other[at]) })
}

pub fn encode(geometry: &Geometry, system: i32) -> (Vec<u8>, Bounds) {
    let mut body = Body { bytes: Vec::new(), bounds: NO_BOUNDS };
    match geometry {
        Geometry::Point(position) => body.start(POINT).position(position),
        Geometry::LineString(line) => {
            body.several(LINE, std::slice::from_ref(line), |body, line| body.line(line))
        }
        Geometry::MultiLineString(lines) => body.several(LINE, lines, |body, line| body.line(line)),
        Geometry::Polygon(rings) => {
            body.several(POLYGON, std::slice::from_ref(rings), |body, rings| body.rings(rings))
        }
        Geometry::MultiPolygon(polygons) => body.several(POLYGON, polygons, |body, rings| body.rings(rings)),
    }
    let has_bounds = !matches!(geometry, Geometry::Point(_));
    let mut bytes = vec![b'G', b'P', 0, LITTLE_ENDIAN | if has_bounds { HAS_BOUNDS } else { 0 }];
    bytes.extend(system.to_le_bytes());
    bytes.extend(body.bounds.iter().filter(|_| has_bounds).flat_map(|bound| bound.to_le_bytes()));
    bytes.append(&mut body.bytes);
    (bytes, body.bounds)
}

struct Body {
    bytes: Vec<u8>,
    bounds: Bounds,
}

impl Body {
    fn start(&mut self, kind: u32) -> &mut Self {
        self.bytes.push(LITTLE_ENDIAN);
        self.bytes.extend(kind.to_le_bytes());
        self
    }

    fn list<Item>(&mut self, items: &[Item], write: impl Fn(&mut Self, &Item)) {
        self.bytes.extend((items.len() as u32).to_le_bytes());
        items.iter().for_each(|item| write(self, item));
    }

    fn several<Item>(&mut self, kind: u32, items: &[Item], write: impl Fn(&mut Self, &Item)) {
        self.start(kind + 3).list(items, |body, item| write(body.start(kind), item));
    }

    fn rings(&mut self, rings: &[Vec<Position>]) {
        self.list(rings, |body, ring| body.line(ring));
    }

    fn line(&mut self, line: &[Position]) {
        self.list(line, Self::position);
    }

    fn position(&mut self, &[lon, lat]: &Position) {
        self.bytes.extend([lon, lat].map(f64::to_le_bytes).as_flattened());
        self.bounds = joined(self.bounds, [lon, lon, lat, lat]);
    }
}
