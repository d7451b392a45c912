//! Input past a limit is refused.

use std::io::{Cursor, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

use crate::reading::{gzip, refuses};

const MIB: usize = 1 << 20;

#[test]
fn line_length() {
    refuses(
        format!("lat,lon\n1,2\n{}", "x".repeat(17 * MIB)),
        "",
        "line 3 is longer than the limit of 16 MiB",
    );
    let rows = format!("1,2,{}\n", "x".repeat(1000)).repeat(200);
    refuses(format!("lat,lon,a\n{rows}1,2,\"{}", rows.repeat(90)), "", "line 202 opens a quote");
    refuses(format!("#{}\n", "x".repeat(MIB)).repeat(18), "", "comments and blank lines at the start");
    refuses(format!("{{\"name\": \"{}", "x".repeat(17 * MIB)), "", "limit of 16 MiB");
}

#[test]
fn columns() {
    refuses(format!("lat,lon\n1,2{}\n", ",".repeat(20_000)), "", "line 2 has more columns than the limit");
}

#[test]
fn nesting() {
    for member in ["coordinates", "features", "anything"] {
        refuses(format!("{{\"{member}\": {}", "[".repeat(100_000)), "", "nested deeper than the limit");
    }
}

#[test]
fn facility_count() {
    refuses("DIMENSION: 9000000000\nEDGE_WEIGHT_TYPE: GEO\n", "", "more facilities than the limit");
}

#[test]
fn decompressed_size() {
    let comments = gzip(format!("#{}\n", "x".repeat(MIB)));
    refuses([gzip("lat,lon\n1,2\n"), comments.repeat(200)].concat(), "", "decompressed size");

    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("xl/sharedStrings.xml", SimpleFileOptions::default()).unwrap();
    zip.write_all(&vec![b' '; 20 * MIB]).unwrap();
    refuses(zip.finish().unwrap().into_inner(), "", "decompressed size");
}
