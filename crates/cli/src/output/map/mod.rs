//! Maps of a result: a figure in SVG, and a globe in HTML. Both show one [`Scene`].

mod coast;
mod framing;
mod graticule;
mod histogram;
mod html;
mod labels;
mod legend;
mod markup;
mod projection;
mod scene;
mod svg;
mod thinning;
mod view;

use std::path::Path;

use super::arc::CoveringArc;
use super::destination::{OutputError, shown};
use super::outcome::Outcome;
use super::report::Report;
use super::summary::Summary;
use scene::Scene;

#[derive(Clone, Copy)]
pub enum Kind {
    Svg,
    Html,
}

impl Kind {
    pub fn of(path: &Path) -> Result<Self, OutputError> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("svg") => Ok(Self::Svg),
            Some("html" | "htm") => Ok(Self::Html),
            _ => Err(OutputError::Refused(format!("--map {} must end in .svg or .html", shown(path)))),
        }
    }

    pub fn draw(self, outcome: &Outcome, report: &Report, summary: &Summary, arc: &CoveringArc) -> String {
        let scene = Scene::new(*outcome, report, summary, arc);
        match self {
            Self::Svg => svg::draw(&scene),
            Self::Html => html::draw(&scene),
        }
    }
}
