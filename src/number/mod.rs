//! Exact numbers: the user's capacities, and the integers that the engines compute in.

mod capacity;
mod numbers;
mod signed;
mod total;
mod wide;
mod word;

pub use capacity::Capacity;
pub(crate) use capacity::{Scalar, Scale};
pub(crate) use numbers::Numbers;
pub(crate) use signed::Signed;
pub(crate) use total::Total;
pub(crate) use wide::{Wide, WideExt};
pub(crate) use word::{Amount, Width, Word, with_word};

/// The least k with `count < 2^k`.
#[inline]
pub(crate) fn bit_length(count: usize) -> u32 {
    usize::BITS - count.leading_zeros()
}
