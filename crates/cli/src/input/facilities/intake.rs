//! Where a format hands in its header and then its rows: one at a time, or a piece to each thread.

use std::cell::OnceCell;

use super::collector::Collector;
use super::parallel::{self, Size};
use super::reader::RowReader;
use super::table::Table;
use crate::input::error::Result;
use crate::input::evidence::Evidence;
use crate::input::layout::{Heading, Layout, SAMPLE_ROWS};
use crate::input::options::Options;
use crate::input::rows::record::{KeptRecord, Record, Separator};

/// The first row may follow so many empty segments.
const MOST_WAITING: usize = 65_536;

pub struct Intake<'l, 'a> {
    /// The header, if the format has one apart from its rows. Otherwise it is looked for among them.
    pub heading: Option<Heading>,
    /// What the format has to say.
    pub evidence: Evidence,
    pub options: Options<'a>,
    separator: Separator,
    layout: &'l OnceCell<Layout<'a>>,
    /// The first rows wait here until there are enough to decide the layout.
    waiting: Vec<KeptRecord>,
    started: Option<(RowReader<'l>, Collector<'a>)>,
    used_columns: Option<Vec<usize>>,
}

/// Takes the rows of one piece of a file.
pub enum Rows<'r, 'l, 'a> {
    /// For a piece that starts before the layout is known.
    InTurn(&'r mut Intake<'l, 'a>),
    Apart(&'r mut RowReader<'l>),
}

impl<'l> Rows<'_, 'l, '_> {
    #[inline]
    pub fn push(&mut self, record: &Record) -> Result<()> {
        match self {
            Self::InTurn(intake) => intake.push(record),
            Self::Apart(reader) => reader.read(record),
        }
    }

    /// Where there is one, a format may use it to leave out work.
    #[inline]
    pub fn reader(&mut self) -> Option<&mut RowReader<'l>> {
        if let Self::Apart(reader) = self { Some(reader) } else { None }
    }
}

/// Makes a table of the rows that `feed` pushes.
pub fn read(
    options: Options,
    separator: Separator,
    feed: impl FnOnce(&mut Intake) -> Result<()>,
) -> Result<Table> {
    let (layout, (heading, evidence, waiting, started, used_columns)) =
        (&OnceCell::new(), Default::default());
    let mut intake = Intake { heading, evidence, options, separator, layout, waiting, started, used_columns };
    feed(&mut intake)?;
    let (reader, mut collector) = intake.started.take().map_or_else(|| intake.start(), Ok)?;
    collector.absorb(reader.stretch)?;
    collector.context.evidence.absorb(intake.evidence);
    collector.finish()
}

impl<'l, 'a> Intake<'l, 'a> {
    pub fn push(&mut self, record: &Record) -> Result<()> {
        let Some((reader, collector)) = &mut self.started else { return self.hold(record) };
        reader.read(record)?;
        if reader.stretch.is_full() {
            collector.absorb(std::mem::take(&mut reader.stretch))?;
        }
        Ok(())
    }

    /// Whether a column's cells matter. All may, until the first rows have shown the layout.
    pub fn needs(&self, column: usize) -> bool {
        self.used_columns.as_ref().is_none_or(|used| used.contains(&column))
    }

    /// Has `fill` push the rows of each piece, on every thread once the layout is known.
    pub fn push_pieces<Piece: Send>(
        &mut self,
        mut pieces: impl Iterator<Item = Result<Piece>> + Send,
        size: Size<Piece>,
        fill: impl Fn(Piece, &mut Rows) -> Result<()> + Sync,
    ) -> Result<()> {
        loop {
            if let Some((layout, (reader, collector))) = self.layout.get().zip(self.started.as_mut()) {
                collector.absorb(std::mem::take(&mut reader.stretch))?;
                let work = |piece| {
                    let mut reader = RowReader::new(layout);
                    fill(piece, &mut Rows::Apart(&mut reader)).map(|()| reader.stretch)
                };
                return parallel::in_order(pieces, size, work, |stretch| collector.absorb(stretch));
            }
            let Some(piece) = pieces.next() else { return Ok(()) };
            fill(piece?, &mut Rows::InTurn(self))?;
        }
    }

    fn hold(&mut self, record: &Record) -> Result<()> {
        self.waiting.push(KeptRecord::new(record));
        if (self.waiting.len() >= SAMPLE_ROWS && record.is_row()) || self.waiting.len() >= MOST_WAITING {
            self.started = Some(self.start()?);
        }
        Ok(())
    }

    fn start(&mut self) -> Result<(RowReader<'l>, Collector<'a>)> {
        let waiting = std::mem::take(&mut self.waiting);
        let sample = Vec::from_iter(waiting.iter().map(KeptRecord::record));
        let heading =
            self.heading.take().unwrap_or_else(|| Heading::find(&sample, self.separator, self.options.args));
        let layout = Layout::new(&heading, &heading.rows(&sample), self.separator, self.options);
        let layout = layout.map_err(|refusal| self.evidence.explain(refusal))?;
        let layout = self.layout.get_or_init(|| layout);
        self.used_columns = Some(layout.used_columns());
        let mut reader = RowReader::new(layout);
        sample.iter().try_for_each(|record| reader.read(record))?;
        let mut context = layout.context.clone();
        let of_layout = std::mem::replace(&mut context.evidence, std::mem::take(&mut self.evidence));
        context.evidence.absorb(of_layout);
        Ok((reader, Collector::new(self.options.args, context)))
    }
}
