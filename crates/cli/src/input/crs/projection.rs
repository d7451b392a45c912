//! Translates well-known text into a PROJ string, and sees to it that no parameter is lost on the way.

use super::wkt::Node;
use crate::input::error::{Result, quoted, refuse};

/// Parameters that a method takes for granted, by the ends of their names. Esri turns Krovak's grid with two of them.
#[rustfmt::skip]
const IMPLIED: [(&str, &str, f64); 7] = [
    ("=krovak", "standardparallel1", 78.5), ("=krovak", "standardparallel", 78.5), ("=krovak", "xscale", -1.0),
    ("=krovak", "rotation", 90.0), ("=somerc", "gridangle", 90.0), ("=somerc", "skewgrid", 90.0),
    ("=cea", "standardparallel1", 30.0),
];

pub fn translate(system: &Node, base: &Node) -> Result<String> {
    let translated = |system: &Node| proj4wkt::wkt_to_projstring(&system.to_string()).ok();
    let conversion = system.child(&["CONVERSION"]).unwrap_or(system);
    if let Some(extension) = system.all("EXTENSION").find(|extension| extension.key() == "proj4") {
        return Ok(extension.value(1).to_owned());
    }
    let whole = match (translated(system), conversion.child(&["METHOD", "PROJECTION"])) {
        (Some(whole), _) => whole,
        (_, Some(method)) => refuse!("its method {} is unknown or incomplete", quoted(method.value(0))),
        _ if system.keyword.starts_with("GEOG") && system.children.is_empty() => "+proj=longlat".to_owned(),
        _ => refuse!("it is neither a map projection nor longitudes and latitudes on a datum"),
    };
    let mut terms = String::new();
    for parameter in conversion.all("PARAMETER") {
        let (key, value) = (parameter.key(), parameter.number().unwrap_or(f64::NAN));
        let is_implied = |&(method, end, own): &(&str, &str, f64)| {
            whole.contains(method) && key.ends_with(end) && (value - own).abs() < 1e-9
        };
        let is_neutral = value == f64::from(key.contains("scal")) || IMPLIED.iter().any(is_implied);
        let degrees = value * base.unit().map_or(1.0, f64::to_degrees);
        match &*key {
            // The translator passes over what it does not know, so it gives the same without it.
            _ if is_neutral || translated(&system.without(parameter)).is_none_or(|other| other != whole) => {}
            // Esri has one method for all of Lambert's cones.
            "standardparallel1" if whole.starts_with("+proj=lcc") => terms += &format!("+lat_1={degrees} "),
            "scalefactor" if whole.starts_with("+proj=lcc") => terms += &format!("+k_0={value} "),
            _ => refuse!("its parameter {} is not known for its method", quoted(parameter.value(0))),
        }
    }
    // It knows that the meridian of Paris is in degrees among grads, but only its usual value.
    let proj = terms + &whole.replace("+pm=2.1034875", "+pm=2.3372083");
    // It also puts in a shift of zeros where the ellipsoid is that of WGS 84, whatever the datum.
    let is_stated = base.children.iter().any(|datum| datum.child(&["TOWGS84"]).is_some());
    Ok(if is_stated { proj } else { proj.replace(" +towgs84=0,0,0,0,0,0,0", "") })
}
