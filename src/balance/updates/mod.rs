//! Balancing weights under updates.

mod dynamic_balance;
mod graph;
#[cfg(test)]
mod lemmas;
mod order;
mod target;
mod two_way;
mod weights;

pub use dynamic_balance::DynamicBalance;
pub use graph::DynamicBalanceStats;
pub(crate) use target::Target;
pub(crate) use two_way::TwoWay;
pub(crate) use weights::{DynamicWeights, Tally};
