//! Delimited text and whitespace tables, parsed a block to a thread.
//!
//! Each block is parsed on the guess that it starts outside quotes. The results are then taken in
//! order, and a block that turns out to start inside a quote is parsed again from that row's start.

mod dialect;
mod ecsv;
mod plain;

use crate::input::bytes::blocks::{Block, Blocks};
use crate::input::error::{Result, refuse};
use crate::input::facilities::collector::Collector;
use crate::input::facilities::parallel;
use crate::input::facilities::reader::RowReader;
use crate::input::facilities::stretch::Stretch;
use crate::input::facilities::table::Table;
use crate::input::layout::SAMPLE_ROWS;
use crate::input::limits;
use crate::input::options::Options;
use crate::input::rows::record::Record;
use crate::input::rows::split::Records;
use dialect::Dialect;
use plain::PlainRows;

struct Parsed {
    stretch: Stretch,
    /// A last row whose quote is still open.
    unfinished: Option<Block>,
}

pub fn read(blocks: &mut Blocks, options: Options) -> Result<Table> {
    let mut head = read_head(blocks)?;
    check_room(&head)?;
    let dialect = dialect::sniff(&mut head, options)?;
    let mut collector = Collector::new(options.args, dialect.layout.context.clone());
    let (mut unfinished, mut idle_bytes) = (None, 0);
    let guess = |block: Block| Ok((parse(&block, &dialect), block));
    let blocks = std::iter::once(Ok(head)).chain(blocks);
    let take = |(guess, block): (Result<Parsed>, Block)| {
        let parsed = match unfinished.take() {
            Some(row) => parse_again(row, &block, &dialect)?,
            None => guess?,
        };
        idle_bytes = if parsed.stretch.part.rows.is_empty() { idle_bytes + block.text.len() } else { 0 };
        limits::check_idle(idle_bytes, block.first_line)?;
        unfinished = parsed.unfinished;
        collector.absorb(parsed.stretch)
    };
    parallel::in_order(blocks, |block| block.text.len(), guess, take)?;
    collector.finish()
}

/// The start of the file, with enough rows to show its layout.
fn read_head(blocks: &mut Blocks) -> Result<Block> {
    let count_rows = |block: &Block| {
        let lines = block.text.lines().map(str::trim_ascii_start);
        lines.filter(|line| !line.is_empty() && !line.starts_with(['#', '>'])).take(SAMPLE_ROWS).count()
    };
    let mut head = blocks.next().transpose()?.unwrap_or_default();
    let mut rows = if head.is_last { 0 } else { count_rows(&head) };
    while rows < SAMPLE_ROWS
        && head.text.len() < limits::LINE_BYTES
        && let Some(block) = blocks.next().transpose()?
    {
        rows += count_rows(&block);
        head.append(&block);
    }
    if rows == 0 && !head.is_last {
        refuse!("the run of comments and blank lines at the start {}", limits::too_long());
    }
    Ok(head)
}

/// A very long line may be one geometry, whose vertices take far more room than their text.
fn check_room(block: &Block) -> Result<()> {
    limits::check_block(block.text.len())?;
    if block.text.len() / (block.lines as usize + 2) > limits::UNCOUNTED_GEOMETRY_BYTES
        && memchr::memchr2(b'(', b'[', block.text.as_bytes()).is_some()
    {
        limits::check_vertices(block.text.matches(',').count())?;
    }
    Ok(())
}

fn parse(block: &Block, dialect: &Dialect) -> Result<Parsed> {
    check_room(block)?;
    let layout = &dialect.layout;
    let mut records = Records::new(&block.text, block.first_line, block.is_last, layout.separator);
    let mut reader = RowReader::new(layout);
    reader.stretch.part.rows.reserve(block.text.len().div_ceil(4).min(block.lines as usize + 1));
    let mut record = Record::default();
    let plain = PlainRows::new(layout);
    while records.read(&mut record)? {
        dialect.fields.iter().for_each(|fields| fields.line_up(&mut record));
        reader.read(&record)?;
        if let Some(plain) = &plain {
            let (text, line) = records.remainder();
            let (bytes, lines) = plain.read(text, line, &mut reader.stretch);
            records.skip(bytes, lines);
        }
    }
    let (text, first_line) = records.remainder();
    let unfinished =
        (!text.is_empty()).then(|| Block { text: text.to_owned(), first_line, ..Block::default() });
    Ok(Parsed { stretch: reader.stretch, unfinished })
}

fn parse_again(mut row: Block, next: &Block, dialect: &Dialect) -> Result<Parsed> {
    if row.text.len() > limits::LINE_BYTES {
        refuse!("line {} opens a quote, and the row {}", row.first_line, limits::too_long());
    }
    row.append(next);
    parse(&row, dialect)
}
