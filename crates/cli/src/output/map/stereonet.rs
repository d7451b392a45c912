//! A result for orientations, on a lower-hemisphere equal-area net.

use std::f64::consts::{FRAC_PI_2, PI};
use std::io::{self, Write};

use girdle_geom::Point;

use super::band::Patch;
use super::legend::{self, LegendEntry};
use super::markup::{Markup, Path};
use super::net::{self, MIDDLE, Net, RADIUS, SIZE, is_upward, polar};
use super::scene::Scene;
use super::style::{self, Marker, Swatch};
use super::{figure, palette};
use crate::output::curve::Curve;
use crate::output::fit::Part;
use crate::output::format::number::readable;
use crate::output::format::{escape, field};
use crate::request::{Convention, LatLon};

const GRID: &str = r##"fill="none" stroke="#c4c9ce" stroke-width="0.6""##;
const RIM: &str = r##"fill="none" stroke="#111" stroke-width="1.2""##;
const UPWARD: &str = r##"fill="none" stroke="#0072b2" stroke-width="1.2""##;
const UPWARD_LEFT_OUT: &str = r##"fill="none" stroke="#8a8a8a""##;
const CIRCLE: &str = r##"fill="none" stroke="#d55e00" stroke-width="2.2""##;
const UPWARD_CIRCLE: &str = r##"fill="none" stroke="#d55e00" stroke-width="1.6" stroke-dasharray="7 5""##;
const UPWARD_BEST: &str = r##"fill="none" stroke="#009e73" stroke-width="1.2" stroke-dasharray="4 4""##;
const UPWARD_REGION: &str = r##"fill="none" stroke="#7a3300" stroke-dasharray="4 3""##;

/// In characters. With its tooltip each dot then takes under 450 bytes.
const LONGEST_NAME: usize = 40;

pub const NOTE: &str = "Equal-area (Schmidt) net of the lower hemisphere, with lines every 10°.";

pub struct Stereonet<'a> {
    pub scene: &'a Scene<'a>,
    pub net: Net,
    pub convention: Convention,
}

impl Stereonet<'_> {
    pub fn write_figure(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut body = Markup::default();
        self.draw(&mut body, false);
        let legend_end = figure::draw_legend(&mut body, &self.legend(), [SIZE + 20.0, 30.0]);
        let bottom = figure::draw_result(&mut body, self.scene.summary, [0.0, legend_end.max(SIZE + 30.0)]);
        let notes = [vec![NOTE.to_owned()], self.scene.notes()].concat();
        figure::write(out, &self.scene.titles(), body, bottom, &notes)
    }

    /// Fills a square of [`SIZE`]. Tooltips are `title` elements.
    pub fn draw(&self, svg: &mut Markup, has_tooltips: bool) {
        let scene = self.scene;
        svg.path(&net::grid(), &format!(r#"id="net" {GRID}"#));
        self.draw_areas(svg);
        draw_rim(svg);
        self.draw_circles(svg, "limits", [style::LIMIT; 2], scene.limit_circles());
        self.draw_circles(svg, "best", [style::BEST, UPWARD_BEST], scene.best().map(Part::course));
        for (index, part) in scene.fit.parts.iter().enumerate() {
            let [lower, upper] = [CIRCLE, UPWARD_CIRCLE].map(|style| palette::tinted(style, index));
            self.draw_circles(svg, &palette::id("circle", index), [&lower, &upper], [part.course()]);
        }
        self.draw_facilities(svg, has_tooltips);

        let place = |place| scene.summary.place(place);
        let mut mark = |marker: Marker, point: Point, tip: &dyn Fn() -> String| {
            let marker = if self.is_open(point) { marker.open() } else { marker };
            with_tooltip(svg, has_tooltips.then(tip), |svg| marker.draw(svg, self.net.pixel(point)));
        };
        for index in scene.support() {
            mark(style::SUPPORT, self.point(index), &|| self.tooltip(index));
        }
        for &point in &scene.through {
            mark(style::THROUGH, point, &|| format!("Must pass through\n{}", place(point.into())));
        }
        let best = scene.best().map(|part| (style::BEST_AXIS, "Best axis".to_owned(), part));
        let (parts, are_several) = (scene.fit.parts.iter().enumerate(), scene.fit.parts.len() > 1);
        let label =
            |index: usize| if are_several { format!("Axis {}", index + 1) } else { "Axis".to_owned() };
        let own = parts.clone().map(|(index, part)| (style::AXIS.of_part(index), label(index), part));
        for (marker, label, part) in best.chain(own) {
            let Some(point) = part.landmark() else { continue };
            let at = if part.has_center() { scene.outcome.center(part) } else { point.into() };
            mark(marker, point, &|| format!("{label}\n{}", place(at)));
        }
        for (index, part) in parts.filter(|_| are_several) {
            let [x, y] = self.net.pixel(part.arc().waypoints()[1]);
            figure::draw_number(svg, [x + 6.0, y - 6.0], "start", index);
        }
    }

    pub fn legend(&self) -> Vec<(Swatch, String)> {
        let (scene, parts) = (self.scene, &self.scene.fit.parts);
        let (is_point, is_alone) = (parts.iter().all(Part::is_point), scene.fit.network.is_none());
        let has_upward = scene.shown.iter().any(|&index| self.is_open(self.point(index)));
        let rises = |part: &Part| {
            !part.is_point()
                && self.has_upper_half(part.radius())
                && net::outline(&part.course()).into_iter().any(is_upward)
        };
        let (shape, is_axial) = (scene.summary.shape(), matches!(self.net, Net::Axial));
        let upper_part = if is_axial { "Its upward part, drawn downwards" } else { "Its upward part" };
        let axis =
            if scene.centers().map(|(_, center)| center).next().is_some_and(|point| self.is_open(point)) {
                style::AXIS.open()
            } else {
                style::AXIS
            };
        let own = [
            LegendEntry::new(
                has_upward,
                Swatch::Dot(UPWARD, scene.dot_radii()[0].min(4.0)),
                "Open symbols point upwards",
            ),
            LegendEntry::new(!is_point && is_alone, Swatch::Line(CIRCLE), format!("The {shape}")),
            LegendEntry::new(parts.iter().any(rises), Swatch::Line(UPWARD_CIRCLE), upper_part),
            LegendEntry::new(
                scene.centers().next().is_some() && (is_alone || !is_point),
                Swatch::Marker(axis),
                if is_point { "The axis" } else { "Its axis" },
            ),
        ];
        legend::entries(scene, legend::of_members(scene, CIRCLE, style::AXIS).chain(own))
    }

    /// An axis is drawn where it was recorded, so a level one stays on its own side of the net.
    fn point(&self, index: usize) -> Point {
        self.scene.outcome.table.facilities()[index].point()
    }

    fn is_open(&self, point: Point) -> bool {
        matches!(self.net, Net::Signed) && is_upward(point)
    }

    /// For axes, the two halves of a great circle are one line.
    fn has_upper_half(&self, radius: f64) -> bool {
        matches!(self.net, Net::Signed) || radius != FRAC_PI_2
    }

    fn draw_areas(&self, svg: &mut Markup) {
        let scene = self.scene;
        for is_upper in [false, true] {
            let id = if is_upper { "upper-" } else { "" };
            let area = |path: &mut Path, patch: &Patch| {
                let ring: Vec<_> = patch.edges().iter().flat_map(net::outline).collect();
                self.net.add_area(path, is_upper, &ring, |point| patch.contains(point));
            };
            for (index, (part, [inner, outer])) in scene
                .annuli()
                .enumerate()
                .filter(|(_, (part, _))| !is_upper || self.has_upper_half(part.radius()))
            {
                let mut band = Path::default();
                for edge in [inner, outer.min(PI)].into_iter().filter(|&edge| edge > 0.0) {
                    area(&mut band, &Patch::Disc(part.center(), edge));
                }
                svg.path(&band, &format!(r#"id="{id}{}" {}"#, palette::id("band", index), style::BAND));
            }
            let patches = scene.patches().into_iter().map(|patch| {
                let mut path = Path::default();
                area(&mut path, &patch);
                path
            });
            svg.group(&format!(r#"id="{id}band" {}"#, style::PATCHES), patches);

            for (name, region) in scene.regions() {
                let (ring, [mut area, mut edge]) = (region.outline(), Default::default());
                self.net.add_area(&mut area, is_upper, &ring, |point| region.contains(point));
                self.net.add_line(&mut edge, is_upper, &ring);
                let is_dashed = is_upper && matches!(self.net, Net::Signed);
                svg.path(&area, &format!(r#"id="{id}{name}" {}"#, style::REGION));
                svg.path(&edge, if is_dashed { UPWARD_REGION } else { style::REGION_EDGE });
            }
        }
    }

    /// The styles are those of the lower and the upper hemisphere.
    fn draw_circles(
        &self,
        svg: &mut Markup,
        id: &str,
        styles: [&str; 2],
        circles: impl IntoIterator<Item = Curve>,
    ) {
        let [mut lower, mut upper] = Default::default();
        for circle in circles {
            let outline = net::outline(&circle);
            self.net.add_line(&mut lower, false, &outline);
            if self.has_upper_half(circle.radius) {
                self.net.add_line(&mut upper, true, &outline);
            }
        }
        svg.path(&upper, &format!(r#"id="upper-{id}" {}"#, styles[1]));
        svg.path(&lower, &format!(r#"id="{id}" {}"#, styles[0]));
    }

    fn draw_facilities(&self, svg: &mut Markup, has_tooltips: bool) {
        let (scene, radius) = (self.scene, self.scene.dot_radius());
        let mut draw = |(id, style): (String, String), members: &[usize], is_open: bool| {
            let members: Vec<_> =
                members.iter().filter(|&&index| self.is_open(self.point(index)) == is_open).collect();
            if members.is_empty() {
                return;
            }
            writeln!(svg, r#"<g id="{id}" {style}>"#);
            for &index in members {
                let dot = |svg: &mut Markup| svg.dot(self.net.pixel(self.point(index)), radius(index));
                with_tooltip(svg, has_tooltips.then(|| self.tooltip(index)), dot);
            }
            writeln!(svg, "</g>");
        };
        let left_out: Vec<_> = scene.served(false).collect();
        draw(palette::group("left-out", style::LEFT_OUT, None), &left_out, false);
        draw(palette::group("upward-left-out", UPWARD_LEFT_OUT, None), &left_out, true);
        for (part, members) in scene.served_by_color() {
            draw(palette::group("facilities", legend::dot_style(scene), part), &members, false);
            draw(palette::group("upward", UPWARD, part), &members, true);
        }
    }

    fn tooltip(&self, index: usize) -> String {
        let (scene, outcome) = (self.scene, self.scene.outcome);
        let (row, (lat, lon)) = (outcome.table.row(index), outcome.table.lat_lon(index));
        let name = outcome.name(index, LONGEST_NAME).map(|name| name.replace('\n', " "));
        let mut lines = vec![name.map_or_else(|| format!("Row {row}"), |name| format!("{name} (row {row})"))];
        let connection = outcome.connection(index);
        lines.extend(connection.is_covered.map(|is| if is { "Covered" } else { "Not covered" }.to_owned()));
        lines.push(field::spelled(self.convention, LatLon { lat, lon }, scene.summary.decimals));
        if scene.summary.is_weighted {
            lines.push(format!("Weight {}", readable(scene.weight(index))));
        }
        let distance = scene.summary.angle(connection.signed_distance().abs().to_degrees(), 3);
        lines.push(format!("{distance} from {}", scene.summary.name(connection.number().saturating_sub(1))));
        lines.join("\n")
    }
}

fn with_tooltip(svg: &mut Markup, tooltip: Option<String>, draw: impl FnOnce(&mut Markup)) {
    let Some(tooltip) = tooltip else { return draw(svg) };
    let lines: Vec<_> = tooltip.lines().map(escape::xml).collect();
    write!(svg, "<g><title>{}</title>", lines.join("\n"));
    draw(svg);
    write!(svg, "</g>");
}

fn draw_rim(svg: &mut Markup) {
    let [x, y] = MIDDLE;
    writeln!(svg, r#"<circle id="primitive" cx="{x}" cy="{y}" r="{RADIUS}" {RIM}/>"#);
    let mut ticks = Path::default();
    for step in 0..36 {
        let (trend, length) = (f64::from(10 * step).to_radians(), if step % 9 == 0 { 9.0 } else { 4.0 });
        ticks.add_line(&[polar(trend, RADIUS), polar(trend, RADIUS + length)]);
    }
    ticks.add_line(&[[x - 5.0, y], [x + 5.0, y]]);
    ticks.add_line(&[[x, y - 5.0], [x, y + 5.0]]);
    svg.path(&ticks, r##"fill="none" stroke="#111""##);
    for (quarter, letter) in (0..).zip(["N", "E", "S", "W"]) {
        let [x, y] = polar(f64::from(quarter) * FRAC_PI_2, RADIUS + 18.0);
        svg.text([x, y + 5.0], r#"font-size="14" text-anchor="middle""#, letter);
    }
}
