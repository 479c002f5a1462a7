//! The widest integer: room for sums of `u128` capacities, and for floats in fixed point.

use num_traits::float::FloatCore;

pub(crate) type Wide = i256::I256;

/// What this crate needs of a [`Wide`] beyond arithmetic. No value may be negative.
pub(crate) trait WideExt {
    /// `⌊value⌋`, which must fit.
    fn from_f64(value: f64) -> Self;

    /// `⌊self · 2^shift⌋`, which must fit.
    fn shifted(self, shift: i32) -> Self;

    fn bit_length(self) -> u32;

    fn to_u128(self) -> Option<u128>;

    /// The float nearest to `self · 2^exponent`.
    fn scaled(self, exponent: i32) -> f64;
}

impl WideExt for Wide {
    #[inline]
    fn from_f64(value: f64) -> Self {
        if value < i64::MAX as f64 {
            return Self::from(value as i64);
        }
        let (mantissa, exponent, _) = FloatCore::integer_decode(value);
        Self::from(mantissa).shifted(exponent.into())
    }

    #[inline]
    fn shifted(self, shift: i32) -> Self {
        let bits = shift.unsigned_abs().min(Self::BITS - 1);
        if shift >= 0 { self << bits } else { self >> bits }
    }

    #[inline]
    fn bit_length(self) -> u32 {
        Self::BITS - self.leading_zeros()
    }

    #[inline]
    fn to_u128(self) -> Option<u128> {
        (self.bit_length() <= u128::BITS).then(|| self.as_u128())
    }

    fn scaled(self, exponent: i32) -> f64 {
        let dropped = self.bit_length().saturating_sub(u128::BITS);
        // The lowest bit stands for all that are dropped, so that ties round correctly.
        let top = (self >> dropped).as_u128() | u128::from(self.trailing_zeros() < dropped);
        libm::scalbn(top as f64, exponent + dropped as i32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_to_the_nearest_float() {
        let tie = Wide::from_i128((1 << 53) + 1).shifted(147);
        assert_eq!(tie.scaled(-200), 1.0);
        assert_eq!((tie + Wide::ONE).scaled(-200), 1.0 + f64::EPSILON);
        assert_eq!(Wide::ONE.scaled(-1074), 5e-324);
    }
}
