//! Clips cells to the centres that the conditions allow.

use girdle_geom::internal::{Polygon, vector_of};
use girdle_geom::kernel::DISTANCE_ERROR;

use super::cut::Anchor;
use crate::model::{Centers, Instance, Limit, Radii};

/// A part of the polygon that holds all of its allowed centres, or `None` if it has none.
pub(crate) fn confine(instance: &Instance, polygon: Polygon) -> Option<Polygon> {
    let domain = &instance.domain;
    match (&domain.centers, domain.pivot) {
        (Centers::Tracks(tracks), _) => {
            // Where two tracks cross, the cell stays the sliver that it began as.
            let mut slivers = tracks.iter().filter_map(|track| track.sliver(&polygon));
            let first = slivers.next()?;
            Some(if slivers.next().is_none() { first } else { polygon.clone() })
        }
        (Centers::Surface, Some(pivot)) if domain.radii != Radii::ANY => {
            // No axis is farther than a right angle, and that limit is a straight line.
            let polygon = if domain.is_axial {
                polygon.clip_beyond(-vector_of(pivot), DISTANCE_ERROR)?
            } else {
                polygon
            };
            let view = instance.view(polygon.middle()).signed();
            let Some(chart) = polygon.chart(&view.frame) else { return Some(polygon) };
            let anchor = Anchor { view: &view, chart: &chart };
            let (pivot, Radii { least, greatest }) =
                (Limit { point: Some(pivot), offset: 0.0 }, domain.radii);
            let polygon = anchor.clip_between([pivot, Limit::fixed(greatest)], &polygon)?;
            anchor.clip_between([Limit::fixed(least), pivot], &polygon)
        }
        _ => Some(polygon),
    }
}
