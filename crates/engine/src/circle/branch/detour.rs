//! Clips a cell whose anchor's circle is blocked. Each of its allowed circles lies in one of the gaps between the obstacles, inwards or
//! outwards from there.

use std::ops::ControlFlow::{self, Break, Continue};

use girdle_geom::internal::Polygon;

use super::cut::{Anchor, Cut};
use super::split::{Split, has_shrunk};
use crate::model::{Blocked, Gap, Limit, Outlook, Way};

/// So many gaps are told apart each way. A cell that may have more is large, and is better halved.
const MOST_GAPS: usize = 2;

/// The objective is asked about every so many gaps, even if they are closed throughout the cell. It may rule out all the rest.
const CLOSED_GAPS: usize = 16;

pub(crate) struct Detour<'a, Limits> {
    pub anchor: Anchor<'a>,
    pub outlook: Outlook<'a>,
    pub blocked: Blocked,
    /// The other lower and upper limits on the radius.
    pub limits: Limits,
}

/// What a detour leaves of a cell.
pub(crate) struct Left {
    pub polygon: Polygon,
    /// How to divide it, if the obstacles decide that.
    pub split: Option<Split>,
}

/// What is left one way.
#[derive(Default)]
struct Side {
    parts: Vec<Polygon>,
    /// That of two limits which would shut the anchor out of a part, but for its slack.
    failed: Option<Cut>,
}

impl<Limits: Iterator<Item = [Limit; 2]> + Clone> Detour<'_, Limits> {
    /// `clip` may rule out more of a polygon, for the circles that lie in a gap or beyond.
    pub fn clip<Halt>(
        &self,
        polygon: &Polygon,
        mut clip: impl FnMut(Gap, Way, Polygon) -> ControlFlow<Halt, Option<Polygon>>,
    ) -> ControlFlow<Halt, Option<Left>> {
        let (mut hulls, mut failed) = (Vec::new(), None);
        for way in Way::BOTH {
            let mut side = Side::default();
            if let Break(Some(halt)) = self.clip_one_way(way, polygon.clone(), &mut clip, &mut side) {
                return Break(halt);
            }
            hulls.extend(hull(polygon, &side.parts));
            failed = failed.or(side.failed);
        }
        Continue(hull(polygon, &hulls).map(|left| {
            let parts = <[Polygon; 2]>::try_from(hulls)
                .ok()
                .filter(|parts| parts.iter().all(|part| has_shrunk(&left, part)));
            let split = parts.map(|parts| Split { parts: Some(Box::new(parts)), ..Split::default() });
            Left { split: split.or_else(|| Some(self.anchor.split(&failed?, &left, false))), polygon: left }
        }))
    }

    /// It breaks with `None` once nothing is left beyond.
    fn clip_one_way<Halt>(
        &self,
        way: Way,
        mut rest: Polygon,
        clip: &mut impl FnMut(Gap, Way, Polygon) -> ControlFlow<Halt, Option<Polygon>>,
        side: &mut Side,
    ) -> ControlFlow<Option<Halt>> {
        let has_failed = |cut: &Cut| cut.is_held_by_slack(0.0);
        let at = |limit: Limit| limit.at(self.outlook.center);
        let narrowed = |[least, greatest]: [f64; 2], [lower, upper]: [Limit; 2]| {
            [least.max(at(lower)), greatest.min(at(upper))]
        };
        let radii = self.limits.clone().fold([f64::MIN, f64::MAX], narrowed);
        for (number, gap) in self.outlook.gaps(self.blocked, way, radii).enumerate() {
            let closing = gap.end.map(|end| self.anchor.cut_between(way.ordered(gap.start, end)));
            let within_gap = |polygon: &Polygon| match &closing {
                Some(cut) => self.anchor.clip(cut.as_ref()?, polygon, 0.0),
                None => Some(polygon.clone()),
            };
            let (may_open, mut failed) = (within_gap(&rest).is_some(), closing.flatten().filter(has_failed));
            if may_open || (number + 1).is_multiple_of(CLOSED_GAPS) {
                for limits in self.limits.clone() {
                    let cut = or_nothing(self.anchor.cut_between(way.ordered(gap.start, way.of(limits))))?;
                    rest = or_nothing(self.anchor.clip(&cut, &rest, 0.0))?;
                    failed = Some(cut).filter(has_failed).or(failed);
                }
                rest = or_nothing(clip(gap, way, rest).map_break(Some)?)?;
            }
            let is_last = side.parts.len() + 1 == MOST_GAPS;
            if let Some(part) =
                may_open.then(|| if is_last { Some(rest.clone()) } else { within_gap(&rest) }).flatten()
            {
                side.parts.push(part);
                side.failed = side.failed.or(failed);
                if is_last {
                    break;
                }
            }
        }
        Continue(())
    }
}

fn or_nothing<Halt, T>(left: Option<T>) -> ControlFlow<Option<Halt>, T> {
    left.map_or(Break(None), Continue)
}

fn hull(polygon: &Polygon, parts: &[Polygon]) -> Option<Polygon> {
    if let [only] = parts { Some(only.clone()) } else { polygon.around(parts) }
}
