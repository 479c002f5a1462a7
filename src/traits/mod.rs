//! The extension traits. All but one take `self` by value and are implemented for references, as
//! petgraph's own traits are, so a call borrows an owned graph and does not move it.

mod connectivity;
mod cost;
mod flow;
mod visitable;
mod weights;

pub use connectivity::Connectivity;
pub use cost::MinimumCostFlow;
pub use flow::MaximumFlow;
pub use visitable::VisitableGraph;
pub use weights::{BalancingPotentials, DirectedSparsifier};
