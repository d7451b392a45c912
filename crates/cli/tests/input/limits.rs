//! Input past a limit is refused.

use crate::reading::{gzip, load, refuses, zip};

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

    for (part, content) in
        [("xl/sharedStrings.xml", " ".repeat(20 * MIB)), ("xl/styles.xml", "<xf/>".repeat(3 * MIB))]
    {
        refuses(zip(&[(part, content.as_bytes())]), "", "decompressed size");
    }
}

#[test]
fn a_table_may_compress_very_well() {
    let row = gzip(format!("5.55,-0.2,{}\n", "0".repeat(MIB)));
    load([gzip("lat,lon,bits\n"), row.repeat(64)].concat(), "").has_places(&[(5.55, -0.2); 64]);
}

#[cfg(target_os = "linux")]
#[test]
fn memory_that_runs_out_is_an_error() {
    let sandbox = crate::support::Sandbox::new();
    let row = gzip(format!("1,2,{}\n3,4,b\n", "a".repeat(MIB)));
    sandbox.write("places", [gzip("lat,lon,name\n"), row.repeat(2000)].concat());
    // The room that is left at the last check differs with the limit.
    for kibibytes in [411_000, 480_000, 600_000] {
        let script = format!("ulimit -v {kibibytes} && exec \"$0\" solve places --threads 1");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_girdle")]).current_dir(sandbox.path(""));
        crate::support::Run::from(shell.output().unwrap()).is_refused("not enough memory");
    }
}
