//! GPX, KML and KMZ.

use crate::reading::{PLACES, gzip, load, reads, refuses, refuses_every_cut, warns, zip};

const WAYPOINTS: &str = "<wpt lat='5.55' lon='-0.2'><name>A &amp; B&#233;</name><link><text>x</text></link>\n\
    <extensions><ogr:weight>2</ogr:weight></extensions></wpt>\n\
    <wpt lon='178.45' lat='-18.125'><name><![CDATA[<C>]]></name><extensions><weight>3</weight></extensions></wpt>";

const TRACK: &str = "<trk><name>Walk</name><trkseg><trkpt lat='5.55' lon='-0.2'/></trkseg>\
    <trkseg><trkpt lat='-18.125' lon='178.45'><ele>4</ele></trkpt></trkseg></trk>";

fn gpx(body: &str) -> String {
    format!(
        "<?xml version='1.0'?>\n<gpx version='1.1'><metadata><bounds minlat='1'/></metadata>\n{body}</gpx>"
    )
}

fn kml(body: &str) -> String {
    format!("<kml xmlns='x'><Document><LookAt><longitude>1</longitude></LookAt>{body}</Document></kml>")
}

fn placemark(shape: &str, coordinates: &str) -> String {
    format!("<Placemark><{shape}><coordinates>{coordinates}</coordinates></{shape}></Placemark>")
}

fn line() -> String {
    placemark("LineString", "\n  -0.2,5.55,0\n  178.45 , -18.125\n")
}

#[test]
fn gpx_points_have_properties() {
    reads(gpx(WAYPOINTS), "").has_names(&["A & Bé", "<C>"]).has_weights(&[2.0, 3.0]).has_lines(&[3, 5]);
    reads(gzip(gpx(TRACK)), "--name track").has_names(&["Walk"; 2]);
    reads(gpx(TRACK), "--name segment").has_names(&["1", "2"]);
    refuses(gpx(&TRACK.replace("lat='5.55'", "lat='five'")), "", "line 3, feature 1, geometry: \"five\"");
    refuses(gpx(&TRACK.replace("lat='5.55'", "")), "", "the value is missing");
}

#[test]
fn gpx_waypoints_and_tracks_are_layers() {
    let both = gpx(&format!("{WAYPOINTS}{TRACK}"));
    refuses(&both, "", "several layers, \"waypoints\", \"tracks\"; pass --layer");
    reads(&both, "--layer tracks").has_weights(&[1.0; 2]);
    reads(&both, "--layer 1").has_weights(&[2.0, 3.0]);
}

#[test]
fn kml_has_many_shapes() {
    reads(kml(&line()), "");
    let ring = "<LinearRing><coordinates>-0.2,5.55 178.45,-18.125 -0.2,5.55</coordinates></LinearRing>";
    let model =
        "<Model><Location><longitude>178.45</longitude><latitude>-18.125</latitude></Location></Model>";
    for shape in [
        &format!("<Polygon><outerBoundaryIs>{ring}</outerBoundaryIs></Polygon>"),
        "<gx:Track><when>2020</when><gx:coord>-0.2 5.55 1</gx:coord><gx:coord>178.45 -18.125</gx:coord></gx:Track>",
        &format!("<MultiGeometry><Point><coordinates>-0.2,5.55</coordinates></Point>{model}</MultiGeometry>"),
    ] {
        reads(kml(&format!("<Placemark><Camera><latitude>9</latitude></Camera>{shape}</Placemark>")), "");
    }
    reads(kml(&format!("<Placemark/>{}", line())), "").says("null or empty geometry");
}

#[test]
fn kml_with_other_separators_is_refused_for_that() {
    for (shape, wrong, cause) in [
        ("Point", "-0,2,5,55", "decimal commas"),
        ("Point", "-0,2 5,55", "decimal commas"),
        ("Point", "-0.2 5.55", "commas between the numbers"),
        ("Point", "1.5,2 3,4", "is not a position as KML writes it"),
        ("LineString", "1.5,2,0,3.5,4,0", "spaces between positions"),
        ("LineString", "1.5,2;3.5,4", "spaces between positions"),
    ] {
        let refusal = refuses(kml(&(line() + &placemark(shape, wrong))), "", cause);
        assert!(!refusal.stderr.contains("--skip-invalid"));
    }
}

#[test]
fn kml_data_are_properties() {
    let with =
        |data: &str| kml(&line().replace("<Line", &format!("<ExtendedData>{data}</ExtendedData><Line")));
    let data = "<Data name='weight'><displayName>9</displayName><value>2.5</value></Data>";
    reads(with(data), "").has_weights(&[2.5; 2]);
    reads(with("<SchemaData><SimpleData name='pop'>7</SimpleData></SchemaData>"), "--weight pop")
        .has_weights(&[7.0; 2]);
}

#[test]
fn kml_folders_are_read_together_or_alone() {
    let folder = |name, place| format!("<Folder><name>{name}</name>{}</Folder>", placemark("Point", place));
    let document = kml(&(folder("West", "-0.2,5.55") + &folder("East", "178.45,-18.125")));
    reads(&document, "--name folder").has_names(&["West", "East"]).says("\"West\", \"East\"");
    load(&document, "--layer east").has_places(&PLACES[1..]);
    load(zip(&[("doc.kml", document.as_bytes())]), "--layer West").has_places(&PLACES[..1]);
    refuses(&document, "--layer North", "no such layer");
}

#[test]
fn kmz_documents_are_layers() {
    let (link, line) = (kml("<NetworkLink><Link><href>a.kml</href></Link></NetworkLink>"), kml(&line()));
    let members = [("doc.kml", link.as_bytes()), ("a.kml", line.as_bytes()), ("b.kml", line.as_bytes())];
    reads(zip(&members[..2]), "");
    refuses(zip(&members), "", "several layers, \"a\", \"b\"");
    reads(zip(&members), "--layer b");
}

#[test]
fn the_declared_encoding_is_used() {
    let text =
        gpx(WAYPOINTS).replace("'1.0'", "'1.0' encoding='ISO-8859-7'").replace("A &amp; B&#233;", "\u{1}");
    let bytes: Vec<_> = text.bytes().map(|byte| if byte == 1 { 0xe1 } else { byte }).collect();
    reads(bytes, "").has_names(&["α", "<C>"]);
}

#[test]
fn no_entity_is_expanded_and_no_link_is_followed() {
    let entities = "<!DOCTYPE kml [<!ENTITY a 'aaaa'><!ENTITY b '&a;&a;'><!ENTITY c SYSTEM 'places'>]>";
    let named = kml(&line().replace("<Line", "<name>&b;&c;</name><Line"));
    reads(format!("{entities}{named}"), "").has_names(&["&b;&c;"; 2]);
    let linked = kml(&format!("<NetworkLink><Link><href>places</href></Link></NetworkLink>{}", line()));
    warns(linked, "", "did not follow 1 link").has_places(&PLACES);
}

#[test]
fn damaged_or_foreign_xml_is_refused() {
    refuses_every_cut(gpx(WAYPOINTS).as_bytes());
    refuses_every_cut(&zip(&[("doc.kml", kml(&line()).as_bytes())]));
    refuses(kml(&line()).replace("</LineString>", ""), "--skip-invalid", "truncated or corrupt");
    refuses(kml(&"<Folder>".repeat(100)), "", "nested deeper than the limit");
    refuses("<?xml version='1.0'?><osm/>", "", "<osm>, not GPX or KML");
    refuses(kml(&line()) + &gpx(WAYPOINTS), "", "line 5: GPX and KML meet at <gpx>");
}

#[test]
fn the_other_formats_features_are_elements_like_any_other() {
    reads(kml(&format!("<wpt>{}</wpt>", line())), "");
    reads(gpx(&format!("<Placemark>{TRACK}</Placemark>")), "");
}
