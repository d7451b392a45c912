//! The attributes in a `.dbf` file: rows of text in fields of fixed width.
//!
//! A row that is marked as deleted still has its shape, so it must be counted and not just passed over.
//!
//! The `dbase` crate does not serve here. It rounds `F` fields to single precision, and hides a field's text, which a
//! name and the message for a bad number need. It refuses a whole file for one field of a type that it does not know,
//! needs the encoding before it has seen a row, and cannot tell when rows are out of step.

use std::io::{BufReader, Read};
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8};

use crate::input::bytes::encoding;
use crate::input::bytes::stored::{Seekable, Stored};
use crate::input::error::{Result, damaged};
use crate::input::rows::record::{CellKind, trim};

const THING: &str = "the .dbf file";

/// The header starts with so many bytes, and has as many for each field.
const ENTRY_BYTES: usize = 32;

/// Rows are read so many bytes at a time, which is enough to guess an encoding from.
const BLOCK_BYTES: usize = 16 * 1024;

/// The common language drivers, and their code pages.
#[rustfmt::skip]
const DRIVERS: [(&[u8], u16); 11] = [
    (&[0x03, 0x57, 0x58, 0x59], 1252), (&[0xc8], 1250), (&[0xc9], 1251), (&[0xca], 1254), (&[0xcb], 1253),
    (&[0x26, 0x65], 866), (&[0x50, 0x7c], 874), (&[0x13, 0x7b], 932), (&[0x4d, 0x7a], 936),
    (&[0x4e, 0x79], 949), (&[0x4f, 0x78], 950),
];

pub struct Field {
    pub name: String,
    kind: u8,
    bytes: Range<usize>,
}

pub struct Dbf {
    pub fields: Vec<Field>,
    pub rows_left: usize,
    file: BufReader<Box<dyn Seekable>>,
    row_bytes: usize,
    block: Vec<u8>,
    /// Where the current row ends in the block.
    at: usize,
    encoding: Option<&'static Encoding>,
    pub is_declared: bool,
    /// Programs name a driver whatever they write, so it counts only for what is not UTF-8.
    driver: Option<&'static Encoding>,
}

impl Dbf {
    pub fn open(file: Stored, code_page: Option<&str>) -> Result<Self> {
        let ((mut file, size), mut start) = (file.open()?, [0; ENTRY_BYTES]);
        let cut_short = |_| damaged(THING, "it ends in its header");
        file.read_exact(&mut start).map_err(cut_short)?;
        let number =
            |bytes: Range<usize>| start[bytes].iter().rfold(0, |sum, &byte| sum << 8 | usize::from(byte));
        let (rows_left, header_bytes, row_bytes) = (number(4..8), number(8..10), number(10..12));
        let mut header = vec![0; header_bytes.saturating_sub(ENTRY_BYTES)];
        file.read_exact(&mut header).map_err(cut_short)?;
        let driver = DRIVERS.iter().find(|(codes, _)| codes.contains(&start[29]));
        let driver = driver.and_then(|&(_, page)| codepage::to_encoding(page));
        let (encoding, fields, block) = (code_page.and_then(encoding_of), Vec::new(), Vec::new());
        let is_declared = encoding.is_some();
        let mut dbf =
            Self { fields, rows_left, file, row_bytes, block, at: 0, encoding, is_declared, driver };
        let entries = header.chunks_exact(ENTRY_BYTES).take_while(|entry| entry[0] != b'\r');
        let name_in = |entry: &[u8]| entry[..11].split(|&byte| byte == 0).next().unwrap_or_default().to_vec();
        dbf.block = entries.clone().map(name_in).collect::<Vec<_>>().join(&b' ');
        dbf.settle_encoding();
        let mut end = 1;
        for entry in entries {
            let bytes = end..end + usize::from(entry[16]);
            end = bytes.end;
            dbf.fields.push(Field { name: decode(&name_in(entry), dbf.encoding()), kind: entry[11], bytes });
        }
        dbf.block.clear();
        let expected = header_bytes as u64 + rows_left as u64 * row_bytes as u64;
        match () {
            () if end > row_bytes => Err(damaged(THING, "its fields do not fit into a row")),
            () if size < expected => {
                Err(damaged(THING, format!("it has {size} bytes, and its header says {expected}")))
            }
            () => Ok(dbf),
        }
    }

    /// Moves to the next row. Returns false if it is deleted.
    pub fn advance(&mut self) -> Result<bool> {
        if self.at == self.block.len() {
            self.block.resize(BLOCK_BYTES.div_ceil(self.row_bytes).min(self.rows_left) * self.row_bytes, 0);
            self.file.read_exact(&mut self.block)?;
            self.at = 0;
            self.settle_encoding();
        }
        let flag = self.block[self.at];
        (self.at, self.rows_left) = (self.at + self.row_bytes, self.rows_left - 1);
        // Some programs pad each row after its last field.
        let padding = &self.block[self.at - self.row_bytes..self.at]
            [self.fields.last().map_or(1, |last| last.bytes.end)..];
        match flag {
            _ if padding.iter().any(|byte| !b" \0\r\n".contains(byte)) => {
                Err(damaged(THING, "its fields do not fill a row"))
            }
            b' ' | 0 => Ok(true),
            b'*' => Ok(false),
            _ => Err(damaged(THING, "its rows are out of step")),
        }
    }

    /// That of the rows so far.
    fn encoding(&self) -> &'static Encoding {
        self.encoding.unwrap_or(UTF_8)
    }

    pub fn note(&self) -> Option<String> {
        self.encoding.filter(|&encoding| encoding != UTF_8 && !self.is_declared).map(encoding::note_guess)
    }

    fn settle_encoding(&mut self) {
        if self.encoding.is_none() && !self.block.is_ascii() {
            let guessed = encoding::guess(&self.block);
            self.encoding = self.driver.filter(|_| guessed != UTF_8).or(Some(guessed));
        }
    }

    /// A field's value in the current row, if it has one.
    pub fn cell(&self, column: usize) -> Option<(String, CellKind)> {
        let (field, row) = (&self.fields[column], &self.block[self.at - self.row_bytes..]);
        let text = decode(&row[field.bytes.clone()], self.encoding());
        match field.kind {
            b'C' | b'L' => Some((text, CellKind::Text)),
            // Stars stand for no value.
            b'N' | b'F' if !text.starts_with('*') => Some((text, CellKind::Number)),
            b'D' if text.len() == 8 && text.is_ascii() && text != "00000000" => {
                Some((format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]), CellKind::Date))
            }
            _ => None,
        }
    }
}

/// A field may end in the middle of a character, so bytes that are not valid are only replaced.
fn decode(bytes: &[u8], encoding: &'static Encoding) -> String {
    let bytes = bytes.split(|&byte| byte == 0).find(|part| !part.is_empty()).unwrap_or_default();
    trim(&encoding.decode_without_bom_handling(bytes.trim_ascii()).0).to_owned()
}

/// A `.cpg` file says `UTF-8`, `1252`, `ANSI 1252`, `88591` or the like.
fn encoding_of(label: &str) -> Option<&'static Encoding> {
    let digits = label.trim_start_matches(|character: char| !character.is_ascii_digit());
    let of_digits = || match digits.strip_prefix("8859") {
        Some(part) => {
            Encoding::for_label(format!("iso-8859-{}", part.trim_start_matches(['-', '_'])).as_bytes())
        }
        None => codepage::to_encoding(digits.parse().ok()?),
    };
    Encoding::for_label(label.as_bytes()).or_else(of_digits).filter(|encoding| encoding.is_ascii_compatible())
}
