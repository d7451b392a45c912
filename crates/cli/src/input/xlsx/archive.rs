//! Checks a zip file before the workbook's parser sees it.

use std::io::{self, Cursor, Read};

use memchr::memmem;
use zip::ZipArchive;

use crate::input::error::{Refusal, Result, escaped, refuse};
use crate::input::format::{OGR_ADVICE, SPREADSHEET_ADVICE, UNPACK_ADVICE};
use crate::input::limits;

pub struct Archive {
    pub bytes: Vec<u8>,
    /// Libraries that cannot work formulas out save 0 as each result, and ask for a recalculation.
    pub awaits_calculation: bool,
}

pub fn damaged(error: impl ToString) -> Refusal {
    Refusal(format!("the xlsx workbook is truncated or corrupt ({})", escaped(&error.to_string(), 200)))
}

impl Archive {
    pub fn read(reader: impl Read) -> Result<Self> {
        let mut bytes = Vec::new();
        if reader.take(limits::WORKBOOK_BYTES + 1).read_to_end(&mut bytes)? as u64 > limits::WORKBOOK_BYTES {
            refuse!(
                "the workbook is larger than the limit of {} MiB; save it as CSV",
                limits::WORKBOOK_BYTES >> 20
            );
        }
        let size = bytes.len() as u64;
        let mut zip = ZipArchive::new(Cursor::new(&bytes)).map_err(damaged)?;
        let (mut expanded, mut workbook, mut names) = (0, None, Vec::new());
        // The sizes that a zip file states may be false, so each part is expanded and counted.
        for index in 0..zip.len() {
            let part = zip.by_index(index).map_err(damaged)?;
            let name = String::from_utf8_lossy(part.name_raw()).to_ascii_lowercase();
            let mut part = part.take(limits::expanded_bytes(size) - expanded + 1);
            expanded += if name.ends_with("workbook.xml") {
                io::copy(&mut part, workbook.insert(Vec::new()))
            } else {
                io::copy(&mut part, &mut io::sink())
            }
            .map_err(damaged)?;
            limits::check_expansion(size, expanded)?;
            names.push(name);
        }
        let Some(workbook) = workbook else { return Err(not_a_workbook(&names)) };
        let has = |text: &str| memmem::find(&workbook, text.as_bytes()).is_some();
        Ok(Self { awaits_calculation: has("fullCalcOnLoad=\"1\"") || has("fullCalcOnLoad=\"true\""), bytes })
    }
}

fn not_a_workbook(names: &[String]) -> Refusal {
    let has = |endings: &[&str]| names.iter().any(|name| endings.iter().any(|ending| name.ends_with(ending)));
    Refusal(if has(&[".shp", ".kml", ".gpkg", ".gdbtable"]) {
        format!("this is a zipped GIS layer; {OGR_ADVICE}")
    } else if has(&["content.xml", "workbook.bin", ".iwa"]) {
        format!("this is a spreadsheet, but not xlsx; {SPREADSHEET_ADVICE}")
    } else {
        format!("this is a zip archive, not an xlsx workbook; {UNPACK_ADVICE}")
    })
}
