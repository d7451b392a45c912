//! Finds the lists of records under the keys of an object, as web services send them.

use std::fmt;

use serde::de::{Deserializer, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::piece::Place;
use super::rows::{self, Dialect, Row};
use crate::input::cells::json::Members;
use crate::input::formats::keys::Property;
use crate::input::layout::header::is_called;
use crate::input::layout::{self, SAMPLE_ROWS, spans};
use crate::input::options::Options;

/// Each level parses all that is below it.
const DEEPEST_LIST: usize = 6;

pub struct List<'a> {
    /// Such as `data.stations`.
    pub path: String,
    pub json: &'a str,
}

/// The lists that seem to have positions. If none does, or `--layer` is to choose, all of them.
pub fn find<'a>(members: &Members<'a>, place: Place, options: Options) -> Vec<List<'a>> {
    let mut lists = Vec::new();
    if !rows::is_geojson(members) {
        gather("", members, 0, &mut lists);
    }
    let names_position = |key: &str| {
        layout::may_name_position(key) || options.args.position_columns().any(|flag| is_called(key, flag))
    };
    let has_position = |json: &str| {
        let mut row = Row::default();
        let is_position =
            |property: &Property| names_position(&property.key) || spans::is_geometry(&property.text);
        spans::is_geometry(json)
            || (row.read(json, place, Dialect::Records).is_ok() && row.properties.iter().any(is_position))
    };
    let is_layer = |list: &List| {
        list.json.starts_with('{') || first_of(list.json).into_iter().any(|first| has_position(first.get()))
    };
    let is_record = || members.0.iter().any(|(key, _)| names_position(key));
    if options.args.layer.is_none() && (lists.iter().any(is_layer) || is_record()) {
        lists.retain(is_layer);
    }
    lists
}

fn gather<'a>(prefix: &str, members: &Members<'a>, depth: usize, lists: &mut Vec<List<'a>>) {
    for (key, value) in &members.0 {
        let (path, json) = (format!("{prefix}{key}"), value.get());
        let inner = (json.starts_with('{') && depth < DEEPEST_LIST)
            .then(|| serde_json::from_str::<Members>(json).ok());
        match inner.flatten() {
            // A collection is taken whole, with its coordinate system.
            Some(inner) if inner.get("features").is_some_and(|features| is_list(features.get())) => {
                lists.push(List { path, json })
            }
            Some(inner) if !rows::is_geojson(&inner) => gather(&format!("{path}."), &inner, depth + 1, lists),
            None if is_list(json) => lists.push(List { path, json }),
            _ => {}
        }
    }
}

fn is_list(json: &str) -> bool {
    json.strip_prefix('[').is_some_and(|inside| inside.trim_start().starts_with('{'))
}

/// The first values of an array.
fn first_of(json: &str) -> Vec<&RawValue> {
    struct First<'f, 'a>(&'f mut Vec<&'a RawValue>);

    impl<'a> Visitor<'a> for First<'_, 'a> {
        type Value = ();

        fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
            formatter.write_str("an array")
        }

        fn visit_seq<A: SeqAccess<'a>>(self, mut values: A) -> Result<(), A::Error> {
            while self.0.len() < SAMPLE_ROWS
                && let Some(value) = values.next_element()?
            {
                self.0.push(value);
            }
            Ok(())
        }
    }

    let mut first = Vec::new();
    // The parser objects that the rest is left unread.
    let _ = serde_json::Deserializer::from_str(json).deserialize_seq(First(&mut first));
    first
}
