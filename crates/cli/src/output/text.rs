//! The result as text.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::escape;
use super::number::{self, counted, readable};
use super::question::Objective;
use super::report::{Report, Side, Status, Support};
use super::summary::{Fact, Summary};

pub fn write(out: &mut dyn Write, report: &Report, summary: &Summary) -> io::Result<()> {
    write_facts(out, &summary.title(), &summary.facts())?;
    if !report.support.is_empty() {
        writeln!(out, "\n{}\n", support_heading(report))?;
        write_support(out, &report.support, summary)?;
    }
    if let Some((heading, facts)) = summary.comparison() {
        writeln!(out)?;
        write_facts(out, &heading, &facts)?;
    }
    Ok(())
}

fn write_facts(out: &mut dyn Write, heading: &str, facts: &[Fact]) -> io::Result<()> {
    writeln!(out, "{heading}\n")?;
    let width = facts.iter().map(|(label, _)| label.len()).max().unwrap_or(0);
    for (label, text) in facts {
        for (index, line) in text.lines().enumerate() {
            writeln!(out, "  {:width$}  {line}", if index == 0 { label } else { "" })?;
        }
    }
    Ok(())
}

fn support_heading(report: &Report) -> String {
    let facilities = counted(report.support.len() as u64, "facility", "facilities");
    match (report.status, report.objective) {
        (Status::Optimal, _) => format!("Fixed by {facilities}"),
        (_, Objective::Minimax) => format!("{facilities} at the worst distance"),
        _ => format!("{facilities} on the circle"),
    }
}

struct Column {
    /// The heading, then a cell for each facility.
    cells: Vec<String>,
    is_number: bool,
}

fn write_support(out: &mut dyn Write, support: &[Support], summary: &Summary) -> io::Result<()> {
    let column = |heading: &str, is_number, cell: &dyn Fn(&Support) -> String| Column {
        cells: std::iter::once(heading.to_owned()).chain(support.iter().map(cell)).collect(),
        is_number,
    };
    let mut columns = vec![column("Row", true, &|facility| facility.row.to_string())];
    if support.iter().any(|facility| facility.name.is_some()) {
        let name = |facility: &Support| escape::terminal(facility.name.as_deref().unwrap_or("")).into_owned();
        columns.push(column("Name", false, &name));
    }
    columns.push(column("Lat", true, &|facility| number::fixed(facility.lat, summary.decimals)));
    columns.push(column("Lon", true, &|facility| number::fixed(facility.lon, summary.decimals)));
    if summary.is_weighted {
        columns.push(column("Weight", true, &|facility| readable(facility.weight)));
    }
    columns.push(column("Distance", false, &|facility| match facility.side {
        Side::On => "on the circle".to_owned(),
        side => format!("{} {}", summary.length(facility.distance), side.word()),
    }));

    for row in 0..=support.len() {
        let mut line = String::new();
        for Column { cells, is_number } in &columns {
            let width = cells.iter().map(|cell| cell.width()).max().unwrap_or(0);
            let (cell, padding) = (&cells[row], " ".repeat(width - cells[row].width()));
            line += &if *is_number { format!("  {padding}{cell}") } else { format!("  {cell}{padding}") };
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
