//! Limits on the radius that move with the centre. A radius limit, a point to pass through and an obstacle each make some.

use girdle_geom::Point;

/// The distance from the centre to `point`, if there is one, plus `offset`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub point: Option<Point>,
    pub offset: f64,
}

/// One of the two ways that a radius can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    Inwards,
    Outwards,
}

impl Limit {
    pub fn fixed(radius: f64) -> Self {
        Self { point: None, offset: radius }
    }

    pub fn at(self, center: Point) -> f64 {
        self.offset + self.point.map_or(0.0, |point| center.distance(point))
    }

    /// Whether it is above another for every centre, since no two distances differ by more than their points are apart.
    pub fn is_always_above(self, other: Self) -> bool {
        let apart = self.point.zip(other.point).map(|(own, other)| own.distance(other));
        apart.is_some_and(|apart| self.offset - other.offset > apart + 16.0 * f64::EPSILON)
    }
}

impl Way {
    pub const BOTH: [Self; 2] = [Self::Inwards, Self::Outwards];

    pub fn sign(self) -> f64 {
        self.of([-1.0, 1.0])
    }

    pub fn reversed(self) -> Self {
        self.of([Self::Outwards, Self::Inwards])
    }

    /// Of a lower and an upper thing, the one that lies this way.
    pub fn of<T>(self, [lower, upper]: [T; 2]) -> T {
        if self == Self::Inwards { lower } else { upper }
    }

    /// The lower and the upper of two things, of which the second lies this way.
    pub fn ordered<T>(self, behind: T, ahead: T) -> [T; 2] {
        if self == Self::Inwards { [ahead, behind] } else { [behind, ahead] }
    }
}
