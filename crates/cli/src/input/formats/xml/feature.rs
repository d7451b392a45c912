//! What GPX and KML have in common: features with properties and a geometry, in named layers.

use std::sync::Arc;

use super::walk::Step;
use crate::input::cells::flaw::Flaw;
use crate::input::cells::geometry::Geometry;
use crate::input::cells::number;
use crate::input::error::Result;
use crate::input::limits;
use crate::input::rows::record::trim;

/// All that the inside of its element says.
#[derive(Default)]
pub struct Feature {
    pub line: u32,
    /// The levels of elements that it has, with its own.
    pub height: usize,
    /// The keys and values end to end, and the length of each.
    text: String,
    lengths: Vec<[usize; 2]>,
    pub geometry: Geometry,
}

/// What the elements around a feature say.
#[derive(Clone)]
pub struct Setting {
    /// The innermost that it is in.
    pub layer: Option<Arc<Layer>>,
    pub properties: Vec<(&'static str, Arc<str>)>,
}

/// A chain, so that a setting is small however deep it lies.
pub struct Layer {
    pub name: Arc<str>,
    pub outer: Option<Arc<Self>>,
}

impl Setting {
    /// From the innermost outwards.
    pub fn layers(&self) -> impl Iterator<Item = &Arc<str>> {
        std::iter::successors(self.layer.as_deref(), |layer| layer.outer.as_deref()).map(|layer| &layer.name)
    }
}

/// Follows the elements around the features.
pub trait Surroundings: Send {
    fn step(&mut self, step: &Step);

    /// That of an element of this name and parent, unless it is no feature here.
    fn setting(&self, name: &str, parent: &str) -> Option<Setting>;
}

impl Feature {
    pub fn start(&mut self, line: u32) {
        (self.line, self.height) = (line, 0);
        self.text.clear();
        self.lengths.clear();
    }

    /// Hands it over, and keeps the room for the next one's properties.
    pub fn finish(&mut self) -> Self {
        let geometry = std::mem::take(&mut self.geometry);
        Self { text: self.text.clone(), lengths: self.lengths.clone(), geometry, ..*self }
    }

    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.text.len()
            + size_of_val(&self.lengths[..])
            + size_of_val(&self.geometry.vertices[..])
    }

    /// Of two values with one key, the first counts.
    pub fn set(&mut self, key: &str, text: &str) {
        let (key, text) = (trim(key), trim(text));
        if !key.is_empty() && !text.is_empty() && self.lengths.len() < limits::COLUMNS {
            self.text.extend([key, text]);
            self.lengths.push([key.len(), text.len()]);
        }
    }

    /// The keys and values: its own, and then its setting's.
    pub fn properties<'a>(&'a self, setting: &'a Setting) -> impl Iterator<Item = (&'a str, &'a str)> {
        let mut rest = self.text.as_str();
        let own = self.lengths.iter().map(move |&[key, value]| {
            let property;
            (property, rest) = rest.split_at(key + value);
            property.split_at(key)
        });
        let shared = setting.properties.iter().map(|(key, value)| (*key, trim(value)));
        own.chain(shared.filter(|(_, value)| !value.is_empty()))
    }

    pub fn push_vertex(&mut self, longitude: &str, latitude: &str) -> Result<()> {
        let [x, y] = [longitude, latitude].map(trim).map(|text| {
            let flaw = if text.is_empty() { Flaw::Missing } else { Flaw::NotANumber };
            number::parse_plain(text).or_else(|| {
                self.geometry.fail(flaw, text);
                None
            })
        });
        self.geometry.vertices.extend(x.zip(y).map(<[f64; 2]>::from));
        let count = self.geometry.vertices.len();
        Ok(if count.is_power_of_two() { limits::check_vertices(2 * count) } else { Ok(()) }?)
    }
}
