//! The objective near one circle, as a quadratic plus kinks.
//!
//! A step has four parts: the centre's two tangents, the radius and, where the worst term counts, the value.

use std::array;
use std::ops::ControlFlow::{Break, Continue};
use std::ops::Range;

use girdle_geom::internal::{ArcGauge, vector_of};
use girdle_geom::kernel::{Gauge, Lanes, Multipliers, Stiffness, Viewpoint};
use girdle_geom::{Circle, Point};
use nalgebra::{Matrix2, Matrix3, Matrix4, Vector2, Vector4};

use super::probe::Probe;
use crate::api::Line;
use crate::model::{Centers, Instance, KEPT_LEEWAY, Obstacles, Scored, built, chord_of};
use crate::parallel::passes;

pub(crate) type Step = Vector4<f64>;

/// About this many facilities get a kink of their own. The rest stay on their side of the circle.
const KINKS: usize = 128;

/// So many points of obstacles make walls, if they are within this share of the radius of touching. A search ends much nearer.
const WALLS: usize = 32;
const NEARLY_TOUCHING: f64 = 1e-7;

/// A function of the step, to second order.
#[derive(Clone, Copy)]
pub(crate) struct Local {
    pub value: f64,
    pub gradient: Step,
    /// In the centre; everything is linear in the other two parts.
    pub curvature: Matrix2<f64>,
}

/// A cost with one slope where `function` is negative and another where it is positive. An infinite
/// slope makes a wall.
pub(crate) struct Kink {
    pub function: Local,
    pub slopes: [f64; 2],
}

#[derive(Default)]
pub(crate) struct Model {
    pub gradient: Step,
    pub hessian: Matrix4<f64>,
    pub kinks: Vec<Kink>,
    /// Functions that must stay as they are.
    pub held: Vec<Local>,
    /// The facility nearest to the circle, where its term has a kink.
    pub nearest_site: Option<Point>,
}

impl Local {
    pub(crate) fn linear(value: f64, gradient: Step) -> Self {
        Self { value, gradient, curvature: Matrix2::zeros() }
    }

    /// The miss of a point, whose value is known.
    pub(crate) fn miss(view: &Viewpoint, point: Point, value: f64) -> Self {
        let [first, second, cos] = view.frame.local(vector_of(view.counted_end(point)));
        let per_sin = 1.0 / (first * first + second * second).sqrt().max(f64::EPSILON);
        let (along, across) = (Vector2::new(first, second) * per_sin, Vector2::new(-second, first) * per_sin);
        let on_ground = across * across.transpose() * (cos * per_sin);
        let (scale, curvature) = match view.gauge {
            Gauge::Arc => (per_sin, on_ground),
            Gauge::Plane => (1.0, Matrix2::identity() * cos),
            Gauge::Slant(orbit) => {
                let [_, slope, bend] = orbit.slant(-cos.clamp(-1.0, 1.0).asin());
                (per_sin * slope, on_ground * slope + along * along.transpose() * bend)
            }
        };
        Self { value, gradient: Step::new(-first * scale, -second * scale, -1.0, 0.0), curvature }
    }
}

impl Model {
    /// A sum over the facilities with these multipliers, as far as it is smooth.
    pub(crate) fn of_sum(probe: &Probe, radius: f64, multipliers: Multipliers) -> Self {
        let sum = probe.expand(&probe.instance.sites.blocks, radius, multipliers).sum;
        let [xx, xy, yy] =
            if probe.view.gauge == Gauge::Plane { [-sum.linear, 0.0, -sum.linear] } else { sum.hessian };
        let Stiffness { weight, pull: [x, y], form, .. } = sum.stiffness;
        let smooth = Matrix3::new(xx, xy, 0.0, xy, yy, 0.0, 0.0, 0.0, 0.0);
        let stiff = Matrix3::new(form[0], form[1], x, form[1], form[2], y, x, y, weight);
        let hessian = (smooth + stiff * 2.0).fixed_resize(0.0);
        let gradient = Step::new(sum.gradient[0], sum.gradient[1], -sum.balance, 0.0);
        Self { gradient, hessian, held: vec![Local::linear(0.0, Step::w())], ..Self::default() }
    }

    pub fn add_conditions(&mut self, instance: &Instance, view: &Viewpoint, radius: f64) {
        let domain = &instance.domain;
        if domain.radii.is_fixed() {
            self.held.push(Local::linear(0.0, Step::z()));
        } else {
            self.add_wall(Local::linear(radius - domain.radii.greatest, Step::z()));
            self.add_wall(Local::linear(domain.radii.least - radius, -Step::z()));
        }
        self.held.extend(domain.pivot.map(|pivot| Local::miss(view, pivot, 0.0)));
        if let Centers::Fixed(_) = domain.centers {
            self.held.extend([Step::x(), Step::y()].map(|axis| Local::linear(0.0, axis)));
        }
        let circle = Scored { center: view.frame.origin, radius, value: 0.0 };
        for (point, clearance) in domain.obstacles.iter().flat_map(|obstacles| touching(obstacles, circle)) {
            let miss = view.frame.origin.distance(point) - radius;
            let (Local { gradient, curvature, .. }, sign) =
                (Local::miss(&view.on_ground(), point, miss), -miss.signum());
            self.add_wall(Local {
                value: clearance - miss.abs(),
                gradient: gradient * sign,
                curvature: curvature * sign,
            });
        }
        if let Centers::Tracks(tracks) = &domain.centers {
            let poles = tracks.iter().map(|track| view.frame.local(vector_of(track.frame.origin)));
            let own = poles.min_by(|one, other| one[2].abs().total_cmp(&other[2].abs()));
            self.held
                .extend(own.map(|[first, second, _]| Local::linear(0.0, Step::new(first, second, 0.0, 0.0))));
        }
    }

    /// Keeps a function from rising above zero.
    pub(crate) fn add_wall(&mut self, function: Local) {
        let function = Local { value: function.value.min(0.0), ..function };
        self.kinks.push(Kink { function, slopes: [0.0, f64::INFINITY] });
    }
}

/// Points of obstacles that a circle all but touches, each with the distance to keep from it.
fn touching(obstacles: &Obstacles, Scored { center, radius, .. }: Scored) -> Vec<(Point, f64)> {
    let circle = ArcGauge::new(&built(Line::Circle(Circle::clamped(center, radius))));
    let (reach, mut points) =
        (chord_of(obstacles.clearance + NEARLY_TOUCHING * radius.sin() + 2.0 * KEPT_LEEWAY), Vec::new());
    for outlines in [obstacles.avoided(), obstacles.enclosed()] {
        let _ = outlines.segments((|vector| circle.gap(vector), reach), [0.0; 2], |segment| {
            for point in [center, center.antipode()].map(|pole| segment.edge.nearest(pole)) {
                if circle.gap(vector_of(point)) <= reach && !points.contains(&point) {
                    points.push(point);
                }
            }
            if points.len() < WALLS { Continue(()) } else { Break(()) }
        });
    }
    points.into_iter().map(|point| (point, obstacles.clearance + KEPT_LEEWAY)).collect()
}

/// The point, weight and miss of the facilities with the least `leeway(miss, weight)`, and the
/// greatest leeway among them.
pub(crate) fn closest(
    &Probe { instance, view, .. }: &Probe,
    radius: f64,
    leeway: impl Fn(f64, f64) -> f64 + Sync,
) -> (Vec<(Point, f64, f64)>, f64) {
    let sites = &instance.sites;
    // Each stretch keeps its own nearest, and those that tie with the last of them.
    let nearest = |mut near: Vec<(usize, f64, f64)>| {
        if near.len() > KINKS + 1 {
            let limit = near.select_nth_unstable_by(KINKS, |a, b| a.2.total_cmp(&b.2)).1.2;
            near.retain(|&(.., leeway)| leeway <= limit);
        }
        near
    };
    let part = |blocks: Range<usize>| {
        let (mut near, mut room, mut limit) = (Vec::new(), 4 * KINKS, f64::INFINITY);
        let distances = passes::distances(view, blocks.len(), |block| &sites.blocks[blocks.start + block]);
        for (block, distances) in blocks.zip(distances) {
            let weights = sites.blocks[block].weights();
            let leeways: Lanes = array::from_fn(|lane| leeway(distances[lane] - radius, weights[lane]));
            if !leeways.iter().fold(false, |any, &leeway| any | (leeway <= limit)) {
                continue;
            }
            for (lane, place) in sites.places(block..block + 1).enumerate() {
                if leeways[lane] <= limit {
                    near.push((place, distances[lane] - radius, leeways[lane]));
                }
            }
            if near.len() >= room {
                near = nearest(near);
                (room, limit) = (4 * near.len(), greatest_leeway(&near));
            }
        }
        nearest(near)
    };
    let mut near =
        passes::merge(sites.blocks.len(), part, |first, second| nearest(passes::append(first, second)));
    near.sort_unstable_by_key(|&(place, ..)| place);
    let site = |&(place, miss, _): &(usize, f64, f64)| (sites.get(place).0, sites.get(place).1, miss);
    (near.iter().map(site).collect(), greatest_leeway(&near))
}

fn greatest_leeway(near: &[(usize, f64, f64)]) -> f64 {
    near.iter().map(|&(.., leeway)| leeway).fold(f64::NEG_INFINITY, f64::max)
}
