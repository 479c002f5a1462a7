//! The integer types that minimum-cost flows are computed in.

use std::ops::{Neg, Shl, Shr};

use super::{Amount, Wide};

/// An amount of flow, a cost or a potential.
pub(crate) trait Signed:
    Amount + Neg<Output = Self> + Shl<u32, Output = Self> + Shr<u32, Output = Self> + From<u32>
{
    /// Every value is below `2^BITS` in size.
    const BITS: u32 = 8 * size_of::<Self>() as u32 - 1;

    #[inline]
    fn power_of_two(bits: u32) -> Self {
        Self::from(1) << bits
    }

    /// The lesser of `self`, which is not negative, and `most`.
    #[inline]
    fn at_most(self, most: u32) -> u32 {
        self.min(most.into()).to_wide().as_u32()
    }
}

impl Signed for i64 {}
impl Signed for i128 {}
impl Signed for Wide {}
