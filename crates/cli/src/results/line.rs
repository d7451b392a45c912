//! One line of a results file. The comments here become the descriptions in its schema.

use std::time::SystemTime;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::output::{self, Report, escape};
use crate::request::{CircleKind, Method, Objective, Task};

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

/// What a job is known by besides its group, and when it ended.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub struct Stamp {
    /// A hash of the file's content. Null if the file could not be read.
    pub input: Option<String>,
    /// A hash of every option that shapes the result.
    pub options: String,
    /// UTC with a fixed number of digits, so that times sort as text.
    pub ended: String,
}

/// One job of a batch: its result, or why it failed.
#[derive(Serialize, JsonSchema)]
#[schemars(title = "Girdle batch line")]
struct Line<'a> {
    job: Stamp,
    /// The path, as it was given.
    file: &'a str,
    /// The group's name. Null without `--group-by`, or if the file could not be read.
    group: Option<&'a str>,
    #[serde(flatten)]
    body: Body<'a>,
}

#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
enum Body<'a> {
    Solved(&'a Report),
    Failed(Failed<'a>),
}

/// A job that has no circle.
#[derive(Serialize, JsonSchema)]
struct Failed<'a> {
    /// The version of this format. Fields may be added within a version.
    schema: u64,
    objective: Objective,
    circle: CircleKind,
    method: Method,
    #[schemars(extend("const" = "error"))]
    status: &'a str,
    /// What went wrong.
    error: &'a str,
    /// Guesses about the input that may be wrong. Absent if there are none.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    warnings: &'a [String],
}

impl Identity<'_> {
    /// The line for a job that ended just now.
    pub fn result_line(self, report: &Report) -> String {
        self.line(Body::Solved(report))
    }

    /// The line for a job that failed just now.
    pub fn error_line(self, task: &Task, error: &str, warnings: &[String]) -> String {
        let (objective, circle, method) = (task.question.objective, task.question.circle, task.method);
        let status = "error";
        self.line(Body::Failed(Failed {
            schema: VERSION,
            objective,
            circle,
            method,
            status,
            error,
            warnings,
        }))
    }

    fn line(self, body: Body) -> String {
        let ended =
            humantime::format_rfc3339_micros(SystemTime::now().max(SystemTime::UNIX_EPOCH)).to_string();
        let job = Stamp { input: self.input.map(str::to_owned), options: self.options.to_owned(), ended };
        let line = serde_json::to_string(&Line { job, file: self.file, group: self.group, body })
            .expect("a record with named members is valid JSON");
        [&escape::json(&line), "\n"].concat()
    }
}

/// The JSON Schema of a line.
pub fn schema() -> String {
    output::schema::<Line>()
}
