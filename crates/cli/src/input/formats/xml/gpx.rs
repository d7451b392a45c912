//! GPX. Each point is a feature, in the layer of waypoints, routes or tracks.

use std::sync::Arc;

use super::feature::{Feature, Layer, Setting, Surroundings};
use super::walk::Step;
use crate::input::error::Result;

#[derive(Default)]
pub struct Paths {
    /// The name of the route or the track, and how many of each have begun.
    name: Arc<str>,
    counts: [usize; 2],
    segments: usize,
}

impl Surroundings for Paths {
    fn step(&mut self, step: &Step) {
        match (step.opens(), step.name) {
            (true, "rte" | "trk") => {
                let count = &mut self.counts[usize::from(step.name == "trk")];
                *count += 1;
                self.name = count.to_string().into();
            }
            (true, "trkseg") => self.segments += 1,
            (false, "name") if matches!(step.parent, "rte" | "trk") && !step.text.trim().is_empty() => {
                self.name = step.text.into()
            }
            _ => {}
        }
    }

    fn setting(&self, name: &str, parent: &str) -> Option<Setting> {
        let (layer, properties) = match name {
            _ if parent == "extensions" => return None,
            "wpt" => ("waypoints", Vec::new()),
            "rtept" => ("routes", vec![("route", self.name.clone())]),
            _ => {
                ("tracks", vec![("track", self.name.clone()), ("segment", self.segments.to_string().into())])
            }
        };
        Some(Setting { layer: Some(Arc::new(Layer { name: layer.into(), outer: None })), properties })
    }
}

/// Takes a point's own tags and those inside it, all of which are properties, its extensions too.
pub fn step_in_point(step: &Step, feature: &mut Feature) -> Result<()> {
    match (step.opens(), step.depth) {
        (true, 0) => {
            let [longitude, latitude] = ["lon", "lat"].map(|name| step.attribute(name).unwrap_or_default());
            feature.push_vertex(&longitude, &latitude)?;
        }
        (false, 1..) => feature.set(step.name, step.text),
        _ => {}
    }
    Ok(())
}
