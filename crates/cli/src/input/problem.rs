//! What can be wrong with one row.

/// Each message follows the place and the value: `line 4, column 2 (lon): "six" is not an angle`.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Problem {
    #[error("the value is missing")]
    Missing,
    #[error("is not a number")]
    NotANumber,
    #[error("is not a number or an angle in degrees")]
    NotAnAngle,
    #[error("is not a hemisphere letter")]
    NotAHemisphere,
    #[error("is marked O, which is east in some languages and west in others; write E or W")]
    EastOrWest,
    #[error("has minutes or seconds of 60 or more")]
    Sixty,
    #[error("has both a sign and a hemisphere letter; keep one")]
    SignAndLetter,
    #[error("is negative, though the header already gives the direction; keep one of the two")]
    SignAndHeader,
    #[error("could be hours or degrees; give right ascension in decimal degrees")]
    MaybeHours,
    #[error("looks like degrees and minutes run together; separate them")]
    Packed,
    #[error("is not a latitude, which runs from -90 to 90 degrees")]
    Latitude(Suspicion),
    #[error("is not a longitude, which runs from -360 to 360 degrees")]
    Longitude(Suspicion),
    #[error("is marked east or west, so it is not a latitude")]
    LatitudeLetter,
    #[error("is marked north or south, so it is not a longitude")]
    LongitudeLetter,
    #[error("is not a pair of angles")]
    NotAPair,
    #[error("is not a WKT point, line or polygon")]
    NotWkt,
    #[error("has an SRID that is not longitude and latitude in degrees")]
    ForeignSrid,
    #[error("starts a vector whose length is not 1")]
    NotUnit,
    #[error("is a negative weight")]
    NegativeWeight,
    #[error("contradicts --decimal")]
    WrongMark,
    #[error("is stored as a date or a time; format the cell as a number or as text and type it again")]
    Date,
    #[error("is a formula with no saved result; open the workbook in a spreadsheet and save it")]
    Uncalculated,
    #[error("has {found} cells where {expected} are expected, so its columns may have shifted")]
    Width { found: usize, expected: usize },
    #[error("may be a number split at a thousands separator; put it in quotes")]
    SplitNumber,
    #[error("opens a quote that is never closed")]
    UnclosedQuote,
    #[error("looks like data, but comes before the header")]
    BeforeHeader,
    #[error("could be the header or a row of data; add a header that names the columns")]
    DataAsHeader,
    #[error("looks like a row of totals, not a facility")]
    Totals,
    #[error("{0}")]
    Geometry(&'static str),
}

/// A mistake in the whole file that would explain a value out of range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Suspicion {
    None,
    Swapped,
    Projected,
}

impl Problem {
    pub fn suspicion(self) -> Suspicion {
        match self {
            Self::Latitude(suspicion) | Self::Longitude(suspicion) => suspicion,
            Self::LatitudeLetter | Self::LongitudeLetter => Suspicion::Swapped,
            Self::ForeignSrid => Suspicion::Projected,
            _ => Suspicion::None,
        }
    }
}
