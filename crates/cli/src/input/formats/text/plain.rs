//! A fast path for rows of nothing but plain numbers, which is what large files usually hold.
//!
//! Parsing a number also finds its end, so such a row needs no splitting. Any row that is unusual
//! or wrong is left to the general path. It saves three tenths of the time to load 3 million rows.

use crate::input::cells::angle::Angle;
use crate::input::cells::number::{Number, Spelling};
use crate::input::facilities::stretch::{Stretch, Weight};
use crate::input::layout::Layout;
use crate::input::rows::record::{Cell, CellKind, Separator};
use crate::request::Mark;

pub struct PlainRows<'a> {
    layout: &'a Layout<'a>,
    /// Either of these may come between two numbers.
    separators: [u8; 2],
    /// For each column, where in [`Cells`] its number goes.
    slots: Vec<u8>,
    /// The slots of the name and of the group.
    labels: [Option<u8>; 2],
}

/// The start, the end and the value of the two angles, the weight, two labels and any other number.
type Cells = [(usize, usize, f64); 8];

const WEIGHT: usize = 2;
const UNUSED: usize = 7;

impl<'a> PlainRows<'a> {
    /// The fast path, if the layout's first rows suit it.
    pub fn new(layout: &'a Layout) -> Option<Self> {
        let [first, second] = layout.plain_columns().filter(|_| layout.shape.holds_only_numbers())?;
        let separators = match layout.separator {
            Separator::Delimiter(delimiter) => [delimiter; 2],
            Separator::Blanks => [b' ', b'\t'],
            Separator::Tabs | Separator::Grid => return None,
        };
        let used = [Some(first), Some(second), layout.weight, layout.name, layout.group];
        let slot = |column| used.iter().position(|&own| own == Some(column)).unwrap_or(UNUSED) as u8;
        let labels = [layout.name, layout.group].map(|column| column.map(slot));
        Some(Self { layout, separators, slots: (0..layout.shape.width).map(slot).collect(), labels })
    }

    /// Reads as many rows as it can from the start of `text`. Returns the bytes and lines it took.
    #[inline(never)]
    pub fn read(&self, text: &str, first_line: u32, stretch: &mut Stretch) -> (usize, u32) {
        let (mut start, mut line, mut cells) = (0, first_line, Cells::default());
        while first_line >= self.layout.heading.first_line
            && let Some(end) = self.split(text.as_bytes(), start, &mut cells)
            && self.take(text, &cells, line, stretch).is_some()
        {
            (start, line) = (end, line + 1);
        }
        (start, line - first_line)
    }

    /// Returns where the next row starts.
    #[inline]
    fn split(&self, bytes: &[u8], mut at: usize, cells: &mut Cells) -> Option<usize> {
        let mut next = self.separators[0];
        for &slot in &self.slots {
            if next != self.separators[0] && next != self.separators[1] {
                return None;
            }
            let rest = bytes.get(at..)?;
            let (value, length) = fast_float2::parse_partial(rest).ok()?;
            cells[usize::from(slot) % cells.len()] = (at, at + length, value);
            (next, at) = (*rest.get(length)?, at + length + 1);
        }
        match next {
            b'\n' => Some(at),
            _ => (next == b'\r' && bytes.get(at) == Some(&b'\n')).then_some(at + 1),
        }
    }

    /// Records a good row, and leaves no trace of a bad one.
    #[inline]
    fn take(&self, text: &str, cells: &Cells, line: u32, stretch: &mut Stretch) -> Option<()> {
        let text_of = |slot: usize| text.get(cells[slot].0..cells[slot].1).unwrap_or_default();
        let (layout, angles) = (self.layout, [cells[0].2, cells[1].2].map(Angle::from));
        layout.position.admits(angles).then_some(())?;
        let mut weight = Weight::ONE;
        if self.layout.weight.is_some() {
            let (text, value) = (text_of(WEIGHT), cells[WEIGHT].2);
            let number = value.is_finite().then(|| Number { value, spelling: Spelling::of_plain(text) })?;
            let cell = Cell { text, kind: CellKind::Text };
            weight = stretch.take_weight(line, cell, number, layout.options.args.decimal).ok()?;
            if !stretch.marks.has_angle_with(Mark::Point) && (0..2).any(|slot| text_of(slot).contains('.')) {
                stretch.marks.observe_angle(Angle { mark: Some(Mark::Point), ..angles[0] });
            }
        }
        if layout.position.is_unordered() {
            stretch.order.observe(line, angles);
        }
        if self.labels != [None; 2] {
            let [name, group] = self.labels.map(|slot| slot.map_or("", |slot| text_of(slot.into())));
            stretch.label(name, group);
        }
        stretch.push(line, &[angles], weight);
        Some(())
    }
}
