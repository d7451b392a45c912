//! Features with typed fields, in layers.

use std::borrow::Cow;

use serde::{Serialize, Serializer};

use crate::output::geometry::Geometry;

/// It has its type even where it has no value.
#[derive(Clone, Serialize)]
#[serde(untagged)]
pub enum Field<'a> {
    Real(Option<f64>),
    Integer(Option<i64>),
    Boolean(bool),
    Text(Option<Cow<'a, str>>),
}

/// Each after its name. All the features of a layer have the same.
#[derive(Clone, Default)]
pub struct Fields<'a>(pub Vec<(Cow<'a, str>, Field<'a>)>);

#[derive(Clone)]
pub struct Feature<'a> {
    pub geometry: Geometry,
    pub fields: Fields<'a>,
}

/// Its features are made as they are asked for, since there may be millions.
pub struct Layer<'a> {
    pub name: &'static str,
    /// Whether it has points as well as lines, as where some of several arcs have no length.
    #[cfg_attr(not(feature = "geopackage"), expect(dead_code))]
    pub is_mixed: bool,
    count: usize,
    feature: Box<dyn Fn(usize) -> Feature<'a> + 'a>,
}

impl<'a> Layer<'a> {
    pub fn new(name: &'static str, count: usize, feature: impl Fn(usize) -> Feature<'a> + 'a) -> Self {
        Self { name, is_mixed: false, count, feature: Box::new(feature) }
    }

    /// `None` if there are no features.
    pub fn of(name: &'static str, features: Vec<Feature<'a>>) -> Option<Self> {
        let (count, points) = (
            features.len(),
            features.iter().filter(|own| matches!(own.geometry, Geometry::Point(_))).count(),
        );
        let is_mixed = (1..count).contains(&points);
        (count > 0).then(|| Self { is_mixed, ..Self::new(name, count, move |index| features[index].clone()) })
    }

    /// There is at least one.
    pub fn features(&self) -> impl Iterator<Item = Feature<'a>> {
        (0..self.count).map(&self.feature)
    }
}

impl<'a> Fields<'a> {
    pub fn with(mut self, name: impl Into<Cow<'a, str>>, field: Field<'a>) -> Self {
        self.0.push((name.into(), field));
        self
    }

    pub fn real(self, name: &'static str, value: impl Into<Option<f64>>) -> Self {
        self.with(name, Field::Real(value.into()))
    }

    pub fn integer(self, name: &'static str, value: impl Into<Option<usize>>) -> Self {
        self.with(name, Field::Integer(value.into().map(|value| value as i64)))
    }

    pub fn text(self, name: &'static str, value: Option<impl Into<Cow<'a, str>>>) -> Self {
        self.with(name, Field::Text(value.map(Into::into)))
    }

    /// For a choice, as the JSON result spells it.
    pub fn word(self, name: &'static str, choice: impl Serialize) -> Self {
        let word = serde_json::to_value(choice).ok().and_then(|word| word.as_str().map(str::to_owned));
        self.text(name, word)
    }

    pub fn then(mut self, others: Self) -> Self {
        self.0.extend(others.0);
        self
    }
}

impl Serialize for Fields<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, field)| (name, field)))
    }
}
