/// The relative error of one correctly rounded operation, written `u` in derivations.
pub const ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// A vector in the sphere's space.
pub type Vector = nalgebra::Vector3<f64>;
