//! What each thing on a map is called.

use std::f64::consts::FRAC_PI_2;

use super::markup::round_number;
use super::scene::Scene;
use super::shapes::ShapeLayer;
use super::style::*;
use crate::output::fit::Part;
use crate::output::format::number::{percent, readable, significant};
use crate::output::summary::{capitalised, groups};

/// As many as there are colours.
const MOST_GROUPS: usize = 10;

/// A line that a legend may have.
pub struct LegendEntry {
    is_shown: bool,
    swatch: Swatch,
    text: String,
}

impl LegendEntry {
    pub fn new(is_shown: bool, swatch: Swatch, text: impl Into<String>) -> Self {
        Self { is_shown, swatch, text: text.into() }
    }
}

/// The legend of a map or a globe. The centre is left out unless it `shows_center`.
pub fn of_map(scene: &Scene, shows_center: bool) -> Vec<(Swatch, String)> {
    let (report, fit) = (scene.report, scene.fit);
    let (is_point, is_cut) = (fit.parts.iter().all(Part::is_point), fit.is_cut());
    let arc =
        if is_cut { format!("The {}", fit.noun()) } else { format!("Arc that serves {}", served(scene)) };
    let center = match report.point {
        Some(_) => scene.summary.profile.point_title.plain,
        None if fit.shared_center().is_some() => "Centre, or its antipode",
        None if is_point => "The point",
        None if fit.parts.iter().all(|part| part.radius() == FRAC_PI_2) => "Pole of the circle",
        None => "Centre",
    };
    let own = [
        LegendEntry::new(!is_point && fit.network.is_none(), Swatch::Line(ARC), arc),
        LegendEntry::new(
            !is_point && fit.main().and_then(|main| scene.rest(main)).is_some(),
            Swatch::Line(REMAINDER),
            "Rest of the circle",
        ),
        LegendEntry::new(
            shows_center && !(is_point && fit.network.is_some()),
            Swatch::Marker(CENTER),
            center,
        ),
        LegendEntry::new(scene.has_connections(), Swatch::Line(CONNECTION), "Shortest way from a facility"),
    ];
    entries(scene, of_members(scene, ARC, CENTER).chain(of_groups(scene)).chain(own).chain(of_shapes(scene)))
}

/// What a sweep's map has besides its routes.
pub fn of_sweep(scene: &Scene, left_out: &str, band: Option<&str>) -> Vec<(Swatch, String)> {
    let own = [
        LegendEntry::new(
            scene.fit.covered.is_some(),
            Swatch::Dot(LEFT_OUT, scene.dot_radii()[0].min(4.0)),
            left_out,
        ),
        LegendEntry::new(!scene.through.is_empty(), Swatch::Marker(THROUGH), "Must pass through here"),
        LegendEntry::new(
            band.is_some() && scene.band().is_some(),
            Swatch::Area(PATCHES),
            band.unwrap_or_default(),
        ),
    ];
    let shown = own.into_iter().chain(of_shapes(scene)).filter(|entry| entry.is_shown);
    dots(scene).into_iter().chain(shown.map(|entry| (entry.swatch, entry.text))).collect()
}

fn of_shapes(scene: &Scene) -> impl Iterator<Item = LegendEntry> {
    scene.shapes.iter().rev().flat_map(|&ShapeLayer { role, ref points, ref lines, ref areas, .. }| {
        let name = |noun| format!("{} {noun}", role.adjective);
        [
            LegendEntry::new(!lines.is_empty(), Swatch::ShapeLine(role), name("line or edge")),
            LegendEntry::new(!areas.is_empty(), Swatch::ShapeArea(role), name("area")),
            LegendEntry::new(!points.is_empty(), Swatch::Marker(role.point()), name("point")),
        ]
    })
}

/// A line for each group or, if they are many, one for them all and one for each of the worst.
fn of_groups(scene: &Scene) -> Vec<LegendEntry> {
    let ranked = groups::worst_first(scene.fit);
    let are_many = ranked.len() > MOST_GROUPS;
    let all = LegendEntry::new(are_many, Swatch::Line(ARC), "Arc of a group; these fit worst:");
    let entry = |index: usize| {
        LegendEntry::new(
            true,
            Swatch::PartLine(ARC, index),
            format!("{}: {}", index + 1, scene.summary.name(index)),
        )
    };
    let listed = ranked.into_iter().take(if are_many { MOST_GROUPS / 2 } else { MOST_GROUPS });
    [all].into_iter().chain(listed.map(entry)).collect()
}

/// A line for each part of a network with no one centre, which is drawn in this style or, if it is a point, with this marker.
pub fn of_members(scene: &Scene, style: &'static str, marker: Marker) -> impl Iterator<Item = LegendEntry> {
    let Scene { summary, outcome, fit, .. } = *scene;
    let members = fit.shares().iter().filter(|_| fit.shared_center().is_none());
    fit.parts.iter().zip(members).enumerate().map(move |(index, (part, member))| {
        let (name, share) = (capitalised(&summary.name(index)), percent(member.weight / fit.total_weight));
        let text = match summary.kind.convention {
            Some(_) if !part.is_cut() => format!("{name}: {}", summary.place(outcome.center(part))),
            _ if part.is_point() => format!("{name}: serves {share}"),
            _ => format!("{name}: {}, serves {share}", summary.angle(part.arc().length().to_degrees(), 4)),
        };
        let swatch = if part.is_point() {
            Swatch::Marker(marker.of_part(index))
        } else {
            Swatch::PartLine(style, index)
        };
        LegendEntry::new(true, swatch, text)
    })
}

/// A drawing's own lines, among those that all drawings share.
pub fn entries(scene: &Scene, own: impl IntoIterator<Item = LegendEntry>) -> Vec<(Swatch, String)> {
    let (report, one) = (scene.report, symbol_noun(scene));
    let support = match scene.summary.is_fixed() {
        true if scene.fit.is_point() => format!("{one} that fixes the point"),
        true => format!("{one} that fixes the {}", scene.fit.noun()),
        false => format!("{one} {}", scene.summary.support_place()),
    };
    let leaves_out = report.covered.is_some_and(|covered| covered.facilities < report.facilities);
    let before = [
        LegendEntry::new(
            leaves_out,
            Swatch::Dot(LEFT_OUT, scene.dot_radii()[0].min(4.0)),
            format!("{one} {}", if report.existing.is_some() { "out of reach" } else { "beyond the band" }),
        ),
        LegendEntry::new(!report.support.is_empty(), Swatch::Marker(SUPPORT), support),
    ];
    let is_on_a_net = scene.summary.kind.convention.is_some();
    let after = [
        LegendEntry::new(!scene.through.is_empty(), Swatch::Marker(THROUGH), "Must pass through here"),
        LegendEntry::new(!scene.radius_limits().is_empty(), Swatch::Line(LIMIT), "Limit on the radius"),
        LegendEntry::new(
            scene.best().any(|best| !best.is_point()),
            Swatch::Line(BEST),
            format!("Best {}", scene.outcome.solved().noun()),
        ),
        LegendEntry::new(
            scene.best_points().next().is_some() || is_on_a_net && scene.best().any(Part::has_center),
            Swatch::Marker(if is_on_a_net { BEST_AXIS } else { BEST_CENTER }),
            match scene.fit.shared_center() {
                Some(_) => "Best centre",
                None if is_on_a_net => "Best axis",
                None => "Best point",
            },
        ),
    ];
    let mut entries = dots(scene);
    let shown = before.into_iter().chain(own).chain(after).filter(|entry| entry.is_shown);
    entries.extend(shown.map(|entry| (entry.swatch, entry.text)));
    entries.extend(scene.confidence().map(|confidence| {
        let middle = match confidence.arc {
            Some(_) => "ends and middle",
            None if is_on_a_net => "axis",
            None => "centre",
        };
        (
            Swatch::Area(REGION),
            format!("{}% confidence region of the {middle}", readable(100.0 * confidence.level)),
        )
    }));
    entries.extend(scene.band().map(|band| {
        let is_of_heaviest = scene.has_unequal_weights() && report.covered.is_none();
        let whose = if is_of_heaviest { "the heaviest".to_owned() } else { served(scene) };
        let role = if report.existing.is_some() {
            "round what is new".to_owned()
        } else {
            format!("that holds {whose}")
        };
        (
            Swatch::Area(if is_on_a_net && !report.arc_only { BAND } else { PATCHES }),
            format!("Band {role}: ±{}", scene.summary.angle(band.to_degrees(), 4)),
        )
    }));
    entries
}

fn served(scene: &Scene) -> String {
    let [one, many] = scene.summary.kind.nouns();
    if scene.report.covered.is_some() { format!("the covered {many}") } else { format!("every {one}") }
}

/// On a net, dots are solid, to stand out from open ones in print, unless large ones could then hide others.
pub fn dot_style(scene: &Scene) -> &'static str {
    if scene.summary.kind.convention.is_some() && !scene.has_unequal_weights() { SOLID } else { FACILITY }
}

/// What a dot stands for.
fn symbol_noun(scene: &Scene) -> String {
    let kind = scene.summary.kind;
    capitalised(if kind.convention.is_some_and(|own| own.is_of_planes()) { "pole" } else { kind.nouns()[0] })
}

fn dots(scene: &Scene) -> Vec<(Swatch, String)> {
    let ([largest, smallest], [lightest, heaviest]) = (scene.dot_radii(), scene.weights);
    if !scene.has_unequal_weights() {
        return vec![(Swatch::Dot(dot_style(scene), largest), symbol_noun(scene))];
    }
    // Area follows weight, down to the smallest dot that can be seen.
    let floor = heaviest * (smallest / largest).powi(2);
    let samples = if lightest < floor {
        [(round_number(heaviest), ""), (round_number(floor), " or less")]
    } else {
        [(heaviest, ""), (lightest, "")]
    };
    samples
        .map(|(weight, suffix)| {
            let text = format!("{} of weight {}{suffix}", symbol_noun(scene), significant(weight, 3));
            (Swatch::Dot(FACILITY, smallest.max(largest * (weight / heaviest).sqrt())), text)
        })
        .into()
}
