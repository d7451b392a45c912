use crate::{NORTHERN, PARALLEL, assert_close, number, sandbox_with};

const PER_RADIAN: [(&str, f64); 6] = [
    ("km", 6371.0088),
    ("m", 6_371_008.8),
    ("mi", 6_371_008.8 / 1609.344),
    ("nmi", 6_371_008.8 / 1852.0),
    ("deg", 180.0 / std::f64::consts::PI),
    ("rad", 1.0),
];

#[test]
fn every_length_is_in_the_chosen_unit() {
    let sandbox = sandbox_with(NORTHERN);
    for (objective, power) in [("minisum", 1), ("minimax", 1), ("squares", 2)] {
        let solve = |unit| sandbox.result(&format!("solve in.csv --objective {objective} --units {unit}"));
        let radians = solve("rad");
        for (unit, factor) in PER_RADIAN {
            let result = solve(unit);
            assert_eq!(result["units"], unit);
            assert!(number(&result["lower_bound"]) <= number(&result["value"]));
            let lengths =
                ["/radius", "/arc/length", "/mean_distance", "/rms_distance", "/support/0/distance"];
            let values = ["/value", "/lower_bound"];
            for (field, power) in
                lengths.map(|field| (field, 1)).into_iter().chain(values.map(|field| (field, power)))
            {
                if let Some(angle) = radians.pointer(field) {
                    assert_close(number(result.pointer(field).unwrap()), number(angle) * factor.powi(power));
                }
            }
        }
    }
}

#[test]
fn a_length_is_read_in_its_own_unit_or_the_chosen_one() {
    let sandbox = sandbox_with(NORTHERN);
    let degrees = |options: &str| {
        number(&sandbox.result(&format!("evaluate in.csv --center 0,0 {options}"))["radius_deg"])
    };
    for (unit, factor) in PER_RADIAN {
        assert_close(degrees(&format!("--radius {:e}{unit}", factor / 2.0)), 0.5_f64.to_degrees());
        assert_close(degrees(&format!("--radius {} --units {unit}", factor / 2.0)), 0.5_f64.to_degrees());
    }
    assert_close(degrees("--radius 12°"), 12.0);
    assert_close(degrees("--radius 500M --sphere-radius 1km"), 0.5_f64.to_degrees());
}

#[test]
fn bad_lengths_are_refused() {
    let sandbox = sandbox_with(NORTHERN);
    for length in ["km", "5parsecs", "1,5km", "NaN", "inf", "1e999"] {
        sandbox.girdle(&format!("solve in.csv --radius {length}")).is_refused("optional unit");
    }
    sandbox.girdle("solve in.csv --radius=-3km").is_refused("negative");
    sandbox.girdle(&format!("{PARALLEL} --sphere-radius 0")).is_refused("--sphere-radius must be");
    sandbox.girdle(&format!("{PARALLEL} --sphere-radius 5 --units deg")).is_refused("unit of length");
}

#[test]
fn a_value_too_large_to_print_is_not_printed_as_null() {
    let sandbox = sandbox_with("lat,lon,weight\n0,0,1e305\n");
    sandbox.girdle(&format!("{PARALLEL} --units m --format json")).exits(2).says("weights");
}
