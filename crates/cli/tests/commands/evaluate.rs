use crate::fixtures::{assert_near, number, sandbox};

#[test]
fn scores_the_given_circle() {
    let sandbox = sandbox();
    for (options, value) in [
        ("--center 90,0 --radius 12", 8.0),
        ("--center -90,-10 --radius 168", 8.0),
        ("--center 90,0 --radius 12 --objective minimax", 3.0),
        ("--center 90,0 --radius 12 --objective squares", 20.0),
        ("--center 90,0 --radius 0", 40.0),
        ("--center -90,0 --circle great", 320.0),
    ] {
        let result = sandbox.result(&format!("evaluate crown.csv --units deg {options}"));
        assert_eq!(result["status"], "evaluated");
        assert_near(&result["value"], value, 1e-11);
    }
}

#[test]
fn compares_with_the_best_circle_under_the_conditions() {
    let sandbox = sandbox();
    for conditions in ["", "--max-radius 3000km --through -3,20"] {
        let best = sandbox.result(&format!("solve ring.csv {conditions}"));
        let own =
            sandbox.result(&format!("evaluate ring.csv --center 0,0 --radius 99 --compare {conditions}"));
        assert_eq!(own["compare"]["value"], best["value"]);
        assert_eq!(own["compare"]["saving"], number(&own["value"]) - number(&best["value"]));
    }
    sandbox.girdle("evaluate ring.csv --center 0,0 --radius 99 --compare --time-limit 0").exits(3);
}

#[test]
fn needs_exactly_one_circle() {
    let sandbox = sandbox();
    for (options, complaint) in [
        ("--radius 5", "--center"),
        ("--center 1,2", "--radius, or --circle great"),
        ("--center 1,2 --radius 5 --circle great", "one of the two"),
        ("--center 1,2 --radius 181deg", "180 degrees"),
        ("--center 1,2 --radius 5 --through 3,4", "--compare"),
    ] {
        sandbox.girdle(&format!("evaluate crown.csv {options}")).is_refused(complaint);
    }
}
