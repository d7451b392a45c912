//! A Parquet file's pages. The parser allocates whatever a page claims to need, so each claim is checked first.

use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::sync::Arc;

use bytes::Bytes;
use parking_lot::Mutex;
use parquet::basic::Compression;
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::column::reader::{ColumnReader, get_column_reader};
use parquet::errors::{ParquetError, Result as Parsed};
use parquet::file::metadata::{ParquetMetaData, ParquetMetaDataReader};
use parquet::file::reader::{ChunkReader, Length};
use parquet::file::serialized_reader::SerializedPageReader;

use crate::input::bytes::stored::{Seekable, Stored};
use crate::input::error::{Refusal, Result, damaged, refuse};
use crate::input::{limits, panics};

pub const THING: &str = "the Parquet file";

/// What the parser holds for a value, with its levels, at most.
const BYTES_PER_VALUE: usize = 40;

pub struct File {
    pub metadata: ParquetMetaData,
    bytes: Arc<Shared>,
}

impl From<ParquetError> for Refusal {
    fn from(error: ParquetError) -> Self {
        match error {
            ParquetError::External(cause) if cause.to_string().starts_with(limits::NO_MEMORY) => {
                Self(cause.to_string())
            }
            error => damaged(THING, error),
        }
    }
}

impl File {
    pub fn open(stored: Stored) -> Result<Self> {
        let (bytes, size) = stored.open()?;
        let bytes = Arc::new(Shared { bytes: Arc::new(Mutex::new(bytes.into_inner())), size, at: 0 });
        let metadata =
            panics::contain(THING, || Ok(ParquetMetaDataReader::new().parse_and_finish(&*bytes)?))?;
        let mut counts = metadata.row_groups().iter().map(|group| usize::try_from(group.num_rows()).ok());
        let rows = counts.try_fold(0_usize, |sum, count| sum.checked_add(count?));
        let rows = rows.filter(|&rows| rows as i64 == metadata.file_metadata().num_rows());
        limits::check_count(rows.ok_or_else(|| damaged(THING, "its counts of rows disagree"))?)?;
        if metadata.file_metadata().schema_descr().num_columns() > limits::COLUMNS {
            refuse!("there are more columns than the limit of {}", limits::COLUMNS);
        }
        Ok(Self { metadata, bytes })
    }

    pub fn column(&self, group: usize, column: usize) -> Result<ColumnReader> {
        let group = self.metadata.row_group(group);
        let (chunk, rows) = (group.column(column), group.num_rows() as usize);
        if chunk.file_path().is_some() {
            refuse!("the columns are in other files, which are not opened; pass one of those");
        }
        if matches!(chunk.compression(), Compression::LZO) {
            refuse!("the columns are compressed with LZO; write them with Snappy or zstd");
        }
        let values_left = chunk.num_values().try_into().unwrap_or(0_usize);
        // One row of lists may hold all the values.
        if chunk.column_descr().max_rep_level() > 0 {
            limits::check_room(values_left.saturating_mul(BYTES_PER_VALUE))?;
        }
        let pages = SerializedPageReader::new(self.bytes.clone(), chunk, rows, None)?;
        Ok(get_column_reader(chunk.column_descr_ptr(), Box::new(Pages { pages, values_left })))
    }
}

/// A place in the file, which all columns share.
struct Shared {
    bytes: Arc<Mutex<Box<dyn Seekable>>>,
    size: u64,
    at: u64,
}

impl Shared {
    fn from(&self, at: u64) -> Self {
        Self { bytes: self.bytes.clone(), size: self.size, at }
    }
}

impl Read for Shared {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut bytes = self.bytes.lock();
        bytes.seek(SeekFrom::Start(self.at))?;
        bytes.read(buffer).inspect(|&count| self.at += count as u64)
    }
}

impl Length for Shared {
    fn len(&self) -> u64 {
        self.size
    }
}

impl ChunkReader for Shared {
    type T = BufReader<Self>;

    /// The parser reads each page's header so.
    fn get_read(&self, start: u64) -> Parsed<Self::T> {
        let mut reader = BufReader::with_capacity(256, self.from(start));
        // In Thrift's compact form: the page's type, and then twice its size when decompressed.
        if let [0x15, _, 0x15, size @ ..] = io::BufRead::fill_buf(&mut reader)? {
            let digits = size.iter().take(4).take_while(|&&byte| byte >= 0x80).count() + 1;
            let doubled = size.iter().take(digits).rfold(0, |sum, byte| sum << 7 | u64::from(byte & 0x7f));
            limits::check_room(doubled as usize / 2)?;
        }
        Ok(reader)
    }

    fn get_bytes(&self, start: u64, length: usize) -> Parsed<Bytes> {
        if start.saturating_add(length as u64) > self.size {
            return Err(ParquetError::EOF("a page runs past the end".to_owned()));
        }
        limits::check_room(length)?;
        let mut bytes = vec![0; length];
        self.from(start).read_exact(&mut bytes)?;
        Ok(bytes.into())
    }
}

struct Pages {
    pages: SerializedPageReader<Shared>,
    values_left: usize,
}

impl PageReader for Pages {
    fn get_next_page(&mut self) -> Parsed<Option<Page>> {
        let Some(page) = self.pages.get_next_page()? else { return Ok(None) };
        let count = page.num_values() as usize;
        if page.is_dictionary_page() {
            limits::check_room(count.saturating_mul(BYTES_PER_VALUE))?;
        } else {
            let too_many = || ParquetError::General("a page has more values than its column".to_owned());
            self.values_left = self.values_left.checked_sub(count).ok_or_else(too_many)?;
        }
        Ok(Some(page))
    }

    fn peek_next_page(&mut self) -> Parsed<Option<PageMetadata>> {
        self.pages.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Parsed<()> {
        self.pages.skip_next_page()
    }
}

impl Iterator for Pages {
    type Item = Parsed<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}
