use crate::numeric::Vector;
use crate::point::Point;

/// The unit vector of a point. A free function, to keep nalgebra's version out of the public API.
#[inline]
pub fn vector_of(point: Point) -> Vector {
    point.0
}

/// The point in the direction of a vector, unless that is zero or not finite.
#[inline]
pub fn point_along(vector: Vector) -> Option<Point> {
    Point::from_xyz(vector.into()).ok()
}

/// The vector to `a` from `b`, accurate however close they are.
#[inline]
pub fn chord(a: Point, b: Point) -> Vector {
    let (difference, sum) = (a.0 - b.0, a.0 + b.0);
    // The lengths of `a` and `b` differ by rounding, which would tilt the chord of a close pair.
    if sum.norm_squared() > 2.0 {
        difference - sum * (difference.dot(&sum) / sum.norm_squared())
    } else {
        difference
    }
}

/// A point with two unit tangents: `first × second` is the point, so angles run anticlockwise as
/// seen from outside the sphere.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// Where the tangents touch the sphere.
    pub origin: Point,
    /// The tangent at angle 0.
    pub first: Vector,
    /// The tangent at a right angle.
    pub second: Vector,
}

impl Frame {
    /// A frame that depends on nothing but the point.
    #[inline]
    pub fn at(origin: Point) -> Self {
        let [x, y, z] = origin.xyz();
        let first = if z.abs() < 0.7 { Vector::new(-y, x, 0.0) } else { Vector::new(z, 0.0, -x) };
        let first = first.normalize();
        Self { origin, first, second: origin.0.cross(&first) }
    }

    /// A vector's parts along the first tangent, the second tangent and the origin.
    #[inline]
    pub fn local(&self, vector: Vector) -> [f64; 3] {
        [self.first.dot(&vector), self.second.dot(&vector), self.origin.0.dot(&vector)]
    }

    /// The tangent vector with these parts.
    #[inline]
    pub fn tangent(&self, [first, second]: [f64; 2]) -> Vector {
        self.first * first + self.second * second
    }

    /// The angle, from -π to π, of the direction towards a point.
    pub fn angle_to(&self, point: Point) -> f64 {
        let [first, second, _] = self.local(point.0);
        second.atan2(first)
    }

    /// The point at `distance` from the origin in the direction `angle`.
    pub fn point_at(&self, angle: f64, distance: f64) -> Point {
        let (sin, cos) = angle.sin_cos();
        self.walk(self.tangent([cos, sin]), distance)
    }

    /// The point at `distance` from the origin on the way to `target`. Every way leads to the origin
    /// and to its antipode, and for those the first tangent is taken.
    pub fn towards(&self, target: Point, distance: f64) -> Point {
        let [first, second, _] = self.local(target.0);
        self.walk(point_along(self.tangent([first, second])).map_or(self.first, vector_of), distance)
    }

    fn walk(&self, direction: Vector, distance: f64) -> Point {
        let (sin, cos) = distance.sin_cos();
        point_along(self.origin.0 * cos + direction * sin).unwrap_or(self.origin)
    }
}
