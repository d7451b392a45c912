//! What every figure of the ground has: the land, the graticule, the user's shapes, the scale and the names.

use girdle_geom::Point;

use super::coast;
use super::figure::{self, EDGE, HALO, draw_with_halo};
use super::graticule::Graticule;
use super::labels::{Labeller, Placement};
use super::markup::{Markup, Path, round_number};
use super::projection::{EqualEarth, Xy};
use super::scene::Scene;
use super::shapes::ShapeLayer;
use super::style::{self, Marker};
use super::view::{Projection, View, WIDTH};
use crate::output::curve::Curve;
use crate::output::format::number::{count, readable};
use crate::request::Unit;

const SEA: &str = r##"fill="#dfecf6""##;
const PLAIN: &str = r##"fill="#fafaf8""##;
const LAND: &str = r##"fill="#faf8f2" fill-rule="evenodd" stroke="#9aa5ad" stroke-width="0.6""##;
const GRID: &str = r##"fill="none" stroke="#7d8b96" stroke-opacity="0.4" stroke-width="0.6""##;
const BORDERS: &str = r##"fill="none" stroke="#8c7580" stroke-width="0.9" stroke-dasharray="5 2 1 2""##;

pub struct Ground<'a> {
    pub scene: &'a Scene<'a>,
    view: &'a View,
    graticule: Graticule,
    has_coast: bool,
}

impl<'a> Ground<'a> {
    pub fn new(scene: &'a Scene<'a>, view: &'a View) -> Self {
        let has_coast = scene.outcome.task.is_on_earth() && WIDTH / view.zoom >= coast::NARROWEST_MAP;
        Self { scene, view, graticule: Graticule::new(view), has_coast }
    }

    fn has_borders(&self) -> bool {
        self.has_coast && matches!(self.view.projection, Projection::Region(_))
    }

    /// What `draw_own` draws is cut off at the edge of the map.
    pub fn draw(&self, svg: &mut Markup, draw_own: impl FnOnce(&mut Markup)) {
        let (view, outline) = (self.view, self.view.outline());
        writeln!(svg, r#"<clipPath id="window">"#);
        svg.path(&outline, EDGE);
        writeln!(svg, r#"</clipPath><g clip-path="url(#window)">"#);
        svg.path(&outline, if self.has_coast { SEA } else { PLAIN });
        if self.has_coast {
            svg.path(&coast::land(view), &format!(r#"id="coastlines" {LAND}"#));
        }
        if self.has_borders() {
            svg.path(&coast::borders(view), &format!(r#"id="borders" {BORDERS}"#));
        }
        svg.path(&self.graticule.lines, &format!(r#"id="graticule" {GRID}"#));
        self.scene.shapes.iter().for_each(|layer| draw_shapes(svg, layer, view));
        draw_own(svg);
        writeln!(svg, "</g>");
        svg.path(&outline, EDGE);
        for label in &self.graticule.labels {
            let style = format!(r#"font-size="11" text-anchor="{}""#, label.anchor);
            if view.contains(label.at) {
                svg.text(label.at, &format!("{style} {HALO}"), &label.text);
            }
            svg.text(label.at, &format!(r##"{style} fill="#555""##), &label.text);
        }
    }

    /// The scale, the marks, and the names and numbers, which keep off the `routes` if they can. A number is given by its index.
    pub fn draw_labels(
        &self,
        svg: &mut Markup,
        marks: impl Iterator<Item = (Marker, Point)>,
        routes: impl Iterator<Item = Curve>,
        numbers: impl Iterator<Item = (usize, Point)>,
    ) {
        let Self { scene, view, .. } = *self;
        let marks = marks.chain(scene.through.iter().map(|&point| (style::THROUGH, point)));
        let marks: Vec<_> = marks
            .map(|(mark, point)| (mark, view.pixel(point)))
            .filter(|mark| view.contains(mark.1))
            .collect();
        let named: Vec<_> =
            scene.named.iter().map(|&index| (index, view.pixel(scene.point(index)))).collect();
        let routes: Vec<_> = routes.flat_map(|route| view.lines(&route)).collect();
        let taken = marks.iter().map(|mark| mark.1).chain(named.iter().map(|name| name.1));
        let mut labeller = Labeller::new(view.height, taken.chain(draw_scale(svg, scene, view)), &routes);
        let inner_labels = self.graticule.labels.iter().filter(|label| view.contains(label.at));
        inner_labels.for_each(|label| labeller.avoid(label.at, &label.text));
        writeln!(svg, r#"<g id="names">"#);
        for (index, mark) in named {
            let name = scene.outcome.label(index);
            let Some(Placement { at, anchor, leader }) = labeller.place(mark, &name) else { continue };
            // Among many dots, this says which one has the name.
            svg.dot(mark, 1.3);
            figure::draw_leader(svg, mark, leader);
            draw_with_halo(svg, at, &format!(r#"font-size="12" text-anchor="{anchor}""#), &name);
        }
        writeln!(svg, "</g>");
        for (index, mark) in numbers.map(|(index, point)| (index, view.pixel(point))) {
            let Some(Placement { at, anchor, leader }) = labeller.place(mark, &(index + 1).to_string())
            else {
                continue;
            };
            figure::draw_leader(svg, mark, leader);
            figure::draw_number(svg, at, anchor, index);
        }
        marks.into_iter().for_each(|(marker, at)| marker.draw(svg, at));
    }

    pub fn notes(&self) -> Vec<String> {
        let Self { scene, view, .. } = *self;
        let projection = match view.projection {
            Projection::Region(_) => "Stereographic projection; the scale holds at the middle.",
            Projection::World(_) => "Equal Earth projection; the scale holds along the equator.",
        };
        let credit = match (self.has_coast, scene.outcome.task.is_on_earth()) {
            (true, _) if self.has_borders() => coast::CREDIT_WITH_BORDERS,
            (true, _) => coast::CREDIT,
            (false, true) => "Coastlines are too coarse to show at this scale.",
            (false, false) => "",
        };
        // Only those that are not served can be left out.
        let all = scene.report.facilities;
        let indices = 0..if scene.fit.covered.is_some() { all } else { 0 };
        let beyond = indices.filter(|&index| !view.contains(view.pixel(scene.point(index)))).count() as u64;
        let beyond = (beyond > 0).then(|| {
            format!(
                "Off the map: {} of {}. None of those is served.",
                count(beyond),
                scene.summary.counted(all)
            )
        });
        [format!("{projection} {credit}").trim_end().to_owned()]
            .into_iter()
            .chain(beyond)
            .chain(scene.notes())
            .collect()
    }
}

fn draw_shapes(svg: &mut Markup, ShapeLayer { role, points, lines, areas, .. }: &ShapeLayer, view: &View) {
    let area = |rings: &Vec<Vec<_>>| {
        let mut path = Path::default();
        rings.iter().for_each(|ring| view.add_area(&mut path, ring.clone()));
        path
    };
    svg.group(&format!(r#"id="{}-areas" {}"#, role.id, role.area()), areas.iter().map(area));
    svg.path(&view.stroke_steps(lines), &format!(r#"id="{}" {}"#, role.id, role.line()));
    let pixels = points.iter().map(|&point| view.pixel(point));
    pixels.filter(|&at| view.contains(at)).for_each(|at| role.point().draw(svg, at));
}

/// Returns pixels that it covers.
fn draw_scale(svg: &mut Markup, scene: &Scene, view: &View) -> Vec<Xy> {
    let scale = scene.outcome.task.scale;
    let (stretch, left, bottom) = match view.projection {
        Projection::Region(_) => (1.0, 14.0, view.height - 12.0),
        // The corner outside the world's outline is free.
        Projection::World(_) => (EqualEarth::place(1.0, 0.0)[0], -30.0, view.height - 2.0),
    };
    let per_pixel = scale.length(1.0) / (view.zoom * stretch);
    let length = round_number(150.0 * per_pixel);
    let text = match scale.unit() {
        Unit::Km if length < 1.0 => format!("{} m", readable(1000.0 * length)),
        unit => format!("{} {unit}", readable(length)),
    };
    let width = length / per_pixel;
    writeln!(
        svg,
        r##"<path id="scale" fill="none" stroke="#111" d="M{left},{bottom:.1}m0-5v5h{width:.1}v-5"/>"##
    );
    let (at, style) = ([left + width / 2.0, bottom - 6.0], r#"font-size="11" text-anchor="middle""#);
    draw_with_halo(svg, at, style, &text);
    (0..=(width / 10.0) as u32).map(|step| [left + 10.0 * f64::from(step), bottom - 8.0]).collect()
}
