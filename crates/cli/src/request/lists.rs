//! Lists and ranges in place of single values, and the grid of their combinations.

use std::cmp::Reverse;

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};

use super::question::Conditions;
use super::setting::{Parameter, Setting};
use super::units::Scale;
use super::values;
use crate::failure::Failure;

const USUAL_STEPS: u64 = 10;

/// More than any curve needs, and few enough that a slip of the finger does not fill the memory.
const MOST_POINTS: usize = 10_000;

/// Options that hold [`Conditions`], of which each [`Parameter`] takes a list and is left unset.
pub struct Listed<Options> {
    pub lists: Lists,
    pub rest: Options,
}

#[derive(Args, Clone)]
pub struct Lists {
    /// How many values each range has, with its ends [default: 10, or every number of --circles]
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = steps, help_heading = "Problem")]
    steps: Option<u64>,

    #[arg(skip)]
    given: Vec<Vec<Item>>,
}

#[derive(Clone, Copy)]
enum Item {
    One(Setting),
    Range(Setting, Setting),
}

/// Every combination of the lists' values.
pub struct Grid {
    /// Those of the lists that have one value.
    pub fixed: Vec<Setting>,
    /// A value from each of the others, curve by curve. The last rises along a curve.
    pub points: Vec<Vec<Setting>>,
    pub points_per_curve: usize,
}

impl<Options: Args> Args for Listed<Options> {
    fn augment_args(command: Command) -> Command {
        Lists::augment_args(Options::augment_args(command)).mut_args(taking_a_list)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<Options: FromArgMatches> FromArgMatches for Listed<Options> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut matches = matches.clone();
        let given = Parameter::ALL.iter().filter_map(|own| matches.remove_one(own.name())).collect();
        let lists = Lists { given, ..Lists::from_arg_matches(&matches)? };
        Ok(Self { lists, rest: Options::from_arg_matches(&matches)? })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|parsed| *self = parsed)
    }
}

fn taking_a_list(argument: Arg) -> Arg {
    let Some(parameter) = Parameter::ALL.into_iter().find(|own| argument.get_id() == own.name()) else {
        return argument;
    };
    let help = argument.get_help().map(ToString::to_string).unwrap_or_default();
    let example = match parameter {
        Parameter::Share => "50%,90% or 10%..90%",
        Parameter::Circles => "1,3 or 1..5",
        _ => "10km,20km or 10km..50km",
    };
    argument.help(format!("{help}; a list or a range, such as {example}")).value_parser(move |text: &str| {
        text.split(',')
            .enumerate()
            .map(|(index, text)| item(parameter, index, text.trim()))
            .collect::<Result<Vec<_>, _>>()
    })
}

fn item(parameter: Parameter, index: usize, text: &str) -> Result<Item, String> {
    if index > 0 && matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]) {
        return Err("a comma separates the values of a list, so write a number as 1000 or 0.05".to_owned());
    }
    let Some((from, to)) = text.split_once("..") else { return parameter.parse(text).map(Item::One) };
    if to.starts_with('.') {
        return Err("a range has two dots between its ends, as in 0.1..0.9".to_owned());
    }
    // People write a range's unit once.
    let unit = |end: &str| {
        end[end.trim_end_matches(|letter: char| !letter.is_ascii_digit() && letter != '.').len()..].to_owned()
    };
    let end = |own: &str, other| {
        parameter.parse(&(own.to_owned() + &if unit(own).is_empty() { unit(other) } else { String::new() }))
    };
    Ok(Item::Range(end(from.trim(), to.trim())?, end(to.trim(), from.trim())?))
}

fn steps(text: &str) -> Result<u64, String> {
    let steps = values::count(text).ok().filter(|steps| (2..=MOST_POINTS as u64).contains(steps));
    steps.ok_or_else(|| format!("expected a whole number from 2 to {MOST_POINTS}"))
}

impl Lists {
    pub fn is_empty(&self) -> bool {
        self.given.is_empty()
    }

    /// It does not depend on the order in which values were typed, and has each once.
    pub fn grid(&self, scale: Scale) -> Result<Grid, Failure> {
        if self.steps.is_some() && self.given.iter().flatten().all(|item| matches!(item, Item::One(_))) {
            return Err(Failure::Refused(
                "--steps needs a range, as in --max-length 100km..1000km".to_owned(),
            ));
        }
        let mut lists: Vec<_> = self.given.iter().map(|items| self.values(items, scale)).collect();
        if lists.iter().map(Vec::len).fold(1, usize::saturating_mul) > MOST_POINTS {
            return Err(Failure::Refused(format!(
                "the lists make more than {MOST_POINTS} combinations; give fewer values"
            )));
        }
        lists.sort_by_key(|list| Reverse(list.len()));
        let fixed =
            lists.split_off(lists.partition_point(|list| list.len() > 1).max(1).min(lists.len())).concat();
        let points = lists.iter().rfold(vec![Vec::new()], |starts, list| {
            starts
                .iter()
                .flat_map(|start| list.iter().map(move |&setting| [start, &[setting][..]].concat()))
                .collect()
        });
        Ok(Grid { fixed, points, points_per_curve: lists.first().map_or(1, Vec::len) })
    }

    fn values(&self, items: &[Item], scale: Scale) -> Vec<Setting> {
        let mut values = Vec::new();
        for &item in items {
            let (from, to) = match item {
                Item::One(only) => (only, only),
                Item::Range(from, to) => (from, to),
            };
            let steps = match (from, to, self.steps) {
                _ if from == to => 1,
                (Setting::Circles(from), Setting::Circles(to), None) => {
                    from.abs_diff(to).min(MOST_POINTS as u64) + 1
                }
                (.., steps) => steps.unwrap_or(USUAL_STEPS),
            };
            values.extend([from, to]);
            values
                .extend((1..steps - 1).map(|step| from.towards(to, step as f64 / (steps - 1) as f64, scale)));
        }
        values.sort_by(|one, other| one.number(scale).total_cmp(&other.number(scale)));
        values.dedup_by_key(|setting| setting.number(scale));
        values
    }
}

impl Grid {
    /// Those of one of its points.
    pub fn conditions(&self, common: &Conditions, point: &[Setting]) -> Conditions {
        let mut conditions = common.clone();
        self.fixed.iter().chain(point).for_each(|setting| setting.impose(&mut conditions));
        conditions
    }
}

/// Such as `--within 10km --max-length 400km`.
pub fn as_flags(settings: &[Setting]) -> String {
    settings.iter().map(Setting::to_string).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    #[derive(Parser)]
    struct Line {
        #[command(flatten)]
        listed: Listed<Conditions>,
    }

    fn points(line: &str) -> Result<Vec<String>, String> {
        let parsed = Line::try_parse_from(["girdle"].into_iter().chain(line.split(' ')))
            .map_err(|error| error.to_string())?;
        let grid = parsed.listed.lists.grid(Scale::default()).map_err(|failure| failure.to_string())?;
        Ok(grid
            .points
            .iter()
            .map(|point| point.iter().map(|own| own.value()).collect::<Vec<_>>().join("/"))
            .collect())
    }

    #[test]
    fn values_are_round_rising_and_distinct() {
        for (line, expected) in [
            ("--within 20km,5,10000m,20", "5 10000m 20km"),
            ("--radius 100km..1000km", "100km 200km 300km 400km 500km 600km 700km 800km 900km 1000km"),
            ("--radius 0..3mi --steps 4", "0mi 1mi 2mi 3mi"),
            ("--max-length 2km..500m --steps 4", "500m 1km 1.5km 2km"),
            ("--share 10..70% --steps 4", "0.1 0.3 0.5 0.7"),
            ("--share 0.1..0.4,1 --steps 4", "0.1 0.2 0.3 0.4 1"),
            ("--circles 1..4", "1 2 3 4"),
            ("--circles 1..3 --steps 9", "1 2 3"),
            ("--within 7 --max-length 9", "9"),
            ("--within 1,2,3 --max-length 8,9 --circles 2", "8/1 8/2 8/3 9/1 9/2 9/3"),
            ("--within 1,2 --max-length 8,9", "1/8 1/9 2/8 2/9"),
        ] {
            assert_eq!(points(line).unwrap().join(" "), expected, "{line}");
        }
    }

    #[test]
    fn a_list_that_could_be_misread_is_refused() {
        for (line, complaint) in [
            ("--within 1,000km", "a comma separates"),
            ("--within 1...5", "two dots"),
            ("--within 1km,", "expected a number"),
            ("--within 1km..", "expected a number"),
            ("--within 1..2..3", "expected a number"),
            ("--share 10,20%", "expected a share"),
            ("--within 1,2 --steps 3", "needs a range"),
            ("--within 1..2 --steps 1", "from 2 to"),
            ("--within 1..2 --radius 1..2 --steps 101", "more than 10000"),
            ("--circles 1..1e15", "more than 10000"),
        ] {
            assert!(points(line).unwrap_err().contains(complaint), "{line}");
        }
    }
}
