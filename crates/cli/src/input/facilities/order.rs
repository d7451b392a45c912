//! Which of two angles is the latitude, where the rows have to show it.

use crate::input::cells::angle::{Angle, Axis};
use crate::input::error::{Result, counted, refuse};
use crate::input::evidence::Evidence;
use crate::request::Order;

const ADVICE: &str = "pass --order latlon or --order lonlat";

/// More values than this are no slips of the finger.
const MOST_SLIPS: usize = 3;

/// For each order, the rows that rule the other out.
#[derive(Clone, Default)]
pub struct OrderWitnesses([Witnesses; 2]);

#[derive(Clone, Copy, Default)]
struct Witnesses {
    count: usize,
    first_line: u32,
    has_letter: bool,
}

impl OrderWitnesses {
    /// Takes a pair that is valid in at least one order.
    #[inline]
    pub fn observe(&mut self, line: u32, [first, second]: [Angle; 2]) {
        let rules_out = |latitude: Angle, longitude: Angle| {
            !latitude.can_be(Axis::Latitude) | !longitude.can_be(Axis::Longitude)
        };
        let has_letter = first.axis.is_some() || second.axis.is_some();
        let counts = [rules_out(second, first), rules_out(first, second)].map(usize::from);
        self.absorb(&Self(counts.map(|count| Witnesses { count, first_line: line, has_letter })));
    }

    #[inline]
    pub fn absorb(&mut self, later: &Self) {
        for (own, later) in self.0.iter_mut().zip(later.0) {
            *own = if own.count == 0 { later } else { Witnesses { count: own.count + later.count, ..*own } };
        }
    }

    /// Whether every row fits both orders.
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|witnesses| witnesses.count == 0)
    }

    /// `pairs` are the angles of every row, as written.
    pub fn decide(
        &self,
        pairs: impl Iterator<Item = [f64; 2]>,
        noun: &str,
        evidence: &mut Evidence,
    ) -> Result<Order> {
        let (order, witnesses, words) = match self.0.map(|own| (own.count > 0).then_some(own)) {
            [Some(witnesses), None] => (Order::LatLon, witnesses, "latitude, longitude"),
            [None, Some(witnesses)] => (Order::LonLat, witnesses, "longitude, latitude"),
            [None, None] => refuse!(
                "no header, hemisphere letter or value beyond 90 degrees shows whether latitude or longitude \
                 comes first; {ADVICE}"
            ),
            [Some(one), Some(other)] => refuse!(
                "{noun} {} can only be latitude, longitude, but {noun} {} can only be longitude, latitude \
                 ({} against {}); {ADVICE} to see the bad rows",
                one.first_line,
                other.first_line,
                counted(one.count, "row"),
                other.count
            ),
        };
        let Witnesses { count, first_line: line, has_letter } = witnesses;
        let longitudes = pairs.map(|pair| pair[usize::from(order == Order::LatLon)]);
        if !has_letter && count <= MOST_SLIPS && are_strays(longitudes, count) {
            let guess = format_args!(
                "the order is taken to be {words}, but only {} beyond 90 degrees and far from the others shows it \
                 ({noun} {line})",
                counted(count, "value")
            );
            evidence.doubt(guess, ADVICE);
        } else {
            let reason = if has_letter { "a hemisphere letter" } else { "a value beyond 90 degrees" };
            evidence.note(format!("the order is {words}, as {reason} on {noun} {line} shows"));
        }
        Ok(order)
    }

    /// For pairs that were read with the latitude first, though nothing said so.
    pub fn check_assumed(&self, evidence: &mut Evidence) {
        if self.0[Order::LatLon as usize].count == 0 {
            evidence.doubt("each pair is taken to be latitude, longitude, but nothing shows it", ADVICE);
        }
    }
}

/// Whether the `count` longitudes beyond 90 degrees are too far from the others to be of their kind.
fn are_strays(longitudes: impl Iterator<Item = f64>, count: usize) -> bool {
    /// The chance below which the gap is not put down to luck.
    const UNLIKELY: f64 = 0.01;
    let (mut low, mut high, mut others, mut strays) = (f64::MAX, f64::MIN, 0, Vec::new());
    for longitude in longitudes {
        if longitude.abs() > 90.0 {
            strays.push(longitude);
        } else {
            (low, high, others) = (low.min(longitude), high.max(longitude), others + 1);
        }
    }
    let gap_to = |stray: f64| (stray - high).rem_euclid(360.0).min((low - stray).rem_euclid(360.0));
    let is_among = |stray: f64| (stray - low).rem_euclid(360.0) <= high - low;
    let gaps = strays.into_iter().map(|stray| if is_among(stray) { 0.0 } else { gap_to(stray) });
    let gap = gaps.fold(360.0, f64::min);
    // Were all spread evenly, this is the chance that the others would leave so much of the range empty.
    others > 2 * count && ((high - low) / (high - low + gap)).powi(others as i32 - 1) < UNLIKELY
}
