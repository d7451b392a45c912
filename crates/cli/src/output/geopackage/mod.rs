//! Layers as a GeoPackage. It is made in memory, so that it can be written like any other document.

mod binary;

use std::io::{self, Write};

use rusqlite::{Connection, MAIN_DB, ToSql, params, params_from_iter};

use super::format::escape;
use super::layers::{Field, Layer};

/// The systems of `schema.sql`: for the Earth, and for degrees on any other sphere.
const WGS_84: i32 = 4326;
const UNDEFINED: i32 = 0;

pub fn write(out: &mut dyn Write, layers: &[Layer], is_on_earth: bool) -> io::Result<()> {
    let mut database = build(layers, if is_on_earth { WGS_84 } else { UNDEFINED }).map_err(failed)?;
    let bytes = database.serialize(MAIN_DB).map_err(failed)?;
    out.write_all(&bytes)
}

fn failed(error: rusqlite::Error) -> io::Error {
    io::Error::other(format!(
        "SQLite could not make the GeoPackage ({error}); GeoJSON has no limit on its size"
    ))
}

fn build(layers: &[Layer], system: i32) -> rusqlite::Result<Connection> {
    let mut database = Connection::open_in_memory()?;
    database.execute_batch(include_str!("schema.sql"))?;
    let transaction = database.transaction()?;
    layers.iter().try_for_each(|layer| add(&transaction, layer, system))?;
    transaction.commit()?;
    Ok(database)
}

fn add(database: &Connection, layer: &Layer, system: i32) -> rusqlite::Result<()> {
    let (name, Some(first)) = (layer.name, layer.features().next()) else { return Ok(()) };
    let kind = if layer.is_mixed { "GEOMETRY" } else { binary::type_name(&first.geometry) };
    let columns: String = first
        .fields
        .0
        .iter()
        .map(|(name, field)| format!(", {} {}", quoted(name), type_name(field)))
        .collect();
    database.execute(
        &format!(
            "CREATE TABLE {name} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {kind}{columns})"
        ),
        [],
    )?;

    let mut insert = database
        .prepare(&format!("INSERT INTO {name} VALUES (NULL, ?{})", ", ?".repeat(first.fields.0.len())))?;
    let mut bounds = binary::NO_BOUNDS;
    for feature in layer.features() {
        let (geometry, own) = binary::encode(&feature.geometry, system);
        bounds = binary::joined(bounds, own);
        let fields = feature.fields.0.iter().map(|(_, field)| value(field));
        insert.execute(params_from_iter([&geometry as &dyn ToSql].into_iter().chain(fields)))?;
    }
    database.execute(
        "INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id, min_x, max_x, min_y, max_y) \
         VALUES (?1, 'features', ?1, ?2, ?3, ?4, ?5, ?6)",
        params![name, system, bounds[0], bounds[1], bounds[2], bounds[3]],
    )?;
    database
        .execute(
            "INSERT INTO gpkg_geometry_columns VALUES (?1, 'geom', ?2, ?3, 0, 0)",
            params![name, kind, system],
        )
        .map(drop)
}

/// A kept column's name is the user's.
fn quoted(name: &str) -> String {
    format!("\"{}\"", escape::terminal(name).replace('"', "\"\""))
}

fn type_name(field: &Field) -> &'static str {
    match field {
        Field::Real(_) => "REAL",
        Field::Integer(_) => "INTEGER",
        Field::Boolean(_) => "BOOLEAN",
        Field::Text(_) => "TEXT",
    }
}

fn value<'a>(field: &'a Field) -> &'a dyn ToSql {
    match field {
        Field::Real(number) => number,
        Field::Integer(number) => number,
        Field::Boolean(flag) => flag,
        Field::Text(text) => text,
    }
}
