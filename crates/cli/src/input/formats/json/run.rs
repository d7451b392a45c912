//! A fast path that finds the objects in a block without knowing what came before it, and so on any thread.
//!
//! It guesses that an object starts at a brace which follows the end of another. The guess may lie within a string or an
//! object, so a run counts only once the reader itself has come to its start between two objects.

use std::ops::Range;

use memchr::memchr_iter;

use super::piece::Place;
use crate::input::limits;

pub const FEATURES: &str = "\"features\"";

/// RFC 8142 puts this before each object of a sequence.
pub const RECORD_SEPARATOR: u8 = 0x1e;

/// Each wrong guess takes up to one pass over the block.
const MOST_GUESSES: usize = 8;

/// Objects in a row, of which none is a collection.
pub struct Run {
    pub bytes: Range<usize>,
    /// Their places count from the first.
    pub objects: Vec<(Range<usize>, Place)>,
    /// The place after the last.
    pub end: Place,
    /// Whether commas part them, as in an array. Otherwise they stand alone.
    pub has_commas: bool,
    pub depth: usize,
}

struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
    line: u32,
    line_start: usize,
    deepest: usize,
}

impl Run {
    /// One that takes up much of a block, if there is one.
    pub fn find(bytes: &[u8]) -> Option<Self> {
        let (mut from, mut guesses) = (0, 0);
        // No string in such a block can pass its limit.
        while guesses < MOST_GUESSES && bytes.len() <= limits::LINE_BYTES {
            let gap = |close| {
                let mut cursor = Cursor::at(bytes, from + close + 1);
                cursor.pass_gap().map(|has_commas| (cursor.at, has_commas))
            };
            let (start, has_commas) = memchr_iter(b'}', &bytes[from..]).find_map(gap)?;
            let run = Self::from(Cursor::at(bytes, start), has_commas);
            if 2 * run.bytes.len() > bytes.len() {
                return Some(run);
            }
            (from, guesses) = (run.bytes.end, guesses + 1);
        }
        None
    }

    fn from(mut cursor: Cursor, has_commas: bool) -> Self {
        let mut run = Self {
            bytes: cursor.at..cursor.at,
            objects: Vec::new(),
            end: Place::default(),
            has_commas,
            depth: 0,
        };
        loop {
            let (start, place) = (cursor.at, cursor.place(run.objects.len()));
            if cursor.pass_object().is_none() {
                return run;
            }
            run.objects.push((start..cursor.at, place));
            (run.bytes.end, run.end, run.depth) =
                (cursor.at, cursor.place(run.objects.len()), cursor.deepest);
            if cursor.pass_gap() != Some(has_commas) {
                return run;
            }
        }
    }
}

impl<'a> Cursor<'a> {
    fn at(bytes: &'a [u8], at: usize) -> Self {
        Self { bytes, at, line: 0, line_start: at, deepest: 0 }
    }

    fn place(&self, number: usize) -> Place {
        Place { line: self.line, column: (self.at - self.line_start) as i64, number: number as u32 }
    }

    /// Moves on to the next object, if nothing else comes first. Says whether a comma did.
    fn pass_gap(&mut self) -> Option<bool> {
        let (mut commas, mut separators) = (0, 0);
        loop {
            match *self.bytes.get(self.at)? {
                b'{' if commas == 0 || commas + separators == 1 => return Some(commas == 1),
                b',' => commas += 1,
                RECORD_SEPARATOR => separators += 1,
                b'\n' => (self.line, self.line_start) = (self.line + 1, self.at + 1),
                b' ' | b'\t' | b'\r' => {}
                _ => return None,
            }
            self.at += 1;
        }
    }

    /// Moves past an object, unless it is cut short or may be a collection.
    fn pass_object(&mut self) -> Option<()> {
        let (bytes, mut at, mut depth) = (self.bytes, self.at, 0);
        loop {
            match *bytes.get(at)? {
                b'"' => {
                    let string =
                        bytes.get(at..=string_end(bytes, at)).filter(|string| string.ends_with(b"\""))?;
                    (depth > 1 || string != FEATURES.as_bytes()).then_some(())?;
                    at += string.len() - 1;
                }
                b'{' | b'[' => (depth, self.deepest) = (depth + 1, self.deepest.max(depth + 1)),
                b'}' | b']' if depth == 1 => break,
                b'}' | b']' => depth -= 1,
                b'\n' => (self.line, self.line_start) = (self.line + 1, at + 1),
                _ => {}
            }
            at += 1;
        }
        self.at = at + 1;
        Some(())
    }
}

/// Where the string that opens at `start` has its closing quote or a line end, or else the text's end.
#[inline]
pub fn string_end(bytes: &[u8], start: usize) -> usize {
    let mut at = start + 1;
    loop {
        // Most strings are too short for a vectorised search to pay.
        let rest = bytes.get(at..).unwrap_or_default();
        let near = rest.iter().take(16).position(|byte| matches!(byte, b'"' | b'\\' | b'\n'));
        match near.or_else(|| memchr::memchr3(b'"', b'\\', b'\n', rest)) {
            Some(length) if rest[length] == b'\\' => at += length + 2,
            Some(length) => return at + length,
            None => return bytes.len(),
        }
    }
}
