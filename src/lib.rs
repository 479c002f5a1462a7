//! Exact, fast maximum and minimum-cost flow for any [petgraph] graph, the questions that they answer, and two further tools
//! for directed graphs: weights that balance every cut, and a sparsifier.
//!
//! Import the [`prelude`], and your graphs have new methods:
//!
//! ```
//! use petgraph::graphmap::DiGraphMap;
//! use petgraph_balanced_flow::prelude::*;
//!
//! let pipes = DiGraphMap::<&str, u32>::from_edges([
//!     ("well", "pump", 5), ("well", "tank", 2), ("pump", "tank", 1), ("pump", "town", 2), ("tank", "town", 9),
//! ]);
//! let flow = pipes.max_flow("well", "town", |(_, _, &capacity)| capacity)?;
//! assert_eq!(flow.value(), 5);
//! assert!(flow.min_cut().source_side().eq(["well", "pump"]));
//! for path in flow.paths() {
//!     println!("{} along {:?}", path.amount(), path.nodes());
//! }
//! # Ok::<(), petgraph_balanced_flow::Error>(())
//! ```
//!
//! # Which function
//!
//! | Trait | What it finds |
//! |---|---|
//! | [`MaximumFlow`] | Flows with their paths and cuts, also for many pairs or changing capacities; feasible flows; matchings |
//! | [`MinimumCostFlow`] | The cheapest such flow or matching |
//! | [`Connectivity`] | Where the whole graph is weakest; the minimum cuts of all pairs |
//! | [`BalancingPotentials`] | Weights that balance every cut, also under updates; sparse cuts, clusters, scores and rankings |
//! | [`DirectedSparsifier`] | Few edges that can stand for a dense graph |
//!
//! Every result owns its data, bad input is an [`Error`], and the same call gives the same result on
//! every platform.
//!
//! # Balance in brief
//!
//! A *cut* splits the nodes in two. In a directed graph, a thousand edges may cross it one way and a
//! single edge the other. A random sample of the edges then loses that single one, and with it every
//! path that needs it. *Balancing* gives each node a height, its potential, and makes an edge the lighter
//! the farther it climbs, until each cut weighs about the same both ways. The thousand edges become
//! light and the single one stays heavy, so sampling by weight keeps it.
//!
//! The idea, and the flow algorithm built on it, are from Jason Li, [*Balancing Weights, Directed
//! Sparsification, and Augmenting Paths*](https://arxiv.org/abs/2604.14633). Its data structures are in
//! [`dynamic`], and the [`guide`] has the details.
//!
//! # Features
//!
//! `io`, on by default, reads DIMACS, Matrix Market and TNTP files and edge lists.
//!
//! `serde` implements `Serialize` for results and statistics, where the ids have it. A field is named after the method
//! that gives it.

#![forbid(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations)]
#![cfg_attr(not(test), warn(clippy::disallowed_methods))]

mod balance;
mod clusters;
mod connectivity;
mod cost;
pub mod dynamic;
mod engine;
mod error;
mod flow;
mod graph;
#[cfg(feature = "io")]
pub mod io;
mod number;
mod policy;
mod progress;
mod random;
mod ranking;
mod residual;
mod sampling;
#[cfg(feature = "serde")]
mod serialize;
mod solve;
mod sparsify;
mod traits;

pub use balance::{Balance, Balancer, DynamicBalance, DynamicBalanceStats, OneSidedCut, most_one_sided_cut};
pub use clusters::{SparseCut, StrongClusters};
pub use connectivity::{CutFinder, DisjointPaths, GlobalCut, GlobalCutStats, GomoryHuTree, TreeEdge};
pub use cost::{CostEngine, CostSolver, CostStats, MinCostFlow, MinCostMatching, MinCostMaxFlow};
pub use error::{EdgeName, Error};
pub use flow::{
    BoundedFlow, Delivery, EdgeFlow, Feasibility, Flow, FlowNetwork, IncrementalFlow, IncrementalStats,
    LimitedFlow, MatchedPair, Matching, MaxFlow, MinCut, NodeSet, Obstacle, OwnedSolver, Path, Role, Solver,
};
pub use graph::{Indexed, InputGraph};
pub use number::Capacity;
pub use policy::Strategy;
pub use progress::{Progress, SampleTrace, Stage};
pub use ranking::{Ranker, Ranking, RankingStats, Scores};
pub use solve::{Engine, Stats, Step};
pub use sparsify::{SparseGraph, SparsifierBuilder, SparsifierStats, Subgraph};
pub use traits::{
    BalancingPotentials, Connectivity, DirectedSparsifier, MaximumFlow, MinimumCostFlow, VisitableGraph,
};

/// The extension traits, and the bound for generic code that calls them.
pub mod prelude {
    pub use crate::graph::InputGraph;
    pub use crate::traits::{
        BalancingPotentials, Connectivity, DirectedSparsifier, MaximumFlow, MinimumCostFlow, VisitableGraph,
    };
}

/// The manual.
#[cfg(any(doc, doctest))]
pub mod guide {
    #[doc = include_str!("../docs/algorithms.md")]
    pub mod algorithms {}
    #[doc = include_str!("../docs/architecture.md")]
    pub mod architecture {}
    #[doc = include_str!("../docs/costs.md")]
    pub mod costs {}
    #[doc = include_str!("../docs/examples.md")]
    pub mod examples {}
    #[doc = include_str!("../docs/formats.md")]
    pub mod formats {}
    #[doc = include_str!("../docs/graph-types.md")]
    pub mod graph_types {}
    // The first definition of a link counts, so the embedded plots replace the page's own files.
    #[doc = concat!(include_str!("../docs/plots.txt"), include_str!("../docs/performance.md"))]
    pub mod performance {}
    #[doc = include_str!("../docs/recipes.md")]
    pub mod recipes {}
    #[doc = include_str!("../docs/weights.md")]
    pub mod weights {}
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
