/// Why some numbers are not a point or a circle.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The latitude is not a number from -90 to 90 degrees.
    #[error("latitude {0} is not between -90 and 90 degrees")]
    Latitude(f64),
    /// The longitude is not a number from -360 to 360 degrees.
    #[error("longitude {0} is not between -360 and 360 degrees")]
    Longitude(f64),
    /// The vector is zero or not finite.
    #[error("the vector is zero or not finite, so it has no direction")]
    NoDirection,
    /// The radius is not a number from 0 to π.
    #[error("radius {0} rad is not between 0 and half the circumference")]
    Radius(f64),
}
