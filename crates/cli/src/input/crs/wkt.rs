//! Well-known text as a tree, for what its translator into PROJ strings does not tell.

use std::{fmt, io};

use proj4wkt::parser::{self, Attribute, Processor};

use crate::input::limits;

/// Such as `UNIT["metre",1,ID["EPSG",9001]]`. Its values keep their quotes.
#[derive(Clone, Default, PartialEq)]
pub struct Node {
    pub keyword: String,
    pub values: Vec<String>,
    pub children: Vec<Node>,
}

struct Planter;

impl<'a> Processor<'a> for Planter {
    type Err = io::Error;
    type Output = Node;

    fn process<I>(&self, keyword: &str, _depth: usize, attributes: I) -> io::Result<Node>
    where
        I: Iterator<Item = Attribute<'a, Node>>,
    {
        let mut node = Node { keyword: keyword.to_ascii_uppercase(), ..Node::default() };
        attributes.for_each(|attribute| match attribute {
            Attribute::Quoted(text) => node.values.push(format!("\"{text}\"")),
            Attribute::Number(text) | Attribute::Label(text) => node.values.push(text.to_owned()),
            Attribute::Keyword(_, child) => node.children.push(child),
        });
        Ok(node)
    }
}

impl Node {
    /// Esri puts a system of heights after the other with nothing round the two, so any text is read as a compound.
    pub fn parse(text: &str) -> Option<Self> {
        // The parser recurses. A bracket in a name could hide some depth, so all are counted.
        let is_short = text.matches('[').count() <= 4 * limits::NESTING;
        is_short.then(|| parser::parse(&format!("COMPOUNDCRS[{text}]"), &Planter).ok())?
    }

    /// The first child whose keyword ends in one of these ways.
    pub fn child(&self, endings: &[&str]) -> Option<&Self> {
        self.children.iter().find(|child| endings.iter().any(|ending| child.keyword.ends_with(ending)))
    }

    pub fn all(&self, keyword: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.keyword == keyword)
    }

    /// A copy that lacks a node, at any depth.
    pub fn without(&self, node: &Self) -> Self {
        let children = self.children.iter().filter(|child| *child != node).map(|child| child.without(node));
        Self { keyword: self.keyword.clone(), values: self.values.clone(), children: children.collect() }
    }

    pub fn value(&self, index: usize) -> &str {
        self.values.get(index).map_or("", |value| value.trim_matches('"'))
    }

    /// Its name in small letters and digits.
    pub fn key(&self) -> String {
        self.value(0).to_ascii_lowercase().replace(|mark: char| !mark.is_ascii_alphanumeric(), "")
    }

    pub fn number(&self) -> Option<f64> {
        self.value(1).parse().ok()
    }

    /// The size of its unit, in metres or radians.
    pub fn unit(&self) -> Option<f64> {
        self.child(&["UNIT"]).filter(|unit| unit.keyword != "LINUNIT")?.number()
    }

    pub fn code(&self) -> Option<u32> {
        let id =
            self.all("ID").chain(self.all("AUTHORITY")).find(|id| ["epsg", "esri"].contains(&&*id.key()));
        id?.value(1).parse().ok()
    }
}

impl fmt::Display for Node {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let parts = self.values.iter().cloned().chain(self.children.iter().map(Self::to_string));
        write!(out, "{}[{}]", self.keyword, Vec::from_iter(parts).join(","))
    }
}
