//! Docs.
#![forbid(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations)]

mod balance;
pub mod dynamic;
mod engine;
mod error;
mod flow;
mod graph;
#[cfg(feature = "io")]
pub mod io;
mod progress;
mod sparsify;
mod traits;

pub use balance::{Balance, Balancer, OneSidedCut, most_one_sided_cut};
pub use error::{EdgeName, Error};
pub use flow::{
    EdgeFlow, Engine, Flow, FlowNetwork, LimitedFlow, MaxFlow, MinCut, NodeSet, Path, Solver, Stats, Strategy,
};
pub use graph::{Capacity, InputGraph};
pub use progress::{Progress, Stage};
pub use sparsify::{SparseGraph, SparsifierBuilder, SparsifierStats, Subgraph};
pub use traits::{BalancingPotentials, DirectedSparsifier, MaximumFlow};

/// The three extension traits.
pub mod prelude {
    pub use crate::traits::{BalancingPotentials, DirectedSparsifier, MaximumFlow};
}
