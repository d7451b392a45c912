use smallvec::SmallVec;

use crate::frame::{Frame, point_along};
use crate::numeric::{ROUNDOFF, Vector, greater, lesser};
use crate::point::Point;

type Corners = SmallVec<[[f64; 2]; 8]>;

/// Up to two pieces that cover a polygon.
pub type Halves = std::iter::Flatten<std::array::IntoIter<Option<Polygon>, 2>>;

/// How far past its line a clip keeps, per unit of the normal's 1-norm. A corner's level is off by
/// at most 3u, a crossing's position by 5u, and its outward nudge is at most 16u.
const CLIP_OVERLAP: f64 = 32.0 * ROUNDOFF;

/// How often a clip by a convex function improves each crossing.
const REFINEMENTS: usize = 2;

/// A polygon with no longer side is halved along an axis. Any other is then long enough to shrink in spite of that overlap.
const SHORTEST_SIDE: f64 = 1e-13;

/// A convex spherical polygon, held in the plane of one face of the cube `[-1, 1]³`.
///
/// Great circles are straight in that plane. Every operation rounds outwards, so however often a
/// polygon is clipped and halved, the pieces cover all that exact arithmetic would keep.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    face: u8,
    /// Anticlockwise.
    corners: Corners,
}

impl Polygon {
    /// The faces of the cube. The first three hold one of every pair of antipodes.
    pub fn faces() -> impl Iterator<Item = Self> {
        let square = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        (0..6).map(move |face| Self { face, corners: Corners::from_slice(&square) })
    }

    /// One that is no larger than it must be to hold a point.
    pub fn at(point: Point) -> Self {
        let axis = point.0.iamax();
        let face = axis as u8 + if point.0[axis] > 0.0 { 0 } else { 3 };
        let [x, y] = [1, 2].map(|step| point.0[(axis + step) % 3] / point.0[axis].abs());
        let square = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        Self {
            face,
            corners: square.iter().map(|[a, b]| [x + 4.0 * ROUNDOFF * a, y + 4.0 * ROUNDOFF * b]).collect(),
        }
    }

    /// Undoes [`Polygon::parts`], unless the parts cannot have come from it.
    pub fn from_parts(face: u8, corners: &[[f64; 2]]) -> Option<Self> {
        let on_face = corners.as_flattened().iter().all(|coordinate| coordinate.abs() < 1.001);
        (face < 6 && corners.len() >= 3 && on_face).then(|| Self { face, corners: corners.into() })
    }

    /// The face and the corners in its plane.
    pub fn parts(&self) -> (u8, &[[f64; 2]]) {
        (self.face, &self.corners)
    }

    /// The point at these coordinates in the face's plane.
    pub fn point_at(&self, position: [f64; 2]) -> Point {
        point_along(self.lift(position)).unwrap_or(Point::NORTH_POLE)
    }

    /// The centre of area, which every line through it splits no worse than 4 to 5.
    pub fn middle(&self) -> Point {
        let base = self.corners[0];
        let (mut area, mut moment) = (0.0, [0.0; 2]);
        for (a, b) in self.fan() {
            // Rounding can turn a sliver over; it must not pull the middle outside.
            let piece = greater(cross(a, b), f64::MIN_POSITIVE.sqrt());
            area += piece;
            moment = [0, 1].map(|axis| moment[axis] + piece * (a[axis] + b[axis]));
        }
        self.point_at([0, 1].map(|axis| base[axis] + moment[axis] / (3.0 * area)))
    }

    /// The corner that is farthest in the face's plane from a direction that meets the face.
    pub fn farthest_corner(&self, from: Vector) -> Point {
        let [axis, first, second] = self.axes();
        let from = [from[first], from[second]].map(|part| part / from[axis].abs());
        let distance = |corner: &[f64; 2]| dot(minus(*corner, from), minus(*corner, from));
        let farther = |one, other| if distance(other) > distance(one) { other } else { one };
        self.point_at(*self.corners.iter().fold(&self.corners[0], farther))
    }

    /// The area in the face's plane.
    pub fn area(&self) -> f64 {
        0.5 * self.fan().map(|(a, b)| cross(a, b)).sum::<f64>().max(0.0)
    }

    /// The larger side of the bounding box in the face's plane.
    pub fn extent(&self) -> f64 {
        let (mut least, mut most) = (self.corners[0], self.corners[0]);
        for corner in &self.corners[1..] {
            least = [0, 1].map(|axis| lesser(least[axis], corner[axis]));
            most = [0, 1].map(|axis| greater(most[axis], corner[axis]));
        }
        greater(most[0] - least[0], most[1] - least[1])
    }

    /// The part where `normal · point <= 0`, and a sliver more. `None` if that is empty.
    pub fn clip(&self, normal: Vector) -> Option<Self> {
        self.clip_beyond(normal, 0.0)
    }

    /// At least the part where `normal · point <= leeway`, for a leeway that is not negative.
    pub fn clip_beyond(&self, normal: Vector, leeway: f64) -> Option<Self> {
        // A point of the face's plane is at most √3 long.
        let [axis, first, second] = self.axes();
        self.clip_by_line([normal[first], normal[second]], self.sign() * normal[axis] - 1.75 * leeway)
    }

    /// At least the part where a convex function of the vector is not negative. It must scale as the vector
    /// does, and change by no more than `steepness` per unit of it.
    pub fn clip_where_convex(&self, steepness: f64, function: impl Fn(Vector) -> f64) -> Option<Self> {
        // It lies below its chords, so it is negative on the hull of what is left out. The second overlap covers the points
        // that refine a crossing, which lie within 11u of their edge.
        self.keep_low::<REFINEMENTS>(|corner| -function(self.lift(corner)) - 2.0 * CLIP_OVERLAP * steepness)
    }

    /// The two sides of the line that halves its length. The one that lies towards `first` comes first.
    pub fn halves(&self, first: Vector) -> Halves {
        let ([_, x, y], along) = (self.axes(), self.lengthwise());
        let along = if dot(along, [first[x], first[y]]) > 0.0 { along.map(|part| -part) } else { along };
        let [least, greatest] = extremes(&self.corners, along);
        let offset = -0.5 * (least + greatest);
        let sides = [self.clip_by_line(along, offset), self.clip_by_line(along.map(|part| -part), -offset)];
        sides.into_iter().flatten()
    }

    /// The two sides of the line through the middle at a right angle to `first`. The one that lies
    /// towards it comes first.
    pub fn slices(&self, first: Vector) -> Halves {
        let middle = self.middle().0;
        let normal = first - middle * first.dot(&middle);
        [self.clip(-normal), self.clip(normal)].into_iter().flatten()
    }

    /// A part of this polygon that holds some pieces of it, unless there are none.
    pub fn around(&self, pieces: &[Self]) -> Option<Self> {
        let corners = || pieces.iter().flat_map(|piece| piece.corners.iter().copied());
        let support = |normal| corners().map(|corner| dot(normal, corner)).fold(f64::MIN, greater);
        let farthest = |from| {
            let distance = |corner| dot(minus(corner, from), minus(corner, from));
            corners().fold(from, |one, other| if distance(other) > distance(one) { other } else { one })
        };
        let end = farthest(corners().next()?);
        let along = minus(farthest(end), end);
        // An octagon, stretched to the pieces' length and width.
        let [along, across] = [along, turned(along)].map(|normal| {
            let width = support(normal) + support(normal.map(|part| -part));
            normal.map(|part| part / width.max(ROUNDOFF * ROUNDOFF))
        });
        let sides = [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, -1.0]]
            .into_iter()
            .flat_map(|[a, b]| [[a, b], [-a, -b]]);
        sides
            .map(|[a, b]| [0, 1].map(|axis| a * along[axis] + b * across[axis]))
            .try_fold(self.clone(), |hull, normal| hull.clip_by_line(normal, -support(normal)))
    }

    /// The polygon as seen from a frame, or `None` if a corner is more than about 70 degrees away.
    pub fn chart(&self, frame: &Frame) -> Option<Chart> {
        let mut corners = Corners::new();
        let mut farthest = 0.0_f64;
        for &corner in &self.corners {
            let [first, second, height] = frame.local(self.lift(corner));
            let position = [first / height, second / height];
            farthest = greater(dot(position, position), farthest);
            if height <= 0.0 || farthest > 8.0 {
                return None;
            }
            corners.push(position);
        }
        // The frame and the products misplace a corner by less than 16u, stretched by the projection.
        let span = farthest.sqrt() + 16.0 * ROUNDOFF * (1.0 + farthest);
        let reach = if span < 0.1 { span } else { span.atan() * (1.0 + 4.0 * ROUNDOFF) };
        Some(Chart { corners, span, reach })
    }

    /// The direction of the longer sides of the narrowest rectangle around it. A cut across the longest diagonal would
    /// make triangles, which reach farther for their area.
    fn lengthwise(&self) -> [f64; 2] {
        let (mut narrowest, mut along) = (f64::INFINITY, [1.0, 0.0]);
        for side in edges(&self.corners).map(|(from, to)| minus(to, from)) {
            let squared_length = dot(side, side);
            let squared_width = width(&self.corners, turned(side)).powi(2) / squared_length;
            if squared_length > SHORTEST_SIDE.powi(2) && squared_width < narrowest {
                (narrowest, along) = (squared_width, side);
            }
        }
        if width(&self.corners, along) < width(&self.corners, turned(along)) { turned(along) } else { along }
    }

    fn clip_by_line(&self, normal: [f64; 2], offset: f64) -> Option<Self> {
        let offset = offset - CLIP_OVERLAP * (normal[0].abs() + normal[1].abs() + offset.abs());
        self.keep_low::<0>(|corner| dot(normal, corner) + offset)
    }

    /// The corners whose level is not above 0, and the points between corners where it would pass 0 if it
    /// were linear. A concave level is still above 0 there, and each of the `STEPS` goes on towards the low corner.
    #[inline]
    fn keep_low<const STEPS: usize>(&self, level: impl Fn([f64; 2]) -> f64) -> Option<Self> {
        let mut corners = Corners::new();
        let mut from_level = level(self.corners[self.corners.len() - 1]);
        for (from, to) in edges(&self.corners) {
            let to_level = level(to);
            debug_assert!(!to_level.is_nan());
            if (from_level > 0.0) != (to_level > 0.0) {
                let mut fraction = from_level / (from_level - to_level);
                let (low, low_level) = if to_level > 0.0 { (0.0, from_level) } else { (1.0, to_level) };
                for _ in 0..STEPS {
                    let there = level([0, 1].map(|axis| from[axis] + fraction * (to[axis] - from[axis])));
                    if there > 0.0 {
                        fraction = low + (fraction - low) * (low_level / (low_level - there));
                    }
                }
                corners.push(outside_of_edge(from, to, fraction));
            }
            // A level that is not a number proves nothing, so it must cut nothing away.
            if to_level <= 0.0 || to_level.is_nan() {
                corners.push(to);
            }
            from_level = to_level;
        }
        (!corners.is_empty()).then_some(Self { face: self.face, corners })
    }

    /// The triangles that share the first corner, relative to it.
    fn fan(&self) -> impl Iterator<Item = ([f64; 2], [f64; 2])> {
        let base = self.corners[0];
        self.corners[1..].windows(2).map(move |pair| (minus(pair[0], base), minus(pair[1], base)))
    }

    fn lift(&self, [first, second]: [f64; 2]) -> Vector {
        match self.face % 3 {
            0 => Vector::new(self.sign(), first, second),
            1 => Vector::new(second, self.sign(), first),
            _ => Vector::new(first, second, self.sign()),
        }
    }

    fn axes(&self) -> [usize; 3] {
        [0, 1, 2].map(|step| (usize::from(self.face) + step) % 3)
    }

    fn sign(&self) -> f64 {
        if self.face < 3 { 1.0 } else { -1.0 }
    }
}

/// A polygon in the gnomonic chart of a frame, whose origin may lie outside it.
#[derive(Clone, Debug)]
pub struct Chart {
    corners: Corners,
    /// No corner is farther from the origin in the chart.
    pub span: f64,
    /// No point is farther from the origin on the sphere: δ in the derivations.
    pub reach: f64,
}

impl Chart {
    /// The corners.
    #[inline]
    pub fn corners(&self) -> &[[f64; 2]] {
        &self.corners
    }

    /// The same polygon in the same plane, with another origin.
    pub fn seen_from(&self, origin: [f64; 2]) -> Self {
        let corners: Corners = self.corners.iter().map(|&corner| minus(corner, origin)).collect();
        let span =
            corners.iter().map(|&corner| dot(corner, corner)).fold(0.0, f64::max).sqrt() + 16.0 * ROUNDOFF;
        Self { corners, span, reach: span }
    }

    /// The least and the greatest `direction · x` over the polygon and the origin.
    pub fn range(&self, direction: [f64; 2]) -> (f64, f64) {
        let [least, greatest] = extremes(&self.corners, direction);
        (lesser(least, 0.0), greater(greatest, 0.0))
    }

    /// Whether slicing the polygon at a right angle to a unit direction is sure to shrink it. A clip overlaps its other
    /// side by up to 1e-14.
    pub fn can_be_sliced(&self, direction: [f64; 2]) -> bool {
        self.width(direction) > 6e-14
    }

    /// How much `direction · x` varies over the polygon.
    pub fn width(&self, direction: [f64; 2]) -> f64 {
        width(&self.corners, direction)
    }

    /// How far `xᵀ H x` falls below zero on the polygon, for `H = [[xx, xy], [xy, yy]]`.
    pub fn deepest_dip(&self, [xx, xy, yy]: [f64; 3]) -> f64 {
        let form = |a: [f64; 2], b: [f64; 2]| a[0] * (xx * b[0] + xy * b[1]) + a[1] * (xy * b[0] + yy * b[1]);
        // A negative value grows along its ray, so the least one is on an edge.
        let mut least = 0.0_f64;
        for (from, to) in edges(&self.corners) {
            let along = minus(to, from);
            let (start, slope, bend) = (form(from, from), form(from, along), form(along, along));
            let turns_within = 0.0 < -slope && -slope < bend;
            least = lesser(if turns_within { start - slope * slope / bend } else { start }, least);
        }
        -least
    }
}

/// The point a `fraction` along an edge, moved outwards by more than its rounding error, which is
/// under `(3 + 4 length) u`.
fn outside_of_edge(from: [f64; 2], to: [f64; 2], fraction: f64) -> [f64; 2] {
    let along = minus(to, from);
    let nudge = 4.0 * ROUNDOFF * (1.0 + 1.0 / greater(dot(along, along).sqrt(), 1e-150));
    [from[0] + fraction * along[0] + nudge * along[1], from[1] + fraction * along[1] - nudge * along[0]]
}

fn edges(corners: &[[f64; 2]]) -> impl Iterator<Item = ([f64; 2], [f64; 2])> {
    let mut previous = corners[corners.len() - 1];
    corners.iter().map(move |&corner| (std::mem::replace(&mut previous, corner), corner))
}

/// The least and the greatest `direction · corner`.
fn extremes(corners: &[[f64; 2]], direction: [f64; 2]) -> [f64; 2] {
    let values = corners.iter().map(|&corner| dot(direction, corner));
    values.fold([f64::MAX, f64::MIN], |[least, greatest], value| {
        [lesser(value, least), greater(value, greatest)]
    })
}

fn width(corners: &[[f64; 2]], direction: [f64; 2]) -> f64 {
    let [least, greatest] = extremes(corners, direction);
    greatest - least
}

fn turned([x, y]: [f64; 2]) -> [f64; 2] {
    [-y, x]
}

fn minus(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0] - b[0], a[1] - b[1]]
}

fn dot(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn cross(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}
