//! Finds the tags in XML as it streams past. No entity is expanded but XML's own five, and nothing is fetched.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;
use quick_xml::{Error, Reader};

use crate::input::bytes::blocks::Blocks;
use crate::input::error::{Refusal, Result, damaged, refuse};
use crate::input::limits;

/// A text is held by the parser, joined here and kept by its feature, and each of those may have to double.
const COPIES: usize = 6;

/// A tag that opens or closes an element. An empty element has one of each.
#[derive(Clone, Copy, Default)]
pub struct Step<'a> {
    /// The element's name and that of its parent, without their prefixes.
    pub name: &'a str,
    pub parent: &'a str,
    /// How many elements are around it.
    pub depth: usize,
    /// The text since the last tag.
    pub text: &'a str,
    pub line: u32,
    /// The attributes as they are written, unless it closes.
    pub opening: Option<&'a str>,
}

impl<'a> Step<'a> {
    pub fn opens(&self) -> bool {
        self.opening.is_some()
    }

    pub fn attribute(&self, name: &str) -> Option<Cow<'a, str>> {
        self.attributes().find(|(own, _)| *own == name).map(|(_, value)| value)
    }

    /// The names, without their prefixes, and the values. They end at one that is malformed.
    pub fn attributes(&self) -> impl Iterator<Item = (&'a str, Cow<'a, str>)> + use<'a> {
        let mut all = Attributes::new(self.opening.unwrap_or_default(), 0);
        all.with_checks(false);
        all.map_while(Result::ok).map(|own| {
            let plain = own.value.contains('&').then(|| unescape(&own.value).ok().map(Cow::into_owned));
            (own.key.local_name().into_inner(), plain.flatten().map_or(own.value, Cow::Owned))
        })
    }
}

/// Visits every tag in its place.
pub fn walk(mut blocks: Blocks, mut visit: impl FnMut(&Step) -> Result<()>) -> Result<()> {
    blocks.cuts_lines = true;
    let mut reader = Reader::from_reader(Input { blocks, block: Vec::new(), at: 0, line: 1, held: 0 });
    (reader.config_mut().allow_dangling_amp, reader.config_mut().expand_empty_elements) = (true, true);
    // The name of the element that is open at each depth comes after that of its parent, which for the root is empty.
    let (mut names, mut depth) = (vec![String::new(); limits::NESTING + 1], 0);
    let (mut buffer, mut text) = (Vec::new(), String::new());
    loop {
        let line = reader.get_ref().line;
        let ill_formed = |cause: String| damaged(&format!("line {line}: the XML"), cause);
        reader.get_mut().held = text.len();
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).map_err(|error| match error {
            Error::Io(refusal) => Refusal(refusal.to_string()),
            error => ill_formed(error.to_string()),
        })?;
        let opening = match &event {
            Event::Start(_) if depth == limits::NESTING => {
                refuse!("line {line}: the XML is nested deeper than the limit of {}", limits::NESTING)
            }
            Event::Start(tag) => {
                tag.local_name().into_inner().clone_into(&mut names[depth + 1]);
                Some(tag.attributes_raw())
            }
            Event::End(_) => None,
            Event::Eof if depth > 0 => return Err(ill_formed(format!("it ends inside <{}>", names[depth]))),
            Event::Eof => return Ok(()),
            _ => {
                append_text(event, &mut text);
                continue;
            }
        };
        depth -= usize::from(opening.is_none());
        visit(&Step { name: &names[depth + 1], parent: &names[depth], depth, text: &text, line, opening })?;
        depth += usize::from(opening.is_some());
        text.clear();
    }
}

/// Hands blocks to the parser, counts the lines that it takes, and stops it before a text outgrows the memory.
struct Input<'a> {
    blocks: Blocks<'a>,
    block: Vec<u8>,
    at: usize,
    line: u32,
    /// The bytes of text and markup that have been taken and are still needed.
    held: usize,
}

impl BufRead for Input<'_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.at == self.block.len()
            && let Some(block) = self.blocks.next()
        {
            limits::check_room(COPIES * self.held)?;
            (self.block, self.at) = (block.map_err(|Refusal(cause)| io::Error::other(cause))?.text.into(), 0);
        }
        Ok(&self.block[self.at..])
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        self.line += self.block[self.at..][..count].iter().map(|&byte| u32::from(byte == b'\n')).sum::<u32>();
        (self.at, self.held) = (self.at + count, self.held + count);
    }
}

impl Read for Input<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(buffer).inspect(|&count| self.consume(count))
    }
}

#[inline]
fn append_text(event: Event, text: &mut String) {
    match event {
        Event::Text(piece) => text.push_str(&piece.into_inner()),
        Event::CData(piece) => text.push_str(&piece.into_inner()),
        Event::GeneralRef(entity) => match (entity.resolve_char_ref(), resolve_xml_entity(&entity)) {
            (Ok(Some(character)), _) => text.push(character),
            (_, Some(character)) => text.push_str(character),
            _ => text.extend(["&", &entity, ";"]),
        },
        _ => {}
    }
}
