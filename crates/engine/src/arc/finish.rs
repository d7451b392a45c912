//! Finishes a nearly optimal arc, by minimising the relaxation over ever smaller regions about it. No proof depends on
//! this: an arc is kept only if it scores less.

use girdle_geom::kernel::arcs::Row;
use girdle_geom::kernel::{Caps, LANES};

use super::candidate::{ArcGoal, Placement, ScoredArc};
use super::examiner::cost_of;
use super::family::Kind;
use super::keep_out::KeepOut;
use super::region::{Chart, Coordinates, Region};
use super::relaxation::{Aspiration, Relaxation};
use super::walls::Walls;
use crate::model::KEPT_LEEWAY;

/// The first region moves the arc by about this share of its length. A search to the default gap ends nearer than that.
const FIRST_SIZE: f64 = 1e-4;
/// Each is smaller by this factor. The relaxation's error falls by its square.
const SHRINKING: f64 = 1.0 / 16.0;
/// A smaller move is rounding.
const SMALLEST_MOVE: f64 = 1e-15;
/// Enough to place a corner, where the arc meets several facilities, to a thousandth of the region.
const MOST_PLANES: usize = 32;

/// For a plain objective or a capped sum. Returns the finished arc, and how many were tried.
pub(super) fn finish(arcs: ArcGoal, mut best: ScoredArc) -> (ScoredArc, u64) {
    let (instance, arc) = (arcs.goal.instance, arcs.arc(best.placement));
    let mut caps: Vec<_> = instance.sites.blocks.iter().copied().map(Caps::of_points).collect();
    for (place, weight) in arcs.served(&arc).into_iter().enumerate() {
        caps[place / LANES].block.set_weight(place % LANES, weight.unwrap_or(0.0));
    }
    let (mut rows, mut planes) = (vec![Row::default(); caps.len()], Vec::new());
    let lever = (0.5 * arc.length()).min(2.0 * instance.sites.cap.radius);
    let (mut size, mut tried) = (FIRST_SIZE, 0);
    while let Placement::Charted { chart, at } = best.placement
        && size * lever > SMALLEST_MOVE
    {
        let region = around(arcs, chart, at, size, lever);
        let mut anchor = arcs.atlas.anchor(&region, instance.level);
        // A proof's margin would stop the arc short of the facilities that it should meet.
        anchor.cell.margin = 0.0;
        anchor.cell.rows(&caps, false, &mut rows);
        let displacements = arcs.atlas.displacements(&anchor);
        let walls = KeepOut::new(arcs, &anchor)
            .map_or(Some(Walls::default()), |own| own.with_leeway(KEPT_LEEWAY).walls());
        let Some(walls) = walls.and_then(|mut walls| walls.close().map(|_| walls)) else { break };
        let relaxation = Relaxation {
            level: instance.level,
            rows: &rows,
            cost: cost_of(arcs.goal),
            constant: 0.0,
            displacements,
        };
        let wanted =
            Aspiration { target: f64::MAX, to_beat: f64::MAX, takes_any: false, most_planes: MOST_PLANES };
        let step = relaxation.minimise(wanted, &walls, &mut planes).step;
        let found = arcs.score_step(&anchor.region, walls.safe(step));
        best = if found.value < best.value { found } else { best };
        (size, tried) = (SHRINKING * size, tried + 1);
    }
    (best, tried)
}

/// The allowed region whose sides each move the arc by `size` times `lever`, at that length from its reference.
fn around(arcs: ArcGoal, chart: Chart, at: Coordinates, size: f64, lever: f64) -> Region {
    let bending = match arcs.atlas.kind(chart) {
        Kind::Through(pencil) | Kind::Between(pencil) => pencil.curvature_per_sine().abs() * lever,
        Kind::Free | Kind::Centered | Kind::Pinned => 0.0,
    };
    let (half_widths, limits) = (
        [size * lever, size * lever, size / (1.0 + bending), size / lever, size * lever],
        arcs.atlas.limits(chart),
    );
    let range = |axis: usize| {
        [-half_widths[axis], half_widths[axis]]
            .map(|step| (at[axis] + step).max(limits[axis][0]).min(limits[axis][1]))
    };
    Region { chart, ranges: std::array::from_fn(range) }
}
