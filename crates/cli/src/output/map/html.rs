//! One page that needs no network: a globe, drawn by `assets/globe.js`, beside the result.

use base64::prelude::{BASE64_STANDARD, Engine};
use girdle_engine::Side;
use girdle_geom::Point;
use girdle_geom::internal::{point_along, vector_of};

use serde_json::json;

use super::markup::Markup;
use super::scene::{LONGEST_NAME, Scene};
use super::view::{Projection, WIDTH};
use super::{coast, histogram, legend};
use crate::output::escape;
use crate::output::summary::Fact;

const PAGE: &str = include_str!("../../../assets/page.html");
const STYLE: &str = include_str!("../../../assets/page.css");
const SCRIPT: &str = concat!(
    include_str!("../../../assets/globe.js"),
    include_str!("../../../assets/draw.js"),
    include_str!("../../../assets/controls.js"),
);

pub fn draw(scene: &Scene) -> String {
    let is_earth = scene.outcome.scale.is_earth();
    let mut page = String::new();
    // The template alternates between text and `{{slots}}`. Nothing put in a slot is scanned again.
    for piece in PAGE.split("}}") {
        let (text, slot) = piece.split_once("{{").unwrap_or((piece, ""));
        page += text;
        match slot {
            "title" => page += &escape::xml(&scene.summary.title()),
            "style" => page += STYLE,
            "result" => page += &result(scene),
            "histogram" => page += &histogram::draw(scene),
            "legend" => page += &legend(scene),
            "thinning" => page += &scene.thinning_note().unwrap_or_default(),
            "credit" if is_earth => page += coast::CREDIT,
            "scene" => page += &escape::json(&geometry(scene).to_string()),
            "names" => page += &escape::json(&names(scene)),
            "facilities" => BASE64_STANDARD.encode_string(facilities(scene), &mut page),
            "coarse land" if is_earth => BASE64_STANDARD.encode_string(coast::COARSE, &mut page),
            "fine land" if is_earth => BASE64_STANDARD.encode_string(coast::FINE, &mut page),
            "script" => page += SCRIPT,
            _ => {}
        }
    }
    page
}

fn result(scene: &Scene) -> String {
    let mut html = Markup::default();
    list(&mut html, &scene.summary.facts());
    if let Some((heading, facts)) = scene.summary.comparison() {
        writeln!(html, "<h2>{heading}</h2>");
        list(&mut html, &facts);
    }
    html.finish()
}

fn list(html: &mut Markup, facts: &[Fact]) {
    writeln!(html, "<dl>");
    for (label, text) in facts {
        let lines: Vec<_> = text.lines().map(escape::xml).collect();
        writeln!(html, "<dt>{label}</dt><dd>{}</dd>", lines.join("<br>"));
    }
    writeln!(html, "</dl>");
}

fn legend(scene: &Scene) -> String {
    let mut html = Markup::default();
    for (swatch, text) in legend::entries(scene, true) {
        write!(html, r#"<li><svg width="28" height="22" aria-hidden="true">"#);
        swatch.draw(&mut html, [14.0, 11.0]);
        writeln!(html, "</svg>{}</li>", escape::xml(&text));
    }
    html.finish()
}

/// Places are unit vectors and lengths are radians. Facilities are named by their place among those shown.
fn geometry(scene: &Scene) -> serde_json::Value {
    let Scene { view, circle, arc, report, .. } = scene;
    let among_shown = |index: usize| scene.shown.binary_search(&index).ok();
    let (look_at, reach) = match view.projection {
        Projection::Region(region) => {
            (region.center(), Some([WIDTH, view.height].map(|size| size / 2.0 / view.zoom)))
        }
        Projection::World(_) => {
            let sum = scene.shown.iter().map(|&index| vector_of(scene.facility(index).point())).sum();
            (point_along(sum).unwrap_or(circle.center()), None)
        }
    };
    json!({
        "lookAt": look_at.xyz(),
        "reach": reach,
        "center": circle.center().xyz(),
        "radius": circle.radius(),
        "towardsStart": <[f64; 3]>::from(arc.curve().frame.first),
        "arcAngle": arc.angle(),
        "band": scene.band(),
        "limits": scene.radius_limits(),
        "through": scene.through.iter().copied().map(Point::xyz).collect::<Vec<_>>(),
        "best": scene.best().map(|best| json!({"center": best.center().xyz(), "radius": best.radius()})),
        "support": scene.support().filter_map(among_shown).collect::<Vec<_>>(),
        "connected": scene.connected().into_iter().filter_map(among_shown).collect::<Vec<_>>(),
        "dotRadii": scene.dot_radii(),
        "heaviest": scene.weights[1],
        "unit": report.units,
        "unitsPerRadian": scene.outcome.scale.length(1.0),
        "narrowestCoast": coast::NARROWEST_MAP,
    })
}

fn names(scene: &Scene) -> String {
    let names: Vec<_> =
        scene.shown.iter().map(|&index| scene.name(index, LONGEST_NAME).unwrap_or_default()).collect();
    serde_json::to_string(&names).unwrap_or_default()
}

/// Five little-endian doubles each: row, latitude, longitude, weight and signed distance. The distance
/// is in the printed unit, and 0 on the circle.
fn facilities(scene: &Scene) -> Vec<u8> {
    let outcome = &scene.outcome;
    let mut bytes = Vec::with_capacity(scene.shown.len() * 5 * size_of::<f64>());
    for &index in &scene.shown {
        let (facility, (lat, lon)) = (scene.facility(index), outcome.table.lat_lon(index));
        let signed = outcome.signed_distance(facility.point());
        let distance = if Side::of(signed) == Side::On { 0.0 } else { outcome.scale.length(signed) };
        for number in [outcome.table.row(index) as f64, lat, lon, facility.weight(), distance] {
            bytes.extend(number.to_le_bytes());
        }
    }
    bytes
}
