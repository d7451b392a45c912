//! A table's facilities as bytes, for another process.

use super::table::{Part, Row, Table};
use crate::input::evidence::Evidence;
use crate::request::{Convention, Kind};

const CONVENTIONS: [Option<Convention>; 5] = [
    None,
    Some(Convention::TrendPlunge),
    Some(Convention::StrikeDip),
    Some(Convention::DipDirectionDip),
    Some(Convention::DeclinationInclination),
];

impl Table {
    /// Two bytes for the kind. Then each facility's row, the length of its name, its latitude, longitude and weight,
    /// and its name. If there are subgroups, the length and the name of its own follow, and so for each kept
    /// column. The count and the names of those come before the first facility.
    pub fn pack(&self) -> Vec<u8> {
        let Kind { convention, is_axial, is_celestial } = self.kind();
        let number = CONVENTIONS.iter().take_while(|&&other| other != convention).count();
        let subgroup = |index| {
            let (labels, row) = self.labels_of(index);
            labels.subgroups.get(row)
        };
        let has_subgroups = (0..self.facilities().len()).any(|index| !subgroup(index).is_empty());
        let flags = [is_axial, is_celestial, has_subgroups, !self.kept_names.is_empty()];
        let mut bytes = vec![number as u8, flags.iter().rfold(0, |bits, &flag| bits << 1 | u8::from(flag))];
        if flags[3] {
            bytes.extend((self.kept_names.len() as u32).to_le_bytes());
            self.kept_names.iter().for_each(|name| put_text(&mut bytes, name));
        }
        for (index, facility) in self.facilities().iter().enumerate() {
            let ((latitude, longitude), name) = (self.lat_lon(index), self.name(index).unwrap_or_default());
            bytes.extend([self.row(index) as u32, name.len() as u32].map(u32::to_le_bytes).as_flattened());
            bytes.extend([latitude, longitude, facility.weight()].map(f64::to_le_bytes).as_flattened());
            bytes.extend(name.as_bytes());
            let subgroup = has_subgroups.then(|| subgroup(index));
            subgroup.into_iter().chain(self.kept(index)).for_each(|text| put_text(&mut bytes, text));
        }
        bytes
    }

    /// The facilities that were packed, with no guess and no note. Damaged bytes give `None`.
    pub fn unpack(mut bytes: &[u8]) -> Option<Self> {
        let (bytes, mut part) = (&mut bytes, Part::default());
        let [convention, flags] = take(bytes)?;
        let kind = Kind {
            convention: *CONVENTIONS.get(usize::from(convention))?,
            is_axial: flags & 1 != 0,
            is_celestial: flags & 2 != 0,
        };
        let mut table = Self::default();
        for _ in 0..if flags & 8 != 0 { u32::from_le_bytes(take(bytes)?) } else { 0 } {
            table.kept_names.push(take_text(bytes)?.to_owned());
        }
        while !bytes.is_empty() {
            let (line, length) = (u32::from_le_bytes(take(bytes)?), u32::from_le_bytes(take(bytes)?));
            let [latitude, longitude, weight] =
                [take(bytes)?, take(bytes)?, take(bytes)?].map(f64::from_le_bytes);
            part.labels.names.set_from(part.rows.len(), text(bytes, length)?);
            if flags & 4 != 0 {
                part.labels.subgroups.set_from(part.rows.len(), take_text(bytes)?);
            }
            for column in 0..table.kept_names.len() {
                part.labels.keep_from(part.rows.len(), column, take_text(bytes)?);
            }
            part.rows.push(Row { line, latitude, longitude, weight, doubt: None });
        }
        table.extend(vec![part]).ok()?;
        (!table.facilities().is_empty()).then(|| table.completed(kind, Evidence::default(), 0))
    }
}

fn put_text(bytes: &mut Vec<u8>, text: &str) {
    bytes.extend((text.len() as u32).to_le_bytes().iter().chain(text.as_bytes()));
}

fn take_text<'a>(bytes: &mut &'a [u8]) -> Option<&'a str> {
    let length = u32::from_le_bytes(take(bytes)?);
    text(bytes, length)
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    bytes.split_off(..N)?.try_into().ok()
}

fn text<'a>(bytes: &mut &'a [u8], length: u32) -> Option<&'a str> {
    str::from_utf8(bytes.split_off(..length as usize)?).ok()
}
