//! Maximum flow: networks, the solver with its strategies, and results.

mod cut;
mod handover;
mod layout;
mod network;
mod paths;
mod rescale;
mod result;
mod run;
mod sampling;
mod solver;
mod stats;
mod strategy;
mod terminals;
mod verify;
mod workspace;

pub use cut::MinCut;
pub use network::FlowNetwork;
pub use paths::Path;
pub use result::{EdgeFlow, Flow, LimitedFlow, MaxFlow};
pub use solver::Solver;
pub use stats::{Engine, Stats};
pub use strategy::Strategy;
pub use terminals::NodeSet;
