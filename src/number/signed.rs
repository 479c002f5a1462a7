//! The integer types that minimum-cost flows are computed in.

use std::ops::Neg;

use super::{Amount, Wide};

/// An amount of flow, a cost or a potential.
pub(crate) trait Signed: Amount + Neg<Output = Self> {
    /// Every value is below `2^BITS` in size.
    const BITS: u32;

    /// `self · 2^bits`, which must fit.
    fn shifted_up(self, bits: u32) -> Self;

    /// `⌊self / 2^bits⌋`, for a `self` that is not negative.
    fn shifted_down(self, bits: u32) -> Self;

    #[inline]
    fn of(value: u32) -> Self {
        Self::from_wide(Wide::from_i128(value.into()))
    }

    #[inline]
    fn power_of_two(bits: u32) -> Self {
        Self::of(1).shifted_up(bits)
    }

    /// The lesser of `self`, which is not negative, and `most`.
    #[inline]
    fn at_most(self, most: u32) -> u32 {
        self.min(Self::of(most)).to_wide().truncated() as u32
    }
}

macro_rules! signed {
    ($($type:ty),*) => {$(
        impl Signed for $type {
            const BITS: u32 = <$type>::BITS - 1;

            #[inline]
            fn shifted_up(self, bits: u32) -> Self {
                self << bits
            }

            #[inline]
            fn shifted_down(self, bits: u32) -> Self {
                self >> bits
            }
        }
    )*};
}

signed!(i64, i128);

impl Signed for Wide {
    const BITS: u32 = 255;

    fn shifted_up(self, bits: u32) -> Self {
        let size = Wide::shifted_up(self.abs(), bits);
        if self < Self::ZERO { -size } else { size }
    }

    fn shifted_down(self, bits: u32) -> Self {
        Wide::shifted_down(self, bits)
    }
}
