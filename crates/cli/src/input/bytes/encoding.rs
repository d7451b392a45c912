//! Works out the text's encoding. The first byte outside ASCII may come anywhere, so a guess waits
//! until it is needed.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::mem::is_ascii;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::source::Source;
use crate::input::error::{Result, refuse};

/// The detector is slow, and learns little from more than this.
const DETECTOR_BYTES: usize = 16 * 1024;

/// The marks of degrees, minutes and seconds in the Windows code pages.
const ANGLE_MARKS: &[u8] = b"\xb0\xba\x92\x94\xb4";

#[derive(Default)]
pub struct Decoder {
    encoding: Option<&'static Encoding>,
    /// Whether a byte-order mark or `--encoding` gave it.
    is_declared: bool,
    /// Whether it was UTF-16, which is turned into UTF-8 first because its line ends are not single bytes.
    is_wide: bool,
    first_damaged_line: Option<u32>,
}

impl Decoder {
    /// Also returns the stream without its byte-order mark, in an encoding that extends ASCII.
    pub fn new<'a>(mut source: Source<'a>, label: Option<&str>) -> Result<(Self, Source<'a>)> {
        if source.head.starts_with(b"\xff\xfe\0\0") || source.head.starts_with(b"\0\0\xfe\xff") {
            refuse!("the text is UTF-32; save it as UTF-8");
        }
        let mut encoding = label.and_then(|label| Encoding::for_label(label.as_bytes()));
        if let Some((marked, length)) = Encoding::for_bom(&source.head) {
            source.head.drain(..length);
            encoding = Some(marked);
        }
        encoding = encoding.or_else(|| guess_utf16(&source.head));
        let is_wide = [Some(UTF_16LE), Some(UTF_16BE)].contains(&encoding);
        if is_wide {
            let narrow = DecodeReaderBytesBuilder::new().encoding(encoding).build(source.into_reader());
            (source, encoding) = (Source::new(Box::new(narrow))?, Some(UTF_8));
        }
        let is_declared = encoding.is_some() && !is_wide;
        Ok((Self { encoding, is_declared, is_wide, first_damaged_line: None }, source))
    }

    /// Decodes whole characters, which start on `first_line`.
    pub fn decode(&mut self, bytes: &[u8], first_line: u32) -> Result<String> {
        self.encoding = self.encoding.or_else(|| (!is_ascii(bytes)).then(|| guess(bytes)));
        let encoding = self.encoding.unwrap_or(UTF_8);
        let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
        if self.is_wide && text.ends_with(char::REPLACEMENT_CHARACTER) {
            refuse!(
                "the text is not valid UTF-16, or is cut short; if it is in another encoding, pass --encoding"
            );
        } else if is_damaged || (self.is_wide && text.contains(char::REPLACEMENT_CHARACTER)) {
            let sound_lines = text.lines().take_while(|line| !line.contains(char::REPLACEMENT_CHARACTER));
            let line = first_line + sound_lines.count() as u32;
            if self.is_declared {
                refuse!("line {line} is not valid {}; check the file and --encoding", encoding.name());
            }
            self.first_damaged_line.get_or_insert(line);
        }
        Ok(text.into_owned())
    }

    /// A wrong guess can spoil a name but not a number, so it earns a note and not a refusal.
    pub fn note(&self) -> Option<String> {
        let encoding = self.encoding.filter(|_| !self.is_declared)?;
        let name = if self.is_wide { "UTF-16" } else { encoding.name() };
        match self.first_damaged_line {
            Some(line) => Some(format!(
                "bytes that are not valid {name} were replaced, first on line {line}; \
                 if names look wrong, pass --encoding"
            )),
            None if encoding == UTF_8 => None,
            None => Some(note_guess(encoding)),
        }
    }
}

pub fn note_guess(encoding: &'static Encoding) -> String {
    format!("the text was read as {}; if names look wrong, pass --encoding", encoding.name())
}

/// With no byte-order mark, digits and delimiters show it: they have a zero byte on one side.
fn guess_utf16(head: &[u8]) -> Option<&'static Encoding> {
    memchr::memchr(0, head)?;
    let zeros = |side: usize| head.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let (first, second) = (zeros(0), zeros(1));
    let is_lopsided = first.max(second) > head.len() / 8 && first.max(second) > 8 * first.min(second);
    is_lopsided.then_some(if second > first { UTF_16LE } else { UTF_16BE })
}

/// The likeliest encoding of bytes that are not all ASCII.
pub fn guess(bytes: &[u8]) -> &'static Encoding {
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        broken += chunk.invalid().len();
    }
    if sound > 2 * broken {
        return UTF_8;
    }
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().take(DETECTOR_BYTES).collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, false);
    let guessed = detector.guess(None, Utf8Detection::Deny);
    // The detector is made for prose, and takes a column of degree signs for letters.
    let marks = sample.windows(2).filter(|pair| pair[0].is_ascii_digit() && ANGLE_MARKS.contains(&pair[1]));
    let is_mostly_marks = 4 * marks.count() > sample.iter().filter(|byte| !byte.is_ascii()).count();
    if is_mostly_marks && guessed.decode_without_bom_handling(b"\xb0").0 != "°" {
        WINDOWS_1252
    } else {
        guessed
    }
}
