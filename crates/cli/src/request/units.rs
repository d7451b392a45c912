//! Lengths as users write and read them. The engine knows only radians.

use std::f64::consts::PI;
use std::fmt;
use std::str::FromStr;

use clap::{Args, ValueEnum};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::orientation::Kind;
use crate::failure::Failure;

/// The Earth's mean radius, as the IUGG defines it.
const EARTH_RADIUS_KM: f64 = 6371.0088;

/// A unit of length or of angle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Unit {
    #[default]
    Km,
    M,
    Mi,
    Nmi,
    Deg,
    Rad,
}

impl Unit {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Km => "km",
            Self::M => "m",
            Self::Mi => "mi",
            Self::Nmi => "nmi",
            Self::Deg => "deg",
            Self::Rad => "rad",
        }
    }

    /// `None` for an angle.
    fn kilometres(self) -> Option<f64> {
        match self {
            Self::Km => Some(1.0),
            Self::M => Some(0.001),
            Self::Mi => Some(1.609_344),
            Self::Nmi => Some(1.852),
            Self::Deg | Self::Rad => None,
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.symbol())
    }
}

/// Why a length or a sphere cannot be used. Each is a bad option.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum UnitError {
    #[error("expected a number with an optional unit (km, m, mi, nmi, deg or rad), such as 500km or 12deg")]
    NotALength,
    #[error("a length cannot be negative")]
    Negative,
    #[error("--sphere-radius needs a unit of length (km, m, mi or nmi), such as 1737.4km")]
    SphereInAngles,
    #[error("--sphere-radius must be from 1e-30km to 1e30km, not {0}")]
    SphereSize(Length),
}

impl From<UnitError> for Failure {
    fn from(error: UnitError) -> Self {
        Self::Refused(error.to_string())
    }
}

/// A finite length that is not negative. Without a unit of its own it is in the unit of `--units`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Length {
    amount: f64,
    unit: Option<Unit>,
}

impl Length {
    /// Another amount of the same unit.
    pub(super) fn map(self, change: impl FnOnce(f64, Option<Unit>) -> f64) -> Self {
        Self { amount: change(self.amount, self.unit), ..self }
    }
}

impl FromStr for Length {
    type Err = UnitError;

    fn from_str(text: &str) -> Result<Self, UnitError> {
        let text = text.trim();
        let number = text.trim_end_matches(|letter: char| letter.is_alphabetic() || letter == '°');
        let unit = match &text[number.len()..] {
            "" => None,
            "°" => Some(Unit::Deg),
            symbol => Some(Unit::from_str(symbol, true).map_err(|_| UnitError::NotALength)?),
        };
        match number.trim_end().parse::<f64>() {
            Ok(amount) if amount < 0.0 => Err(UnitError::Negative),
            Ok(amount) if amount.is_finite() => Ok(Self { amount: amount.abs(), unit }),
            _ => Err(UnitError::NotALength),
        }
    }
}

impl fmt::Display for Length {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let amount = format!("{:?}", self.amount);
        write!(formatter, "{}{}", amount.trim_end_matches(".0"), self.unit.map_or("", Unit::symbol))
    }
}

#[derive(Args, Clone, Debug, Serialize)]
#[command(next_help_heading = "Units")]
pub struct UnitArgs {
    /// Unit of every length printed, and of a LEN given without one [default: km, or deg for orientations]
    #[arg(long, value_enum, value_name = "UNIT")]
    pub units: Option<Unit>,

    /// Size of the sphere
    #[arg(long, value_name = "LEN", default_value = "6371.0088km", allow_hyphen_values = true)]
    pub sphere_radius: Length,
}

impl UnitArgs {
    pub fn scale(&self, kind: Kind) -> Result<Scale, UnitError> {
        let Length { amount, unit } = self.sphere_radius;
        let kilometres =
            unit.or(self.units).unwrap_or_default().kilometres().ok_or(UnitError::SphereInAngles)?;
        let sphere_radius_km = amount * kilometres;
        // Within these limits a squared length neither overflows nor vanishes.
        if !(1e-30..=1e30).contains(&sphere_radius_km) {
            return Err(UnitError::SphereSize(self.sphere_radius));
        }
        let usual = if kind.convention.is_some() { Unit::Deg } else { Unit::Km };
        Ok(Scale { unit: self.units.unwrap_or(usual), sphere_radius_km })
    }
}

/// Converts between radians and the user's units on a sphere of a given size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    unit: Unit,
    sphere_radius_km: f64,
}

impl Default for Scale {
    fn default() -> Self {
        Self { unit: Unit::Km, sphere_radius_km: EARTH_RADIUS_KM }
    }
}

impl Scale {
    pub fn new(unit: Unit, sphere_radius_km: f64) -> Self {
        Self { unit, sphere_radius_km }
    }

    /// The unit that lengths are printed in.
    pub fn unit(self) -> Unit {
        self.unit
    }

    pub fn sphere_radius_km(self) -> f64 {
        self.sphere_radius_km
    }

    /// Every radius in use for the Earth, from the polar to the equatorial one, is within 0.5%.
    pub fn is_earth(self) -> bool {
        (self.sphere_radius_km / EARTH_RADIUS_KM - 1.0).abs() < 0.005
    }

    /// A user's length as an angle.
    pub fn radians(self, length: Length) -> f64 {
        match length.unit.unwrap_or(self.unit) {
            Unit::Deg => length.amount.to_radians(),
            unit => length.amount / self.per_radian(unit),
        }
    }

    /// A user's length in `unit`. It keeps its digits if it was written in that unit.
    pub fn convert(self, length: Length, unit: Unit) -> f64 {
        let written_in = length.unit.unwrap_or(self.unit);
        match (written_in.kilometres(), unit.kilometres()) {
            _ if written_in == unit => length.amount,
            (Some(from), Some(to)) => length.amount * from / to,
            _ => self.radians(length) * self.per_radian(unit),
        }
    }

    /// An angle in the printed unit.
    pub fn length(self, radians: f64) -> f64 {
        radians * self.per_radian(self.unit)
    }

    /// An angle as a length with its unit, to about seven digits, for a message.
    pub fn spelled(self, radians: f64) -> String {
        format!("{} {}", self.length(radians) as f32, self.unit())
    }

    fn per_radian(self, unit: Unit) -> f64 {
        match unit.kilometres() {
            Some(kilometres) => self.sphere_radius_km / kilometres,
            None if unit == Unit::Deg => 180.0 / PI,
            None => 1.0,
        }
    }
}
