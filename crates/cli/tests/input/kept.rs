//! `--keep` carries the user's own columns into the residuals.

use crate::reading::{load, reads, refuses};
use crate::support::Sandbox;

#[test]
fn cells_stay_as_they_were_written() {
    let text =
        "zip,lat,lon,\"a, b\",depth\n00501,5.55,-0.2,\"x, \"\"y\"\"\",-1.50\n,-18.125,178.45,=1+1,1e3\n";
    reads(text, "--keep DEPTH,zip --keep 4,1").keeps(&[
        "depth|zip|a, b",
        "-1.50|00501|x, \"y\"",
        "1e3||'=1+1",
    ]);
    reads("lat,lon,\"a,b\"\n5.55,-0.2,1\n-18.125,178.45,02\n", "--keep a,b").keeps(&["a,b", "1", "02"]);
    reads("5.55 -0.2 007\n-18.125 178.45 008\n", "--keep 3").keeps(&["column_3", "007", "008"]);
    refuses(text, "--keep zip,town", "--keep \"town\": there is no such column; the columns are \"zip\"");
}

#[test]
fn rows_that_are_left_out_take_their_cells_along() {
    let row = |id: usize| match id % 5 {
        0 => format!("x,2,1,{id:06}\n"),
        1 => format!("1,2,0,{id:06}\n"),
        2 => format!("0,0,1,{id:06}\n"),
        _ => format!("1.5,2.5,1,{id:06}\n"),
    };
    let text = format!("lat,lon,weight,id\n{}", String::from_iter((0..30_000).map(row)));
    let ids = Vec::from_iter((0..30_000).filter(|id| id % 5 > 2).map(|id| format!("{id:06}")));
    let expected = Vec::from_iter(["id"].into_iter().chain(ids.iter().map(String::as_str)));
    load(text, "--keep id --skip-invalid --missing 0,0").keeps(&expected);
}

#[test]
fn each_vertex_has_the_properties_of_its_feature_even_if_they_come_late() {
    let point = r#"{"type":"Feature","id":"p","geometry":{"type":"Point","coordinates":[1,2]}}"#;
    let line = r#"{"type":"Feature","id":7,"properties":{"code":1.50},
        "geometry":{"type":"LineString","coordinates":[[1,2],[3,4]]}}"#;
    let expected = [vec!["id|code"], vec!["p|"; 200], vec!["7|1.50"; 2]].concat();
    load(point.repeat(200) + line, "--keep id,code").keeps(&expected);
}

#[test]
fn a_name_that_is_taken_gets_a_prefix_and_the_circle_stays_last() {
    let sandbox = Sandbox::new();
    sandbox.write("places", "lat,lon,Side,input_Side,circle\n1,2,a,b,c\n3,4,d,e,f\n");
    let run = sandbox.girdle(
        "solve places --circles 2 --radius 0 --keep lat,Side,input_Side,circle --residuals - --output out.txt",
    );
    let rows = run.succeeds().stdout;
    assert!(rows.contains(",along,input_lat,input_input_Side,input_Side,input_circle,circle\n"), "{rows}");
    assert!(rows.contains(",1,a,b,c,") && rows.contains(",3,d,e,f,"), "{rows}");
}
