//! Zip files: workbooks, KMZ and zipped shapefiles.

use std::io::Cursor;

use memchr::memmem;
use zip::ZipArchive;

use super::{layers, shapefile, workbook, xml};
use crate::input::bytes::blocks::BLOCK_BYTES;
use crate::input::bytes::source::{Metered, Source};
use crate::input::bytes::stored::Stored;
use crate::input::bytes::text::Text;
use crate::input::error::{Refusal, Result, damaged};
use crate::input::evidence::Evidence;
use crate::input::facilities::table::Table;
use crate::input::limits;
use crate::input::options::Options;

const THING: &str = "the zip archive";

/// The document of a KMZ file. If there are others, it may only link to them.
const MAIN_KML: &str = "doc.kml";

struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
}

pub fn read(bytes: &[u8], options: Options) -> Result<Table> {
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(THING, error))?;
    let names = (0..zip.len())
        .map(|index| Ok(String::from_utf8_lossy(zip.by_index_raw(index)?.name_raw()).replace('\\', "/")));
    let names = names.collect::<zip::result::ZipResult<_>>().map_err(|error| damaged(THING, error))?;
    let mut archive = Archive { zip, names };
    if let Some(content) = archive.find("content.xml") {
        return workbook::read_ods(&mut Text::new(archive.open(content)?, None, None, BLOCK_BYTES)?, options);
    }
    let mut members = archive.ending_in(".shp");
    if members.is_empty() {
        members = archive.ending_in(".kml");
    }
    if let Some(main) = archive.find(MAIN_KML).filter(|_| members.len() > 1)
        && memmem::find(&archive.open(main)?.into_bytes()?, b"Placemark").is_none()
    {
        members.retain(|&member| member != main);
    }
    if members.is_empty() {
        workbook::read_xlsx(bytes, options)
    } else {
        archive.read_layer(&members, options)
    }
}

impl Archive<'_> {
    fn find(&self, name: &str) -> Option<usize> {
        let find = |matches: fn(&str, &str) -> bool| self.names.iter().position(|own| matches(own, name));
        find(|own, name| own == name).or_else(|| find(str::eq_ignore_ascii_case))
    }

    /// macOS adds a hidden twin of each file.
    fn ending_in(&self, extension: &str) -> Vec<usize> {
        let is_wanted =
            |name: &str| name.to_ascii_lowercase().ends_with(extension) && !last_part(name).starts_with("._");
        (0..self.names.len()).filter(|&index| is_wanted(&self.names[index])).take(limits::LAYERS).collect()
    }

    fn open(&mut self, index: usize) -> Result<Source<'_>> {
        let member = self.zip.by_index(index).map_err(|error| damaged(THING, error))?;
        Ok(Source::new(Box::new(Metered::new(member, THING, false)))?)
    }

    fn read_layer(&mut self, members: &[usize], options: Options) -> Result<Table> {
        let stems: Vec<_> = members.iter().map(|&member| split_extension(&self.names[member]).0).collect();
        let is_unique = |name: &&str| stems.iter().filter(|stem| last_part(stem) == *name).count() == 1;
        let names: Vec<_> =
            stems.iter().map(|stem| Some(last_part(stem)).filter(is_unique).unwrap_or(stem)).collect();
        let is_kml = split_extension(&self.names[members[0]]).1.eq_ignore_ascii_case("kml");
        let (mut evidence, mut args, mut chosen) = (Evidence::default(), options.args.clone(), 0);
        // The layers of a lone KML document are its folders.
        if !is_kml || members.len() > 1 {
            chosen = layers::choose(&names, args.layer.as_deref(), &mut evidence)?;
            args.layer = None;
        }
        let (stem, options) = (stems[chosen].to_owned(), Options { args: &args, ..options });
        let source = self.open(members[chosen])?;
        let mut table = if is_kml {
            let encoding = args.encoding.as_deref().or(xml::declared_encoding(&source.head));
            xml::read(Text::new(source, None, encoding, BLOCK_BYTES)?.keep()?, options)?
        } else {
            let shapes = Stored::Held(source.into_bytes()?);
            let side_file = |extension: &str| {
                let found = self.find(&format!("{stem}.{extension}"));
                found.map(|index| Ok::<_, Refusal>(Stored::Held(self.open(index)?.into_bytes()?))).transpose()
            };
            shapefile::read(shapes, last_part(&stem), side_file, options)?
        };
        evidence.absorb(table.evidence);
        table.evidence = evidence;
        Ok(table)
    }
}

fn last_part(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}

fn split_extension(name: &str) -> (&str, &str) {
    name.rsplit_once('.').unwrap_or((name, ""))
}
