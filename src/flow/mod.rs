//! Maximum flows as users ask for them and see them; flows with bounds; matchings.
//!
//! The public types are generic over the user's ids and numbers, and only convert those. What they call is not, so it
//! is compiled once, in this crate: `encoded.rs`, `solver_core.rs`, `solution.rs` and `kept.rs`.

mod all_cuts;
mod bounds;
mod cut;
mod cut_listing;
mod encoded;
#[cfg(test)]
mod hand_overs;
mod incremental;
mod kept;
mod layout;
mod matching;
mod network;
mod paths;
mod result;
mod solution;
mod solver;
mod solver_core;
mod terminals;

pub use bounds::{BoundedFlow, Delivery, Feasibility, Obstacle, Role};
pub(crate) use bounds::{
    Bounds, EdgeAmount, Problem, Shortfall, Split, Tolerance, feasible_flow, max_flow_with_limits,
    read_roles, unsent, valid_bounds,
};
pub use cut::MinCut;
pub use incremental::IncrementalFlow;
pub use kept::IncrementalStats;
pub(crate) use matching::read_bipartite;
pub use matching::{MatchedPair, Matching};
pub use network::FlowNetwork;
pub use paths::Path;
pub(crate) use paths::{FlowArc, paths_between};
pub use result::{EdgeFlow, Flow, LimitedFlow, MaxFlow};
pub(crate) use solver::ListedCut;
pub use solver::{OwnedSolver, Solver};
pub use terminals::NodeSet;
