//! Reads a results file, and tells a torn last line from damage.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use serde::Deserialize;

use super::entry::Entry;
use super::line::{OPENING, VERSION};
use crate::failure::Failure;
use crate::output::shown;

/// What a results file holds.
#[derive(Default)]
pub struct Contents {
    pub entries: Vec<Entry>,
    /// The bytes up to the end of the last whole result.
    pub(super) sound_length: u64,
    /// The last result is whole but for its line break.
    pub(super) lacks_line_break: bool,
    /// The file ends in part of a line, as a crash leaves it.
    pub is_torn: bool,
}

/// Reads to the end. `path` is for messages.
pub fn read(file: impl Read, path: &Path) -> Result<Contents, Failure> {
    let refuse = |why: String| Failure::Refused(format!("{}: {why}", shown(path)));
    let mut reader = BufReader::with_capacity(1 << 16, file);
    let (mut contents, mut line) = (Contents::default(), Vec::new());
    for number in 1_u64.. {
        line.clear();
        if reader.read_until(b'\n', &mut line).map_err(|error| refuse(error.to_string()))? == 0 {
            break;
        }
        let is_unterminated = !line.ends_with(b"\n");
        match serde_json::from_slice::<Entry>(&line) {
            Ok(entry) if entry.schema == VERSION => contents.entries.push(entry),
            _ if line.trim_ascii().is_empty() => {}
            _ if is_unterminated && is_torn(&line, !contents.entries.is_empty()) => {
                contents.is_torn = true;
                break;
            }
            _ => return Err(refuse(complaint(&line, number, contents.entries.is_empty()))),
        }
        contents.sound_length += line.len() as u64;
        contents.lacks_line_break = is_unterminated;
    }
    Ok(contents)
}

fn is_torn(line: &[u8], follows_results: bool) -> bool {
    // After a power cut, blocks that never reached the disk read as zeros.
    let begins_like_ours = line.iter().zip(OPENING).all(|(byte, expected)| byte == expected)
        || line.iter().all(|&byte| byte == 0);
    (follows_results || begins_like_ours) && serde_json::from_slice::<serde::de::IgnoredAny>(line).is_err()
}

fn complaint(line: &[u8], number: u64, is_first: bool) -> String {
    #[derive(Deserialize)]
    struct Versioned {
        schema: u64,
    }
    match serde_json::from_slice(line) {
        Ok(Versioned { schema }) if schema > VERSION => {
            format!("line {number} has format version {schema}, which needs a newer release of girdle")
        }
        _ if is_first => "this is not a results file of `girdle batch`, so it is left as it is".to_owned(),
        _ => format!("line {number} is not a batch result; remove that line, and its job is solved again"),
    }
}
