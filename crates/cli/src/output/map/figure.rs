//! What every figure has: a title above the drawing, a legend, the result and notes.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::markup::{Markup, Path};
use super::palette;
use super::projection::Xy;
use super::style::Swatch;
use super::view::WIDTH;
use crate::output::format::escape;
use crate::output::summary::{Fact, Summary};

/// The page's margins. Everything is drawn from the top left corner of the drawing.
const LEFT: f64 = 80.0;
const TOP: f64 = 14.0;
const PAGE_WIDTH: f64 = LEFT + WIDTH + 30.0;
const LABEL_WIDTH: f64 = 130.0;
const LINE: f64 = 20.0;

/// About the most letters that fit across the page, in a heading and in a note.
const HEADING_LETTERS: usize = 92;
const NOTE_LETTERS: usize = 160;

pub const EDGE: &str = r##"fill="none" stroke="#555""##;
pub const FAINT: &str = r##"fill="#555" font-size="11""##;
pub const HALO: &str = r##"fill="#fff" stroke="#fff" stroke-width="3" opacity="0.85" aria-hidden="true""##;

/// Puts the titles above the body, and the notes from `bottom` on. The first title is the heading.
pub fn write(
    out: &mut dyn Write,
    titles: &[String],
    body: Markup,
    bottom: f64,
    notes: &[String],
) -> io::Result<()> {
    let (mut page, mut baseline, mut bottom) = (Markup::default(), -20.0, bottom + 4.0);
    for (index, title) in titles.iter().enumerate().rev() {
        let style = if index == 0 {
            r#"font-size="17" font-weight="bold""#
        } else {
            r##"font-size="14" fill="#555""##
        };
        for line in wrapped(title, HEADING_LETTERS).iter().rev() {
            page.text([0.0, baseline], style, line);
            baseline -= 22.0;
        }
    }
    write!(page, "{}", body.finish());
    for line in notes.iter().flat_map(|note| wrapped(note, NOTE_LETTERS)) {
        page.text([0.0, bottom], FAINT, &line);
        bottom += 16.0;
    }
    let (left, top) = (LEFT, TOP - baseline);
    let height = (top + bottom + 4.0).round();
    write!(
        out,
        r##"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{PAGE_WIDTH}" height="{height}" viewBox="0 0 {PAGE_WIDTH} {height}" role="img">
<title>{title}</title>
<rect width="{PAGE_WIDTH}" height="{height}" fill="#fff"/>
<g transform="translate({left},{top})" font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#111" stroke-linejoin="round">
{page}</g>
</svg>
"##,
        title = escape::xml(&titles[0]),
        page = page.finish(),
    )
}

/// Breaks it at spaces, or within a word that has none.
fn wrapped(text: &str, letters: usize) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for letter in text.chars() {
        line.push(letter);
        if line.width() > letters {
            let rest = line.split_off(line.rfind(' ').map_or(line.len(), |space| space + 1));
            lines.push(std::mem::replace(&mut line, rest));
        }
    }
    lines.into_iter().chain([line]).filter(|line| !line.is_empty()).collect()
}

/// Returns where the next line would be.
pub fn draw_legend(svg: &mut Markup, entries: &[(Swatch, String)], corner: Xy) -> f64 {
    draw_entries(svg, entries, corner, entries.len())
}

/// The same across the page.
pub fn draw_legend_in_columns(svg: &mut Markup, entries: &[(Swatch, String)], top: f64) -> f64 {
    draw_entries(svg, entries, [0.0, top], entries.len().div_ceil(2))
}

fn draw_entries(svg: &mut Markup, entries: &[(Swatch, String)], [left, top]: Xy, rows: usize) -> f64 {
    writeln!(svg, r#"<g id="legend">"#);
    for (index, (swatch, text)) in entries.iter().enumerate() {
        let [x, y] = [left + 0.55 * WIDTH * (index / rows) as f64, top + LINE * (index % rows) as f64];
        swatch.draw(svg, [x.round() + 14.0, y.round() - 4.0]);
        svg.text([x + 38.0, y], "", text);
    }
    writeln!(svg, "</g>");
    top + LINE * rows as f64
}

pub fn draw_with_halo(svg: &mut Markup, at: Xy, style: &str, text: &str) {
    svg.text(at, &format!("{style} {HALO}"), text);
    svg.text(at, style, text);
}

pub fn draw_leader(svg: &mut Markup, mark: Xy, end: Option<Xy>) {
    let mut line = Path::default();
    end.into_iter().for_each(|end| line.add_line(&[mark, end]));
    svg.path(&line, EDGE);
}

/// The number of the part with this index, in its colour.
pub fn draw_number(svg: &mut Markup, at: Xy, anchor: &str, part: usize) {
    let (style, number) =
        (format!(r#"font-size="14" font-weight="bold" text-anchor="{anchor}""#), (part + 1).to_string());
    svg.text(at, &format!("{style} {HALO}"), &number);
    svg.text(at, &format!(r#"{style} fill="{}""#, palette::color(part)), &number);
}

/// Returns where the next line would be. Several circles are left to the legend, where each takes one line.
pub fn draw_result(svg: &mut Markup, summary: &Summary, [left, top]: Xy) -> f64 {
    let end = draw_facts(svg, &summary.facts(), [left, top]);
    let Some((heading, facts)) = summary.comparison() else { return end };
    svg.text([left, end + 8.0], r#"font-weight="bold""#, &heading);
    draw_facts(svg, &facts, [left, end + 8.0 + LINE])
}

fn draw_facts(svg: &mut Markup, facts: &[Fact], [left, mut baseline]: Xy) -> f64 {
    for (label, text) in facts {
        svg.text([left, baseline], r##"fill="#555""##, label);
        for line in text.lines() {
            svg.text([left + LABEL_WIDTH, baseline], "", line);
            baseline += LINE;
        }
    }
    baseline
}
