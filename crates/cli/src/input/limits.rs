//! The sizes past which a file is refused. `docs/input.md` lists them.

use std::collections::TryReserveError;
use std::io;
use std::sync::LazyLock;

pub const MIB: usize = 1 << 20;

pub const FACILITIES: usize = 50_000_000;

/// In a file of shapes, once its edges are divided.
pub const SHAPE_VERTICES: usize = 10_000_000;

/// Bytes of input, after any decompression. Every line number then fits in 32 bits.
pub const BYTES: u64 = 4_000_000_000;

/// Bytes in a line, in a row that quotes carry over several lines, or in a JSON string.
pub const LINE_BYTES: usize = 16 * MIB;

/// Cells in a row. A spreadsheet has no more.
pub const COLUMNS: usize = 16_384;

/// Levels of JSON arrays and objects, of XML elements, or of geometry collections.
pub const NESTING: usize = 64;

/// Layers or sheets that are told apart.
pub const LAYERS: usize = 4096;

/// Bytes in an xlsx or xls file, which has to be held whole.
pub const WORKBOOK_BYTES: usize = 256 * MIB;

/// Memory for the parts of a workbook that are held whole, such as its shared strings.
pub const HELD_BYTES: usize = 2048 * MIB;

/// The rows that a sheet can have.
pub const SHEET_ROWS: u32 = 1 << 20;

/// Bytes of text in a stretch with no row. A file that is nothing else would only waste time.
const IDLE_BYTES: usize = 128 * MIB;

/// Room for the blocks that are being parsed, and for the rows that come before the next check.
const WORKING_BYTES: usize = 24 * MIB;

/// Less than this fits into that room, and is not worth a trial allocation.
const UNCHECKED_BYTES: usize = 4 * MIB;

/// The vertices in a shorter text fit too, and are not worth counting.
pub const UNCOUNTED_GEOMETRY_BYTES: usize = MIB / 8;

pub const NO_MEMORY: &str = "there is not enough memory";

fn check(is_within: bool, message: std::fmt::Arguments) -> io::Result<()> {
    if is_within { Ok(()) } else { Err(io::Error::other(message.to_string())) }
}

pub fn check_size(bytes: u64) -> io::Result<()> {
    const GB: u64 = BYTES / 1_000_000_000;
    check(
        bytes <= BYTES,
        format_args!("the input, or its decompressed size, is larger than the limit of {GB} GB"),
    )
}

pub fn check_idle(bytes: usize, line: u32) -> io::Result<()> {
    let (what, most) = ("the decompressed size of a run of text with no facility", IDLE_BYTES / MIB);
    check(bytes <= IDLE_BYTES, format_args!("line {line}: {what} is past the limit of {most} MiB"))
}

pub fn check_count(count: usize) -> io::Result<()> {
    check(count <= FACILITIES, format_args!("there are more facilities than the limit of {FACILITIES}"))
}

/// Fails if `more` bytes cannot be had beside those that are `held`. A failed allocation would abort.
pub fn check_memory(held: usize, more: usize) -> io::Result<()> {
    let (more, mut trial) = (more.saturating_add(WORKING_BYTES), Vec::<u8>::new());
    let total = held.saturating_add(more);
    let is_granted = trial.try_reserve_exact(more).is_ok();
    std::hint::black_box(&trial);
    let (fits, mib) =
        (is_granted && MEMORY_CEILING.is_none_or(|ceiling| total as u64 <= ceiling), total / MIB);
    check(fits, format_args!("{NO_MEMORY}: the file needs at least {mib} MiB; split it or allow more memory"))
}

/// The same for one more thing to hold. It costs nothing if that is small.
#[inline]
pub fn check_room(bytes: usize) -> io::Result<()> {
    if bytes < UNCHECKED_BYTES { Ok(()) } else { check_memory(0, bytes) }
}

/// Fails if there is no room for one more block of text. Long lines make blocks that outgrow the room for ordinary ones.
pub fn check_block(bytes: usize) -> io::Result<()> {
    /// It is decoded, parsed, and copied into rows whose text grows by doubling.
    const COPIES: usize = 8;
    check_room(bytes.saturating_mul(COPIES))
}

/// Fails if there is no room to read one geometry with so many vertices.
pub fn check_vertices(count: usize) -> io::Result<()> {
    /// They are held in several forms on their way to being rows.
    const BYTES_PER_VERTEX: usize = 160;
    check_room(count.saturating_mul(BYTES_PER_VERTEX))
}

/// Makes room in a buffer that the input can make as large as it likes.
pub fn reserve(held: usize, attempt: Result<(), TryReserveError>) -> io::Result<()> {
    attempt.or_else(|_| check_memory(held, held).and(Err(io::Error::other(NO_MEMORY))))
}

/// Linux grants memory that it does not have, and kills the process that uses it.
static MEMORY_CEILING: LazyLock<Option<u64>> = LazyLock::new(memory_ceiling);

fn memory_ceiling() -> Option<u64> {
    let number_after = |path: &str, key: &str| -> Option<u64> {
        std::fs::read_to_string(path).ok()?.split_once(key)?.1.split_whitespace().next()?.parse().ok()
    };
    let machine = 1024 * number_after("/proc/meminfo", "MemTotal:")?;
    let container = number_after("/sys/fs/cgroup/memory.max", "").unwrap_or(machine);
    Some(machine.min(container) + 1024 * number_after("/proc/meminfo", "SwapTotal:")?)
}

/// How messages end when something passes [`LINE_BYTES`].
pub fn too_long() -> String {
    format!("is longer than the limit of {} MiB", LINE_BYTES / MIB)
}
