//! Why a file was refused.

/// A refusal, with the file's name. Text from the file is escaped in it, and it may span lines.
#[derive(Debug, thiserror::Error)]
#[error("{file}: {message}")]
pub struct InputError {
    pub(super) file: String,
    pub(super) message: String,
}
