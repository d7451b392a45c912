//! The objective near one circle, as a quadratic plus kinks.
//!
//! A step has four parts: the centre's two tangents, the radius and, for minimax, the value.

use girdle_geom::Point;
use girdle_geom::internal::vector_of;
use girdle_geom::kernel::{Gauge, Multipliers, Pass, Viewpoint};
use nalgebra::{Matrix2, Matrix4, Vector2, Vector4};

use crate::domain::Centers;
use crate::incumbent::Scored;
use crate::instance::Instance;
use crate::objective::expand;
use crate::{Objective, passes};

pub(super) type Step = Vector4<f64>;

/// About this many facilities get a kink of their own. The rest stay on their side of the circle.
const KINKS: usize = 128;
const SAMPLE: usize = 2048;

/// A function of the step, to second order.
#[derive(Clone, Copy)]
pub(super) struct Local {
    pub value: f64,
    pub gradient: Step,
    /// In the centre; everything is linear in the other two parts.
    pub curvature: Matrix2<f64>,
}

/// A cost with one slope where `function` is negative and another where it is positive. An infinite
/// slope makes a wall.
pub(super) struct Kink {
    pub function: Local,
    pub slopes: [f64; 2],
}

#[derive(Default)]
pub(super) struct Model {
    pub gradient: Step,
    pub hessian: Matrix4<f64>,
    pub kinks: Vec<Kink>,
    /// Functions that must stay as they are.
    pub held: Vec<Local>,
    /// The facility nearest to the circle, for minisum.
    pub nearest_site: Option<Point>,
}

impl Local {
    fn linear(value: f64, gradient: Step) -> Self {
        Self { value, gradient, curvature: Matrix2::zeros() }
    }

    /// The miss of a point, whose value is known.
    fn miss(view: &Viewpoint, point: Point, value: f64) -> Self {
        let [first, second, cos] = view.frame.local(vector_of(point));
        let (scale, curvature) = match view.gauge {
            Gauge::Arc => {
                let per_sin = 1.0 / (first * first + second * second).sqrt().max(f64::EPSILON);
                let across = Vector2::new(-second, first) * per_sin;
                (per_sin, across * across.transpose() * (cos * per_sin))
            }
            Gauge::Plane => (1.0, Matrix2::identity() * cos),
        };
        Self { value, gradient: Step::new(-first * scale, -second * scale, -1.0, 0.0), curvature }
    }
}

impl Model {
    pub fn new(instance: &Instance, view: &Viewpoint, circle: Scored) -> Self {
        let mut model = Self::default();
        match instance.objective {
            Objective::Minisum => model.add_minisum(instance, view, circle),
            Objective::Minimax => model.add_minimax(instance, view, circle),
            Objective::Squares => model.add_squares(instance, view, circle),
        }
        if instance.objective != Objective::Minimax {
            model.held.push(Local::linear(0.0, Step::w()));
        }
        model.add_conditions(instance, view, circle.radius);
        model
    }

    fn add_minisum(&mut self, instance: &Instance, view: &Viewpoint, circle: Scored) {
        let (near, dead_zone) = closest(instance, view, circle.radius, |miss, _| miss.abs());
        self.add_smooth_sum(instance, view, circle.radius, Multipliers::Signs { dead_zone });
        self.nearest_site = near.iter().min_by(|a, b| a.2.abs().total_cmp(&b.2.abs())).map(|site| site.0);
        let kink = |(point, weight, miss): (_, f64, _)| Kink {
            function: Local::miss(view, point, miss),
            slopes: [-weight, weight],
        };
        self.kinks.extend(near.into_iter().map(kink));
    }

    fn add_minimax(&mut self, instance: &Instance, view: &Viewpoint, circle: Scored) {
        self.gradient = Step::w();
        let (near, _) =
            closest(instance, view, circle.radius, |miss, weight| circle.value / weight - miss.abs());
        for (point, weight, miss) in near {
            let Local { gradient, curvature, .. } = Local::miss(view, point, miss);
            for sign in [1.0, -1.0] {
                // `±e - value/w <= 0`, which keeps rows of all weights alike in size.
                let (value, gradient) =
                    (sign * miss - circle.value / weight, gradient * sign - Step::w() / weight);
                self.add_wall(Local { value, gradient, curvature: curvature * sign });
            }
        }
    }

    fn add_squares(&mut self, instance: &Instance, view: &Viewpoint, circle: Scored) {
        self.add_smooth_sum(instance, view, circle.radius, Multipliers::Proportional { shift: 0.0 });
        let sites = &instance.sites;
        let gauss_newton = |place| {
            let (point, weight) = sites.get(place);
            let gradient = Local::miss(view, point, 0.0).gradient;
            gradient * (gradient * 2.0 * weight).transpose()
        };
        self.hessian += passes::sum(sites.blocks.len(), |blocks| {
            sites.places(blocks).map(gauss_newton).sum::<Matrix4<_>>()
        });
    }

    fn add_smooth_sum(
        &mut self,
        instance: &Instance,
        view: &Viewpoint,
        radius: f64,
        multipliers: Multipliers,
    ) {
        let pass = Pass { radius, reach: 0.0, weight_cap: f64::INFINITY, multipliers };
        let sum = expand(view, &pass, &instance.sites.blocks);
        let [xx, xy, yy] =
            if view.gauge == Gauge::Arc { sum.hessian } else { [-sum.linear, 0.0, -sum.linear] };
        self.gradient = Step::new(sum.gradient[0], sum.gradient[1], -sum.balance, 0.0);
        self.hessian.fixed_view_mut::<2, 2>(0, 0).copy_from(&Matrix2::new(xx, xy, xy, yy));
    }

    fn add_conditions(&mut self, instance: &Instance, view: &Viewpoint, radius: f64) {
        let domain = &instance.domain;
        if domain.radii.is_fixed() {
            self.held.push(Local::linear(0.0, Step::z()));
        } else {
            self.add_wall(Local::linear(radius - domain.radii.greatest, Step::z()));
            self.add_wall(Local::linear(domain.radii.least - radius, -Step::z()));
        }
        self.held.extend(domain.pivot.map(|pivot| Local::miss(view, pivot, 0.0)));
        if let Centers::Arcs { frame, .. } = &domain.centers {
            let [first, second, _] = view.frame.local(vector_of(frame.origin));
            self.held.push(Local::linear(0.0, Step::new(first, second, 0.0, 0.0)));
        }
    }

    /// Keeps a function from rising above zero.
    fn add_wall(&mut self, function: Local) {
        let function = Local { value: function.value.min(0.0), ..function };
        self.kinks.push(Kink { function, slopes: [0.0, f64::INFINITY] });
    }
}

/// The point, weight and miss of the facilities with the least `leeway(miss, weight)`, and the
/// greatest leeway among them.
fn closest(
    instance: &Instance,
    view: &Viewpoint,
    radius: f64,
    leeway: impl Fn(f64, f64) -> f64 + Sync,
) -> (Vec<(Point, f64, f64)>, f64) {
    let sites = &instance.sites;
    let distances = passes::distances(view, sites.blocks.len(), |block| &sites.blocks[block]);
    let miss = |place: usize| distances.as_flattened()[place] - radius;
    let leeway = |place: usize| leeway(miss(place), sites.get(place).1);

    let stride = sites.count.div_ceil(SAMPLE).min(KINKS / 4);
    let mut sample: Vec<f64> = (0..sites.count).step_by(stride).map(leeway).collect();
    let rank = (KINKS / stride).min(sample.len() - 1);
    let limit = *sample.select_nth_unstable_by(rank, f64::total_cmp).1;

    let site = |place| (sites.get(place).0, sites.get(place).1, miss(place));
    let within = |blocks| sites.places(blocks).filter(|&place| leeway(place) <= limit).map(site).collect();
    (passes::merge(sites.blocks.len(), within, passes::append), limit)
}
