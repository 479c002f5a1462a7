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
pub(crate) use wide::Wide;
pub(crate) use word::{Amount, Width, Word, with_word};
