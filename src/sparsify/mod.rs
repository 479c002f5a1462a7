//! The directed sparsifier: sampling within expanders, with each node's weight kept and the error checked.
//!
//! The weight that leaves a set is half its undirected cut U, plus half the net outflow of its nodes. A sample
//! that keeps those outflows, and U within 1 ± δ, is therefore off by δU/2 at most. If no cut weighs more than
//! β times as much one way as the other, that is a share δ(1 + β)/2 of the directed cut. The errors of parts that
//! share no edge do not add up, since their cuts do.
//!
//! | Step | File |
//! |---|---|
//! | Merge parallel edges, and keep reachability | `select.rs` |
//! | Find parts with a small β, where the weights are the user's | `lopsided.rs` |
//! | Cut a part into expanders, and the edges between those again | `thinner.rs` |
//! | Sample an expander, and restore the weights of its nodes | `draw.rs` |
//! | Bound δ | `check.rs` |

mod builder;
mod check;
mod draw;
mod lopsided;
mod part;
mod result;
mod select;
mod stats;
mod thinner;

pub use builder::SparsifierBuilder;
pub use result::{SparseGraph, Subgraph};
pub use stats::SparsifierStats;
