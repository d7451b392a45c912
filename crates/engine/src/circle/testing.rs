//! Seeded problems and cells, for the tests of the bounds.

#[path = "../../tests/search/arc_cases.rs"]
pub mod arc_cases;
#[path = "../../tests/search/cases.rs"]
pub mod cases;
#[path = "../../tests/search/obstacle_cases.rs"]
pub mod obstacle_cases;
#[path = "../../tests/search/records.rs"]
pub mod records;

use std::f64::consts::FRAC_PI_2;

use girdle_geom::Point;
use girdle_geom::internal::{Frame, Polygon, vector_of};
use nalgebra::Vector2;

use crate::model::{Arrangement, Instance};
use crate::objective::Aim;
use cases::{Case, Random};

pub fn instance_of(case: &Case) -> Instance {
    Aim::new(&case.problem()).unwrap().instance(&case.problem(), Arrangement::Merged).unwrap()
}

/// Whether a point is in the polygon, or within a margin of it. Rounding can turn a short side, so it counts crossings.
pub fn contains(polygon: &Polygon, point: Point, margin: f64) -> bool {
    let (face, corners) = polygon.parts();
    let part = |step: usize| point.xyz()[(usize::from(face) + step) % 3];
    let height = if face < 3 { part(0) } else { -part(0) };
    let place = Vector2::new(part(1), part(2)) / height;
    let offsets = corners.iter().map(|&corner| Vector2::from(corner) - place);
    let (mut is_near, mut is_inside) = (false, false);
    for (from, to) in offsets.clone().zip(offsets.cycle().skip(1)) {
        let share = (-from.dot(&(to - from)) / (to - from).norm_squared()).clamp(0.0, 1.0);
        is_near |= from.lerp(&to, share).norm() <= margin;
        is_inside ^= (from.y > 0.0) != (to.y > 0.0) && (from.perp(&to) > 0.0) == (to.y > 0.0);
    }
    height > 0.0 && (is_near || is_inside)
}

/// A cell of any size around a point. Some are slivers that run towards `data` or across the way to it.
pub fn cell_around(random: &mut Random, point: Point, data: Point) -> Polygon {
    let mut polygon = Polygon::faces().find(|face| contains(face, point, 1e-15)).unwrap();
    let size = random.one_of(&[1.0, point.distance(data).max(1e-9), 1e-4]) * random.magnitude(-3.0, 0.3);
    let across = vector_of(point).cross(&vector_of(Frame::at(point).towards(data, FRAC_PI_2)));
    let thin = random.one_of(&[across, across.cross(&vector_of(point))]);
    let width = size * random.one_of(&[1.0, 1e-2, 1e-4]);
    let mut sides = vec![(thin, width), (-thin, width)];
    sides.extend((0..8).map(|_| (vector_of(random.point_from(point, FRAC_PI_2)), size)));
    sides.extend([1.0, -1.0].map(|sign| (thin.cross(&vector_of(point)) * sign, size)));
    for (direction, distance) in sides {
        polygon = polygon.clip(direction - vector_of(point) * distance * random.between(0.3, 1.0)).unwrap();
    }
    polygon
}

/// The corners, where slack matters most, and points on the edges and inside.
pub fn samples(random: &mut Random, polygon: &Polygon) -> Vec<Point> {
    let corners = polygon.parts().1;
    let mut between = |a: [f64; 2], b: [f64; 2]| {
        let share = random.between(0.0, 1.0);
        [0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis]))
    };
    let mut positions = corners.to_vec();
    for (index, &corner) in corners.iter().enumerate() {
        let on_edge = between(corner, corners[(index + 1) % corners.len()]);
        positions.extend([on_edge, between(on_edge, corners[(index + 2) % corners.len()])]);
    }
    positions.into_iter().map(|position| polygon.point_at(position)).collect()
}
