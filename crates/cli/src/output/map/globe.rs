//! The page with a globe, which the scripts in `assets` draw.

use std::io::{self, Write};

use base64::Engine;
use base64::display::Base64Display;
use base64::prelude::BASE64_STANDARD;
use girdle_engine::Side;
use girdle_geom::Point;
use girdle_geom::internal::{point_along, vector_of};
use serde::Serializer;
use serde_json::{Value, json};

use super::band::Patch;
use super::framing::MARGIN;
use super::page::{self, READING, Sidebar};
use super::region::Region;
use super::scene::{LONGEST_NAME, Scene};
use super::shapes::ShapeLayer;
use super::view::{Projection, View};
use super::{coast, palette, subject};
use crate::output::curve::Curve;
use crate::output::fit::Part;
use crate::output::format::escape;
use crate::request::LatLon;

const HINT: &str =
    "Drag to turn the globe, scroll or pinch to zoom, and point at a facility for its details.";
const CANVAS: &str = include_str!("../../../assets/globe.html");
const SCRIPTS: &str = include_str!("../../../assets/globe-scripts.html");
const SCRIPT: &str = concat!(
    include_str!("../../../assets/globe.js"),
    include_str!("../../../assets/scene.js"),
    include_str!("../../../assets/draw.js"),
    include_str!("../../../assets/controls.js"),
);

/// It shows one of the `plans` at a time. They have the facilities of the `scene`.
pub fn write(
    out: &mut dyn Write,
    scene: &Scene,
    plans: &[Scene],
    view: &View,
    sidebar: &Sidebar,
) -> io::Result<()> {
    let is_earth = scene.outcome.task.is_on_earth();
    page::write(out, scene, sidebar, |out, slot| match slot {
        "drawing" => write!(out, "{}", CANVAS.trim()),
        "hint" => write!(out, "{HINT} {}", if is_earth { coast::CREDIT_WITH_BORDERS } else { "" }),
        "scripts" => page::fill(out, SCRIPTS.trim(), |out, slot| match slot {
            "scene" => write!(out, "{}", escape::json(&geometry(scene, plans, view).to_string())),
            "names" => write_names(out, scene),
            "facilities" => write_facilities(out, scene),
            "coarse land" if is_earth => write_base64(out, coast::COARSE),
            "fine land" if is_earth => write_base64(out, coast::FINE),
            "borders" if is_earth => write_base64(out, coast::BORDERS),
            "script" => write!(out, "{READING}{SCRIPT}"),
            _ => Ok(()),
        }),
        _ => Ok(()),
    })
}

/// Places are unit vectors and lengths are radians. Facilities are named by their place among those shown.
fn geometry(scene: &Scene, plans: &[Scene], view: &View) -> Value {
    let (look_at, reach) = match view.projection {
        Projection::Region(region) => {
            // A window may have any shape, so it gets the subject's own extent and not that of a figure.
            let least = 0.25 * view.height / view.zoom;
            let places = subject::points(scene).into_iter().map(|point| region.project(point));
            let reach = places.fold([least; 2], |reach, place| {
                [0, 1].map(|axis| reach[axis].max(MARGIN * place[axis].abs()))
            });
            (region.center(), Some(reach))
        }
        Projection::World(_) => {
            let sum = scene.shown.iter().map(|&index| vector_of(scene.point(index))).sum();
            (point_along(sum).or(scene.fit.main().map(Part::center)).unwrap_or(Point::NORTH_POLE), None)
        }
    };
    let task = scene.outcome.task;
    let feet = task.existing.as_ref().map(|existing| {
        let points = scene.shown.iter().map(|&index| scene.point(index));
        packed(&points.map(|point| existing.shapes.nearest(point).unwrap_or(point)).collect::<Vec<_>>())
    });
    json!({
        "lookAt": look_at.xyz(),
        "reach": reach,
        "plans": plans.iter().map(plan).collect::<Vec<_>>(),
        "shapes": scene.shapes.iter().map(shapes).collect::<Vec<_>>(),
        "feetOnExisting": feet,
        "through": scene.through.iter().copied().map(Point::xyz).collect::<Vec<_>>(),
        "named": among_shown(scene, scene.named.iter().copied()),
        "dotRadii": scene.dot_radii(),
        "heaviest": scene.weights[1],
        "unit": scene.report.units,
        "unitsPerRadian": task.scale.length(1.0),
        "narrowestCoast": coast::NARROWEST_MAP,
    })
}

/// One answer.
fn plan(scene: &Scene) -> Value {
    let part = |(index, part): (usize, &Part)| {
        json!({
            "name": scene.summary.name(index),
            "color": palette::color(index),
            "arc": curve(part.arc()),
            "rest": scene.rest(part).map(curve),
            "hasEnds": part.has_ends(),
            "hasSides": !part.is_cut() && !part.is_point() && scene.summary.altitude().is_none(),
            "number": scene.has_numbers().then_some(index + 1),
        })
    };
    let connections = || scene.shown.iter().map(|&index| scene.outcome.connection(index));
    let distances = connections().map(|connection| {
        let signed = connection.signed_distance();
        if scene.fit.is_exact || Side::of(signed) == Side::On {
            0.0
        } else {
            scene.outcome.task.scale.length(signed)
        }
    });
    let outline =
        |(_, region): &(_, Region)| region.outline().into_iter().map(Point::xyz).collect::<Vec<_>>();
    json!({
        "parts": scene.parts().map(part).collect::<Vec<_>>(),
        "centers": scene.centers().map(|(part, center)| (center.xyz(), palette::color(part))).collect::<Vec<_>>(),
        "nearest": scene.fit.network.as_ref().map(|_| connections().map(|own| scene.place_of(&own)).collect::<Vec<_>>()),
        "distances": doubles(distances),
        "leftOut": scene.fit.covered.as_ref().map(|_| among_shown(scene, scene.served(false))),
        "support": among_shown(scene, scene.support()),
        "connected": among_shown(scene, scene.connected().into_iter()),
        "patches": scene.patches().iter().map(patch).collect::<Vec<_>>(),
        "regions": scene.regions().iter().map(outline).collect::<Vec<_>>(),
        "limits": scene.limit_circles().map(curve).collect::<Vec<_>>(),
        "best": scene.best().map(|best| curve(best.course())).collect::<Vec<_>>(),
        "bestPoints": scene.best_points().map(Point::xyz).collect::<Vec<_>>(),
    })
}

fn among_shown(scene: &Scene, indices: impl Iterator<Item = usize>) -> Vec<usize> {
    indices.filter_map(|index| scene.shown.binary_search(&index).ok()).collect()
}

fn shapes(ShapeLayer { role, points, lines, areas, .. }: &ShapeLayer) -> Value {
    let all_packed = |lines: &Vec<Vec<Point>>| lines.iter().map(|line| packed(line)).collect::<Vec<_>>();
    json!({
        "color": role.color,
        "width": role.width,
        "dashes": role.dashes,
        "opacity": role.opacity,
        "points": packed(points),
        "lines": all_packed(lines),
        "areas": areas.iter().map(all_packed).collect::<Vec<_>>(),
    })
}

/// Two doubles each: latitude and longitude in degrees.
fn packed(points: &[Point]) -> String {
    doubles(points.iter().flat_map(|point| [point.latitude_degrees(), point.longitude_degrees()]))
}

/// Little-endian, in base 64.
fn doubles(numbers: impl Iterator<Item = f64>) -> String {
    BASE64_STANDARD.encode(numbers.flat_map(f64::to_le_bytes).collect::<Vec<_>>())
}

fn patch(patch: &Patch) -> Value {
    match *patch {
        Patch::Disc(center, radius) => json!({"center": center.xyz(), "radius": radius}),
        Patch::Strip(..) => json!({"edges": patch.edges().into_iter().map(curve).collect::<Vec<_>>()}),
    }
}

/// The arguments of the script's `arcOf`.
fn curve(Curve { frame, radius, angles: [from, to] }: Curve) -> Value {
    json!([frame.origin.xyz(), radius, <[f64; 3]>::from(frame.first), from, to])
}

fn write_names(out: &mut dyn Write, scene: &Scene) -> io::Result<()> {
    let names = scene.shown.iter().map(|&index| scene.outcome.name(index, LONGEST_NAME).unwrap_or_default());
    let mut json = serde_json::Serializer::new(Vec::new());
    json.collect_seq(names)?;
    write!(out, "{}", escape::json(&String::from_utf8_lossy(&json.into_inner())))
}

/// Four doubles each: row, latitude, longitude and weight.
fn write_facilities(out: &mut dyn Write, scene: &Scene) -> io::Result<()> {
    let record = |&index: &usize| {
        let LatLon { lat, lon } = scene.outcome.end_in_degrees(index);
        [scene.outcome.table.row(index) as f64, lat, lon, scene.weight(index)]
    };
    write!(out, "{}", doubles(scene.shown.iter().flat_map(record)))
}

fn write_base64(out: &mut dyn Write, bytes: &[u8]) -> io::Result<()> {
    write!(out, "{}", Base64Display::new(bytes, &BASE64_STANDARD))
}
