//! The numbers that one formula is run in: a SIMD vector, one float, or twice the precision.

use std::ops::{Add, Mul, Neg, Sub};

use fearless_simd::prelude::*;

use super::double::Double;
use crate::internal::ROUNDOFF;

/// One bit for each lane. The bits of lanes that a number does not have mean nothing.
pub(super) type Mask = u8;

pub(super) trait Real:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    /// The same lanes as plain floats.
    type Rough: Rough;
    /// The relative error of one operation.
    const ROUNDOFF: f64 = ROUNDOFF;
    /// The terms of the sine's and the cosine's series that reach this precision up to π/2.
    const SERIES_TERMS: u32 = 11;

    /// A constant. Like [`Real::gather`], it takes from `self` only the instructions to use.
    fn like(self, value: f64) -> Self;
    fn gather(self, lane: impl Fn(usize) -> Double) -> Self;
    fn rough(self) -> Self::Rough;
    fn abs(self) -> Self;
    fn select(mask: Mask, set: Self, clear: Self) -> Self;

    #[inline(always)]
    fn times(self, factor: f64) -> Self {
        self * self.like(factor)
    }

    /// The quotient, with the error of two operations.
    #[inline(always)]
    fn over(self, divisor: f64) -> Self {
        self.times(divisor.recip())
    }
}

pub(super) trait Rough: Real<Rough = Self> {
    fn above(self, other: Self) -> Mask;
    fn sqrt(self) -> Self;
}

/// As many floats as one register holds, which is at most eight. Whatever works on them must be
/// inlined into the `dispatch!` that made them.
#[derive(Clone, Copy)]
pub(super) struct Wide<S: Simd>(pub S::f64s);

macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl<S: Simd> $name for Wide<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);

impl<S: Simd> Neg for Wide<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<S: Simd> Real for Wide<S> {
    type Rough = Self;

    #[inline(always)]
    fn like(self, value: f64) -> Self {
        Self(S::f64s::splat(self.0.token(), value))
    }

    #[inline(always)]
    fn gather(self, value: impl Fn(usize) -> Double) -> Self {
        Self(S::f64s::from_fn(self.0.token(), |lane| value(lane).high))
    }

    #[inline(always)]
    fn rough(self) -> Self {
        self
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    fn select(mask: Mask, set: Self, clear: Self) -> Self {
        Self(S::mask64s::from_bitmask(set.0.token(), mask.into()).select(set.0, clear.0))
    }
}

impl<S: Simd> Rough for Wide<S> {
    #[inline(always)]
    fn above(self, other: Self) -> Mask {
        self.0.simd_gt(other.0).to_bitmask() as Mask
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }
}

impl Real for f64 {
    type Rough = Self;

    fn like(self, value: f64) -> Self {
        value
    }

    fn gather(self, lane: impl Fn(usize) -> Double) -> Self {
        lane(0).high
    }

    fn rough(self) -> Self {
        self
    }

    fn abs(self) -> Self {
        f64::abs(self)
    }

    fn select(mask: Mask, set: Self, clear: Self) -> Self {
        if mask & 1 == 1 { set } else { clear }
    }
}

impl Rough for f64 {
    fn above(self, other: Self) -> Mask {
        Mask::from(self > other)
    }

    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }
}

impl Real for Double {
    type Rough = f64;
    /// A product is the worst: u² for each cross term and for the term left out, then 2u² and 3u² for
    /// the two sums. That is 8u², and this leaves room for the terms of third order.
    const ROUNDOFF: f64 = 9.0 * ROUNDOFF * ROUNDOFF;
    const SERIES_TERMS: u32 = 17;

    fn like(self, value: f64) -> Self {
        value.into()
    }

    fn gather(self, lane: impl Fn(usize) -> Double) -> Self {
        lane(0)
    }

    fn rough(self) -> f64 {
        self.high
    }

    fn abs(self) -> Self {
        if self.high < 0.0 { -self } else { self }
    }

    fn over(self, divisor: f64) -> Self {
        let high = self.high / divisor;
        Self::sum_of_ordered(high, (self - Self::product(high, divisor)).high / divisor)
    }

    fn select(mask: Mask, set: Self, clear: Self) -> Self {
        if mask & 1 == 1 { set } else { clear }
    }
}
