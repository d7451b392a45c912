//! Maps of a result: a figure in SVG, and a globe in HTML. Both show one [`Scene`].

mod coast;
mod framing;
mod graticule;
mod histogram;
pub mod html;
mod labels;
mod legend;
mod markup;
mod projection;
mod scene;
pub mod svg;
mod thinning;
mod view;

pub use scene::Scene;
