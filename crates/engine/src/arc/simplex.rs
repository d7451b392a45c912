//! The lowest point of the highest of some planes over the box `[-1, 1]⁵`, where no *wall* is above 0, by the dual simplex method.
//!
//! The bound comes from the multipliers alone, and any that are not negative give a true one. So rounding here costs only
//! sharpness.

use girdle_geom::internal::{ROUNDOFF, greater, lesser};

use super::region::{AXES, Coordinates};

/// Six rows need a few for each new plane. The limit ends cycling among ties.
const MOST_PIVOTS: usize = 24;

/// A pivot this small beside the others is rounding.
const LEAST_PIVOT: f64 = 1e-13;

/// The error of a sum of a plane's six terms, or of six planes, per unit of their sizes.
const PLANE_ERROR: f64 = 16.0 * ROUNDOFF;

/// A function is at least `height + slope · step`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Plane {
    pub height: f64,
    pub slope: Coordinates,
}

/// A step, and then a height in the unit of the first plane's rise.
type Vertex = [f64; AXES + 1];

/// What holds the vertex in place.
#[derive(Clone, Copy)]
enum Row {
    Side,
    Plane(Plane),
    /// With the length in which its distance from the vertex is measured.
    Wall(Plane, f64),
}

pub(super) struct Simplex {
    basis: [Row; AXES + 1],
    /// For each row, the edge along which only that row comes loose, by 1. Its last part is the row's multiplier.
    edges: [Vertex; AXES + 1],
    vertex: Vertex,
    base: f64,
    unit: f64,
}

impl Plane {
    /// The one that has this value at a step.
    pub fn through(step: Coordinates, value: f64, slope: Coordinates) -> Self {
        let plane = Self { height: value, slope };
        Self { height: value - dot(&slope, &step) - plane.rounding(), slope }
    }

    pub fn at(&self, step: &Coordinates) -> f64 {
        self.height + dot(&self.slope, step)
    }

    /// Its least value over the box.
    pub fn least(&self) -> f64 {
        self.height - self.rise() - self.rounding()
    }

    /// Narrows the least and the greatest step to those at which the plane may be below `target`.
    pub fn narrow(&self, target: f64, [least, greatest]: &mut [Coordinates; 2]) {
        let lowest: Coordinates = std::array::from_fn(|axis| {
            (self.slope[axis] * least[axis]).min(self.slope[axis] * greatest[axis])
        });
        let room = target - self.height - lowest.iter().sum::<f64>() + self.rounding() + PLANE_ERROR * target;
        for (axis, slope) in self.slope.into_iter().enumerate().filter(|_| !room.is_nan()) {
            let length = room.max(0.0) / slope.abs() * (1.0 + PLANE_ERROR) + PLANE_ERROR;
            if slope > 0.0 {
                greatest[axis] = greatest[axis].min(least[axis] + length);
            } else if slope < 0.0 {
                least[axis] = least[axis].max(greatest[axis] - length);
            }
        }
    }

    /// How far it rises from the middle of the box.
    pub fn rise(&self) -> f64 {
        self.slope.iter().map(|part| part.abs()).sum()
    }

    fn rounding(&self) -> f64 {
        PLANE_ERROR * (self.height.abs() + self.rise())
    }
}

impl Simplex {
    pub fn new(first: Plane) -> Self {
        let unit = first.rise().max(f64::MIN_POSITIVE.sqrt());
        let (mut edges, mut vertex, mut basis) =
            ([Vertex::default(); AXES + 1], Vertex::default(), [Row::Side; AXES + 1]);
        for (axis, slope) in first.slope.into_iter().enumerate() {
            (edges[axis][axis], edges[axis][AXES]) = (slope.signum(), slope.abs() / unit);
            (vertex[axis], vertex[AXES]) = (-slope.signum(), vertex[AXES] - slope.abs() / unit);
        }
        (edges[AXES][AXES], basis[AXES]) = (1.0, Row::Plane(first));
        Self { basis, edges, vertex, base: first.height, unit }
    }

    /// The lowest point's step. It is in the box even if the vertex has overflowed.
    pub fn step(&self) -> Coordinates {
        std::array::from_fn(|axis| lesser(greater(self.vertex[axis], -1.0), 1.0))
    }

    /// Moves the vertex until it is in the box, within the walls, and below none of the planes.
    pub fn solve(&mut self, planes: &[Plane], walls: &[Plane]) {
        for _ in 0..MOST_PIVOTS {
            let step: Coordinates = std::array::from_fn(|axis| self.vertex[axis]);
            let (mut excess, mut entering) = (LEAST_PIVOT, None);
            let normal = |plane: &Plane, unit: f64, up: f64| {
                std::array::from_fn(|axis| plane.slope.get(axis).map_or(up, |part| -part / unit))
            };
            for (axis, part) in step.into_iter().enumerate().filter(|(_, part)| part.abs() > 1.0) {
                if part.abs() - 1.0 > excess {
                    let mut normal = Vertex::default();
                    normal[axis] = -part.signum();
                    (excess, entering) = (part.abs() - 1.0, Some((normal, Row::Side)));
                }
            }
            if step.iter().all(|part| part.abs() <= 1.0 + LEAST_PIVOT) {
                for plane in planes {
                    let above =
                        (plane.height - self.base + dot(&plane.slope, &step)) / self.unit - self.vertex[AXES];
                    if above > excess {
                        (excess, entering) =
                            (above, Some((normal(plane, self.unit, 1.0), Row::Plane(*plane))));
                    }
                }
                for (wall, rise) in walls.iter().map(|wall| (wall, wall.rise())) {
                    if wall.at(&step) > excess * rise && rise.is_normal() {
                        (excess, entering) =
                            (wall.at(&step) / rise, Some((normal(wall, rise, 0.0), Row::Wall(*wall, rise))));
                    }
                }
            }
            if entering.and_then(|(normal, row)| self.pivot(normal, excess, row)).is_none() {
                return;
            }
        }
    }

    /// The mean of the planes by their multipliers, whose least value is that of the vertex. With the walls that it adds, it is
    /// below the function only within those.
    pub fn mean(&self) -> Option<Plane> {
        let rows = self.basis.iter().zip(self.edges.iter().map(|edge| edge[AXES].max(0.0)));
        let total: f64 = rows.clone().filter(|(row, _)| matches!(row, Row::Plane(_))).map(|row| row.1).sum();
        let mean = rows.fold(Plane::default(), |mean, (row, multiplier)| {
            let (plane, share) = match row {
                Row::Side => return mean,
                Row::Plane(plane) => (plane, multiplier / total),
                Row::Wall(wall, rise) => (wall, multiplier / total * (self.unit / rise)),
            };
            let slope = std::array::from_fn(|axis| mean.slope[axis] + share * plane.slope[axis]);
            Plane { height: mean.height + share * (plane.height - plane.rounding()), slope }
        });
        (total.is_normal() && mean.rounding().is_finite()).then_some(mean)
    }

    /// Takes in a row that the vertex falls short of by `excess`.
    fn pivot(&mut self, normal: Vertex, excess: f64, entering: Row) -> Option<()> {
        let gains = self.edges.map(|edge| dot(&edge, &normal));
        let least = LEAST_PIVOT * gains.iter().copied().fold(0.0, f64::max);
        let price = |row: usize| self.edges[row][AXES].max(0.0) / gains[row];
        let order = |&one: &usize, &other: &usize| {
            price(one).total_cmp(&price(other)).then(gains[other].total_cmp(&gains[one]))
        };
        let leaving = (0..=AXES).filter(|&row| gains[row] > least).min_by(order)?;
        let edge = self.edges[leaving].map(|part| part / gains[leaving]);
        for (row, other) in self.edges.iter_mut().enumerate() {
            *other = if row == leaving {
                edge
            } else {
                std::array::from_fn(|at| other[at] - gains[row] * edge[at])
            };
        }
        self.vertex = std::array::from_fn(|at| self.vertex[at] + excess * edge[at]);
        self.basis[leaving] = entering;
        Some(())
    }
}

fn dot<const N: usize>(first: &[f64; N], second: &[f64; N]) -> f64 {
    first.iter().zip(second).map(|(first, second)| first * second).sum()
}
