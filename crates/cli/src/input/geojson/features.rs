//! Turns features into facilities, with their weights, names and groups.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::geometry::Geometry;
use crate::input::Request;
use crate::input::cells::angle::Angle;
use crate::input::collector::{self, Collector, Context};
use crate::input::columns::WEIGHT_NAMES;
use crate::input::columns::select::is_called;
use crate::input::error::{Result, escaped, listed, quoted, refuse};
use crate::input::findings::{Findings, Remark};
use crate::input::problem::Problem;
use crate::input::record::{Cell, CellKind};
use crate::input::stretch::{Stretch, Weight};
use crate::input::table::Table;

/// How many properties' names are remembered, to list when a flag names none of them.
const NAMES_KEPT: usize = 50;

#[derive(Default)]
pub struct Feature {
    pub line: u32,
    pub id: Option<Box<RawValue>>,
    pub properties: Vec<(String, Box<RawValue>)>,
    pub geometry: Option<Geometry>,
    /// Whether the member is absent, which is not the same as null.
    pub lacks_geometry: bool,
}

impl Feature {
    /// A property by its exact name, or else in any case. `id` may be the feature's own.
    fn property(&self, wanted: &str) -> Option<(&str, &RawValue)> {
        let mut properties = self.properties.iter().map(|(name, value)| (name.as_str(), &**value));
        let exact = properties.clone().find(|(name, _)| *name == wanted);
        let own_id = || self.id.as_deref().filter(|_| wanted == "id").map(|id| ("id", id));
        exact.or_else(|| properties.find(|(name, _)| is_called(name, wanted))).or_else(own_id)
    }
}

/// A value as text: a string without its quotes, nothing for null, and anything else as written.
fn text_of(value: &RawValue) -> Cow<'_, str> {
    match value.get() {
        "null" => "".into(),
        json if json.starts_with('"') => serde_json::from_str::<String>(json).map_or(json.into(), Cow::Owned),
        json => json.into(),
    }
}

pub struct Features<'a> {
    request: Request<'a>,
    stretch: Stretch,
    count: usize,
    vertices: Vec<[Angle; 2]>,
    /// The properties that gave a weight, a name and a group, once some feature has had them.
    found: [Option<String>; 3],
    /// What was found so far, were it to turn out that the features need weights.
    findings_if_weighted: Findings,
    seen_names: Vec<String>,
}

impl<'a> Features<'a> {
    pub(in crate::input) fn new(request: Request<'a>) -> Self {
        Self {
            request,
            stretch: Stretch::default(),
            count: 0,
            vertices: Vec::new(),
            found: Default::default(),
            findings_if_weighted: Findings::default(),
            seen_names: Vec::new(),
        }
    }

    pub fn add(&mut self, feature: &Feature) -> Result<()> {
        self.count += 1;
        feature.geometry.iter().flat_map(Geometry::systems).try_for_each(super::check_system)?;
        let [weight, name, group] = self.look_up(feature)?;
        let (line, number) = (feature.line, self.count);
        let place = |part: &str| format!("feature {number}, {part}");

        self.vertices.clear();
        let has_edges = match &feature.geometry {
            Some(geometry) => geometry.vertices(&mut self.vertices),
            None if feature.lacks_geometry => Err((Problem::Missing, String::new())),
            None => Ok(false),
        };
        let has_edges = match has_edges {
            Ok(has_edges) => has_edges,
            Err((problem, value)) => {
                for findings in [&mut self.stretch.findings, &mut self.findings_if_weighted] {
                    findings.fault(line, problem, || (place("geometry"), value.clone()));
                }
                return Ok(());
            }
        };
        let weight = match &self.found[0] {
            _ if self.vertices.is_empty() => {
                self.findings_if_weighted.remark(line, Remark::NullGeometry);
                Weight::ONE
            }
            None => {
                self.findings_if_weighted.fault(line, Problem::Missing, || (place("weight"), String::new()));
                Weight::ONE
            }
            Some(property) => {
                let text = weight.map(text_of).unwrap_or_default();
                let kind = if weight.is_some_and(|value| value.get().starts_with('"')) {
                    CellKind::Text
                } else {
                    CellKind::Number
                };
                match self.stretch.read_weight(
                    line,
                    Cell { kind, ..Cell::plain(&text) },
                    self.request.args.decimal,
                ) {
                    Ok(weight) => weight,
                    Err(problem) => {
                        let locate =
                            || (place(&format!("property {}", escaped(property, 60))), text.into_owned());
                        self.stretch.findings.fault(line, problem, locate);
                        return Ok(());
                    }
                }
            }
        };
        if has_edges && !self.vertices.is_empty() {
            self.stretch.findings.remark(line, Remark::Vertices);
        }
        let [name, group] = [name, group].map(|value| value.map(text_of).unwrap_or_default());
        self.stretch.label(&name, &group);
        self.stretch.push(line, &self.vertices, weight);
        collector::check_count(self.stretch.part.rows.len())
    }

    /// The feature's weight, name and group.
    fn look_up<'f>(&mut self, feature: &'f Feature) -> Result<[Option<&'f RawValue>; 3]> {
        for (name, _) in feature.properties.iter().take(NAMES_KEPT) {
            if self.count <= NAMES_KEPT && !self.seen_names.contains(name) {
                self.seen_names.push(name.clone());
            }
        }
        let args = self.request.args;
        let weight =
            match args.weight.as_deref().map_or(WEIGHT_NAMES.map(|name| feature.property(name)), |name| {
                [feature.property(name), None]
            }) {
                [Some((one, _)), Some((other, _))] => {
                    refuse!(
                        "the properties {} and {} could both be the weight; pass --weight",
                        quoted(one),
                        quoted(other)
                    )
                }
                [one, other] => one.or(other),
            };
        if weight.is_some() && self.found[0].is_none() {
            // Every feature so far lacked the weight that this one has.
            self.stretch =
                Stretch { findings: std::mem::take(&mut self.findings_if_weighted), ..Stretch::default() };
        }
        let name = feature.property(args.name.as_deref().unwrap_or("name"));
        let properties = [weight, name, self.request.group_by.and_then(|wanted| feature.property(wanted))];
        for (found, property) in self.found.iter_mut().zip(properties) {
            if found.is_none() {
                *found = property.map(|(name, _)| name.to_owned());
            }
        }
        Ok(properties.map(|property| property.map(|(_, value)| value)))
    }

    pub fn finish(self) -> Result<Table> {
        let args = self.request.args;
        let asked = [
            ("--weight", args.weight.as_deref()),
            ("--name", args.name.as_deref()),
            ("--group-by", self.request.group_by),
        ];
        let mut note = "GeoJSON positions: longitude and then latitude".to_owned();
        for ((flag, wanted), found) in asked.into_iter().zip(&self.found) {
            match (wanted, found) {
                (Some(wanted), None) if self.count > 0 => {
                    refuse!(
                        "{flag} {}: no feature has that property; the properties are {}",
                        quoted(wanted),
                        listed(&self.seen_names)
                    )
                }
                (_, Some(property)) if flag != "--group-by" => {
                    note += &format!(", {} from property {}", &flag[2..], quoted(property))
                }
                _ => {}
            }
        }
        let mut collector = Collector::new(args, Context::fixed("GeoJSON puts longitude first", vec![note]));
        collector.absorb(self.stretch)?;
        collector.finish()
    }
}
