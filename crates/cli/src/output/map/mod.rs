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

use std::io::{self, Write};
use std::path::Path;

use super::destination::{OutputError, shown};
pub use scene::Scene;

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

    pub fn write(self, out: &mut dyn Write, scene: &Scene) -> io::Result<()> {
        match self {
            Self::Svg => svg::write(out, scene),
            Self::Html => html::write(out, scene),
        }
    }
}
