//! A sweep's routes, together on one figure.

use std::io::{self, Write};

use super::ground::Ground;
use super::markup::Markup;
use super::scene::Scene;
use super::style::{self, Swatch};
use super::view::View;
use super::{figure, legend, palette, svg};
use crate::output::summary::capitalised;
use crate::output::sweep::{Sweep, SweepPoint};

/// Each colour is then used at most twice.
pub const MOST_DRAWN: usize = 20;

/// In pixels. A route is wider than those that lie on it, so that each shows.
const WIDTHS: [f64; 4] = [2.2, 5.0, 7.8, 10.6];

/// Bands lie on one another.
const BAND: &str = r##"fill="#d55e00" opacity="0.12" fill-rule="evenodd""##;

/// Which points of a sweep are drawn.
pub struct Sample {
    pub places: Vec<usize>,
    /// If some are left out.
    pub note: Option<String>,
}

/// `plans` are the scenes of the sample's points.
pub fn write(
    out: &mut dyn Write,
    sweep: &Sweep,
    (sample, plans): (&Sample, &[Scene]),
    scene: &Scene,
    view: &View,
) -> io::Result<()> {
    let points: Vec<_> = sample.places.iter().map(|&place| &sweep.points[place]).collect();
    let (ground, mut body) = (Ground::new(scene, view), Markup::default());
    ground.draw(&mut body, |svg| {
        for (number, plan) in plans.iter().enumerate().rev() {
            let attributes =
                format!(r#"id="{}" {}"#, palette::id("band", number), palette::tinted(BAND, number));
            svg.group(&attributes, plan.patches().iter().map(|patch| view.patch(patch)));
        }
        for (number, plan) in plans.iter().enumerate().rev() {
            let above = points[..=number]
                .iter()
                .rev()
                .take_while(|point| point.step.is_some_and(|step| !step.is_jump))
                .count();
            let (color, width) = (palette::color(number), WIDTHS[above.min(number).min(WIDTHS.len() - 1)]);
            let attributes = format!(
                r#"id="{}" fill="none" stroke="{color}" stroke-width="{width}" stroke-linecap="round""#,
                palette::id("route", number)
            );
            svg.path(&view.stroke(plan.parts().map(|(_, part)| part.arc())), &attributes);
        }
        svg::draw_facilities(svg, scene, view);
    });
    let parts = || {
        plans.iter().enumerate().flat_map(|(number, plan)| plan.parts().map(move |(_, part)| (number, part)))
    };
    let sites: Vec<_> = parts().filter(|(_, part)| part.is_point()).collect();
    let marks = sites
        .into_iter()
        .rev()
        .map(|(number, part)| (style::CENTER.of_part(number), part.arc().waypoints()[0]));
    // Routes that grow differ at their ends.
    let numbers = parts().map(|(number, part)| (number, part.arc().waypoints()[2]));
    ground.draw_labels(&mut body, marks, parts().map(|(_, part)| part.arc()), numbers);

    let entry = |(number, &place): (usize, &usize)| {
        let (point, repeats) = (
            &sweep.points[place],
            sweep.points[place + 1..].iter().take_while(|next| is_repeat(next)).count(),
        );
        let more = if repeats > 0 { format!(", and the next {repeats}") } else { String::new() };
        let is_point = point.outcome.fit.parts.iter().all(|part| part.is_point());
        let swatch = if is_point {
            Swatch::Marker(style::CENTER.of_part(number))
        } else {
            Swatch::PartLine(style::ARC, number)
        };
        let proof = if point.is_proven() { "" } else { ", not proven" };
        (swatch, format!("({}) {}{more}: {}{proof}", number + 1, capitalised(&point.label()), point.score()))
    };
    let mut entries: Vec<_> = sample.places.iter().enumerate().map(entry).collect();
    entries.extend(legend::of_sweep(scene, "Facility that no route serves", None));
    let bottom = figure::draw_legend_in_columns(&mut body, &entries, view.height + 48.0);
    let own = format!("The figure beside each route is its {}. {}.", sweep.up(), sweep.proof());
    let notes: Vec<_> = [own].into_iter().chain(sample.note.clone()).chain(ground.notes()).collect();
    figure::write(out, &sweep.titles(), body, bottom, &notes)
}

/// The places of at most so many of its points, evenly spaced among those that are wanted.
pub fn sample(sweep: &Sweep, most: usize, is_wanted: impl Fn(&SweepPoint) -> bool) -> Sample {
    let all: Vec<_> = (0..sweep.points.len()).filter(|&place| is_wanted(&sweep.points[place])).collect();
    let count = all.len().min(most);
    let places = (0..count).map(|index| all[index * (all.len() - 1) / (count - 1).max(1)]).collect();
    Sample {
        places,
        note: (count < all.len()).then(|| format!("Only {count} of the {} routes are drawn.", all.len())),
    }
}

pub fn is_repeat(point: &SweepPoint) -> bool {
    point.step.is_some_and(|step| step.is_repeat)
}
