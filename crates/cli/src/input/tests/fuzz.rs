//! A seeded mutation fuzzer. No input may panic, put a control character in a message, or be read
//! differently in small blocks. `GIRDLE_FUZZ_CASES` sets how many inputs are tried.

use std::io::{Cursor, Read, Write};
use std::panic::catch_unwind;

use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::outcome;
use crate::request::InputArgs;
use crate::request::Order;

const SEEDS: [&str; 19] = [
    r#"{"n":2,"data":{"sites":[{"name":"a","at":{"lat":1.5,"lng":"2E"}},{"at":{"lat":3,"lng":4},"w":[1]}]}}"#,
    "{\"id\":1,\"coordinates\":[139.5,35.5,1]}\n{\"id\":2,\"coordinates\":[1,2],\"features\":[]}\n",
    "Title,,\nname,lat,lon,w\n\"a\n\"\"b\",5.55,-0.2,\"2,500\"\n#1,5°33'0\"N,0d12m0sW,0\nTotal,1,2,3\n",
    "sep=;\nName;Lat (°S);Lon (W);Weight\nSão;5,55;0,2;1.234\r\nb;1;2;1 234,5\r\n",
    "# note\n# Columns: lon lat name\n> one\n284.7\t35.0\tNew York\n>\n10 20 b # c\n",
    "40 26 N 79 58 W 3\n1 2 S 3 4 E 5\n",
    "name lat lon w\na 40 26 N 79 58 W 3\n",
    "lat_deg,lat_min,NS,lon_deg,lon_min,EW\n5,33,N,0,12,W\n",
    "x,y,z\n1,0,0\n0,0.6,0.8\n",
    "name|location|WKT\na|(1.5, 2.5)|SRID=4326;POINT Z (2.5 1.5 0)\nb||MULTIPOLYGON (((0 0, 1 1, 0 0)))\n",
    "# @VGMT1.0 @GPOLYGON\n# @Je4326\n# @Nname|w\n>\n# @D\"a|\\\"b\"|2\n# @P\n1 1\n2 3.5\n1 1\n",
    "# %ECSV 1.0\n# datatype:\n# - {name: l, unit: rad}\n# - name: b\n#   unit: deg\nl b\n1.5 2\n",
    "name          lat     lon\nSão Tomé    5.550   -0.20\nSuva      -18.125  178.45  x\n",
    "# lat lon\n5 33.0 -0 12.0\n0 0 0 0\n",
    "id\twhere\tRAh\tRAm\tDE-\tDEd\na\t+4230-00130/\t6\t30\t-\t1\nb\t4230N00131E\t1h\t0\t+\t2\n",
    "ra\tdec\ndeg\tdeg\n12.5\t-0:07:12\n",
    "NAME: a\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 36.49 7.49\n2 -0.62 9.51\nEOF\n",
    r#"{"type":"FeatureCollection","crs":{"properties":{"name":"EPSG:4326"}},"features":[{"type":"Feature","id":1,
     "properties":{"name":"\u00e3","w":"2"},"geometry":{"type":"Polygon","coordinates":[[[0,0],[1,1.5],[0,0]]]}}]}"#,
    "{\"type\":\"Point\",\"coordinates\":[1,2]}\n{\"type\":\"GeometryCollection\",\"geometries\":[{\"type\":\"Point\",\"coordinates\":[]}]}\n",
];

const TOKENS: [&str; 40] = [
    "\"",
    "\n",
    "\r",
    ",",
    ";",
    "\t",
    " ",
    "#",
    ">",
    "-",
    ".",
    ":",
    "°",
    "'",
    "N",
    "s",
    "e",
    "0",
    "90",
    "1e308",
    "4294967295",
    "99999999999999999999",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "\\",
    "null",
    "lat",
    "lon",
    "é",
    "İ",
    "\u{a0}",
    "\u{feff}",
    "\u{2212}",
    "\u{1b}",
    "\u{b}",
    "\u{85}",
];

fn mutate(bytes: &mut Vec<u8>, random: &mut ChaCha8Rng) {
    for _ in 0..random.random_range(1..5) {
        let start = random.random_range(0..=bytes.len());
        let end = (start + random.random_range(0..2) * random.random_range(0..12)).min(bytes.len());
        let donor = SEEDS.choose(random).unwrap().as_bytes();
        let from = random.random_range(0..donor.len());
        let replacement = match random.random_range(0..8) {
            0 => Vec::new(),
            1 => vec![random.random()],
            2 => donor[from..donor.len().min(from + 20)].to_vec(),
            3 => bytes[start..end].repeat(3),
            _ => TOKENS.choose(random).unwrap().as_bytes().to_vec(),
        };
        bytes.splice(start..end, replacement);
    }
}

fn check(bytes: &[u8], random: &mut ChaCha8Rng, compares_blocks: bool) {
    let mut sometimes =
        |values: &[&'static str]| values.choose(random).copied().filter(|_| random.random_ratio(1, 8));
    let [lat, lon, weight, name] =
        [(); 4].map(|()| sometimes(&["1", "2", "3", "lat", "name"]).map(str::to_owned));
    let group_by = sometimes(&["segment", "name", "1"]);
    let order = sometimes(&["lonlat"]).map(|_| Order::LonLat);
    let args =
        InputArgs { lat, lon, weight, name, order, skip_invalid: random.random(), ..InputArgs::default() };
    let block_bytes = random.random_range(1..40);
    let checked = catch_unwind(|| {
        let whole = outcome(bytes, &args, group_by, 1 << 16);
        let messages = whole.clone().unwrap_or_else(|refusal| refusal.lines().map(str::to_owned).collect());
        assert!(!messages.iter().any(|message| message.contains(char::is_control)), "{messages:?}");
        assert!(!crate::input::shapes_in(bytes, "", &args).is_ok_and(|(set, _)| set.shapes.is_empty()));
        // A legacy encoding is guessed from the first block that needs it.
        if compares_blocks && str::from_utf8(bytes).is_ok() {
            assert_eq!(outcome(bytes, &args, group_by, block_bytes).ok(), whole.ok());
        }
    });
    assert!(checked.is_ok(), "b\"{}\" {args:?} {group_by:?} {block_bytes}", bytes.escape_ascii());
}

fn cases() -> u64 {
    std::env::var("GIRDLE_FUZZ_CASES").map_or(2000, |count| count.parse().unwrap())
}

#[test]
fn mutated_text() {
    for seed in 0..cases() {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut bytes = SEEDS.choose(&mut random).unwrap().as_bytes().to_vec();
        mutate(&mut bytes, &mut random);
        check(&bytes, &mut random, true);
    }
}

/// The parts are mutated before they are zipped, or a checksum would stop every case.
#[test]
fn mutated_workbooks() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let date = rust_xlsxwriter::Format::new().set_num_format("yyyy-mm-dd");
    let sheet = workbook.add_worksheet().write_row(1, 1, ["lat", "lon", "name"]).unwrap();
    sheet.write_row(2, 1, [1.5, 2.5]).unwrap().write_with_format(2, 3, 43_831, &date).unwrap();
    sheet.write_formula(3, 1, "=B3").unwrap();
    let mut original = ZipArchive::new(Cursor::new(workbook.save_to_buffer().unwrap())).unwrap();
    let names = [
        "_rels/.rels",
        "xl/workbook.xml",
        "xl/_rels/workbook.xml.rels",
        "xl/styles.xml",
        "xl/sharedStrings.xml",
        "xl/worksheets/sheet1.xml",
    ];
    for seed in 0..cases() / 10 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let target = random.random_range(0..2 * names.len()).min(names.len() - 1);
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for (index, name) in names.into_iter().enumerate() {
            let mut part = Vec::new();
            original.by_name(name).unwrap().read_to_end(&mut part).unwrap();
            if index == target {
                mutate(&mut part, &mut random);
            }
            zip.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored))
                .unwrap();
            zip.write_all(&part).unwrap();
        }
        check(&zip.finish().unwrap().into_inner(), &mut random, false);
    }
}
