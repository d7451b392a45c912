//! The user's shapes, as a map draws them.

use girdle_geom::internal::{Vector, point_along, vector_of};
use girdle_geom::{Point, Shape, Shapes};

use super::style::{self, Role};
use crate::output::curve::Curve;
use crate::request::Task;

/// In radians. A straight step of this length is within a pixel of its great circle on any map.
const LONGEST_STEP: f64 = 0.01;

/// With more vertices than this, only every so many are drawn, which keeps a page to a few megabytes more.
const MOST_VERTICES: usize = 50_000;

/// Shapes that have one role.
pub struct ShapeLayer {
    pub role: &'static Role,
    pub points: Vec<Point>,
    /// Those of the polygons' rings too.
    pub lines: Vec<Vec<Point>>,
    /// The rings of each polygon that is shaded, all anticlockwise.
    pub areas: Vec<Vec<Vec<Point>>>,
    pub is_thinned: bool,
}

/// All that a task has, from the bottom up.
pub fn layers(task: &Task) -> Vec<ShapeLayer> {
    let given = [
        (&style::OVERLAY, task.map.overlay.as_deref()),
        (&style::AVOIDED, Some(&task.avoided.shapes).filter(|shapes| !shapes.is_empty())),
        (&style::ENCLOSED, Some(&task.enclosed.shapes).filter(|shapes| !shapes.is_empty())),
        (&style::EXISTING, task.existing.as_ref().map(|existing| &existing.shapes)),
    ];
    given.into_iter().filter_map(|(role, shapes)| Some(ShapeLayer::new(role, shapes?))).collect()
}

impl ShapeLayer {
    fn new(role: &'static Role, shapes: &Shapes) -> Self {
        let vertices = |shape| match shape {
            Shape::Line(vertices) => vertices.len(),
            Shape::Polygon(rings) => rings.iter().map(Vec::len).sum(),
            _ => 0,
        };
        let stride = shapes.iter().map(vertices).sum::<usize>().div_ceil(MOST_VERTICES).max(1);
        let mut all =
            Self { role, points: Vec::new(), lines: Vec::new(), areas: Vec::new(), is_thinned: stride > 1 };
        for (shape, inside) in shapes.iter().zip(shapes.insides()) {
            match shape {
                Shape::Point(point) => all.points.push(point),
                Shape::Line(vertices) => all.lines.push(steps(vertices, stride)),
                Shape::Polygon(rings) => {
                    let rings: Vec<_> = rings.iter().map(|ring| steps(ring, stride)).collect();
                    all.areas.extend(area(&rings, inside));
                    all.lines.extend(rings);
                }
                _ => {}
            }
        }
        all
    }
}

fn steps(vertices: &[Point], stride: usize) -> Vec<Point> {
    // A small ring must stay a ring.
    let stride = stride.min(vertices.len() / 4).max(1);
    let mut line = vertices[..1].to_vec();
    for piece in vertices[1..].chunks(stride) {
        let (from, to) = (line[line.len() - 1], piece[piece.len() - 1]);
        if from.distance(to) > LONGEST_STEP {
            line.extend(&Curve::between(from, to).sample(LONGEST_STEP, |_| false)[1..]);
        } else {
            line.push(to);
        }
    }
    line
}

/// `None` for a polygon that is not within a hemisphere, such as an ocean. That gets its outline alone.
fn area(rings: &[Vec<Point>], inside: Option<Point>) -> Option<Vec<Vec<Point>>> {
    let middle = vector_of(point_along(rings.iter().flatten().copied().map(vector_of).sum::<Vector>())?);
    if rings.iter().flatten().any(|&vertex| vector_of(vertex).dot(&middle) <= 0.0) {
        return None;
    }
    if let Some(inside) = inside {
        let mut polygon = Shapes::default();
        polygon.add_polygon_around(inside, rings).ok()?;
        let far_side = point_along(-middle)?;
        polygon.nearest(far_side).filter(|&nearest| nearest != far_side)?;
    }
    let anticlockwise = |ring: &Vec<Point>| {
        let spoke = |vertex| vector_of(vertex) - vector_of(ring[0]);
        let turn: f64 = ring.windows(2).map(|ends| spoke(ends[0]).cross(&spoke(ends[1])).dot(&middle)).sum();
        if turn < 0.0 { ring.iter().rev().copied().collect() } else { ring.clone() }
    };
    Some(rings.iter().map(anticlockwise).collect())
}
