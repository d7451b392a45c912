//! Two things that one row may leave open and another settle: which column is the latitude, and
//! which mark is decimal.

use super::cells::angle::{Angle, Axis};
use super::cells::number::{Number, Spelling};
use super::error::{Result, quoted, refuse};
use super::record::Separator;
use crate::request::{Mark, Order};

/// For each order, the first row that rules the other out.
#[derive(Clone, Default)]
pub struct OrderEvidence([Option<Witness>; 2]);

#[derive(Clone, Copy)]
struct Witness {
    line: u32,
    has_letter: bool,
}

impl OrderEvidence {
    /// Takes a pair that is valid in at least one order.
    #[inline]
    pub fn observe(&mut self, line: u32, [first, second]: [Angle; 2]) {
        let witness = Witness { line, has_letter: first.axis.is_some() || second.axis.is_some() };
        if !second.can_be(Axis::Latitude) || !first.can_be(Axis::Longitude) {
            self.0[Order::LatLon as usize].get_or_insert(witness);
        } else if !first.can_be(Axis::Latitude) || !second.can_be(Axis::Longitude) {
            self.0[Order::LonLat as usize].get_or_insert(witness);
        }
    }

    pub fn absorb(&mut self, later: &Self) {
        self.0 = [self.0[0].or(later.0[0]), self.0[1].or(later.0[1])];
    }

    /// The order, and a note that says why.
    pub fn decide(&self, noun: &str) -> Result<(Order, String)> {
        const ADVICE: &str = "pass --order latlon or --order lonlat";
        let (order, witness, words) = match self.0 {
            [Some(witness), None] => (Order::LatLon, witness, "latitude, longitude"),
            [None, Some(witness)] => (Order::LonLat, witness, "longitude, latitude"),
            [None, None] => refuse!(
                "no header, hemisphere letter or value beyond 90 degrees shows whether latitude or longitude \
                 comes first; {ADVICE}"
            ),
            [Some(one), Some(other)] => refuse!(
                "{noun} {} can only be latitude, longitude, but {noun} {} can only be longitude, latitude; \
                 {ADVICE} to see the bad rows",
                one.line,
                other.line
            ),
        };
        let reason = if witness.has_letter { "a hemisphere letter" } else { "a value beyond 90 degrees" };
        Ok((order, format!("the order is {words}, as {reason} on {noun} {} shows", witness.line)))
    }
}

/// Each array is indexed by [`Mark`].
#[derive(Clone, Default)]
pub struct MarkEvidence {
    decimal_in_angles: [bool; 2],
    decimal_in_weights: [bool; 2],
    /// The first weight, such as `1,234`, whose mark could be either.
    doubts: [Option<(u32, String)>; 2],
    /// A weight of 1,000 or more with no separator speaks against thousands separators.
    has_unseparated_thousands: bool,
    /// Together these speak for them: what wrote 2.500 as a decimal would write 420 as 420.000.
    has_trailing_zero: bool,
    has_hundreds: bool,
}

impl MarkEvidence {
    #[inline]
    pub fn observe_angle(&mut self, angle: Angle) {
        if let Some(mark) = angle.mark {
            self.decimal_in_angles[mark as usize] = true;
        }
    }

    #[inline]
    pub fn has_angle_with(&self, mark: Mark) -> bool {
        self.decimal_in_angles[mark as usize]
    }

    #[inline]
    pub fn observe_weight(&mut self, line: u32, text: &str, weight: Number) {
        match weight.spelling {
            Spelling::Plain => {
                self.has_unseparated_thousands |= weight.value >= 1000.0;
                self.has_hundreds |= (100.0..1000.0).contains(&weight.value);
            }
            Spelling::Decimal(mark) => self.decimal_in_weights[mark as usize] = true,
            Spelling::Doubtful(mark) => {
                self.has_trailing_zero |= text.ends_with('0');
                self.doubts[mark as usize].get_or_insert_with(|| (line, text.to_owned()));
            }
        }
    }

    pub fn absorb(&mut self, later: Self) {
        for (index, doubt) in later.doubts.into_iter().enumerate() {
            self.decimal_in_angles[index] |= later.decimal_in_angles[index];
            self.decimal_in_weights[index] |= later.decimal_in_weights[index];
            self.doubts[index] = self.doubts[index].take().or(doubt);
        }
        self.has_unseparated_thousands |= later.has_unseparated_thousands;
        self.has_trailing_zero |= later.has_trailing_zero;
        self.has_hundreds |= later.has_hundreds;
    }

    /// The mark that separates thousands in some doubtful weight, if one does, with a note.
    pub fn thousands_mark(
        &self,
        declared: Option<Mark>,
        separator: Separator,
    ) -> Result<Option<(Mark, String)>> {
        let Some((line, text)) = self.doubts.iter().flatten().min() else { return Ok(None) };
        let noun = separator.row_noun();
        let Some(decimal) = declared.or_else(|| self.decimal_mark(separator)) else {
            refuse!(
                "{noun} {line}: the weight {} is ambiguous, since its mark could be decimal or separate \
                 thousands; pass --decimal point or --decimal comma",
                quoted(text)
            );
        };
        Ok(self.doubts[decimal.other() as usize].as_ref().map(|(line, text)| {
            let (digits, shown) = (text.replace(['.', ','], ""), quoted(text));
            let note =
                format!("weights such as {shown} on {noun} {line} are read as {digits}; see --decimal");
            (decimal.other(), note)
        }))
    }

    /// The weights speak first, then the coordinates, then the delimiter.
    fn decimal_mark(&self, separator: Separator) -> Option<Mark> {
        let is_doubted = |mark: Mark| self.doubts[mark as usize].is_some();
        let has_commas = separator == Separator::Delimiter(b',');
        let mark = match (self.decimal_in_weights, self.decimal_in_angles) {
            ([true, false], _) => return Some(Mark::Point),
            // Beside coordinates with points, "1,5" is as likely a slip as the column's habit.
            ([false, true], [false, _]) => return Some(Mark::Comma),
            ([_, true], _) | (_, [true, true]) => return None,
            (_, [true, false]) => Mark::Point,
            (_, [false, true]) => Mark::Comma,
            _ if has_commas => Mark::Point,
            _ if separator == Separator::Delimiter(b';') || is_doubted(Mark::Comma) => return None,
            _ => Mark::Point,
        };
        let is_english_csv = has_commas && mark == Mark::Point;
        let looks_decimal = is_doubted(mark.other()) && self.has_unseparated_thousands;
        let looks_grouped = is_doubted(mark)
            && self.has_trailing_zero
            && self.has_hundreds
            && !self.has_unseparated_thousands;
        let is_plain = mark == Mark::Point && self.has_angle_with(Mark::Point);
        (is_english_csv || !(looks_decimal || (looks_grouped && !is_plain))).then_some(mark)
    }
}
