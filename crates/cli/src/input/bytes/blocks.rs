//! Cuts a stream into blocks of whole lines, which threads can parse apart.

use std::io::Read;

use memchr::{memchr, memchr_iter, memchr2, memrchr, memrchr_iter};

use super::encoding::Decoder;
use super::source::Reader;
use crate::input::error::{Result, refuse};
use crate::input::limits;

/// Small enough to stay in a core's cache while it is checked and parsed.
pub const BLOCK_BYTES: usize = 64 * 1024;

/// How many lines back to look for a cut outside quotes. Few cells have more, and a wrong cut costs only time.
const LOOK_BACK: usize = 64;

/// Text in which every line ends with `\n`, perhaps after `\r`.
#[derive(Debug, Default)]
pub struct Block {
    pub text: String,
    pub first_line: u32,
    /// How many line ends it holds.
    pub lines: u32,
    pub is_last: bool,
}

impl Block {
    pub fn append(&mut self, next: &Self) {
        self.text.push_str(&next.text);
        self.lines += next.lines;
        self.is_last = next.is_last;
    }
}

pub struct Blocks<'a> {
    reader: Reader<'a>,
    decoder: &'a mut Decoder,
    block_bytes: usize,
    /// JSON may be one huge line, so it is cut between any two characters.
    pub cuts_lines: bool,
    /// The bytes since the last cut.
    buffer: Vec<u8>,
    /// The first line of the next block to be cut.
    pub next_line: u32,
    ended: bool,
}

impl<'a> Blocks<'a> {
    pub fn new(reader: Reader<'a>, decoder: &'a mut Decoder, block_bytes: usize) -> Self {
        let (cuts_lines, buffer, ended) = Default::default();
        Self { reader, decoder, block_bytes, cuts_lines, buffer, next_line: 1, ended }
    }

    /// Calls `visit` with each line and its number.
    pub fn for_each_line(&mut self, mut visit: impl FnMut(u32, &str) -> Result<()>) -> Result<()> {
        self.try_for_each(|block| {
            let block = block?;
            (block.first_line..).zip(block.text.lines()).try_for_each(|(line, text)| visit(line, text))
        })
    }

    fn read_block(&mut self) -> Result<Block> {
        loop {
            // The last byte is looked at again, now that the next is known.
            let start = self.buffer.len().saturating_sub(1);
            self.buffer.reserve(self.block_bytes);
            let count = self.reader.by_ref().take(self.block_bytes as u64).read_to_end(&mut self.buffer);
            replace_lone_returns(&mut self.buffer[start..]);
            if self
                .buffer
                .get(..=limits::LINE_BYTES)
                .is_some_and(|line| memchr2(b'\n', b'\r', line).is_none())
            {
                refuse!("line {} {}", self.next_line, limits::too_long());
            }
            if count? < self.block_bytes {
                return self.cut(self.buffer.len(), true);
            }
            if let Some(length) = self.find_cut(start) {
                return self.cut(length, false);
            }
        }
    }

    /// Where to end a block, if there is a place from `start` on. The last byte may not be mended yet.
    fn find_cut(&self, start: usize) -> Option<usize> {
        let bytes = &self.buffer;
        let new = &bytes[start..bytes.len() - 1];
        if self.cuts_lines {
            // No encoding uses these bytes inside a longer character.
            return new.iter().rposition(|&byte| byte < b'0' && byte != b'\r').map(|at| start + at + 1);
        }
        let last = start + memrchr(b'\n', new)?;
        // An even count of quotes is only a guess at the end of a row. The parser checks it.
        let (mut quotes, mut end) = (quotes_in(bytes), bytes.len());
        let even = memrchr_iter(b'\n', &bytes[..=last]).take(LOOK_BACK).find(|&at| {
            quotes -= quotes_in(&bytes[at..end]);
            end = at;
            quotes % 2 == 0
        });
        Some(even.unwrap_or(last) + 1)
    }

    fn cut(&mut self, length: usize, is_last: bool) -> Result<Block> {
        limits::check_block(length)?;
        let (bytes, first_line) = (&self.buffer[..length], self.next_line);
        let (text, lines) =
            (self.decoder.decode(bytes, first_line)?, memchr_iter(b'\n', bytes).count() as u32);
        self.buffer.drain(..length);
        self.next_line += lines;
        Ok(Block { text, first_line, lines, is_last })
    }
}

impl Iterator for Blocks<'_> {
    type Item = Result<Block>;

    fn next(&mut self) -> Option<Self::Item> {
        let block = (!self.ended).then(|| self.read_block())?;
        self.ended = !matches!(block, Ok(Block { is_last: false, .. }));
        Some(block)
    }
}

fn quotes_in(bytes: &[u8]) -> usize {
    memchr_iter(b'"', bytes).count()
}

#[inline]
fn is_lone((&byte, &next): (&u8, &u8)) -> bool {
    (byte == b'\r') & (next != b'\n')
}

/// Turns classic Mac line ends into `\n`. The last byte waits, since `\n` may follow it.
fn replace_lone_returns(bytes: &mut [u8]) {
    // A fold with no early exit is vectorised, which keeps Windows line ends cheap.
    if memchr(b'\r', bytes).is_some()
        && bytes.iter().zip(&bytes[1..]).fold(false, |any, pair| any | is_lone(pair))
    {
        for at in 1..bytes.len() {
            if is_lone((&bytes[at - 1], &bytes[at])) {
                bytes[at - 1] = b'\n';
            }
        }
    }
}
