//! Least squares by plane distance is `cᵀ M c` with `M = Σ w a aᵀ`, so its optimum is the least eigenvalue.
//!
//! That may be far below the rounding of the largest. So `M` is summed again along its own axes, where each
//! entry is as accurate as its size, and is nearly diagonal. With `η` the largest row sum of the correlations
//! `|Mᵢⱼ| / √(Mᵢᵢ Mⱼⱼ)`, Gershgorin's theorem gives `cᵀ M c >= (1 - η) Σ Mᵢᵢ cᵢ²`.

use girdle_geom::Point;
use girdle_geom::internal::{Frame, ROUNDOFF, Vector, point_along, vector_of};
use girdle_geom::kernel::{self, Gauge};
use nalgebra::Matrix3;

use crate::api::Facility;
use crate::model::{Centers, Instance};
use crate::parallel::passes::SUM_ERROR;

/// Each sum resolves one more axis at least, and the last confirms them.
const MOST_SUMS: usize = 4;
/// Jacobi's method converges quadratically.
const SWEEPS: usize = 6;

/// The error of an entry is `SUM_ERROR √(Mᵢᵢ Mⱼⱼ)` at most, and a row has three. Axes that are within
/// 16u of orthonormal change a centre's squared length by twice that.
const RELATIVE_ERROR: f64 = 3.0 * SUM_ERROR + 32.0 * ROUNDOFF;

/// The best allowed pole, and a lower bound for facilities that are off by a kernel's rounding. `None` for
/// other distances, among obstacles, and where the conditions leave no choice.
pub(crate) fn flattest_plane(instance: &Instance, given: Option<&[Facility]>) -> Option<(Point, f64)> {
    // A pole that must be a right angle from a point has no part along the first axis.
    let (frame, first_free) = match &instance.domain.centers {
        _ if instance.gauge != Gauge::Plane || instance.domain.obstacles.is_some() => return None,
        Centers::Surface => (Frame::at(instance.sites.cap.center), 0),
        Centers::Tracks(tracks) => (tracks.first()?.frame, 1),
        Centers::Fixed(_) | Centers::Few { .. } => return None,
    };
    let mut axes = Matrix3::from_columns(&[vector_of(frame.origin), frame.first, frame.second]);
    let mut sums = 0;
    loop {
        let moments = moments(instance, given, &axes);
        let free = || first_free..3;
        let size = |axis: usize| moments[(axis, axis)];
        let flattest = free().min_by(|&a, &b| size(a).total_cmp(&size(b)))?;
        let correlation =
            |row, column| moments[(row, column)].abs() / (size(row).sqrt() * size(column).sqrt());
        let row_sum =
            |row| free().filter(|&column| column != row).map(|column| correlation(row, column)).sum();
        let coupling = free().map(row_sum).fold(0.0, f64::max);
        // Rounding the axes couples them by this much.
        let is_diagonal =
            coupling * size(flattest).sqrt() <= 8.0 * ROUNDOFF * instance.sites.total_weight.sqrt();
        sums += 1;
        if is_diagonal || sums == MOST_SUMS {
            let bound = size(flattest) * (1.0 - coupling - RELATIVE_ERROR).max(0.0);
            return Some((point_along(axes.column(flattest).into())?, bound));
        }
        axes = orthonormal(axes * eigenvectors(moments, first_free));
    }
}

fn moments(
    Instance { sites, level, .. }: &Instance,
    given: Option<&[Facility]>,
    axes: &Matrix3<f64>,
) -> Matrix3<f64> {
    let axes = [0, 1, 2].map(|axis| axes.column(axis).into());
    sites.sum_over(given, |blocks| {
        let [xx, yy, zz, xy, yz, zx] = kernel::second_moments(*level, blocks, &axes);
        Matrix3::new(xx, xy, zx, xy, yy, yz, zx, yz, zz)
    })
}

/// By Jacobi's rotations, which unlike other methods keep the digits of small eigenvalues.
fn eigenvectors(mut matrix: Matrix3<f64>, first_free: usize) -> Matrix3<f64> {
    let mut vectors = Matrix3::identity();
    let planes = [(0, 1), (0, 2), (1, 2)].into_iter().filter(|&(first, _)| first >= first_free);
    for (p, q) in std::iter::repeat_n(planes, SWEEPS).flatten() {
        if matrix[(p, q)] != 0.0 {
            let (sin, cos) =
                (0.5 * (2.0 * matrix[(p, q)] / (matrix[(p, p)] - matrix[(q, q)])).atan()).sin_cos();
            let mut turn = Matrix3::identity();
            (turn[(p, p)], turn[(p, q)], turn[(q, p)], turn[(q, q)]) = (cos, -sin, sin, cos);
            (matrix, vectors) = (turn.transpose() * matrix * turn, vectors * turn);
        }
    }
    vectors
}

fn orthonormal(axes: Matrix3<f64>) -> Matrix3<f64> {
    let first: Vector = axes.column(0).normalize();
    let third = first.cross(&axes.column(1)).normalize();
    Matrix3::from_columns(&[first, third.cross(&first), third])
}
