//! The integer types that the engines compute in.
//!
//! Whatever type the user's capacities have, they are stored in the narrowest [`Word`] that holds
//! them. Narrow words are faster, and the engines are compiled once for each word, not once for
//! each user's type.

use std::fmt::Debug;
use std::ops::{Neg, Shr};

use num_traits::{NumAssignOps, NumOps};

use super::{Wide, WideExt};

/// An exact quantity of flow.
pub(crate) trait Amount:
    Copy + Debug + Default + Ord + NumOps + NumAssignOps + Send + Sync + 'static
{
    const ZERO: Self;

    fn to_wide(self) -> Wide;

    /// `value` must fit.
    fn from_wide(value: Wide) -> Self;

    /// The nearest float, for a value that is not negative.
    fn to_f64(self) -> f64;
}

/// A residual capacity.
pub(crate) trait Word: Amount + Shr<u32, Output = Self> {
    /// Holds the sum of all capacities of a network, with either sign.
    type Sum: Amount + Neg<Output = Self::Sum>;

    /// Above every sum of capacities.
    const UNLIMITED: Self::Sum;

    fn widen(self) -> Self::Sum;

    /// `sum` must fit.
    #[inline]
    fn narrow(sum: Self::Sum) -> Self {
        Self::from_wide(sum.to_wide())
    }

    /// A summary that keeps the order, though not strictly, and is zero only for zero.
    fn coarse(self) -> u32;

    /// Near the value, and quick to find.
    fn approximate(self) -> f64;

    /// The lesser of `self` and `sum`, which is not negative.
    #[inline]
    fn at_most(self, sum: Self::Sum) -> Self {
        Self::narrow(self.widen().min(sum))
    }
}

macro_rules! amounts {
    ($($amount:ty),*) => {$(
        impl Amount for $amount {
            const ZERO: Self = 0;

            #[inline]
            fn to_wide(self) -> Wide {
                Wide::from(self)
            }

            #[inline]
            fn from_wide(value: Wide) -> Self {
                value.as_i128() as Self
            }

            #[inline]
            fn to_f64(self) -> f64 {
                self as f64
            }
        }
    )*};
}

amounts!(u8, u32, u64, i64, i128);

impl Amount for Wide {
    const ZERO: Self = Self::ZERO;

    fn to_wide(self) -> Wide {
        self
    }

    fn from_wide(value: Wide) -> Self {
        value
    }

    fn to_f64(self) -> f64 {
        self.scaled(0)
    }
}

macro_rules! words {
    ($($word:ty => $sum:ty, $coarse:expr, $approximate:expr;)*) => {$(
        impl Word for $word {
            type Sum = $sum;

            const UNLIMITED: $sum = <$sum>::MAX;

            #[inline]
            fn widen(self) -> $sum {
                self.into()
            }

            #[inline]
            fn coarse(self) -> u32 {
                $coarse(self)
            }

            #[inline]
            fn approximate(self) -> f64 {
                $approximate(self)
            }
        }
    )*};
}

words! {
    u8 => i64, u32::from, f64::from;
    u32 => i64, u32::from, f64::from;
    u64 => i128, |word: u64| u64::BITS - word.leading_zeros(), |word: u64| word as f64;
    i128 => i128, |word: i128| i128::BITS - word.leading_zeros(), by_halves;
    Wide => Wide, Wide::bit_length, Wide::to_f64;
}

/// A cast from 128 bits calls a slow routine.
#[inline]
fn by_halves(word: i128) -> f64 {
    (word >> 64) as i64 as f64 * (1u128 << 64) as f64 + word as u64 as f64
}

/// Names a [`Word`], with the bits that a value may have. The last two are their own sums, so they keep 33 bits spare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Width {
    U8 = 8,
    U32 = 32,
    U64 = 64,
    I128 = 95,
    Wide = 223,
}

impl Width {
    /// The narrowest word for values below `2^bits`.
    pub fn holding(bits: u32) -> Option<Self> {
        [Self::U8, Self::U32, Self::U64, Self::I128, Self::Wide]
            .into_iter()
            .find(|width| bits <= width.bits())
    }

    pub fn bits(self) -> u32 {
        self as u32
    }
}

/// Evaluates `$body` with `$word` naming the type of the [`Width`] `$width`.
macro_rules! with_word {
    ($width:expr, $word:ident => $body:expr) => {
        $crate::number::with_word!(@cases $width, $word, $body,
            U8 u8, U32 u32, U64 u64, I128 i128, Wide $crate::number::Wide)
    };
    (@cases $width:expr, $word:ident, $body:expr, $($case:ident $type:ty),*) => {
        match $width {
            $($crate::number::Width::$case => {
                type $word = $type;
                $body
            })*
        }
    };
}

pub(crate) use with_word;
