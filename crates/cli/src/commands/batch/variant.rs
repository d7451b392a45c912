//! One problem of a batch, and what it is known by.

use std::sync::Arc;

use serde_json::{Value, json};
use xxhash_rust::xxh3::xxh3_64;

use crate::request::{Given, InputArgs, Setting, ShapeSet, Task};

/// One combination of objective, circle and settings.
pub struct Variant {
    pub task: Task,
    /// Its values of the lists that have several.
    pub settings: Vec<Setting>,
    /// A hash of the options.
    pub options: String,
}

impl Variant {
    pub fn new(task: Task, settings: Vec<Setting>, input: &InputArgs, group_by: Option<&str>) -> Arc<Self> {
        Arc::new(Self { options: options_hash(&task, input, group_by), settings, task })
    }
}

/// Covers what shapes a finished result, so not the time limit, the threads or the shard. Options
/// that are not set are left out, so that a later release can add one and still resume.
fn options_hash(task: &Task, input: &InputArgs, group_by: Option<&str>) -> String {
    let Task { question, method, settings, scale, .. } = task;
    let mut options = json!({
        "objective": question.objective,
        "circle": question.circle,
        "method": method,
        "distance": question.conditions.distance,
        "altitude": question.conditions.altitude.map(|altitude| scale.radians(altitude)),
        "within": question.conditions.within.map(|within| scale.radians(within)),
        "share": question.conditions.share,
        "radii": question.limits().map(|limit| limit.map(|limit| task.radius(limit))),
        "through": question.conditions.through,
        "max_length": task.max_length(),
        "from": question.conditions.from,
        "to": question.conditions.to,
        "circles": question.several(),
        "existing": task.existing.as_ref().map(|existing| format!("{:032x?}", existing.digests)),
        "center": question.conditions.center,
        "avoid": obstacles(&question.conditions.avoid, &task.files().avoided),
        "enclose": obstacles(&question.conditions.enclose, &task.files().enclosed),
        "clearance": Some(task.clearance()).filter(|&clearance| clearance > 0.0),
        "subgroups": question.subgrouping(),
        "gap": settings.relative_gap(),
        // Several circles are proven only on request, even to the default gap.
        "proves": question.several().is_some() && settings.gap.is_some(),
        "abs_gap": settings.absolute_gap,
        "units": scale.unit(),
        "sphere_radius_km": scale.sphere_radius_km(),
        "group_by": group_by,
        "input": input,
        "bootstrap": question.certainty.resampling().map(|asked| (asked.resamples, asked.level, asked.seed)),
        "test_great": question.certainty.test().map(|test| test.seed),
    });
    drop_unset(&mut options);
    options.sort_all_objects();
    format!("{:016x}", xxh3_64(options.to_string().as_bytes()))
}

fn obstacles(given: &[Given], files: &ShapeSet) -> Option<Value> {
    given
        .first()
        .map(|_| json!([Given::places(given).collect::<Vec<_>>(), format!("{:032x?}", files.digests)]))
}

fn drop_unset(value: &mut Value) {
    if let Value::Object(members) = value {
        members.retain(|_, member| !matches!(member, Value::Null | Value::Bool(false)));
        members.values_mut().for_each(drop_unset);
    }
}
