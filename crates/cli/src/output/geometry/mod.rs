//! What is on the sphere as a GIS has it: in longitude and latitude, and cut at the antimeridian.

mod area;
pub mod line;

use std::f64::consts::PI;

use girdle_geom::{Point, Shape};
use serde::Serialize;

use super::curve::Curve;
use super::fit::Part;
use area::Rings;
use line::Position;

/// The promise is 0.1% of the radius. The circle is held to a tenth of that, which also looks smooth.
const CIRCLE_TOLERANCE: f64 = 1e-4;

/// As a share of its length. A route gets buffered, so it must stray by much less than a band is wide.
const ROUTE_TOLERANCE: f64 = 1e-6;

#[derive(Clone, Serialize)]
#[serde(tag = "type", content = "coordinates")]
pub enum Geometry {
    Point(Position),
    LineString(Vec<Position>),
    MultiLineString(Vec<Vec<Position>>),
    Polygon(Rings),
    MultiPolygon(Vec<Rings>),
}

impl Geometry {
    pub fn line(positions: &[Position]) -> Self {
        Self::of_pieces(line::cut_at_antimeridian(positions))
    }

    /// A curve that is followed closely. One of no length is a point, since no GIS takes such a line as valid.
    pub fn route(curve: &Curve) -> Self {
        let mut positions = line::follow(curve, ROUTE_TOLERANCE * curve.length());
        let end = positions[positions.len() - 1];
        if positions.iter().all(|&position| position == end) || curve.radius == 0.0 {
            return Self::Point(end);
        } else if curve.angle() >= 2.0 * PI {
            line::start_at(&mut positions, end);
        }
        Self::line(&positions)
    }

    /// All that is within `width` of a curve, with an outline that is true to within `tolerance`.
    pub fn corridor(curve: &Curve, width: f64, tolerance: f64) -> Self {
        let polygons = area::union(&area::patches(curve, width, tolerance));
        <[_; 1]>::try_from(polygons).map_or_else(Self::MultiPolygon, |[only]| Self::Polygon(only))
    }

    fn of_pieces(pieces: Vec<Vec<Position>>) -> Self {
        <[_; 1]>::try_from(pieces).map_or_else(Self::MultiLineString, |[only]| Self::LineString(only))
    }
}

/// All that distances are measured to, and the arc to build.
pub fn lines(part: &Part) -> [Geometry; 2] {
    let (radius, arc) = (part.radius().min(PI - part.radius()), part.arc());
    // A short arc of a large circle is what gets looked at closely, so it is held to its own length.
    let covered = line::follow(&arc, CIRCLE_TOLERANCE * radius.min(arc.length()));
    let mut whole = covered.clone();
    if let Some(rest) = part.rest() {
        whole.extend(&line::follow(&rest, CIRCLE_TOLERANCE * radius)[1..]);
    }
    if !part.has_ends() {
        let end = whole[whole.len() - 1];
        line::start_at(&mut whole, end);
    }
    [Geometry::line(&whole), Geometry::line(&covered)]
}

/// A polygon is given by its rings.
pub fn outline(shape: Shape) -> Geometry {
    let pieces = |vertices: &[Point]| {
        let mut positions = Vec::new();
        for edge in vertices.windows(2).map(|ends| Curve::between(ends[0], ends[1])) {
            positions.pop();
            positions.extend(line::follow(&edge, CIRCLE_TOLERANCE * edge.length()));
        }
        line::cut_at_antimeridian(&positions)
    };
    match shape {
        Shape::Point(point) => Geometry::Point([point.longitude_degrees(), point.latitude_degrees()]),
        Shape::Line(vertices) => Geometry::of_pieces(pieces(vertices)),
        Shape::Polygon(rings) => Geometry::of_pieces(rings.iter().flat_map(|ring| pieces(ring)).collect()),
        _ => Geometry::MultiLineString(Vec::new()),
    }
}
