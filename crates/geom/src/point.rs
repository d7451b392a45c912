use crate::error::Error;
use crate::numeric::Vector;

/// A point on the unit sphere. It is validated once, when it is made.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point(pub(crate) Vector);

impl Point {
    /// Latitude 90 degrees.
    pub const NORTH_POLE: Self = Self(Vector::new(0.0, 0.0, 1.0));

    /// The point at a latitude and a longitude. Poles, antipodes and longitudes a full turn apart
    /// come out exact.
    ///
    /// # Errors
    /// Unless the latitude is within ±90 and the longitude within ±360.
    pub fn from_degrees(latitude: f64, longitude: f64) -> Result<Self, Error> {
        if !(-90.0..=90.0).contains(&latitude) {
            return Err(Error::Latitude(latitude));
        }
        if !(-360.0..=360.0).contains(&longitude) {
            return Err(Error::Longitude(longitude));
        }
        let (sin_latitude, cos_latitude) = sin_cos_degrees(latitude);
        let (sin_longitude, cos_longitude) = sin_cos_degrees(longitude);
        Ok(Self(Vector::new(cos_latitude * cos_longitude, cos_latitude * sin_longitude, sin_latitude)))
    }

    /// The point in the direction of `[x, y, z]`, where `z` points north and `x` to longitude 0.
    ///
    /// # Errors
    /// If the vector is zero or not finite.
    #[inline]
    pub fn from_xyz(xyz: [f64; 3]) -> Result<Self, Error> {
        let vector = Vector::from(xyz);
        let squared = vector.norm_squared();
        // A unit vector keeps its bits, so that `from_xyz` undoes `xyz`.
        if (squared - 1.0).abs() <= 4.0 * f64::EPSILON {
            return Ok(Self(vector));
        }
        if (1e-200..1e200).contains(&squared) {
            return Ok(Self(vector / squared.sqrt()));
        }
        Self::from_extreme(vector)
    }

    /// For a vector whose square overflows or underflows.
    #[cold]
    fn from_extreme(vector: Vector) -> Result<Self, Error> {
        let largest = vector.amax();
        if largest > 0.0 && vector.iter().all(|part| part.is_finite()) {
            return Ok(Self((vector / largest).normalize()));
        }
        Err(Error::NoDirection)
    }

    /// The unit vector.
    #[inline]
    pub fn xyz(self) -> [f64; 3] {
        self.0.into()
    }

    /// The latitude, from -90 to 90.
    pub fn latitude_degrees(self) -> f64 {
        // Adding zero turns -0 into 0.
        self.0.z.atan2(self.0.x.hypot(self.0.y)).to_degrees() + 0.0
    }

    /// The longitude, from -180 to 180. It is 0 at a pole.
    pub fn longitude_degrees(self) -> f64 {
        (self.0.y + 0.0).atan2(self.0.x + 0.0).to_degrees()
    }

    /// The opposite point.
    #[inline]
    pub fn antipode(self) -> Self {
        Self(-self.0)
    }

    /// The angle to another point, from 0 to π, accurate at both ends of that range.
    #[inline]
    pub fn distance(self, other: Self) -> f64 {
        self.0.cross(&other.0).norm().atan2(self.0.dot(&other.0))
    }
}

/// Reduces to ±45 degrees first, which is exact, so that right angles carry no error from π.
fn sin_cos_degrees(degrees: f64) -> (f64, f64) {
    let quarters = (degrees / 90.0 + 0.5_f64.copysign(degrees)) as i32;
    let (sin, cos) = (degrees - 90.0 * f64::from(quarters)).to_radians().sin_cos();
    // A table, since scattered places would make a branch unpredictable.
    let turns = [sin, cos, -sin, -cos];
    (turns[(quarters & 3) as usize], turns[((quarters + 1) & 3) as usize])
}
