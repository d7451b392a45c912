//! Esri's shapefiles: the shapes in a `.shp`, their index in a `.shx`, their attributes in a `.dbf`, the
//! coordinate system in a `.prj` and the code page in a `.cpg`.

mod dbf;
mod shapes;

use std::io::Read;
use std::path::Path;

use super::layers;
use crate::input::bytes::source::Source;
use crate::input::bytes::stored::{Location, Stored};
use crate::input::error::{Result, TITLE_LENGTH, counted, damaged, escaped, quoted, refuse};
use crate::input::facilities::intake::{self, Intake};
use crate::input::facilities::table::Table;
use crate::input::limits;
use crate::input::options::Options;
use crate::input::rows::record::{KeptRecord, Separator, trim};
use dbf::Dbf;
use shapes::Shapes;

/// Reads one whose other files lie beside it.
pub fn read_loose(source: Source, location: &mut Location, options: Options) -> Result<Table> {
    let (path, shapes) = (location.path, location.store(source)?);
    if path.and_then(Path::extension).is_some_and(|extension| extension.eq_ignore_ascii_case("shx")) {
        refuse!("this is the index of a shapefile; pass the .shp file");
    }
    let side_file = |extension: &str| {
        let spellings = [extension.to_owned(), extension.to_ascii_uppercase()];
        location.side_file(spellings.iter().filter_map(|extension| Some(path?.with_extension(extension))))
    };
    let stem =
        path.and_then(Path::file_stem).map_or("the shapefile's ".into(), |stem| stem.to_string_lossy());
    read(shapes, &stem, side_file, options)
}

/// `side_file` finds the file with the same stem and another extension.
pub fn read(
    shapes: Stored,
    stem: &str,
    mut side_file: impl FnMut(&str) -> Result<Option<Stored>>,
    options: Options,
) -> Result<Table> {
    let (args, stem) = (options.args, escaped(stem, TITLE_LENGTH));
    let shapes = Shapes::open(shapes, side_file("shx")?)?;
    let (system, code_page) = (text_of(side_file("prj")?)?, text_of(side_file("cpg")?)?);
    let dbf = side_file("dbf")?.map(|dbf| Dbf::open(dbf, args.encoding.as_deref().or(code_page.as_deref())));
    let mut dbf = dbf.transpose()?;
    intake::read(options, Separator::Grid, |intake| {
        if dbf.is_none() && !options.wants_shapes && args.weight.as_deref() != Some("none") {
            let guess = format!("{stem}.dbf is missing, so there are no weights or names");
            intake.evidence.doubt(guess, "put it beside the .shp file, or pass --weight none");
        }
        if let Some(label) = code_page.filter(|_| dbf.as_ref().is_some_and(|dbf| !dbf.is_declared)) {
            let guess = format!(
                "{stem}.cpg names the code page {}, which is not known, so names may be wrong",
                quoted(&label)
            );
            intake
                .evidence
                .doubt(guess, "pass --encoding, or convert the file with ogr2ogr -lco ENCODING=UTF-8");
        }
        let names = dbf.iter().flat_map(|dbf| &dbf.fields).map(|field| field.name.clone()).collect();
        intake.heading =
            Some(layers::heading(names, system, &format!("{stem}.prj is missing or empty"), intake));
        let deleted = push_rows(shapes, dbf.as_mut(), &stem, intake)?;
        if deleted > 0 {
            intake.evidence.note(format!("left out {} marked as deleted", counted(deleted, "row")));
        }
        dbf.and_then(|dbf| dbf.note()).into_iter().for_each(|note| intake.evidence.note(note));
        Ok(())
    })
}

/// Pushes each shape with its attributes. Returns how many were marked as deleted.
fn push_rows(
    mut shapes: Shapes,
    mut dbf: Option<&mut Dbf>,
    stem: &str,
    intake: &mut Intake,
) -> Result<usize> {
    let (mut row, mut deleted) = (KeptRecord::default(), 0);
    loop {
        let has_shape = shapes.read(row.geometry.get_or_insert_default())?;
        if dbf.as_ref().is_some_and(|dbf| has_shape != (dbf.rows_left > 0)) {
            return Err(damaged("the shapefile", format!("{stem}.dbf does not have one row for each shape")));
        }
        if !has_shape {
            return Ok(deleted);
        }
        if let Some(dbf) = &mut dbf {
            if !dbf.advance()? {
                deleted += 1;
                continue;
            }
            let needed = (0..dbf.fields.len()).filter(|&column| intake.needs(column));
            row.cells.clear();
            row.cells.extend(
                needed.filter_map(|column| dbf.cell(column).map(|(text, kind)| (column, text, kind))),
            );
        }
        row.line = shapes.count;
        intake.push(&row.record())?;
    }
}

/// The text of a short file, unless it has none.
fn text_of(file: Option<Stored>) -> Result<Option<String>> {
    let mut bytes = Vec::new();
    if let Some(file) = file {
        file.open()?.0.take(limits::MIB as u64).read_to_end(&mut bytes)?;
    }
    let text = String::from_utf8_lossy(&bytes);
    Ok(Some(trim(&text).to_owned()).filter(|text| !text.is_empty()))
}
