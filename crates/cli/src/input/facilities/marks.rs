//! Which mark in the weights is decimal. One row may leave that open and another settle it.

use crate::input::cells::angle::Angle;
use crate::input::cells::number::{Number, Spelling};
use crate::input::error::{Result, quoted, refuse};
use crate::input::rows::record::Separator;
use crate::request::Mark;

/// Each array is indexed by [`Mark`].
#[derive(Clone, Default)]
pub struct MarkWitnesses {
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

impl MarkWitnesses {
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

    /// Whether a weight may yet turn out to be in thousands.
    pub fn has_doubts(&self) -> bool {
        self.doubts.iter().any(Option::is_some)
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
