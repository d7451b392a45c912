//! Delimited text and whitespace tables, parsed a block to a thread.
//!
//! Each block is parsed on the guess that it starts outside quotes. The results are then taken in
//! order, and a block that turns out to start inside a quote is parsed again from that row's start.

mod dialect;
mod plain;
pub(super) mod records;

use rayon::prelude::*;

use super::Request;
use super::collector::Collector;
use super::columns::{Layout, SAMPLE_ROWS};
use super::error::{Result, refuse};
use super::limits;
use super::record::Record;
use super::rows::RowReader;
use super::stream::blocks::{Block, Blocks};
use super::stretch::Stretch;
use super::table::Table;
use plain::PlainRows;
use records::Records;

/// Blocks parsed at once: enough to keep every thread busy, and few enough to take little memory.
const BLOCKS_PER_THREAD: usize = 2;
const FEWEST_BLOCKS: usize = 16;

struct Parsed {
    stretch: Stretch,
    /// A last row whose quote is still open.
    unfinished: Option<Block>,
}

pub(super) fn read(blocks: &mut Blocks, request: Request) -> Result<Table> {
    let mut head = read_head(blocks)?;
    let layout = dialect::sniff(&mut head, request)?;
    let mut collector = Collector::new(request.args, layout.context());
    let Parsed { stretch, mut unfinished } = parse(&head, &layout)?;
    collector.absorb(stretch)?;
    if head.is_last {
        return collector.finish();
    }
    let count = (BLOCKS_PER_THREAD * rayon::current_num_threads()).max(FEWEST_BLOCKS);
    let mut read_batch = || blocks.take(count).collect::<Vec<_>>();
    let mut batch = read_batch();
    while !batch.is_empty() {
        let parse_batch = || -> Vec<Result<_>> {
            let guess = |block: Block| (parse(&block, &layout), block);
            batch.into_par_iter().with_max_len(1).map(|block| block.map(guess)).collect()
        };
        let guesses;
        (batch, guesses) = rayon::join(&mut read_batch, parse_batch);
        for guess in guesses {
            let (guess, block) = guess?;
            let parsed = match unfinished {
                Some(row) => parse_again(row, &block, &layout)?,
                None => guess?,
            };
            unfinished = parsed.unfinished;
            collector.absorb(parsed.stretch)?;
        }
    }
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

fn parse(block: &Block, layout: &Layout) -> Result<Parsed> {
    let mut records = Records::new(&block.text, block.first_line, block.is_last, layout.separator);
    let mut reader = RowReader::new(layout);
    reader.stretch.part.rows.reserve(block.text.len().div_ceil(4).min(block.lines as usize + 1));
    let mut record = Record::default();
    let plain = PlainRows::new(layout);
    while records.read(&mut record)? {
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

fn parse_again(mut row: Block, next: &Block, layout: &Layout) -> Result<Parsed> {
    if row.text.len() > limits::LINE_BYTES {
        refuse!("line {} opens a quote, and the row {}", row.first_line, limits::too_long());
    }
    row.append(next);
    parse(&row, layout)
}
