//! One pass over a GPX or KML document, which finds each feature and what is around it.

use std::rc::Rc;

use super::feature::{Feature, Format, Inherited};
use super::gpx::Gpx;
use super::kml::Kml;
use super::walk::{Step, walk};
use crate::input::bytes::blocks::Blocks;
use crate::input::error::{OGR_ADVICE, Result, VALUE_LENGTH, escaped, refuse};
use crate::input::limits;

/// What a pass has shown of a document as a whole.
#[derive(Default)]
pub struct Outline {
    pub is_gpx: bool,
    /// The lines of KML's links to other documents.
    pub links: Vec<u32>,
    /// Those with features, in the order in which they come.
    pub layers: Vec<Rc<str>>,
    /// Whether some layer holds only a part of the features.
    pub is_divided: bool,
    has_features: bool,
}

/// Visits the features, or those of one layer.
pub fn for_each_feature(
    blocks: Blocks,
    layer: Option<&str>,
    visit: &mut dyn FnMut(&Feature, &Inherited) -> Result<()>,
) -> Result<Outline> {
    let (mut outline, mut feature, mut format) = (Outline::default(), Feature::default(), None);
    // The depth of the feature that is open. Those of one name with no tag between them inherit the same.
    let (mut open, mut siblings) = (None, None::<(String, Option<Inherited>)>);
    walk(blocks, |step| {
        if step.opens() && step.name == "NetworkLink" && outline.links.len() < limits::LAYERS {
            outline.links.push(step.line);
        }
        if step.opens() && step.depth == 0 {
            format = Some(outline.open_root(step, format.is_some())?);
        }
        let Some(format) = &mut format else { return Ok(()) };
        if open.is_none() && step.opens() && format.features().contains(&step.name) {
            if siblings.as_ref().is_none_or(|(name, _)| name != step.name) {
                let own = format.inherited(step.name, step.parent);
                let own = own.filter(|own| layer.is_none_or(|layer| own.layers.contains(&layer.into())));
                own.iter().for_each(|own| outline.note(&own.layers));
                siblings = Some((step.name.to_owned(), own));
            }
            open = Some(step.depth);
            feature.start(step.line);
        }
        let Some(depth) = open else {
            siblings = None;
            format.step_around(step);
            return Ok(());
        };
        format.step_inside(&Step { depth: step.depth - depth, ..*step }, &mut feature)?;
        match (open.take_if(|_| step.depth == depth && !step.opens()), &siblings) {
            (Some(_), Some((_, Some(inherited)))) => visit(&feature, inherited),
            _ => Ok(()),
        }
    })?;
    Ok(outline)
}

impl Outline {
    fn open_root(&mut self, &Step { name, line, .. }: &Step, is_second: bool) -> Result<Box<dyn Format>> {
        if !["gpx", "kml", "Document", "Folder", "Placemark"].contains(&name) {
            refuse!(
                "this is XML of the kind <{}>, not GPX or KML; {OGR_ADVICE}",
                escaped(name, VALUE_LENGTH)
            );
        }
        if std::mem::replace(&mut self.is_gpx, name == "gpx") != self.is_gpx && is_second {
            refuse!("line {line}: GPX and KML meet at <{name}>; split the file there");
        }
        Ok(if self.is_gpx { Box::<Gpx>::default() } else { Box::<Kml>::default() })
    }

    /// Takes the layers that a feature is in.
    fn note(&mut self, layers: &[Rc<str>]) {
        self.is_divided |= self.layers.iter().any(|known| !layers.contains(known));
        for name in layers {
            if self.layers.len() < limits::LAYERS && !self.layers.contains(name) {
                self.layers.push(name.clone());
                self.is_divided |= self.has_features;
            }
        }
        self.has_features = true;
    }
}
