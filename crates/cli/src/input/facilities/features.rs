//! Turns features into facilities. Each has properties of its own, so there is no header to go by.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::collector::Collector;
use super::findings::{Findings, Remark};
use super::stretch::{Stretch, Weight};
use super::table::Table;
use crate::input::cells::angle::{self, Angle};
use crate::input::cells::crs;
use crate::input::cells::flaw::Flaw;
use crate::input::cells::geojson::{Fault, Geometry};
use crate::input::error::{Result, escaped, listed, quoted, refuse};
use crate::input::layout::context::Context;
use crate::input::layout::header::is_called;
use crate::input::layout::weight;
use crate::input::options::Options;
use crate::input::rows::record::{Cell, CellKind};
use crate::request::{AngleUnit, Order};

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
    options: Options<'a>,
    stretch: Stretch,
    collector: Collector<'a>,
    count: usize,
    vertices: Vec<[Angle; 2]>,
    /// The properties that gave a weight, a name and a group, once some feature has had them.
    found: [Option<String>; 3],
    /// What was found so far, were it to turn out that the features need weights.
    findings_if_weighted: Findings,
    seen_names: Vec<String>,
    has_unused_w: bool,
}

impl<'a> Features<'a> {
    pub fn new(options: Options<'a>) -> Result<Self> {
        let args = options.args;
        if args.lat.is_some()
            || args.lon.is_some()
            || args.angle_unit.is_some_and(|unit| unit != AngleUnit::Deg)
        {
            refuse!("GeoJSON has degrees in its geometry, so --lat, --lon and --angle-unit do not apply");
        }
        Ok(Self {
            options,
            collector: Collector::new(args, Context::stated("GeoJSON puts longitude first")),
            has_unused_w: false,
            stretch: Stretch::default(),
            count: 0,
            vertices: Vec::new(),
            found: Default::default(),
            findings_if_weighted: Findings::default(),
            seen_names: Vec::new(),
        })
    }

    pub fn add(&mut self, feature: &Feature) -> Result<()> {
        self.count += 1;
        feature.geometry.iter().flat_map(Geometry::systems).try_for_each(crs::check_member)?;
        let [weight, name, group] = self.look_up(feature)?;
        let (line, number) = (feature.line, self.count);
        let place = |part: &str| format!("feature {number}, {part}");

        self.vertices.clear();
        let has_edges = match &feature.geometry {
            Some(geometry) => geometry.vertices(&mut self.vertices),
            None if feature.lacks_geometry => Err((Flaw::Missing, String::new())),
            None => Ok(false),
        };
        let has_edges = match has_edges.and_then(|has_edges| self.check_vertices().map(|()| has_edges)) {
            Ok(has_edges) => has_edges,
            Err((flaw, value)) => {
                for findings in [&mut self.stretch.findings, &mut self.findings_if_weighted] {
                    findings.fault(line, flaw, || (place("geometry"), value.clone()));
                }
                return Ok(());
            }
        };
        if let [[latitude, longitude]] = self.vertices[..]
            && self.options.args.is_missing(latitude.degrees, longitude.degrees)
        {
            self.stretch.findings.remark(line, Remark::Placeholder);
            self.findings_if_weighted.remark(line, Remark::Placeholder);
            return Ok(());
        }
        let weight = match &self.found[0] {
            _ if self.vertices.is_empty() => {
                self.findings_if_weighted.remark(line, Remark::NullGeometry);
                Weight::ONE
            }
            None => {
                self.findings_if_weighted.fault(line, Flaw::Missing, || (place("weight"), String::new()));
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
                    self.options.args.decimal,
                ) {
                    Ok(weight) => weight,
                    Err(flaw) => {
                        let locate =
                            || (place(&format!("property {}", escaped(property, 60))), text.into_owned());
                        self.stretch.findings.fault(line, flaw, locate);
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
        if self.stretch.is_full() { self.collector.absorb(std::mem::take(&mut self.stretch)) } else { Ok(()) }
    }

    fn check_vertices(&self) -> std::result::Result<(), Fault> {
        let is_placeholder = |[latitude, longitude]: &&[Angle; 2]| {
            self.vertices.len() == 1 && self.options.args.is_missing(latitude.degrees, longitude.degrees)
        };
        self.vertices.iter().filter(|angles| !is_placeholder(angles)).try_for_each(|&angles| {
            angle::check(angles).map_err(|(which, flaw)| (flaw, angles[which].degrees.to_string()))
        })
    }

    /// The feature's weight, name and group.
    fn look_up<'f>(&mut self, feature: &'f Feature) -> Result<[Option<&'f RawValue>; 3]> {
        for (name, _) in feature.properties.iter().take(NAMES_KEPT) {
            if self.count <= NAMES_KEPT && !self.seen_names.contains(name) {
                self.seen_names.push(name.clone());
            }
        }
        let args = self.options.args;
        let weight =
            match args.weight.as_deref().map_or(weight::NAMES.map(|name| feature.property(name)), |name| {
                [feature.property(name), None]
            }) {
                [named, Some(_)] if weight::is_w_taken(|name| feature.property(name).is_some()) => {
                    self.has_unused_w |= named.is_none();
                    named
                }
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
            self.collector = Collector::new(args, self.collector.context.clone());
            self.stretch =
                Stretch { findings: std::mem::take(&mut self.findings_if_weighted), ..Stretch::default() };
        }
        let name = feature.property(args.name.as_deref().unwrap_or("name"));
        let properties = [weight, name, self.options.group_by.and_then(|wanted| feature.property(wanted))];
        for (found, property) in self.found.iter_mut().zip(properties) {
            if found.is_none() {
                *found = property.map(|(name, _)| name.to_owned());
            }
        }
        Ok(properties.map(|property| property.map(|(_, value)| value)))
    }

    pub fn finish(mut self) -> Result<Table> {
        let args = self.options.args;
        let asked = [
            ("--weight", args.weight.as_deref().filter(|wanted| *wanted != weight::NONE)),
            ("--name", args.name.as_deref()),
            ("--group-by", self.options.group_by),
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
        let evidence = &mut self.collector.context.evidence;
        evidence.note(note);
        if args.order == Some(Order::LatLon) {
            evidence.note("--order was not used, since GeoJSON puts longitude first");
        }
        if self.has_unused_w {
            weight::doubt_w(evidence);
        }
        self.collector.absorb(self.stretch)?;
        self.collector.finish()
    }
}
