//! Radians and hours.

use crate::reading::{PLACES, load, reads, refuses, warns};

fn in_radians(separator: &str) -> String {
    let row = |(latitude, longitude): (f64, f64)| {
        format!("{}{separator}{}\n", longitude.to_radians(), latitude.to_radians())
    };
    PLACES.map(row).concat()
}

#[test]
fn radians_that_the_file_or_the_flag_declares() {
    for header in ["lon_rad,lat_rad", "lon,lat\nradians,radians", "# lon,lat\n# rad,rad", "RArad,DErad"] {
        reads(format!("{header}\n{}", in_radians(",")), "").says("in radians");
    }
    for columns in [
        "# - {name: lon, unit: rad, datatype: float64}\n# - {name: lat, datatype: float64,\n#   unit: 'rad'}",
        "# - name: lon\n#   unit: rad\n# - name: lat\n#   unit: rad",
    ] {
        let meta = "#   - a remark\n".repeat(100);
        reads(
            format!(
                "# %ECSV 1.0\n# ---\n# datatype:\n{columns}\n# meta:\n{meta}lon lat\n{}",
                in_radians(" ")
            ),
            "",
        );
    }
    reads(in_radians(" "), "--angle-unit rad");
    warns(format!("lon,lat\n{}", in_radians(",")), "", "radians")
        .follow("--angle-unit rad")
        .has_places(&PLACES);
    load("lat_rad,lon_rad\n5.55,-0.2\n-18.125,178.45\n", "").follow("--angle-unit").has_places(&PLACES);
    refuses("wkt\nPOINT (1 1)\n", "--angle-unit rad", "does not apply");
}

#[test]
fn right_ascension_in_hours() {
    let stars = [(-0.5, 97.5), (10.0, 15.0)];
    for text in [
        "ra,dec\n06:30:00,-00:30:00\n01:00:00,+10:00:00\n",
        "ra,dec\n6h30m00s,-0d30m\n1h,10\n",
        "RA (hours),Dec\n6.5,-0.5\n1,10\n",
        "RAh,RAm,RAs,DE-,DEd,DEm,DEs\n6,30,0,-,0,30,0\n1,0,0,+,10,0,0\n",
        "RAJ2000;DEJ2000\n\"h:m:s\";\"d:m:s\"\n-----;-----\n06 30 00;-00 30 00\n01 00 00;+10 00 00\n",
        "ra,dec\n97:30:00,-0:30\n15:00:00,10:00\n",
        "id;ra, dec\na;06:30:00 -00:30:00\nb;01:00:00 +10:00:00\n",
        "6h30m -0d30m\n1h 10d\n",
    ] {
        load(text, "").has_places(&stars).has_no_warning();
    }
    let decimal = warns("ra,dec\n6.5,-0.5\n1,10\n", "", "no value passes 24");
    decimal.follow("--angle-unit hours").has_places(&stars);
    decimal.follow("--angle-unit deg").has_places(&[(-0.5, 6.5), (10.0, 1.0)]);
    warns("06:30:00 -00:30:00\n01:00:00 +10:00:00\n", "--order lonlat", "--angle-unit hours");
    load(format!("ra,dec\n{}25,0\n", "6.5,1\n".repeat(200)), "").has_no_warning();
    refuses("ra,dec\n06:30:00,1\n01:00:00,1\n6.5,1\n", "", "line 4").says("hours or degrees");
    refuses("6.5 -0.5\n", "--angle-unit hours", "--order");
}

#[test]
fn other_units_are_not_taken_for_degrees() {
    refuses("lat (DD.MMSS),lon (DD.MMSS)\n5.33,-0.12\n", "", "run together");
    refuses("lat (gon),lon (gon)\n5.33,-0.12\n", "", "is in gons");
    warns("AL, 01, 2030060100, BEST, 0, 81N, 255W, 25\n", "", "tenths");
}

#[test]
fn a_rule_may_follow_a_row_of_units() {
    reads("_RAJ2000;_DEJ2000;V\ndeg;deg;mag\n-----;-----;--\n359.8;+5.55;6\n178.45;-18.125;7\n", "");
    reads("lat,lon\n# a remark\ndeg,deg\n5.55,-0.2\n-18.125,178.45\n", "");
    reads("a\tb\nm\tm\n====\t====\n5.55\t-0.2\n-18.125\t178.45\n", "--lat a --lon b");
}
