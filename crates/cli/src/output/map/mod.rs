//! Pictures of a result: a map or a globe for positions, and a stereonet for orientations. Each shows one [`Scene`].

mod band;
mod chooser;
mod coast;
mod figure;
mod framing;
mod globe;
mod graticule;
mod ground;
mod histogram;
mod labels;
mod legend;
mod markup;
mod naming;
mod net;
mod page;
mod palette;
mod plot;
mod projection;
mod region;
mod routes;
mod scene;
mod shapes;
mod stereonet;
mod style;
mod subject;
mod svg;
mod thinning;
mod view;

use std::io::{self, Write};

use super::summary::Summary;
use super::sweep::Sweep;
use net::Net;
use page::Sidebar;
pub use plot::write as write_plot;
use scene::Scene;
use stereonet::Stereonet;
use view::View;

#[derive(Clone, Copy)]
pub enum Medium {
    Svg,
    Html,
}

pub fn write(out: &mut dyn Write, medium: Medium, summary: &Summary) -> io::Result<()> {
    let (scene, kind) = (Scene::new(summary), summary.kind);
    let Some(convention) = kind.convention else {
        let (scene, view) = framed(scene);
        let sidebar = || Sidebar::of(&scene, legend::of_map(&scene, scene.centers().next().is_some()));
        return match medium {
            Medium::Svg => svg::write(out, &scene, &view),
            Medium::Html => globe::write(out, &scene, std::slice::from_ref(&scene), &view, &sidebar()),
        };
    };
    let net = if kind.is_axial { Net::Axial } else { Net::Signed };
    let stereonet = Stereonet { scene: &scene.thinned(net::SIZE, |point| net.pixel(point)), net, convention };
    match medium {
        Medium::Svg => stereonet.write_figure(out),
        Medium::Html => page::write_stereonet(out, &stereonet),
    }
}

/// The routes of a sweep of places on the ground.
pub fn write_routes(out: &mut dyn Write, medium: Medium, sweep: &Sweep) -> io::Result<()> {
    let sample = match medium {
        Medium::Svg => routes::sample(sweep, routes::MOST_DRAWN, |point| !routes::is_repeat(point)),
        Medium::Html => {
            routes::sample(sweep, chooser::most_choices(sweep.first().report.facilities), |_| true)
        }
    };
    let points: Vec<_> = sample.places.iter().map(|&place| &sweep.points[place]).collect();
    let summaries: Vec<_> = points.iter().map(|point| Summary::new(point.outcome, point.report)).collect();
    let answers = points.iter().map(|point| point.outcome).collect();
    let (scene, view) = framed(Scene { answers, ..Scene::new(&summaries[0]) });
    let plans: Vec<_> = summaries.iter().map(|summary| scene.showing(summary)).collect();
    match medium {
        Medium::Svg => routes::write(out, sweep, (&sample, &plans), &scene, &view),
        Medium::Html => {
            globe::write(out, &scene, &plans, &view, &chooser::sidebar(sweep, (&sample, &plans), &scene))
        }
    }
}

fn framed(scene: Scene) -> (Scene, View) {
    let view = framing::frame(
        subject::points(&scene).iter().copied(),
        scene.centers().next().map(|(_, center)| center),
    );
    (scene.thinned(view.height, |point| view.pixel(point)), view)
}
