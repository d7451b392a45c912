//! Cuts JSON into its objects as it streams past, so that threads can parse them apart.
//!
//! Objects may follow one another, or stand in arrays or in the `features` of a collection. Only the
//! brackets and commas between them are checked here. On two cores the threads save two fifths of the time to load a million
//! points.

use serde::de::IgnoredAny;

use super::piece::{Piece, Place};
use crate::input::bytes::blocks::{Block, Blocks};
use crate::input::cells::geojson;
use crate::input::cells::json::Members;
use crate::input::error::{Refusal, Result, refuse};
use crate::input::limits;

const FEATURES: &str = "\"features\"";

/// RFC 8142 puts this before each object of a sequence.
const RECORD_SEPARATOR: u8 = 0x1e;

/// What the members after a collection's features are parsed behind.
const REST_PREFIX: &str = "{\"features\":[]";

/// The coordinate system that an object declares for the features or records in it.
pub fn system_of(members: &Members) -> Option<String> {
    members.get("crs").or(members.get("spatialReference")).map(geojson::system_in)
}

/// An object whose end has not come yet.
#[derive(Clone, Copy)]
struct Open {
    start: usize,
    place: Place,
    depth: usize,
    /// Whether it is what is left of a collection after its features.
    is_rest: bool,
}

#[derive(Default, PartialEq)]
enum Last {
    Bracket,
    #[default]
    Value,
    Comma,
}

pub struct Objects<'a> {
    blocks: Blocks<'a>,
    ended: bool,
    /// What ended it. The objects before that are handed on first, since one of them may be the cause.
    refusal: Option<Refusal>,
    pub scanner: Scanner,
}

#[derive(Default)]
pub struct Scanner {
    /// The open object, and whatever else has not been handed on.
    piece: Piece,
    at: usize,
    line: u32,
    /// Where the line starts in the text, which may be before its start.
    line_start: i64,
    count: u32,
    /// For each open array, whether it holds a collection's features.
    arrays: Vec<bool>,
    last: Last,
    open: Option<Open>,
    /// The system of the collection that is being read or, once that has ended, of the last one.
    system: Option<String>,
    /// Each system that a collection has had.
    pub systems: Vec<Option<String>>,
    pub has_arrays: bool,
}

impl<'a> Objects<'a> {
    pub fn new(mut blocks: Blocks<'a>) -> Self {
        blocks.cuts_lines = true;
        let scanner = Scanner { line: blocks.next_line, ..Scanner::default() };
        Self { blocks, ended: false, refusal: None, scanner }
    }

    /// The objects that end in the next block that has any.
    fn read_piece(&mut self) -> Result<Option<Piece>> {
        let scanner = &mut self.scanner;
        while let Some(Block { text, is_last, .. }) = self.blocks.next().transpose()? {
            if let Some(piece) = scanner.read_text(&text, is_last)? {
                return Ok(Some(piece));
            }
        }
        match scanner.open {
            Some(open) => Err(scanner.explain(open)),
            None if scanner.arrays.is_empty() => Ok(None),
            None => Err(scanner.place().fault(true, "a list is not closed")),
        }
    }
}

impl Scanner {
    fn place(&self) -> Place {
        Place { line: self.line, column: self.at as i64 - self.line_start, number: self.count + 1 }
    }

    fn read_text(&mut self, more: &str, is_last: bool) -> Result<Option<Piece>> {
        let text = &mut self.piece.text;
        limits::reserve(text.len(), text.try_reserve(more.len()))?;
        text.push_str(more);
        while self.at < self.piece.text.len() {
            match self.open {
                Some(open) => {
                    if !self.scan(open, is_last)? {
                        break;
                    }
                }
                None => self.step()?,
            }
        }
        let done = self.open.as_mut().map_or(self.at, |open| std::mem::take(&mut open.start));
        if done == 0 {
            return Ok(None);
        }
        let rest = Piece { text: self.piece.text[done..].to_owned(), ..Piece::default() };
        (self.at, self.line_start) = (self.at - done, self.line_start - done as i64);
        let piece = Piece { system: self.system.clone(), ..std::mem::replace(&mut self.piece, rest) };
        Ok((!piece.objects.is_empty()).then_some(piece))
    }

    /// Takes one byte between objects.
    fn step(&mut self) -> Result<()> {
        let (byte, place, is_outside) =
            (self.piece.text.as_bytes()[self.at], self.place(), self.arrays.is_empty());
        let may_start = is_outside || self.last != Last::Value;
        self.at += 1;
        match byte {
            b'\n' => (self.line, self.line_start) = (self.line + 1, self.at as i64),
            b' ' | b'\t' | b'\r' => {}
            RECORD_SEPARATOR | 0 if is_outside => {}
            b'{' if may_start => {
                self.open = Some(Open { start: self.at - 1, place, depth: 1, is_rest: false })
            }
            b'[' if may_start => self.open_array(false)?,
            b',' if !may_start => self.last = Last::Comma,
            b']' if !is_outside && self.last != Last::Comma => {
                self.last = Last::Value;
                if self.arrays.pop() == Some(true) {
                    let place = Place { column: place.column + 1 - REST_PREFIX.len() as i64, ..place };
                    self.open = Some(Open { start: self.at, place, depth: 1, is_rest: true });
                }
            }
            _ => {
                let cause = if may_start { "expected an object" } else { "expected `,` or `]`" };
                return Err(self.place().fault(false, cause));
            }
        }
        Ok(())
    }

    fn open_array(&mut self, holds_features: bool) -> Result<()> {
        self.arrays.push(holds_features);
        (self.last, self.has_arrays) = (Last::Bracket, true);
        self.check_depth(0)
    }

    fn check_depth(&self, depth: usize) -> Result<()> {
        if self.arrays.len() + depth > limits::NESTING {
            refuse!(
                "line {}: the JSON is nested deeper than the limit of {} levels",
                self.line,
                limits::NESTING
            );
        }
        Ok(())
    }

    /// Moves to the end of an object, or into its features. Returns false if that takes more text.
    fn scan(&mut self, mut open: Open, is_last: bool) -> Result<bool> {
        let (bytes, mut at) = (self.piece.text.as_bytes(), self.at);
        while open.depth > 0
            && let Some(&byte) = bytes.get(at)
        {
            match byte {
                b'"' => {
                    let end = string_end(bytes, at);
                    if end - at > limits::LINE_BYTES {
                        refuse!("line {}: a JSON value {}", self.line, limits::too_long());
                    }
                    match bytes.get(end) {
                        Some(b'"') => {}
                        Some(_) => return Err(self.explain(open)),
                        None => break,
                    }
                    if open.depth == 1 && &bytes[at..=end] == FEATURES.as_bytes() {
                        let mut marks = bytes[end + 1..]
                            .iter()
                            .take(limits::MIB)
                            .filter(|byte| !byte.is_ascii_whitespace());
                        match [marks.next(), marks.next(), marks.find(|&&mark| mark != b'[')] {
                            [Some(b':'), Some(b'['), Some(b'{')] => {
                                return self.enter(open, at).map(|()| true);
                            }
                            [.., None] if !is_last && bytes.len() - end < limits::MIB => break,
                            _ => {}
                        }
                    }
                    at = end;
                }
                b'{' | b'[' => {
                    open.depth += 1;
                    self.check_depth(open.depth)?;
                }
                b'}' | b']' => open.depth -= 1,
                b'\n' => (self.line, self.line_start) = (self.line + 1, at as i64 + 1),
                _ => {}
            }
            at += 1;
        }
        (self.at, self.open, self.last) = (at, (open.depth > 0).then_some(open), Last::Value);
        if open.depth == 0 && open.is_rest {
            let system = system_of(&open.place.parse(&self.text_of(open, at))?);
            self.system = system.or(self.system.take());
            if !self.systems.contains(&self.system) && self.systems.len() < limits::NESTING {
                self.systems.push(self.system.clone());
            }
        } else if open.depth == 0 {
            self.piece.objects.push((open.start..at, open.place));
            self.count += 1;
        }
        Ok(open.depth == 0)
    }

    /// Checks the members of a collection before its features, whose key is at `key`, and steps among them.
    fn enter(&mut self, open: Open, key: usize) -> Result<()> {
        if open.is_rest {
            return Err(open.place.fault(false, "an object has the same member twice"));
        }
        self.system = system_of(&open.place.parse(&(self.text_of(open, key) + FEATURES + ":[]}"))?);
        let before_array = self.piece.text[key..].split('[').next().unwrap_or_default();
        if let Some(end) = before_array.rfind('\n') {
            self.line += before_array.matches('\n').count() as u32;
            self.line_start = (key + end + 1) as i64;
        }
        (self.at, self.open) = (key + before_array.len() + 1, None);
        self.open_array(true)
    }

    fn text_of(&self, open: Open, end: usize) -> String {
        [if open.is_rest { REST_PREFIX } else { "" }, &self.piece.text[open.start..end]].concat()
    }

    /// The parser finds the first thing that is wrong with an object that does not end.
    fn explain(&self, open: Open) -> Refusal {
        let parsed = match open.is_rest {
            true => open.place.parse::<IgnoredAny>(&self.text_of(open, self.piece.text.len())),
            false => open.place.parse(&self.piece.text[open.start..]),
        };
        parsed.err().unwrap_or_else(|| open.place.fault(true, "an object is not closed"))
    }
}

impl Iterator for Objects<'_> {
    type Item = Result<Piece>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ended {
            return self.refusal.take().map(Err);
        }
        let piece = self.read_piece();
        self.ended = !matches!(piece, Ok(Some(_)));
        let piece = piece.unwrap_or_else(|refusal| {
            self.refusal = Some(refusal);
            Some(Piece { system: self.scanner.system.clone(), ..std::mem::take(&mut self.scanner.piece) })
        });
        piece.map(Ok)
    }
}

/// Where the string that opens at `start` has its closing quote or a line end, or else the text's end.
#[inline]
fn string_end(bytes: &[u8], start: usize) -> usize {
    /// Most strings are shorter, and too short for a vectorised search to pay.
    const SHORT: usize = 16;
    let mut at = start + 1;
    loop {
        let rest = bytes.get(at..).unwrap_or_default();
        let near = rest.iter().take(SHORT).position(|byte| matches!(byte, b'"' | b'\\' | b'\n'));
        match near.or_else(|| memchr::memchr3(b'"', b'\\', b'\n', rest)) {
            Some(length) if rest[length] == b'\\' => at += length + 2,
            Some(length) => return at + length,
            None => return bytes.len(),
        }
    }
}
