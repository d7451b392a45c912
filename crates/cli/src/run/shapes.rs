//! Reads files of shapes, such as what is built already. The options for reading describe the facilities' file, so none applies here.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::host::Host;
use crate::failure::Failure;
use crate::input;
use crate::output::shown;
use crate::request::{Conditions, Given, InputArgs, MapArgs, MapExtras, Origin, ShapeFiles, ShapeSet};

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

/// Reads all that some options name. Those among the `geometries` are not files. Of `input`, only the flag to stop counts.
pub fn read(
    (conditions, map): (&Conditions, &MapArgs),
    geometries: &HashMap<PathBuf, String>,
    input: &InputArgs,
    host: &dyn Host,
) -> Result<ShapeFiles, Failure> {
    let reader =
        Reader { geometries, args: InputArgs { stop: input.stop.clone(), ..InputArgs::default() }, host };
    let unless_empty = |set: ShapeSet| (!set.shapes.is_empty()).then_some(set);
    let overlay = unless_empty(reader.read("--overlay", &map.overlay)?).map(|set| Arc::new(set.shapes));
    Ok(ShapeFiles {
        existing: unless_empty(reader.read("--existing", &conditions.existing)?).map(Arc::new),
        avoided: reader.read("--avoid", Given::files(&conditions.avoid))?.into(),
        enclosed: reader.read("--enclose", Given::files(&conditions.enclose))?.into(),
        map: MapExtras { title: map.title.clone(), overlay },
    })
}

struct Reader<'a> {
    geometries: &'a HashMap<PathBuf, String>,
    args: InputArgs,
    host: &'a dyn Host,
}

impl Reader<'_> {
    fn read<'a>(
        &self,
        option: &str,
        paths: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<ShapeSet, Failure> {
        let mut all = ShapeSet::default();
        for path in paths {
            let name = shown(path);
            let read = match self.geometries.get(path) {
                Some(text) => input::shapes_in(text.as_bytes(), &name, &self.args),
                None => input::read_shapes(path, &self.args),
            };
            let (set, evidence) = read.map_err(|error| {
                Failure::Refused(format!("{option}: {}", without_flags(&error.to_string())))
            })?;
            let about_file = |message: &String| format!("{name}: {}", without_flags(message));
            evidence.notes().iter().for_each(|note| self.host.note(&about_file(note)));
            all.warnings.extend(evidence.warnings().iter().map(about_file));
            let file = Some(path.to_string_lossy().into_owned());
            all.origins.extend(set.origins.into_iter().zip(1..).map(|(origin, shape)| Origin {
                file: file.clone(),
                shape: Some(shape),
                ..origin
            }));
            all.digests.extend(set.digests);
            all.shapes.append(set.shapes);
        }
        all.warnings.iter().for_each(|warning| self.host.warning(warning));
        all.digests.sort_unstable();
        Ok(all)
    }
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
