//! Maximum flow: networks, the solver with its strategies, and results.

mod all_cuts;
mod cut;
mod incremental;
mod layout;
mod network;
mod paths;
mod rescale;
mod result;
mod run;
mod solver;
mod stats;
mod strategy;
mod terminals;

pub use cut::MinCut;
pub use incremental::{IncrementalFlow, IncrementalStats};
pub use network::FlowNetwork;
pub use paths::Path;
pub use result::{EdgeFlow, Flow, LimitedFlow, MaxFlow};
pub use solver::Solver;
pub use stats::{Engine, Stats};
pub use strategy::Strategy;
pub use terminals::NodeSet;
