//! Draws speed-up against threads. Both axes are logarithmic, so perfect scaling is a straight line.

use std::io::{self, Write};

use super::scaling::Scaling;
use crate::output::escape;
use crate::output::number::significant;

const LEFT: f64 = 70.0;
const RIGHT: f64 = 610.0;
const TOP: f64 = 96.0;
const BOTTOM: f64 = 400.0;
/// The room between the frame and the outermost marks.
const INSET: f64 = 28.0;
/// Labels that would be closer than this along the axis are left out.
const LABEL_WIDTH: f64 = 40.0;
const BLUE: &str = "#0072b2";
const GREY: &str = "#666";

/// Maps a range of numbers, by their logarithms, on to a range of pixels.
struct Axis {
    least: f64,
    most: f64,
    pixels: [f64; 2],
}

impl Axis {
    /// Covers the numbers, and at least a factor of two.
    fn covering(numbers: impl Iterator<Item = f64> + Clone, pixels: [f64; 2]) -> Self {
        let least = numbers.clone().fold(f64::INFINITY, f64::min);
        Self { least, most: numbers.fold(2.0 * least, f64::max), pixels }
    }

    fn at(&self, number: f64) -> f64 {
        let part = (number / self.least).log2() / (self.most / self.least).log2();
        self.pixels[0] + part * (self.pixels[1] - self.pixels[0])
    }
}

pub fn write(out: &mut dyn Write, scaling: &Scaling) -> io::Result<()> {
    let threads = scaling.runs.iter().map(|run| run.threads as f64);
    let x = Axis::covering(threads, [LEFT + INSET, RIGHT - INSET]);
    let speedups = scaling.runs.iter().map(|run| run.speedup).chain([1.0, x.most / x.least]);
    let y = Axis::covering(speedups, [BOTTOM - INSET, TOP + INSET]);
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="640" height="460" viewBox="0 0 640 460" font-family="sans-serif" font-size="13" text-anchor="middle">
<title>Speed-up against threads</title>
<rect width="640" height="460" fill="#fff"/>
<g text-anchor="start"><text x="{LEFT}" y="30" font-size="17" font-weight="bold">Scaling of {}</text>
<text x="{LEFT}" y="52" fill="{GREY}">{}; {}</text></g>"##,
        escape::xml(scaling.file.rsplit(std::path::is_separator).next().unwrap_or_default()),
        scaling.subject(),
        scaling.machine(),
    )?;
    write_frame(out, &x, &y, scaling.cores as f64)?;
    write_lines(out, &x, &y, scaling)?;
    write_marks(out, &x, &y, scaling)?;
    writeln!(out, "</svg>")
}

fn write_frame(out: &mut dyn Write, x: &Axis, y: &Axis, cores: f64) -> io::Result<()> {
    if cores < x.most {
        let edge = if cores < x.least { LEFT } else { x.at(cores) };
        let (width, height) = (RIGHT - edge, BOTTOM - TOP);
        writeln!(
            out,
            r##"<rect x="{edge:.1}" y="{TOP}" width="{width:.1}" height="{height}" fill="#f3f3f3"/>"##
        )?;
        let (end, line) = (RIGHT - 6.0, BOTTOM - 6.0);
        writeln!(
            out,
            r#"<text x="{end}" y="{line}" text-anchor="end" fill="{GREY}">more threads than cores</text>"#
        )?;
    }
    for power in y.least.log2().ceil() as i32..=y.most.log2().floor() as i32 {
        let speedup = 2_f64.powi(power);
        let (level, label) = (y.at(speedup), significant(speedup, 3));
        writeln!(out, r##"<path d="M{LEFT} {level:.1}H{RIGHT}" stroke="#ddd"/>"##)?;
        writeln!(
            out,
            r#"<text x="{}" y="{:.1}" text-anchor="end">{label}×</text>"#,
            LEFT - 8.0,
            level + 4.0
        )?;
    }
    writeln!(out, r#"<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" fill="none" stroke="{GREY}"/>"#)?;
    writeln!(out, r#"<text x="{}" y="444">threads</text>"#, LEFT.midpoint(RIGHT))?;
    writeln!(out, r#"<text transform="translate(20 {}) rotate(-90)">speed-up</text>"#, TOP.midpoint(BOTTOM))
}

/// The measured and the perfect line, each with its entry in the legend.
fn write_lines(out: &mut dyn Write, x: &Axis, y: &Axis, scaling: &Scaling) -> io::Result<()> {
    let corner = |threads: f64, speedup: f64| format!(" {:.1} {:.1}", x.at(threads), y.at(speedup));
    let measured: String = scaling.runs.iter().map(|run| corner(run.threads as f64, run.speedup)).collect();
    let perfect = corner(x.least, 1.0) + &corner(x.most, x.most / x.least);
    let lines = [
        (perfect, format!(r#"stroke="{GREY}" stroke-dasharray="5 4""#), LEFT + 250.0, "perfect scaling"),
        (measured, format!(r#"stroke="{BLUE}" stroke-width="2.5""#), LEFT, "measured, with median time"),
    ];
    lines.into_iter().try_for_each(|(corners, style, legend, name)| {
        writeln!(out, r#"<path d="M{corners}M{legend} 76h28" fill="none" {style}/>"#)?;
        writeln!(out, r#"<text x="{}" y="80" text-anchor="start">{name}</text>"#, legend + 34.0)
    })
}

fn write_marks(out: &mut dyn Write, x: &Axis, y: &Axis, scaling: &Scaling) -> io::Result<()> {
    let mut last_label = f64::NEG_INFINITY;
    for run in &scaling.runs {
        let (across, up) = (x.at(run.threads as f64), y.at(run.speedup));
        writeln!(out, r#"<circle cx="{across:.1}" cy="{up:.1}" r="4.5" fill="{BLUE}"/>"#)?;
        writeln!(out, r#"<path d="M{across:.1} {BOTTOM}v5" stroke="{GREY}"/>"#)?;
        if across - last_label >= LABEL_WIDTH {
            last_label = across;
            let time = match run.median_seconds {
                short @ ..1.0 => format!("{} ms", significant(1000.0 * short, 3)),
                long => format!("{} s", significant(long, 3)),
            };
            writeln!(out, r#"<text x="{across:.1}" y="{}">{}</text>"#, BOTTOM + 20.0, run.threads)?;
            writeln!(
                out,
                r#"<text x="{across:.1}" y="{:.1}" fill="{BLUE}" font-size="11">{time}</text>"#,
                up - 11.0
            )?;
        }
    }
    Ok(())
}
