//! Exact numbers: the user's capacities, and the integers that the engines compute in.

mod capacity;
mod narrow;
mod wide;
mod word;

pub use capacity::Capacity;
pub(crate) use capacity::Scale;
pub(crate) use narrow::Narrow;
pub(crate) use wide::Wide;
pub(crate) use word::{Amount, Width, Word, with_word};
