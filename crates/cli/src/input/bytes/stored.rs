//! A file for the formats that read it in any order, and the files that belong with it.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};

use super::source::{Metered, Source};
use crate::input::error::{Refusal, Result, escaped};
use crate::input::limits;

pub trait Seekable: Read + Seek + Send {}

impl<T: Read + Seek + Send> Seekable for T {}

pub enum Stored {
    File(PathBuf),
    /// What came through a pipe or out of an archive.
    Held(Vec<u8>),
}

impl Stored {
    /// Its bytes from the start, and how many there are.
    pub fn open(self) -> io::Result<(BufReader<Box<dyn Seekable>>, u64)> {
        let (size, bytes): (_, Box<dyn Seekable>) = match self {
            Self::File(path) => {
                let file = File::open(path)?;
                (file.metadata()?.len(), Box::new(file))
            }
            Self::Held(bytes) => (bytes.len() as u64, Box::new(Cursor::new(bytes))),
        };
        limits::check_size(size)?;
        Ok((BufReader::new(bytes), size))
    }
}

/// Where a file lies. It has no path if it comes through a pipe.
#[derive(Default)]
pub struct Location<'a> {
    pub path: Option<&'a Path>,
    /// A hash of the side files that were found, if one is wanted. Hashing reads each file whole.
    pub digest: Option<u128>,
}

impl Location<'_> {
    pub fn store(&self, mut source: Source) -> Result<Stored> {
        let Some(path) = self.path.filter(|_| !source.was_compressed) else {
            return Ok(Stored::Held(source.into_bytes()?));
        };
        if self.digest.is_some() {
            io::copy(&mut source.rest, &mut io::sink())?;
        }
        Ok(Stored::File(path.to_owned()))
    }

    /// The first of some paths that is a file, which then counts as part of the input.
    pub fn side_file(&mut self, paths: impl IntoIterator<Item = PathBuf>) -> Result<Option<Stored>> {
        let Some(path) = paths.into_iter().find(|path| path.is_file()) else { return Ok(None) };
        let unreadable =
            |error| Refusal(format!("{}: {error}", escaped(&path.to_string_lossy(), usize::MAX)));
        let mut hashed = Metered::new(File::open(&path).map_err(unreadable)?, "the file", true);
        if let Some(digest) = &mut self.digest {
            io::copy(&mut hashed, &mut io::sink()).map_err(unreadable)?;
            *digest = digest.rotate_left(1) ^ hashed.digest();
        }
        Ok(Some(Stored::File(path)))
    }
}
