//! The numbers that one formula is run in: eight at a time, one at a time, or at twice the precision.

use std::ops::{Add, Mul, Neg, Sub};

use super::double::Double;
use crate::internal::ROUNDOFF;

/// One bit for each lane. The bits of lanes that a number does not have mean nothing.
pub(super) type Mask = u8;

pub(super) trait Real:
    Copy + From<f64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    /// The same lanes as plain floats.
    type Rough: Rough;
    /// The relative error of one operation.
    const ROUNDOFF: f64;
    /// The terms of the sine's and the cosine's series that reach this precision up to π/2.
    const SERIES_TERMS: u32;

    fn gather(lane: impl Fn(usize) -> Double) -> Self;
    fn rough(self) -> Self::Rough;
    fn abs(self) -> Self;
    /// The quotient, with the error of two operations.
    fn over(self, divisor: f64) -> Self;
    fn select(mask: Mask, set: Self, clear: Self) -> Self;
}

pub(super) trait Rough: Real<Rough = Self> {
    fn above(self, other: Self) -> Mask;
    fn sqrt(self) -> Self;
}

/// Plain arrays, which the compiler turns into vectors.
#[derive(Clone, Copy, Debug)]
pub(super) struct Floats<const N: usize>(pub [f64; N]);

macro_rules! lanewise {
    (|$lane:ident| $value:expr) => {{
        let mut lanes = [0.0; N];
        let mut $lane = 0;
        while $lane < N {
            lanes[$lane] = $value;
            $lane += 1;
        }
        Floats(lanes)
    }};
}

macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl<const N: usize> $name for Floats<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                lanewise!(|lane| self.0[lane].$method(other.0[lane]))
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);

impl<const N: usize> Neg for Floats<N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        lanewise!(|lane| -self.0[lane])
    }
}

impl<const N: usize> From<f64> for Floats<N> {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self([value; N])
    }
}

impl<const N: usize> Real for Floats<N> {
    type Rough = Self;
    const ROUNDOFF: f64 = ROUNDOFF;
    const SERIES_TERMS: u32 = 11;

    #[inline(always)]
    fn gather(value: impl Fn(usize) -> Double) -> Self {
        lanewise!(|lane| value(lane).high)
    }

    #[inline(always)]
    fn rough(self) -> Self {
        self
    }

    #[inline(always)]
    fn abs(self) -> Self {
        lanewise!(|lane| self.0[lane].abs())
    }

    #[inline(always)]
    fn over(self, divisor: f64) -> Self {
        self * divisor.recip().into()
    }

    #[inline(always)]
    fn select(mask: Mask, set: Self, clear: Self) -> Self {
        lanewise!(|lane| if mask >> lane & 1 == 1 { set.0[lane] } else { clear.0[lane] })
    }
}

impl<const N: usize> Rough for Floats<N> {
    #[inline(always)]
    fn above(self, other: Self) -> Mask {
        let mut mask = 0;
        for lane in 0..N {
            mask |= Mask::from(self.0[lane] > other.0[lane]) << lane;
        }
        mask
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        lanewise!(|lane| self.0[lane].sqrt())
    }
}
