//! The directed sparsifier: balancing weights, then sampling through an expander hierarchy.

mod builder;
mod result;
mod select;
mod strength;

pub use builder::SparsifierBuilder;
pub use result::{SparseGraph, SparsifierStats, Subgraph};
