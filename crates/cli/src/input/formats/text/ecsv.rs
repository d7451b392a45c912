//! The units that an ECSV file declares in the YAML of its first comments.

/// Each column that has a unit, by name. A column is `- {name: ra, unit: rad}`, or has a line a key.
pub fn units(text: &str) -> Vec<(String, String)> {
    if !text.trim_start_matches(['#', ' ']).starts_with("%ECSV") {
        return Vec::new();
    }
    let lines = text.lines().map_while(|line| line.strip_prefix('#'));
    let list = lines.skip_while(|line| line.trim() != "datatype:").skip(1);
    let mut columns: Vec<[Option<String>; 2]> = Vec::new();
    for line in list.take_while(|line| line.starts_with(" -") || line.starts_with("  ")) {
        let entries = line.trim_start().strip_prefix("- ").filter(|_| !line.starts_with("    "));
        columns.extend(entries.map(|_| [None, None]));
        for (key, value) in
            entries.unwrap_or(line).split(['{', ',', '}']).filter_map(|entry| entry.split_once(':'))
        {
            if let Some((column, at)) =
                columns.last_mut().zip(["name", "unit"].iter().position(|own| *own == key.trim()))
            {
                column[at].get_or_insert_with(|| value.trim().trim_matches(['\'', '"']).to_owned());
            }
        }
    }
    columns
        .into_iter()
        .filter_map(|[name, unit]| name.zip(unit))
        .filter(|(_, unit)| !unit.is_empty())
        .collect()
}
