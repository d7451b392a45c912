//! GPX and KML. A first pass finds the layers and the keys, and the next reads the rows.

mod chunks;
mod document;
mod feature;
mod gpx;
mod kml;
mod scanner;
mod tags;
pub mod walk;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8};

use super::keys::{Keys, Property};
use super::layers;
use crate::input::bytes::text::Text;
use crate::input::error::{Result, counted, listed};
use crate::input::evidence::Evidence;
use crate::input::facilities::intake::{self, Rows};
use crate::input::facilities::parallel;
use crate::input::facilities::table::Table;
use crate::input::layout::Heading;
use crate::input::limits;
use crate::input::options::Options;
use crate::input::rows::record::{CellKind, Record, Separator};
use document::{Document, Outline, Run};

/// What a pass finds among the features, or among those of one layer.
struct Survey<'a> {
    outline: Outline,
    layers: Vec<Arc<str>>,
    /// The features in each layer, and in all.
    counts: HashMap<Arc<str>, usize>,
    total: usize,
    keys: Keys<'a>,
}

/// The code page that the declaration names. Many a file claims UTF-8 falsely, so that is left to be seen.
pub fn declared_encoding(head: &[u8]) -> Option<&'static str> {
    let declaration = head.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let label = str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    let encoding = Encoding::for_label(label.as_bytes())?;
    (encoding != UTF_8 && encoding.is_ascii_compatible()).then_some(encoding.name())
}

pub fn read(text: &mut Text, options: Options) -> Result<Table> {
    let Survey { outline, layers: names, counts, total, keys } = survey(text, None, options)?;
    let (mut evidence, wanted) = (Evidence::default(), options.args.layer.as_deref());
    // A KML document shows all its folders at once, but a waypoint is no part of a track.
    let layer = if outline.is_gpx || (wanted.is_some() && !names.is_empty()) {
        Some(&names[layers::choose(&names, wanted, &mut evidence)?]).filter(|_| wanted.is_some())
    } else {
        if counts.values().any(|&count| count < total) {
            evidence.note(format!("read every folder; --layer can name one of {}", listed(&names)));
        }
        None
    };
    let keys = if layer.is_some() { survey(text, layer, options)?.keys } else { keys };
    if let Some(line) = outline.links.first().filter(|_| layer.is_none()) {
        let links = counted(outline.links.len(), "link");
        evidence.doubt(
            format!("did not follow {links} to other KML (first line {line})"),
            "fetch it and read it too",
        );
    }
    intake::read(options, Separator::Delimiter(b','), |intake| {
        intake.heading = Some(Heading::of_layer(keys.names.clone(), None));
        intake.evidence = evidence;
        let mut next = 1;
        let pieces = Document::new(text.blocks()?).map(|runs| {
            let (runs, first) = (runs?, next);
            next += in_layer(&runs, layer).map(|run| run.features.len() as u32).sum::<u32>();
            Ok((runs, first))
        });
        intake.push_pieces(pieces, |(runs, first), rows| fill(in_layer(&runs, layer), first, &keys, rows))
    })
}

fn in_layer<'a>(runs: &'a [Run], layer: Option<&Arc<str>>) -> impl Iterator<Item = &'a Run> {
    runs.iter().filter(move |run| layer.is_none_or(|layer| run.setting.layers().any(|own| own == layer)))
}

fn survey<'a>(text: &mut Text, layer: Option<&Arc<str>>, options: Options<'a>) -> Result<Survey<'a>> {
    let (mut layers, mut counts, mut total) = (Vec::new(), HashMap::new(), 0);
    let (mut document, mut keys) = (Document::new(text.blocks()?), Keys::new(options));
    let summarise = |runs: Vec<Run>| {
        let sizes = in_layer(&runs, layer).map(|run| (run.setting.clone(), run.features.len()));
        Ok((Vec::from_iter(sizes), distinct_keys(in_layer(&runs, layer))))
    };
    parallel::in_order(&mut document, summarise, |(sizes, own_keys)| {
        own_keys.iter().for_each(|key| keys.learn(key));
        for (setting, size) in sizes {
            total += size;
            for name in Vec::from_iter(setting.layers()).into_iter().rev() {
                if let Some(count) = counts.get_mut(name) {
                    *count += size;
                } else if layers.len() < limits::LAYERS {
                    counts.insert(name.clone(), size);
                    layers.push(name.clone());
                }
            }
        }
        Ok(())
    })?;
    Ok(Survey { outline: document.outline, layers, counts, total, keys })
}

/// In the order in which they first come.
fn distinct_keys<'a>(runs: impl Iterator<Item = &'a Run>) -> Vec<String> {
    let properties = runs.flat_map(|run| run.features.iter().flat_map(|own| own.properties(&run.setting)));
    let mut seen = HashSet::new();
    properties.filter(|(key, _)| seen.insert(*key)).map(|(key, _)| key.to_owned()).collect()
}

/// Pushes a row for each feature. They are numbered from `first`.
fn fill<'a>(runs: impl Iterator<Item = &'a Run>, first: u32, keys: &Keys, rows: &mut Rows) -> Result<()> {
    let features = runs.flat_map(|run| run.features.iter().map(|feature| (feature, &run.setting)));
    let property = |(key, text): (&'a str, &'a str)| Property {
        key: key.into(),
        text: text.into(),
        kind: CellKind::Text,
    };
    let mut properties = Vec::new();
    for (number, (feature, setting)) in (first..).zip(features) {
        properties.clear();
        properties.extend(feature.properties(setting).map(property));
        let (line, cells, geometry) = (feature.line, keys.cells(&properties), Some(&feature.geometry));
        rows.push(&Record { line, cells, geometry, number: Some(number), ..Record::default() })?;
    }
    Ok(())
}
