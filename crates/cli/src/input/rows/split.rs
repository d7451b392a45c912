//! Splits text into rows and cells.
//!
//! The `csv` crate cannot serve here: it has no runs of blanks, takes a quote after a space for
//! text, and lets an unclosed quote swallow the rest of the file without a word.

use memchr::{memchr, memchr_iter, memchr2, memrchr};

use super::record::{Cell, CellKind, Record, RecordKind, Separator, trim};
use crate::input::error::{Result, refuse};
use crate::input::limits;

/// What a spreadsheet writes for a failed formula. A line that starts with one is not a comment.
const SPREADSHEET_ERRORS: [&str; 7] = ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"];

pub struct Records<'a> {
    text: &'a str,
    separator: Separator,
    /// Whether the text runs to the end of the file.
    is_last: bool,
    position: usize,
    line: u32,
}

enum Quote<'a> {
    /// The cell, and where the separator or line end after it is.
    Closed(Cell<'a>, usize),
    /// The quotes are part of the text, as in `"Big" Apple`.
    Literal,
    Unclosed,
    /// It may close in the next block.
    Unfinished,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, first_line: u32, is_last: bool, separator: Separator) -> Self {
        Self { text, separator, is_last, position: 0, line: first_line }
    }

    /// The cells of one line.
    pub fn split_line(line: &'a str, separator: Separator) -> Record<'a> {
        let mut record = Record::default();
        if Self::new(line, 0, true, separator).read(&mut record).is_err() {
            record.cells.clear();
        }
        record
    }

    /// The text that is not read yet, and its first line. After the last row it is empty, unless a
    /// quote is still open.
    pub fn remainder(&self) -> (&'a str, u32) {
        (&self.text[self.position..], self.line)
    }

    /// Moves past whole lines that were read in another way.
    pub fn skip(&mut self, bytes: usize, lines: u32) {
        self.position += bytes;
        self.line += lines;
    }

    /// Reads the next row that is not blank into `record`. Returns whether there was one.
    #[inline]
    pub fn read(&mut self, record: &mut Record<'a>) -> Result<bool> {
        while self.position < self.text.len() {
            let start = self.position;
            record.line = self.line;
            record.kind = self.kind_at(start);
            let Some(end) = self.split(start, record) else { return Ok(false) };
            if record.cells.len() > limits::COLUMNS {
                refuse!("line {} has more columns than the limit of {}", self.line, limits::COLUMNS);
            }
            record.raw = &self.text[start..end];
            self.position = (end + 1).min(self.text.len());
            self.line += 1;
            if record.kind == RecordKind::Multiline {
                self.line += memchr_iter(b'\n', record.raw.as_bytes()).count() as u32;
            }
            if record.kind == RecordKind::Unclosed || record.cells.iter().any(|cell| !cell.text.is_empty()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline]
    fn kind_at(&self, start: usize) -> RecordKind {
        let at = self.skip_padding(start);
        match self.text.as_bytes().get(at) {
            Some(b'#') if !SPREADSHEET_ERRORS.iter().any(|error| self.text[at..].starts_with(error)) => {
                RecordKind::Comment
            }
            Some(b'>') => RecordKind::Segment,
            _ => RecordKind::Row,
        }
    }

    /// Fills in the cells and returns where the row ends, unless it runs on into the next block.
    #[inline]
    fn split(&self, start: usize, record: &mut Record<'a>) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let is_aligned = self.separator.is_aligned();
        record.cells.clear();
        let mut at = start;
        loop {
            at = self.skip_padding(at);
            if is_aligned && self.ends_aligned_row(at, record) {
                return Some(self.line_end(at));
            }
            let quote =
                if bytes.get(at) == Some(&b'"') { self.quote(at, record.is_row()) } else { Quote::Literal };
            let (cell, end) = match quote {
                Quote::Literal => {
                    let end = self.cell_end(at);
                    (Cell::plain(&self.text[at..end]), end)
                }
                Quote::Closed(cell, end) => {
                    if memchr(b'\n', &bytes[at..end]).is_some() {
                        record.kind = RecordKind::Multiline;
                    }
                    (cell, end)
                }
                Quote::Unclosed => {
                    record.kind = RecordKind::Unclosed;
                    return Some(self.line_end(start));
                }
                Quote::Unfinished => return None,
            };
            record.cells.push(cell);
            if bytes.get(end).is_none_or(|&byte| byte == b'\n') || record.cells.len() > limits::COLUMNS {
                return Some(end);
            }
            at = end + 1;
        }
    }

    /// Whether only a line end or a trailing comment is left.
    fn ends_aligned_row(&self, at: usize, record: &Record) -> bool {
        match self.text.as_bytes()[at..] {
            [] | [b'\n', ..] => true,
            [b'#', b' ' | b'\t', ..] => !record.cells.is_empty(),
            _ => false,
        }
    }

    #[inline]
    fn skip_padding(&self, mut at: usize) -> usize {
        while let Some(&byte @ (b' ' | b'\t' | b'\r')) = self.text.as_bytes().get(at)
            && self.separator != Separator::Delimiter(byte)
        {
            at += 1;
        }
        at
    }

    #[inline]
    fn cell_end(&self, start: usize) -> usize {
        let rest = &self.text.as_bytes()[start..];
        let length = match self.separator {
            Separator::Delimiter(delimiter) => memchr2(delimiter, b'\n', rest),
            Separator::Tabs => memchr2(b'\t', b'\n', rest),
            Separator::Blanks | Separator::Grid => memchr::memchr3(b' ', b'\t', b'\n', rest),
        };
        start + length.unwrap_or(rest.len())
    }

    fn line_end(&self, start: usize) -> usize {
        memchr(b'\n', &self.text.as_bytes()[start..]).map_or(self.text.len(), |length| start + length)
    }

    /// Dumps with tabs or pipes quote nothing, so a name may start with a quote. It is text if its
    /// line does not close it, the next line is as wide, and it would swallow a delimiter.
    fn stray_quote(&self, open: usize) -> Option<Quote<'a>> {
        let Separator::Delimiter(delimiter @ (b'\t' | b'|')) = self.separator else { return None };
        let (bytes, end) = (self.text.as_bytes(), self.line_end(open));
        if memchr(b'"', &bytes[open + 1..end]).is_some() {
            return None;
        }
        if end + 1 >= bytes.len() {
            return (!self.is_last).then_some(Quote::Unfinished);
        }
        let start = memrchr(b'\n', &bytes[..open]).map_or(0, |at| at + 1);
        let next_end = self.line_end(end + 1);
        let width = |line: &[u8]| memchr_iter(delimiter, line).count();
        let rest = &bytes[open + 1..next_end];
        let swallows = memchr2(delimiter, b'"', rest).is_some_and(|at| rest[at] == delimiter);
        (swallows && width(&bytes[start..end]) == width(&bytes[end..next_end])).then_some(Quote::Literal)
    }

    /// Reads a cell whose opening quote is at `open`. In a comment it cannot pass the line's end.
    fn quote(&self, open: usize, may_span_lines: bool) -> Quote<'a> {
        let limit = if may_span_lines { self.text.len() } else { self.line_end(open) };
        let bytes = &self.text.as_bytes()[..limit];
        if may_span_lines && let Some(stray) = self.stray_quote(open) {
            return stray;
        }
        let (mut close, mut kind) = (open + 1, CellKind::Text);
        loop {
            match memchr(b'"', &bytes[close..]) {
                None if !may_span_lines => return Quote::Literal,
                None if self.is_last => return Quote::Unclosed,
                None => return Quote::Unfinished,
                Some(length) => close += length,
            }
            if bytes.get(close + 1) != Some(&b'"') {
                break;
            }
            (close, kind) = (close + 2, CellKind::Escaped);
        }
        let end = self.cell_end(close + 1);
        if trim(&self.text[close + 1..end]).is_empty() {
            Quote::Closed(Cell { text: trim(&self.text[open + 1..close]), kind }, end)
        } else if memchr(b'\n', &bytes[open..close]).is_some() {
            Quote::Unclosed
        } else {
            Quote::Literal
        }
    }
}
