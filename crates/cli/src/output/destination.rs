//! Where output goes. A file appears whole or not at all, and never in place of an input.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;
use same_file::Handle;

use super::escape;
use crate::failure::Failure;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

#[derive(Debug, thiserror::Error)]
pub enum OutputError {
    /// The options ask for something that must not be done: exit 2.
    #[error("{0}")]
    Refused(String),
    /// The system would not take the output: exit 1.
    #[error("cannot write {place}: {cause}")]
    Failed { place: String, cause: io::Error },
}

impl OutputError {
    fn failed(path: &Path, cause: io::Error) -> Self {
        let place = if path == Path::new("-") { "to standard output".to_owned() } else { shown(path) };
        Self::Failed { place, cause }
    }
}

impl From<OutputError> for Failure {
    fn from(error: OutputError) -> Self {
        match error {
            OutputError::Refused(message) => Self::Refused(message),
            failed => Self::Unfinished(failed.to_string()),
        }
    }
}

impl Failure {
    pub fn writing(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Unfinished(format!("cannot write {}: {error}", shown(path))),
        }
    }
}

/// A path as it may appear in a message.
pub fn shown(path: &Path) -> String {
    escape::terminal(&path.to_string_lossy()).into_owned()
}

enum Destination {
    StandardOutput,
    StandardError,
    /// A device or a pipe, which cannot be replaced.
    Stream,
    /// A regular file, present or not, with every link resolved.
    File(PathBuf),
}

impl Destination {
    fn of(path: &Path) -> io::Result<Self> {
        if path == Path::new("-") || path == Path::new("/dev/stdout") {
            return Ok(Self::StandardOutput);
        }
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => Err(ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => Ok(Self::Stream),
            // Replacing a file that a stream is redirected to would lose what that stream writes.
            Ok(_) if is_open_as(path, Handle::stdout()) => Ok(Self::StandardOutput),
            Ok(_) if is_open_as(path, Handle::stderr()) => Ok(Self::StandardError),
            // A rename would get past the file's own permissions.
            Ok(found) if found.permissions().readonly() => Err(ErrorKind::PermissionDenied.into()),
            Ok(_) => fs::canonicalize(path).map(Self::File),
            Err(error) if error.kind() == ErrorKind::NotFound => resolve_new(path).map(Self::File),
            Err(error) => Err(error),
        }
    }
}

/// Where a file that does not exist yet would be created.
fn resolve_new(path: &Path) -> io::Result<PathBuf> {
    if path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(ErrorKind::IsADirectory.into());
    }
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path.pop();
        path.push(target);
    }
    let (directory, name) = path.parent().zip(path.file_name()).ok_or(ErrorKind::NotFound)?;
    Ok(fs::canonicalize(directory)?.join(name))
}

/// Only regular files are opened to compare them: opening a named pipe would wait for its other end.
fn is_open_as(path: &Path, other: io::Result<Handle>) -> bool {
    path.is_file() && other.is_ok_and(|other| Handle::from_path(path).is_ok_and(|handle| handle == other))
}

fn is_same_file(path: &Path, other: &Path) -> bool {
    other.is_file() && is_open_as(path, Handle::from_path(other))
}

/// Whether what is written to `path` could reach a terminal.
pub(super) fn may_be_terminal(path: &Path) -> bool {
    match Destination::of(path) {
        Ok(Destination::StandardOutput) => io::stdout().is_terminal(),
        Ok(Destination::Stream) => path.starts_with("/dev") && !path.starts_with("/dev/fd"),
        _ => false,
    }
}

/// Checks, before any long work, that each `(option, path)` can be written and that none is an input or
/// another output, under any name. An input `-` is standard input.
pub fn check_destinations(inputs: &[&Path], outputs: &[(&str, &Path)]) -> Result<(), OutputError> {
    let mut files: Vec<(&str, PathBuf)> = Vec::new();
    for &(option, path) in outputs {
        let is_input = |input: &&Path| {
            if *input == Path::new("-") {
                is_open_as(path, Handle::stdin())
            } else {
                is_same_file(path, input)
            }
        };
        if inputs.iter().any(is_input) {
            let path = shown(path);
            return Err(OutputError::Refused(format!("{option} {path} would overwrite the input")));
        }
        let failed = |cause| OutputError::failed(path, cause);
        let Destination::File(file) = Destination::of(path).map_err(failed)? else { continue };
        if let Some((earlier, _)) =
            files.iter().find(|(_, other)| *other == file || is_same_file(&file, other))
        {
            let path = shown(path);
            return Err(OutputError::Refused(format!("{earlier} and {option} both name the file {path}")));
        }
        AtomicWriteFile::open(&file).and_then(AtomicWriteFile::discard).map_err(failed)?;
        files.push((option, file));
    }
    Ok(())
}

/// Writes a file atomically, or a device or pipe directly. `-` is standard output. A reader that has
/// stopped reading is not an error.
pub fn write_to(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), OutputError> {
    let written = Destination::of(path).and_then(|destination| match destination {
        Destination::StandardOutput => buffered(&mut io::stdout().lock(), content),
        Destination::StandardError => buffered(&mut io::stderr().lock(), content),
        Destination::Stream => buffered(&mut File::options().write(true).open(path)?, content),
        Destination::File(path) => {
            let mut file = AtomicWriteFile::open(path)?;
            buffered(&mut file, content)?;
            file.commit()
        }
    });
    match written {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(OutputError::failed(path, cause)),
        _ => Ok(()),
    }
}

fn buffered(sink: &mut dyn Write, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut writer = BufWriter::with_capacity(1 << 16, sink);
    content(&mut writer)?;
    writer.flush()
}
