//! Inputs, and ways to compare results.

use std::fmt::Write;

use serde_json::Value;

use crate::support::Sandbox;

/// Four facilities at 9 and 11 degrees from the north pole, in turn.
pub const CROWN: &str = "name,lat,lon\na,79,0\nb,81,90\nc,79,180\nd,81,-90\n";
/// Two rows of towns along the equator, 2° apart. The far one has the heaviest end, but needs 6° of line to reach it.
pub const TWO_ROWS: &str = "name,lat,lon,weight\nA,0,0,10\nB,0,2,9\nC,0,4,2\nX,0,40,11\nY,0,46,12\n";
/// With `endless.csv`, this takes far longer than any test waits.
pub const ENDLESS: &str = "--method enumerate --objective minimax";

/// A sandbox with `crown.csv` and a `ring.csv` of 50 facilities.
pub fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("crown.csv", CROWN).girdle("generate ring --count 50 --output ring.csv").succeeds();
    sandbox
}

impl Sandbox {
    pub fn with_endless(self) -> Self {
        self.girdle("generate uniform --count 5000 --output endless.csv").succeeds();
        self
    }

    /// Adds `groups.csv`, whose groups of 12 facilities are named in the column `zone`.
    pub fn with_groups(self, groups: usize) -> Self {
        let points =
            self.girdle(&format!("generate ring --seed 5 --count {}", 12 * groups)).succeeds().stdout;
        let mut text = "zone,lat,lon\n".to_owned();
        for (index, point) in points.lines().skip(1).enumerate() {
            writeln!(text, "z{},{point}", index % groups).unwrap();
        }
        self.write("groups.csv", text);
        self
    }

    pub fn result(&self, line: &str) -> Value {
        self.girdle(&format!("{line} --format json")).succeeds().json()
    }

    pub fn lines(&self, results: &str) -> Vec<Value> {
        self.read(results).lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }

    /// The results in these files, in a fixed order and without what differs from run to run.
    pub fn answers(&self, results: &[&str]) -> Vec<String> {
        let lines = results.iter().flat_map(|name| self.lines(name));
        let mut answers: Vec<_> = lines.map(|line| answer(line).to_string()).collect();
        answers.sort();
        answers
    }
}

/// A result without its times and thread count.
pub fn answer(mut result: Value) -> Value {
    result.as_object_mut().unwrap().shift_remove("stats");
    if let Some(job) = result.get_mut("job") {
        job["ended"].take();
    }
    result
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

#[track_caller]
pub fn assert_near(value: &Value, expected: f64, within: f64) {
    assert!((number(value) - expected).abs() <= within, "{value} is not within {within} of {expected}");
}
