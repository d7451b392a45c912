//! The bytes of a file: hashed, decompressed and kept within the size limit.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use flate2::bufread::GzDecoder;
use xxhash_rust::xxh3::Xxh3Default;

use crate::input::error::damaged;
use crate::input::limits;

/// Enough to tell one format from another.
const HEAD_BYTES: usize = 4096;

const GZIP_SIGNATURE: &[u8] = b"\x1f\x8b";

/// As much as flate2's own reader takes at a time.
const GZIP_BUFFER_BYTES: usize = 32 * 1024;

pub type Reader<'a> = Box<dyn Read + Send + 'a>;

/// Keeps what is read through it within the size limit, whatever size an archive states. It hashes that, if it is wanted.
pub struct Metered<R> {
    inner: R,
    /// What a message calls it, if it turns out to be damaged.
    thing: &'static str,
    hasher: Option<Xxh3Default>,
    bytes: u64,
    /// A terminal would wait for more if it were read again after its end.
    ended: bool,
}

impl<R> Metered<R> {
    pub fn new(inner: R, thing: &'static str, is_hashed: bool) -> Self {
        Self { inner, thing, hasher: is_hashed.then(Xxh3Default::new), bytes: 0, ended: false }
    }

    pub fn digest(&self) -> u128 {
        self.hasher.as_ref().map_or(0, Xxh3Default::digest128)
    }
}

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.ended || buffer.is_empty() {
            return Ok(0);
        }
        let count = self.inner.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof | io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
                io::Error::other(damaged(self.thing, error).0)
            }
            _ => error,
        })?;
        self.ended = count == 0;
        self.hasher.iter_mut().for_each(|hasher| hasher.update(&buffer[..count]));
        self.bytes += count as u64;
        limits::check_size(self.bytes)?;
        Ok(count)
    }
}

/// A stream whose start can be looked at before it is read.
pub struct Source<'a> {
    pub head: Vec<u8>,
    pub rest: Reader<'a>,
    /// Whether the head is all there is.
    pub is_short: bool,
    pub was_compressed: bool,
}

impl<'a> Source<'a> {
    pub fn new(mut rest: Reader<'a>) -> io::Result<Self> {
        let mut head = Vec::with_capacity(HEAD_BYTES);
        rest.by_ref().take(HEAD_BYTES as u64).read_to_end(&mut head)?;
        Ok(Self { is_short: head.len() < HEAD_BYTES, was_compressed: false, head, rest })
    }

    pub fn into_reader(self) -> Reader<'a> {
        Box::new(Cursor::new(self.head).chain(self.rest))
    }

    /// All of it, for a format that cannot be read as it streams past.
    pub fn into_bytes(self) -> io::Result<Vec<u8>> {
        /// The limits are checked after so many bytes, which fit into the room that a check leaves.
        const STEP: usize = 8 * limits::MIB;
        let Self { head: mut bytes, mut rest, .. } = self;
        loop {
            limits::reserve(bytes.len(), bytes.try_reserve(STEP))?;
            if rest.by_ref().take(STEP as u64).read_to_end(&mut bytes)? < STEP {
                bytes.shrink_to_fit();
                return Ok(bytes);
            }
            limits::check_size(bytes.len() as u64)?;
            limits::check_memory(bytes.len(), 0)?;
        }
    }

    /// The content if this is gzip, and otherwise the same stream.
    pub fn decompressed(self) -> io::Result<Self> {
        if !self.head.starts_with(GZIP_SIGNATURE) {
            return Ok(self);
        }
        let member = GzDecoder::new(BufReader::with_capacity(GZIP_BUFFER_BYTES, self.into_reader()));
        let content = Metered::new(Gunzip { member: Some(member) }, "the gzip data", false);
        Ok(Self { was_compressed: true, ..Self::new(Box::new(content))? })
    }
}

/// Any number of gzip members. Tapes and block devices pad them with zeros.
struct Gunzip<'a> {
    member: Option<GzDecoder<BufReader<Reader<'a>>>>,
}

impl Read for Gunzip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let rest = member.get_mut();
            while let zeros @ 1.. = rest.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
                rest.consume(zeros);
            }
            let has_more = !rest.fill_buf()?.is_empty();
            self.member =
                self.member.take().filter(|_| has_more).map(|ended| GzDecoder::new(ended.into_inner()));
        }
        Ok(0)
    }
}
