//! Finds the lists of records under the keys of an object, as web services send them.

use serde_json::Deserializer;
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
    let is_layer =
        |list: &List| list.json.starts_with('{') || values_of(list.json).take(SAMPLE_ROWS).any(has_position);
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

/// The values of an array, each parsed only when it is asked for.
fn values_of(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let after_mark = rest.trim_start().strip_prefix(['[', ','])?;
        let mut values = Deserializer::from_str(after_mark).into_iter::<&RawValue>();
        let value = values.next()?.ok()?;
        rest = &after_mark[values.byte_offset()..];
        Some(value.get())
    })
}
