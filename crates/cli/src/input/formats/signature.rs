//! Tells formats apart by their first bytes.

use memchr::{memchr_iter, memchr2};

use crate::input::error::{OGR_ADVICE, Result, refuse};

pub const UNPACK_ADVICE: &str = "unpack it first";

pub enum Binary {
    Zip,
    Xls,
    Shapefile,
    GeoPackage,
    Parquet,
}

/// Formats that are not read: where the signature is, the signature, the name and what to do.
const FOREIGN: [(usize, &[u8], &str, &str); 10] = [
    (0, b"fgb\x03", "FlatGeobuf", OGR_ADVICE),
    (0, b"CDF\x01", "NetCDF", OGR_ADVICE),
    (0, b"\x89HDF", "HDF5 or NetCDF", OGR_ADVICE),
    (0, b"ARROW1\0", "Arrow or Feather", "write it as Parquet"),
    (0, b"%PDF-", "a PDF", "export the table as CSV"),
    (4, b"1AY&SY", "compressed with bzip2", UNPACK_ADVICE),
    (0, b"\xfd7zXZ\0", "compressed with xz", UNPACK_ADVICE),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK_ADVICE),
    (0, b"\x1f\x8b", "compressed twice", UNPACK_ADVICE),
    (257, b"ustar\0", "a tar archive", UNPACK_ADVICE),
];

const TSPLIB_KEYS: [&[u8]; 2] = [b"EDGE_WEIGHT_TYPE", b"NODE_COORD_SECTION"];

pub enum TextFormat {
    Table,
    Json,
    Ogr,
    Tsplib,
    Xml,
}

/// `None` for what may be text.
pub fn of_binary(head: &[u8]) -> Result<Option<Binary>> {
    for (offset, signature, name, advice) in FOREIGN {
        if head.get(offset..).is_some_and(|rest| rest.starts_with(signature)) {
            refuse!("this is {name}; {advice}");
        }
    }
    Ok(match head {
        [b'P', b'K', 3, 4, ..] => Some(Binary::Zip),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Some(Binary::Xls),
        [0, 0, 0x27, 0x0a, ..] => Some(Binary::Shapefile),
        // A table may have a column called PAR1.
        [b'P', b'A', b'R', b'1', 0x15 | 0x26 | 0, ..] => Some(Binary::Parquet),
        _ => head.starts_with(b"SQLite format 3\0").then_some(Binary::GeoPackage),
    })
}

/// Whether the JSON in the text can only be in the cells of a table, whose first row has delimiters.
fn starts_as_table(text: &[u8]) -> bool {
    let is_comment = |line: &&[u8]| line.is_empty() || line.starts_with(b"#") || line.starts_with(b"/");
    let first = lines(text).find(|line| !is_comment(line)).unwrap_or_default();
    let before_json = first.split(|byte| b"{[=".contains(byte)).next().unwrap_or_default();
    !text.starts_with(b"/*")
        && before_json
            .trim_ascii_end()
            .strip_suffix(b";")
            .unwrap_or(before_json)
            .iter()
            .any(|byte| b"\t,;|".contains(byte))
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|byte| matches!(byte, b'\r' | b'\n'))
}

fn has_ogr_key(text: &[u8]) -> bool {
    let keys: [&[u8]; 4] = [b"@VGMT", b"@GPO", b"@Je", b"FEATURE_DATA"];
    let mut comments = lines(text).filter(|line| !line.is_empty()).map_while(|line| line.strip_prefix(b"#"));
    text.starts_with(b"#")
        && comments.any(|comment| keys.iter().any(|key| comment.trim_ascii_start().starts_with(key)))
}

fn has_geojson_inside(text: &[u8]) -> bool {
    memchr_iter(b'F', text).any(|at| {
        let before = text[..at].strip_suffix(b"\"").unwrap_or_default();
        text[at..].starts_with(b"Feature") && before.trim_ascii_end().ends_with(b"\"type\":")
    }) || memchr_iter(b'{', text)
        .any(|at| matches!(text[..at], [] | [.., b'\n']) && text[at..].starts_with(b"{\"type\""))
}

fn has_json_after_remark(text: &[u8]) -> bool {
    let is_remark = |line: &&[u8]| line.is_empty() || line.starts_with(b"//") || line.starts_with(b"```");
    matches!(
        lines(text).find(|line| !is_remark(line)),
        Some([b'{', b'"', ..] | [b'[', b'{', ..] | [b'[' | b'{'])
    )
}

fn has_tsplib_key(text: &[u8]) -> bool {
    let is_key = |line: &[u8]| {
        let mut values = TSPLIB_KEYS.iter().filter_map(|key| line.trim_ascii().strip_prefix(*key));
        values.any(|value| matches!(value.trim_ascii_start(), [] | [b':', ..]))
    };
    // Each key has a G or a C, and rows of numbers have neither.
    memchr2(b'G', b'C', text).is_some() && lines(text).any(is_key)
}

/// Text may hold a stray control character in so many bytes. Random bytes hold one in ten.
const BYTES_PER_STRAY_CONTROL: usize = 50;

/// Loggers pad their lines of text with zero bytes.
fn is_binary(head: &[u8]) -> bool {
    let is_control =
        |byte: &&u8| matches!(byte, 1..=8 | 0x0b | 0x0c | 0x0e..=0x19 | 0x1c | 0x1d | 0x1f | 0x7f);
    let (controls, zeros) = (head.iter().filter(is_control).count(), memchr_iter(0, head).count());
    let is_padded = memchr2(b'\n', b'\r', head).is_some() && head.first() != Some(&0);
    controls + if is_padded { 0 } else { zeros } > 1 + (head.len() - zeros) / BYTES_PER_STRAY_CONTROL
}

/// Whether there are sentences of several kinds, such as `$GPGGA` and `$GPGSV`. Those of one kind make a table.
fn is_nmea_log(text: &[u8]) -> bool {
    let starts = memchr_iter(b'$', text).filter_map(|at| text[at..].get(..7)?.strip_suffix(b","));
    let mut kinds =
        starts.filter(|start| start[1..].iter().all(u8::is_ascii_uppercase)).map(|start| &start[3..]);
    kinds.clone().any(|kind| kind == b"GGA" || kind == b"RMC" || kind == b"GSV" || kind == b"GLL")
        && kinds.next().is_some_and(|first| kinds.any(|kind| kind != first))
}

/// The format of text in an encoding that extends ASCII.
pub fn of_text(head: &[u8]) -> Result<TextFormat> {
    if is_binary(head) {
        refuse!("this is a binary file of no format that is read; if it is a GIS layer, {OGR_ADVICE}");
    }
    let text = head.trim_ascii_start();
    if [&b"<?xml"[..], b"<!--", b"<!DOCTYPE", b"<kml", b"<gpx", b"<gml", b"<osm"]
        .iter()
        .any(|tag| text.starts_with(tag))
    {
        return Ok(TextFormat::Xml);
    }
    let mut marks = text.iter().filter(|byte| !byte.is_ascii_whitespace());
    Ok(match (marks.next(), marks.next()) {
        (Some(b'{'), None | Some(b'"' | b'}' | b'\'' | b'/'))
        | (Some(b'['), Some(b'{' | b'[' | b']'))
        | (Some(b'\x1e'), Some(b'{')) => TextFormat::Json,
        // JSON after a comment or inside a script is refused as JSON, and not split at its commas.
        _ if has_geojson_inside(text) && !starts_as_table(text) => TextFormat::Json,
        _ if has_json_after_remark(text) => TextFormat::Json,
        _ if has_ogr_key(text) => TextFormat::Ogr,
        _ if has_tsplib_key(text) => TextFormat::Tsplib,
        _ if is_nmea_log(text) => {
            refuse!("this is a raw NMEA log; keep only its GGA lines, or convert it to GPX")
        }
        _ => TextFormat::Table,
    })
}
