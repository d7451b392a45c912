//! What becomes of a cell after a step.

use girdle_geom::internal::{Halves, Polygon, Vector};

/// Clips overlap by up to 1e-14, so halving a cell of twice that would not shrink it.
pub(crate) const SMALLEST_EXTENT: f64 = 2.5e-14;

/// A thinner cell's area is rounding, so it is measured by its length.
pub(super) const THINNEST: f64 = 1e-13;

/// A cell this many times as thick is sure to shrink when it is cut lengthwise.
const THINNEST_TO_SLICE: f64 = 100.0 * THINNEST;

/// A clip that leaves no more than this share is progress enough, and the cell is not halved. It is above the 5/9 that
/// a cut through the middle may leave, on which the end of the search rests.
pub(super) const GOOD_CLIP: f64 = 0.65;

/// Why a cell is not halved.
pub(crate) enum Verdict {
    /// It holds nothing that could beat the target.
    Drop,
    Revisit,
    Abandon,
}

/// How to halve a cell.
#[derive(Default)]
pub(crate) struct Split {
    pub(super) uphill: Vector,
    /// The direction to halve, if not that of its length.
    pub(super) across: Option<Vector>,
    /// They take the place of halves, where an obstacle has parted the cell already.
    pub(super) parts: Option<Box<[Polygon; 2]>>,
}

impl Split {
    pub fn across(across: Option<Vector>) -> Self {
        Self { across, ..Self::default() }
    }

    pub fn is_parted(&self) -> bool {
        self.parts.is_some()
    }

    /// The uphill half comes first.
    pub fn halves(&self, polygon: &Polygon) -> Halves {
        if let Some(parts) = &self.parts {
            return parts.clone().map(Some).into_iter().flatten();
        }
        match self.across {
            Some(across) => polygon.slices(across * across.dot(&self.uphill).signum()),
            None => polygon.halves(self.uphill),
        }
    }
}

/// Whether a clip was progress enough.
pub(crate) fn has_shrunk(before: &Polygon, after: &Polygon) -> bool {
    size(after, after.extent()) <= GOOD_CLIP * size(before, before.extent())
}

pub(super) fn size(polygon: &Polygon, extent: f64) -> f64 {
    polygon.area() + THINNEST * extent
}

pub(super) fn is_thick(polygon: &Polygon) -> bool {
    polygon.area() > THINNEST_TO_SLICE * polygon.extent()
}
