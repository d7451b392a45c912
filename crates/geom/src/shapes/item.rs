//! One shape, as it is kept.

use crate::point::Point;

#[derive(Clone, Debug)]
pub enum Item {
    Point(Point),
    Line(Vec<Point>),
    Polygon { rings: Vec<Vec<Point>>, inside: Option<Point> },
}

impl Item {
    /// The vertices of each connected part of its outline.
    pub fn paths(&self) -> impl Iterator<Item = &[Point]> {
        (0..).map_while(|number| self.path(number))
    }

    pub fn path(&self, number: usize) -> Option<&[Point]> {
        match self {
            Self::Point(point) => (number == 0).then_some(std::slice::from_ref(point)),
            Self::Line(vertices) => (number == 0).then_some(vertices),
            Self::Polygon { rings, .. } => rings.get(number).map(Vec::as_slice),
        }
    }
}
