//! What can be wrong with one row.

/// A flaw, and the column that has it.
pub type Fault = (usize, Flaw);

/// Each message follows the place and the value: `line 4, column 2 (lon): "six" is not an angle`.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Flaw {
    #[error("the value is missing")]
    Missing,
    #[error("is not a number, but stands for a missing one")]
    Unknown,
    #[error("is not a number")]
    NotANumber,
    #[error("is not a number or an angle in degrees")]
    NotAnAngle,
    #[error("is not a hemisphere letter or a sign")]
    NotAHemisphere,
    #[error("is marked O, which is east in some languages and west in others; write E or W")]
    EastOrWest,
    #[error("has minutes or seconds of 60 or more")]
    Sixty,
    #[error("has a sign on its minutes or seconds")]
    SignInside,
    #[error("has both a sign and a hemisphere letter; keep one")]
    SignAndLetter,
    #[error("is negative, though the header already gives the direction; keep one of the two")]
    SignAndHeader,
    #[error("is not written like the rest of its column, so it could be hours or degrees; pass --angle-unit")]
    HoursOrDegrees,
    #[error(
        "has too many digits for degrees, and is neither DDMM nor DDMMSS with three digits for a longitude's D"
    )]
    Packed,
    #[error("is not a latitude, which runs from -90 to 90 degrees")]
    Latitude(Suspicion),
    #[error("is not a longitude, which runs from -360 to 360 degrees")]
    Longitude(Suspicion),
    #[error("is marked east or west, so it is not a latitude")]
    LatitudeLetter,
    #[error("is marked north or south, so it is not a longitude")]
    LongitudeLetter,
    #[error("is not an azimuth such as 210 or a bearing such as S30W")]
    NotAnAzimuth,
    #[error("is not a point of the compass, such as NW")]
    NotACompassPoint,
    #[error("is not an azimuth, which runs from -360 to 360 degrees")]
    Azimuth,
    #[error("is not a dip, which runs from 0 to 90 degrees")]
    Dip,
    #[error("is not a plunge or an inclination, which runs from -90 to 90 degrees")]
    Plunge,
    #[error("names a side that does not fit the rest of the measurement")]
    WrongSide,
    #[error("has a letter that only the cell's format shows; type it into the cell")]
    LetterInFormat,
    #[error("is what --missing names")]
    Placeholder,
    #[error("is not a pair of angles")]
    NotAPair,
    #[error("is not a position as KML writes it")]
    NotATuple,
    #[error("has too many numbers, as if it had decimal commas")]
    DecimalCommas,
    #[error("starts with a GeoSPARQL coordinate system, which may put the latitude or the northing first")]
    SystemInUri,
    #[error("the value is missing, and only some rows give a strike where others give a dip direction")]
    OtherAzimuth,
    #[error("is not a point, a line or a polygon in WKT or GeoJSON")]
    NotAGeometry,
    #[error("is not in the coordinate system of the first row")]
    ForeignSystem,
    #[error("is outside the range of the coordinate system")]
    OffTheMap,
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
    Width { found: usize, expected: usize, may_be_spaced_name: bool },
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

/// What the look of a position out of range says about its cause.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Suspicion {
    None,
    Swapped,
    /// Such as -999.
    Placeholder,
    /// Such as `255N`.
    Tenths,
    /// Such as `4230.5`.
    Packed,
    /// Such as `50.955.840`.
    LostMark,
    Large {
        is_whole: bool,
        fits_a_grid: bool,
    },
}

impl Flaw {
    /// `None` unless the flaw is a position out of range.
    pub fn suspicion(self) -> Option<Suspicion> {
        match self {
            Self::Latitude(suspicion) | Self::Longitude(suspicion) => Some(suspicion),
            Self::LatitudeLetter | Self::LongitudeLetter => Some(Suspicion::Swapped),
            _ => None,
        }
    }

    /// For a row that holds its values in a form that is not read. To skip it would lose good data.
    pub fn remedy(self) -> Option<&'static str> {
        Some(match self {
            Self::Width { may_be_spaced_name: true, .. } => {
                "if names have spaces in them, put them in quotes or put tabs between the columns"
            }
            Self::SignInside => "put the sign before the degrees alone, as in -0 30 0, or use a letter",
            Self::NotATuple => {
                "KML needs commas between the numbers of a position, and spaces between positions"
            }
            Self::DecimalCommas => "KML needs decimal points, and spaces between positions",
            Self::SystemInUri => "remove it, put the longitude or the easting first, and pass --crs",
            Self::OtherAzimuth => {
                "fill in one column; by the right-hand rule, dip direction is strike plus 90"
            }
            _ => return None,
        })
    }

    /// Whether the row only says that a value is not known.
    pub fn is_gap(self) -> bool {
        matches!(self, Self::Missing | Self::Unknown) || self.suspicion() == Some(Suspicion::Placeholder)
    }

    /// Whether the row has values, which speak against the way the whole file is read.
    pub fn is_misfit(self) -> bool {
        use Flaw::{HoursOrDegrees, NotUnit, OffTheMap, Packed, SignAndHeader, Sixty, Width};
        matches!(self, Width { .. } | Sixty | Packed | SignAndHeader | HoursOrDegrees | NotUnit | OffTheMap)
            || matches!(self, Self::Azimuth | Self::Dip | Self::Plunge | Self::WrongSide)
            || (self.suspicion().is_some() && !self.is_gap())
    }
}
