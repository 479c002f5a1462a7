//! A signed 256-bit integer: room for sums of `u128` capacities, and for floats in fixed point.

use std::ops::{Add, Neg, Sub};

use num_bigint::BigInt;
use num_traits::float::FloatCore;

/// The value `high · 2¹²⁸ + low`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Wide {
    high: i128,
    low: u128,
}

impl Wide {
    pub const ZERO: Self = Self { high: 0, low: 0 };
    /// Above every sum of capacities.
    pub const MAX: Self = Self { high: i128::MAX, low: u128::MAX };

    /// `⌊value · 2^shift⌋`, which must fit.
    #[inline]
    pub fn shifted(value: u128, shift: i32) -> Self {
        let (high, low) = match shift {
            ..=-128 | 256.. => (0, 0),
            -127..=0 => (0, value >> -shift),
            1..=127 => (value >> (128 - shift), value << shift),
            128..=255 => (value << (shift - 128), 0),
        };
        Self { high: high as i128, low }
    }

    /// `⌊self / 2^bits⌋`, for a `self` that is not negative.
    #[inline]
    pub fn shifted_down(self, bits: u32) -> Self {
        Self::shifted(self.high as u128, 128 - bits as i32) + Self::shifted(self.low, -(bits as i32))
    }

    /// `self · 2^bits`, which is not negative and must fit.
    pub fn shifted_up(self, bits: u32) -> Self {
        Self::shifted(self.high as u128, 128 + bits as i32) + Self::shifted(self.low, bits as i32)
    }

    /// `⌊value⌋`, which is not negative and must fit.
    #[inline]
    pub fn from_f64(value: f64) -> Self {
        if value < i64::MAX as f64 {
            return Self::from_i128((value as i64).into());
        }
        let (mantissa, exponent, _) = FloatCore::integer_decode(value);
        Self::shifted(mantissa.into(), exponent.into())
    }

    #[inline]
    pub fn from_i128(value: i128) -> Self {
        Self { high: value >> 127, low: value as u128 }
    }

    #[inline]
    pub fn abs(self) -> Self {
        self.max(-self)
    }

    pub fn to_big(self) -> BigInt {
        (BigInt::from(self.high) << 128) + self.low
    }

    /// The low 128 bits.
    #[inline]
    pub fn truncated(self) -> i128 {
        self.low as i128
    }

    #[inline]
    pub fn to_u128(self) -> Option<u128> {
        (self.high == 0).then_some(self.low)
    }

    #[inline]
    pub fn bit_length(self) -> u32 {
        if self.high == 0 { 128 - self.low.leading_zeros() } else { 256 - self.high.leading_zeros() }
    }

    /// The float nearest to `self · 2^exponent`, for a `self` that is not negative.
    pub fn scaled(self, exponent: i32) -> f64 {
        let dropped = 128 - self.high.leading_zeros();
        let top = if dropped == 0 {
            self.low
        } else {
            // The lowest bit stands for all that are dropped, so that ties round correctly.
            let sticky = u128::from(self.low << (128 - dropped) != 0);
            (self.high as u128) << (128 - dropped) | self.low >> dropped | sticky
        };
        libm::scalbn(top as f64, exponent + dropped as i32)
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (low, carry) = self.low.overflowing_add(other.low);
        Self { high: self.high + other.high + i128::from(carry), low }
    }
}

impl Sub for Wide {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        let (low, borrow) = self.low.overflowing_sub(other.low);
        Self { high: self.high - other.high - i128::from(borrow), low }
    }
}

impl Neg for Wide {
    type Output = Self;

    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn carries_across_the_halves() {
        let (max, one) = (Wide::shifted(u128::MAX, 0), Wide::from_i128(1));
        assert_eq!(max + one, Wide::shifted(1, 128));
        assert_eq!(Wide::shifted(1, 128) - one, max);
        assert_eq!(-one, Wide::from_i128(-1));
        assert!(-max < -one && (max + one).to_u128().is_none());
    }

    #[test]
    fn rounds_to_the_nearest_float() {
        let tie = Wide::shifted((1 << 53) + 1, 147);
        assert_eq!(tie.scaled(-200), 1.0);
        assert_eq!((tie + Wide::from_i128(1)).scaled(-200), 1.0 + f64::EPSILON);
        assert_eq!(Wide::from_i128(1).scaled(-1074), 5e-324);
    }
}
