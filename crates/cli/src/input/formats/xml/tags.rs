//! Finds the tags in XML that comes in parts. No entity is expanded but XML's own five, and nothing is fetched.

use std::borrow::Cow;

use memchr::memchr_iter;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::Event;
use quick_xml::{Error, Reader};

use crate::input::error::{Refusal, Result, damaged};
use crate::input::limits;

/// A tag that opens or closes an element. An empty element has one of each.
#[derive(Clone, Copy)]
pub struct Tag<'a> {
    /// With its prefix, and without.
    pub full_name: &'a str,
    pub name: &'a str,
    /// The attributes as they are written, unless it closes.
    pub opening: Option<&'a str>,
    /// The text since the last tag.
    pub text: &'a str,
    pub line: u32,
}

impl<'a> Tag<'a> {
    #[inline]
    pub fn new(full_name: &'a str, opening: Option<&'a str>, text: &'a str, line: u32) -> Self {
        Self { full_name, name: local_name(full_name), opening, text, line }
    }
}

pub struct Tags {
    /// What has yet to be parsed, and the line on which it starts.
    held: String,
    pub line: u32,
    /// How long a comment, a tag or the like was when it was last found to be open.
    unclosed: usize,
    text: String,
}

impl Tags {
    pub fn from_line(line: u32) -> Self {
        Self { held: String::new(), line, unclosed: 0, text: String::new() }
    }

    /// Whether a `<` that came next would start a tag.
    pub fn is_at_rest(&self) -> bool {
        self.held.is_empty()
    }

    /// Takes more of the text, after which comes a `<` or the end.
    pub fn feed(
        &mut self,
        parts: [&str; 2],
        is_last: bool,
        visit: impl FnMut(&Tag) -> Result<()>,
    ) -> Result<()> {
        // Either may have to double.
        limits::check_room(4 * (self.held.len() + self.text.len()))?;
        self.held.extend(parts);
        // To parse what is open again for every part would take quadratic time.
        if self.held.len() >= 2 * self.unclosed || is_last {
            let mut held = std::mem::take(&mut self.held);
            self.unclosed = self.parse(&held, is_last, visit)?;
            self.held = held.split_off(held.len() - self.unclosed);
        }
        Ok(())
    }

    /// Returns the length of any markup that is open at the end.
    fn parse(
        &mut self,
        xml: &str,
        is_last: bool,
        mut visit: impl FnMut(&Tag) -> Result<()>,
    ) -> Result<usize> {
        // The parser would skip a byte-order mark without counting it.
        let xml = xml.trim_start_matches('\u{feff}');
        let mut reader = Reader::from_str(xml);
        let config = reader.config_mut();
        (config.allow_dangling_amp, config.allow_unmatched_ends, config.check_end_names) =
            (true, true, false);
        let mut line_ends = memchr_iter(b'\n', xml.as_bytes());
        let (mut line_end, mut text) = (line_ends.next(), Cow::from(std::mem::take(&mut self.text)));
        let end = loop {
            let start = reader.buffer_position() as usize;
            while line_end.is_some_and(|end| end < start) {
                (self.line, line_end) = (self.line + 1, line_ends.next());
            }
            match reader.read_event() {
                Ok(ref event @ (Event::Start(ref tag) | Event::Empty(ref tag))) => {
                    let tag = Tag::new(tag.name().into_inner(), Some(tag.attributes_raw()), &text, self.line);
                    visit(&tag)?;
                    if matches!(event, Event::Empty(_)) {
                        visit(&Tag { opening: None, text: "", ..tag })?;
                    }
                }
                Ok(Event::End(tag)) => visit(&Tag::new(tag.name().into_inner(), None, &text, self.line))?,
                Ok(Event::Eof) => break start,
                Ok(other) => {
                    append_text(other, &mut text);
                    continue;
                }
                Err(Error::Syntax(_)) if !is_last && reader.buffer_position() as usize == xml.len() => {
                    break start;
                }
                Err(error) => return Err(ill_formed(self.line, error)),
            }
            text = Cow::from("");
        };
        self.text = text.into_owned();
        Ok(xml.len() - end)
    }
}

pub fn ill_formed(line: u32, cause: impl ToString) -> Refusal {
    damaged(&format!("line {line}: the XML"), cause)
}

/// Without its prefix.
#[inline]
pub fn local_name(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

/// Most text comes in one piece, which is not copied.
#[inline]
fn append_text<'a>(event: Event<'a>, text: &mut Cow<'a, str>) {
    match event {
        Event::Text(piece) => *text += piece.into_inner(),
        Event::CData(piece) => *text += piece.into_inner(),
        Event::GeneralRef(entity) => match (entity.resolve_char_ref(), resolve_xml_entity(&entity)) {
            (Ok(Some(character)), _) => text.to_mut().push(character),
            (_, Some(character)) => *text += character,
            _ => text.to_mut().extend(["&", &entity, ";"]),
        },
        _ => {}
    }
}
