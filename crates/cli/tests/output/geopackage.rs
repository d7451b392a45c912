//! The GeoPackage, as SQLite and Girdle read it. `scripts/check_layers.py` has GDAL read and validate it.

use rusqlite::Connection;

use crate::support::Sandbox;
use crate::{HOSTILE, features, sandbox_with};

const TOWNS: &str = "name,lat,lon,weight,code,\"a \"\"b\"\"; --\",Distance\nA,0,179,1,007,x,far\nB,0,181,2,,y,1e3\nC,9,180,1,08,z,\n";
const COVER: &str =
    "solve in.csv --objective coverage --within 9km --circle great --max-length 300km --keep code,6,7";

fn texts(sandbox: &Sandbox, query: &str) -> Vec<String> {
    let database = Connection::open(sandbox.path("plan.gpkg")).unwrap();
    database.prepare(query).unwrap().query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
}

fn layers(sandbox: &Sandbox) -> String {
    texts(sandbox, "SELECT table_name || ' ' || geometry_type_name || ' ' || srs_id FROM gpkg_geometry_columns ORDER BY rowid").join(", ")
}

#[test]
fn it_has_the_layers_with_typed_columns_and_kept_text() {
    let sandbox = sandbox_with(TOWNS);
    sandbox.girdle(&format!("{COVER} -o plan.gpkg")).succeeds();
    assert_eq!(
        layers(&sandbox),
        "route MULTILINESTRING 4326, circle MULTILINESTRING 4326, corridor MULTIPOLYGON 4326, center POINT 4326, facilities POINT 4326"
    );
    assert_eq!(
        texts(&sandbox, "SELECT name || ':' || type FROM pragma_table_info('facilities')").join(" "),
        "fid:INTEGER geom:POINT row:INTEGER name:TEXT lat:REAL lon:REAL weight:REAL side:TEXT distance:REAL \
         weighted_distance:REAL foot_lat:REAL foot_lon:REAL along:REAL covered:BOOLEAN code:TEXT a \"b\"; --:TEXT input_Distance:TEXT"
    );
    assert_eq!(
        texts(&sandbox, "SELECT name || covered || quote(code) || quote(input_Distance) FROM facilities"),
        ["A1'007''far'", "B1NULL'1e3'", "C0'08'NULL"]
    );
    assert_eq!(
        texts(&sandbox, "SELECT status || ' ' || weight || ' ' || round(length) FROM route"),
        ["optimal 3.0 222.0"]
    );

    let again = sandbox.result(
        "evaluate plan.gpkg --layer facilities --weight weight --from 0,179 --to 0,-179 --within 9km",
    );
    assert_eq!(again["covered"]["weight"], 3.0);
}

#[test]
fn geojson_has_the_kept_columns_too() {
    let collection = sandbox_with(TOWNS).girdle(&format!("{COVER} --format geojson")).succeeds().json();
    let first = &features(&collection, "facility")[0]["properties"];
    assert!(first["code"] == "007" && first["input_Distance"] == "far" && first["distance"].is_f64());
}

#[test]
fn its_layers_follow_the_kind_of_answer() {
    let sandbox = sandbox_with(TOWNS);
    sandbox.write("port.csv", "lat,lon\n1,179\n");
    for (line, expected) in [
        (
            "solve in.csv --radius 0",
            "route POINT 4326, circle POINT 4326, center POINT 4326, facilities POINT 4326",
        ),
        ("evaluate in.csv --existing port.csv --within 9km", "facilities POINT 4326"),
        ("solve in.csv --circles 2 --circle great --max-length 300km", "route GEOMETRY 4326, "),
        ("solve in.csv --sphere-radius 1737km", "route MULTILINESTRING 0, "),
        ("sweep in.csv --radius 0 --within 9,300", "route POINT 4326, corridor MULTIPOLYGON 4326"),
    ] {
        sandbox.girdle(&format!("{line} -o plan.gpkg")).succeeds();
        assert!(layers(&sandbox).starts_with(expected), "{line}: {}", layers(&sandbox));
    }
}

#[test]
fn names_keep_every_character() {
    let sandbox = sandbox_with(HOSTILE);
    let collection = sandbox.girdle("solve in.csv --format geojson").succeeds().json();
    sandbox.girdle("solve in.csv -o plan.gpkg").succeeds();
    let names: Vec<_> =
        features(&collection, "facility").iter().map(|own| own["properties"]["name"].clone()).collect();
    assert_eq!(names, texts(&sandbox, "SELECT name FROM facilities"));
}

#[test]
fn one_that_another_program_is_changing_is_left_alone() {
    let sandbox = sandbox_with(TOWNS);
    sandbox.write("plan.gpkg", "old").write("plan.gpkg-wal", "unsaved");
    sandbox.girdle("solve in.csv -o plan.gpkg").exits(1).says("close it first");
    assert_eq!(sandbox.read("plan.gpkg"), "old");
    std::fs::remove_file(sandbox.path("plan.gpkg")).unwrap();
    sandbox.girdle("solve in.csv -o plan.gpkg").exits(1).says("plan.gpkg-wal behind");
}
