//! What one thread gathers from one stretch of the file.

use super::findings::{Findings, Remark};
use super::marks::MarkWitnesses;
use super::order::OrderWitnesses;
use super::table::{Part, Row};
use crate::input::cells::angle::Angle;
use crate::input::cells::flaw::Flaw;
use crate::input::cells::geometry::Run;
use crate::input::cells::number::{self, Number, Spelling};
use crate::input::limits;
use crate::input::rows::record::Cell;
use crate::request::Mark;

#[derive(Clone, Default)]
pub struct Stretch {
    pub part: Part,
    pub findings: Findings,
    pub order: OrderWitnesses,
    pub marks: MarkWitnesses,
    /// The index of each segment's first row, and the segment's header.
    pub segments: Vec<(usize, String)>,
    /// For shapes, the runs of rows.
    pub runs: Vec<Run>,
    /// The line and the label of the last row that is called a total.
    pub last_total: Option<(u32, String)>,
}

#[derive(Clone, Copy)]
pub struct Weight {
    value: f64,
    doubt: Option<Mark>,
}

impl Weight {
    pub const ONE: Self = Self { value: 1.0, doubt: None };

    #[cfg(any(test, feature = "parquet", feature = "python"))]
    #[inline]
    pub fn stored(value: f64) -> Option<Self> {
        (0.0..=f64::MAX).contains(&value).then_some(Self { value, doubt: None })
    }
}

impl Stretch {
    /// Whether a reader that works alone should hand it on, so that the limits are checked.
    pub fn is_full(&self) -> bool {
        self.part.bytes() + (self.segments.len() + self.runs.len()) * size_of::<(usize, String)>()
            >= limits::MIB
    }

    #[inline]
    pub fn read_weight(&mut self, line: u32, cell: Cell, decimal: Option<Mark>) -> Result<Weight, Flaw> {
        let number = number::parse(cell.value()?).ok_or(Flaw::NotANumber)?;
        self.take_weight(line, cell, number, decimal)
    }

    /// Checks the number in a cell, and if it is a weight, notes how it is spelled.
    #[inline]
    pub fn take_weight(
        &mut self,
        line: u32,
        cell: Cell,
        number: Number,
        decimal: Option<Mark>,
    ) -> Result<Weight, Flaw> {
        let doubt = match number.spelling {
            _ if number.value < 0.0 => return Err(Flaw::NegativeWeight),
            _ if cell.is_stored_number() => return Ok(Weight { value: number.value, doubt: None }),
            Spelling::Decimal(mark) if decimal == Some(mark.other()) => return Err(Flaw::WrongMark),
            Spelling::Doubtful(mark) => Some(mark),
            _ => None,
        };
        self.marks.observe_weight(line, cell.text, number);
        Ok(Weight { value: number.value, doubt })
    }

    /// Adds a facility for each checked position of a row, or notes why there is none.
    #[inline]
    pub fn push(&mut self, line: u32, positions: &[[Angle; 2]], weight: Weight) {
        if positions.is_empty() {
            self.findings.remark(line, Remark::NullGeometry);
        } else if weight.value == 0.0 {
            self.findings.remark(line, Remark::ZeroWeight);
        } else {
            let Weight { value: weight, doubt } = weight;
            for [latitude, longitude] in positions {
                let (latitude, longitude) = (latitude.degrees, longitude.degrees);
                self.part.rows.push(Row { line, latitude, longitude, weight, doubt });
            }
        }
    }

    /// Labels the rows that are pushed next.
    #[inline]
    pub fn label(&mut self, name: &str, group: &str) {
        self.part.labels.names.set_from(self.part.rows.len(), name);
        self.part.labels.groups.set_from(self.part.rows.len(), group);
    }
}
