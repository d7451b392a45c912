//! GPX and KML. A first pass finds the layers and the keys, and the next reads the rows.

mod document;
mod feature;
mod gpx;
mod kml;
pub mod walk;

use encoding_rs::{Encoding, UTF_8};

use super::keys::{Keys, Property};
use super::layers;
use crate::input::bytes::text::Text;
use crate::input::cells::geometry::Role;
use crate::input::error::{Result, counted, listed};
use crate::input::evidence::Evidence;
use crate::input::facilities::intake;
use crate::input::facilities::table::Table;
use crate::input::layout::Heading;
use crate::input::options::Options;
use crate::input::rows::record::{CellKind, Record, RecordKind, Separator};
use document::{Outline, for_each_feature};

/// The code page that the declaration names. Many a file claims UTF-8 falsely, so that is left to be seen.
pub fn declared_encoding(head: &[u8]) -> Option<&'static str> {
    let declaration = head.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let label = str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    let encoding = Encoding::for_label(label.as_bytes())?;
    (encoding != UTF_8 && encoding.is_ascii_compatible()).then_some(encoding.name())
}

pub fn read(text: &mut Text, options: Options) -> Result<Table> {
    let (outline, keys) = find_keys(text, None, options)?;
    let names = &outline.layers;
    let (mut evidence, wanted) = (Evidence::default(), options.args.layer.as_deref());
    // A KML document shows all its folders at once, but a waypoint is no part of a track.
    let layer = if outline.is_gpx || (wanted.is_some() && !names.is_empty()) {
        Some(&*names[layers::choose(names, wanted, &mut evidence)?]).filter(|_| wanted.is_some())
    } else {
        if outline.is_divided {
            evidence.note(format!("read every folder; --layer can name one of {}", listed(names)));
        }
        None
    };
    let keys = if layer.is_some() { find_keys(text, layer, options)?.1 } else { keys };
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
        let (mut count, mut path) = (0, None);
        for_each_feature(text.blocks()?, layer, &mut |feature, inherited| {
            let properties = feature.properties(inherited).map(|(key, text)| Property {
                key: key.into(),
                text: text.into(),
                kind: CellKind::Text,
            });
            let properties = Vec::from_iter(properties);
            let (line, cells, geometry) = (feature.line, keys.cells(&properties), Some(&feature.geometry));
            count += 1;
            // A track's pieces are lines of their own, but one subgroup.
            let own =
                inherited.path.map(|[track, piece]| [track, if options.wants_shapes { piece } else { 0 }]);
            let wants_runs = options.wants_shapes || options.args.subgrouping.is_some();
            if wants_runs && std::mem::replace(&mut path, own) != path {
                let raw = inherited.properties.first().map_or("", |(_, name)| name);
                intake.push(&Record { line, kind: RecordKind::Run(Role::Line), raw, ..Record::default() })?;
            }
            intake.push(&Record { line, cells, geometry, number: Some(count), ..Record::default() })
        })?;
        Ok(())
    })
}

fn find_keys<'a>(text: &mut Text, layer: Option<&str>, options: Options<'a>) -> Result<(Outline, Keys<'a>)> {
    let mut keys = Keys::new(options);
    let outline = for_each_feature(text.blocks()?, layer, &mut |feature, inherited| {
        feature.properties(inherited).for_each(|(key, _)| keys.learn(key));
        Ok(())
    })?;
    Ok((outline, keys))
}
