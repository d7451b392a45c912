//! A fast path for rows of nothing but plain numbers, which is what large files usually hold.
//!
//! Parsing a number also finds its end, so such a row needs no splitting. Any row that is unusual
//! or wrong is left to the general path.

use crate::input::cells::angle::Angle;
use crate::input::cells::decimal;
use crate::input::cells::number::{Number, Spelling};
use crate::input::facilities::stretch::{Stretch, Weight};
use crate::input::layout::Layout;
use crate::input::layout::position::Position;
use crate::input::rows::record::{Cell, CellKind, Separator};
use crate::request::Mark;

pub struct PlainRows<'a> {
    layout: &'a Layout<'a>,
    /// Either of these may come between two numbers.
    separators: [u8; 2],
    angle_columns: [usize; 2],
}

/// The cells of a row that matter, as text and as numbers.
#[derive(Default)]
struct Cells<'a> {
    angles: [(&'a str, f64); 2],
    weight: (&'a str, f64),
    name: &'a str,
    group: &'a str,
}

impl<'a> PlainRows<'a> {
    /// The fast path, if the layout's first rows suit it.
    pub fn new(layout: &'a Layout) -> Option<Self> {
        let (Position::Angles(angles) | Position::Unordered(angles)) = &layout.position else { return None };
        let separators = match layout.separator {
            Separator::Delimiter(delimiter) => [delimiter; 2],
            Separator::Blanks => [b' ', b'\t'],
            Separator::Tabs | Separator::Grid => return None,
        };
        let is_suited = layout.shape.holds_only_numbers() && angles.iter().all(|angle| angle.is_plain());
        is_suited.then_some(Self { layout, separators, angle_columns: [angles[0].start, angles[1].start] })
    }

    /// Reads as many rows as it can from the start of `text`. Returns the bytes and lines it took.
    #[inline(never)]
    pub fn read(&self, text: &str, first_line: u32, stretch: &mut Stretch) -> (usize, u32) {
        let (mut rest, mut line) = (text, first_line);
        while line >= self.layout.heading.first_line
            && let Some((cells, after)) = self.split(rest)
            && self.take(&cells, line, stretch).is_some()
        {
            (rest, line) = (after, line + 1);
        }
        (text.len() - rest.len(), line - first_line)
    }

    #[inline]
    fn split<'t>(&self, mut rest: &'t str) -> Option<(Cells<'t>, &'t str)> {
        let mut cells = Cells::default();
        for column in 0..self.layout.shape.width {
            if column > 0 {
                rest = rest.get(1..).filter(|_| self.separators.contains(&rest.as_bytes()[0]))?;
            }
            let (value, length) = decimal::parse_prefix(rest)?;
            let text;
            (text, rest) = rest.split_at_checked(length)?;
            if let Some(which) = self.angle_columns.iter().position(|&angle| angle == column) {
                cells.angles[which] = (text, value);
            } else if self.layout.weight == Some(column) {
                cells.weight = (text, value);
            }
            if self.layout.name == Some(column) {
                cells.name = text;
            }
            if self.layout.group == Some(column) {
                cells.group = text;
            }
        }
        Some((cells, rest.strip_prefix('\n').or_else(|| rest.strip_prefix("\r\n"))?))
    }

    /// Records a good row, and leaves no trace of a bad one.
    #[inline]
    fn take(&self, cells: &Cells, line: u32, stretch: &mut Stretch) -> Option<()> {
        let angles = cells.angles.map(|(_, degrees)| Angle::from(degrees));
        let is_unordered = self.layout.position.is_unordered();
        let [first, second] = cells.angles.map(|(_, degrees)| degrees.abs());
        let fits = |latitude: f64, longitude: f64| (latitude <= 90.0) & (longitude <= 360.0);
        (fits(first, second) | (is_unordered & fits(second, first))).then_some(())?;
        let mut weight = Weight::ONE;
        if self.layout.weight.is_some() {
            let (text, value) = cells.weight;
            let number = value.is_finite().then(|| Number { value, spelling: Spelling::of_plain(text) })?;
            weight = stretch
                .take_weight(
                    line,
                    Cell { text, kind: CellKind::Text },
                    number,
                    self.layout.options.args.decimal,
                )
                .ok()?;
            if !stretch.marks.has_angle_with(Mark::Point)
                && cells.angles.iter().any(|(text, _)| text.contains('.'))
            {
                stretch.marks.observe_angle(Angle { mark: Some(Mark::Point), ..angles[0] });
            }
        }
        if is_unordered {
            stretch.order.observe(line, angles);
        }
        if self.layout.name.or(self.layout.group).is_some() {
            stretch.label(cells.name, cells.group);
        }
        stretch.push(line, &[angles], weight);
        Some(())
    }
}
