//! A file that holds its places in an unusual way is read, or is refused for the real cause.

use crate::reading::{PLACES, load, reads, refuses, warns};

/// Skipping would lose good rows, so it is not advised.
#[track_caller]
fn refuses_whole(content: &str, cause: &str) {
    assert!(!refuses(content, "", cause).stderr.contains("--skip-invalid"));
}

#[test]
fn a_logger_may_pad_with_zero_bytes() {
    let log = "INDEX,LATITUDE N/S,LONGITUDE E/W,VOX\0\0\r\n1\0\0\0,5.55N,0.2W\0,\0\0\r\n2\0\0\0,18.125S,178.45E,\0\0\r\n";
    let point = r#"{"type": "MultiPoint", "coordinates": [[-0.2, 5.55], [178.45, -18.125]]}"#;
    for content in [log, "lat lon\n5.55 -0.2\n-18.125 178.45\n", &format!("{point}\n")] {
        reads(content, "");
        reads(content.to_owned() + &"\0".repeat(10_000), "");
    }
    refuses([0; 100], "", "binary file");
}

#[test]
fn a_sign_belongs_before_the_degrees() {
    for content in [
        "lat_deg,lat_min,lon_deg,lon_min\n5,33,0,-12\n-18,7.5,178,27\n",
        "Latitude,,Longitude,\n5,33,-1,-12\n-18,-7,-178,-27\n6,30,7,30\n-1,-5,-2,-6\n",
        "lat,lon\n5°33',0°−12'\n-18°7',178°27'\n",
        "lat,lon\n5:33:00,0:0:-12\n-18:07:30,178:27:00\n",
    ] {
        refuses_whole(content, "has a sign on its minutes or seconds");
    }
}

#[test]
fn well_known_text_may_follow_a_uri() {
    let table = |uri: &str| format!("id,wkt\n1,<{uri}> POINT(-0.2 5.55)\n2,Point(178.45 -18.125)\n");
    reads(table("http://www.opengis.net/def/crs/OGC/1.3/CRS84"), "");
    refuses_whole(&table("http://www.opengis.net/def/crs/EPSG/0/4326"), "GeoSPARQL coordinate system");
}

#[test]
fn a_raw_nmea_log_is_named() {
    let fixes = "$GPGGA,120000,0533.0,N,00012.0,W,1,08*4F\n$GNGGA,120001,1807.5,S,17827.0,E,1,08*4A\n";
    load(fixes, "").has_places(&PLACES);
    for other in ["$GPGSV,3,1,11,03,03,111,00*74", "$GPRMC,120000,A,0533.0,N,00012.0,W,0.1*6A"] {
        refuses_whole(&format!("{other}\n{fixes}"), "raw NMEA log");
    }
}

#[test]
fn counters_do_not_pass_for_positions_in_silence() {
    let table = |counters: fn(usize) -> [usize; 2]| {
        let row = |at| format!("{},{},x,48.{at}5,11.{at}5\n", counters(at)[0], counters(at)[1]);
        String::from_iter((0..9).map(row))
    };
    for counters in [|at| [0, 7 + at / 3], |at| [at, 0], |at| [1, 1 + at / 5]] {
        warns(table(counters), "--order latlon", "columns 4 and 5 could be");
    }
    load(table(|at| [1 + at % 3, 1 + at / 3]), "--order latlon").has_no_warning();
}
