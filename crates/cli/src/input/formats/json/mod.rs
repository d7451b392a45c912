//! GeoJSON and JSON records. Each object is a row.
//!
//! The first objects give the header. A file is read again if a later key, or a `crs` after the
//! features, turns out to count.

mod lists;
mod objects;
mod piece;
mod rows;

use super::keys::Keys;
use super::layers;
use crate::input::bytes::blocks::BLOCK_BYTES;
use crate::input::bytes::source::Source;
use crate::input::bytes::text::Text;
use crate::input::cells::json::{Members, text_of};
use crate::input::crs;
use crate::input::error::{OGR_ADVICE, Result, listed, refuse};
use crate::input::evidence::Evidence;
use crate::input::facilities::intake::{self, Rows};
use crate::input::facilities::parallel;
use crate::input::facilities::table::Table;
use crate::input::layout::{Heading, SAMPLE_ROWS};
use crate::input::options::Options;
use crate::input::rows::record::{Record, Separator};
use objects::Objects;
use piece::{Piece, Place};
use rows::{Dialect, Row};

struct Reading<'a> {
    options: Options<'a>,
    keys: Keys<'a>,
    dialect: Dialect,
    system: Option<String>,
    /// The line on which the text starts, and what was said of it, if it is a list under a key.
    list: Option<(u32, Evidence)>,
}

pub fn read(text: &mut Text, options: Options) -> Result<Table> {
    Reading::new(options).read(text)
}

impl<'a> Reading<'a> {
    fn new(options: Options<'a>) -> Self {
        Self { options, keys: Keys::new(options), dialect: Dialect::Records, system: None, list: None }
    }

    fn objects<'t>(&self, text: &'t mut Text) -> Result<Objects<'t>> {
        let mut blocks = text.blocks()?;
        blocks.next_line = self.list.as_ref().map_or(1, |(line, _)| *line);
        Ok(Objects::new(blocks))
    }

    fn read(mut self, text: &mut Text) -> Result<Table> {
        let (mut objects, mut first, mut count) = (self.objects(text)?, Vec::new(), 0);
        while count < SAMPLE_ROWS
            && let Some(piece) = objects.next().transpose()?
        {
            count += piece.objects.len();
            first.push(piece);
        }
        self.system = first.last().and_then(|piece| piece.system.clone()).or(self.system);
        let sample: Vec<_> = first.iter().flat_map(Piece::objects).take(SAMPLE_ROWS).collect();
        if let [(json, place)] = sample[..]
            && !objects.scanner.has_arrays
            && let Some(table) = self.read_list(json, place)?
        {
            return Ok(table);
        }
        self.learn(&sample)?;
        let table = self.read_rows(first.into_iter().map(Ok).chain(&mut objects));
        // A refusal may come before the key or the system that would lift it.
        if table.is_err() {
            drop(objects);
            objects = self.objects(text)?;
            if parallel::in_order(&mut objects, |piece| piece.text.len(), |piece| self.fill(&piece, None), Ok)
                .is_err()
            {
                return table;
            }
        }
        let system = only_system(&objects.scanner.systems)?.or(self.system.clone());
        drop(objects);
        if !self.keys.learn_late() && system == self.system {
            return table;
        }
        drop(table);
        self.system = system;
        self.read_rows(self.objects(text)?)
    }

    /// Reads the list of records in an object that is the whole file, if it has one.
    fn read_list(&self, json: &str, place: Place) -> Result<Option<Table>> {
        let members: Members = place.parse(json)?;
        if members.get("type").is_some_and(|kind| text_of(kind) == "Topology") {
            refuse!("this is TopoJSON; {OGR_ADVICE}");
        }
        let wanted = self.options.args.layer.as_deref();
        let lists = if self.list.is_some() { Vec::new() } else { lists::find(&members, place, self.options) };
        if lists.is_empty() {
            return Ok(None);
        }
        let (names, mut evidence): (Vec<_>, _) =
            (lists.iter().map(|list| &list.path).collect(), Evidence::default());
        let list = lists[layers::choose(&names, wanted, &mut evidence)?].json;
        let before = &json[..list.as_ptr().addr() - json.as_ptr().addr()];
        let line = place.line + before.matches('\n').count() as u32;
        let reading = Self {
            system: objects::system_of(&members),
            list: Some((line, evidence)),
            ..Self::new(self.options)
        };
        let mut text = Text::new(Source::new(Box::new(list.as_bytes()))?, None, None, BLOCK_BYTES)?;
        reading.read(text.keep()?).map(Some)
    }

    fn learn(&mut self, sample: &[(&str, Place)]) -> Result<()> {
        if sample.is_empty() {
            refuse!("no facilities: there are no features or records");
        }
        if sample
            .iter()
            .any(|(json, place)| place.parse(json).is_ok_and(|members| rows::is_geojson(&members)))
        {
            self.dialect = Dialect::GeoJson { wants_id: self.keys.is_wanted("id") };
        }
        let mut row = Row::default();
        for &(json, place) in sample {
            row.read(json, place, self.dialect)?;
            row.properties.iter().for_each(|property| self.keys.learn(&property.key));
        }
        Ok(())
    }

    fn read_rows(&self, pieces: impl Iterator<Item = Result<Piece>> + Send) -> Result<Table> {
        let (names, system) = (self.keys.names.clone(), self.system.clone());
        intake::read(self.options, Separator::Delimiter(b','), |intake| {
            intake.heading = Some(match self.dialect {
                Dialect::GeoJson { .. } => {
                    Heading { wants_exact_name: true, ..Heading::of_layer(names, system) }
                }
                Dialect::Records => Heading { is_keyed: true, system, ..Heading::declared(names, None) },
            });
            intake.evidence = self.list.clone().unwrap_or_default().1;
            intake.push_pieces(pieces, |piece| piece.text.len(), |piece, rows| self.fill(&piece, Some(rows)))
        })
    }

    /// With no rows to fill, it only notes the late keys.
    fn fill(&self, piece: &Piece, mut rows: Option<&mut Rows>) -> Result<()> {
        let mut row = Row::default();
        for (json, place) in piece.objects() {
            if row.read(json, place, self.dialect)? {
                let geometry = matches!(self.dialect, Dialect::GeoJson { .. }).then_some(&row.geometry);
                let (line, number, cells) =
                    (place.line, Some(place.number), self.keys.cells(&row.properties));
                let record = Record { line, cells, geometry, number, ..Record::default() };
                rows.as_mut().map_or(Ok(()), |rows| rows.push(&record))?;
            }
        }
        Ok(())
    }
}

/// The system of all the collections in a file.
fn only_system(systems: &[Option<String>]) -> Result<Option<String>> {
    match systems {
        [system] => Ok(system.clone()),
        _ if systems.iter().flatten().all(|system| crs::is_plain(system)) => Ok(None),
        _ => refuse!(
            "the collections are in different coordinate systems, {}; split the file",
            listed(systems.iter().map(|system| system.as_deref().unwrap_or("degrees")))
        ),
    }
}
