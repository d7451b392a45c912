/// The relative error of one correctly rounded operation, written `u` in derivations.
pub const ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// A vector in the sphere's space.
pub type Vector = nalgebra::Vector3<f64>;

/// `f64::min` for numbers that are not NaN, for which one instruction is enough.
#[inline]
pub fn lesser(first: f64, second: f64) -> f64 {
    if first < second { first } else { second }
}

/// The same for `f64::max`.
#[inline]
pub fn greater(first: f64, second: f64) -> f64 {
    if first > second { first } else { second }
}
