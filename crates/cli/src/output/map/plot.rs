//! A sweep's curves, with what is not proven and where the route jumps.

use std::io::{self, Write};

use super::figure::{self, FAINT};
use super::labels::{Labeller, Placement};
use super::markup::{Markup, Path, round_number};
use super::palette;
use super::projection::Xy;
use super::style::Swatch;
use super::view::WIDTH;
use crate::output::format::escape;
use crate::output::format::number::{readable, significant};
use crate::output::summary::capitalised;
use crate::output::sweep::{Sweep, SweepPoint};
use crate::request::Parameter;

/// The room between the frame and the outermost marks, in pixels.
const INSET: f64 = 24.0;
/// Ticks are at least about this many pixels apart.
const TICK_SPACING: f64 = 130.0;
const FIGURE: Xy = [WIDTH, 420.0];

const LINE: &str = r##"fill="none" stroke="#d55e00" stroke-width="2.4""##;
const JUMP: &str = r##"fill="none" stroke="#d55e00" stroke-width="2" stroke-dasharray="5 4""##;
const PROVEN: &str = r##"fill="#d55e00" stroke="#d55e00" stroke-width="1.6""##;
const OPEN: &str = r##"fill="#fff" stroke="#d55e00" stroke-width="1.6""##;
const GAP: &str = r##"fill="#d55e00" fill-opacity="0.15""##;
const WHISKER: &str = r##"fill="none" stroke="#d55e00" stroke-opacity="0.6""##;

/// Maps numbers on to pixels.
struct Axis {
    range: [f64; 2],
    pixels: [f64; 2],
}

pub struct Plot<'a> {
    sweep: &'a Sweep<'a>,
    size: Xy,
    across: Axis,
    up: Axis,
}

impl Axis {
    fn covering(numbers: impl Iterator<Item = f64>, pixels: [f64; 2]) -> Self {
        let [least, most] =
            numbers.fold([f64::MAX, 0.0], |[least, most], number| [least.min(number), most.max(number)]);
        // Numbers that only rounding tells apart make a level line.
        let range = if most - least > 1e-6 * most && most > 1e-12 {
            [least, most]
        } else {
            [0.0, (2.0 * most).max(1.0)]
        };
        Self { range, pixels }
    }

    fn at(&self, number: f64) -> f64 {
        let ([least, most], [from, to]) = (self.range, self.pixels);
        from + (number - least) / (most - least) * (to - from)
    }

    fn ticks(&self, least_step: f64) -> impl Iterator<Item = f64> {
        let ([least, most], length) = (self.range, (self.pixels[1] - self.pixels[0]).abs());
        let step = round_number((most - least) / (length / TICK_SPACING).max(2.0)).max(least_step);
        let (first, last) = ((least / step - 1e-6).ceil() as i64, (most / step + 1e-6).floor() as i64);
        (first..=last).map(move |index| index as f64 * step)
    }
}

pub fn write(out: &mut dyn Write, sweep: &Sweep) -> io::Result<()> {
    let (plot, mut body) = (Plot::new(sweep, FIGURE), Markup::default());
    plot.draw(&mut body);
    // On a family of curves, the names could not be told apart.
    if sweep.curves().count() == 1 {
        plot.draw_routes(&mut body);
    }
    let bottom = figure::draw_legend_in_columns(&mut body, &plot.legend(), FIGURE[1] + 70.0);
    figure::write(out, &sweep.titles(), body, bottom, &[sweep.proof() + "."])
}

impl<'a> Plot<'a> {
    pub fn new(sweep: &'a Sweep<'a>, size @ [width, height]: Xy) -> Self {
        let across = Axis::covering(sweep.points.iter().map(SweepPoint::along), [INSET, width - INSET]);
        // A height that starts at zero shows each gain in proportion.
        let levels = sweep.points.iter().flat_map(|point| [point.level(), point.bound().unwrap_or(0.0), 0.0]);
        Self { sweep, size, across, up: Axis::covering(levels, [height, INSET]) }
    }

    fn pixel(&self, point: &SweepPoint) -> Xy {
        [self.across.at(point.along()), self.up.at(point.level())]
    }

    /// The labels of the axes lie to the left of its size, and below it. Each mark has its point's place in `data-point`.
    pub fn draw(&self, svg: &mut Markup) {
        self.draw_axes(svg);
        let mut place = 0;
        for (number, curve) in self.sweep.curves().enumerate() {
            let style = |name, style| {
                format!(r#"id="{}" {}"#, palette::id(name, number), palette::tinted(style, number))
            };
            let [mut gap, mut whiskers, mut line, mut jumps] = <[Path; 4]>::default();
            let bound = |point: &SweepPoint| Some([self.pixel(point)[0], self.up.at(point.bound()?)]);
            for stretch in curve.split(|point| point.bound().is_none()).filter(|own| own.iter().any(has_gap))
            {
                let levels = stretch.iter().map(|point| self.pixel(point));
                gap.add_ring(&levels.chain(stretch.iter().rev().filter_map(bound)).collect::<Vec<_>>());
            }
            for (point, [x, y]) in
                curve.iter().filter(|point| has_gap(point)).filter_map(|point| Some((point, bound(point)?)))
            {
                whiskers.add_line(&[self.pixel(point), [x, y], [x - 4.0, y], [x + 4.0, y]]);
            }
            for step in curve.windows(2) {
                if step[1].is_jump() { &mut jumps } else { &mut line }
                    .add_line(&[self.pixel(&step[0]), self.pixel(&step[1])]);
            }
            svg.path(&gap, &style("gap", GAP));
            svg.path(&whiskers, &style("bounds", WHISKER));
            svg.path(&line, &style("curve", LINE));
            svg.path(&jumps, &style("jumps", JUMP));
            let radius = (0.25 * self.size[0] / curve.len() as f64).clamp(1.5, 4.5);
            for point in curve {
                let ([x, y], style) = (
                    self.pixel(point),
                    palette::tinted(if point.is_proven() { PROVEN } else { OPEN }, number),
                );
                let tip = format!("{}: {}", capitalised(&point.label()), point.score());
                writeln!(
                    svg,
                    r#"<circle data-point="{place}" {style} cx="{x:.1}" cy="{y:.1}" r="{radius:.1}"><title>{}</title></circle>"#,
                    escape::xml(&tip)
                );
                place += 1;
            }
        }
    }

    fn draw_axes(&self, svg: &mut Markup) {
        let ([width, height], parameter) = (self.size, self.sweep.parameter());
        let is_count = self.sweep.first().is_coverage() && !self.sweep.summary().is_weighted;
        for level in self.up.ticks(f64::from(is_count)) {
            let y = self.up.at(level);
            writeln!(svg, r##"<path d="M0,{y:.1}H{width}" stroke="#ddd"/>"##);
            svg.text([-6.0, y + 4.0], &format!(r#"{FAINT} text-anchor="end""#), &brief(level));
        }
        for number in self.across.ticks(f64::from(parameter == Parameter::Circles)) {
            let x = self.across.at(number);
            let text =
                if parameter == Parameter::Share { readable(100.0 * number) + "%" } else { readable(number) };
            writeln!(svg, r##"<path d="M{x:.1},{height}v5" stroke="#555"/>"##);
            svg.text([x, height + 18.0], &format!(r#"{FAINT} text-anchor="middle""#), &text);
        }
        writeln!(svg, r##"<path d="M0,0V{height}H{width}" fill="none" stroke="#555"/>"##);
        svg.text([width / 2.0, height + 38.0], r#"text-anchor="middle""#, &capitalised(&self.sweep.across()));
        svg.text(
            [-height / 2.0, -56.0],
            r#"text-anchor="middle" transform="rotate(-90)""#,
            &capitalised(&self.sweep.up()),
        );
    }

    /// Names the route where a curve starts, and wherever it jumps.
    fn draw_routes(&self, svg: &mut Markup) {
        let steps = self.sweep.curves().flat_map(|curve| curve.windows(2));
        let lines: Vec<_> = steps.map(|step| step.iter().map(|point| self.pixel(point)).collect()).collect();
        let mut labeller =
            Labeller::new(self.size[1], self.sweep.points.iter().map(|point| self.pixel(point)), &lines);
        for point in self.sweep.points.iter().filter(|point| point.step.is_none_or(|step| step.is_jump)) {
            let Some(route) = point.route() else { continue };
            let Some(Placement { at, anchor, leader }) = labeller.place(self.pixel(point), &route) else {
                continue;
            };
            figure::draw_leader(svg, self.pixel(point), leader);
            figure::draw_with_halo(svg, at, &format!(r#"font-size="12" text-anchor="{anchor}""#), &route);
        }
    }

    pub fn legend(&self) -> Vec<(Swatch, String)> {
        let any = |is: fn(&SweepPoint) -> bool| self.sweep.points.iter().any(is);
        let curves = self.sweep.curves().enumerate().filter(|(_, curve)| curve[0].settings.len() > 1);
        let curves = curves
            .map(|(number, curve)| (Swatch::PartLine(LINE, number), capitalised(&curve[0].curve_label())));
        let marks = [
            (any(|point| point.is_proven()), Swatch::Dot(PROVEN, 4.5), "Proven optimal"),
            (any(|point| !point.is_proven()), Swatch::Dot(OPEN, 4.5), "Best found, but not proven"),
            (any(has_gap), Swatch::Area(GAP), "Gap: the best lies in here"),
            (any(|point| point.is_jump()), Swatch::Line(JUMP), "The route jumps to another place"),
        ];
        curves
            .chain(marks.into_iter().filter(|mark| mark.0).map(|(_, swatch, text)| (swatch, text.to_owned())))
            .collect()
    }
}

/// A proof to a wide `--gap` leaves one too.
fn has_gap(point: &SweepPoint) -> bool {
    point.bound().is_some_and(|bound| {
        !point.outcome.fit.is_exact && (bound - point.level()).abs() > 1e-6 * point.level()
    })
}

/// Short enough to stand beside an axis.
fn brief(number: f64) -> String {
    let suffixes = [(1e15, None), (1e12, Some(" tn")), (1e9, Some(" bn")), (1e6, Some(" M"))];
    match suffixes.into_iter().find(|&(size, _)| number >= size) {
        Some((size, Some(suffix))) => significant(number / size, 3) + suffix,
        _ => significant(number, 3),
    }
}
