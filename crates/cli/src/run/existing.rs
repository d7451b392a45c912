//! Reads files of shapes, such as what is built already. The options for reading describe the facilities' file, so none applies here.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::host::Host;
use crate::failure::Failure;
use crate::input;
use crate::output::shown;
use crate::request::{Existing, InputArgs, MapArgs, MapExtras};

/// What to do to a file of shapes, where the reader would advise one of these flags.
const REMEDIES: [(&[&str], &str); 7] = [
    (&["--layer"], "to use one alone, extract it with: ogr2ogr -t_srs EPSG:4326 out.geojson FILE LAYER"),
    (&["--sheet", "--hidden-rows"], "save just the rows that you mean as CSV"),
    (
        &["--crs"],
        "to say what they are in, convert the file with: ogr2ogr -s_srs SYSTEM -t_srs EPSG:4326 out.geojson FILE",
    ),
    (&["--skip-invalid", "--missing"], "mend or remove the rows that are wrong"),
    (&["--encoding"], "save the file as UTF-8"),
    (&["--angle-unit", "--decimal"], "write the coordinates in decimal degrees, or as GeoJSON"),
    (
        &[
            "--lat",
            "--lon",
            "--order",
            "--delimiter",
            "--positions",
            "--trend",
            "--strike",
            "--dip",
            "--dec",
            "--weight",
        ],
        "give the file a header that names lat and lon, or convert it to GeoJSON",
    ),
];

/// `None` if there are no `paths`. Those among the `geometries` are not files. Of `input`, only the flag to stop counts.
pub fn read(
    option: &str,
    paths: &[PathBuf],
    geometries: &HashMap<PathBuf, String>,
    input: &InputArgs,
    host: &dyn Host,
) -> Result<Option<Arc<Existing>>, Failure> {
    let (args, mut all) =
        (InputArgs { stop: input.stop.clone(), ..InputArgs::default() }, Existing::default());
    for path in paths {
        let name = shown(path);
        let read = match geometries.get(path) {
            Some(text) => input::shapes_in(text.as_bytes(), &name, &args),
            None => input::read_shapes(path, &args).map(|(shapes, evidence, digest)| {
                all.digests.push(digest);
                (shapes, evidence)
            }),
        };
        let (shapes, evidence) = read
            .map_err(|error| Failure::Refused(format!("{option}: {}", without_flags(&error.to_string()))))?;
        let about_file = |message: &String| format!("{name}: {}", without_flags(message));
        evidence.notes().iter().for_each(|note| host.note(&about_file(note)));
        all.warnings.extend(evidence.warnings().iter().map(about_file));
        all.shapes.append(shapes);
    }
    all.warnings.iter().for_each(|warning| host.warning(warning));
    all.digests.sort_unstable();
    Ok((!paths.is_empty()).then(|| Arc::new(all)))
}

/// Reads the files of `--overlay` likewise.
pub fn read_for_map(
    map: &MapArgs,
    geometries: &HashMap<PathBuf, String>,
    input: &InputArgs,
    host: &dyn Host,
) -> Result<MapExtras, Failure> {
    let overlay = read("--overlay", &map.overlay, geometries, input, host)?.and_then(Arc::into_inner);
    Ok(MapExtras { title: map.title.clone(), overlay: overlay.map(|all| Arc::new(all.shapes)) })
}

/// The reader's advice ends a line: after a semicolon or, below the first, as the whole of it.
fn without_flags(message: &str) -> String {
    let mend = |(number, line): (usize, &str)| {
        let text = line.trim_start();
        let clauses: Vec<_> = text.split("; ").collect();
        let advice =
            (usize::from(number == 0)..clauses.len()).find_map(|at| Some((at, remedy(clauses[at])?)));
        let Some((at, remedy)) = advice else { return line.to_owned() };
        line[..line.len() - text.len()].to_owned() + &[&clauses[..at], &[remedy]].concat().join("; ")
    };
    let mut lines: Vec<_> = message.lines().enumerate().map(mend).collect();
    lines.dedup();
    lines.join("\n")
}

/// For the first flag that a clause names, outside any text that it quotes from the file.
fn remedy(clause: &str) -> Option<&'static str> {
    clause.split('"').step_by(2).flat_map(str::split_whitespace).find_map(|word| {
        let mut remedies = REMEDIES.into_iter();
        remedies.find(|(flags, _)| flags.iter().any(|flag| word.starts_with(flag))).map(|(_, remedy)| remedy)
    })
}
