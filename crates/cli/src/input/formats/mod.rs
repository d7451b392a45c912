//! The formats. Each yields a header and rows, and leaves what the columns mean to `layout`.

mod geojson;
mod ogr;
mod signature;
mod text;
mod tsplib;
mod xlsx;

use super::bytes::blocks::Blocks;
use super::bytes::encoding::Decoder;
use super::bytes::source::Source;
use super::error::Result;
use super::facilities::table::Table;
use super::options::Options;
use signature::TextFormat;

pub fn read(source: Source, options: Options, block_bytes: usize) -> Result<Table> {
    signature::refuse_foreign(&source.head)?;
    if signature::is_zip(&source.head) {
        return xlsx::read(source.into_reader(), options);
    }
    let (decoder, source) = Decoder::new(source, options.args.encoding.as_deref())?;
    let format = signature::of_text(&source.head)?;
    let block_bytes = if source.is_short { block_bytes.min(source.head.len() + 1) } else { block_bytes };
    let mut blocks = Blocks::new(source.into_reader(), decoder, block_bytes);
    let mut table = match format {
        TextFormat::Table => text::read(&mut blocks, options),
        TextFormat::GeoJson => geojson::read(&mut blocks, options),
        TextFormat::Ogr => ogr::read(&mut blocks, options),
        TextFormat::Tsplib => tsplib::read(&mut blocks, options),
    }?;
    blocks.decoder.note().into_iter().for_each(|note| table.evidence.note(note));
    if options.args.sheet.is_some() {
        table.evidence.note("--sheet was not used, since this is not a workbook");
    }
    Ok(table)
}
