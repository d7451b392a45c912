//! From a file's bytes to blocks of UTF-8 text, without holding the whole file.

pub mod blocks;
pub mod encoding;
pub mod source;
pub mod stored;
pub mod text;
