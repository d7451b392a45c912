//! Coordinates in other systems than degrees on WGS 84. The expected places are from PROJ.

use serde_json::json;

use crate::reading::{Reading, load, refuses, warns};

const UTM: [[&str; 2]; 2] = [["439293.25", "5216587.5"], ["537369.75", "5305306.5"]];
const UTM_PLACES: [(f64, f64); 2] =
    [(47.10000165570324, 8.199999944784388), (47.8999979989879, 9.50000028850646)];

const BRITISH: &str = "X,Y\n531979,179607\n325064,668082\n";
pub const BRITISH_PLACES: [(f64, f64); 2] =
    [(51.5000008856144, -0.10000416782649872), (55.89999954955635, -3.199995637854863)];

/// As Esri writes it, with no code and no datum shift.
pub const BRITISH_GRID: &str = "PROJCS[\"British_National_Grid\",GEOGCS[\"GCS_OSGB_1936\",DATUM[\"D_OSGB_1936\",\
    SPHEROID[\"Airy_1830\",6377563.396,299.3249646]],PRIMEM[\"Greenwich\",0.0],\
    UNIT[\"Degree\",0.0174532925199433]],PROJECTION[\"Transverse_Mercator\"],\
    PARAMETER[\"False_Easting\",400000.0],PARAMETER[\"False_Northing\",-100000.0],\
    PARAMETER[\"Central_Meridian\",-2.0],PARAMETER[\"Scale_Factor\",0.9996012717],\
    PARAMETER[\"Latitude_Of_Origin\",49.0],UNIT[\"Meter\",1.0]]";

/// Each position, with `{x}` and `{y}` filled in.
fn rows(pattern: &str) -> String {
    UTM.map(|[x, y]| pattern.replace("{x}", x).replace("{y}", y) + "\n").concat()
}

#[track_caller]
fn reads_utm(content: String, flags: &str) -> Reading {
    load(content, flags).has_places_within(&UTM_PLACES, 1e-10).has_no_warning().says("UTM zone 32N")
}

fn with_system(content: &str, system: &str) -> Reading {
    let sandbox = crate::support::Sandbox::new();
    sandbox.write("places", content);
    crate::reading::load_from(&sandbox, "places", &["--crs", system])
}

#[test]
fn the_flag_converts_any_table() {
    for (header, row) in [
        ("easting,northing", "{x},{y}"),
        ("Hochwert;Rechtswert", "{y};{x}"),
        ("id,UTM_E,UTM_N,lat,lon", "1,{x},{y},1,2"),
        ("wkt", "POINT ({x} {y})"),
        ("", "{x} {y}"),
    ] {
        reads_utm(format!("{header}\n{}", rows(row)), "--crs EPSG:32632");
    }
    reads_utm(rows("{y} {x}"), "--crs 32632 --order latlon");
    reads_utm(format!("a,b\n{}", rows("{x},{y}")), "--crs epsg:32632 --lat b --lon a");
}

#[test]
fn metres_with_no_system_ask_for_one() {
    refuses(format!("easting,northing\n{}", rows("{x},{y}")), "", "--crs");
    refuses(BRITISH, "", "--crs");
}

#[test]
fn a_file_may_declare_its_system() {
    reads_utm(format!("wkt\n{}", rows("SRID=32632;POINT ({x} {y})")), "");
    reads_utm(rows("SRID=32632;POINT({x} {y})"), "");
    reads_utm(format!("# @VGMT1.0 @GPOINT\n# @Je32632\n{}", rows("{x} {y}")), "");
    let crs = r#""crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32632"}}"#;
    let feature = r#"{"type": "Feature", "geometry": {"type": "Point", "coordinates": [{x}, {y}]}},"#;
    let features = format!(r#""features": [{}]"#, rows(feature).trim_end_matches([',', '\n']));
    for (first, second) in [(crs, &features[..]), (&features, crs)] {
        reads_utm(format!(r#"{{"type": "FeatureCollection", {first}, {second}}}"#), "");
    }
}

#[test]
fn the_flag_overrides_the_file() {
    reads_utm(format!("wkt\n{}", rows("SRID=3857;POINT ({x} {y})")), "--crs EPSG:32632").says("overrides");
}

#[test]
fn rows_must_agree_on_their_system() {
    for second in ["SRID=4326;POINT (1 2)", "POINT (1 2)"] {
        refuses(format!("wkt\nSRID=32632;POINT (439293 5216587)\n{second}\n"), "", "line 3");
    }
    refuses("wkt\nPOINT (1 2)\nSRID=3857;POINT (1 2)\n", "", "line 3");
}

#[test]
fn a_datum_is_shifted_even_if_it_is_only_named() {
    for system in ["EPSG:27700", BRITISH_GRID] {
        with_system(BRITISH, system).has_places_within(&BRITISH_PLACES, 1e-7).has_no_warning().says("shift");
    }
    let austria = [(47.29882835226466, 10.333017700283053)];
    load("e,n\n0,5240000\n", "--crs EPSG:31281").has_places_within(&austria, 1e-6);
    let shifted = [(52.00043957445139, -1.0015262257828021)];
    load("lat,lon\n52,-1\n", "--crs EPSG:4277").has_places_within(&shifted, 1e-7);
}

#[test]
fn an_unknown_shift_is_a_warning() {
    with_system(BRITISH, &BRITISH_GRID.replace("OSGB_1936", "Unheard")).says("warning: the shift");
    let settled = "+proj=utm +zone=32 +ellps=intl +towgs84=-87,-98,-121";
    with_system(&rows("{x} {y}"), settled).has_no_warning();
}

#[test]
fn other_units_and_meridians() {
    let new_york = [(40.743077626528304, -73.99007584438824)];
    load("x,y\n987000,210000\n", "--crs EPSG:2263").has_places_within(&new_york, 1e-8);
    let paris = [(48.59993223903159, 2.33650924576182)];
    load("x,y\n0,54\n", "--crs EPSG:4807").has_places_within(&paris, 1e-6);
}

#[test]
fn a_system_that_cannot_be_converted_is_refused_by_name() {
    refuses("x,y\n1,2\n", "--crs EPSG:1", "\"EPSG:1\" is not one that can be converted");
    refuses("x,y\n1,2\n", "--crs EPSG:4978", "not one that can be converted");
    refuses("SRID=1;POINT(1 2)\nSRID=1;POINT(3 4)\n", "", "\"EPSG:1\" is not one");
    let unheard = BRITISH_GRID.replace("Transverse_Mercator", "Unheard");
    with_system("x,y\n1,2\n", &unheard).run.is_refused("\"British_National_Grid\"").says("\"Unheard\"");
}

#[test]
fn values_that_speak_against_the_system() {
    warns("x,y\n8.2,47.1\n9.5,47.9\n", "--crs EPSG:32632", "all below 1,000");
    warns("X,Y\n5400000,3500000\n5410000,3510000\n", "--crs EPSG:31467", "X may be the northing");
    let kilometres = "x_km,y_km\n439.29325,5216.5875\n537.36975,5305.3065\n";
    refuses(kilometres, "--crs EPSG:32632", "+units=km");
    with_system(kilometres, "+proj=utm +zone=32 +datum=WGS84 +units=km")
        .has_places_within(&UTM_PLACES, 1e-10);
    refuses(format!("{BRITISH}1e12,5\n"), "--crs EPSG:27700", "line 4");
}

#[test]
fn placeholders_are_told_before_the_conversion() {
    let text = format!("{BRITISH}0,0\n");
    warns(&text, "--crs EPSG:27700", "exactly 0,0");
    load(&text, "--crs EPSG:27700 --missing 0,0").has_places_within(&BRITISH_PLACES, 1e-7).has_no_warning();
}

#[test]
fn nothing_in_a_definition_is_passed_over() {
    let with = |parameter: &str| {
        BRITISH_GRID.replace("UNIT[\"Meter", &format!("PARAMETER[{parameter}],UNIT[\"Meter"))
    };
    for (system, cause) in [
        (with("\"Central_Parallel\",39"), "parameter \"Central_Parallel\""),
        (with("\"XY_Plane_Rotation\",90"), "parameter \"XY_Plane_Rotation\""),
        (BRITISH_GRID.replace("\"Meter\",1.0", "\"Meter\",0"), "unit"),
        (format!("FITTED_CS[\"site\",PARAM_MT[\"Affine\"],{BRITISH_GRID}]"), "neither a map projection"),
        ("+proj=tmerc +lon0=9 +datum=WGS84".to_owned(), "term \"+lon0=9\""),
        ("+init=epsg:27700 +units=km".to_owned(), "no such code"),
        ("A[".repeat(250) + "1" + &"]".repeat(250), "not one that can be converted"),
    ] {
        with_system(BRITISH, &system).run.is_refused(cause);
    }
    with_system(BRITISH, &with("\"Azimuth\",0")).has_places_within(&BRITISH_PLACES, 1e-7);
    let minutes = "GEOGCS[\"a\",DATUM[\"WGS_1984\",SPHEROID[\"b\",6378137,298.257223563]],UNIT[\"c\",2.908882086657216e-4]]";
    with_system("x,y\n30,90\n", minutes).has_places_within(&[(1.5, 0.5)], 1e-12);
    with_system("x,y\n30,9\n", "+proj=longlat +axis=wnu").has_places_within(&[(9.0, -30.0)], 1e-12);
}

#[test]
fn heights_do_not_matter() {
    let heights = "[\"ODN\",VDATUM[\"Newlyn\"],PARAMETER[\"Vertical_Shift\",7.0],UNIT[\"Foot\",0.3048]]";
    for system in [
        &format!("{BRITISH_GRID},VERTCS{heights}"),
        &format!("COMPD_CS[\"both\",{BRITISH_GRID},VERT_CS{heights}]"),
        "EPSG:7405",
        "EPSG:27700+5701",
        "urn:ogc:def:crs,crs:EPSG::27700,crs:EPSG::5701",
    ] {
        with_system(BRITISH, system).has_places_within(&BRITISH_PLACES, 1e-7).has_no_warning();
    }
    load("lat,lon\n5,6\n", "--crs EPSG:4979").has_places(&[(5.0, 6.0)]).has_no_warning();
}

#[test]
fn a_bound_system_gives_its_own_shift() {
    let terms = |turn: f64, scale: f64| {
        let names =
            ["translation", "rotation"].map(|kind| ["X", "Y", "Z"].map(|axis| format!("{axis}-axis {kind}")));
        let names = names.into_iter().flatten().chain(["Scale difference".to_owned()]);
        names.zip([100.0, 200.0, 300.0, turn, 2.0 * turn, 3.0 * turn, scale])
    };
    let wkt = |method: &str, turn| {
        let terms = String::from_iter(
            terms(turn, 1.000007).map(|(name, value)| format!(",PARAMETER[\"{name}\",{value}]")),
        );
        format!(
            "BOUNDCRS[SOURCECRS[GEOGCRS[\"a\",DATUM[\"b\",ELLIPSOID[\"c\",6378388,297]]]],TARGETCRS[GEOGCRS[\"WGS 84\"]],\
             ABRIDGEDTRANSFORMATION[\"d\",METHOD[\"{method}\"]{terms}]]"
        )
    };
    let units = [1.0, (1_f64 / 3600.0).to_radians(), 1e-6];
    let parameters = terms(1.0, 7.0).enumerate().map(|(at, (name, value))| {
        json!({"name": name, "value": value, "unit": {"conversion_factor": units[at / 3]}})
    });
    let ellipsoid = json!({"semi_major_axis": 6378388, "inverse_flattening": 297});
    let projjson = json!({
        "type": "BoundCRS",
        "source_crs": {"type": "GeographicCRS", "name": "a", "datum": {"ellipsoid": ellipsoid}},
        "target_crs": {"name": "WGS 84"},
        "transformation": {"method": {"name": "Position Vector"}, "parameters": Vec::from_iter(parameters)},
    });
    for system in [wkt("Position Vector", 1.0), wkt("Coordinate Frame rotation", -1.0), projjson.to_string()]
    {
        with_system("x,y\n9,48\n", &system)
            .has_places_within(&[(47.9996123451, 9.0028719888)], 1e-8)
            .has_no_warning();
    }
    with_system("x,y\n9,48\n", &wkt("NTv2", 1.0)).run.is_refused("by \"NTv2\"");
}

#[test]
fn other_registries_and_hard_cases() {
    for (code, position, place) in [
        ("ESRI:102003", "1000000,500000", (41.3942070683, -83.9163041561)),
        ("ESRI:54009", "1000000,5000000", (41.8941521508, 11.9881495047)),
        ("ESRI:102100", "1000000,6000000", (47.3537047024, 8.9831528412)),
        ("EPSG:2163", "1000000,-500000", (39.8618415910, -88.2467904294)),
        ("EPSG:9311", "-1000000,-500000", (39.8617798820, -111.7539846754)),
        ("EPSG:6991", "225237,669948", (32.1228968950, 35.2656976410)),
        ("EPSG:3812", "650000,670000", (50.8404075832, 4.3687565860)),
        ("EPSG:3844", "500000,450000", (45.5497530726, 24.9984590216)),
        ("EPSG:27572", "600000,2200000", (46.7999487811, 2.3365336084)),
    ] {
        load(format!("e,n\n{position}\n"), &format!("--crs {code}"))
            .has_places_within(&[place], 1e-6)
            .has_no_warning();
    }
    let sphere = "+proj=merc +a=6378137 +b=6378137 +towgs84=0,0,0 +nadgrids=@null";
    with_system("x,y\n1e6,6e6\n", sphere)
        .has_places_within(&[(47.3537047024, 8.9831528412)], 1e-9)
        .has_no_warning();
}

#[test]
fn each_place_has_the_shift_for_its_region() {
    let named =
        "GEOGCS[\"GCS_MGI_1901\",DATUM[\"D_MGI_1901\",SPHEROID[\"Bessel_1841\",6377397.155,299.1528128]]]";
    with_system("x,y\n21.43,42\n21.5,44\n", named)
        .has_places_within(&[(42.0003675422, 21.4246277449), (44.0001340807, 21.4945254179)], 1e-6)
        .has_no_warning();
    warns(
        "lat,lon\n52,-1\n40,20\n",
        "--crs EPSG:4277",
        "shift to WGS 84 is rough, so positions may be off by up to 500 m (line 3)",
    );
    let unheard = "GEOGCS[\"a\",DATUM[\"Unheard\",SPHEROID[\"GRS_1980\",6378137,298.257222101]]]";
    with_system("x,y\n9,48\n", unheard).has_places(&[(48.0, 9.0)]).says("warning: the shift");
}
