//! The sizes past which a file is refused. `docs/input.md` lists them.

use std::io;

const MIB: usize = 1 << 20;

pub const FACILITIES: usize = 50_000_000;

/// Bytes of input, after any decompression. Every line number then fits in 32 bits.
pub const BYTES: u64 = 4_000_000_000;

/// Bytes in a line, in a row that quotes carry over several lines, or in a JSON string.
pub const LINE_BYTES: usize = 16 * MIB;

/// Cells in a row. A spreadsheet has no more.
pub const COLUMNS: usize = 16_384;

/// Levels of JSON arrays and objects.
pub const NESTING: usize = 64;

/// Bytes in an xlsx file, which has to be held whole.
pub const WORKBOOK_BYTES: u64 = 256 * MIB as u64;

/// Compressed data may expand to so many MiB plus so many times its size, by each of these rules.
/// Real tables shrink 3 to 30 times. The first rule leaves room for repeated rows, and the second
/// stops early at the ratio of about 1,000 that decompression bombs have.
const EXPANSIONS: [(u64, u64); 2] = [(32, 100), (4, 600)];

/// The most that so many compressed bytes may expand to.
pub fn expanded_bytes(compressed: u64) -> u64 {
    EXPANSIONS.iter().map(|(mib, factor)| mib * MIB as u64 + factor * compressed).fold(BYTES, u64::min)
}

pub fn check_size(bytes: u64) -> io::Result<()> {
    if bytes <= BYTES {
        return Ok(());
    }
    Err(io::Error::other(format!("the input is larger than the limit of {} GB", BYTES / 1_000_000_000)))
}

pub fn check_expansion(compressed: u64, expanded: u64) -> io::Result<()> {
    check_size(expanded)?;
    if expanded <= expanded_bytes(compressed) {
        return Ok(());
    }
    Err(io::Error::other(format!(
        "the decompressed size is past the limit, at over {} times the compressed size; if the file is sound, \
         pass it as uncompressed text",
        EXPANSIONS[0].1
    )))
}

/// How messages end when something passes [`LINE_BYTES`].
pub fn too_long() -> String {
    format!("is longer than the limit of {} MiB", LINE_BYTES / MIB)
}
