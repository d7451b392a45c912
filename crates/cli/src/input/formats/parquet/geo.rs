//! The geometry of a Parquet file, as GeoParquet's metadata or Parquet's own types declare it.

use parquet::basic::{ConvertedType, LogicalType, Type};
use parquet::file::metadata::FileMetaData;
use serde_json::Value;

use super::chunk::Chunk;
use super::file::THING;
use crate::input::cells::geometry::{Geometry, Role};
use crate::input::cells::wkb;
use crate::input::error::{Result, damaged};
use crate::input::limits;

/// What a geometry's column is called where nothing declares it.
const USUAL_NAMES: [&str; 4] = ["geometry", "geom", "wkb_geometry", "wkb"];

/// Where none is named.
const DEFAULT_SYSTEM: &str = "OGC:CRS84";

pub struct Shapes {
    /// One of well-known binary, or those of x and y.
    pub columns: Vec<usize>,
    pub system: Option<String>,
    pub is_declared: bool,
    /// GeoArrow's name for what x and y make, such as `multipolygon`.
    encoding: String,
    is_spherical: bool,
}

impl Shapes {
    pub fn find(file: &FileMetaData) -> Result<Option<Self>> {
        let value =
            |key: &str| file.key_value_metadata()?.iter().find(|entry| entry.key == key)?.value.as_deref();
        let mut columns = file.schema_descr().columns().iter().enumerate();
        if let Some(geo) = value("geo") {
            let geo: Value = serde_json::from_str(geo).map_err(|error| damaged(THING, error))?;
            let name = geo["primary_column"].as_str().unwrap_or_default();
            let own = columns.filter(|(_, column)| {
                column.path().parts()[0] == name && !["z", "m"].contains(&column.name())
            });
            let (columns, about): (Vec<_>, _) =
                (own.map(|(index, _)| index).collect(), &geo["columns"][name]);
            let encoding = about["encoding"].as_str().unwrap_or("wkb").to_ascii_lowercase();
            if columns.len() != if encoding == "wkb" { 1 } else { 2 } {
                return Err(damaged(THING, "the column of the geometry is not as its metadata says"));
            }
            let system = match about.get("crs") {
                None => Some(DEFAULT_SYSTEM.to_owned()),
                Some(Value::Null) => None,
                Some(Value::String(text)) => Some(text.clone()),
                Some(json) => Some(json.to_string()),
            };
            let is_spherical = about["edges"].as_str().is_some_and(|edges| edges != "planar");
            return Ok(Some(Self { columns, system, is_declared: true, encoding, is_spherical }));
        }
        let of_wkb = |index, system, is_declared| {
            let column = file.schema_descr().column(index);
            let is_spherical = matches!(column.logical_type_ref(), Some(LogicalType::Geography(_)));
            Self { columns: vec![index], system, is_declared, encoding: "wkb".into(), is_spherical }
        };
        let typed = columns.clone().find_map(|(index, column)| {
            let system = match column.logical_type_ref()? {
                LogicalType::Geometry(geometry) => geometry.crs.as_deref(),
                LogicalType::Geography(geography) => geography.crs.as_deref(),
                _ => return None,
            };
            let system = system.filter(|system| !system.is_empty()).unwrap_or(DEFAULT_SYSTEM);
            let system = system.strip_prefix("projjson:").and_then(value).unwrap_or(system);
            Some(of_wkb(index, (system != "srid:0").then(|| system.replacen("srid:", "EPSG:", 1)), true))
        });
        Ok(typed.or_else(|| {
            let (index, _) = columns.find(|(_, column)| {
                let is_binary = column.physical_type() == Type::BYTE_ARRAY
                    && column.converted_type() == ConvertedType::NONE;
                is_binary && USUAL_NAMES.iter().any(|name| column.path().string().eq_ignore_ascii_case(name))
            })?;
            Some(of_wkb(index, None, false))
        }))
    }

    /// The x and y of a row that is plainly one point. `chunks` are those of its columns.
    #[inline]
    pub fn point(&self, chunks: &[&Chunk], row: usize) -> Option<[f64; 2]> {
        match chunks {
            [x, y] => Some([x.number(row)?, y.number(row)?]).filter(|_| self.encoding == "point"),
            _ => wkb::plain_point(chunks[0].bytes(row)?),
        }
    }

    /// Reads any row. `line` is its number in the file.
    pub fn read(&self, chunks: &[&Chunk], row: usize, line: u32, geometry: &mut Geometry) -> Result<()> {
        geometry.clear();
        geometry.is_spherical = self.is_spherical;
        let [x, y] = chunks else {
            return chunks[0].bytes(row).map_or(Ok(()), |bytes| wkb::parse(bytes, line, geometry));
        };
        let (range, mut start) = (x.range(row), 0);
        limits::check_vertices(range.len())?;
        let [is_point, is_polygon] = ["point", "polygon"].map(|kind| self.encoding.ends_with(kind));
        for index in range.clone() {
            let vertex = x.number_at(index).zip(y.number_at(index)).filter(|_| y.range(row) == range);
            match vertex.ok_or_else(|| damaged(THING, "the x and y of a geometry do not match"))? {
                (x, y) if x.is_nan() && y.is_nan() && is_point => {}
                vertex => geometry.push(vertex.into()),
            }
            if !is_point && (index + 1 == range.end || x.starts_list(index + 1)) {
                geometry.join(start, if is_polygon { Role::of_ring(start == 0) } else { Role::Line });
                start = geometry.vertices.len();
            }
        }
        Ok(())
    }
}
