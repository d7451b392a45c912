//! Cuts XML into chunks that each end before a `<`, and if they can, before a tag that opens a feature.

use memchr::{memchr, memchr_iter};

use super::tags::local_name;
use crate::input::bytes::blocks::{Block, Blocks};
use crate::input::error::Result;
use crate::input::facilities::parallel::Held;
use crate::input::limits;

/// A chunk of so many blocks ends before any `<`.
const MOST_BLOCKS: usize = 4;

#[derive(Default)]
pub struct Chunk {
    /// Its text is this from `start` on, and then the rest. Whoever parses it joins them.
    first: String,
    start: usize,
    rest: String,
    blocks: usize,
    pub line: u32,
    /// Whether it starts with what looks like a feature. That may lie in a comment or in another.
    pub seems_fresh: bool,
    pub is_last: bool,
}

impl Chunk {
    pub fn text(&self) -> [&str; 2] {
        [&self.first[self.start..], &self.rest]
    }
}

impl Held for Chunk {
    fn bytes(&self) -> usize {
        self.first.len() + self.rest.len()
    }
}

pub struct Chunks<'a> {
    blocks: Blocks<'a>,
    /// The names of the elements that are features.
    features: &'a [&'a str],
    open: Option<Chunk>,
}

impl<'a> Chunks<'a> {
    pub fn new(mut blocks: Blocks<'a>, features: &'a [&'a str]) -> Self {
        blocks.cuts_lines = true;
        Self { blocks, features, open: Some(Chunk { line: 1, ..Chunk::default() }) }
    }

    fn close(&mut self, mut chunk: Chunk) -> Result<Chunk> {
        while let Some(Block { text, first_line, .. }) = self.blocks.next().transpose()? {
            let feature = (chunk.blocks > 0).then(|| self.first_feature(&text)).flatten();
            let tag = || memchr(b'<', text.as_bytes()).filter(|_| chunk.blocks >= MOST_BLOCKS);
            let cut = feature.or_else(tag);
            let own = &text[..cut.unwrap_or(text.len())];
            // It is joined and its text copied, and each of those may have to double.
            limits::check_room(6 * chunk.rest.len())?;
            chunk.rest.push_str(own);
            chunk.blocks += 1;
            if let Some(start) = cut {
                let line = first_line + memchr_iter(b'\n', own.as_bytes()).count() as u32;
                let seems_fresh = feature.is_some();
                self.open =
                    Some(Chunk { first: text, start, blocks: 1, line, seems_fresh, ..Chunk::default() });
                return Ok(chunk);
            }
        }
        Ok(Chunk { is_last: true, ..chunk })
    }

    fn first_feature(&self, text: &str) -> Option<usize> {
        let opens_feature = |&at: &usize| {
            let name =
                text[at + 1..].split([' ', '\t', '\r', '\n', '/', '<', '>']).next().unwrap_or_default();
            name.starts_with(char::is_alphabetic) && self.features.contains(&local_name(name))
        };
        memchr_iter(b'<', text.as_bytes()).take_while(|_| !self.features.is_empty()).find(opens_feature)
    }
}

impl Iterator for Chunks<'_> {
    type Item = Result<Chunk>;

    fn next(&mut self) -> Option<Self::Item> {
        self.open.take().map(|chunk| self.close(chunk))
    }
}
