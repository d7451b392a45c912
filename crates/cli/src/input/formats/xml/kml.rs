//! KML. Each placemark is a feature, and each folder around it a layer.

use std::rc::Rc;

use super::feature::{Feature, Format, Inherited};
use super::walk::Step;
use crate::input::cells::flaw::Flaw;
use crate::input::cells::geometry::Role;
use crate::input::error::Result;

#[derive(Default)]
pub struct Kml {
    /// The name of each folder and document that is open, if it has one.
    folders: Vec<Option<Rc<str>>>,
    /// The name of the last `Data` or `SimpleData`.
    key: String,
    /// A model's longitude and latitude.
    location: [String; 2],
    /// The first vertex of the last polygon or track.
    start: usize,
    /// Inside a polygon, whether it lies on the ground. Only then are edges straight in longitude and latitude.
    is_draped: Option<bool>,
}

impl Format for Kml {
    fn features(&self) -> &'static [&'static str] {
        &["Placemark"]
    }

    fn step_around(&mut self, step: &Step) {
        match (step.opens(), step.parent, step.name) {
            (true, _, "Folder" | "Document") => self.folders.push(None),
            (false, _, "Folder" | "Document") => drop(self.folders.pop()),
            (false, "Folder" | "Document", "name") => {
                self.folders.pop();
                self.folders.push(Some(step.text.trim()).filter(|name| !name.is_empty()).map(Rc::from));
            }
            _ => {}
        }
    }

    fn inherited(&self, _name: &str, _parent: &str) -> Option<Inherited> {
        let layers = Vec::from_iter(self.folders.iter().flatten().cloned());
        let properties = Vec::from_iter(layers.last().map(|folder| ("folder", folder.clone())));
        Some(Inherited { layers, properties, path: None })
    }

    fn step_inside(&mut self, step: &Step, feature: &mut Feature) -> Result<()> {
        if step.name == "Polygon" {
            (self.start, self.is_draped) = (feature.geometry.vertices.len(), step.opens().then_some(true));
        }
        match (step.opens(), step.parent, step.name) {
            _ if step.depth == 0 => self.location = Default::default(),
            (true, _, "Data" | "SimpleData") => {
                step.attribute("name").as_deref().unwrap_or_default().clone_into(&mut self.key)
            }
            (true, _, "Track") => self.start = feature.geometry.vertices.len(),
            (true, ..) => {}
            (_, _, "Track") if feature.geometry.vertices.len() > self.start => {
                feature.geometry.is_spherical = true;
                feature.geometry.join(self.start, Role::Line);
            }
            (_, "Polygon", "altitudeMode") => self.is_draped = Some(step.text.contains("clamp")),
            (_, "Data", "value") | (_, _, "SimpleData") => feature.set(&self.key, step.text),
            (_, "Placemark" | "ExtendedData", name) => feature.set(name, step.text),
            (_, shape, "coordinates") => {
                let start = feature.geometry.vertices.len();
                read_coordinates(step.text, feature)?;
                let geometry = &mut feature.geometry;
                geometry.is_spherical = self.is_draped != Some(true);
                match shape {
                    "Point" if geometry.vertices.len() > start + 1 => {
                        geometry.fail(tuple_flaw(step.text), step.text.trim())
                    }
                    "Point" => {}
                    "LinearRing" if self.is_draped.is_some() => {
                        geometry.join(start, Role::of_ring(start == self.start))
                    }
                    "LinearRing" => geometry.join(start, Role::Loop),
                    _ => geometry.join(start, Role::Line),
                }
            }
            (_, "Track", "coord") if !step.text.trim().is_empty() => {
                let mut numbers =
                    step.text.split([' ', '\t', '\r', '\n', ',']).filter(|word| !word.is_empty());
                push_tuple(&mut numbers, step.text, feature)?;
            }
            (_, "Location", "longitude") => self.location[0] = step.text.to_owned(),
            (_, "Location", "latitude") => self.location[1] = step.text.to_owned(),
            (_, "Model", "Location") => {
                let [longitude, latitude] = std::mem::take(&mut self.location);
                feature.push_vertex(&longitude, &latitude)?;
            }
            _ => {}
        }
        Ok(())
    }
}

/// Tuples such as `-0.2,5.55,0` with spaces between them. Google Earth allows spaces around the commas too.
fn read_coordinates(text: &str, feature: &mut Feature) -> Result<()> {
    let mut rest = text.trim_ascii();
    while !rest.is_empty() {
        let ends_tuple = |&(at, _): &(usize, &str)| {
            !rest[..at].ends_with([',', ' ', '\t', '\r', '\n'])
                && !rest[at..].trim_ascii_start().starts_with(',')
        };
        let end =
            rest.match_indices([' ', '\t', '\r', '\n']).find(ends_tuple).map_or(rest.len(), |(at, _)| at);
        push_tuple(&mut rest[..end].trim_end_matches(',').split(','), &rest[..end], feature)?;
        rest = rest[end..].trim_ascii_start();
    }
    Ok(())
}

fn push_tuple<'a>(
    numbers: &mut impl Iterator<Item = &'a str>,
    text: &str,
    feature: &mut Feature,
) -> Result<()> {
    match (numbers.next(), numbers.next(), numbers.nth(1)) {
        (Some(x), Some(y), None) if !text.contains([';', '|']) => feature.push_vertex(x, y)?,
        _ => feature.geometry.fail(tuple_flaw(text), text.trim()),
    }
    Ok(())
}

/// Decimal commas leave several commas, and no point.
fn tuple_flaw(text: &str) -> Flaw {
    if text.matches(',').count() > 1 && !text.contains('.') { Flaw::DecimalCommas } else { Flaw::NotATuple }
}
