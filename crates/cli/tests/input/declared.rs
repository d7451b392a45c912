//! What the `# @` lines of an OGR/GMT file declare.

use crate::reading::{load, reads, refuses};

fn layer(geometry: &str, declarations: &str, features: &str) -> String {
    format!("# @VGMT1.0 @G{geometry}\n{declarations}\n# FEATURE_DATA\n{features}")
}

#[test]
fn attributes_are_columns() {
    let features = "# @D120|\"A | \\\"B\\\" @C\"|1\n-0.2 5.55 7\n# @D45|Reef|2\n178.45\t-18.125\t8\n";
    let text = layer("POINT", "# @Npeople|name|lat @Tinteger|string|double", features);
    reads(&text, "--weight people")
        .has_weights(&[120.0, 45.0])
        .has_names(&["A | \"B\" @C", "Reef"])
        .has_lines(&[5, 7]);
    reads(&text, "--weight 3").has_weights(&[7.0, 8.0]);
    refuses(text.replace("# @D45|Reef|2\n", ""), "--weight people", "line 6");
}

#[test]
fn the_longitude_comes_first() {
    let text = layer("LINESTRING", "#", ">\n10 20 5\n11 21 6\n10 20 5\n");
    load(text, "").has_places(&[(20.0, 10.0), (21.0, 11.0), (20.0, 10.0)]).has_no_warning();
    refuses(layer("POINT", "#", "10 20\n11 95\n"), "", "line 5");
}

#[test]
fn a_ring_loses_its_closing_vertex() {
    let rings = ">\n# @D2\n# @P\n1 1\n9 1\n1 1\n9 9\n1.0 1.0\n>\n# @H\n3 2\n4 2\n4 3\n3 2\n";
    let reading = load(layer("MULTIPOLYGON", "# @Nweight", rings), "");
    reading.has_lines(&[7, 8, 9, 10, 14, 15, 16]).has_weights(&[2.0; 7]);
}

#[test]
fn a_system_is_never_taken_for_degrees_unless_it_is() {
    let points = "-0.2 5.55\n178.45 -18.125\n";
    for system in ["@Je999999", "@Jp\"+proj=unheard\"", "@Jw\"PROJCS[\\\"a\\\",GEOGCS[\\\"b\\\"]]\""] {
        refuses(layer("POINT", &format!("# {system}"), points), "", "not one that can be converted");
    }
    for system in ["@Je4326", "@Je999999 @Jp\"+proj=longlat +R=1\"", "@Jw\"GEOGCS[\\\"b\\\"]\""] {
        reads(layer("POINT", &format!("# {system}"), points), "");
    }
}
