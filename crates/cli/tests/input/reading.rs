//! Loads a file with `girdle evaluate`, and takes what was read from the residuals.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use zip::write::{SimpleFileOptions, ZipWriter};

use crate::support::{Run, Sandbox, words};

/// The latitudes and longitudes that most test files hold.
pub const PLACES: [(f64, f64); 2] = [(5.55, -0.2), (-18.125, 178.45)];

pub struct Reading {
    pub run: Run,
    content: Vec<u8>,
    pub residuals: String,
    rows: Vec<csv::StringRecord>,
}

/// The file's name has no extension, so its content alone must show the format.
pub fn load(content: impl AsRef<[u8]>, flags: &str) -> Reading {
    let sandbox = Sandbox::new();
    sandbox.write("places", &content);
    Reading { content: content.as_ref().to_vec(), ..load_from(&sandbox, "places", &words(flags)) }
}

pub fn load_from(sandbox: &Sandbox, file: &str, flags: &[&str]) -> Reading {
    let command = words("--center 10,20 --radius 30deg --format json --residuals rows.csv");
    let run = sandbox.run(&[&["evaluate", file], &command[..], flags].concat());
    let residuals = if run.code == Some(0) { sandbox.read("rows.csv") } else { String::new() };
    let rows = csv::Reader::from_reader(residuals.as_bytes()).into_records().map(Result::unwrap).collect();
    Reading { run, content: Vec::new(), residuals, rows }
}

/// Asserts that a file holds [`PLACES`], and that nothing about it is in doubt.
#[track_caller]
pub fn reads(content: impl AsRef<[u8]>, flags: &str) -> Reading {
    load(content, flags).has_places(&PLACES).has_no_warning()
}

/// Asserts a warning that `--quiet` does not hide and that the result repeats.
#[track_caller]
pub fn warns(content: impl AsRef<[u8]>, flags: &str, text: &str) -> Reading {
    let reading = load(content, &format!("{flags} --quiet")).says("warning: ").says(text);
    let warnings = reading.run.json()["warnings"].clone();
    assert!(warnings.as_array().unwrap().iter().any(|warning| warning.as_str().unwrap().contains(text)));
    reading
}

#[track_caller]
pub fn refuses(content: impl AsRef<[u8]>, flags: &str, cause: &str) -> Run {
    load(content, flags).run.is_refused(cause)
}

/// Asserts that a file is refused wherever it is cut short, though bad rows may be skipped.
#[track_caller]
pub fn refuses_every_cut(content: &[u8]) {
    for length in (0..content.len()).rev().step_by(content.len() / 40 + 1) {
        load(&content[..length], "--skip-invalid").run.exits(2);
    }
}

pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub fn gzip(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}

impl Reading {
    #[track_caller]
    fn column<T: std::str::FromStr<Err: std::fmt::Debug>>(&self, index: usize) -> Vec<T> {
        assert_eq!(self.run.code, Some(0), "{}", self.run.stderr);
        self.rows.iter().map(|row| row[index].parse().unwrap()).collect()
    }

    #[track_caller]
    pub fn has_places(self, expected: &[(f64, f64)]) -> Self {
        // A longitude near 360 is rounded by up to 3e-14, and the other spellings by less.
        self.has_places_within(expected, 1e-13)
    }

    #[track_caller]
    pub fn has_places_within(self, expected: &[(f64, f64)], degrees: f64) -> Self {
        let found: Vec<(f64, f64)> = self.column(2).into_iter().zip(self.column(3)).collect();
        let is_near = |(one, other): (&(f64, f64), &(f64, f64))| {
            (one.0 - other.0).abs().max((one.1 - other.1).abs()) < degrees
        };
        assert!(
            found.len() == expected.len() && found.iter().zip(expected).all(is_near),
            "{found:?}\n{}",
            self.run.stderr
        );
        self
    }

    #[track_caller]
    pub fn has_lines(self, expected: &[u64]) -> Self {
        assert_eq!(self.column::<u64>(0), expected);
        self
    }

    #[track_caller]
    pub fn has_names(self, expected: &[&str]) -> Self {
        assert_eq!(self.column::<String>(1), expected);
        self
    }

    /// Asserts the header and each row of the columns after `along`, with bars between the cells.
    #[track_caller]
    pub fn keeps(self, expected: &[&str]) -> Self {
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(self.residuals.as_bytes());
        let rows = reader.records().map(|row| Vec::from_iter(row.unwrap().iter().skip(11)).join("|"));
        assert_eq!(Vec::from_iter(rows), expected, "{}", self.run.stderr);
        self
    }

    #[track_caller]
    pub fn has_weights(self, expected: &[f64]) -> Self {
        assert_eq!(self.column::<f64>(4), expected);
        self
    }

    #[track_caller]
    pub fn has_no_warning(self) -> Self {
        assert!(self.run.code == Some(0) && !self.run.stderr.contains("warning:"), "{}", self.run.stderr);
        self
    }

    /// Asserts success, with no warning, after taking the first flags that the messages give from `start` on.
    #[track_caller]
    pub fn follow(&self, start: &str) -> Self {
        let advice = self.run.stderr.find(start).map(|at| &self.run.stderr[at..]);
        let advice = advice.unwrap_or_else(|| panic!("no {start} in {}", self.run.stderr));
        let advice = words(advice[advice.find("--").unwrap()..].lines().next().unwrap());
        let flags = advice.chunks(2).take_while(|pair| pair[0].starts_with("--")).flatten();
        let flags: Vec<_> = flags.map(|word| word.trim_end_matches([',', ';'])).collect();
        load(&self.content, &flags.join(" ")).has_no_warning()
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        Self { run: self.run.says(text), ..self }
    }
}
