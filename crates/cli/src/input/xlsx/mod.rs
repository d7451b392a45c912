//! Excel workbooks. A sheet is read like any other table.

mod archive;
mod sheet;

use std::io::{Cursor, Read};
use std::ops::ControlFlow;

use calamine::{Reader, SheetType, SheetVisible, Xlsx};

use super::Request;
use super::collector::{self, Collector};
use super::columns::select::is_called;
use super::columns::{Heading, Layout, SAMPLE_ROWS};
use super::error::{Refusal, Result, listed, quoted, refuse};
use super::record::Separator;
use super::rows::RowReader;
use super::table::Table;
use archive::{Archive, damaged};
use sheet::{SheetRow, Workbook};

/// A sheet, as its first rows show it.
struct Preview {
    name: String,
    layout: Result<Layout>,
    is_empty: bool,
    has_coordinates: bool,
}

pub(super) fn read(reader: impl Read, request: Request) -> Result<Table> {
    let archive = Archive::read(reader)?;
    let mut workbook = Xlsx::new(Cursor::new(&archive.bytes[..])).map_err(damaged)?;
    let Preview { name, layout, .. } = match &request.args.sheet {
        Some(wanted) => {
            let name = select(&workbook.sheet_names(), wanted)?;
            preview(&mut workbook, &archive, name, request)?
        }
        None => only_table(&mut workbook, &archive, request)?,
    };
    let table = layout.and_then(|layout| {
        let mut reader = RowReader::new(&layout);
        sheet::for_each_row(&mut workbook, &archive, &name, |row| {
            reader.read(&row.record())?;
            collector::check_count(reader.stretch.part.rows.len()).map(ControlFlow::Continue)
        })?;
        let mut collector = Collector::new(request.args, layout.context());
        collector.absorb(reader.stretch)?;
        collector.finish()
    });
    let mut table =
        table.map_err(|Refusal(message)| Refusal(format!("sheet {}: {message}", quoted(&name))))?;
    let others: Vec<_> = workbook.sheet_names().into_iter().filter(|other| *other != name).collect();
    let besides = if others.is_empty() { String::new() } else { format!(", and not {}", listed(others)) };
    table.notes.insert(0, format!("read sheet {}{besides}", quoted(&name)));
    Ok(table)
}

fn select(names: &[String], wanted: &str) -> Result<String> {
    let by_number = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    match names.iter().find(|name| is_called(name, wanted)).or_else(by_number) {
        Some(name) => Ok(name.clone()),
        None => {
            refuse!("--sheet {}: there is no such sheet; the sheets are {}", quoted(wanted), listed(names))
        }
    }
}

/// The one visible sheet that has coordinates.
fn only_table(workbook: &mut Workbook, archive: &Archive, request: Request) -> Result<Preview> {
    let sheets = workbook.sheets_metadata().iter();
    let visible =
        sheets.filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible);
    let names: Vec<_> = visible.map(|sheet| sheet.name.clone()).collect();
    let mut previews = names
        .into_iter()
        .map(|name| preview(workbook, archive, name, request))
        .collect::<Result<Vec<_>>>()?;
    previews.retain(|preview| !preview.is_empty);
    let any_has_coordinates = previews.iter().any(|preview| preview.has_coordinates);
    previews.retain(|preview| preview.has_coordinates == any_has_coordinates);
    match previews.len() {
        1 => Ok(previews.remove(0)),
        0 => refuse!(
            "no facilities: every visible sheet is empty; --sheet can name any of {}",
            listed(workbook.sheet_names())
        ),
        _ => refuse!(
            "the sheets {} could each hold the facilities; pass --sheet",
            listed(previews.iter().map(|preview| &preview.name))
        ),
    }
}

fn preview(workbook: &mut Workbook, archive: &Archive, name: String, request: Request) -> Result<Preview> {
    let mut first_rows = Vec::new();
    sheet::for_each_row(workbook, archive, &name, |row| {
        first_rows.push(row.clone());
        Ok(if first_rows.len() < SAMPLE_ROWS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
    })?;
    let sample: Vec<_> = first_rows.iter().map(SheetRow::record).collect();
    let heading = Heading::find(&sample, Separator::Grid, request.args);
    let rows = heading.rows(&sample);
    let layout = Layout::new(&heading, &rows, Separator::Grid, request);
    let is_readable = layout.as_ref().is_ok_and(|layout| 2 * layout.count_readable(&rows) > rows.len());
    let has_coordinates = !rows.is_empty() && (heading.names_coordinates || is_readable);
    Ok(Preview { name, layout, is_empty: sample.is_empty(), has_coordinates })
}
