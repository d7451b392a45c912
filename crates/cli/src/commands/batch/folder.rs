//! The folder that gets each job's map and layers.

use std::fs;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use xxhash_rust::xxh3::xxh3_64;

use super::variant::Variant;
use crate::failure::Failure;
use crate::output::file::cannot_write;
use crate::output::{Document, Documents, check_geopackage};
use crate::request::Task;
use crate::results::Identity;
use crate::terminal::{check_destinations, write_to};

/// In bytes, for the file's name and the group's. With the rest, a name then fits any file system.
const LONGEST_WORD: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum FileKind {
    Svg,
    Html,
    Gpkg,
    Geojson,
    /// The residuals
    Csv,
}

pub struct Folder {
    path: PathBuf,
    /// Each after its suffix.
    documents: Vec<(&'static str, Document)>,
}

impl Folder {
    /// It is not made yet.
    pub fn new(path: &Path, kinds: &[FileKind]) -> Result<Self, Failure> {
        let layers = if cfg!(feature = "geopackage") { FileKind::Gpkg } else { FileKind::Geojson };
        let usual = [FileKind::Svg, layers];
        let document = |kind: &FileKind| match kind {
            FileKind::Svg => ("svg", Document::Figure),
            FileKind::Html => ("html", Document::Page),
            FileKind::Gpkg => ("gpkg", Document::Geopackage),
            FileKind::Geojson => ("geojson", Document::Geojson),
            FileKind::Csv => ("csv", Document::Residuals),
        };
        if kinds.contains(&FileKind::Gpkg) {
            check_geopackage(&path.join("job"))?;
        }
        Ok(Self {
            path: path.to_owned(),
            documents: if kinds.is_empty() { &usual } else { kinds }.iter().map(document).collect(),
        })
    }

    pub fn has_maps(&self) -> bool {
        self.documents.iter().any(|(_, document)| matches!(document, Document::Figure | Document::Page))
    }

    /// Makes it, and checks that it takes files, before any long work.
    pub fn create(&self) -> Result<(), Failure> {
        fs::create_dir_all(&self.path).map_err(|cause| cannot_write(&self.path, &cause))?;
        check_destinations(&[], &[("--output-dir", &self.path.join("job"))])
    }

    pub fn has_files_of(&self, job: Identity, variant: &Variant) -> bool {
        self.files(job, variant).all(|(path, _)| path.is_file())
    }

    pub fn write(&self, job: Identity, variant: &Variant, documents: Documents) -> Result<(), Failure> {
        // The maps of a file's groups would otherwise look alike.
        let mut task = Task::clone(documents.outcome.task);
        let titles: Vec<_> = task.map.title.as_deref().into_iter().chain(job.group).collect();
        task.map.title = (!titles.is_empty()).then(|| titles.join(": "));
        let mut documents = documents;
        documents.outcome.task = &task;
        self.files(job, variant).try_for_each(|(path, document)| {
            document.check(&path)?;
            write_to(&path, |sink| documents.write(document, sink.out, false)).map(drop)
        })
    }

    fn files(&self, job: Identity, variant: &Variant) -> impl Iterator<Item = (PathBuf, Document)> {
        let stem = stem(job, variant);
        self.documents
            .iter()
            .map(move |&(suffix, document)| (self.path.join(format!("{stem}.{suffix}")), document))
    }
}

/// Words for people, and a hash that tells apart the jobs whose words are the same.
fn stem(job: Identity, Variant { task, settings, .. }: &Variant) -> String {
    let file = Path::new(job.file);
    let file = file.strip_prefix(".").unwrap_or(file);
    let hash =
        xxh3_64(serde_json::json!([file.to_string_lossy(), job.group, job.options]).to_string().as_bytes());
    let mut words = vec![
        safe(&file.file_stem().unwrap_or_default().to_string_lossy()),
        safe(job.group.unwrap_or_default()),
    ];
    words.extend([task.question.objective.to_string(), task.question.circle.to_string()]);
    words.extend(
        settings.iter().map(|setting| format!("{}-{}", &setting.parameter().flag()[2..], setting.value())),
    );
    words.retain(|word| !word.is_empty());
    format!("{}_{:010x}", words.join("_"), hash >> 24)
}

/// Its letters and digits, in any script, with a hyphen for whatever was between them.
fn safe(text: &str) -> String {
    let runs: Vec<_> =
        text.split(|letter: char| !letter.is_alphanumeric()).filter(|run| !run.is_empty()).collect();
    let word = runs.join("-");
    word.char_indices()
        .take_while(|(at, letter)| at + letter.len_utf8() <= LONGEST_WORD)
        .map(|(_, letter)| letter)
        .collect()
}
