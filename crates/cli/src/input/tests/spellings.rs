//! Every spelling of an angle or a number reads back as the value that was written.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::input::cells::angle::{self, Axis};
use crate::input::cells::flaw::Flaw;
use crate::input::cells::{number, pair};

/// What follows the degrees, the minutes and the seconds, and whether the last one is written.
const MARKS: [([&str; 3], bool); 11] = [
    ([":", ":", ""], false),
    ([" ", " ", ""], false),
    (["°", "'", "\""], true),
    (["°", "'", "\""], false),
    (["° ", "′ ", "″"], true),
    (["º", "’", "”"], true),
    (["˚", "'", "''"], true),
    (["d", "m", "s"], true),
    (["d ", "m ", "s"], true),
    ([" deg ", " min ", " sec"], true),
    ([" degrees ", " minutes ", " seconds"], true),
];

/// How a positive and a negative angle are written around `{}`.
const SIDES: [(&str, &str, Option<Axis>); 10] = [
    ("{}", "-{}", None),
    ("+{}", "\u{2212}{}", None),
    ("'{}", "\u{2013} {}", None),
    ("{}N", "{}S", Some(Axis::Latitude)),
    ("{} n", "{} s", Some(Axis::Latitude)),
    ("N{}", "S {}", Some(Axis::Latitude)),
    ("{} North", "south {}", Some(Axis::Latitude)),
    ("{}E", "{}W", Some(Axis::Longitude)),
    ("e {}", "w{}", Some(Axis::Longitude)),
    ("+{} E", "{} WEST", Some(Axis::Longitude)),
];

/// A thousands separator and the decimal mark that goes with it.
const NUMBER_MARKS: [(&str, &str); 6] =
    [(",", "."), (".", ","), (" ", ","), ("\u{a0}", ","), ("\u{202f}", "."), ("'", ".")];

prop_compose! {
    /// An angle with no sign, in one to three parts, and its value.
    fn magnitude()(
        values in (prop_oneof![Just(0_u32), 0..360_u32], 0..60_u32, 0..60_u32),
        parts in 1..=3_usize,
        thousandths in proptest::option::of(0..1000_u32),
        (marks, closes) in select(&MARKS[..]),
        point in select(&[".", ","][..]),
        width in 1..=2_usize,
    ) -> (String, f64) {
        let (mut text, mut degrees) = (String::new(), 0.0);
        for (index, value) in <[u32; 3]>::from(values).into_iter().enumerate().take(parts) {
            let is_last = index + 1 == parts;
            let fraction = thousandths.filter(|_| is_last);
            text += &format!("{value:0width$}");
            text.extend(fraction.map(|fraction| format!("{point}{fraction:03}")));
            text += if closes || !is_last { marks[index] } else { "" };
            let part = f64::from(value) + f64::from(fraction.unwrap_or(0)) / 1000.0;
            degrees += part / 60_f64.powi(index as i32);
        }
        (text.trim_end().to_owned(), degrees)
    }
}

fn seeded() -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(4);
    ProptestConfig { cases: 10_000, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn angles((text, size) in magnitude(), (positive, negative, axis) in select(&SIDES[..]), is_negative: bool) {
        let text = if is_negative { negative } else { positive }.replace("{}", &text);
        let angle = angle::parse(&text).expect(&text);
        // Each side rounds at most four times, by 3e-14 at most.
        let expected = if is_negative { -size } else { size };
        prop_assert!((angle.degrees - expected).abs() < 3e-13, "{text}: {angle:?}");
        prop_assert_eq!(angle.axis, axis);
    }

    #[test]
    fn decimal_degrees_keep_their_bits(value in -360.0..360.0_f64) {
        let lettered = format!("{}°{}", value.abs(), if value < 0.0 { 'W' } else { 'E' });
        for text in [value.to_string(), format!("{value:e}"), lettered] {
            let with_unicode_minus = text.replacen('-', "\u{2212}", usize::from(value < 0.0));
            for text in [text.replace('.', ","), with_unicode_minus, text] {
                prop_assert_eq!(angle::parse(&text).map(|angle| angle.degrees), Ok(value), "{}", text);
            }
        }
    }

    #[test]
    fn pairs(north in magnitude(), west in magnitude(), joint in select(&[", ", ";", " / ", " ", ","][..])) {
        let [first, second] = pair::parse(&format!("{}N{joint}{}W", north.0, west.0)).unwrap();
        prop_assert!((first.degrees - north.1).abs().max((second.degrees + west.1).abs()) < 3e-13);
    }

    #[test]
    fn thousands(
        groups in (1..1000_u32, 0..1000_u32, 0..1000_u32),
        cents in proptest::option::of(0..100_u32),
        (separator, point) in select(&NUMBER_MARKS[..]),
    ) {
        let spell = |separator: &str, point: &str| {
            let fraction = cents.map(|cents| format!("{point}{cents:02}")).unwrap_or_default();
            format!("{}{separator}{:03}{separator}{:03}{fraction}", groups.0, groups.1, groups.2)
        };
        let value = number::parse(&spell(separator, point)).map(|number| number.value);
        prop_assert_eq!(value, spell("", ".").parse().ok());
    }
}

#[test]
fn spellings_that_invite_a_misreading() {
    let cases = [
        ("-0:07:12", -0.12),
        ("5:33", 5.55),
        ("1e1", 10.0),
        ("1E", 1.0),
        ("1.5E+1", 15.0),
        ("5d33m0s", 5.55),
        ("5d33m0S", -5.55),
        ("5 d 33 m 0 s", 5.55),
        ("5°33'0s", -5.55),
        ("40-30-00N", 40.5),
        ("-.5", -0.5),
        ("12h30m", 187.5),
        ("0030N", 0.5),
        ("4230.6S", -42.51),
        ("E0013018", 1.505),
    ];
    for (text, degrees) in cases {
        assert_eq!(angle::parse(text).map(|angle| angle.degrees), Ok(degrees), "{text}");
    }
}

#[test]
fn spellings_with_no_one_meaning() {
    let malformed = [
        "", "-", ".", "N", "nan", "inf", "--5", "5-", "5:", ":5", "5::3", "5.5:30", "5:3:2:1", "5°30\"",
        "30'", "12-05-20", "12/05", "N5S", "5NE", "5O", "5D33M10S", "5:123", "1e5N", "5%", "0x10", "5,",
        "1.2.3", "٥",
    ];
    for text in malformed {
        assert_eq!(angle::parse(text), Err(Flaw::NotAnAngle), "{text}");
    }
    let others = [
        ("5:60", Flaw::Sixty),
        ("5:0:60", Flaw::Sixty),
        ("5:-3", Flaw::SignInside),
        ("-5S", Flaw::SignAndLetter),
        ("-5N", Flaw::SignAndLetter),
        ("+5W", Flaw::SignAndLetter),
        ("0030W", Flaw::Packed),
        ("4260N", Flaw::Sixty),
    ];
    for (text, flaw) in others {
        assert_eq!(angle::parse(text), Err(flaw), "{text}");
    }
}
