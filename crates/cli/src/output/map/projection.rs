//! The two projections. Both give plane coordinates with `y` upwards, in about radians.

use std::f64::consts::{PI, TAU};

use girdle_geom::Point;
use girdle_geom::internal::{Frame, Vector, point_along, vector_of};

pub type Xy = [f64; 2];

/// For a region. It draws every circle as a circle.
#[derive(Clone, Copy)]
pub struct Stereographic(Frame);

impl Stereographic {
    /// With north up. At a pole, longitude 0 is vertical.
    pub fn at(origin: Point) -> Self {
        let (sin, cos) = origin.longitude_degrees().to_radians().sin_cos();
        let east = Vector::new(-sin, cos, 0.0);
        Self(Frame { origin, first: east, second: vector_of(origin).cross(&east) })
    }

    pub fn center(&self) -> Point {
        self.0.origin
    }

    /// The antipode of the centre belongs at infinity, and is merely put very far away.
    pub fn project(&self, point: Point) -> Xy {
        let [east, north, up] = self.0.local(vector_of(point));
        if up > -1.0 + 1e-15 { [east, north].map(|part| 2.0 * part / (1.0 + up)) } else { [1e9, 0.0] }
    }

    pub fn invert(&self, [x, y]: Xy) -> Point {
        let up = 1.0 - (x * x + y * y) / 4.0;
        point_along(self.0.tangent([x, y]) + vector_of(self.0.origin) * up).unwrap_or(self.0.origin)
    }

    /// A line through the points, with everything beyond `rim` pulled in to that distance. Near the
    /// antipode a short step can leap from one side to the other, and is sent round the rim instead.
    pub fn trace(&self, points: &[Point], rim: f64) -> Vec<Xy> {
        // Steps this small enclose next to no area when a line goes along the rim and comes back.
        let (sin, cos) = 0.04_f64.sin_cos();
        let mut line: Vec<Xy> = Vec::with_capacity(points.len());
        let mut last_on_rim: Option<Xy> = None;
        for &point in points {
            let [x, y] = self.project(point);
            let distance = (x * x + y * y).sqrt();
            while let Some([last_x, last_y]) = last_on_rim
                && distance > rim
                && last_x * x + last_y * y < cos * rim * distance
            {
                let sin = sin.copysign(last_x * y - last_y * x);
                last_on_rim = Some([cos * last_x - sin * last_y, sin * last_x + cos * last_y]);
                line.extend(last_on_rim);
            }
            last_on_rim = (distance > rim).then(|| [x, y].map(|part| part * rim / distance));
            line.push(last_on_rim.unwrap_or([x, y]));
        }
        line
    }
}

/// For the world: the equal-area projection of Šavrič, Patterson and Jenny.
#[derive(Clone, Copy)]
pub struct EqualEarth {
    pub central_meridian: f64,
}

impl EqualEarth {
    /// The point `east` of the central meridian where the sine of the latitude is `height`. Beyond ±π
    /// the map goes on, to be clipped.
    pub fn place(east: f64, height: f64) -> Xy {
        const TERMS: [f64; 4] = [1.340_264, -0.081_106, 0.000_893, 0.003_796];
        let [a, b, c, d] = TERMS;
        let squeeze = 0.75_f64.sqrt();
        let sine = squeeze * height;
        let angle = sine.asin();
        let (square, sixth) = (angle.powi(2), angle.powi(6));
        let slope = a + 3.0 * b * square + sixth * (7.0 * c + 9.0 * d * square);
        [
            east * (1.0 - sine * sine).sqrt() / (squeeze * slope),
            angle * (a + b * square + sixth * (c + d * square)),
        ]
    }

    pub fn project(&self, point: Point) -> Xy {
        Self::place(self.east_of_center(point, 0.0), point.xyz()[2])
    }

    /// The longitude from the central meridian, in whichever turn is nearest to `near`.
    pub fn east_of_center(&self, point: Point, near: f64) -> f64 {
        let [x, y, _] = point.xyz();
        let east = y.atan2(x) - self.central_meridian;
        east - TAU * ((east - near) / TAU).round()
    }

    /// A line through the points, once for each turn of longitude in which it shows. A ring round a pole
    /// becomes one outline that is closed beyond the edges of the map.
    pub fn trace(&self, points: &[Point], is_ring: bool) -> Vec<Vec<Xy>> {
        let mut east = 0.0;
        let unrolled: Vec<Xy> = points
            .iter()
            .map(|&point| {
                east = self.east_of_center(point, east);
                [east, point.xyz()[2]]
            })
            .collect();
        let turned =
            |turns: f64| unrolled.iter().map(move |&[east, height]| Self::place(east + turns * TAU, height));
        let winding = unrolled.first().map_or(0.0, |[start, _]| ((east - start) / TAU).round());
        if is_ring && winding != 0.0 {
            let line = (-3..=2).flat_map(|turns| turned(winding * f64::from(turns)));
            // The inside is on the left: north of a ring that runs east.
            return vec![
                line.chain([[20.0, 2.0], [-20.0, 2.0]].map(|corner| corner.map(|part| part * winding)))
                    .collect(),
            ];
        }
        let shows = |turns: &f64| unrolled.iter().any(|[east, _]| (east + turns * TAU).abs() <= PI + 1e-9);
        [-1.0, 0.0, 1.0].into_iter().filter(shows).map(|turns| turned(turns).collect()).collect()
    }
}
