//! What the formats that have layers share.

use crate::input::error::{Result, listed, quoted, refuse};
use crate::input::evidence::Evidence;
use crate::input::facilities::intake::Intake;
use crate::input::layout::{Heading, header::is_called};

/// The index of the name that a flag asks for, exactly, in any case or by its number from 1.
pub fn select(noun: &str, names: &[impl AsRef<str>], wanted: &str) -> Result<usize> {
    let find = |matches: fn(&str, &str) -> bool| names.iter().position(|name| matches(name.as_ref(), wanted));
    let by_number = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < names.len());
    match find(|name, wanted| name == wanted).or_else(|| find(is_called)).or_else(by_number) {
        Some(index) => Ok(index),
        None => {
            refuse!("--{noun} {}: there is no such {noun}; the {noun}s are {}", quoted(wanted), listed(names))
        }
    }
}

/// The layer that `--layer` names, or the only one.
pub fn choose(names: &[impl AsRef<str>], wanted: Option<&str>, evidence: &mut Evidence) -> Result<usize> {
    let index = match (wanted, names.len()) {
        (_, 0) => refuse!("no facilities: there is no layer of features"),
        (Some(wanted), _) => select("layer", names, wanted)?,
        (None, 1) => 0,
        (None, _) => refuse!("there are several layers, {}; pass --layer", listed(names)),
    };
    evidence.has_layer = true;
    evidence.note(format!("read layer {}", quoted(names[index].as_ref())));
    Ok(index)
}

/// The header of a layer whose format should declare its system. If it does not, small projected values would pass
/// for degrees, so `lack` is a warning.
pub fn heading(names: Vec<String>, system: Option<String>, lack: &str, intake: &mut Intake) -> Heading {
    if system.is_none() && intake.options.args.crs.is_none() && !intake.options.args.names_position() {
        let remedy = "pass --crs EPSG:4326 to confirm it, or --crs with the system that they are in";
        intake.evidence.doubt(format_args!("{lack}, so the coordinates are taken for degrees"), remedy);
    }
    Heading::of_layer(names, system)
}
