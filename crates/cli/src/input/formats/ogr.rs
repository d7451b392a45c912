//! GMT tables as OGR writes them, whose `# @` comments declare geometry, projection and attributes.
//! Each vertex is a row: its own numbers, and then the attributes of its feature.

use crate::input::bytes::blocks::Blocks;
use crate::input::cells::{crs, number};
use crate::input::error::{Result, refuse};
use crate::input::facilities::intake::{self, Intake};
use crate::input::facilities::table::Table;
use crate::input::layout::Heading;
use crate::input::limits;
use crate::input::options::Options;
use crate::input::rows::record::{Cell, Record, RecordKind, Separator, trim};
use crate::request::Order;

#[derive(Default)]
struct Layer {
    geometry: String,
    /// Each spelling of the coordinate system, and whether it is in degrees, if that is known.
    systems: Vec<(String, Option<bool>)>,
    names: Vec<String>,
    /// How many numbers a vertex has, once the first has been seen.
    width: Option<usize>,
    attributes: Vec<String>,
    is_in_ring: bool,
    ring_start: Option<[f64; 2]>,
    /// A vertex that repeats the start of its ring, and is left out unless another follows.
    closing: Option<(u32, String)>,
}

pub fn read(blocks: &mut Blocks, options: Options) -> Result<Table> {
    let mut layer = Layer::default();
    let position = if options.args.order == Some(Order::LatLon) { [0, 1] } else { [1, 0] };
    intake::read(options, Separator::Delimiter(b','), |intake| {
        blocks.for_each_line(|line, text| match trim(text) {
            "" => Ok(()),
            text if text.starts_with('#') => layer.read_comment(text),
            raw if raw.starts_with('>') => {
                layer.start_part(false);
                intake.push(&Record { line, kind: RecordKind::Segment, raw, cells: Vec::new() })
            }
            text => {
                if layer.width.is_none() {
                    layer.declare(numbers_in(text).count().max(2), position, intake)?;
                }
                layer.read_vertex(line, text, intake)
            }
        })
    })
}

fn numbers_in(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    let ends = memchr::memchr3_iter(b' ', b'\t', b',', text.as_bytes()).chain([text.len()]);
    let words = ends.map(move |end| &text[std::mem::replace(&mut start, end + 1)..end]);
    words.filter(|word| !word.is_empty()).take(limits::COLUMNS)
}

/// Splits at a mark that is outside quotes. A backslash makes the next character plain.
fn split_quoted(text: &str, mark: char) -> Result<Vec<String>> {
    let (mut parts, mut part, mut is_quoted) = (Vec::new(), String::new(), false);
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match character {
            '"' => is_quoted = !is_quoted,
            '\\' if is_quoted => part.extend(characters.next()),
            _ if character == mark && !is_quoted => parts.push(std::mem::take(&mut part)),
            _ => part.push(character),
        }
        if parts.len() >= limits::COLUMNS {
            refuse!("a # @ line has more values than the limit of {}", limits::COLUMNS);
        }
    }
    parts.push(part);
    Ok(parts)
}

impl Layer {
    fn read_comment(&mut self, comment: &str) -> Result<()> {
        let mut rest = comment.trim_start_matches(['#', ' ', '\t']).strip_prefix('@');
        while let Some((key, after)) = rest.and_then(|entry| entry.split_at_checked(1)) {
            // An attribute may hold anything, so the values run to the end of the line.
            let split = after.split_once(" @").filter(|_| key != "D");
            let value = split.map_or(after, |(value, _)| value).trim();
            rest = split.map(|(_, next)| next);
            match key {
                "G" => self.geometry = value.to_ascii_uppercase(),
                "J" if self.width.is_none() => self.read_system(value),
                "N" if self.width.is_none() => self.names = split_quoted(value, '|')?,
                "D" => self.attributes = split_quoted(value, '|')?,
                "P" | "H" if value.is_empty() => self.start_part(true),
                _ => {}
            }
        }
        Ok(())
    }

    fn read_system(&mut self, value: &str) {
        let Some((kind, text)) = value.split_at_checked(1) else { return };
        let text = text.trim_matches('"');
        self.systems.push(match kind {
            // Nearly all the codes from 4001 to 4999 are geographic, and the others have large values.
            "e" => {
                let is_known = crs::is_geographic(text) || matches!(text.parse(), Ok(4001..=4999));
                (format!("EPSG:{text}"), is_known.then_some(true))
            }
            "p" => (
                text.to_owned(),
                Some(["=longlat", "=latlong", "=lonlat", "=latlon"].iter().any(|name| text.contains(name))),
            ),
            "w" => (text.to_owned(), Some(text.starts_with("GEOG") || text.starts_with("GEOD"))),
            _ => return,
        });
    }

    fn start_part(&mut self, is_ring: bool) {
        self.is_in_ring = is_ring || self.geometry.ends_with("POLYGON");
        (self.ring_start, self.closing) = (None, None);
    }

    fn declare(&mut self, width: usize, position: [usize; 2], intake: &mut Intake) -> Result<()> {
        let says = |verdict| self.systems.iter().any(|(_, is_geographic)| *is_geographic == Some(verdict));
        if let Some((name, _)) = self.systems.first().filter(|_| says(false) || !says(true)) {
            return Err(crs::refusal(name));
        }
        self.width = Some(width);
        self.start_part(self.is_in_ring);
        intake.heading =
            Some(Heading::declared([vec![String::new(); width], self.names.clone()].concat(), position));
        let closing = if self.is_in_ring { ", less each ring's closing one" } else { "" };
        intake.evidence.note(format!("OGR/GMT vertices{closing}"));
        Ok(())
    }

    fn read_vertex(&mut self, line: u32, text: &str, intake: &mut Intake) -> Result<()> {
        if let Some((line, text)) = self.closing.take() {
            self.push(line, &text, intake)?;
        }
        if self.is_in_ring {
            let mut numbers = numbers_in(text).map_while(number::parse_plain);
            let vertex = numbers.next().zip(numbers.next()).map(<[f64; 2]>::from);
            if vertex.is_some() && vertex == self.ring_start {
                self.closing = Some((line, text.to_owned()));
                return Ok(());
            }
            self.ring_start = self.ring_start.or(vertex);
        }
        self.push(line, text, intake)?;
        // A point with no attributes of its own must not take those of the last.
        if self.geometry == "POINT" {
            self.attributes.clear();
        }
        Ok(())
    }

    fn push(&self, line: u32, raw: &str, intake: &mut Intake) -> Result<()> {
        let width = self.width.unwrap_or_default();
        let mut cells = Vec::with_capacity(width + self.names.len());
        cells.extend(numbers_in(raw).map(Cell::plain));
        cells.resize(width, Cell::default());
        cells.extend(self.attributes.iter().map(|value| Cell::plain(value)));
        cells.resize(width + self.names.len(), Cell::default());
        intake.push(&Record { line, kind: RecordKind::Row, raw, cells })
    }
}
