//! Positions that stand for "not known", and positions whose size betrays another unit.

use super::findings::MISSING_ADVICE;
use super::survey::Survey;
use crate::input::error::counted;
use crate::input::evidence::Evidence;
use crate::input::layout::context::Context;
use crate::input::layout::units;

/// Warns of rows at exactly 0,0, unless the other rows show that it is a place like theirs.
pub fn review_origin(survey: &Survey, count: usize, noun: &str, evidence: &mut Evidence) {
    let [no_latitude, no_longitude, at_origin] = survey.zeros.map(|count| count as u64);
    let (on_equator, on_meridian) = (no_latitude - at_origin, no_longitude - at_origin);
    let elsewhere = count as u64 - on_equator - on_meridian - at_origin;
    // A grid has as many rows at the origin as its rows on the two axes lead one to expect.
    let is_expected = on_meridian + on_equator > 0 && at_origin * elsewhere <= 4 * on_meridian * on_equator;
    let is_like_others = at_origin == 1 && (!survey.has_fraction || survey.has_near_origin);
    if let Some(line) = survey.first_at_origin.filter(|_| !(is_expected || is_like_others)) {
        evidence.doubt(
            format_args!(
                "used {} at exactly 0,0 (first on {noun} {line}), which often stands for an unknown position",
                counted(at_origin as usize, "row")
            ),
            MISSING_ADVICE,
        );
    }
}

/// Warns where every position would fit a unit that is not degrees.
pub fn review_unit(survey: &Survey, context: &Context, evidence: &mut Evidence) {
    if context.may_be_hours && !survey.rules_out_hours {
        let guess = "right ascension is read as degrees, but no value passes 24";
        evidence.doubt(guess, "pass --angle-unit hours if it is in hours, or --angle-unit deg");
    } else if context.may_be_radians && survey.suggests_radians && !survey.rules_out_radians {
        evidence.doubt(units::MAY_BE_RADIANS, units::RADIANS_ADVICE);
    }
}
