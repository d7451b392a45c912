//! GMT tables as OGR writes them, whose `# @` comments declare geometry, projection and attributes.
//! Each vertex is a row: its own numbers, and then the attributes of its feature.
//!
//! A block's rows depend on the comments before it. So one thread skims each block for the state that it
//! leaves, and any thread reads it from the state that it found. On two cores that saves two fifths of the time
//! to load a million points.

use std::borrow::Cow;

use memchr::{memchr, memchr_iter, memchr2};

use crate::input::bytes::blocks::{Block, Blocks};
use crate::input::cells::geometry::Role;
use crate::input::cells::number;
use crate::input::crs;
use crate::input::error::{Result, refuse};
use crate::input::facilities::intake::{self, Rows};
use crate::input::facilities::table::Table;
use crate::input::layout::Heading;
use crate::input::limits;
use crate::input::options::Options;
use crate::input::rows::record::{Cell, Record, RecordKind, Separator, trim};
use crate::request::Order;

/// What the comments before the first vertex declare.
#[derive(Default)]
struct Layer {
    /// Each spelling of the coordinate system.
    systems: Vec<String>,
    names: Vec<String>,
    /// How many numbers a vertex has.
    width: usize,
    wants_shapes: bool,
    /// Whether each feature is to be a group.
    wants_features: bool,
}

#[derive(Clone, Default)]
struct State {
    is_of_points: bool,
    is_of_polygons: bool,
    /// That of a part, by the layer's type.
    role: Option<Role>,
    /// That of the part which the last line began, if it began one.
    begun: Option<Role>,
    attributes: String,
    is_in_ring: bool,
    ring_start: Option<[f64; 2]>,
    /// A vertex that repeats the start of its ring, and is left out unless another follows.
    closing: Option<(u32, String)>,
}

pub fn read(blocks: &mut Blocks, options: Options) -> Result<Table> {
    let wants_features = options.args.subgrouping.as_ref().is_some_and(|asked| asked.column.is_none());
    let mut layer = Layer { wants_shapes: options.wants_shapes, wants_features, ..Layer::default() };
    let (mut state, mut first) = (State::default(), Block { first_line: 1, ..Block::default() });
    while layer.width == 0
        && let Some(block) = blocks.next().transpose()?
    {
        layer.read_declarations(&block.text)?;
        first.append(&block);
        limits::check_idle(first.text.len(), block.first_line)?;
    }
    if layer.width == 0 {
        refuse!("no facilities: there are no rows of data");
    }
    let position = if options.args.order == Some(Order::LatLon) { [0, 1] } else { [1, 0] };
    intake::read(options, Separator::Delimiter(b','), |intake| {
        let names = [vec![String::new(); layer.width], layer.names.clone()].concat();
        let system = crs::first_usable(&layer.systems);
        intake.heading = Some(Heading { system, ..Heading::declared(names, Some(position)) });
        let closing = if first.text.contains("POLYGON") { ", less each ring's closing one" } else { "" };
        intake.evidence.note(format!("OGR/GMT vertices{closing}"));
        let pieces = [Ok(first)].into_iter().chain(blocks).map(|block| {
            let (block, found) = (block?, state.clone());
            state.skim(&block);
            Ok((block, found))
        });
        let size = |(block, _): &(Block, State)| block.text.len();
        intake.push_pieces(pieces, size, |(block, state), rows| layer.read_block(&block, state, rows))
    })
}

fn numbers_in(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', '\t', ',']).filter(|word| !word.is_empty()).take(limits::COLUMNS)
}

/// The key and the value of each `@` entry in a comment.
fn entries(comment: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut rest = comment.trim_start_matches(['#', ' ', '\t']).strip_prefix('@');
    std::iter::from_fn(move || {
        let (key, after) = rest?.split_at_checked(1)?;
        // An attribute may hold anything, so the values run to the end of the line.
        let split = if key == "D" { None } else { after.split_once(" @") };
        rest = split.map(|(_, next)| next);
        Some((key, trim(split.map_or(after, |(value, _)| value))))
    })
}

/// Splits at each `|` that is outside quotes. A backslash makes the next character plain.
fn split_values(text: &str) -> Result<Vec<Cow<'_, str>>> {
    let (mut values, mut start, mut is_quoted, mut unquoted) = (Vec::new(), 0, false, None::<String>);
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        match (character, &mut unquoted) {
            ('"', _) => {
                is_quoted = !is_quoted;
                unquoted.get_or_insert_with(|| text[start..at].to_owned());
            }
            ('|', _) if !is_quoted => {
                values.push(unquoted.take().map_or(text[start..at].into(), Cow::Owned));
                start = at + 1;
            }
            ('\\', Some(value)) if is_quoted => value.extend(characters.next().map(|(_, next)| next)),
            (_, Some(value)) => value.push(character),
            _ => {}
        }
        if values.len() >= limits::COLUMNS {
            refuse!("a # @ line has more values than the limit of {}", limits::COLUMNS);
        }
    }
    values.push(unquoted.map_or(text[start..].into(), Cow::Owned));
    Ok(values)
}

/// A line without the spaces around it, and the text after it.
fn split_line(text: &str) -> (&str, &str) {
    let end = memchr(b'\n', text.as_bytes()).unwrap_or(text.len());
    (trim(&text[..end]), text.get(end + 1..).unwrap_or_default())
}

impl State {
    /// Takes a line that is not blank. Returns whether it is a vertex that is a row for sure.
    fn read_line(&mut self, line: u32, text: &str) -> bool {
        self.begun = None;
        match text.as_bytes()[0] {
            b'#' => entries(text).for_each(|entry| self.read_entry(entry)),
            b'>' => self.start_part(None),
            _ if self.is_in_ring => {
                let mut numbers = numbers_in(text).map_while(number::parse_plain);
                let vertex = numbers.next().zip(numbers.next()).map(<[f64; 2]>::from);
                self.closing =
                    (vertex.is_some() && vertex == self.ring_start).then(|| (line, text.to_owned()));
                self.ring_start = self.ring_start.or(vertex);
                return self.closing.is_none();
            }
            _ => return true,
        }
        false
    }

    fn read_entry(&mut self, (key, value): (&str, &str)) {
        match key {
            "G" => {
                self.is_of_points = value.eq_ignore_ascii_case("POINT");
                self.is_of_polygons = value.to_ascii_uppercase().ends_with("POLYGON");
                self.is_in_ring |= self.is_of_polygons;
                let are_points = self.is_of_points || value.eq_ignore_ascii_case("MULTIPOINT");
                let role = if are_points { Role::Points } else { Role::Line };
                self.role = Some(if self.is_of_polygons { Role::FirstRing } else { role });
                self.begun = self.role;
            }
            "D" => value.clone_into(&mut self.attributes),
            "P" | "H" if value.is_empty() => self.start_part(Some(Role::of_ring(key == "P"))),
            _ => {}
        }
    }

    fn start_part(&mut self, ring: Option<Role>) {
        self.begun = ring.or(self.role);
        (self.is_in_ring, self.ring_start, self.closing) =
            (ring.is_some() || self.is_of_polygons, None, None);
    }

    /// A point with no attributes of its own must not take those of the last.
    fn leave_vertex(&mut self) {
        if self.is_of_points {
            self.attributes.clear();
        }
    }

    /// Moves to the end of a block. Of a run of vertices, only the first and the last can change the state.
    fn skim(&mut self, block: &Block) {
        let (mut rest, mut line) = (block.text.as_str(), block.first_line);
        while !rest.is_empty() {
            let text;
            (text, rest) = split_line(rest);
            let is_row = !text.is_empty() && self.read_line(line, text);
            line += 1;
            if is_row {
                self.leave_vertex();
            }
            if is_row && !rest.starts_with(['#', '>']) && (!self.is_in_ring || self.ring_start.is_some()) {
                let run = &rest[..memchr2(b'#', b'>', rest.as_bytes()).unwrap_or(rest.len())];
                let whole_lines = &run[..run.rfind('\n').unwrap_or(0)];
                let last = whole_lines.rfind(|digit: char| digit.is_ascii_digit()).unwrap_or(0);
                let skipped = &run[..run[..last].rfind('\n').map_or(0, |end| end + 1)];
                line += memchr_iter(b'\n', skipped.as_bytes()).count() as u32;
                rest = &rest[skipped.len()..];
            }
        }
    }
}

impl Layer {
    fn read_declarations(&mut self, text: &str) -> Result<()> {
        for line in text.lines().map(trim).filter(|line| !line.is_empty() && !line.starts_with('>')) {
            if !line.starts_with('#') {
                self.width = numbers_in(line).count().max(2);
                break;
            }
            for (key, value) in entries(line) {
                match (key, value.split_at_checked(1)) {
                    ("N", _) => self.names = split_values(value)?.into_iter().map(Cow::into_owned).collect(),
                    ("J", Some(("e", code))) => self.systems.push(format!("EPSG:{}", code.trim_matches('"'))),
                    ("J", Some(("p" | "w", text))) => self.systems.push(split_values(text)?.join("|")),
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// Each part of a feature has a `>` line, but only the first has attributes.
    fn segment_header<'t>(&self, text: &'t str, state: &State) -> Option<&'t str> {
        if self.wants_features && !self.names.is_empty() && !state.is_of_points {
            return (text.starts_with('#') && entries(text).any(|(key, _)| key == "D")).then_some(">");
        }
        text.starts_with('>').then_some(text)
    }

    fn read_block(&self, block: &Block, mut state: State, rows: &mut Rows) -> Result<()> {
        let (mut rest, mut line) = (block.text.as_str(), block.first_line);
        let plain_columns = rows.reader().and_then(|reader| {
            let columns = reader.layout.plain_columns()?;
            let own = reader.layout.used_columns().into_iter().filter(|&column| column < self.width).count();
            (columns.iter().all(|&column| column < 2) && own == 2).then_some(columns)
        });
        while !rest.is_empty() {
            let text;
            (text, rest) = split_line(rest);
            if let Some(raw) = self.segment_header(text, &state) {
                rows.push(&Record { line, kind: RecordKind::Segment, raw, ..Record::default() })?;
            } else if !text.is_empty()
                && !text.starts_with(['#', '>'])
                && let Some((line, text)) = state.closing.take()
            {
                self.push(line, &text, &state, rows)?;
            }
            let is_row = !text.is_empty() && state.read_line(line, text);
            if is_row {
                self.push(line, text, &state, rows)?;
            } else if let Some(role) = state.begun.filter(|_| self.wants_shapes && !text.is_empty()) {
                rows.push(&Record { line, kind: RecordKind::Run(role), ..Record::default() })?;
            }
            line += 1;
            let is_shared = !state.is_of_points || state.attributes.is_empty();
            if is_row
                && is_shared
                && let Some((reader, [latitude, longitude])) = rows.reader().zip(plain_columns)
            {
                while let Some((vertex, after)) = plain_vertex(rest)
                    && (!state.is_in_ring || state.ring_start.is_some_and(|start| start != vertex))
                    && reader.read_next_vertex(line, [vertex[latitude], vertex[longitude]])
                {
                    (rest, line) = (after, line + 1);
                }
            }
            if is_row {
                state.leave_vertex();
            }
        }
        Ok(())
    }

    fn push(&self, line: u32, raw: &str, state: &State, rows: &mut Rows) -> Result<()> {
        let (attributes, mut cells) =
            (split_values(&state.attributes)?, Vec::with_capacity(self.width + self.names.len()));
        cells.extend(numbers_in(raw).map(Cell::plain));
        cells.resize(self.width, Cell::default());
        cells.extend(attributes.iter().map(|value| Cell::plain(value)));
        cells.resize(self.width + self.names.len(), Cell::default());
        rows.push(&Record { line, raw, cells, ..Record::default() })
    }
}

/// The two plain numbers with which a line starts, and the text after that line.
#[inline]
fn plain_vertex(text: &str) -> Option<([f64; 2], &str)> {
    let bytes = text.as_bytes();
    let (x, first) = fast_float2::parse_partial(bytes).ok()?;
    let (y, second) =
        fast_float2::parse_partial(bytes.get(first + 1..).filter(|_| matches!(bytes[first], b' ' | b'\t'))?)
            .ok()?;
    let end = first + 1 + second;
    match bytes.get(end)? {
        b'\n' => Some(([x, y], text.get(end + 1..)?)),
        b' ' | b'\t' | b'\r' => Some(([x, y], split_line(text).1)),
        _ => None,
    }
}
