//! Parses a part of a document without knowing what came before it: features whole, and the tags between them as they are.

use super::chunks::Chunk;
use super::feature::Feature;
use super::gpx;
use super::kml::Placemark;
use super::tags::{Tag, Tags};
use super::walk::Nesting;
use crate::input::error::Result;
use crate::input::limits;

pub const FEATURES: [&str; 4] = ["Placemark", "wpt", "rtept", "trkpt"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Gpx,
    Kml,
}

impl Format {
    pub fn of_root(name: &str) -> Option<Self> {
        match name {
            "gpx" => Some(Self::Gpx),
            "kml" | "Document" | "Folder" | "Placemark" => Some(Self::Kml),
            _ => None,
        }
    }

    fn features(self) -> &'static [&'static str] {
        if self == Self::Kml { &FEATURES[..1] } else { &FEATURES[1..] }
    }
}

/// Room for a feature or a tag but for its text, in a list that may have to double.
const BYTES_PER_ITEM: usize = 512;

pub enum Item {
    Tag {
        name: String,
        opens: bool,
        text: String,
        line: u32,
    },
    /// Elements of one name with no tag between them.
    Features(&'static str, Vec<Feature>),
    /// The line of one of KML's links to other documents.
    Link(u32),
}

pub struct Scanner {
    pub tags: Tags,
    pub open: OpenFeature,
}

#[derive(Default)]
pub struct OpenFeature {
    /// The document's first tag shows it.
    pub format: Option<Format>,
    /// It is empty between features.
    pub nesting: Nesting,
    name: &'static str,
    feature: Feature,
    placemark: Placemark,
}

impl Scanner {
    pub fn new(line: u32, format: Option<Format>) -> Self {
        Self { tags: Tags::from_line(line), open: OpenFeature { format, ..OpenFeature::default() } }
    }

    /// Whether a new scanner would make the same of a chunk that starts by opening an element.
    pub fn is_at_rest(&self) -> bool {
        self.tags.is_at_rest() && self.open.nesting.depth == 0
    }

    /// The items that a chunk completes, and any fault that follows them.
    pub fn scan(&mut self, chunk: &Chunk) -> (Vec<Item>, Result<()>) {
        let (mut items, mut count) = (Vec::new(), 0_usize);
        let outcome = self.tags.feed(chunk.text(), chunk.is_last, |tag| {
            self.open.step(tag, &mut items)?;
            let is_between = self.open.nesting.depth == 0;
            count += usize::from(is_between);
            if is_between && count.is_power_of_two() {
                limits::check_room(count * BYTES_PER_ITEM)?;
            }
            Ok(())
        });
        (items, outcome)
    }
}

impl OpenFeature {
    fn step(&mut self, tag: &Tag, items: &mut Vec<Item>) -> Result<()> {
        let (opens, line, name) = (tag.opening.is_some(), tag.line, tag.name);
        if opens && name == "NetworkLink" {
            items.push(Item::Link(line));
        }
        if self.nesting.depth == 0 {
            self.format = self.format.or_else(|| Format::of_root(name));
            let features = self.format.map_or(&[][..], Format::features);
            let Some(name) = features.iter().find(|&&feature| opens && feature == name) else {
                let text = if opens { String::new() } else { tag.text.to_owned() };
                items.push(Item::Tag { name: tag.full_name.to_owned(), opens, text, line });
                return Ok(());
            };
            self.name = name;
            self.feature.start(line);
        }
        let step = self.nesting.step(tag)?;
        self.feature.height = self.feature.height.max(step.depth + 1);
        match self.name {
            "Placemark" => self.placemark.step(&step, &mut self.feature)?,
            _ => gpx::step_in_point(&step, &mut self.feature)?,
        }
        if self.nesting.depth == 0 {
            let feature = self.feature.finish();
            match items.last_mut() {
                Some(Item::Features(name, features)) if *name == self.name => features.push(feature),
                _ => items.push(Item::Features(self.name, vec![feature])),
            }
        }
        Ok(())
    }
}
