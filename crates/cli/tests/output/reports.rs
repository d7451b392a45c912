//! What makes a map fit for a report: its frame, its names, its borders, and what the user adds.

use roxmltree::{Document, Node};

use crate::support::Sandbox;
use crate::{assert_contains, sandbox_with};

const COVER: &str = "--objective coverage --within 30km";

/// A grid of villages over Iberia, three cities, a suburb, and far islands.
fn country() -> Sandbox {
    let villages = (0..48).map(|at| format!("Village {at},{},{},700\n", 37 + at / 8, at % 8 - 7));
    let others = "Capital,40.4,-3.7,3000000\nSuburb,40.45,-3.75,200000\nPort,41.4,2.1,1600000\nMiddle,41.6,-0.9,600000\n\
                  Isle,28.1,-15.4,300000\nIslet,28.4,-16.2,9000\n";
    sandbox_with(&format!("name,lat,lon,weight\n{others}{}", villages.collect::<String>()))
}

fn figure(sandbox: &Sandbox, line: &str) -> String {
    sandbox.girdle(&format!("{line} --map map.svg")).succeeds();
    sandbox.read("map.svg")
}

fn inside<'a>(svg: &'a Document, id: &str) -> Vec<Node<'a, 'a>> {
    let group = svg.descendants().find(|node| node.attribute("id") == Some(id)).expect(id);
    group.children().filter(Node::is_element).collect()
}

fn at(node: &Node, names: [&str; 2]) -> [f64; 2] {
    names.map(|name| node.attribute(name).unwrap().parse().unwrap())
}

#[test]
fn the_country_fills_the_frame_and_its_chief_towns_are_named() {
    let text = figure(
        &country(),
        &format!("solve in.csv {COVER} --through Capital --through Port --min-radius 300"),
    );
    let svg = Document::parse(&text).unwrap();
    let heights = inside(&svg, "left-out")
        .iter()
        .map(|dot| at(dot, ["cx", "cy"])[1])
        .filter(|y| *y < 620.0)
        .collect::<Vec<_>>();
    assert!(heights.iter().any(|&y| y < 120.0) && heights.iter().any(|&y| y > 450.0), "{heights:?}");
    assert_contains(&text, &["Off the map: 2 of 54 facilities.", r#"id="borders""#]);
    let mut names: Vec<_> = inside(&svg, "names").iter().filter_map(Node::text).collect();
    names.dedup();
    assert_eq!(names, ["Capital", "Port", "Middle"]);
}

#[test]
fn islands_that_are_served_stay_on_the_map() {
    assert!(!figure(&country(), &format!("solve in.csv {COVER} --through Isle")).contains("Off the map"));
}

#[test]
fn names_do_not_overlap() {
    let rows = (0..400).map(|at| format!("Long name of town {at},{},{},{}\n", at / 20, at % 20, 1000 - at));
    let text =
        figure(&sandbox_with(&format!("name,lat,lon,weight\n{}", rows.collect::<String>())), "solve in.csv");
    let svg = Document::parse(&text).unwrap();
    let names = inside(&svg, "names")
        .into_iter()
        .filter(|node| node.has_tag_name("text") && !node.has_attribute("aria-hidden"));
    let space = |name: Node| {
        let ([x, y], width) = (at(&name, ["x", "y"]), 6.5 * name.text().unwrap().len() as f64);
        let before =
            ["start", "middle", "end"].iter().position(|own| name.attribute("text-anchor") == Some(own));
        (x - 0.5 * width * before.unwrap() as f64, width, y)
    };
    let spaces: Vec<_> = names.map(space).collect();
    assert!(spaces.len() >= 10);
    for (place, (left, width, y)) in spaces.iter().enumerate() {
        assert!(
            spaces[..place].iter().all(|other| (other.2 - y).abs() >= 12.0
                || other.0 > left + width
                || *left > other.0 + other.1)
        );
    }
}

#[test]
fn a_whole_circle_s_band_ends_with_its_arc() {
    let sandbox = sandbox_with("lat,lon\n0,0\n0,1\n0,2\n1,-6\n1,8\n");
    let text = figure(&sandbox, &format!("evaluate in.csv --center 90,0 --circle great {COVER}"));
    let svg = Document::parse(&text).unwrap();
    let ends = inside(&svg, "facilities").iter().map(|dot| at(dot, ["cx", "cy"])[0]).collect::<Vec<_>>();
    for patch in inside(&svg, "band") {
        let mut x = 0.0;
        for step in patch.attribute("d").unwrap()[1..].trim_end_matches('z').split(['l', ' ']) {
            x += step.split_once(',').unwrap().0.parse::<f64>().unwrap();
            assert!((ends[0] - 20.0..ends[2] + 20.0).contains(&x), "{x} against {ends:?}");
        }
    }
}

#[test]
fn the_world_and_other_spheres_have_no_borders() {
    assert!(!figure(&sandbox_with("lat,lon\n0,0\n0,120\n9,-120\n"), "solve in.csv").contains("borders"));
    assert!(!figure(&country(), "solve in.csv --sphere-radius 3390km").contains("borders"));
}

#[test]
fn a_title_and_an_overlay_change_the_map_and_nothing_else() {
    let sandbox = country();
    sandbox.write("park.csv", "wkt\n\"POLYGON ((-5 39,-3 39,-3 41,-5 39))\"\nPOINT (-2 40)\n");
    let title = format!("</title><img src=x> & {{{{script}}}} {}", "long ".repeat(30));
    for map in ["map.svg", "map.html"] {
        let run = sandbox.run(&[
            "solve",
            "in.csv",
            "--format=json",
            "--title",
            &title,
            "--overlay=park.csv",
            "--map",
            map,
        ]);
        assert_eq!(run.succeeds().json()["value"], sandbox.result("solve in.csv")["value"]);
        assert_contains(
            &sandbox.read(map),
            &[
                "&lt;/title&gt;&lt;img src=x&gt; &amp; {{script}}",
                "Overlaid area",
                "Overlaid point",
                "Best circle for 54",
            ],
        );
        assert!(!sandbox.read(map).contains("<img"));
    }
    let text = sandbox.read("map.svg");
    let svg = Document::parse(&text).unwrap();
    assert_eq!(inside(&svg, "overlay-areas").len(), 1);
    assert_eq!(svg.descendants().filter(|node| node.attribute("font-size") == Some("17")).count(), 2);

    sandbox.write("beds.csv", "strike,dip\n10,20\n30,40\n50,70\n");
    assert!(figure(&sandbox, "solve beds.csv --title Fold").contains(">Fold<"));
    for (line, complaint) in [
        ("in.csv --title T", "--title is for a map"),
        ("in.csv --overlay gone.csv --map m.svg", "--overlay: "),
        ("in.csv --overlay park.csv --map m.svg -o park.csv", "overwrite the input"),
        ("beds.csv --overlay park.csv --map m.svg", "does not go with orientations"),
    ] {
        sandbox.girdle(&format!("solve {line}")).is_refused(complaint);
    }
}
