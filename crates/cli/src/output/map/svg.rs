//! A map for a report, with its legend and the result beneath it.

use std::io::{self, Write};

use super::ground::Ground;
use super::markup::{Markup, Path};
use super::scene::Scene;
use super::view::View;
use super::{figure, legend, palette, style};
use crate::output::fit::Part;

/// Where the result starts, beside the legend.
const RESULT_LEFT: f64 = 380.0;

pub fn write(out: &mut dyn Write, scene: &Scene, view: &View) -> io::Result<()> {
    let (ground, mut body, top) = (Ground::new(scene, view), Markup::default(), view.height + 48.0);
    ground.draw(&mut body, |svg| draw_result(svg, scene, view));
    draw_marks(&mut body, &ground);
    let entries = legend::of_map(scene, scene.centers().any(|(_, center)| view.contains(view.pixel(center))));
    let legend_end = figure::draw_legend(&mut body, &entries, [0.0, top]);
    let result_end = figure::draw_result(&mut body, scene.summary, [RESULT_LEFT, top]);
    figure::write(out, &scene.titles(), body, legend_end.max(result_end), &ground.notes())
}

fn draw_result(svg: &mut Markup, scene: &Scene, view: &View) {
    svg.group(
        &format!(r#"id="band" {}"#, style::PATCHES),
        scene.patches().iter().map(|patch| view.patch(patch)),
    );
    for (id, region) in scene.regions() {
        let mut path = Path::default();
        view.add_area(&mut path, region.outline());
        svg.path(&path, &format!(r#"id="{id}" {}"#, style::REGION));
        svg.path(&path, style::REGION_EDGE);
    }
    let connections = scene.connected().into_iter().map(|index| scene.outcome.connection(index).curve());
    svg.path(&view.stroke(connections), style::CONNECTION);
    draw_facilities(svg, scene, view);

    for (id, style, path) in [
        ("limits", style::LIMIT, view.stroke(scene.limit_circles())),
        ("best", style::BEST, view.stroke(scene.best().map(Part::course))),
    ] {
        svg.path(&path, &format!(r#"id="{id}" {style}"#));
    }
    for (index, part) in scene.parts() {
        for (name, style, curve) in
            [("circle", style::REMAINDER, scene.rest(part)), ("arc", style::ARC, Some(part.arc()))]
        {
            let attributes =
                format!(r#"id="{}" {}"#, palette::id(name, index), palette::tinted(style, index));
            svg.path(&view.stroke(curve), &attributes);
        }
    }
}

pub fn draw_facilities(svg: &mut Markup, scene: &Scene, view: &View) {
    let radius = scene.dot_radius();
    let mut draw = |id: &str, style: &str, members: Vec<usize>| {
        writeln!(svg, r#"<g id="{id}" {style}>"#);
        members.into_iter().for_each(|index| svg.dot(view.pixel(scene.point(index)), radius(index)));
        writeln!(svg, "</g>");
    };
    if scene.report.covered.is_some() {
        draw("left-out", style::LEFT_OUT, scene.served(false).collect());
    }
    for (part, members) in scene.served_by_color() {
        let (id, style) = palette::group("facilities", style::FACILITY, part);
        draw(&id, &style, members);
    }
}

/// The symbols for single places, and the parts' numbers.
fn draw_marks(svg: &mut Markup, ground @ &Ground { scene, .. }: &Ground) {
    let support = scene.support().map(|index| (style::SUPPORT, scene.point(index)));
    let best = scene.best_points().map(|point| (style::BEST_CENTER, point));
    let centers = scene.centers().map(|(index, center)| (style::CENTER.of_part(index), center));
    let numbers =
        scene.parts().filter(|_| scene.has_numbers()).map(|(index, part)| (index, part.arc().waypoints()[1]));
    ground.draw_labels(
        svg,
        support.chain(best).chain(centers),
        scene.parts().map(|(_, part)| part.arc()),
        numbers,
    );
}
