//! UTF-16 is turned into UTF-8 first, because its line ends are not single bytes.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_16BE, UTF_16LE};

use super::source::Reader;

/// Recognises UTF-16 with no byte-order mark: digits and delimiters have a zero byte on one side.
pub fn detect(head: &[u8]) -> Option<&'static Encoding> {
    memchr::memchr(0, head)?;
    let zeros = |side: usize| head.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let (first, second) = (zeros(0), zeros(1));
    let is_lopsided = first.max(second) > head.len() / 8 && first.max(second) > 8 * first.min(second);
    is_lopsided.then_some(if second > first { UTF_16LE } else { UTF_16BE })
}

pub struct Transcoder<'a> {
    inner: BufReader<Reader<'a>>,
    decoder: Decoder,
    decoded: Cursor<Vec<u8>>,
    ended: bool,
}

impl<'a> Transcoder<'a> {
    pub fn new(inner: Reader<'a>, encoding: &'static Encoding) -> Self {
        let decoder = encoding.new_decoder_without_bom_handling();
        Self { inner: BufReader::new(inner), decoder, decoded: Cursor::default(), ended: false }
    }

    fn decode_more(&mut self) -> io::Result<()> {
        let input = self.inner.fill_buf()?;
        self.ended = input.is_empty();
        let output = self.decoded.get_mut();
        // Two bytes become at most three, and the decoder may hold part of a character.
        output.resize(2 * input.len() + 16, 0);
        let (result, read, written) =
            self.decoder.decode_to_utf8_without_replacement(input, output, self.ended);
        output.truncate(written);
        self.decoded.set_position(0);
        self.inner.consume(read);
        match result {
            DecoderResult::Malformed(..) => Err(io::Error::other(
                "the text is not valid UTF-16, or is cut short; if it is in another encoding, pass --encoding",
            )),
            _ => Ok(()),
        }
    }
}

impl Read for Transcoder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty() && !self.ended {
            self.decode_more()?;
        }
        self.decoded.read(buffer)
    }
}
