//! Double-double arithmetic: about 106 bits from two floats.

use std::ops::{Add, Mul, Neg, Sub};

/// The sum of `high` and `low`, which rounds to `high`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Double {
    pub high: f64,
    pub low: f64,
}

impl Double {
    #[inline]
    fn sum(first: f64, second: f64) -> Self {
        let high = first + second;
        let kept = high - first;
        Self { high, low: (first - (high - kept)) + (second - kept) }
    }

    #[inline]
    pub fn sum_of_ordered(larger: f64, smaller: f64) -> Self {
        let high = larger + smaller;
        Self { high, low: smaller - (high - larger) }
    }

    #[inline]
    pub fn product(first: f64, second: f64) -> Self {
        let high = first * second;
        Self { high, low: first.mul_add(second, -high) }
    }
}

impl From<f64> for Double {
    #[inline]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Add for Double {
    type Output = Self;

    #[inline(never)]
    fn add(self, other: Self) -> Self {
        let (highs, lows) = (Self::sum(self.high, other.high), Self::sum(self.low, other.low));
        let partial = Self::sum_of_ordered(highs.high, highs.low + lows.high);
        Self::sum_of_ordered(partial.high, partial.low + lows.low)
    }
}

impl Neg for Double {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Sub for Double {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Double {
    type Output = Self;

    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        let highs = Self::product(self.high, other.high);
        Self::sum_of_ordered(highs.high, highs.low + (self.high * other.low + self.low * other.high))
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::ChaCha8Rng;
    use rand::{RngExt, SeedableRng};

    use super::super::real::Real;
    use super::*;

    fn from_integer(value: i128) -> Double {
        Double::sum(value as f64, (value - value as f64 as i128) as f64)
    }

    #[test]
    fn operations_match_integer_arithmetic() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for _ in 0..20_000 {
            let [first, second] = [(); 2].map(|()| random.random_range(-1_i128 << 62..1 << 62));
            let is_close = |computed: Double, exact: i128| {
                let error = computed.high as i128 + computed.low as i128 - exact;
                error.abs() as f64 <= Double::ROUNDOFF * exact.abs() as f64
            };
            assert!(is_close(from_integer(first) * from_integer(second), first * second));
            let (large, nearly_opposite) = (first << 40, second - (first << 40));
            assert!(is_close(from_integer(large) + from_integer(nearly_opposite), second));
            assert!(is_close(from_integer((first * 1_190) << 50).over(1_190.0), first << 50));
        }
    }
}
