use crate::{HOSTILE, NORTHERN, PARALLEL, assert_contains, generated, sandbox_with};

fn text(table: &str, line: &str) -> String {
    sandbox_with(table).girdle(line).succeeds().stdout
}

#[test]
fn a_solve_reads_at_a_glance() {
    let table = "name,lat,lon\n東京,60,0\nOslo,60,90\nNome,60,180\n,60,45\nHub,61,120\n";
    let expected = "\
Best circle for 5 facilities: least total distance

  Centre          lat 90, lon 0
  Radius          30 deg
  Total distance  1 deg
  Mean distance   0.2 deg
  Arc             90 deg, 50% of the circle
                  from lat 60, lon 0
                  to lat 60, lon 180
  Conditions      through lat 60, lon 0
                  through lat 60, lon 90
  Status          proven optimal

Fixed by 4 facilities

  Row  Name      Lat       Lon  Distance
    2  東京  60.0000    0.0000  on the circle
    3  Oslo  60.0000   90.0000  on the circle
    4  Nome  60.0000  180.0000  on the circle
    5        60.0000   45.0000  on the circle
";
    assert_eq!(text(table, "solve in.csv --units deg --through 60,0 --through 60,90"), expected);
}

#[test]
fn each_objective_is_named_with_its_unit() {
    let scored = |objective| text(NORTHERN, &format!("{PARALLEL} --units deg --objective {objective}"));
    assert_contains(&scored("minisum"), &["Total distance  15 deg × weight", "Mean distance   1.5 deg\n"]);
    assert_contains(&scored("minimax"), &["Worst distance  8 deg × weight", "2 deg inside"]);
    assert_contains(&scored("squares"), &["35 deg² × weight", "Root mean square  1.87083 deg\n"]);
}

#[test]
fn an_exact_fit_says_so_in_place_of_its_rounding() {
    let three = sandbox_with("lat,lon,weight\n10.1,20.2,1\n-33.3,44.4,20\n55.5,-6.6,3\n");
    for sandbox in [three, generated("ring --noise 0 --count 200")] {
        for objective in ["minisum", "minimax", "squares"] {
            let line = format!("solve in.csv --objective {objective}");
            let text = sandbox.girdle(&format!("{line} --map map.svg")).succeeds().stdout;
            for shown in [text, sandbox.read("map.svg")] {
                assert_contains(&shown, &["an exact fit", "proven optimal"]);
                assert!(!shown.contains("e-1") && !shown.contains("within"), "{shown}");
            }
        }
        let compared = sandbox.girdle(&format!("{PARALLEL} --compare")).succeeds().stdout;
        let (own, best) = compared.split_once("The best circle").unwrap();
        assert!(!own.contains("exact") && best.contains("0 km, an exact fit"), "{compared}");
        assert_contains(&sandbox.girdle("bench in.csv --repeats 1").stdout, &["found an exact fit"]);
    }
}

#[test]
fn no_weight_can_fake_an_exact_fit() {
    for weights in [["1e-30", "1e-30"], ["1e30", "1"]] {
        let table = format!("lat,lon,weight\n60,0,{}\n60.001,90,{}\n", weights[0], weights[1]);
        assert!(!text(&table, PARALLEL).contains("exact"));
        assert!(text(&table.replace("60.001", "60"), PARALLEL).contains("exact"));
    }
}

#[test]
fn only_a_proof_is_called_optimal() {
    let sandbox = generated("uniform --count 2000");
    let stopped = sandbox.girdle("solve in.csv --time-limit 0").exits(3).stdout;
    assert_contains(&stopped, &["Best circle found", "not proven: the time limit came first"]);
    let evaluated = sandbox.girdle(PARALLEL).succeeds().stdout;
    assert!(!stopped.contains("optimal") && !evaluated.contains("optimal"));
    assert_contains(&sandbox.girdle("solve in.csv --gap 0.5").stdout, &["proven optimal, to within "]);
}

#[test]
fn the_point_problems_have_their_classic_names() {
    for (objective, name) in [("minisum", "Weber point"), ("minimax", "Weighted minimax centre")] {
        let text = text(NORTHERN, &format!("solve in.csv --radius 0 --objective {objective}"));
        assert!(text.starts_with(name) && !text.contains("Arc") && !text.contains("circle"), "{text}");
    }
}

#[test]
fn a_yard_gets_enough_digits_to_type_back_in() {
    let sandbox = generated("yard --count 50");
    let text = sandbox.girdle("solve in.csv").succeeds().stdout;
    let words_after = |label: &str| -> Vec<_> {
        let line = text.lines().find_map(|line| line.trim().strip_prefix(label)).unwrap();
        line.split_whitespace().collect()
    };
    let (center, radius) = (words_after("Centre"), words_after("Radius"));
    assert_eq!(radius[3], "m)");
    let again = sandbox
        .result(&format!("evaluate in.csv --center {}{} --radius {}", center[1], center[3], radius[0]));
    let ratio = crate::number(&again["value"]) / crate::number(&sandbox.result("solve in.csv")["value"]);
    assert!(ratio < 1.001, "{ratio}");
}

#[test]
fn premises_are_stated() {
    let table = format!("{NORTHERN}E,north,0,1\n");
    let text =
        text(&table, "solve in.csv --skip-invalid --circle great --distance plane --sphere-radius 1737.4");
    let premises =
        ["1 invalid row", "straight to the circle's plane", "radius 1,737.4 km", "the best total is between"];
    assert_contains(&text, &premises);
}

#[test]
fn a_comparison_says_what_is_saved() {
    let table = "lat,lon\n60,0\n60,120\n60,-120\n";
    let compare =
        |radius| text(table, &format!("evaluate in.csv --center 90,0 --units deg --compare {radius}"));
    assert_contains(&compare("--radius 32"), &["The best circle\n", "6 deg, 100% less than yours"]);
    assert_contains(
        &compare("--radius 30 --max-radius 10"),
        &["none: yours scores", "radius at most 10 deg"],
    );
    assert_contains(&compare("--radius 30"), &["none: yours is as good"]);
}

#[test]
fn names_cannot_drive_a_terminal() {
    for format in ["text", "json", "geojson"] {
        let text = text(HOSTILE, &format!("solve in.csv --format {format}"));
        assert!(text.contains("[31m"), "{text}");
        assert!(
            !text.contains(|letter: char| letter != '\n' && letter.is_control() || letter == '\u{202e}'),
            "{text}"
        );
    }
}
