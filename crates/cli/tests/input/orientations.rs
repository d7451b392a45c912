//! Lines, planes and directions. Each is read as a plunge and a trend, and a plane as its downward pole.

use crate::reading::{Reading, load, refuses, warns};

/// The poles of 210/45 and 100/20.
const POLES: [(f64, f64); 2] = [(45.0, 120.0), (70.0, 10.0)];

/// The lines 300/45 and 10/70.
const LINES: [(f64, f64); 2] = [(45.0, -60.0), (70.0, 10.0)];

#[track_caller]
fn reads(content: &str, flags: &str, places: &[(f64, f64)], convention: &str) -> Reading {
    let reading = load(content, flags).has_places(places).has_no_warning();
    assert_eq!(reading.run.json()["orientation"]["convention"], convention, "{content}");
    reading
}

#[test]
fn planes_are_read_in_every_notation() {
    for content in [
        "strike,dip\n210,45\n100,20\n",
        "Dip (°);site;Strike (RHR)\n45,0;a;210\n20;b;100,0\n",
        "bedding_strike\tbedding_dip\n210°\t45°00'\n-260\t20 deg\n",
        "Strike,Dip\nN30E,45NW\nN80W,20S\n",
        "Strike,Dip\ns 30° w,45 nw\nS80E,20 SSW\n",
        "strike,dip\n030,45north\nN100,20W\n",
        "strike,dip\nS30W,45\nS80E,20\n",
        "strike,dip,dip_dir\n030,45,NW\n280,20,S\n",
        "Dip quadrant,strike,dip\nnorth-west,030,45\nS,100,20\n",
        "strike,dip,dir\n030,45,NW\n100,20,S\n",
        "# strike dip\n030 45 NW\n100 20 S\n",
        "Strike and dip of the beds\nstrike dip\ndeg deg\n210 45\n100 20\n",
        "site,Strike/Dip\na,N30E/45NW\nb,100 / 20S\n",
        r#"[{"strike": "N30E", "dip": "45NW"}, {"strike": 100, "dip": "20S"}]"#,
    ] {
        reads(content, "", &POLES, "strike_dip").says("strike from");
    }
    for content in [
        "dip;dipdir\n45;300\n20;190\n",
        "Dip Direction,Dip Angle\nN60W,45NW\n190,20\n",
        "DD,Dip\n300,45\n190,20\n",
        "strike,dip,dip_azimuth\n030,45,300\n100,20,190\n",
        "dip/dip direction\n45/300\n20/190\n",
    ] {
        reads(content, "", &POLES, "dip_direction_dip").says("dip direction from");
    }
    reads("strike,dip\n,0\n30,90\n", "", &[(90.0, -90.0), (0.0, -60.0)], "strike_dip");
}

#[test]
fn lines_and_directions_are_read_by_header() {
    for content in ["Trend,Plunge\n300,45\n10,70\n", "plunge,azimuth\n45NW,S60E\n70,N10E\n"] {
        let reading = reads(content, "", &LINES, "trend_plunge");
        assert_eq!(reading.run.json()["axial"], true);
    }
    for header in
        ["dec,inc", "dir_dec,dir_inc", "Declination (°),Inclination (°)", "D,I", "Decl,Inc", "gdec,ginc"]
    {
        let content = format!("site,age,{header}\na,1.5,60W,45\nb,2.5,10,-70\n");
        let reading = reads(&content, "", &[LINES[0], (-70.0, 10.0)], "declination_inclination");
        assert!(reading.run.json().get("axial").is_none());
    }
    reads("# step dec inc\n2.5 300 45\n5.5 10 70\n", "", &LINES, "declination_inclination");
    reads("trend,plunge\n0,0\n0,0\n10.5,20.5\n", "", &[(0.0, 0.0), (0.0, 0.0), (20.5, 10.5)], "trend_plunge");
    refuses("decrease,increase\n1,2\n", "", "no latitude and longitude");
    refuses("strike_slip,dip_slip\n1,2\n", "", "no latitude and longitude");
}

#[test]
fn flags_name_the_columns() {
    reads("N30E 45NW\n100 20\n", "--strike 1 --dip 2", &POLES, "strike_dip");
    reads("a,b,c\n45,300,030\n20,190,280\n", "--dip a --dip-direction b", &POLES, "dip_direction_dip");
    reads("a,b,c\n45,300,030\n20,190,280\n", "--dip a --strike c --dip-direction b", &POLES, "strike_dip");
    reads("lat,lon,a,b\n1,2,300,45\n3,4,10,70\n", "--trend a --plunge b", &LINES, "trend_plunge");
    reads("300,45\n10,70\n", "--dec 1 --inc 2", &LINES, "declination_inclination");
    for flags in ["--dip a", "--trend a --dip b", "--strike a --dip b --dec a --inc b"] {
        refuses("a,b\n1,2\n", flags, "orientations need one pair of columns");
    }
    refuses("a,b\n1,2\n", "--strike a --dip b --lat a", "do not go with the columns of orientations");
    refuses("a,b\n1,2\n", "--strike a --dip c", r#"--dip "c": there is no such column"#);
}

#[test]
fn positions_beside_orientations_are_fitted_with_a_warning() {
    let places = [(46.0, 8.0), (46.5, 8.5)];
    let table = "lat,lon,strike,dip\n46,8,210,45\n46.5,8.5,100,20\n";
    let feature = |(lat, lon), angles| {
        let geometry = format!(r#"{{"type":"Point","coordinates":[{lon},{lat}]}}"#);
        format!(r#"{{"type":"Feature","properties":{{{angles}}},"geometry":{geometry}}}"#) + "\n"
    };
    let features =
        feature(places[0], r#""strike":210,"dip":45"#) + &feature(places[1], r#""strike":100,"dip":20"#);
    for content in [table, &features] {
        let reading = warns(content, "", "pass --strike strike --dip dip to fit").has_places(&places);
        assert!(reading.run.json().get("orientation").is_none());
        reading.follow("pass").has_places(&POLES);
        load(content, "--positions").has_places(&places).has_no_warning();
    }
    load(table, "--lat lat --lon lon").has_places(&places).has_no_warning();
    warns("lat,lon,dec,inc\n46,8,300,45\n", "", "--dec dec --inc inc");
    load("ra,dec,inc\n8,46,30\n100,46,30\n", "").has_no_warning();
    refuses("easting,northing,strike,dip\n500000,4000000,210,45\n", "", "pass --strike strike --dip dip");
}

#[test]
fn an_open_choice_is_refused_with_the_flags_for_each() {
    refuses("azimuth,dip\n300,45\n", "", "--dip-direction azimuth --dip dip\n  --strike azimuth --dip dip");
    refuses("dec_g,inc_g,dec_s,inc_s\n1,2,3,4\n", "", "--dec dec_s --inc inc_s");
    refuses("strike,dip,trend,plunge\n210,45,300,45\n", "", "--trend trend --plunge plunge");
    refuses("strike,slope\n30,45\n", "", "to fit orientations instead, pass --strike strike --dip slope\n");
    refuses(
        "towards,dip\n30,45\n",
        "",
        "pass --dip-direction towards --dip dip or --strike towards --dip dip",
    );
    refuses("site,strike\na,30\n", "", "to fit orientations instead, pass --strike and --dip");
    refuses("strike (LHR),dip\n30,45\n", "", "left-hand rule");
    refuses("strike,dip (%)\n30,45\n", "", "per cent");
    refuses("strike,dip\n210,45\ndipdir,dip\n190,20\n", "--skip-invalid", "line 3 is a second header");
}

#[test]
fn a_guess_at_the_side_or_the_unit_is_a_warning() {
    for content in ["strike,dip\nN30E,45NW\n100,20\n", "strike,dip\nN30E,45\nN80W,20\n"] {
        warns(content, "", "took the right-hand rule for");
        load(content, "--strike strike --dip dip").has_no_warning();
    }
    warns("strike,dip,limb\n030,45,W\n100,20,S\n", "", "--dip-direction limb");
    let both = "strike,dip,dipdir\n030,45,300\n100,20,190\n";
    warns(both, "--strike strike --dip dip", "column 3 (dipdir) disagrees").follow("pass").has_places(&POLES);
    warns("strike,dip,dipdir\n010,45,300\n", "", "column 1 (strike) disagrees");
    let radians = format!("trend,plunge\n{},{}\n", 300_f64.to_radians(), 45_f64.to_radians());
    warns(&radians, "", "small enough to be radians").follow("pass").has_places(&LINES[..1]);
}

#[test]
fn a_bad_measurement_is_named() {
    for (row, cause) in [
        ("210,95", r#"column 2 (dip): "95" is not a dip"#),
        ("210,-5", "is not a dip"),
        ("400,45", r#"column 1 (strike): "400" is not an azimuth"#),
        ("S100E,45", "is not an azimuth such as"),
        ("30E,45", "is not an azimuth such as"),
        ("N30E,45NE", "names a side that does not fit"),
        ("000,45N", "names a side that does not fit"),
        ("N30O,45", "is marked O"),
        ("30,45SO", "is marked O"),
        (",45", "the value is missing"),
    ] {
        let content = format!("strike,dip\n210,45\n100,20\n{row}\n");
        refuses(&content, "", cause).says("line 4");
        load(&content, "--skip-invalid").has_places(&POLES);
    }
    refuses("dipdir,dip\n300,45SE\n", "", "names a side that does not fit");
    refuses("dec,inc\n300,45N\n", "", "is not a number or an angle");
}

#[test]
fn placeholders_are_compared_as_they_are_written() {
    let content = "strike,dip\n210,45\n0,0\n-999,-999\n90,90\n";
    let reading = reads(content, "--missing 0,0 --missing -999,-999", &[POLES[0], (0.0, 0.0)], "strike_dip");
    assert_eq!(reading.run.json()["skipped"], 2);
}

#[test]
fn the_advice_names_orientations_wherever_the_values_could_be_such() {
    for (content, flags) in [
        ("N30E 45NW\nN80W 20S\n", "--strike 1 --dip 2"),
        ("a 45NW 030\nb 20SW 100\n", "--strike 3 --dip 2"),
        ("210/45\n100/20\n", "--strike 1 --dip 1"),
        ("site,way,steep\na,210,45\nb,100,20\n", "--strike way --dip steep"),
        ("Type,Azimuth,Inclination\nbed,210,45\nbed,100,20\n", "--strike Azimuth --dip Inclination"),
    ] {
        refuses(content, "", flags);
        reads(content, flags, &POLES, "strike_dip");
    }
    refuses(
        "30 45\n80 20\n",
        "",
        "--order lonlat\n  to fit orientations instead, pass --dip-direction 1 --dip 2",
    );
    assert!(!refuses("-30 -45\n-80 -20\n", "", "--order").stderr.contains("--strike"));
}

#[test]
fn strikes_and_dips_do_not_pass_for_positions_in_silence() {
    for content in ["030 45W\n010 20E\n", "120,45S\n100,20N\n", "210 45 NW\n100 20 S\n", "210 45\n010 20\n"] {
        warns(content, "", "--strike 1 --dip 2").follow("--strike");
    }
    warns("45W 030\n20E 010\n", "", "--strike 2 --dip 1");
    for content in ["45N 030W\n20S 010E\n", "210 45\n10 20\n", "lat,lon\n30,45W\n10,20E\n"] {
        load(content, "").has_no_warning();
    }
}

#[test]
fn a_strike_in_place_of_a_dip_direction_is_no_row_to_skip() {
    for gap in ["", "NA"] {
        let content = format!("strike,dipdir,dip\n{}210,{gap},45\n", format!("{gap},190,20\n").repeat(200));
        let refusal =
            refuses(&content, "", "line 202, column 2 (dipdir)").says("only some rows give a strike");
        assert!(!refusal.stderr.contains("--skip-invalid"));
        warns(&content, "--skip-invalid", "strike plus 90");
    }
}
