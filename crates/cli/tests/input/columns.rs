//! Which columns hold the position.

use crate::reading::{load, reads, refuses};

fn under(header: &str) -> String {
    format!("{header}\n5.55,-0.2\n-18.125,178.45\n")
}

#[test]
fn the_usual_names() {
    let headers = [
        "lat,lon",
        "LAT,LONG",
        "Latitude,Longitude",
        "lat,lng",
        "decimalLatitude,decimalLongitude",
        "lat_dd,lon_dd",
        "Latitude (°N),Longitude (°E)",
        "site_lat,site_lon",
        "latitude_deg,longitude_deg",
        "INTPTLAT,INTPTLONG",
        "geo.lat,geo.lon",
        "Lat [WGS84],Lon [WGS84]",
        "Y,X",
        "POINT_Y,POINT_X",
        "ycoord,xcoord",
        "y_lat,x_long",
        "dec,ra",
        "DEJ2000,RAJ2000",
        "Dec (deg),RA (deg)",
        "Breitengrad,Längengrad",
        "Latitud,Longitud",
        "lat_s,lon_s",
        "Lat (N/S),Lon (E/W)",
        "Lat (-S),Lon (-W)",
        "Lat (south negative),Lon (west negative)",
        "lat_dec,long_dec",
        "Latitude,Longitude (approx.)",
        "\"Site\nlatitude\",\"Site\nlongitude\"",
        "PRIM_LAT_DEC,PRIM_LONG_DEC",
    ];
    for header in headers {
        reads(under(header), "").says("latitude from column 1");
    }
}

#[test]
fn other_names_are_not_taken_for_coordinates() {
    for header in
        ["a,b", "plate,salon", "colatitude,longitude", "lat_err,lon_err", "start_lat,end_lon", "vel_y,vel_x"]
    {
        refuses(under(header), "", "pass --lat and --lon");
    }
    reads("lat_err,long_name,lat,lon,lon_err\n1,a,5.55,-0.2,1\n1,b,-18.125,178.45,1\n", "");
    refuses("x (km),y (km)\n1,2\n", "", "projected");
    refuses("northing,easting\n4649776,500100\n", "", "projected");
}

#[test]
fn flags_choose_columns_by_name_or_number() {
    reads(under("a,b"), "--lat A --lon 2");
    reads(under("a,b"), "--lat 1 --lon 2").has_lines(&[2, 3]);
    reads(under("a,b"), "--order latlon");
    reads(under("a,lon"), "--lat a");
    reads(under("lat,lon"), "--order lonlat").says("--order was not used");
    refuses(under("a,b"), "--lat a --lon c", "the columns are \"a\", \"b\"");
    refuses(under("a,b"), "--lat 1 --lon 3", "from 1 to 2");
    refuses(under("a,a"), "--lat a --lon 2", "both have that name");
}

#[test]
fn several_pairs_are_listed() {
    let trips = "pickup_lat,pickup_lon,drop_lat,drop_lon\n1,2,5.55,-0.2\n3,4,-18.125,178.45\n";
    refuses(trips, "", "--lat pickup_lat --lon pickup_lon").says("--lat drop_lat --lon drop_lon");
    reads(trips, "--lat drop_lat");
    refuses("lat,lon,lat,lon\n1,2,3,4\n", "", "--lat 3 --lon 4");
    refuses("lat,lon,x,y\n1,2,3,4\n", "", "--lat y --lon x");
    refuses("lat,lon,geom\n1,2,POINT (3 4)\n", "", "--lat geom --lon geom");
    refuses("lat_min,lat_max,lon_min,lon_max\n1,2,3,4\n", "", "--lat lat_max --lon lon_max");
}

#[test]
fn copies_and_metres_are_no_rivals() {
    reads("X,Y,lat,lon\n500100,4649776,5.55,-0.2\n512300,4651200,-18.125,178.45\n", "");
    reads("X,Y,lat,lon,WKT\n-0.2,5.55,5.55,-0.2,POINT (-0.2 5.55)\n178.45,-18.125,-18.125,178.45,\n", "");
}

#[test]
fn a_header_may_count_westwards() {
    for header in [
        "Latitude (S),Longitude (W)",
        "lat_south,lon_west",
        "Lat °S,Lon (+W/-E)",
        "lat (deg S),lon (positive west)",
    ] {
        load(format!("{header}\n5.5,78.25\n"), "").has_places(&[(-5.5, -78.25)]).says("negated");
    }
    refuses("lat,Longitude (W)\n5.5,-78.25\n", "", "the header already gives the direction");
}

#[test]
fn other_units_are_refused() {
    refuses(under("lat_rad,lon_rad"), "", "is in radians");
    refuses(under("lat,lon\nradians,radians"), "", "is in radians");
    refuses(under("Dec,RA (hours)"), "", "is in hours");
    refuses(under("lat (DD.MMSS),lon (DD.MMSS)"), "", "run together");
    refuses("ra,dec\n12:30:00,-5:00:00\n", "", "could be hours");
    load("ra,dec\n12.5,-5:30:00\n", "").has_places(&[(-5.5, 12.5)]).says("if it is in hours");
}

#[test]
fn an_angle_may_be_spread_over_columns() {
    reads("lat,NS,lon,EW\n5.55,N,0.2,W\n18.125,S,178.45,E\n", "");
    reads("lat,lon,lat_dir,lon_dir\n5.55,0.2,N,W\n-18.125,178.45,S,E\n", "");
    reads("lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec\n5,33,0,-0,12,0\n-18,7,30,178,27,0\n", "");
    reads("LatD,LatM,NS,LonD,LonM,EW\n5,33,N,0,12,W\n18,7.5,S,178,27,E\n", "");
    reads("lat,min,lon,min\n5,33,-0,12\n-18,7.5,178,27\n", "");
    reads("name lat lon w\nA 5 33 N 0 12 W 2\nB 18 7.5 S 178 27 E 3\n", "").has_weights(&[2.0, 3.0]);
    reads("lat,lon,wind\n5.55,-0.2,W\n-18.125,178.45,W\n", "");
    refuses("lat,NS,lon,EW\n-5.55,N,0.2,W\n", "", "both a sign and a hemisphere");
    refuses("lat,NS,lon,EW\n0030.5,N,00012.0,W\n", "", "run together");
}

#[test]
fn well_known_text() {
    reads("id,geom\n1,POINT(-0.2 5.55)\n2,SRID=4326;Point Z (178.45 -18.125 9)\n", "");
    reads("WKT,n\n\"MULTIPOINT ((-0.2 5.55), (178.45 -18.125))\",1\nPOINT EMPTY,2\n,3\n", "")
        .says("2 rows with a null");
    load("wkt\n\"POLYGON ((0 0, 1 0, 1 1, 0 0))\"\n", "")
        .has_places(&[(0.0, 0.0), (0.0, 1.0), (1.0, 1.0)])
        .says("vertices");
    reads("shape,w\n,1\nPOINT (-0.2 5.55),2\nPOINT (178.45 -18.125),3\n", "").has_weights(&[2.0, 3.0]);
    refuses("site,shape\nA,oops\nB,POINT (1 2)\n", "", "line 2");
    refuses("geom\nSRID=3857;POINT (1 2)\n", "", "projected");
    refuses("geom\nPOINT (1 2)\nPOINT (1)\n", "", "line 3");
}

#[test]
fn a_pair_in_one_cell() {
    reads("name,coordinates\nA,\"5.55, -0.2\"\nB,\"(-18.125,178.45)\"\n", "");
    reads("name;where\nA;5,55, -0,2\nB;178°27'E 18°7'30\"S\n", "");
    reads("name\tlon/lat\nA\t-0.2 5.55\nB\t178.45 -18.125\n", "");
    reads("name;location\nA;[-0.2, 5.55]\nB;[178.45, -18.125]\n", "")
        .says("the order is longitude, latitude");
    let reversed = "name;location\nA;-0.2, 5.55\nB;178.45, -18.125\n";
    refuses(reversed, "", "--order lonlat");
    reads(reversed, "--order lonlat");
    refuses("name;location\nA;5.55, -0.2\nB;5.55\n", "", "line 3");
}

#[test]
fn xyz_is_a_direction_only_at_length_one() {
    load("x,y,z\n1,0,0\n0,-1,0\n0,0,1\n0.7071,0,0.7071\n", "").has_places(&[
        (0.0, 0.0),
        (0.0, -90.0),
        (90.0, 0.0),
        (45.0, 0.0),
    ]);
    reads("X,Y,Z\n-0.2,5.55,61\n178.45,-18.125,0\n", "");
    refuses("x,y,z\n1,0,0\n0,1,0\n0,2,0\n", "", "line 4");
    refuses("x,y,z\n1,1,1\n1,-1,1\n", "", "not unit vectors");
    refuses("x,y,z\n50,0,0\n0,30,40\n", "", "not unit vectors");
}
