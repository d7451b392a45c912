//! What GPX and KML have in common: features with properties and a geometry, in named layers.

use std::rc::Rc;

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
    /// The keys and values end to end, and the length of each.
    text: String,
    lengths: Vec<[usize; 2]>,
    pub geometry: Geometry,
}

/// What a feature takes from the elements around it.
pub struct Inherited {
    /// From the outermost inwards.
    pub layers: Vec<Rc<str>>,
    pub properties: Vec<(&'static str, Rc<str>)>,
    /// If it is a vertex: the number of its route or track, which the first property names, and that of its piece.
    pub path: Option<[usize; 2]>,
}

/// What the tags of GPX or of KML mean.
pub trait Format {
    /// The names of the elements that are features.
    fn features(&self) -> &'static [&'static str];

    fn step_around(&mut self, step: &Step);

    /// Takes a feature's own tags, whose depth is 0, and those inside it.
    fn step_inside(&mut self, step: &Step, feature: &mut Feature) -> Result<()>;

    /// For an element of this name and parent, unless it is no feature there.
    fn inherited(&self, name: &str, parent: &str) -> Option<Inherited>;
}

impl Feature {
    pub fn start(&mut self, line: u32) {
        self.line = line;
        self.text.clear();
        self.lengths.clear();
        self.geometry.clear();
    }

    /// Of two values with one key, the first counts.
    pub fn set(&mut self, key: &str, text: &str) {
        let (key, text) = (trim(key), trim(text));
        if !key.is_empty() && !text.is_empty() && self.lengths.len() < limits::COLUMNS {
            self.text.extend([key, text]);
            self.lengths.push([key.len(), text.len()]);
        }
    }

    /// The keys and values: its own, and then those that it inherits.
    pub fn properties<'a>(&'a self, inherited: &'a Inherited) -> impl Iterator<Item = (&'a str, &'a str)> {
        let mut rest = self.text.as_str();
        let own = self.lengths.iter().map(move |&[key, value]| {
            let property;
            (property, rest) = rest.split_at(key + value);
            property.split_at(key)
        });
        own.chain(inherited.properties.iter().map(|(key, value)| (*key, &**value)))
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
