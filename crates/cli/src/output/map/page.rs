//! One page that needs no network: a globe or a stereonet, beside the result.

use std::io::{self, Write};

use super::histogram;
use super::markup::Markup;
use super::net::SIZE;
use super::scene::Scene;
use super::stereonet::{NOTE, Stereonet};
use super::style::Swatch;
use crate::output::fit::Fit;
use crate::output::format::escape;
use crate::output::summary::groups::{self, GroupTable};
use crate::output::summary::{Fact, capitalised};

const PAGE: &str = include_str!("../../../assets/page.html");
const STYLE: &str = include_str!("../../../assets/page.css");
const NET_SCRIPT: &str = include_str!("../../../assets/net.js");

const NET_LABEL: &str = "Stereonet. Arrow keys step through the measurements.";

/// The tooltip and the table, which every page has.
pub const READING: &str = include_str!("../../../assets/reading.js");

/// What stands beside the drawing.
pub struct Sidebar {
    /// The first is the heading.
    pub titles: Vec<String>,
    /// In HTML.
    pub result: String,
    pub entries: Vec<(Swatch, String)>,
    pub notes: Vec<String>,
}

impl Sidebar {
    /// For one result.
    pub fn of(scene: &Scene, entries: Vec<(Swatch, String)>) -> Self {
        Self { titles: scene.titles(), result: result(scene), entries, notes: scene.notes() }
    }
}

/// Writes a template that alternates between text and `{{slots}}`. Nothing put in a slot is scanned again.
pub fn fill(
    out: &mut dyn Write,
    template: &str,
    write_slot: impl Fn(&mut dyn Write, &str) -> io::Result<()>,
) -> io::Result<()> {
    template.split("}}").try_for_each(|piece| {
        let (text, slot) = piece.split_once("{{").unwrap_or((piece, ""));
        write!(out, "{text}")?;
        write_slot(out, slot)
    })
}

/// `write_own` fills the slots `drawing`, `hint` and `scripts`.
pub fn write(
    out: &mut dyn Write,
    scene: &Scene,
    Sidebar { titles, result, entries, notes }: &Sidebar,
    write_own: impl Fn(&mut dyn Write, &str) -> io::Result<()>,
) -> io::Result<()> {
    fill(out, PAGE, |out, slot| match slot {
        "title" => write!(out, "{}", escape::xml(&titles[0])),
        "subtitle" => write!(out, "{}", escape::xml(&titles[1..].concat())),
        "style" => write!(out, "{STYLE}"),
        "result" => write!(out, "{result}"),
        "facilities" => write!(out, "{}", capitalised(scene.summary.kind.nouns()[1])),
        "legend" => write!(out, "{}", legend(entries)),
        "notes" => write!(out, "{}", notes.join(" ")),
        _ => write_own(out, slot),
    })
}

pub fn write_stereonet(out: &mut dyn Write, stereonet: &Stereonet) -> io::Result<()> {
    write(out, stereonet.scene, &Sidebar::of(stereonet.scene, stereonet.legend()), |out, slot| match slot {
        "drawing" => {
            let mut svg = Markup::default();
            stereonet.draw(&mut svg, true);
            let attributes = format!(
                r#"viewBox="0 0 {SIZE} {SIZE}" tabindex="0" role="application" aria-label="{NET_LABEL}""#
            );
            write!(out, "<svg id=\"stereonet\" {attributes}>\n{}</svg>", svg.finish())
        }
        "hint" => {
            write!(out, "{NOTE} Point at a symbol for its details, or step through them with the arrow keys.")
        }
        "scripts" => write!(out, "<script type=\"module\">\n{READING}{NET_SCRIPT}</script>"),
        _ => Ok(()),
    })
}

fn result(scene: &Scene) -> String {
    let mut html = Markup::default();
    list(&mut html, &scene.summary.facts());
    table(&mut html, scene, scene.fit);
    for (heading, facts) in scene.summary.sections() {
        writeln!(html, "<h2>{heading}</h2>");
        list(&mut html, &facts);
    }
    scene.outcome.best.inspect(|best| table(&mut html, scene, best));
    let (outcome, nouns) = (scene.outcome, scene.summary.kind.nouns());
    let distances: Vec<f64> =
        (0..scene.report.facilities).map(|index| outcome.connection(index).signed_distance()).collect();
    write!(
        html,
        "<h2>Distances of all {}</h2>\n{}",
        nouns[1],
        histogram::draw(&distances, outcome.task.scale, nouns)
    );
    html.finish()
}

fn table(html: &mut Markup, scene: &Scene, fit: &Fit) {
    let Some(GroupTable { heading, columns }) = groups::table(scene.summary, fit) else { return };
    writeln!(html, r#"<h2>{heading}</h2><div class="groups"><table>"#);
    for row in 0..columns[0].cells.len() {
        let tag = if row == 0 { "th" } else { "td" };
        let cells = columns.iter().map(|column| {
            let class = if column.is_number { "number" } else { "text" };
            format!(r#"<{tag} class="{class}">{}</{tag}>"#, escape::xml(&column.cells[row]))
        });
        writeln!(html, "<tr>{}</tr>", cells.collect::<String>());
    }
    writeln!(html, "</table></div>");
}

pub fn list(html: &mut Markup, facts: &[Fact]) {
    writeln!(html, "<dl>");
    for (label, text) in facts {
        let lines: Vec<_> = text.lines().map(escape::xml).collect();
        writeln!(html, "<dt>{label}</dt><dd>{}</dd>", lines.join("<br>"));
    }
    writeln!(html, "</dl>");
}

fn legend(entries: &[(Swatch, String)]) -> String {
    let mut html = Markup::default();
    for (swatch, text) in entries {
        write!(html, r#"<li><svg width="28" height="22" aria-hidden="true">"#);
        swatch.draw(&mut html, [14.0, 11.0]);
        writeln!(html, "</svg>{}</li>", escape::xml(text));
    }
    html.finish()
}
