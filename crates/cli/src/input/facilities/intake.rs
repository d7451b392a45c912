//! Where a format hands in its header and then its rows, one at a time.

use std::cell::OnceCell;

use super::collector::Collector;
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
    options: Options<'a>,
    separator: Separator,
    /// The first rows wait here until there are enough to decide the layout.
    waiting: Vec<KeptRecord>,
    layout: &'l OnceCell<Layout<'a>>,
    running: Option<(RowReader<'l>, Collector<'a>)>,
}

/// Makes a table of the rows that `feed` pushes.
pub fn read(
    options: Options,
    separator: Separator,
    feed: impl FnOnce(&mut Intake) -> Result<()>,
) -> Result<Table> {
    let (layout, evidence) = Default::default();
    let mut intake = Intake {
        heading: None,
        evidence,
        options,
        separator,
        waiting: Vec::new(),
        layout: &layout,
        running: None,
    };
    feed(&mut intake)?;
    let (reader, mut collector) = intake.running.take().map_or_else(|| intake.start(), Ok)?;
    collector.absorb(reader.stretch)?;
    intake.evidence.absorb(collector.context.evidence);
    collector.context.evidence = intake.evidence;
    collector.finish()
}

impl<'l, 'a> Intake<'l, 'a> {
    pub fn push(&mut self, record: &Record) -> Result<()> {
        let Some((reader, collector)) = &mut self.running else {
            self.waiting.push(KeptRecord::new(record));
            if self.waiting.len() >= if record.is_row() { SAMPLE_ROWS } else { MOST_WAITING } {
                self.running = Some(self.start()?);
            }
            return Ok(());
        };
        reader.read(record)?;
        if reader.stretch.is_full() { collector.absorb(std::mem::take(&mut reader.stretch)) } else { Ok(()) }
    }

    fn start(&mut self) -> Result<(RowReader<'l>, Collector<'a>)> {
        let waiting = std::mem::take(&mut self.waiting);
        let sample: Vec<_> = waiting.iter().map(KeptRecord::record).collect();
        let heading =
            self.heading.take().unwrap_or_else(|| Heading::find(&sample, self.separator, self.options.args));
        let layout = Layout::new(&heading, &heading.rows(&sample), self.separator, self.options)?;
        let layout = self.layout.get_or_init(|| layout);
        let mut reader = RowReader::new(layout);
        sample.iter().try_for_each(|record| reader.read(record))?;
        Ok((reader, Collector::new(self.options.args, layout.context.clone())))
    }
}
