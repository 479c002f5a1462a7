//! Exact numbers: the user's capacities, and the integers that the engines compute in.

mod capacity;
mod numbers;
mod wide;
mod word;

pub use capacity::Capacity;
pub(crate) use capacity::{Scalar, Scale};
pub(crate) use numbers::Numbers;
pub(crate) use wide::Wide;
pub(crate) use word::{Amount, Width, Word, with_word};
