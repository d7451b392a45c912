//! A bound for the one case in which the objective is flat over a whole region, which no Taylor
//! expansion could prove promptly: minisum with a small radius, and facilities in antipodal pairs.

use girdle_geom::internal::{Vector, vector_of};
use girdle_geom::kernel::DISTANCE_ERROR;

use crate::model::Instance;
use crate::passes::{self, SUM_ERROR};

/// Pairs are matched on a grid this fine. Any matching is sound, since its mismatch is measured.
const GRID: f64 = 65536.0;

/// With more unpaired weight than this, the objective has slope enough for the search.
const MOST_UNPAIRED: f64 = 1e-3;

/// No allowed circle scores less. Two facilities `D` apart miss a circle by `D - 2r` between them.
pub(super) fn floor(instance: &Instance) -> f64 {
    let (sites, radii) = (&instance.sites, instance.domain.radii);
    if radii.includes_great() {
        return 0.0;
    }
    let moment = |place| vector_of(sites.get(place).0) * sites.get(place).1;
    let moment: Vector = passes::sum(sites.blocks.len(), |blocks| sites.places(blocks).map(moment).sum());
    if moment.norm() > MOST_UNPAIRED * sites.total_weight {
        return 0.0;
    }
    let mut ends = passes::collect(sites.count, |place| {
        let square = sites.get(place).0.xyz().map(|part| (part * GRID).round() as i32);
        let opposite = square.map(|part| -part);
        (square.max(opposite), square < opposite, place)
    });
    ends.sort_unstable();

    let mut shares = Vec::new();
    for axis in ends.chunk_by(|a, b| a.0 == b.0) {
        let (near, far) = axis.split_at(axis.partition_point(|end| !end.1));
        let mut partners = far.iter().map(|end| sites.get(end.2));
        let mut partner = partners.next();
        for (point, mut unmatched) in near.iter().map(|end| sites.get(end.2)) {
            while let Some((other, weight)) = partner.filter(|_| unmatched > 0.0) {
                let shared = unmatched.min(weight);
                let apart = point.distance(other) - DISTANCE_ERROR;
                shares.push(shared * (apart - 2.0 * radii.greatest).max(0.0));
                // Rounding what is left downwards never uses a weight twice.
                unmatched = (unmatched - shared).next_down();
                partner = if shared < weight {
                    Some((other, (weight - shared).next_down()))
                } else {
                    partners.next()
                };
            }
        }
    }
    passes::sum(shares.len(), |range| shares[range].iter().sum::<f64>()) * (1.0 - SUM_ERROR)
}
