//! How each thing on a map looks.
//!
//! The colours are Okabe and Ito's, which colour-blind readers can tell apart. Things differ in shape or
//! dash as well, for printing in grey.

use super::markup::Markup;
use super::palette;
use super::projection::Xy;

pub const FACILITY: &str = r##"fill="#0072b2" fill-opacity="0.6""##;
pub const SOLID: &str = r##"fill="#0072b2""##;
pub const LEFT_OUT: &str = r##"fill="#808080" fill-opacity="0.5""##;
pub const ARC: &str = r##"fill="none" stroke="#d55e00" stroke-width="2.6" stroke-linecap="round""##;
pub const REMAINDER: &str = r##"fill="none" stroke="#d55e00" stroke-width="1.2" stroke-dasharray="6 4""##;
pub const BAND: &str = r##"fill="#e69f00" fill-opacity="0.17" fill-rule="evenodd""##;
/// An arc's band is often narrow, so it is darker. Its patches are translucent as a group.
pub const PATCHES: &str = r##"fill="#e69f00" opacity="0.3" fill-rule="evenodd""##;
pub const REGION: &str = r##"fill="#d55e00" fill-opacity="0.25" fill-rule="evenodd""##;
pub const REGION_EDGE: &str = r##"fill="none" stroke="#7a3300""##;
pub const CONNECTION: &str = r##"fill="none" stroke="#777" stroke-width="0.7""##;
pub const LIMIT: &str = r##"fill="none" stroke="#222" stroke-width="1.2" stroke-dasharray="1.2 3.5""##;
pub const BEST: &str = r##"fill="none" stroke="#009e73" stroke-width="2.2" stroke-dasharray="12 3 2 3""##;

/// What some shapes are there for, which decides how every map draws them and what its legend says.
pub struct Role {
    /// That of its lines in a figure.
    pub id: &'static str,
    /// What stands before "line", "area" and "point".
    pub adjective: &'static str,
    pub color: &'static str,
    /// In pixels, for its lines.
    pub width: f64,
    pub dashes: &'static [f64],
    /// For its areas.
    pub opacity: f64,
}

pub const EXISTING: Role =
    Role { id: "existing", adjective: "Existing", color: "#17405c", width: 1.8, dashes: &[], opacity: 0.15 };
pub const AVOIDED: Role =
    Role { id: "avoided", adjective: "Avoided", color: "#8c1d40", width: 1.2, dashes: &[], opacity: 0.25 };
pub const ENCLOSED: Role = Role {
    id: "enclosed",
    adjective: "Enclosed",
    color: "#00664b",
    width: 1.2,
    dashes: &[4.0, 3.0],
    opacity: 0.12,
};
pub const OVERLAY: Role =
    Role { id: "overlay", adjective: "Overlaid", color: "#6b4c9a", width: 1.1, dashes: &[], opacity: 0.06 };

impl Role {
    pub fn line(&self) -> String {
        let (Self { color, width, .. }, dashes) =
            (self, self.dashes.iter().map(f64::to_string).collect::<Vec<_>>());
        let dashes = if dashes.is_empty() { "none".to_owned() } else { dashes.join(" ") };
        format!(
            r#"fill="none" stroke="{color}" stroke-width="{width}" stroke-linecap="round" stroke-dasharray="{dashes}""#
        )
    }

    pub fn area(&self) -> String {
        format!(r#"fill="{}" fill-opacity="{}" fill-rule="evenodd""#, self.color, self.opacity)
    }

    pub fn point(&self) -> Marker {
        Marker { shape: SQUARE, fill: self.color }
    }
}

/// A symbol for one place.
#[derive(Clone, Copy)]
pub struct Marker {
    shape: &'static str,
    fill: &'static str,
}

const CROSS: &str = "m-1.5-7h3v5.5h5.5v3h-5.5v5.5h-3v-5.5h-5.5v-3h5.5z";
pub const CENTER: Marker = Marker { shape: CROSS, fill: "#d55e00" };
pub const BEST_CENTER: Marker = Marker { shape: CROSS, fill: "#009e73" };
/// Small enough to leave a confidence region in sight.
const SQUARE: &str = "m-3-3h6v6h-6z";
pub const AXIS: Marker = Marker { shape: SQUARE, ..CENTER };
pub const BEST_AXIS: Marker = Marker { shape: SQUARE, ..BEST_CENTER };
pub const SUPPORT: Marker = Marker { shape: "m0-6l6,6-6,6-6-6z", fill: "#f0e442" };
pub const THROUGH: Marker = Marker { shape: "m0-7.5l7,12h-14z", fill: "#cc79a7" };

impl Marker {
    /// For a direction that points upwards.
    pub fn open(self) -> Self {
        Self { fill: "#fff", ..self }
    }

    pub fn of_part(self, part: usize) -> Self {
        Self { fill: palette::color(part), ..self }
    }

    pub fn draw(self, markup: &mut Markup, [x, y]: Xy) {
        let Self { shape, fill } = self;
        writeln!(markup, r##"<path fill="{fill}" stroke="#111" d="M{x:.1},{y:.1}{shape}"/>"##);
    }
}

/// A sample of one thing, 28 pixels wide and 20 high.
pub enum Swatch {
    Dot(&'static str, f64),
    Line(&'static str),
    /// A line in the colour of the part with this index.
    PartLine(&'static str, usize),
    Area(&'static str),
    Marker(Marker),
    ShapeLine(&'static Role),
    ShapeArea(&'static Role),
}

impl Swatch {
    pub fn draw(&self, markup: &mut Markup, [x, y]: Xy) {
        let line = |style: &str| format!(r#"<path {style} d="M{x},{y}m-13,0h26"/>"#);
        let area = |style: &str| format!(r#"<path {style} d="M{x},{y}m-13-7h26v14h-26z"/>"#);
        let element = match *self {
            Self::Dot(style, radius) => format!(r#"<circle {style} cx="{x}" cy="{y}" r="{radius:.1}"/>"#),
            Self::Line(style) => line(style),
            Self::PartLine(style, part) => line(&palette::tinted(style, part)),
            Self::Area(style) => area(style),
            Self::Marker(marker) => return marker.draw(markup, [x, y]),
            Self::ShapeLine(role) => line(&role.line()),
            Self::ShapeArea(role) => area(&role.area()),
        };
        writeln!(markup, "{element}");
    }
}
