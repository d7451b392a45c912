//! XML gives the same wherever it is cut.

use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::outcome;
use crate::input::InputArgs;

/// Each `*` becomes a number. Many parts hold what looks like the start of a feature.
const GPX: [&str; 11] = [
    "<trkpt lat='*' lon='*'/>",
    "<trkpt lon='*'\r\nlat='*'><name>a &amp; * &</name>\n<extensions><x:w>*</x:w></extensions></trkpt >",
    "<g:trkpt lat='*' lon='*'><name>*<!-- <trkpt lat='1' lon='1'/> -->*</name></g:trkpt>",
    "<trkpt lat='*' lon='*'><name><![CDATA[ <trkpt lat='1' lon='1'/> ]]>é</name></trkpt>",
    "<trkpt lat='*' lon='*' a=' <trkpt >'><trkpt lat='1' lon='1'/></trkpt>",
    "<trkpt lat='north' lon='*'/>",
    "<extensions>\n<trkpt lat='1' lon='1'/> <trkpt lat='1' lon='1'/></extensions>",
    "<!-- <trkpt lat='1' lon='1'/> <trkpt lat='1' lon='1'/>\n<trkpt lat='1' lon='1'/> -->",
    "</trkseg><trkseg>",
    "</trkseg></trk>\n<wpt lat='*' lon='*'/><trk><name>path *</name><trkseg>",
    "</trkseg></trk><?pi <wpt ?><trk><trkseg>",
];

const KML: [&str; 8] = [
    "<Placemark><name>*</name><Point><coordinates>*,*</coordinates></Point></Placemark>",
    "<Placemark >\n<LineString><coordinates>*,* *,*\n*,* *,* *,*</coordinates></LineString></Placemark>",
    "<Placemark ><ExtendedData><Data name='w'><value>*</value></Data></ExtendedData>\
     <gx:Track><gx:coord>* *</gx:coord> <gx:coord>* *</gx:coord></gx:Track></Placemark>",
    "<Placemark ><name><![CDATA[ <Placemark > ]]></name><Point><coordinates>*,*</coordinates></Point></Placemark>",
    "<Placemark />",
    "</Folder>\n<Folder><name>one<!-- <Placemark /> --> more</name>",
    "<Folder><name>inner</name> <Placemark ><Point><coordinates>*,*</coordinates></Point></Placemark></Folder>",
    "<NetworkLink />",
];

const FAULTS: [&str; 7] = ["<a>", "</a>", "<!-- ", "<![CDATA[ ", "<a b='", "<!x>", "<![x]]>"];

#[test]
fn any_cut_gives_the_same_rows_lines_notes_and_errors() {
    let (random, mut read) = (&mut ChaCha8Rng::seed_from_u64(7), 0);
    for case in 0..96 {
        let (start, parts, end, layer, group) = match case % 2 {
            0 => ("<gpx><trk><trkseg>", &GPX[..], "</trkseg></trk></gpx>", Some("tracks"), "track"),
            _ => ("<kml><Folder>", &KML[..], "</Folder></kml>", (case % 4 == 1).then_some("inner"), "name"),
        };
        let mut parts = Vec::from_iter((0..200).map(|_| *parts.choose(random).unwrap()));
        if case % 3 == 0 {
            parts[random.random_range(0..200)] = FAULTS.choose(random).unwrap();
        }
        let text = format!("{start}{}{end}", parts.join(["\n", " ", ""][case / 2 % 3]));
        let text: String =
            text.split('*').map(|part| format!("{}{part}", random.random_range(10..80))).collect();
        let args = InputArgs {
            skip_invalid: case % 8 < 6,
            layer: layer.map(str::to_owned),
            weight: Some("none".to_owned()),
            ..InputArgs::default()
        };
        let (bytes, group_by) = (&text.as_bytes()[2..], (case % 5 == 0).then_some(group));
        let whole = outcome(bytes, &args, group_by, bytes.len() + 1);
        for block_bytes in [1, random.random_range(20..200), random.random_range(200..3000)] {
            assert_eq!(outcome(bytes, &args, group_by, block_bytes), whole, "{block_bytes}: {text}");
        }
        read += usize::from(whole.is_ok_and(|lines| !lines.iter().any(|line| line.ends_with(" 1 1 1"))));
    }
    assert!((45..80).contains(&read), "{read}");
}

#[test]
fn the_levels_around_a_feature_and_within_it_add_up() {
    let read = |around: usize| {
        let point = "<Placemark>\n<Point><coordinates>1,2</coordinates></Point></Placemark>";
        let text = format!("<kml>{}\n{point}{}</kml>", "<Folder>".repeat(around), "</Folder>".repeat(around));
        outcome(text.as_bytes(), &InputArgs::default(), None, 100)
    };
    assert!(read(60).is_ok());
    assert_eq!(read(61).unwrap_err(), "line 3: the XML is nested deeper than the limit of 64");
}
