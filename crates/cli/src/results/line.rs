//! Writes one line of a results file.

use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use crate::output::escape;

/// The newest `schema` that this release reads and the one that it writes.
pub(super) const VERSION: u64 = 1;
/// How every line begins, which tells a torn first line from somebody else's file.
pub(super) const OPENING: &[u8] = br#"{"job":{"input":"#;

/// What a job is known by.
#[derive(Clone, Copy)]
pub struct Identity<'a> {
    pub file: &'a str,
    pub group: Option<&'a str>,
    /// A hash of the file's content, unless it could not be read.
    pub input: Option<&'a str>,
    /// A hash of every option that shapes the result.
    pub options: &'a str,
}

/// A line's `job` member.
#[derive(Debug, Serialize, Deserialize)]
pub struct Stamp<Text> {
    pub input: Option<Text>,
    pub options: Text,
    /// UTC with a fixed number of digits, so that times sort as text.
    pub ended: Text,
}

#[derive(Serialize)]
struct Line<'a, Body> {
    job: Stamp<&'a str>,
    file: &'a str,
    group: Option<&'a str>,
    #[serde(flatten)]
    body: Body,
}

#[derive(Serialize)]
struct Failed<'a, Question> {
    schema: u64,
    #[serde(flatten)]
    question: Question,
    status: &'a str,
    error: &'a str,
}

impl Identity<'_> {
    /// The line for a job that ended just now, with the members of `body` after its own.
    pub fn line(self, body: impl Serialize) -> String {
        let ended = humantime::format_rfc3339_micros(SystemTime::now().max(SystemTime::UNIX_EPOCH));
        let job = Stamp { input: self.input, options: self.options, ended: &ended.to_string() };
        let line = serde_json::to_string(&Line { job, file: self.file, group: self.group, body })
            .expect("a record with named members is valid JSON");
        [&escape::json(&line), "\n"].concat()
    }

    /// The line for a job that failed.
    pub fn error_line(self, question: impl Serialize, error: &str) -> String {
        self.line(Failed { schema: VERSION, question, status: "error", error })
    }
}
