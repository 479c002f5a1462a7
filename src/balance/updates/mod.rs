//! Balancing weights under updates.
//!
//! | File | Holds |
//! |---|---|
//! | `weights.rs` | The dynamic balancer, for graphs whose edges all lie on cycles. The flow algorithm runs on it too. |
//! | `target.rs` | How the imbalance that may be proven is shared out |
//! | `two_way.rs` | The weights of one edge |
//! | `order.rs` | Components that split and merge |
//! | `graph.rs` | Any digraph, with keys for its edges |
//! | `dynamic_balance.rs` | The public type, which only converts ids |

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
