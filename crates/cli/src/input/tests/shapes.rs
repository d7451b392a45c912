//! The shapes that each format makes, and the course of their edges.

use girdle_geom::{Point, Shape, Shapes};

use crate::input::{Evidence, read_shapes, shapes_in};
use crate::request::InputArgs;

fn read(text: &str) -> Result<(Shapes, Evidence), String> {
    shapes_in(text.as_bytes(), "map", &InputArgs::default())
        .map(|(set, evidence)| (set.shapes, evidence))
        .map_err(|error| error.to_string())
}

/// Checks the kinds of shape, and whether they come within 1 cm of some longitudes and latitudes.
#[track_caller]
fn check(text: &str, kinds: &str, on: &[[f64; 2]], off: &[[f64; 2]]) -> Evidence {
    let (shapes, evidence) = read(text).unwrap();
    let kind = |shape| match shape {
        Shape::Point(_) => '.',
        Shape::Line(_) => '/',
        _ => 'O',
    };
    assert_eq!(String::from_iter(shapes.iter().map(kind)), kinds);
    for place @ &[x, y] in on.iter().chain(off) {
        let point = Point::from_degrees(y, x).unwrap();
        let metres = shapes.nearest(point).unwrap().distance(point) * 6_371_009.0;
        assert_eq!(metres < 0.01, on.contains(place), "{place:?} is {metres} m away");
    }
    evidence
}

/// The middles of the parallel and of the great circle from 0,45 to 90,45.
const STRAIGHT: [f64; 2] = [45.0, 45.0];
const GREAT: [f64; 2] = [45.0, 54.735_610_317];

#[test]
fn edges_run_as_their_format_says() {
    check(r#"{"type":"LineString","coordinates":[[0,45],[90,45]]}"#, "/", &[STRAIGHT], &[GREAT]);
    check("wkt,weight\n\"LINESTRING (0 45, 90 45)\",0\nPOINT (1 2),x", "/.", &[STRAIGHT], &[GREAT]);
    check("0 45\n90 45\n> next\n1 2\n>\n3 4\n5 6", "/./", &[GREAT, [1.0, 2.0]], &[STRAIGHT]);
    check("lon,lat\n0,45\n90,45", "..", &[[90.0, 45.0]], &[STRAIGHT, GREAT]);
    let segment = r#"<trkseg><trkpt lon="0" lat="45"/><trkpt lon="90" lat="45"/></trkseg>"#;
    check(&format!("<gpx><trk>{segment}{segment}</trk></gpx>"), "//", &[GREAT], &[STRAIGHT]);
    let ring = "<LinearRing><coordinates>0,45 90,45 45,0 0,45</coordinates></LinearRing>";
    let kml = |shape: String| format!("<kml><Placemark>{shape}</Placemark></kml>");
    let polygon = |mode| kml(format!("<Polygon>{mode}<outerBoundaryIs>{ring}</outerBoundaryIs></Polygon>"));
    check(&kml(ring.into()), "/", &[GREAT], &[STRAIGHT]);
    check(&polygon(""), "O", &[STRAIGHT], &[GREAT]);
    check(&polygon("<altitudeMode>absolute</altitudeMode>"), "O", &[STRAIGHT, GREAT], &[]);
    let mercator = "wkt\n\"SRID=3857;LINESTRING (0 0, 10018754.171 11243042.972)\"";
    check(mercator, "/", &[STRAIGHT], &[GREAT]);
}

#[test]
fn polygons_keep_their_holes_parts_and_sides() {
    let parts = "wkt\n\"MULTIPOLYGON (((0 0,4 0,4 4,0 4,0 0),(1 1,2 1,2 2,1 1)),((3 3,190 3,190 5,3 3)))\"";
    check(parts, "OO", &[[0.5, 3.0], [3.9, 3.001], [-171.0, 4.0]], &[[1.8, 1.2], [-169.0, 4.0]]);
    let ocean = "wkt\n\"POLYGON ((-180 -90,180 -90,180 90,-180 90,-180 -90),(1 1,2 1,2 2,1 1))\"";
    assert!(check(ocean, "O", &[STRAIGHT, [180.0, 0.0]], &[[1.8, 1.2]]).warnings().is_empty());
    let ogr = "# @VGMT1.0 @GPOLYGON\n>\n# @P\n0 0\n4 0\n4 4\n0 0\n>\n# @H\n2 1\n3 1\n3 2\n2 1\n>\n# @P\n7 7\n8 7\n8 8\n";
    check(ogr, "OO", &[[3.5, 1.0], [7.8, 7.2]], &[[2.8, 1.2]]);
    check("# @VGMT1.0 @GMULTIPOINT\n>\n0 45\n90 45\n", "..", &[], &[GREAT]);
}

#[test]
fn what_is_doubtful_or_unusable_is_named() {
    let warning = |text| read(text).unwrap().1.warnings().concat();
    assert!(warning(">\n0 0\n4 0\n4 4\n0 0\n").contains("lines, not polygons (first line 2)"));
    assert!(warning("wkt\n\"LINESTRING (179 0, -179 0)\"").contains("long way round (first line 2)"));
    for (text, cause) in [
        ("", "map: no shapes"),
        (">\n0 0\n180 0\n", "line 2: two neighbouring vertices are antipodes"),
        ("wkt\nPOINT (1 2)\n\"POLYGON ((0 0,1 1,0 0))\"", "line 3: a polygon needs at least three"),
        (r#"{"type":"Feature","geometry":{"type":"Circle"}}"#, "\"Circle\" is not a GeoJSON geometry type"),
        ("id,WKT\n1,\"CIRCULARSTRING (100 50,101 51,102 50)\"", "line 2: curves and surfaces"),
        (r#"<gpx><wpt lon="0" lat="4"/><rte><rtept lon="0" lat="4"/></rte></gpx>"#, "several layers"),
    ] {
        assert!(read(text).is_err_and(|message| message.contains(cause)), "{text}");
    }
    assert!(read_shapes(".".as_ref(), &InputArgs::default()).is_err());
}
