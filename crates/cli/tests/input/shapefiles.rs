//! Shapefiles, loose and zipped.

use std::io::Cursor;

use shapefile::record::EsriShape;
use shapefile::{Point, PointZ, Polygon, PolygonRing, PolylineZ, ShapeWriter};

use crate::projected::{BRITISH_GRID, BRITISH_PLACES};
use crate::reading::{PLACES, Reading, load, load_from, reads, refuses, zip};
use crate::support::{Sandbox, words};

const DEGREES: &str = "GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\",6378137.0,298.257223563]],\
    PRIMEM[\"Greenwich\",0.0],UNIT[\"Degree\",0.0174532925199433]]";

/// The content of each file, by its extension.
#[derive(Clone)]
struct Layer(Vec<(&'static str, Vec<u8>)>);

/// Each row is a mark of deletion, five bytes of name and four of weight.
fn dbf(rows: &[&[u8; 10]]) -> Vec<u8> {
    let entry = |start: &[u8]| [start, &[0; 32][start.len()..]].concat();
    let header = entry(&[3, 0, 0, 0, rows.len() as u8, (rows.len() >> 8) as u8, 0, 0, 97, 0, 10]);
    let fields = [entry(b"NAME\0\0\0\0\0\0\0C\0\0\0\0\x05"), entry(b"weight\0\0\0\0\0N\0\0\0\0\x04")];
    [header, fields.concat(), vec![b'\r'], rows.iter().flat_map(|row| **row).collect()].concat()
}

impl Layer {
    fn of(shapes: &[impl EsriShape]) -> Self {
        let (mut shp, mut shx) = (Vec::new(), Vec::new());
        ShapeWriter::with_shx(Cursor::new(&mut shp), Cursor::new(&mut shx)).write_shapes(shapes).unwrap();
        let rows = dbf(&[b" Accra 2.5", b" Suva    3"][..shapes.len().min(2)]);
        Self(vec![("shp", shp), ("shx", shx), ("dbf", rows), ("prj", DEGREES.into())])
    }

    fn towns() -> Self {
        Self::of(&PLACES.map(|(latitude, longitude)| Point::new(longitude, latitude)))
    }

    fn without(mut self, extension: &str) -> Self {
        self.0.retain(|(own, _)| *own != extension);
        self
    }

    fn with(self, extension: &'static str, content: impl Into<Vec<u8>>) -> Self {
        Self([self.without(extension).0, vec![(extension, content.into())]].concat())
    }

    fn write(&self, sandbox: &Sandbox) {
        self.0
            .iter()
            .for_each(|(extension, content)| _ = sandbox.write(&format!("towns.{extension}"), content));
    }

    fn load(&self, flags: &str) -> Reading {
        let sandbox = Sandbox::new();
        self.write(&sandbox);
        load_from(&sandbox, "towns.shp", &words(flags))
    }

    fn zipped(&self, stems: &[&str]) -> Vec<u8> {
        let files = stems
            .iter()
            .flat_map(|stem| self.0.iter().map(move |(end, content)| (format!("{stem}.{end}"), content)));
        let files: Vec<_> = files.collect();
        zip(&files.iter().map(|(name, content)| (&name[..], &content[..])).collect::<Vec<_>>())
    }
}

#[test]
fn attributes_give_weights_and_names() {
    let reading = Layer::towns().load("").has_places(&PLACES).has_no_warning().has_lines(&[1, 2]);
    reading.has_weights(&[2.5, 3.0]).has_names(&["Accra", "Suva"]);
    Layer::towns().without("shx").load("").has_places(&PLACES).has_no_warning();
    let unknown = Layer::towns().with("dbf", dbf(&[b" Accra 2.5", b" Suva ****"]));
    unknown.load("").run.is_refused("row 2, property \"weight\": the value is missing");
}

#[test]
fn lines_and_polygons_give_their_vertices() {
    let line =
        PolylineZ::new(PLACES.map(|(latitude, longitude)| PointZ::new(longitude, latitude, 7.0, 8.0)).into());
    Layer::of(&[line]).load("").has_places(&PLACES).has_weights(&[2.5; 2]);
    let ring = [(1.0, 1.0), (1.0, 2.0), (2.0, 2.0), (1.0, 1.0)].map(|(x, y)| Point::new(x, y));
    let polygon = Polygon::new(PolygonRing::Outer(ring.into()));
    Layer::of(&[polygon]).load("").has_places(&[(1.0, 1.0), (2.0, 1.0), (2.0, 2.0)]);
}

#[test]
fn a_deleted_row_takes_its_shape_with_it() {
    let layer = Layer::towns().with("dbf", dbf(&[b"*Accra 2.5", b" Suva    3"]));
    layer.load("").has_places(&PLACES[1..]).has_names(&["Suva"]).says("1 row marked as deleted");
}

/// The code page first shows in the last piece.
#[test]
fn shapes_keep_their_rows_through_many_pieces() {
    let place = |index: u64| (index as f64 / 256.0, 100.5);
    let mut rows = Vec::from_iter(
        (0..9000).map(|index| format!("{}a    {index:4}", [" ", "*"][usize::from(index % 7 == 0)])),
    );
    rows[8998] = " é   8998".to_owned();
    let rows = Vec::from_iter(rows.iter().map(|row| row.as_bytes().try_into().unwrap()));
    let layer = Layer::of(&Vec::from_iter((0..9000).map(place).map(|(y, x)| Point::new(x, y))))
        .with("dbf", dbf(&rows));
    let kept = || (0..9000).filter(|index| index % 7 != 0);
    layer
        .load("")
        .has_places(&Vec::from_iter(kept().map(place)))
        .has_weights(&Vec::from_iter(kept().map(|index| index as f64)))
        .has_lines(&Vec::from_iter(kept().map(|index| index + 1)))
        .has_names(&Vec::from_iter(kept().map(|index| if index == 8998 { "é" } else { "a" })))
        .says("1286 rows marked as deleted");
}

#[test]
fn the_index_leads_past_shapes_that_were_replaced() {
    let mut layer = Layer::towns();
    let shapes = &mut layer.0[0].1;
    shapes.extend_from_within(100..128);
    shapes[112..128].fill(0);
    shapes[27] += 14;
    layer.0[1].1[103] += 28;
    layer.load("").has_places(&PLACES);
}

#[test]
fn code_pages() {
    let layer = Layer::towns().with("dbf", dbf(&[b" \xe1\xe2\xe3   2.5", b" Suva    3"]));
    for label in ["1253", "ANSI 1253\r\n", "88597", "ISO-8859-7"] {
        layer.clone().with("cpg", label).load("").has_names(&["αβγ", "Suva"]);
    }
    layer.with("cpg", "1253").load("--encoding windows-1251").has_names(&["бвг", "Suva"]);
    Layer::towns().with("dbf", dbf(&[b" \xc3\xa9    2.5", b" Suva    3"])).load("").has_names(&["é", "Suva"]);
}

#[test]
fn the_prj_gives_the_system() {
    let grid = Layer::of(&[Point::new(531979.0, 179607.0), Point::new(325064.0, 668082.0)]);
    grid.clone().with("prj", BRITISH_GRID).load("").has_places_within(&BRITISH_PLACES, 1e-7).has_no_warning();
    grid.without("prj").load("").run.is_refused("towns.prj is missing");
    Layer::towns()
        .with("prj", "LOCAL_CS[\"Quarry\",UNIT[\"Meter\",1]]")
        .load("")
        .run
        .is_refused("\"Quarry\"");
}

#[test]
fn a_missing_file_is_named() {
    for (extension, remedy) in [("prj", "--crs EPSG:4326"), ("dbf", "--weight none")] {
        let layer = Layer::towns().without(extension);
        layer
            .load("--quiet")
            .has_places(&PLACES)
            .says(&format!("warning: towns.{extension} is missing"))
            .says(remedy);
        layer.load(remedy).has_no_warning();
    }
    Layer::towns().without("dbf").load("--weight people").run.is_refused("towns.dbf is missing");
}

#[test]
fn each_in_a_zip_file_is_a_layer() {
    reads(Layer::towns().zipped(&["data/towns", "__MACOSX/data/._towns"]), "").has_weights(&[2.5, 3.0]);
    let several = Layer::towns().zipped(&["a/towns", "b/towns", "ports"]);
    refuses(&several, "", "\"a/towns\", \"b/towns\", \"ports\"; pass --layer");
    reads(&several, "--layer ports");
    load(Layer::towns().without("prj").zipped(&["towns"]), "").says("towns.prj is missing");
}

#[test]
fn no_part_of_a_damaged_layer_is_read() {
    for (extension, content) in Layer::towns().0 {
        for length in (1..content.len()).rev().step_by(7) {
            Layer::towns().with(extension, &content[..length]).load("--skip-invalid").run.exits(2);
        }
    }
    for rows in [&[b" Accra 2.5"; 1][..], &[b" Accra 2.5"; 3]] {
        Layer::towns().with("dbf", dbf(rows)).load("").run.is_refused("one row for each shape");
    }
}

#[test]
fn a_batch_notices_a_changed_side_file() {
    let sandbox = Sandbox::new();
    let heavier = Layer::towns().with("dbf", dbf(&[b" Accra 2.5", b" Suva    4"]));
    let respelled = heavier.clone().with("prj", format!("{DEGREES}\n"));
    for (layer, lines) in [(Layer::towns(), 1), (Layer::towns(), 1), (heavier, 2), (respelled, 3)] {
        layer.write(&sandbox);
        sandbox.girdle("batch towns.shp --output results.jsonl").succeeds();
        assert_eq!(sandbox.read("results.jsonl").lines().count(), lines);
    }
}

#[test]
fn rows_and_numbers_may_be_padded() {
    let padded = |padding: &[u8; 3]| {
        let mut header = dbf(&[b" Accra 2.5"; 2])[..97].to_vec();
        header[10] = 13;
        let rows = [&header[..], b" Accra 2.5", padding, b" Suva\0\0\0\x003", padding].concat();
        Layer::towns().with("dbf", rows).load("")
    };
    for padding in [b"   ", b"\0\0\0"] {
        padded(padding).has_weights(&[2.5, 3.0]).has_names(&["Accra", "Suva"]).has_no_warning();
    }
    padded(b"  7").run.is_refused("its fields do not fill a row");
}

#[test]
fn a_code_page_that_is_not_known_is_a_warning() {
    let layer = Layer::towns().with("cpg", "OEM 850");
    layer.load("").has_places(&PLACES).says("warning: towns.cpg names the code page \"OEM 850\"");
    layer.load("--encoding windows-1252").has_no_warning();
}
