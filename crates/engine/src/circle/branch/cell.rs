use girdle_geom::Point;
use girdle_geom::internal::{Polygon, vector_of};
use serde::{Deserialize, Serialize};

/// How far clusters tend to move the best radius, per unit of a cell's reach. It affects only speed.
const CLUSTER_DOUBT: f64 = 0.1;

/// A polygon of centres, and what its ancestors learned about it.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub polygon: Polygon,
    pub bound: f64,
    /// For sums: 0 to look at every facility, and more for ever coarser clusters.
    pub coarseness: usize,
    /// The parent's anchor and its best radius there.
    pub parent: Option<(Point, f64)>,
    /// Clusters have suggested a better circle in it, which its next step may score.
    pub is_promising: bool,
}

/// A cell in a checkpoint.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SavedCell {
    face: u8,
    corners: Vec<[f64; 2]>,
    bound: f64,
    coarseness: usize,
    parent: Option<([f64; 3], f64)>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_promising: bool,
}

impl Cell {
    /// One with no ancestors.
    pub fn root(polygon: Polygon, bound: f64, coarseness: usize) -> Self {
        Self { polygon, bound, coarseness, parent: None, is_promising: false }
    }

    /// The best radius moves no farther than the centre, give or take what clusters hide.
    pub fn likely_radii(&self, center: Point, reach: f64) -> Option<[f64; 2]> {
        let (anchor, radius) = self.parent?;
        let step = (vector_of(anchor) - vector_of(center)).norm() + CLUSTER_DOUBT * reach;
        Some([radius - step, radius + step])
    }

    pub fn save(&self) -> SavedCell {
        let (face, corners) = self.polygon.parts();
        let parent = self.parent.map(|(anchor, radius)| (anchor.xyz(), radius));
        let Self { bound, coarseness, is_promising, .. } = *self;
        SavedCell { face, corners: corners.to_vec(), bound, coarseness, parent, is_promising }
    }
}

impl SavedCell {
    pub fn restore(&self, coarsest: usize) -> Option<Cell> {
        let parent = self.parent.and_then(|(anchor, radius)| Some((Point::from_xyz(anchor).ok()?, radius)));
        Some(Cell {
            polygon: Polygon::from_parts(self.face, &self.corners)?,
            bound: Some(self.bound).filter(|bound| bound.is_finite())?,
            coarseness: self.coarseness.min(coarsest),
            parent: parent.filter(|(_, radius)| radius.is_finite()),
            is_promising: self.is_promising,
        })
    }
}
