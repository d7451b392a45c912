//! The conditions that take lists, and one value of such a list.

use std::fmt;

use super::question::Conditions;
use super::units::{Length, Scale};
use super::values;

/// A value between the ends of a range keeps this many digits, so that it is the one that a user would type.
const DIGITS: usize = 12;

/// Of lists that are equally long, a sweep runs along the first of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    MaxLength,
    Within,
    Share,
    Radius,
    Circles,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Setting {
    MaxLength(Length),
    Within(Length),
    Share(f64),
    Radius(Length),
    Circles(u64),
}

impl Parameter {
    pub const ALL: [Self; 5] = [Self::MaxLength, Self::Within, Self::Share, Self::Radius, Self::Circles];

    /// Its field among the conditions, and its column in a table.
    pub fn name(self) -> &'static str {
        match self {
            Self::MaxLength => "max_length",
            Self::Within => "within",
            Self::Share => "share",
            Self::Radius => "radius",
            Self::Circles => "circles",
        }
    }

    pub fn flag(self) -> String {
        format!("--{}", self.name().replace('_', "-"))
    }

    pub(super) fn parse(self, text: &str) -> Result<Setting, String> {
        let length = || text.parse::<Length>().map_err(|error| error.to_string());
        Ok(match self {
            Self::MaxLength => Setting::MaxLength(length()?),
            Self::Within => Setting::Within(length()?),
            Self::Share => Setting::Share(values::share(text)?),
            Self::Radius => Setting::Radius(length()?),
            Self::Circles => Setting::Circles(values::count(text)?),
        })
    }
}

impl Setting {
    pub fn parameter(self) -> Parameter {
        match self {
            Self::MaxLength(_) => Parameter::MaxLength,
            Self::Within(_) => Parameter::Within,
            Self::Share(_) => Parameter::Share,
            Self::Radius(_) => Parameter::Radius,
            Self::Circles(_) => Parameter::Circles,
        }
    }

    /// A length is in the printed unit.
    pub fn number(self, scale: Scale) -> f64 {
        match self {
            Self::MaxLength(length) | Self::Within(length) | Self::Radius(length) => {
                scale.convert(length, scale.unit())
            }
            Self::Share(share) => share,
            Self::Circles(count) => count as f64,
        }
    }

    pub fn impose(self, conditions: &mut Conditions) {
        match self {
            Self::MaxLength(length) => conditions.max_length = Some(length),
            Self::Within(length) => conditions.within = Some(length),
            Self::Share(share) => conditions.share = Some(share),
            Self::Radius(length) => conditions.radius = Some(length),
            Self::Circles(count) => conditions.circles = Some(count),
        }
    }

    /// The one that is a `fraction` of the way to another of its list. A length is in the unit of this one.
    pub(super) fn towards(self, other: Self, fraction: f64, scale: Scale) -> Self {
        let between = |from: f64, to: f64| {
            let exact = from + fraction * (to - from);
            format!("{exact:.*e}", DIGITS - 1).parse().unwrap_or(exact)
        };
        let length = |from: Length, to| {
            from.map(|amount, unit| between(amount, scale.convert(to, unit.unwrap_or(scale.unit()))))
        };
        match (self, other) {
            (Self::MaxLength(from), Self::MaxLength(to)) => Self::MaxLength(length(from, to)),
            (Self::Within(from), Self::Within(to)) => Self::Within(length(from, to)),
            (Self::Radius(from), Self::Radius(to)) => Self::Radius(length(from, to)),
            (Self::Share(from), Self::Share(to)) => Self::Share(between(from, to)),
            (Self::Circles(from), Self::Circles(to)) => {
                Self::Circles(between(from as f64, to as f64).round() as u64)
            }
            _ => self,
        }
    }

    /// As it would be typed after its flag.
    pub fn value(self) -> String {
        match self {
            Self::MaxLength(length) | Self::Within(length) | Self::Radius(length) => length.to_string(),
            Self::Share(share) => share.to_string(),
            Self::Circles(count) => count.to_string(),
        }
    }
}

/// Such as `--within 10km`.
impl fmt::Display for Setting {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}", self.parameter().flag(), self.value())
    }
}
