//! The first incumbent: the best of a few centres that a least-squares plane suggests.

use girdle_geom::Point;
use girdle_geom::internal::{Vector, point_along, vector_of};
use nalgebra::{Matrix3, Matrix4, Vector4};

use crate::domain::{Centers, Radii};
use crate::incumbent::Scored;
use crate::instance::Instance;
use crate::passes;

pub(super) fn first_circle(instance: &Instance) -> Scored {
    let domain = &instance.domain;
    let guesses = match &domain.centers {
        Centers::Few(centers) => centers.clone(),
        _ => guesses(instance),
    };
    let circles = guesses.into_iter().map(|guess| instance.best_circle_at(domain.nearest_center(guess)));
    circles
        .reduce(Scored::min)
        .unwrap_or_else(|| instance.best_circle_at(domain.nearest_center(Point::NORTH_POLE)))
}

fn guesses(instance: &Instance) -> Vec<Point> {
    let sites = &instance.sites;
    // About the cap's centre, so that compact data keeps its digits.
    let base = vector_of(sites.cap.center);
    let moment = |place| {
        let (point, weight) = sites.get(place);
        let offset: Vector4<f64> = (vector_of(point) - base).push(1.0);
        offset * (offset * weight).transpose()
    };
    let moments: Matrix4<f64> =
        passes::sum(sites.blocks.len(), |blocks| sites.places(blocks).map(moment).sum());
    let moments = moments / sites.total_weight;
    let offset: Vector = moments.fixed_view::<3, 1>(0, 3).into();
    let scatter = moments.fixed_view::<3, 3>(0, 0) - offset * offset.transpose();
    let mean = base + offset;

    let directions = if instance.domain.radii == Radii::GREAT {
        vec![flattest(scatter + mean * mean.transpose())]
    } else {
        let normal = flattest(scatter);
        vec![normal * normal.dot(&mean).signum(), mean]
    };
    directions.into_iter().filter_map(point_along).collect()
}

/// The normal of the plane that fits best.
fn flattest(scatter: Matrix3<f64>) -> Vector {
    let eigen = scatter.try_symmetric_eigen(f64::EPSILON, 100);
    eigen.map_or(Vector::z(), |eigen| eigen.eigenvectors.column(eigen.eigenvalues.imin()).into())
}
