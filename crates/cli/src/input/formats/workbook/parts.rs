//! Checks the parts of an xlsx file before the parser sees them, and finds what that parser does not tell.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Cursor, Read};

use zip::ZipArchive;

use crate::input::error::{self, OGR_ADVICE, Refusal, Result, quoted, refuse};
use crate::input::formats::signature::UNPACK_ADVICE;
use crate::input::formats::xml::walk::Step;
use crate::input::limits;

pub const THING: &str = "the xlsx workbook";

/// What the parser holds for each tag of the shared strings or the styles, at most.
const HELD_PER_STRING_TAG: usize = 48;
const HELD_PER_STYLE_TAG: usize = 1024;

#[derive(Default)]
pub struct Parts {
    /// Libraries that cannot work formulas out save 0 as each result, and ask for a recalculation.
    pub awaits_calculation: bool,
    /// The identifier of each sheet, in order, and the part that each identifier leads to.
    sheets: Vec<String>,
    targets: HashMap<String, String>,
    /// The numbers of the hidden rows in each part, in order.
    hidden_rows: HashMap<String, Vec<u32>>,
}

pub fn damaged(cause: impl ToString) -> Refusal {
    error::damaged(THING, cause)
}

impl Parts {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let (mut archive, mut names, mut expanded, mut held) = (Self::default(), Vec::new(), 0, 0);
        // The sizes that a zip file states may be false, so each part is expanded and counted.
        for index in 0..zip.len() {
            let part = zip.by_index(index).map_err(damaged)?;
            let name = String::from_utf8_lossy(part.name_raw()).to_ascii_lowercase();
            let held_per_tag = match name.rsplit('/').next() {
                Some("styles.xml") => Some(HELD_PER_STYLE_TAG),
                Some("sharedstrings.xml" | "workbook.xml" | "workbook.xml.rels") => Some(HELD_PER_STRING_TAG),
                _ => None,
            };
            let (mut part, mut tag, mut row) = (BufReader::new(part), Vec::new(), 0);
            while part.by_ref().take(limits::LINE_BYTES as u64).read_until(b'<', &mut tag).map_err(damaged)?
                > 0
            {
                expanded += tag.len() as u64;
                held += held_per_tag.map_or(0, |bytes| bytes + tag.len());
                limits::check_size(expanded)?;
                if held > limits::HELD_BYTES || (tag.len() == limits::LINE_BYTES && name.ends_with(".xml")) {
                    refuse!(
                        "the decompressed size of {} is past the limit; save the sheet as CSV",
                        quoted(&name)
                    );
                }
                archive.read_tag(&name, &tag, &mut row);
                tag.clear();
            }
            names.push(name);
        }
        if !names.iter().any(|name| name.ends_with("workbook.xml")) {
            return Err(not_a_workbook(&names));
        }
        if held > limits::MIB {
            limits::check_memory(bytes.len(), held)?;
        }
        Ok(archive)
    }

    /// `row` follows the number of the last row, since a row need not give its own.
    fn read_tag(&mut self, part: &str, tag: &[u8], row: &mut u32) {
        let end = tag.iter().position(|byte| b" \t\r\n>".contains(byte)).unwrap_or(0);
        let value =
            |key| Step { opening: str::from_utf8(&tag[end..]).ok(), ..Step::default() }.attribute(key);
        let is_set = |key| matches!(value(key).as_deref(), Some("1" | "true"));
        match tag[..end].rsplit(|&byte| byte == b':').next().unwrap_or_default() {
            b"row" => {
                *row = value("r").and_then(|number| number.parse().ok()).unwrap_or(row.saturating_add(1));
                if is_set("hidden") {
                    let rows = self.hidden_rows.entry(part.to_owned()).or_default();
                    let is_next = rows.last() < Some(row) && *row <= limits::SHEET_ROWS;
                    rows.extend(is_next.then_some(*row));
                }
            }
            b"calcPr" => self.awaits_calculation |= is_set("fullCalcOnLoad"),
            b"sheet" if part.ends_with("workbook.xml") => {
                self.sheets.push(value("id").unwrap_or_default().into())
            }
            b"Relationship" if part.ends_with("workbook.xml.rels") => {
                let target = value("Target").map(|to| to.to_ascii_lowercase());
                self.targets.extend(value("Id").map(String::from).zip(target));
            }
            _ => {}
        }
    }

    /// The hidden rows of a sheet, by its place in the workbook.
    pub fn hidden_rows(&self, sheet: usize) -> &[u32] {
        let target = self.sheets.get(sheet).and_then(|id| self.targets.get(id));
        let found = target.and_then(|target| {
            self.hidden_rows.iter().find(|(part, _)| {
                format!("/{part}").ends_with(&format!("/{}", target.trim_start_matches('/')))
            })
        });
        found.map_or(&[], |(_, rows)| rows)
    }
}

fn not_a_workbook(names: &[String]) -> Refusal {
    let has = |endings: &[&str]| names.iter().any(|name| endings.iter().any(|ending| name.ends_with(ending)));
    Refusal(if has(&[".gdbtable", ".tab", ".gml"]) {
        format!("this is a zipped GIS layer; {OGR_ADVICE}")
    } else if has(&["workbook.bin", ".iwa"]) {
        "this is a spreadsheet, but not xlsx, xls or ods; save it as one of those or as CSV".to_owned()
    } else {
        format!("this is a zip archive with no workbook, shapefile or KML in it; {UNPACK_ADVICE}")
    })
}
