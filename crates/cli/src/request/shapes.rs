//! The shapes that options name, once they have been read.

use std::sync::Arc;

use girdle_geom::Shapes;

use super::map::MapExtras;
use super::place::Origin;

/// All that one option names.
#[derive(Clone, Debug, Default)]
pub struct ShapeSet {
    pub shapes: Shapes,
    /// One for each shape. A pickle keeps only those of obstacles.
    pub origins: Vec<Origin>,
    /// One for the content of each file, in rising order.
    pub digests: Vec<u128>,
    /// Guesses about those files that may be wrong.
    pub warnings: Vec<String>,
}

/// All of a request's.
#[derive(Clone, Default)]
pub struct ShapeFiles {
    pub existing: Option<Arc<ShapeSet>>,
    pub avoided: Arc<ShapeSet>,
    pub enclosed: Arc<ShapeSet>,
    pub map: MapExtras,
}

impl ShapeSet {
    /// The same and some places, which come last.
    pub fn with_places(self: &Arc<Self>, places: &[Origin]) -> Result<Arc<Self>, girdle_geom::Error> {
        let mut all = Arc::clone(self);
        for (origin, place) in places.iter().filter_map(|origin| Some((origin, origin.at?))) {
            let Self { shapes, origins, .. } = Arc::make_mut(&mut all);
            shapes.add_point(place.point()?);
            origins.push(origin.clone());
        }
        Ok(all)
    }
}
