//! How to divide a region. No bound depends on the choice.

use girdle_geom::kernel::arcs::Leverage;

use super::atlas::{Anchor, Atlas};
use super::family::Kind;
use super::pencil::sizes;
use super::pose::frequency;
use super::region::{ACROSS, ALONG, CURVATURE, Coordinates, HEADING, LENGTH, Region};
use super::walls::Walls;

/// A side that moves an arc by less is not halved. All together then cost a bound less than the finest gap.
const SMALLEST_MOVE: f64 = 4e-15;

/// A slide counts for at least this share of its length, so that it is halved in the end even if it seems to matter to none.
const LEAST_SLIDE_SHARE: f64 = 1.0 / 256.0;

/// A slide adds to a band only at its ends, and so much less than a shift does to those that lie there. Measured on towns.
const SLIDE_PER_END: f64 = 0.1;

/// A shift costs a bound of second order less than a turn that moves the arc as far, since distances are convex in it.
/// Measured on towns, where the work changes little from 0.3 to 0.6.
const CURVED_SHIFT: f64 = 0.5;

/// A band of this share of the arc's length has ends that matter as much as its sides, and gains nothing by a gate.
const WIDEST_GATED_BAND: f64 = 0.1;
/// A patch passes its gate once its radius is this share of the arc's half-length and of the facilities' distance from it.
const GATE_PER_LEVER: f64 = 0.5;
/// Its radius must also be no more than this share of the least radius of curvature, or the slide would have to be long.
const GATE_PER_RADIUS: f64 = 0.5;
/// Nor is it wider than this, where the sphere itself curves too much.
const WIDEST_GATE: f64 = 0.3;

/// The heading of an arc that is placed by its middle is halved only if the patch is this many times as long as the arc. A
/// smaller one is soon at its gate, which needs every heading.
const PATCH_PER_ARC: f64 = 8.0;

/// Where an obstacle matters, a side counts for at least this share of how far it moves the arc there.
const OBSTACLE_SHARE: f64 = 0.5;

/// A region whose lengths differ by more than this factor holds arcs of nearly any curvature, and its length is halved first.
const WIDEST_LENGTHS: f64 = 2.2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Division {
    /// None: it has been narrowed by enough, or its band has.
    Again,
    Halve(usize),
    Gate,
}

/// How far each side of a region moves the arc where the open facilities are.
#[derive(Clone, Copy, Debug)]
pub(super) struct Moves {
    typical: Coordinates,
    /// The same anywhere.
    greatest: Coordinates,
    leverage: Leverage,
}

impl Moves {
    /// A bound that `is_curved` loses only the squares of the moves, and nothing to a slide towards a facility.
    pub fn new(
        atlas: &Atlas,
        region: &Region,
        Anchor { rates, .. }: &Anchor,
        (leverage, walls): (Leverage, &Walls),
        is_curved: bool,
    ) -> Self {
        let (half_widths, longest) = (region.half_widths(), rates.offsets[0].max(rates.offsets[2]));
        let moves = |lever: f64, squared_lever: f64, shares: [f64; 2]| {
            let (turn, bend) = (
                rates.turn * lever + rates.along * sizes(rates.curvatures)[1] * lever,
                0.5 * rates.bend * squared_lever,
            );
            let ([along, across], length) =
                ([ALONG, ACROSS].map(|axis| half_widths[axis] * shares[axis]), half_widths[LENGTH]);
            match atlas.kind(region.chart) {
                Kind::Through(_) | Kind::Between(_) => [along, across, turn + bend, 0.0, length],
                Kind::Centered => [0.0, half_widths[ACROSS] + bend, turn + rates.along, 0.0, length],
                Kind::Free | Kind::Pinned => [along, across, turn, bend, length],
            }
        };
        let is_any_shape = region.ranges[LENGTH][1] > WIDEST_LENGTHS * region.ranges[LENGTH][0];
        let [longest, lever, squared_lever] =
            [longest, leverage.lever, leverage.squared_lever].map(|own| if is_any_shape { 0.0 } else { own });
        let shares = match (atlas.is_by_middle(region.chart), is_curved) {
            (false, true) => [leverage.turned_at_ends.max(LEAST_SLIDE_SHARE), 1.0],
            (false, false) => [(SLIDE_PER_END * leverage.at_ends).max(LEAST_SLIDE_SHARE), 1.0],
            // A shift loses its square over the distance, and a turn its square over the arc's length.
            (true, true) => [CURVED_SHIFT * (rates.half_length / leverage.distance).sqrt().min(1.0); 2],
            (true, false) => [1.0; 2],
        };
        let (mut typical, mut greatest) =
            (moves(lever, squared_lever, shares), moves(longest, longest * longest, [1.0; 2]));
        if let Some(lever) = walls.lever {
            let lever = lever.min(2.0 / frequency(sizes(rates.curvatures)[0])).max(longest);
            let slide_matters = walls.may_stop || atlas.is_by_middle(region.chart);
            let at_obstacle = moves(lever, lever * lever, [f64::from(slide_matters), 1.0]);
            typical = std::array::from_fn(|axis| typical[axis].max(OBSTACLE_SHARE * at_obstacle[axis]));
            greatest = std::array::from_fn(|axis| greatest[axis].max(at_obstacle[axis]));
        }
        Self { typical, greatest, leverage }
    }

    /// The width of a cap that costs a bound about as much as the region's size does.
    pub fn grain(&self) -> f64 {
        self.typical.iter().sum()
    }

    pub fn is_smallest(&self) -> bool {
        self.greatest.iter().all(|&own| own < SMALLEST_MOVE)
    }

    /// `None` if the region is too small to divide. No facility nearer than `half_width` to a patch needs it smaller.
    pub fn division(&self, atlas: &Atlas, region: &Region, half_width: f64) -> Option<Division> {
        let longest = |moves: &Coordinates, axes: &[usize]| {
            let axes = axes
                .iter()
                .copied()
                .filter(|&axis| moves[axis] >= SMALLEST_MOVE && region.can_be_halved(axis));
            axes.max_by(|&one, &other| moves[one].total_cmp(&moves[other]))
        };
        if atlas.awaits_gate(region) && half_width < WIDEST_GATED_BAND * atlas.length {
            let (radius, steepest) = (atlas.patch_radius(region), sizes(region.ranges[CURVATURE])[1]);
            let lever = self.leverage.lever.max(half_width).min(0.5 * atlas.length);
            if radius <= (GATE_PER_LEVER * lever).min(GATE_PER_RADIUS / steepest).min(WIDEST_GATE) {
                return Some(Division::Gate);
            }
            if let Some(axis) =
                longest(&self.greatest, &[ALONG, ACROSS]).filter(|_| radius < PATCH_PER_ARC * atlas.length)
            {
                return Some(Division::Halve(axis));
            }
        }
        let all = [ALONG, ACROSS, HEADING, CURVATURE, LENGTH];
        longest(&self.typical, &all).or_else(|| longest(&self.greatest, &all)).map(Division::Halve)
    }
}

impl Division {
    /// Regions that cover this one.
    pub fn pieces(self, atlas: &Atlas, region: &Region) -> impl Iterator<Item = Region> + use<> {
        let pieces = match self {
            Self::Again => [Some(*region), None],
            Self::Halve(axis) => region.halves(axis).map(Some),
            Self::Gate => [Some(atlas.through_gate(region)), None],
        };
        pieces.into_iter().flatten()
    }
}
