//! What stands beside a sweep's globe: its curves and its points, of which the reader chooses one.

use super::legend;
use super::markup::Markup;
use super::page::{self, Sidebar};
use super::plot::Plot;
use super::projection::Xy;
use super::routes::Sample;
use super::scene::Scene;
use super::style::{ARC, Swatch};
use super::thinning::MOST_SHOWN;
use crate::output::format::escape;
use crate::output::summary::capitalised;
use crate::output::sweep::Sweep;

const PLOT: Xy = [300.0, 170.0];

const OTHER_ROUTES: &str = r##"fill="none" stroke="#555" stroke-opacity="0.5" stroke-width="1.2""##;

/// Each choice takes about 15 bytes for each facility, so these keep a page to a few megabytes more.
const MOST_CHOICES: usize = 200;
const MOST_PAIRS: usize = 400_000;

pub fn most_choices(facilities: usize) -> usize {
    (MOST_PAIRS / facilities.min(MOST_SHOWN)).min(MOST_CHOICES)
}

/// `plans` are the scenes of the sample's points.
pub fn sidebar(sweep: &Sweep, (sample, plans): (&Sample, &[Scene]), scene: &Scene) -> Sidebar {
    let (plot, mut html, [width, height]) = (Plot::new(sweep, PLOT), Markup::default(), PLOT);
    writeln!(
        html,
        r#"<svg id="plot" viewBox="-70 0 {} {}" role="img" aria-label="The curve">"#,
        width + 76.0,
        height + 44.0
    );
    plot.draw(&mut html);
    writeln!(
        html,
        r#"</svg><fieldset id="points"><legend>Choose a point, with its {}</legend><div>"#,
        escape::xml(&sweep.up())
    );
    for &place in &sample.places {
        let point = &sweep.points[place];
        let name = capitalised(&point.label()) + if point.is_proven() { "" } else { ", not proven" };
        let input = format!(r#"<input type="radio" name="point" value="{place}">"#);
        writeln!(html, "<label>{input}<span>{}</span>{}</label>", escape::xml(&name), point.score());
    }
    writeln!(html, "</div></fieldset>");
    for plan in plans {
        writeln!(html, r#"<section class="plan" hidden><h2>{}</h2>"#, escape::xml(&plan.summary.title()));
        page::list(&mut html, &plan.summary.facts());
        writeln!(html, "</section>");
    }
    let mut entries = vec![
        (Swatch::Line(ARC), "The chosen route".to_owned()),
        (Swatch::Line(OTHER_ROUTES), "The other routes".to_owned()),
    ];
    entries.extend(
        legend::of_sweep(scene, "Facility that it does not serve", Some("Its band"))
            .into_iter()
            .chain(plot.legend()),
    );
    let notes = [sweep.proof() + "."].into_iter().chain(sample.note.clone()).chain(scene.notes()).collect();
    Sidebar { titles: sweep.titles(), result: html.finish(), entries, notes }
}
