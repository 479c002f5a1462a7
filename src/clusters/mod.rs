//! Sparse directed cuts, and clusters that have none.
//!
//! A node's *volume* is the weight of its arcs in and out. The *conductance* of a cut is the lesser of its weight one way
//! and the other, over the lesser volume of its sides. Cuts come from sweeps (`sweep.rs`) over several orders of the nodes
//! (`orders.rs`), and moves improve them (`moves.rs`).

mod moves;
mod orders;
mod part;
mod result;
mod run;
mod search;
mod sweep;

pub use result::{SparseCut, StrongClusters};
pub(crate) use search::LEAST_SHARE;
