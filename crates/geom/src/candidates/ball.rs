//! Ball arithmetic: a number that carries a bound on its own error, so that a sign can be certain.

use std::ops::{Add, Mul, Neg, Sub};

use super::real::{Mask, Real, Rough};
use crate::internal::ROUNDOFF;

/// Radii are themselves rounded, by a few u for each operation. No formula has a million operations.
const RADIUS_SAFETY: f64 = 1.0 + 1e-9;

/// Just under `(π/2)²`.
const QUARTER_TURN_SQUARED: f64 = 2.467_401_1;

/// The true value is within `radius` of `middle`.
#[derive(Clone, Copy)]
pub(super) struct Ball<R: Real> {
    pub middle: R,
    pub radius: R::Rough,
}

#[derive(Clone, Copy)]
pub(super) struct Balls<R: Real>(pub [Ball<R>; 3]);

impl<R: Real> Ball<R> {
    #[inline(always)]
    pub fn exact(middle: R) -> Self {
        Self { middle, radius: middle.rough().like(0.0) }
    }

    /// A constant, in the same lanes.
    #[inline(always)]
    pub fn like(self, value: f64) -> Self {
        Self::exact(self.middle.like(value))
    }

    #[inline(always)]
    pub fn between(low: R, high: R) -> Self {
        let (low, high) = (Self::exact(low), Self::exact(high));
        let (middle, half) = ((low + high).scaled(0.5), (high - low).scaled(0.5));
        Self { middle: middle.middle, radius: middle.radius + half.largest() }
    }

    #[inline(always)]
    fn rounded(middle: R, radius: R::Rough) -> Self {
        Self { middle, radius: radius + middle.rough().abs().times(R::ROUNDOFF) }
    }

    /// The product with a power of two, which is exact.
    #[inline(always)]
    pub fn scaled(self, power: f64) -> Self {
        Self { middle: self.middle.times(power), radius: self.radius.times(power.abs()) }
    }

    #[inline(always)]
    pub fn squared(self) -> Self {
        self * self
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self { middle: self.middle.abs(), ..self }
    }

    #[inline(always)]
    fn largest(self) -> R::Rough {
        self.middle.rough().abs() + self.radius
    }

    /// The lanes that are certainly above zero. None is, if it has overflowed.
    #[inline(always)]
    pub fn positive(self) -> Mask {
        self.middle.rough().above(self.radius.times(RADIUS_SAFETY))
    }

    #[inline(always)]
    pub fn negative(self) -> Mask {
        (-self).positive()
    }

    /// The narrower of two balls around one number.
    #[inline(always)]
    pub fn or_narrower(self, other: Self) -> Self {
        let is_wider = self.radius.above(other.radius);
        let radius = Real::select(is_wider, other.radius, self.radius);
        Self { middle: R::select(is_wider, other.middle, self.middle), radius }
    }

    /// The same number at the precision of a plain float.
    #[inline(always)]
    pub fn rough(self) -> Ball<R::Rough> {
        Ball::rounded(self.middle.rough(), self.radius)
    }

    /// The length of `(self, other)`, at the precision of a plain float.
    #[inline(always)]
    pub fn hypot(self, other: Self) -> Ball<R::Rough> {
        let (first, second) = (self.middle.rough(), other.middle.rough());
        let middle = (first * first + second * second).sqrt();
        Ball { middle, radius: self.radius + other.radius + middle.times(4.0 * ROUNDOFF) }
    }

    /// The lanes that are certainly within π/2 of zero.
    #[inline(always)]
    pub fn within_quarter_turn(self) -> Mask {
        let largest = self.largest();
        largest.like(QUARTER_TURN_SQUARED).above(largest * largest)
    }

    /// `sin(x) / x`, for `|x|` up to π/2.
    #[inline(always)]
    pub fn sinc(self) -> Self {
        self.series(1, 1.0 / 6.0)
    }

    /// `cos(x)`, for `|x|` up to π/2.
    #[inline(always)]
    pub fn cos(self) -> Self {
        self.series(0, 0.5)
    }

    /// `slope` bounds the derivative by `x²`. The outermost step errs by 5 roundings, the ones inside it
    /// by 3 together, and the terms left out by less than 1.
    #[inline(always)]
    fn series(self, offset: u32, slope: f64) -> Self {
        let (square, one) = (self.squared(), self.middle.like(1.0));
        let mut middle = one;
        for term in (1..R::SERIES_TERMS + 1).rev() {
            let power = 2 * term + offset;
            middle = one - square.middle.over(f64::from(power * (power - 1))) * middle;
        }
        Self { middle, radius: square.radius.times(slope) + self.radius.like(10.0 * R::ROUNDOFF) }
    }
}

impl<R: Real> Add for Ball<R> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::rounded(self.middle + other.middle, self.radius + other.radius)
    }
}

impl<R: Real> Sub for Ball<R> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::rounded(self.middle - other.middle, self.radius + other.radius)
    }
}

impl<R: Real> Mul for Ball<R> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let radius = self.middle.rough().abs() * other.radius + self.radius * other.largest();
        Self::rounded(self.middle * other.middle, radius)
    }
}

impl<R: Real> Neg for Ball<R> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { middle: -self.middle, ..self }
    }
}

impl<R: Real> Balls<R> {
    #[inline(always)]
    pub fn dot(&self, Self([x, y, z]): &Self) -> Ball<R> {
        self.0[0] * *x + self.0[1] * *y + self.0[2] * *z
    }

    #[inline(always)]
    pub fn cross(&self, Self([x, y, z]): &Self) -> Self {
        let [first, second, third] = self.0;
        Self([second * *z - third * *y, third * *x - first * *z, first * *y - second * *x])
    }

    #[inline(always)]
    pub fn plus(&self, Self([x, y, z]): &Self) -> Self {
        Self([self.0[0] + *x, self.0[1] + *y, self.0[2] + *z])
    }

    #[inline(always)]
    pub fn minus(&self, Self([x, y, z]): &Self) -> Self {
        Self([self.0[0] - *x, self.0[1] - *y, self.0[2] - *z])
    }

    #[inline(always)]
    pub fn times(&self, factor: Ball<R>) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor, self.0[2] * factor])
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::ChaCha8Rng;
    use rand::{RngExt, SeedableRng};

    use super::super::double::Double;
    use super::*;

    fn formula<R: Real>([x, y, z]: [Ball<R>; 3]) -> [Ball<R>; 4] {
        [(x * y - z).squared() + x, x.sinc(), y.cos(), ((x + z) * y.cos() - z.sinc()).abs()]
    }

    #[test]
    fn a_ball_holds_the_value_of_every_point_of_its_inputs() {
        let mut random = ChaCha8Rng::seed_from_u64(2);
        for _ in 0..20_000 {
            let width = if random.random() { 0.0 } else { 10_f64.powf(random.random_range(-16.0..-1.0)) };
            let lows = [(); 3].map(|()| random.random_range(-1.57..1.47));
            let wide = formula(lows.map(|low| Ball::<f64>::between(low, low + width)));
            let corner = lows.map(|low| if random.random() { low } else { low + width });
            for (wide, fine) in wide.into_iter().zip(formula(corner.map(|x| Ball::exact(Double::from(x))))) {
                assert!((fine.middle - wide.middle.into()).high.abs() <= wide.radius);
                assert!(fine.radius < 1e-28);
            }
        }
    }

    #[test]
    fn the_series_agree_with_the_library_and_with_pythagoras() {
        for step in 0..=1570 {
            let angle = Ball::exact(Double::from(f64::from(step) / 1000.0));
            let (sin, cos) = (angle * angle.sinc(), angle.cos());
            assert!((sin.middle.high - angle.middle.high.sin()).abs() <= 2.0 * ROUNDOFF);
            let excess = sin.squared() + cos.squared() - Ball::exact(1.0.into());
            assert_eq!((excess.positive() | excess.negative()) & 1, 0);
        }
    }
}
