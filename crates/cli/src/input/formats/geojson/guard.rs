//! Hands JSON to the parser a byte at a time, to know its line and to keep it within the limits.

use std::cell::Cell;
use std::io::{self, Read};

use crate::input::bytes::blocks::Blocks;
use crate::input::limits;

/// RFC 8142 puts this before each object of a sequence.
const RECORD_SEPARATOR: u8 = 0x1e;

pub struct Guard<'a, 'b> {
    blocks: &'a mut Blocks<'b>,
    block: Vec<u8>,
    position: usize,
    line: &'a Cell<u32>,
    depth: usize,
    state: State,
    /// The bytes of the current string or number.
    token_bytes: usize,
}

#[derive(Clone, Copy)]
enum State {
    Outside,
    InString,
    AfterBackslash,
}

impl<'a, 'b> Guard<'a, 'b> {
    /// `line` follows the line of the last byte that was handed out.
    pub fn new(blocks: &'a mut Blocks<'b>, line: &'a Cell<u32>) -> Self {
        blocks.cuts_lines = true;
        Self { blocks, block: Vec::new(), position: 0, line, depth: 0, state: State::Outside, token_bytes: 0 }
    }

    #[inline]
    fn pass(&mut self, byte: u8) -> io::Result<u8> {
        self.token_bytes += 1;
        match (self.state, byte) {
            (State::Outside, b'"') | (State::AfterBackslash, _) => self.state = State::InString,
            (State::InString, b'"') => self.state = State::Outside,
            (State::InString, b'\\') => self.state = State::AfterBackslash,
            (State::Outside, b'[' | b'{') => self.depth += 1,
            (State::Outside, b']' | b'}') => {
                (self.depth, self.token_bytes) = (self.depth.saturating_sub(1), 0)
            }
            (State::Outside, b',' | b':') => self.token_bytes = 0,
            (State::Outside, b'\n') => self.line.set(self.line.get() + 1),
            (State::Outside, RECORD_SEPARATOR) if self.depth == 0 => return Ok(b' '),
            _ => {}
        }
        if self.depth > limits::NESTING || self.token_bytes > limits::LINE_BYTES {
            Err(self.excess())
        } else {
            Ok(byte)
        }
    }

    #[cold]
    fn excess(&self) -> io::Error {
        let line = self.line.get();
        io::Error::other(if self.depth > limits::NESTING {
            format!("line {line}: the JSON is nested deeper than the limit of {} levels", limits::NESTING)
        } else {
            format!("line {line}: a JSON value {}", limits::too_long())
        })
    }
}

impl Read for Guard<'_, '_> {
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(slot) = buffer.first_mut() else { return Ok(0) };
        while self.position == self.block.len() {
            let Some(block) = self.blocks.next() else { return Ok(0) };
            self.block = block.map_err(|refusal| io::Error::other(refusal.0))?.text.into_bytes();
            self.position = 0;
        }
        *slot = self.pass(self.block[self.position])?;
        self.position += 1;
        Ok(1)
    }
}
