//! What `--avoid` and `--enclose` are given.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{OsStringValueParser, TypedValueParser};

use super::choice::choice;
use super::place::Place;

choice! {
    /// What is asked about an obstacle.
    Role {
        /// What is built stays out of it
        Avoid,
        /// The circle goes round it
        Enclose,
    }
}

#[derive(Clone, Debug)]
pub enum Given {
    Place(Place),
    File(PathBuf),
}

impl Given {
    /// Whatever is no position is a file if there is one of that name, and otherwise a facility. The Python package calls its
    /// geometries by a name in angle brackets.
    pub fn parser() -> impl TypedValueParser<Value = Self> {
        OsStringValueParser::new().try_map(|text: OsString| {
            let path = PathBuf::from(&text);
            let is_file = |text: &str| {
                (path.exists() && !path.is_dir()) || ["-", "<avoid>", "<enclose>"].contains(&text)
            };
            match text.to_str().map(|text| (text.parse(), is_file(text))) {
                Some((Ok(place @ Place::At(_)), _) | (Ok(place), false)) => Ok(Self::Place(place)),
                Some((Err::<Place, String>(why), false)) => Err(why),
                _ => Ok(Self::File(path)),
            }
        })
    }

    pub fn places(all: &[Self]) -> impl Iterator<Item = &Place> {
        all.iter().filter_map(|given| if let Self::Place(place) = given { Some(place) } else { None })
    }

    pub fn files(all: &[Self]) -> impl Iterator<Item = &PathBuf> {
        all.iter().filter_map(|given| if let Self::File(path) = given { Some(path) } else { None })
    }
}
