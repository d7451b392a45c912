//! Tells formats apart by their first bytes.

use super::error::{Result, refuse};

pub const OGR_ADVICE: &str = "convert it with: ogr2ogr -f GeoJSON -t_srs EPSG:4326 out.geojson FILE";
pub const SPREADSHEET_ADVICE: &str = "save it as xlsx or CSV";
pub const UNPACK_ADVICE: &str = "unpack it first; only gzip is read directly";

/// Formats that are not read: where the signature is, the signature, the name and what to do.
const FOREIGN: [(usize, &[u8], &str, &str); 13] = [
    (0, b"\0\0\x27\x0a", "a shapefile", OGR_ADVICE),
    (0, b"SQLite format 3\0", "a GeoPackage or SQLite database", OGR_ADVICE),
    (0, b"fgb\x03", "FlatGeobuf", OGR_ADVICE),
    (0, b"PAR1\x15", "Parquet", OGR_ADVICE),
    (0, b"CDF\x01", "NetCDF", OGR_ADVICE),
    (0, b"\x89HDF", "HDF5 or NetCDF", OGR_ADVICE),
    (0, b"\xd0\xcf\x11\xe0", "an xls workbook, or one with a password", SPREADSHEET_ADVICE),
    (0, b"%PDF-", "a PDF", "export the table as CSV"),
    (4, b"1AY&SY", "compressed with bzip2", UNPACK_ADVICE),
    (0, b"\xfd7zXZ\0", "compressed with xz", UNPACK_ADVICE),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK_ADVICE),
    (0, b"\x1f\x8b", "compressed twice", UNPACK_ADVICE),
    (257, b"ustar\0", "a tar archive", UNPACK_ADVICE),
];

pub enum TextFormat {
    Table,
    GeoJson,
    Tsplib,
}

pub fn is_zip(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04")
}

pub fn refuse_foreign(head: &[u8]) -> Result<()> {
    for (offset, signature, name, advice) in FOREIGN {
        if head.get(offset..).is_some_and(|rest| rest.starts_with(signature)) {
            refuse!("this is {name}; {advice}");
        }
    }
    Ok(())
}

fn has_geojson_inside(text: &[u8]) -> bool {
    let mut types = memchr::memmem::find_iter(text, b"\"Feature");
    types.any(|at| text[..at].trim_ascii_end().ends_with(b"\"type\":"))
        || text.split(|&byte| byte == b'\n').any(|line| line.starts_with(b"{\"type\""))
}

/// The format of text in an encoding that extends ASCII.
pub fn of_text(head: &[u8]) -> Result<TextFormat> {
    // One stray control character does not make a file binary. Random bytes have one in ten.
    let controls =
        head.iter().filter(|byte| byte.is_ascii_control() && !b"\t\n\r\x1a\x1b\x1e".contains(byte));
    if controls.count() > 1 + head.len() / 50 {
        refuse!("this is a binary file, not text or xlsx; if it is a GIS layer, {OGR_ADVICE}");
    }
    let text = head.trim_ascii_start();
    if [&b"<?xml"[..], b"<kml", b"<gpx", b"<gml", b"<osm"].iter().any(|tag| text.starts_with(tag)) {
        refuse!("this is XML, such as KML, GPX or GML; {OGR_ADVICE}");
    }
    let mut marks = text.iter().filter(|byte| !byte.is_ascii_whitespace());
    let has_key = |key: &[u8]| {
        let mut values =
            text.split(|byte| b"\r\n".contains(byte)).filter_map(|line| line.trim_ascii().strip_prefix(key));
        values.any(|value| matches!(value.trim_ascii_start(), [] | [b':', ..]))
    };
    Ok(match (marks.next(), marks.next()) {
        (Some(b'{'), None | Some(b'"' | b'}' | b'\'' | b'/'))
        | (Some(b'['), Some(b'{' | b'[' | b']'))
        | (Some(b'\x1e'), Some(b'{')) => TextFormat::GeoJson,
        // JSON after a comment or inside a script is refused as JSON, and not split at its commas.
        _ if has_geojson_inside(text) => TextFormat::GeoJson,
        _ if has_key(b"EDGE_WEIGHT_TYPE") || has_key(b"NODE_COORD_SECTION") => TextFormat::Tsplib,
        _ => TextFormat::Table,
    })
}
